//! Every frame of a motion keeps the promise, as the window draws it.

use versine_engine::FrameKind;
use versine_engine::internal::Animator;
use versine_engine::{Mesh, PlannerKind, Scene, Settings};
use versine_tools::bench::{at_rest, play};

use crate::support::*;

const NEEDLE: &str = "param a : real = 0.1;
    f(u, v : real) : vec3 = vec3(4*u, 2*exp(-((u - a)^2 + (v - 0.3 - a/2)^2)/0.002^2), 4*v); plot f;";

/// The next frame's triangles.
fn checked(animator: &mut Animator, scene: &Scene, view: &Settings) -> Mesh {
    let ((mesh, error), what) = (animator.capture(scene, view).unwrap(), view.to_view_block());
    assert!(
        error.is_within(0.5) && !mesh.triangles.is_empty(),
        "{error:?} with\n{what}"
    );
    assert_eq!(cracks(&mesh, scene, view), [], "{what}");
    mesh
}

fn orbit(scene: &Scene, start: &Settings, frames: u32) -> Vec<Settings> {
    let camera = scene.camera(start).unwrap();
    let frame = |k: u32| {
        let (mut view, turn) = (
            start.clone(),
            std::f64::consts::TAU * f64::from(k) / f64::from(frames),
        );
        view.set_camera(camera.orbited(turn, 0.7 * turn.sin()));
        view
    };
    (0..frames).map(frame).collect()
}

#[test]
fn an_orbit_and_a_zoom_to_a_thousand_times_have_no_crack() {
    let (scene, renderer) = (scene(TORUS), renderer());
    for path in PATHS {
        let start = settings(
            &scene,
            &format!("path={path} cull=frustum eye=0,6,9 target=0,0,0"),
        );
        let mut animator = at_rest(&renderer, &scene, &start).unwrap();
        for view in orbit(&scene, &start, 24) {
            assert_eq!(open_edges(&checked(&mut animator, &scene, &view)).len(), 0);
        }
        let (camera, point) = (
            scene.camera(&start).unwrap(),
            scene.pick(&start, [700.0, 470.0]).unwrap().unwrap().point,
        );
        for (step, narrows) in (0..=30).flat_map(|step| [(step, false), (step, true)]) {
            let (mut view, factor) = (start.clone(), 0.001_f64.powf(f64::from(step) / 30.0));
            view.set_camera(camera.zoomed(point.position, if narrows { 1.0 } else { factor }));
            if narrows {
                (view.target, view.fov) = (Some(point.position), view.fov * factor);
            }
            checked(&mut animator, &scene, &view);
            // Otherwise it would depend on the machine's speed which frames use kept triangles.
            animator.finish_background();
            checked(&mut animator, &scene, &view);
        }
    }
}

#[test]
fn a_needle_that_a_slider_drags_across_the_domain_is_never_lost() {
    let (scene, renderer) = (scene(NEEDLE), renderer());
    for path in PATHS {
        let mut view = settings(&scene, &format!("path={path} eye=7,4,8 target=2,1,2"));
        let mut animator = at_rest(&renderer, &scene, &view).unwrap();
        let mut frames = Vec::new();
        for step in 0..=40 {
            view.sliders
                .insert("a".to_owned(), 0.01 + 0.0245 * f64::from(step));
            let mesh = checked(&mut animator, &scene, &view);
            let tip = triangles(&mesh)
                .flatten()
                .map(|point| point.y)
                .fold(0.0, f64::max);
            assert!(
                (tip - 2.0).abs() < 0.008,
                "the tip is at {tip} in frame {step}"
            );
            frames.push(view.clone());
        }
        let (all, _) = play(&mut animator, &scene, frames.into_iter().step_by(8)).unwrap();
        assert!(
            all.iter().all(|own| own.planner == PlannerKind::Gpu
                && own.cpu_triangles == 0
                && own.uploaded_bytes < 16_000),
            "{all:?}"
        );
    }
}

#[test]
fn the_cpus_triangles_are_kept_through_an_orbit_and_made_again_when_the_camera_nears() {
    let (scene, renderer) = (gallery("lantern.obj"), renderer());
    let start = settings(&scene, "size=400x300");
    let mut animator = at_rest(&renderer, &scene, &start).unwrap();
    let frames = orbit(&scene, &start, 12);
    let (all, _) = play(&mut animator, &scene, frames.iter().cloned()).unwrap();
    assert_eq!(all.len(), frames.len());
    assert!(
        all[0].cpu_triangles > 100 && all[0].background_ms > 0.0 && all[0].uploaded_bytes > 100_000,
        "{:?}",
        all[0]
    );
    for stats in &all[1..] {
        assert_eq!(
            (stats.cpu_triangles, stats.background_ms),
            (all[0].cpu_triangles, 0.0)
        );
        assert!(stats.uploaded_bytes < 30_000, "{stats:?}");
    }

    let (camera, point) = (
        scene.camera(&start).unwrap(),
        scene.pick(&start, [200.0, 160.0]).unwrap().unwrap().point,
    );
    let nearing = (1..=24).map(|step| {
        let mut view = start.clone();
        view.set_camera(camera.zoomed(point.position, 0.85_f64.powi(step)));
        view
    });
    for view in frames.into_iter().chain(nearing) {
        let error = animator.verify(&scene, &view).unwrap();
        assert!(
            error.is_within(0.5),
            "{error:?} with\n{}",
            view.to_view_block()
        );
        animator.finish_background();
    }
}

#[test]
fn a_new_source_is_drawn_by_the_cpu_until_its_shaders_are_compiled() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let (view, mut animator) = (
        settings(&scene, "size=160x120"),
        renderer.animator().unwrap(),
    );
    let mut draw = |kind| {
        let planned = animator.plan(&scene, &view, kind).unwrap();
        assert!(animator.submit(planned, |_| Ok(())).unwrap().is_none());
        animator.finish().unwrap().unwrap()
    };
    let first = draw(FrameKind::Moving);
    assert!(first.is_provisional && first.stats.planner == PlannerKind::Cpu);
    for kind in [FrameKind::Resting, FrameKind::Moving] {
        let later = draw(kind);
        assert!(!later.is_provisional && later.stats.planner == PlannerKind::Gpu);
        assert_eq!(
            later.stats.triangles,
            renderer.time(&scene, &view).unwrap().triangles
        );
    }
}

#[test]
fn frames_in_flight_come_back_in_order_each_with_its_own_picture() {
    frames_come_back_in_order(renderer());
    // Lavapipe is only sent a frame ahead where no queries are read.
    frames_come_back_in_order(renderer_without(&["statistics", "timestamps"]));
}

fn frames_come_back_in_order(mut renderer: Checked) {
    let scene = scene(TORUS);
    let mut frames = orbit(
        &scene,
        &settings(&scene, "size=160x120 background=black"),
        5,
    );
    // This one needs more rounds than the others leave room for, and is drawn twice.
    let point = scene.evaluate(0, [0.3, 0.4], &frames[2]).unwrap();
    let [position, normal] = [point.position, point.normal].map(glam::DVec3::from);
    (frames[2].eye, frames[2].target) = (Some((position - 0.002 * normal).into()), Some([0.0; 3]));
    frames[2].tolerance = 2.0;
    let mut animator = at_rest(&renderer, &scene, &frames[0]).unwrap();
    let pixels = |finished: versine_engine::internal::Finished| Ok(finished.target.read_rgba()?);
    let mut pictures = Vec::new();
    for (number, view) in frames.iter().enumerate() {
        let planned = animator.plan(&scene, view, FrameKind::Moving).unwrap();
        pictures.extend(animator.submit(planned, pixels).unwrap());
        assert_eq!(pictures.len(), number);
    }
    pictures.push(pixels(animator.finish().unwrap().unwrap()).unwrap());
    for (view, picture) in frames.iter().zip(pictures) {
        assert!(renderer.render(&scene, view).unwrap().0.rgba == picture);
    }
}

#[test]
fn plots_that_differ_only_in_their_numbers_share_their_shaders() {
    let ellipsoids = |count: u32, first: f64| {
        let plot = |k: u32| {
            let [a, b, c] = [0.21, 0.33, 0.27].map(|size| size + first * f64::from(k % 3 + 1));
            format!(
                "f{k}(u, v : real) : vec3 = vec3({k}.5 + {a}*cos(u)*sin(v), sin(u)*sin(v)/{b}, {c}*cos(v));
                 plot f{k} {{ u: [0, TAU], v: [0, PI] }};"
            )
        };
        scene(&(0..count).map(plot).collect::<String>())
    };
    let mut renderer = renderer();
    let [few, many] = [ellipsoids(5, 0.01), ellipsoids(12, 0.017)];
    assert!(
        renderer
            .time(&few, &settings(&few, "size=320x200"))
            .unwrap()
            .compile_ms
            > 0.0
    );
    let view = settings(&many, "size=320x200");
    assert_eq!(renderer.time(&many, &view).unwrap().compile_ms, 0.0);
    assert!(renderer.verify(&many, &view).unwrap().is_within(0.5));
}
