//! Scenes and the renderer, at work on a sphere of radius 2.

use std::f64::consts::{FRAC_PI_2, PI};
use std::io::ErrorKind;
use std::path::PathBuf;

use glam::DVec3;
use versine_engine::*;

use super::signatures::{arguments, from_file, plots, write_png};

const BALL: &str = "param r : real = 2 in [1, 3];
ball(u, v : real) : vec3 = r*vec3(cos(u)*sin(v), sin(u)*sin(v), cos(v));
plot ball { u: [0, TAU], v: [0, PI] };
view { size: [96, 64], eye: vec3(0, 9, 0), target: vec3(0, 0, 0), up: z, background: transparent };";

fn ball() -> (Scene, Settings) {
    let scene = Scene::from_source("ball", BALL).unwrap();
    let settings = scene.settings();
    (scene, settings)
}

fn is_near(found: [f64; 3], expected: [f64; 3]) -> bool {
    DVec3::from(found).distance(expected.into()) < 1e-3
}

fn is_on_the_ball(mesh: &Mesh) -> bool {
    let fits = |vertex: &MeshVertex| (DVec3::from(vertex.position).length() - 2.0).abs() < 1e-3;
    mesh.triangles.len() > 20 && mesh.vertices.iter().all(fits)
}

#[test]
fn a_scene_comes_from_text_bytes_and_files() {
    let (folder, defaults) = (tempfile::tempdir().unwrap(), Settings::default());
    let path = folder.path().join("ball.surf");
    std::fs::write(&path, BALL).unwrap();
    let scenes = [
        Scene::from_source("ball", BALL),
        Scene::from_source_in(folder.path(), "ball", BALL),
        Scene::open(&path, &defaults, &mut |_| ()),
        from_file(&path),
    ]
    .map(Result::unwrap);
    for scene in &scenes {
        let plot = plots(scene).next().unwrap();
        assert_eq!((plot.name(), plot.charts()), ("ball", 1));
        assert!(arguments(plot).eq(["u", "v"]) && scene.warnings().is_empty());
        let Slider {
            name, value, range, ..
        } = scene.sliders(&defaults).remove(0);
        assert_eq!((&*name, value, range), ("r", 2.0, [1.0, 3.0]));
    }
    let points = Scene::from_bytes("a.csv", b"x,y,z\n0,0,0\n1,2,3\n", &defaults).unwrap();
    let all = Scene::joined(&[points, Scene::from_formula("z = x").unwrap()]);
    assert_eq!(plots(&all).len(), 2);
    assert!(
        plots(&all)
            .map(Plot::kind)
            .eq([PlotKind::Points, PlotKind::Graph])
    );
}

#[test]
fn a_scene_answers_without_a_device() {
    let (scene, mut settings) = ball();
    let point = scene.evaluate(0, [0.0, FRAC_PI_2], &settings).unwrap();
    assert!(is_near(point.position, [2.0, 0.0, 0.0]) && is_near(point.normal, [-1.0, 0.0, 0.0]));
    assert!(is_near(point.du, [0.0, 2.0, 0.0]) && is_near(point.dv, [0.0, 0.0, -2.0]));
    assert!(is_near(
        [point.area, point.gaussian, point.mean],
        [4.0, 0.25, 0.5]
    ));

    let [lo, hi] = scene.bounds(&settings).unwrap().unwrap();
    assert!(
        lo.iter()
            .chain(&hi)
            .all(|end| (end.abs() - 2.0).abs() < 0.05)
    );
    assert!(is_on_the_ball(&scene.mesh(&settings, Some(0.05)).unwrap()));

    let hit = scene.pick(&settings, [48.0, 32.0]).unwrap().unwrap();
    assert!(hit.plot == 0 && hit.at.is_some() && is_near(hit.point.position, [0.0, 2.0, 0.0]));
    assert_eq!(scene.pick(&settings, [1.0, 1.0]).unwrap(), None);

    let camera = scene.camera(&settings).unwrap();
    assert_eq!(
        (camera.distance(), camera.up, camera.fov),
        (9.0, Axis::Z, 45.0)
    );
    settings.set_camera(camera.orbited(PI, 0.0));
    assert!(is_near(settings.eye.unwrap(), [0.0, -9.0, 0.0]));
}

#[test]
fn a_renderer_draws_times_captures_and_verifies() {
    let (scene, mut settings) = ball();
    let mut options = DeviceOptions::default();
    options.validate = true;
    let mut renderer = Renderer::new(&options).unwrap();

    let (image, stats) = renderer.render(&scene, &settings).unwrap();
    assert_eq!(
        (image.width, image.height, image.rgba.len()),
        (96, 64, 4 * 96 * 64)
    );
    let opacity = |x, y| image.pixel(x, y).map(|pixel| pixel[3]);
    assert_eq!(
        [opacity(48, 32), opacity(0, 0), opacity(96, 0)],
        [Some(255), Some(0), None]
    );
    let mut file = Vec::new();
    write_png(&image, &mut file).unwrap();
    assert!(file.starts_with(b"\x89PNG"));
    assert!(stats.device == renderer.device_name() && renderer.device_memory() > 0);
    assert_eq!(
        serde_json::to_value(&stats).unwrap()["triangles"],
        stats.triangles
    );

    assert!(is_on_the_ball(
        &renderer.capture(&scene, &settings).unwrap()
    ));
    let error = renderer.verify(&scene, &settings).unwrap();
    assert!(error.is_within(settings.tolerance) && !error.is_within(error.max_px / 2.0));

    (settings.path, settings.grid) = (Path::Uniform, vec![[12, 8]]);
    let stats = renderer.time(&scene, &settings).unwrap();
    assert_eq!((stats.path, stats.triangles), (Path::Uniform, 2 * 12 * 8));
    renderer.close().unwrap();
}

#[test]
fn errors_keep_their_variants() {
    let Err(Error::Source(errors)) = Scene::from_source("bad.surf", "plot nothing;") else {
        panic!("it is no mistake in a source")
    };
    assert!(errors.to_string().contains("bad.surf:1:6"), "{errors}");

    let Err(Error::Read { path, cause, .. }) = from_file("absent.surf") else {
        panic!("it is no failure to read")
    };
    let (path, cause): (PathBuf, std::io::Error) = (path, cause);
    assert_eq!(
        (path, cause.kind()),
        ("absent.surf".into(), ErrorKind::NotFound)
    );

    let mut options = DeviceOptions::default();
    options.device = Some("nonesuch".into());
    let Err(error @ Error::Device(_)) = Renderer::new(&options) else {
        panic!("it is no failure of the device")
    };
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().contains("nonesuch"));
}
