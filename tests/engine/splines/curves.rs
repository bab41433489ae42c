//! The curves of spline files.

use std::f64::consts::PI;

use super::*;

const PATHS: [&str; 3] = ["path=tessellation", "path=geometry", "path=uniform"];

fn assert_round(renderer: &mut Renderer, scene: &Scene, flags: &str) {
    for zoom in zooms().into_iter().chain([(DVec2::from_angle(0.7), 3e-5)]) {
        let found = about_unit_circle(renderer, scene, zoom, flags);
        // The stroke is solid to 1 px from its middle, and gone at 2 px.
        let wrong = found.iter().find(|(alpha, off)| {
            (off.abs() <= 0.5 && *alpha < 250) || (off.abs() >= 2.5 && *alpha > 0)
        });
        assert_eq!(wrong, None, "{flags} {zoom:?}");
        assert!(found.iter().filter(|(_, off)| off.abs() <= 0.5).count() > 250);
    }
}

#[test]
fn a_circle_is_round_on_every_path_at_any_zoom_and_has_no_triangles() {
    let (scene, mut renderer) = (obj(&circle(DVec2::ZERO, 1.0)), renderer());
    for path in PATHS {
        assert_round(&mut renderer, &scene, path);
        let settings = settings(&scene, path);
        let stats = renderer.time(&scene, &settings).unwrap();
        assert!(stats.triangles == 0 && stats.segments > 16, "{stats:?}");
        let error = renderer.verify(&scene, &settings).unwrap().max_px;
        assert!((0.1..=0.5).contains(&error), "{path}: {error}");
    }
}

#[test]
fn devices_without_the_stages_draw_the_same() {
    let scene = obj(&circle(DVec2::ZERO, 1.0));
    for lacking in [&["geometry"][..], &["geometry", "tessellation"]] {
        assert_round(&mut renderer_without(lacking), &scene, "");
    }
}

#[test]
fn a_fixed_count_of_segments_has_the_error_of_a_regular_polygon() {
    let formula = scene("c(t : real) : vec2 = vec2(cos(t), sin(t)); plot c { t: [0, TAU] };");
    let (spline, mut renderer) = (obj(&circle(DVec2::ZERO, 1.0)), renderer());
    let scale = 150.0 / (22.5_f64.to_radians().tan() * 3.0);
    // With one segment each, the spline's four spans make a square.
    for (scene, count, sides) in [(&formula, 7, 7), (&spline, 1, 4)] {
        for path in PATHS {
            let flags = format!("size=300x300 eye=0,0,3 target=0,0,0 segments={count} {path}");
            let settings = settings(scene, &flags);
            assert_eq!(renderer.time(scene, &settings).unwrap().segments, sides);
            let error = renderer.verify(scene, &settings).unwrap().max_px;
            let sagitta = scale * (1.0 - (PI / sides as f64).cos());
            assert!((error - sagitta).abs() < 0.01, "{error} for {sagitta}");
        }
    }
    // More than one primitive of any stage can hold.
    for path in PATHS {
        let found = about_unit_circle(
            &mut renderer,
            &spline,
            zooms()[0],
            &format!("segments=150 {path}"),
        );
        assert!(
            found
                .iter()
                .all(|(alpha, off)| off.abs() > 0.5 || *alpha >= 250)
        );
    }
}

#[test]
fn a_line_that_passes_the_eye_looks_as_its_formula_does() {
    let formula = scene("c(t : real) : vec3 = vec3(0.3, -0.2, 20*t - 10); plot c { width: 3 };");
    let (spline, mut renderer) = (obj("v 0.3 -0.2 -10\nv 0.3 -0.2 10\nl 1 2\n"), renderer());
    let view = "size=200x200 up=y eye=0,0,3 target=0,0,0";
    let expected = picture(&mut renderer, &formula, view);
    assert!(covered(&expected) > 300);
    for path in PATHS {
        let found = picture(&mut renderer, &spline, &format!("{view} {path}"));
        assert_eq!(differing(&found, &expected, 12), 0, "{path}");
    }
}

#[test]
fn the_nearer_of_two_crossing_curves_is_in_front_in_either_order() {
    let points = "v -1 0 0\nv 1 0 0\nv 0 -1 1\nv 0 1 1\n";
    let view = "size=101x101 up=z eye=0,-0.001,5 target=0,0,0 color=height legend=false";
    let mut renderer = renderer();
    for lines in ["l 1 2\nl 3 4\n", "l 3 4\nl 1 2\n"] {
        let image = picture(&mut renderer, &obj(&format!("{points}{lines}")), view);
        // Viridis is yellow at the top, and purple at the bottom.
        let is_yellow = |x| image.pixel(x, 50).is_some_and(|[_, g, b, _]| g > b);
        assert!(is_yellow(50) && !is_yellow(40));
    }
}

#[test]
fn a_flat_drawing_is_seen_from_straight_ahead() {
    let scene = obj(&circle(DVec2::new(5.0, 7.0), 2.0));
    let camera = scene.camera(&scene.settings()).unwrap();
    assert_eq!(camera.eye[..2], camera.target[..2]);
    assert!(camera.eye[2] > 0.0 && camera.up == versine_engine::Axis::Y);
}
