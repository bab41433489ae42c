//! Shaders decide levels and culling, and the CPU keeps only what needs a cut or `f64`.

use std::collections::HashMap;

use versine_engine::{Mesh, PlannerKind, Scene};

use crate::support::*;

const HEMISPHERES: &str = "n(u, v : real) : vec3 = vec3(cos(v)*cos(u), sin(v), cos(v)*sin(u));
    s(u, v : real) : vec3 = vec3(cos(u + PI/2)*sqrt(1 - 0.99*v^2)*cos(PI*v/2), -v, sin(u + PI/2)*sqrt(1 - 0.99*v^2)*cos(PI*v/2));
    plot n { u: [0, TAU], v: [0, PI/2] }; plot s { u: [0, TAU] };";
/// Closed, with a crease along a curve and another along a parameter line.
const CREASED: &str = "r(u, v : real) : real = 0.6 + 0.1*abs(sin(v + cos(2*u))) + 0.1*abs(sin(u));
    f(u, v : real) : vec3 = vec3((2 + r(u, v)*cos(v))*cos(u), r(u, v)*sin(v), (2 + r(u, v)*cos(v))*sin(u)); plot f { u: [0, TAU], v: [0, TAU] };";

/// A rational sphere of eight spans, with a pole at each end.
fn spline_ball() -> Scene {
    let ring = [
        (1, 0),
        (1, 1),
        (0, 1),
        (-1, 1),
        (-1, 0),
        (-1, -1),
        (0, -1),
        (1, -1),
        (1, 0),
    ];
    let mut text = String::new();
    for (j, (radius, height)) in [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1)]
        .into_iter()
        .enumerate()
    {
        for (i, (x, y)) in ring.into_iter().enumerate() {
            let weight = 0.5_f64.sqrt().powi((i % 2 + j % 2) as i32);
            text += &format!(
                "v {} {} {} {weight}\n",
                x * radius,
                y * radius,
                0.3 + 1.1 * f64::from(height)
            );
        }
    }
    let points: Vec<String> = (1..=45).map(|k| k.to_string()).collect();
    text += &format!(
        "cstype rat bspline\ndeg 2 2\nsurf 0 4 0 2 {}\nparm u 0 0 0 1 1 2 2 3 3 4 4 4\nparm v 0 0 0 1 1 2 2 2\nend\n",
        points.join(" ")
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("ball.obj"), text).unwrap();
    Scene::from_file(folder.path().join("ball.obj")).unwrap()
}

/// The edges, by the exact positions of their ends, that an odd number of triangles have.
fn unpaired_edges(mesh: &Mesh) -> usize {
    let mut counts: HashMap<[[u64; 3]; 2], u32> = HashMap::new();
    for corners in triangles(mesh) {
        let [a, b, c] = corners.map(|corner| corner.to_array().map(f64::to_bits));
        for (from, to) in [(a, b), (b, c), (c, a)]
            .into_iter()
            .filter(|(from, to)| from != to)
        {
            *counts.entry([from.min(to), from.max(to)]).or_default() += 1;
        }
    }
    counts.values().filter(|&count| count % 2 == 1).count()
}

#[test]
fn on_smooth_charts_every_triangle_comes_from_the_paths_own_stage_and_none_is_loose() {
    let mut renderer = renderer();
    let closed = [
        ("sphere", scene(SPHERE)),
        ("klein", gallery("klein.surf")),
        ("hemispheres", scene(HEMISPHERES)),
        ("spline", spline_ball()),
    ];
    for (name, scene) in closed {
        for (path, measure) in PATHS
            .into_iter()
            .flat_map(|path| [(path, "pixel"), (path, "curvature")])
        {
            let what = format!("{name}, {path}, {measure}");
            let view = settings(
                &scene,
                &format!("size=320x240 cull=none path={path} measure={measure}"),
            );
            let stats = renderer.time(&scene, &view).unwrap();
            assert_eq!(
                (stats.planner, stats.cpu_triangles),
                (PlannerKind::Gpu, 0),
                "{what}"
            );
            let count = |counter: &str| stats.statistics[counter];
            if path == "tessellation" {
                assert_eq!(
                    count("input_primitives"),
                    count("tessellation_control_patches"),
                    "{what}"
                );
            } else {
                assert_eq!(count("geometry_primitives"), stats.triangles, "{what}");
            }
            assert!(
                stats.triangles > 3 * count("input_primitives"),
                "{what}: {stats:?}"
            );
            assert_eq!(stats.seam_triangles > 0, measure == "pixel", "{what}");

            let mesh = renderer.capture(&scene, &view).unwrap();
            assert_eq!(
                (mesh.triangles.len() as u64, unpaired_edges(&mesh)),
                (stats.triangles, 0),
                "{what}"
            );
        }
    }
}

#[test]
fn terrain_is_planned_by_shaders_and_covers_what_the_cpu_covers() {
    let (scene, mut renderer) = (gallery("island.asc"), renderer());
    for (path, tolerance) in PATHS.into_iter().zip([0.5, 4.0]) {
        let [by_shaders, by_cpu] = ["gpu", "cpu"].map(|planner| {
            let view = settings(
                &scene,
                &format!("size=400x300 path={path} tolerance={tolerance} planner={planner}"),
            );
            let stats = renderer.time(&scene, &view).unwrap();
            assert_eq!(
                (stats.planner.name(), stats.cpu_triangles == 0),
                (planner, planner == "gpu")
            );
            assert!(renderer.verify(&scene, &view).unwrap().is_within(tolerance));
            let mesh = renderer.capture(&scene, &view).unwrap();
            let ground = triangles(&mesh).map(|[a, b, c]| (b - a).cross(c - a).z / 2.0);
            // Only the coast is open, so a crack would make that longer.
            let coast = open_edges(&mesh)
                .into_iter()
                .map(|[a, b]| (a - b).truncate().length());
            [ground.sum::<f64>(), coast.sum()]
        });
        assert!(
            (0..2).all(|k| (by_shaders[k] / by_cpu[k] - 1.0).abs() < 1e-5),
            "{by_shaders:?} {by_cpu:?}"
        );
    }
}

#[test]
fn shaders_need_about_as_many_triangles_as_the_cpu_and_cull_alike() {
    let mut renderer = renderer();
    for (scene, view) in [
        (scene(TORUS), "eye=3.4,1,0.5 target=2,0,1"),
        (
            spline_ball(),
            "cull=frustum,backface fov=20 eye=4,0,1 target=0,1,0",
        ),
    ] {
        for measure in ["pixel", "volume", "area", "curvature"] {
            let [by_shaders, by_cpu] = ["gpu", "cpu"].map(|planner| {
                // With few triangles, the two more that a tessellator's inside takes would weigh too much.
                let threshold = if measure == "volume" { "2e-6" } else { "auto" };
                let view = settings(
                    &scene,
                    &format!("size=640x360 {view} measure={measure} threshold={threshold} planner={planner}"),
                );
                let stats = renderer.time(&scene, &view).unwrap();
                assert!(
                    stats.culled.frustum > 0 && stats.culled.backface > 0,
                    "{stats:?}"
                );
                stats.triangles - renderer.verify(&scene, &view).unwrap().collapsed_triangles
            });
            assert!(
                (0.8..1.25).contains(&(by_shaders as f64 / by_cpu as f64)),
                "{measure}: {by_shaders} and {by_cpu}"
            );
        }
    }
}

#[test]
fn changing_only_the_glsl_that_computes_levels_changes_the_count() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    for (measure, file, old, new) in [
        (
            "pixel",
            "parametric/levels/reading.glsl",
            "headroom / r.spare",
            "4.0 * headroom / r.spare",
        ),
        (
            "curvature",
            "parametric/edge_measures/levels.glsl",
            "threshold = rule.numbers.x",
            "threshold = 0.5 * rule.numbers.x",
        ),
    ] {
        let counts = |renderer: &mut Checked, planner: &str| {
            PATHS.map(|path| {
                let view = settings(
                    &scene,
                    &format!("size=320x240 path={path} measure={measure} planner={planner}"),
                );
                renderer.time(&scene, &view).unwrap().triangles
            })
        };
        let before = ["gpu", "cpu"].map(|planner| counts(&mut renderer, planner));
        let text = versine_shaders::source(file).unwrap();
        assert_eq!(text.matches(old).count(), 1);
        renderer.replace_shader(file, &text.replace(old, new));
        let after = ["gpu", "cpu"].map(|planner| counts(&mut renderer, planner));
        assert!(
            (0..2).all(|k| after[0][k] > 2 * before[0][k]),
            "{before:?} {after:?}"
        );
        assert_eq!(after[1], before[1]);
    }
}

#[test]
fn the_cpus_triangles_at_a_crease_meet_those_of_the_shaders_without_a_crack() {
    let (scene, mut renderer) = (scene(CREASED), renderer());
    for path in PATHS {
        let view = settings(
            &scene,
            &format!("size=400x300 cull=none eye=3,2,1 path={path}"),
        );
        let stats = renderer.time(&scene, &view).unwrap();
        assert!(
            stats.planner == PlannerKind::Gpu
                && (1..stats.triangles / 2).contains(&stats.cpu_triangles),
            "{stats:?}"
        );
        assert_eq!(
            open_edges(&renderer.capture(&scene, &view).unwrap()).len(),
            0,
            "{path}"
        );

        let mut animator = versine_tools::bench::at_rest(&renderer, &scene, &view).unwrap();
        assert_eq!(
            open_edges(&animator.capture(&scene, &view).unwrap().0).len(),
            0,
            "{path}, kept"
        );
    }
}

#[test]
fn a_frame_that_outgrows_its_buffers_is_drawn_whole_and_the_same_each_time() {
    let (scene, mut renderer) = (scene("z = sin(x^2) cos(y^2) / 2"), renderer());
    let view = settings(&scene, "size=320x240 tolerance=0.02");
    let (first, stats) = renderer.render(&scene, &view).unwrap();
    assert!(
        stats.planner == PlannerKind::Gpu && stats.statistics["input_primitives"] > 1 << 14,
        "{stats:?}"
    );
    let mesh = renderer.capture(&scene, &view).unwrap();
    let ground: f64 = triangles(&mesh)
        .map(|[a, b, c]| (b - a).cross(c - a).z / 2.0)
        .sum();
    assert!((ground - 100.0).abs() < 1e-3, "{ground}");
    assert!(renderer.render(&scene, &view).unwrap().0 == first);
    assert!(triangles(&renderer.capture(&scene, &view).unwrap()).eq(triangles(&mesh)));
}

#[test]
fn a_view_that_shaders_refuse_is_planned_by_the_cpu() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let text = versine_shaders::source("parametric/levels/layout.glsl").unwrap();
    renderer.replace_shader(
        "parametric/levels/layout.glsl",
        &text.replace("<= tally.budget", "<= 100u"),
    );
    let [refused, planned] = ["gpu", "cpu"].map(|planner| {
        let view = settings(&scene, &format!("size=160x120 planner={planner}"));
        renderer.render(&scene, &view).unwrap()
    });
    assert!(
        refused.1.planner == PlannerKind::Cpu
            && refused.0 == planned.0
            && covered(&planned.0) > 1000
    );
}

#[test]
fn a_frozen_camera_keeps_the_very_same_triangles() {
    let mut renderer = renderer();
    for (scene, measure) in [
        (scene(TORUS), "pixel"),
        (scene(TORUS), "area"),
        (spline_ball(), "pixel"),
        (gallery("island.asc"), "pixel"),
    ] {
        let mut view = settings(&scene, &format!("size=320x240 measure={measure}"));
        let fitted = scene.camera(&view).unwrap();
        let close = fitted.zoomed(
            scene
                .pick(&view, [185.0, 150.0])
                .unwrap()
                .unwrap()
                .point
                .position,
            0.2,
        );
        view.set_camera(close);
        let mut sites = |view: &versine_engine::Settings| {
            let mesh = renderer.capture(&scene, view).unwrap();
            let corners = mesh.triangles.as_flattened().iter();
            corners
                .map(|&k| mesh.vertices[k as usize].at)
                .collect::<Vec<_>>()
        };
        let expected = sites(&view);
        view.frozen_camera = Some(close);
        view.set_camera(fitted.orbited(2.0, 0.3));
        assert!(
            expected.len() > 100 && sites(&view) == expected,
            "{scene:?}, {measure}"
        );
    }
}

#[test]
fn the_cpu_places_a_formula_that_leaves_f32_between_its_operations() {
    let scene = scene("(u, v, exp(100 + sin(u) cos(v)) / exp(100 + sin(u)/3))");
    let (view, mut renderer) = (settings(&scene, "size=320x240"), renderer());
    let stats = renderer.time(&scene, &view).unwrap();
    assert!(
        stats.triangles > 100 && stats.cpu_triangles == stats.triangles,
        "{stats:?}"
    );
    assert!(renderer.verify(&scene, &view).unwrap().is_within(0.5));
}
