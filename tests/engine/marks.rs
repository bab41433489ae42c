//! Points, arrows, labels, and the curve where two surfaces meet.

use glam::DVec3;
use versine_engine::{Axis, Image};

use crate::support::*;

/// From above, with 20 pixels to a unit.
const VIEW: &str = "size=200x200 eye=0,0,5 target=0,0,0 up=y fov=90 projection=orthographic";

/// The lowest and the highest x and y of what is nearly opaque.
fn extent(image: &Image) -> [[f64; 2]; 2] {
    let solid = pixels(image)
        .iter()
        .enumerate()
        .filter(|(_, pixel)| pixel[3] > 127);
    let places = solid.map(|(k, _)| {
        [
            ((k % 200) as f64 - 99.5) / 20.0,
            (99.5 - (k / 200) as f64) / 20.0,
        ]
    });
    places.fold([[9.0; 2], [-9.0; 2]], |[lo, hi], [x, y]| {
        [[x.min(lo[0]), y.min(lo[1])], [x.max(hi[0]), y.max(hi[1])]]
    })
}

#[test]
fn marks_stand_where_their_sliders_put_them() {
    let mut renderer = renderer();
    let mut drawn = |statement: &str, flags: &str| {
        let scene = scene(&format!(
            "param a : real = 1; P : vec3 = vec3(a, -2, 0); N : vec2 = vec2(0, 4); plot {statement};"
        ));
        extent(
            &renderer
                .render(&scene, &settings(&scene, &format!("{VIEW} {flags}")))
                .unwrap()
                .0,
        )
    };
    let is_near = |found: [[f64; 2]; 2], expected: [f64; 4]| {
        found
            .as_flattened()
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 0.11)
    };
    assert!(is_near(drawn("P { size: 20 }", ""), [0.5, -2.5, 1.5, -1.5]));
    assert!(is_near(
        drawn("P { size: 20 }", "set=a=-3 scale=1,0.5,1"),
        [-3.5, -1.5, -2.5, -0.5]
    ));
    // Its head is 17 pixels wide.
    let arrow = drawn("N { from: P }", "");
    assert!(is_near(arrow, [0.6, -2.1, 1.4, 2.0]), "{arrow:?}");
    let ([short, long], [lo, _]) = (
        ["on", "on and on"]
            .map(|text| drawn(&format!("P {{ as: label, label: \"{text}\" }}"), "")[1][0]),
        drawn("P { as: label, label: \"on\" }", ""),
    );
    assert!(lo[0] > 1.0 && lo[1] > -2.0 && short < 2.5 && long > 4.0);
}

#[test]
fn a_mark_leaves_the_up_axis_alone_and_has_no_triangles() {
    let scene =
        scene("s(u, v : real) : vec3 = vec3(u, v, u*v); P : vec3 = vec3(0, 0, 3); plot s; plot P;");
    let view = settings(&scene, "");
    assert_eq!(scene.camera(&view).unwrap().up, Axis::Y);
    assert_eq!(scene.bounds(&view).unwrap().unwrap()[1][2], 3.0);
    assert!(scene.mesh(&view, None).unwrap().notices[0].contains("`P` has no triangles"));
}

#[test]
fn typed_surfaces_have_z_up_unless_a_camera_is_given() {
    let scene = scene("(cos u, sin u, v)");
    let up = |flags: &str| scene.camera(&settings(&scene, flags)).unwrap().up;
    assert_eq!(
        [up(""), up("eye=3,2,5"), up("up=x")],
        [Axis::Z, Axis::Y, Axis::X]
    );
    let profile = crate::support::scene("(2 + cos t, sin t)");
    assert_eq!(
        profile
            .camera(&settings(&profile, "as=revolution"))
            .unwrap()
            .up,
        Axis::Y
    );
}

#[test]
fn any_two_kinds_of_surface_meet_in_their_curve() {
    let surfaces = "ball(p : vec3) : real = dot(p, p) - 25; flat(x, y, z : real) : real = z - 4; top(x, y : real) : real = 4 + 0*x;
        globe(u, v : real) : vec3 = 5*vec3(cos(TAU*u)*sin(PI*v), sin(TAU*u)*sin(PI*v), cos(PI*v));";
    let mut renderer = renderer();
    for (first, second) in [
        ("ball", "flat"),
        ("ball", "top"),
        ("globe", "flat"),
        ("top", "globe"),
    ] {
        let scene = scene(&format!(
            "{surfaces} plot {first} {{ meets: {second}, width: 2 }};"
        ));
        let [lo, hi] = scene
            .bounds(&settings(&scene, ""))
            .unwrap()
            .unwrap()
            .map(DVec3::from);
        assert!(
            lo.abs_diff_eq(DVec3::new(-3.0, -3.0, 4.0), 0.01)
                && hi.abs_diff_eq(DVec3::new(3.0, 3.0, 4.0), 0.01),
            "{first} {second}: {lo} {hi}"
        );
        // A close-up of the circle at (3, 0), with 20,000 pixels to a unit.
        let close = "size=200x200 eye=3,0,4.005 target=3,0,4 up=y fov=90 projection=orthographic";
        let image = renderer.render(&scene, &settings(&scene, close)).unwrap().0;
        let [lo, hi] = extent(&image);
        assert!(
            lo[0] > -0.11 && hi[0] < 0.11 && hi[1] - lo[1] > 9.9,
            "{first} {second}: {lo:?} {hi:?}"
        );
    }
    let apart = scene(&format!(
        "{surfaces} plot top {{ meets: ball, x: [4, 5] }};"
    ));
    assert!(apart.defects(&settings(&apart, "")).unwrap().0[0].contains("`top & ball` is empty"));
}
