//! Colourings, the Morse view and the other overlays.

use glam::DVec3;
use versine_engine::{Colormap, CriticalKind};

use crate::support::*;

/// Without lights, a surface shows its colours as they are.
const UNLIT: &str = "lights=none ambient=1 size=401x401";

#[test]
fn colours_show_the_closed_form_values() {
    let source = "f(u, v : real) : vec3 = vec3((2 + cos(v))*cos(u), sin(v), -(2 + cos(v))*sin(u));
        east(p : vec3) : real = p.x/10; plot f { u: [0, TAU], v: [0, TAU] };";
    let (scene, mut renderer) = (scene(source), renderer());
    // The middle of the picture shows the outer equator at (3, 0, 0), or the inner one at (1, 0, 0).
    let (outer, inner) = ("eye=8,0,0 target=0,0,0", "eye=0,0,0 target=1,0,0");
    let cases = [
        ("gaussian", outer, 1.0 / 3.0),
        ("gaussian", inner, -1.0),
        ("mean", outer, -2.0 / 3.0),
        ("area", inner, 1.0),
        ("height", outer, 0.0),
        ("east", outer, 0.3),
    ];
    for (coloring, view, value) in cases {
        let flags = format!("{UNLIT} {view} color={coloring} color-range=-2:2 colormap=turbo");
        let shown = renderer
            .render(&scene, &settings(&scene, &flags))
            .unwrap()
            .0
            .pixel(200, 200)
            .unwrap();
        let expected = Colormap::Turbo.at((value + 2.0) / 4.0).0;
        assert!(
            (0..3).all(|k| shown[k].abs_diff(expected[k]) <= 3),
            "{coloring}: {shown:?} against {expected:?}"
        );
    }
}

#[test]
fn automatic_ranges_are_centred_for_curvature_and_ignore_outliers() {
    let mut renderer = renderer();
    let mut range = |source: &str, coloring: &str| {
        let scene = scene(source);
        renderer
            .time(
                &scene,
                &settings(&scene, &format!("size=64x64 color={coloring}")),
            )
            .unwrap()
            .color_range
            .unwrap()
    };
    // On this torus K runs from -1/0.96 to 1/2.24.
    let [lo, hi] = range(TORUS, "gaussian");
    assert!(lo == -hi && (0.5..1.05).contains(&hi));
    assert!(
        range(
            "f(x, y : real) : real = 0; g(x, y : real) : real = 1/(x^2 + y^2); plot f;",
            "g"
        )[1] < 5.0
    );
    assert!(
        range(include_str!("../../app/gallery/helicoid.surf"), "mean")[1] > 0.01,
        "rounding is shown as curvature"
    );
}

#[test]
fn the_error_map_agrees_with_the_measured_error() {
    let (scene, mut renderer) = (scene(SPHERE), renderer());
    let view = settings(
        &scene,
        &format!("{UNLIT} tolerance=4 color=error colormap=gray legend=false"),
    );
    let brightest = pixels(&renderer.render(&scene, &view).unwrap().0)
        .iter()
        .map(|&pixel| brightness(pixel))
        .max()
        .unwrap();
    let expected = brightness(
        Colormap::Gray
            .at(renderer.verify(&scene, &view).unwrap().max_px / 4.0)
            .0,
    );
    assert!(
        (expected - 25..=expected + 3).contains(&brightest),
        "{brightest} against {expected}"
    );
}

#[test]
fn the_density_map_shows_triangles_per_pixel() {
    // 200 triangles on a square that is 200 pixels wide.
    let scene = scene("z = 0");
    let distance = 10.0 / 200.0 * 200.5 / 22.5_f64.to_radians().tan();
    let view = settings(
        &scene,
        &format!("{UNLIT} path=uniform grid=10 up=y eye=0,0,{distance} target=0,0,0 color=density"),
    );
    let shown = renderer()
        .render(&scene, &view)
        .unwrap()
        .0
        .pixel(190, 190)
        .unwrap();
    let expected = Colormap::Plasma
        .at(((200.0_f64 / 40_000.0).log10() + 4.0) / 4.0)
        .0;
    assert!(
        (0..3).all(|k| shown[k].abs_diff(expected[k]) <= 3),
        "{shown:?} against {expected:?}"
    );
}

#[test]
fn each_overlay_shows_and_none_counts_as_triangles() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let view = "size=480x360 eye=4,6,9 target=0,0,0 color=height legend=false";
    let (plain, counted) = renderer.render(&scene, &settings(&scene, view)).unwrap();
    for overlay in [
        "wireframe=true",
        "vectors=true",
        "axes=true",
        "legend=true",
        "parameter-lines=12",
        "morse=height",
    ] {
        let (image, stats) = renderer
            .render(&scene, &settings(&scene, &format!("{view} {overlay}")))
            .unwrap();
        assert!(differing(&image, &plain, 24) > 500, "{overlay}");
        assert_eq!(stats.triangles, counted.triangles);
    }
}

#[test]
fn critical_points_are_found_and_classed() {
    let upright = include_str!("../../app/gallery/morse.surf");
    let named = "f(x, y : real) : real = 0; g(x, y : real) : real = x^3 - 3*x + y^2; plot f;";
    let cases = [
        (upright, "", [1, 2, 1]),
        (upright, "set=tilt=1.2", [1, 2, 1]),
        (SPHERE, "", [1, 0, 1]),
        (SPHERE, "up=x", [1, 0, 1]),
        (TORUS, "", [0, 0, 0]),
        (
            "z = sin(x) sin(y)",
            "range=x=-3.5:3.5;y=-3.5:3.5",
            [2, 9, 2],
        ),
        ("z = x^3 - 3x y^2", "", [0, 1, 0]),
        ("z = x^4 + y^4", "range=x=-1:1;y=-1:1", [1, 0, 0]),
        (named, "morse=g", [1, 1, 0]),
    ];
    let mut renderer = renderer();
    for (source, flags, expected) in cases {
        let scene = scene(source);
        let stats = renderer
            .time(
                &scene,
                &settings(&scene, &format!("size=64x64 morse=height {flags}")),
            )
            .unwrap();
        let count = |kind| {
            stats
                .critical_points
                .iter()
                .filter(|point| point.kind == kind)
                .count()
        };
        assert_eq!(
            [
                CriticalKind::Minimum,
                CriticalKind::Saddle,
                CriticalKind::Maximum
            ]
            .map(count),
            expected,
            "{flags} {source}"
        );
        assert_eq!(
            stats
                .notices
                .iter()
                .any(|notice| notice.contains("is flat")),
            source == TORUS,
            "{flags} {source}"
        );
        if (source, flags) == (upright, "") {
            let on_axis = |point: DVec3| {
                [1.2, 2.8]
                    .iter()
                    .any(|&height| point.abs().distance(DVec3::Y * height) < 1e-6)
            };
            assert!(
                stats
                    .critical_points
                    .iter()
                    .all(|point| on_axis(point.position.into()))
            );
        }
    }
}

#[test]
fn the_morse_view_takes_exponentials_and_restrictions() {
    let mut renderer = renderer();
    for line in [
        "z = 3exp(-(x - 1)^2 - y^2)",
        "z = 3 - (x - 1)^2 - y^2 {z > 0}",
    ] {
        let scene = scene(line);
        let view = settings(&scene, "size=64x64 morse=height range=x=-1:3 range=y=-2:2");
        let points = renderer.time(&scene, &view).unwrap().critical_points;
        assert_eq!(
            (points.len(), points[0].kind),
            (1, CriticalKind::Maximum),
            "{line}"
        );
        assert!(DVec3::from(points[0].position).distance(DVec3::new(1.0, 0.0, 3.0)) < 1e-6);
    }
}
