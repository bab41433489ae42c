//! Trims, curvature and edits.

use std::f64::consts::PI;

use glam::DVec3;
use versine_engine::internal::{spline_model, with_spline_model};

use super::*;

const SQUARE: &str = "v -2 -2 0\nv 2 -2 0\nv -2 2 0\nv 2 2 0\ncstype bezier\ndeg 1 1\n\
    surf -2 2 -2 2 1 2 3 4\nparm u -2 2\nparm v -2 2\n";
/// 20 pixels to a unit.
const FROM_ABOVE: &str = "size=200x200 eye=0,0,5 target=0,0,0 up=y projection=orthographic fov=90";

/// The square of side 4 about the origin, trimmed by the unit circle with `trim` or `hole`.
fn trimmed_square(keyword: &str) -> Scene {
    let vertex = |(point, weight): (DVec2, f64)| format!("vp {} {} {weight}\n", point.x, point.y);
    let vertices: String = circle_net(DVec2::ZERO, 1.0).map(vertex).collect();
    obj(&format!(
        "{vertices}cstype rat bspline\ndeg 2\ncurv2 1 2 3 4 5 6 7 8 9\n{CIRCLE_KNOTS}end\n{SQUARE}{keyword} 0 4 1\nend\n"
    ))
}

#[test]
fn a_trimmed_edge_is_smooth_at_any_zoom() {
    let (disc, mut renderer) = (trimmed_square("trim"), renderer());
    for (path, zoom) in BOTH_PATHS
        .iter()
        .flat_map(|path| zooms().map(|zoom| (path, zoom)))
    {
        let found = about_unit_circle(&mut renderer, &disc, zoom, path);
        let wrong = |(alpha, off): &&(u8, f64)| off.abs() > 0.5 && (*alpha > 0) != (*off < 0.0);
        assert_eq!(found.iter().find(wrong), None, "{path} {zoom:?}");
    }
}

#[test]
fn a_ring_far_thinner_than_a_pixel_is_not_lost() {
    let vertex = |(point, weight): (DVec2, f64)| format!("vp {} {} {weight}\n", point.x, point.y);
    let rim = |radius: f64| {
        let vertices: String = circle_net(DVec2::new(0.1, 0.2), radius)
            .map(vertex)
            .collect();
        format!(
            "{vertices}cstype rat bspline\ndeg 2\ncurv2 -9 -8 -7 -6 -5 -4 -3 -2 -1\n{CIRCLE_KNOTS}end\n"
        )
    };
    let ring = obj(&format!(
        "{}{}{SQUARE}trim 0 4 1\nhole 0 4 2\nend\n",
        rim(1.0),
        rim(0.9999)
    ));
    let error = renderer()
        .verify(&ring, &settings(&ring, FROM_ABOVE))
        .unwrap();
    assert!(error.is_within(0.5), "{error:?}");
}

#[test]
fn triangles_that_cover_a_hole_are_astray() {
    let plate = trimmed_square("hole");
    let view = settings(&plate, &format!("{FROM_ABOVE} path=uniform grid=1"));
    let stray = renderer().verify(&plate, &view).unwrap().stray_px;
    // The hole's radius is 20 pixels.
    assert!((5.0..20.0).contains(&stray), "{stray}");
}

#[test]
fn meshes_honour_outer_loops_and_holes() {
    for (keyword, expected) in [("trim", PI), ("hole", 16.0 - PI)] {
        let scene = trimmed_square(keyword);
        let found = area(&scene.mesh(&scene.settings(), Some(1e-4)).unwrap());
        // The rim is 2π long, and within the deviation.
        assert!((found - expected).abs() < 2.0 * PI * 1e-4, "{found}");
    }
}

#[test]
fn curvature_has_the_colours_of_the_same_torus_as_a_formula() {
    let (spline, formula) = (obj(&circle(DVec2::new(2.0, 0.0), 0.8)), scene(TORUS));
    let mut renderer = renderer();
    let view = "size=240x180 eye=3,5,6 target=0,0,0 legend=false tolerance=0.1 color-range=-1:1";
    let plain = picture(&mut renderer, &formula, view);
    for color in ["gaussian", "mean"] {
        let flags = format!("{view} color={color}");
        let expected = picture(&mut renderer, &formula, &flags);
        let found = picture(&mut renderer, &spline, &format!("{flags} as=revolution"));
        assert!(differing(&expected, &plain, 8) > covered(&plain) / 2);
        // Only pixels on a silhouette may differ.
        assert!(
            differing(&found, &expected, 8) < covered(&plain) / 100,
            "{color}"
        );
    }
}

#[test]
fn an_edit_changes_the_picture_and_compiles_nothing() {
    let scene = obj(include_str!("../../../app/gallery/lantern.obj"));
    let (mut settings, mut renderer) = (settings(&scene, "size=160x160"), renderer());
    settings.set_camera(scene.camera(&settings).unwrap());
    let (before, first) = renderer.render(&scene, &settings).unwrap();
    assert!(first.compile_ms > 0.0);

    // One point of the surface, and one of the curve.
    for index in [34, 65] {
        let mut model = spline_model(&scene, 0).unwrap();
        let point = model.control_points().nth(index).unwrap();
        let selection = model.select(point.id).unwrap();
        model
            .move_to(&selection, point.position + DVec3::new(0.5, -0.5, -0.3))
            .unwrap();
        model.set_weight(&selection, 2.0).unwrap();
        let edited = with_spline_model(&scene, 0, model).unwrap();
        let (after, stats) = renderer.render(&edited, &settings).unwrap();
        assert_eq!(stats.compile_ms, 0.0);
        assert!(differing(&before, &after, 8) > 40);
        assert!(renderer.verify(&edited, &settings).unwrap().is_within(0.5));
    }
}
