use std::f64::consts::TAU;

use glam::DVec2;
use versine_engine::Image;

use super::{FROM_ABOVE, inked, pixel};
use crate::support::{Checked, brightness, differing, renderer, scene, settings};

fn picture(renderer: &mut Checked, source: &str, flags: &str) -> Image {
    let scene = scene(source);
    let settings = settings(
        &scene,
        &format!("{FROM_ABOVE} resolution=64 object-color=gray {flags}"),
    );
    renderer.render(&scene, &settings).unwrap().0
}

/// Between the middle of `a`, and `b` some pixels to the right and up.
fn correlation(a: &Image, b: &Image, [right, up]: [isize; 2]) -> f64 {
    let centred = |image, [right, up]: [isize; 2]| {
        let at = |k: isize| [40 + k % 120 + right, 40 + k / 120 - up].map(isize::unsigned_abs);
        let values: Vec<f64> = (0..120 * 120)
            .map(|k| brightness(pixel(image, at(k))).into())
            .collect();
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.iter().map(|value| value - mean).collect::<Vec<_>>()
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (a, b) = (centred(a, [0, 0]), centred(b, [right, up]));
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

#[test]
fn a_uniform_field_is_correlated_along_it_and_not_across() {
    let mut renderer = renderer();
    // Shifted by a quarter of its length, a box overlaps itself by 3/4, and a Hann window by 0.659.
    for (field, flags, along, overlap) in [
        ("(1, 0)", "lic-kernel=box lic-length=40", [10, 0], 0.75),
        (
            "(0, -1e-9)",
            "lic-length=40 integrator=euler",
            [0, 10],
            0.659,
        ),
        (
            "(-3, 4)",
            "lic-kernel=box lic-length=20 integrator=adaptive-euler",
            [-3, 4],
            0.75,
        ),
    ] {
        let image = picture(&mut renderer, &format!("f(x, y) = {field}"), flags);
        let [along, across] =
            [along, [-along[1], along[0]]].map(|shift| correlation(&image, &image, shift));
        assert!(
            (along - overlap).abs() < 0.08 && across.abs() < 0.12,
            "{field}: {along} along, {across} across"
        );
    }
}

#[test]
fn streaks_drift_downstream_in_a_loop_and_follow_the_seed() {
    let mut renderer = renderer();
    let mut at = |flags| picture(&mut renderer, "f(x, y) = (-1, 0)", flags);
    let (start, later) = (at(""), at("set=phase=0.2"));
    assert!(
        correlation(&start, &later, [-10, 0]) > 0.9 && correlation(&start, &later, [10, 0]) < 0.6
    );
    assert!(correlation(&start, &at("set=phase=0.99"), [0, 0]) > 0.98);
    assert!(correlation(&start, &at("seed=1"), [0, 0]).abs() < 0.12);
    assert_eq!(differing(&start, &at("set=phase=1"), 0), 0);
}

#[test]
fn a_slice_is_convolved_along_the_part_of_the_field_that_lies_in_it() {
    let mut renderer = renderer();
    for (z, along) in [(0, [8, 0]), (2, [0, 8])] {
        let image = picture(
            &mut renderer,
            "f(x, y, z) = (2 - z, z, 9)",
            &format!("as=lic slice=z={z} resolution=8"),
        );
        assert!(correlation(&image, &image, along) > 0.7);
        assert!(correlation(&image, &image, [along[1], along[0]]).abs() < 0.12);
    }
}

#[test]
fn a_streamline_of_a_rotation_closes_unless_euler_follows_it() {
    let mut renderer = renderer();
    let mut radii = |source, integrator| {
        let flags =
            format!("as=streamlines flow-starts=2,0 flow-length=1000 integrator={integrator}");
        let image = picture(&mut renderer, source, &flags);
        let cores = inked(&image).filter(|(_, alpha)| *alpha > 0.9);
        let places: Vec<DVec2> = cores.map(|(place, _)| place).collect();
        let sectors: std::collections::BTreeSet<_> = places
            .iter()
            .map(|place| (place.to_angle() / TAU * 24.0).floor() as i32)
            .collect();
        assert_eq!(sectors.len(), 24);
        places
            .iter()
            .map(|place| place.length())
            .fold(0.0, f64::max)
    };
    assert!((radii("(-y, x)", "rk4") - 2.0).abs() < 0.08);
    assert!((radii("f(x, y, z) = (-y, x, 0)", "rk4") - 2.0).abs() < 0.08);
    // Each of Euler's 1,500 steps of 1/300 of the diagonal adds its square to that of the radius.
    let spiral = f64::sqrt(4.0 + 1500.0 * 200.0 / 90_000.0);
    assert!((radii("(-y, x)", "euler") - spiral).abs() < 0.08);
    assert!(radii("(-y, x)", "adaptive-euler") < (2.0 + spiral) / 2.0);
}

#[test]
fn an_arrow_points_along_the_field_and_has_its_head_in_front() {
    let image = picture(
        &mut renderer(),
        "f(x, y) = (-3, 4)",
        "as=arrows flow-starts=1,-2 flow-length=30",
    );
    let (way, length) = (DVec2::new(-0.6, 0.8), 0.3 * 200_f64.sqrt());
    let local: Vec<DVec2> = inked(&image)
        .map(|(place, _)| (place - DVec2::new(1.0, -2.0)).rotate(way.with_y(-way.y)) / length)
        .collect();
    let furthest = local.iter().map(|place| place.x).fold(0.0, f64::max);
    let widest = local.iter().max_by(|a, b| a.y.total_cmp(&b.y)).unwrap();
    assert!((furthest - 1.0).abs() < 0.03, "{furthest}");
    assert!(widest.x > 0.55 && widest.y < 0.2, "{widest}");
}

#[test]
fn a_particle_moves_at_the_speed_of_the_field() {
    let mut renderer = renderer();
    let mut front = |phase: f64| {
        let flags =
            format!("as=particles resolution=8 flow-starts=4,1,0 flow-length=40 set=phase={phase}");
        let image = picture(&mut renderer, "f(x, y, z) = (-2, 0, 0)", &flags);
        assert!(inked(&image).all(|(place, _)| (place.y - 1.0).abs() < 0.2));
        inked(&image)
            .map(|(place, _)| place.x)
            .fold(f64::MAX, f64::min)
    };
    // In some of the steps it fades or starts again.
    let fronts: Vec<f64> = (0..=8).map(|k| front(f64::from(k) / 8.0)).collect();
    let stride = 0.4 * 300_f64.sqrt() / 8.0;
    let steady = fronts
        .windows(2)
        .filter(|pair| (pair[0] - pair[1] - stride).abs() < 0.06);
    assert!(steady.count() >= 5 && fronts[0] == fronts[8], "{fronts:?}");
}
