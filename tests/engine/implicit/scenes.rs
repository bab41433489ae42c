//! Implicit surfaces share the camera, the depth buffer, colouring and picking with charts.

use glam::DVec3;

use super::equations::{HEART, heart};
use super::reference::View;
use crate::support::{covered, differing, pixels, renderer, scene, settings};

const BALL: &str = "x^2 + y^2 + z^2 = 1";
const RING_CHART: &str = "(cos u (2 + 0.7 cos v), sin u (2 + 0.7 cos v), 0.7 sin v)";
const RING: &str = "(sqrt(x^2 + y^2) - 2)^2 + z^2 = 0.49";

#[test]
fn a_chart_and_an_equation_cut_each_other() {
    let text = "slope(x, y : real) : real = 0.3*x; ball(p : vec3) : real = length(p) - 1;
        plot slope { color: vec3(1, 0, 0) }; plot ball { color: vec3(0, 0, 1) };";
    let mut renderer = renderer();
    for orthographic in [false, true] {
        let view = View {
            orthographic,
            ..View::new([1.0, -3.0, 2.0], 2.0)
        };
        let image = view.draw(&mut renderer, text, "ambient=1");
        let wrong = pixels(&image).iter().enumerate().filter(|(k, pixel)| {
            let at = [k % 200, k / 200].map(|n| n as f64 + 0.5);
            let [slope, ball] = [
                view.hit(&|p| p.z - 0.3 * p.x, at),
                view.hit(&|p| p.length() - 1.0, at),
            ]
            .map(|hit| hit.map_or(f64::INFINITY, |p| -p.dot(view.eye)));
            (ball < slope) != (pixel[2] > 0)
        });
        assert!(wrong.count() <= 3);
    }
}

#[test]
fn colours_match_those_of_the_same_surface_as_a_chart() {
    let mut renderer = renderer();
    let common = "eye=3,-6,4 target=0,0,0 up=z size=240x160 tolerance=0.05 legend=false";
    for flags in [
        "color=gaussian color-range=-1.1:0.6",
        "color=mean color-range=-1:0",
        "color=height",
    ] {
        let [chart, equation] = [RING_CHART, RING].map(|text| {
            let scene = scene(text);
            renderer
                .render(&scene, &settings(&scene, &format!("{common} {flags}")))
                .unwrap()
                .0
        });
        assert!(covered(&chart) > 8000);
        assert!(
            differing(&chart, &equation, 4) < 60,
            "{flags}: {}",
            differing(&chart, &equation, 4)
        );
    }
}

#[test]
fn a_function_colours_an_equation_and_gives_it_level_curves() {
    let scene = scene("f(p : vec3) : real = length(p) - 1; up(p : vec3) : real = 3*p.z; plot f;");
    let mut renderer = renderer();
    let mut draw = |flags: &str| {
        renderer
            .render(
                &scene,
                &settings(&scene, &format!("size=300x200 legend=false {flags}")),
            )
            .unwrap()
    };
    let ((by_height, _), (by_function, stats)) = (draw("color=height"), draw("color=up"));
    assert!(
        stats
            .color_range
            .unwrap()
            .iter()
            .all(|end| (end.abs() - 3.0).abs() < 0.01)
    );
    assert_eq!(differing(&by_height, &by_function, 2), 0);
    let ruled = draw("color=up morse=up levels=6").0;
    let darker =
        |y: u32| ruled.pixel(170, y).unwrap()[1] + 15 < by_function.pixel(170, y).unwrap()[1];
    let lines = (1..200).filter(|&y| darker(y) && !darker(y - 1)).count();
    assert!((3..=6).contains(&lines), "{lines}");
}

#[test]
fn the_camera_fits_the_surface_and_not_its_box() {
    let mut renderer = renderer();
    for (text, centre, radius) in [
        (BALL, 0.0, 1.0),
        ("(x-3)^2 + (y-3)^2 + (z-3)^2 = 0.0001", 3.0, 0.01),
    ] {
        let scene = scene(text);
        let settings = settings(&scene, "size=200x200");
        let [lo, hi] = scene.bounds(&settings).unwrap().unwrap().map(DVec3::from);
        assert!((lo - (centre - radius)).length() < 0.01 * radius, "{lo}");
        assert!((hi - (centre + radius)).length() < 0.01 * radius, "{hi}");
        let (image, stats) = renderer.render(&scene, &settings).unwrap();
        assert!(
            (20_000..28_000).contains(&covered(&image)),
            "{}",
            covered(&image)
        );
        assert_eq!(stats.triangles, 0);
    }
}

#[test]
fn an_equation_without_a_surface_says_so() {
    for (text, expected) in [
        ("x^2 + y^2 + z^2 = -1", "no solutions"),
        ("x + y + z = 10^20", "no solutions"),
        ("1/x = 0", "no solutions"),
        ("floor(x) = 0.5", "no solutions"),
        ("x^2 + y^2 + z^2 = 0", "no area"),
        ("(x - 1)^2 + y^2 = 0", "no area"),
    ] {
        let scene = scene(text);
        let (defects, all) = scene.defects(&scene.settings()).unwrap();
        assert!(all && defects[0].contains(expected), "{text}: {defects:?}");
    }
    for text in [
        HEART,
        "(x - y)^8 = 0",
        "abs(x) = 0",
        "z^2 = 25",
        "sin(40x) + sin(40y) + sin(40z) = 2.9",
    ] {
        let scene = scene(text);
        assert_eq!(
            scene.defects(&scene.settings()).unwrap(),
            (vec![], false),
            "{text}"
        );
    }
}

#[test]
fn several_samples_give_a_smooth_outline() {
    let (view, mut renderer) = (View::new([1.0, -3.0, 1.0], 1.5), renderer());
    let smooth = view.draw(&mut renderer, BALL, "msaa=4");
    let fine = View {
        size: view.size.map(|side| 4 * side),
        ..view
    }
    .draw(&mut renderer, BALL, "");
    let mut partial = 0;
    for (k, pixel) in (0..).zip(pixels(&smooth)) {
        let alphas = (0..16).map(|j| {
            fine.pixel(k % 200 * 4 + j % 4, k / 200 * 4 + j / 4)
                .unwrap()[3]
        });
        let mean = alphas.map(i32::from).sum::<i32>() / 16;
        assert!((i32::from(pixel[3]) - mean).abs() <= 80, "pixel {k}");
        partial += usize::from((1..255).contains(&pixel[3]));
    }
    assert!(partial > 200, "{partial}");
}

#[test]
fn a_picture_in_several_parts_has_no_seams() {
    let view = View {
        size: [2701, 41],
        ..View::new([0.3, -3.0, 1.0], 1.5)
    };
    let scene = scene("x^2/4000 + y^2 + z^2 = 1");
    let wide = View {
        reach: DVec3::new(70.0, 1.5, 1.5),
        orthographic: true,
        ..view
    };
    let image = renderer()
        .render(&scene, &settings(&scene, &wide.flags()))
        .unwrap()
        .0;
    let reference = wide.reference(&|p| p.x * p.x / 4000.0 + p.y * p.y + p.z * p.z - 1.0);
    super::reference::agreement(&image, &reference).assert_close("wide");
}

#[test]
fn a_slider_moves_an_equation_without_compiling() {
    let (scene, mut renderer) = (scene("x^2 + y^2 + z^2 = r^2"), renderer());
    let [(large, _), (small, stats)] = ["1", "0.5"].map(|radius| {
        let flags =
            format!("size=100x100 eye=0,-3,0 target=0,0,0 projection=orthographic set=r={radius}");
        renderer.render(&scene, &settings(&scene, &flags)).unwrap()
    });
    assert_eq!(stats.compile_ms, 0.0);
    assert!((covered(&large) as f64 / covered(&small) as f64 - 4.0).abs() < 0.1);
}

#[test]
fn picking_finds_the_point_and_its_geometry() {
    let (view, shape) = (View::new([1.5, -3.2, 1.0], 1.5), scene(HEART));
    for k in 0..150 {
        let pixel = [f64::from(k % 15) * 13.1, f64::from(k / 15) * 15.3];
        let hit = shape.pick(&settings(&shape, &view.flags()), pixel).unwrap();
        let truth = view.hit(&heart, pixel);
        assert_eq!(hit.is_some(), truth.is_some(), "{pixel:?}");
        if let (Some(hit), Some(truth)) = (hit, truth) {
            assert!(hit.at.is_none() && truth.distance(hit.point.position.into()) < 1e-5);
        }
    }
    let ball = scene("x^2 + y^2 + z^2 = 4");
    let point = ball
        .pick(&ball.settings(), [600.0, 300.0])
        .unwrap()
        .unwrap()
        .point;
    assert!((point.gaussian - 0.25).abs() < 1e-5 && (point.mean + 0.5).abs() < 1e-5);
    assert!(DVec3::from(point.normal).distance(DVec3::from(point.position) / 2.0) < 1e-5);
    let plane = scene("(x - y)^2 = 0");
    let point = plane
        .pick(&plane.settings(), [600.0, 300.0])
        .unwrap()
        .unwrap()
        .point;
    assert!((point.position[0] - point.position[1]).abs() < 1e-5);
}

#[test]
fn nothing_is_captured_without_charts() {
    let scene = scene(BALL);
    assert!(renderer().capture(&scene, &scene.settings()).is_err());
}

#[test]
fn rays_are_measured_against_the_truth() {
    let mut renderer = renderer();
    let mut differing = |formula: &str, flags: &str| {
        let scene = scene(formula);
        let error = renderer.verify(&scene, &settings(&scene, &format!("size=160x120 {flags}")));
        error.unwrap().differing_pixels.unwrap()
    };
    assert!(differing(BALL, "") < 0.002);
    assert!(differing(BALL, "projection=orthographic msaa=4") < 0.002);
    // Steps by the gradient pass through a thin shell beside a flat stretch.
    let shell = "1 - 2 exp(-3000 (x^2 + y^2 + z^2 - 4)^2) = 0";
    assert!(differing(shell, "") < 0.01 && differing(shell, "method=gradient") > 0.2);
    assert!(differing("mod(atan2(y, x), 1) - 0.5 + z/4 = 0", "size=400x300") < 0.002);
}

#[test]
fn a_jump_along_the_surface_leaves_no_speckles() {
    let (mut renderer, ball) = (renderer(), "x^2 + y^2 + z^2 - 4");
    let mut picture = |formula: String| {
        let scene = scene(&formula);
        renderer
            .render(
                &scene,
                &settings(&scene, "size=160x120 eye=3,4,5 target=0,0,0"),
            )
            .unwrap()
            .0
    };
    let plain = picture(format!("{ball} = 0"));
    for (test, other) in [("<", "1"), ("<", "-1"), (">", "1"), (">", "2 + x/10")] {
        let cut = picture(format!("(if {ball} {test} 0 then {ball} else {other}) = 0"));
        assert!(
            differing(&cut, &plain, 8) * 100 < covered(&plain),
            "{test} {other}: {}",
            differing(&cut, &plain, 8)
        );
    }
}
