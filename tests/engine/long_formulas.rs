//! Formulas that are long, or whose terms nearly cancel.

use versine_engine::{PlannerKind, Scene};

use crate::support::*;

const KNOT: &str = include_str!("../fixtures/knot.surf");

/// `count` terms, each made from three numbers.
pub fn sum(count: usize, term: impl Fn([String; 3]) -> String) -> String {
    let mut random = fastrand::Rng::with_seed(count as u64);
    let mut number = |_| format!("{:.3}", 0.2 + 1.7 * random.f64());
    let signed = |k: usize| {
        format!(
            "{}{}",
            [" + ", " + ", " - "][k % 3],
            term([0; 3].map(&mut number))
        )
    };
    format!("(0{})", (0..count).map(signed).collect::<String>())
}

fn sines(count: usize) -> Scene {
    let terms = sum(count, |[a, b, c]| {
        format!("sin({a}*x + {c})*sin({b}*y + {a})/30")
    });
    scene(&format!(
        "f(x, y : real) : real = {terms}; plot f {{ x: [-3, 3], y: [-3, 3] }};"
    ))
}

#[test]
fn a_long_sum_has_short_code_and_is_planned_by_shaders() {
    let lines = |scene: &Scene| scene.glsl(&scene.settings()).unwrap().lines().count();
    let (long, mut renderer) = (sines(300), renderer());
    assert!(lines(&long) < lines(&sines(10)), "{}", lines(&long));
    for path in PATHS {
        let view = settings(&long, &format!("size=200x150 path={path}"));
        let error = renderer.verify(&long, &view).unwrap();
        assert!(error.is_within(0.5) && error.max_px > 0.2, "{error:?}");
        assert_eq!(
            renderer.time(&long, &view).unwrap().planner,
            PlannerKind::Gpu
        );
    }
}

#[test]
fn an_equation_with_a_long_sum_is_traced_truly() {
    let blobs = sum(45, |[a, b, c]| {
        format!("exp(-9*((x - {a})^2 + (y - {b})^2 + (z - {c})^2))")
    });
    let scene = scene(&format!(
        "f(x, y, z : real) : real = {blobs} - 0.6; plot f {{ x: [0, 2], y: [0, 2], z: [0, 2] }};"
    ));
    let view = settings(&scene, "size=120x90");
    assert!(scene.glsl(&view).unwrap().contains("for ("));
    let share = renderer().verify(&scene, &view).unwrap().differing_pixels;
    assert!(share.unwrap() < 0.005, "{share:?}");
}

#[test]
fn nested_finite_differences_keep_the_promise_and_hide_no_needle() {
    let needle = " + vec3(0, 0, exp(-1e6*((u - 1.2345)^2 + (v - 2.3456)^2)));\nplot";
    let mut renderer = renderer();
    for source in [KNOT.to_owned(), KNOT.replace(";\nplot", needle)] {
        let scene = scene(&source);
        let view = settings(&scene, "size=320x240 eye=0,-12,3 target=0,0,0 up=z");
        let (stats, error) = (
            renderer.time(&scene, &view).unwrap(),
            renderer.verify(&scene, &view).unwrap(),
        );
        let holds = error.is_within(0.5) && stats.notices.is_empty();
        assert!(
            (holds || source != KNOT) && error.missing_px < 1.0 && stats.triangles < 30_000,
            "{stats:?} {error:?}"
        );
        // The knot itself reaches 1.23.
        let top = triangles(&renderer.capture(&scene, &view).unwrap())
            .flatten()
            .map(|corner| corner.z)
            .fold(0.0, f64::max);
        assert_eq!(top > 1.35, source != KNOT, "{top}");
    }
}
