//! Surfaces of revolution.

use std::f64::consts::PI;

use super::*;

const BALL: &str = "p(t : real) : vec2 = 2*vec2(sin(t), -cos(t));";
const RING: &str = "p(t : real) : vec2 = vec2(3 + cos(t), sin(t));";

#[test]
fn areas_and_volumes_are_those_of_closed_forms() {
    let formula = |text: &str, options: &str| scene(&format!("{text} plot p {{ {options} }};"));
    let (ball, ring) = (
        [16.0 * PI, 32.0 * PI / 3.0],
        [12.0 * PI * PI, 6.0 * PI * PI],
    );
    let quarter = |whole: [f64; 2]| whole.map(|value| value / 4.0);
    // A square from radius 1 to 2, as four lines in no order or common direction.
    let washer = "v 1 0 0\nv 2 0 0\nv 2 0 1\nv 1 0 1\nl 1 2\nl 4 3\nl 1 4\nl 2 3\n";
    let cone = "p(t : real) : vec2 = polyline(t, vec2(0), vec2(3, 0), vec2(0, 4));";
    let torus = circle(DVec2::new(3.0, 0.0), 1.0);
    let cases = [
        (formula(BALL, "as: revolution, t: [0, PI]"), "", ball),
        (formula(BALL, "t: [0, PI]"), "as=revolution", ball),
        (formula(RING, "as: revolution, t: [0, TAU]"), "", ring),
        (
            formula(RING, "as: revolution, t: [0, TAU], angle: 90"),
            "",
            quarter(ring),
        ),
        (
            formula(RING, "as: revolution, t: [0, TAU], angle: 10"),
            "angle=90",
            quarter(ring),
        ),
        (formula(cone, "as: revolution"), "", [24.0 * PI, 12.0 * PI]),
        (obj(&torus), "as=revolution", ring),
        (obj(&torus), "as=revolution angle=90", quarter(ring)),
        (
            obj(&circle(DVec2::new(0.0, 3.0), 1.0)),
            "as=revolution up=x",
            ring,
        ),
        (obj(washer), "as=revolution", [12.0 * PI, 3.0 * PI]),
    ];
    for (case, (scene, flags, expected)) in cases.into_iter().enumerate() {
        let settings = settings(&scene, flags);
        let found = scene.area_and_volume(&settings).unwrap().unwrap();
        let close = |k: usize| (found[k] / expected[k] - 1.0).abs() < 1e-6;
        assert!(close(0) && close(1), "case {case}: {found:?}");
        let drawn = area(&scene.mesh(&settings, Some(4e-3)).unwrap());
        assert!(
            (drawn / expected[0] - 1.0).abs() < 5e-3,
            "case {case}: {drawn}"
        );
    }
}

#[test]
fn a_full_turn_is_closed_and_keeps_the_tolerance() {
    let formula = scene(&format!("{BALL} plot p {{ as: revolution, t: [0, PI] }};"));
    let (spline, mut renderer) = (obj(&circle(DVec2::new(3.0, 0.0), 1.0)), renderer());
    for (scene, expected) in [(formula, 32.0 * PI / 3.0), (spline, 6.0 * PI * PI)] {
        let settings = settings(&scene, "as=revolution size=320x240");
        let mesh = scene.mesh(&settings, Some(4e-3)).unwrap();
        assert!(open_edges(&mesh).is_empty());
        assert!((volume(&mesh) / expected - 1.0).abs() < 0.01);
        assert!(renderer.verify(&scene, &settings).unwrap().is_within(0.5));
        let reported = renderer.time(&scene, &settings).unwrap().volume.unwrap();
        assert!((reported / expected - 1.0).abs() < 1e-6);
    }
}

#[test]
fn the_angle_comes_first_and_counts_degrees() {
    let scene = scene(&format!("{RING} plot p;"));
    let point = scene.evaluate(0, [90.0, 0.0], &settings(&scene, "as=revolution"));
    let found = glam::DVec3::from(point.unwrap().position);
    assert!(found.distance(glam::DVec3::NEG_Z * 4.0) < 1e-12);
}
