//! Every technique on lesser devices, and on one that fails.

use versine_engine::{Image, Path, Renderer, Scene, Settings};
use versine_gpu::{Feature, GpuDesc};

use crate::support::{covered, differing, gallery, renderer, renderer_without, scene, settings};

/// A spline curve, which the device evaluates.
const ARCH: &str =
    "v 0 0 0\nv 0 2 0\nv 2 2 1\nv 2 0 0\ncstype bezier\ndeg 3\ncurv 0 1 1 2 3 4\nparm u 0 1\nend\n";

/// Gallery files that between them use every technique, with settings.
const VIEWS: &[(&str, &str)] = &[
    ("torus.surf", ""),
    ("lantern.obj", "control-net=true"),
    ("island.asc", ""),
    ("gear.ply", ""),
    ("lorenz.csv", ""),
    ("julia.png", "filter=sharpen"),
    ("heart.surf", ""),
    ("vortices.surf", "resolution=32"),
    ("orbital.surf", "resolution=24"),
    ("drum.vtk", "flow-count=10"),
    ("drum.vtk", "as=volume"),
];

fn arch() -> Scene {
    Scene::from_bytes("arch.obj", ARCH.as_bytes(), &Settings::default()).unwrap()
}

fn views() -> Vec<(&'static str, Scene, Settings)> {
    let files = (VIEWS.iter()).map(|&(file, flags)| (file, gallery(file), flags));
    let view = |(name, scene, flags): (_, Scene, &str)| {
        let settings = settings(&scene, &format!("size=160x120 legend=false {flags}"));
        (name, scene, settings)
    };
    files.chain([("arch", arch(), "")]).map(view).collect()
}

#[test]
fn every_technique_draws_the_same_without_each_feature_and_without_all() {
    let (views, mut whole) = (views(), renderer());
    let expected: Vec<_> = (views.iter())
        .map(|(_, scene, settings)| whole.render(scene, settings).unwrap())
        .collect();
    let all = Feature::ALL.map(Feature::name);
    for without in all.chunks(1).chain([&all[..]]) {
        let mut lesser = renderer_without(without);
        for ((name, scene, settings), (picture, counted)) in views.iter().zip(&expected) {
            let what = format!("{name} without {without:?}");
            let (image, stats) = lesser.render(scene, settings).expect(&what);
            let (wrong, drawn) = (differing(&image, picture, 24), covered(picture));
            assert!(
                drawn > 100 && 25 * wrong < drawn,
                "{what}: {wrong} of {drawn}"
            );
            if stats.path == counted.path {
                assert_eq!(stats.triangles, counted.triangles, "{what}");
            }
            assert_eq!(stats.statistics.is_empty(), without.contains(&"statistics"));
            assert_eq!(stats.gpu_ms.is_none(), without.contains(&"timestamps"));
        }
    }
}

#[test]
fn without_line_mode_a_wireframe_is_left_out_with_a_notice() {
    let mut lesser = renderer_without(&["line-mode"]);
    for (name, scene, mut settings) in views().into_iter().take(4) {
        settings.wireframe = true;
        let notices = lesser.time(&scene, &settings).unwrap().notices;
        let is_told = notices.iter().any(|notice| notice.contains("wireframe"));
        assert!(is_told, "{name}: {notices:?}");
    }
}

#[test]
fn without_transform_feedback_the_plan_is_measured_and_marked() {
    let (mut whole, mut lesser) = (renderer(), renderer_without(&["transform-feedback"]));
    for scene in [arch(), scene("(cos(t), sin(t), t/4)")] {
        for path in Path::ALL {
            let settings = settings(&scene, &format!("size=320x240 path={path}"));
            let [made, planned] = [&mut whole, &mut lesser]
                .map(|renderer| renderer.verify(&scene, &settings).unwrap());
            assert!(made.captured && !planned.captured && planned.max_px > 0.0);
            assert!(
                (made.max_px - planned.max_px).abs() < 0.01,
                "{made:?} {planned:?}"
            );
        }
    }
}

#[test]
fn rays_that_are_traced_in_bands_make_the_same_picture() {
    // With four samples this is several bands at first. A cheap frame then lets them grow.
    let ball = scene("x^2 + y^2 + z^2 = 1");
    let mut renderer = renderer();
    let [wide, small] = ["1200x500", "600x250"].map(|size| {
        settings(
            &ball,
            &format!("size={size} msaa=4 axes=false eye=0,-12,0 target=0,0,0 up=z"),
        )
    });
    let [banded, whole] = [wide, small].map(|view| renderer.render(&ball, &view).unwrap().0);
    let area = |image: &Image| {
        image
            .rgba
            .iter()
            .skip(3)
            .step_by(4)
            .map(|&alpha| f64::from(alpha))
            .sum::<f64>()
    };
    let ratio = area(&banded) / area(&whole);
    assert!(area(&whole) > 1e5 && (ratio - 4.0).abs() < 0.01, "{ratio}");
}

#[test]
fn after_any_allocation_or_submission_fails_the_next_picture_is_right() {
    let desc = GpuDesc {
        validate: true,
        ..GpuDesc::default()
    };
    let (mut renderer, nothing) = (Renderer::open(&desc).unwrap(), Scene::joined(&[]));
    let tiny = settings(&nothing, "size=8x8");
    for (name, scene, settings) in views() {
        let expected = renderer.render(&scene, &settings).unwrap().0;
        for fault in ["memory", "submit"] {
            let (mut turn, mut failed_at) = (0, 0);
            // A wait does without the submission that it failed to make, so one success ends nothing.
            while turn < failed_at + 2 {
                turn += 1;
                // This drops what the scene has on the device.
                renderer.time(&nothing, &tiny).unwrap();
                desc.faults.plan(&format!("{fault}:{turn}")).unwrap();
                let outcome = renderer.render(&scene, &settings);
                desc.faults.plan("").unwrap();
                let (image, _) = outcome.unwrap_or_else(|error| {
                    assert!(error.to_string().contains("out of memory"), "{error}");
                    failed_at = turn;
                    renderer.render(&scene, &settings).unwrap()
                });
                assert_eq!(differing(&image, &expected, 0), 0, "{name}, {fault}:{turn}");
            }
            assert!(failed_at >= 3, "{name}, {fault}");
        }
    }
    renderer.close().unwrap();
}

#[test]
fn without_transform_feedback_the_planned_triangles_are_measured() {
    let (mut whole, mut lesser) = (renderer(), renderer_without(&["transform-feedback"]));
    for (name, scene, settings) in views() {
        if scene.has_charts(&settings) {
            let [made, planned] = [&mut whole, &mut lesser]
                .map(|renderer| renderer.verify(&scene, &settings).unwrap());
            // The device may choose the other diagonals.
            let is_near = (0.5 * made.max_px..=settings.tolerance).contains(&planned.max_px);
            assert!(
                !planned.captured && is_near,
                "{name}: {planned:?} for {made:?}"
            );
        }
    }
}
