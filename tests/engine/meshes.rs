//! Triangle meshes in pictures.

use std::f64::consts::{PI, TAU};

use glam::DVec3;
use versine_engine::internal::check_hulls;
use versine_engine::{Axis, Colormap, Image, Scene, Settings};

use crate::support::*;

/// From +z, with 50 pixels to the unit and the origin in the middle.
const FRONT: &str = "size=200x200 eye=0,0,2 target=0,0,0 up=y fov=90 projection=orthographic";
const UNLIT: &str = "ambient=1 diffuse=0 specular=0 legend=false";
const HEADLIGHT: &str = "ambient=0 diffuse=1 specular=0 lights=0,0,1 object-color=white";
const SQUARE: &str = "v -1 -1 0 1 0 0\nv 1 -1 0 0 0 1\nv 1 1 0 0 0 1\nv -1 1 0 1 0 0\nf 1 2 3 4\n";

fn open(name: &str, text: &str) -> Scene {
    Scene::from_bytes(name, text.as_bytes(), &Settings::default()).unwrap()
}

/// A sphere of radius 1 about y, with 2 `around` (`rings` - 1) triangles.
fn ball(rings: usize, around: usize, centre: DVec3) -> Scene {
    let mut points = vec![DVec3::Y, -DVec3::Y];
    for (ring, step) in (1..rings).flat_map(|ring| (0..around).map(move |step| (ring, step))) {
        let (down, turn) = (
            PI * ring as f64 / rings as f64,
            TAU * step as f64 / around as f64,
        );
        let reach = down.sin();
        points.push([reach * turn.sin(), down.cos(), reach * turn.cos()].into());
    }
    let line = |point: DVec3| format!("v {} {} {}\n", point.x, point.y, point.z);
    let mut lines: Vec<_> = points.iter().map(|point| line(centre + point)).collect();
    let number = |ring, step| match ring {
        0 => 1,
        _ if ring == rings => 2,
        _ => 3 + (ring - 1) * around + step % around,
    };
    for (ring, step) in (0..rings).flat_map(|ring| (0..around).map(move |step| (ring, step))) {
        let [a, b, c, d] =
            [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(i, j)| number(ring + i, step + j));
        lines.extend((b != c).then(|| format!("f {a} {b} {c}\n")));
        lines.extend((a != d).then(|| format!("f {a} {c} {d}\n")));
    }
    open("ball.obj", &lines.concat())
}

fn draw(renderer: &mut Checked, scene: &Scene, flags: &str) -> (Image, u64) {
    let settings = settings(scene, &format!("{FRONT} {flags}"));
    let (image, stats) = renderer.render(scene, &settings).unwrap();
    (image, stats.triangles)
}

fn at(image: &Image, x: usize, y: usize) -> [u8; 4] {
    pixels(image)[y * image.width as usize + x]
}

#[test]
fn a_square_has_its_area_its_colours_and_its_edges() {
    let (square, mut renderer) = (open("square.obj", SQUARE), renderer());
    let (image, triangles) = draw(&mut renderer, &square, UNLIT);
    assert_eq!((covered(&image), triangles), (100 * 100, 2));
    // A quarter of the way from red to blue.
    let [red, green, blue, _] = at(&image, 75, 100);
    assert!(red.abs_diff(190) <= 1 && green == 0 && blue.abs_diff(65) <= 1);

    let (wired, triangles) = draw(&mut renderer, &square, &format!("{UNLIT} wireframe=true"));
    // Four sides and a diagonal of 100 pixels each.
    assert!((480..=520).contains(&differing(&image, &wired, 8)));
    assert_eq!(triangles, 2);

    let (heights, _) = draw(&mut renderer, &square, &format!("{UNLIT} color=height"));
    let (found, wanted) = (at(&heights, 100, 75), Colormap::Viridis.at(0.745).0);
    assert!((0..3).all(|k| found[k].abs_diff(wanted[k]) <= 3));

    for eye in ["0,0,2", "0,0,-2"] {
        let (lit, _) = draw(&mut renderer, &square, &format!("{HEADLIGHT} eye={eye}"));
        assert_eq!(at(&lit, 100, 80), [255; 4]);
    }
}

#[test]
fn the_crease_angle_parts_flat_from_smooth() {
    // The faces of this roof slope by 30 degrees, and so meet at 60.
    let z = -(PI / 6.0).tan();
    let text = format!(
        "v -1 -1 {z}\nv 0 -1 0\nv 0 1 0\nv -1 1 {z}\nv 1 -1 {z}\nv 1 1 {z}\nf 1 2 3 4\nf 2 5 6 3\n"
    );
    let (roof, mut renderer) = (open("roof.obj", &text), renderer());
    for (angle, cosine) in [(59, (PI / 6.0).cos()), (61, 1.0)] {
        let flags = format!("{HEADLIGHT} crease-angle={angle}");
        let found = brightness(at(&draw(&mut renderer, &roof, &flags).0, 100, 100));
        assert!((f64::from(found) - 255.0 * cosine.sqrt()).abs() <= 1.0);
    }
}

#[test]
fn map_coordinates_change_neither_the_picture_nor_what_is_picked() {
    let mut renderer = renderer();
    let [near, far] = [DVec3::ZERO, DVec3::new(4e5, 4e6, 0.0)].map(|centre| {
        let (scene, DVec3 { x, y, .. }) = (ball(24, 48, centre), centre);
        let flags = format!("eye={x},{y},2 target={x},{y},0 color=height legend=false");
        let view = settings(&scene, &format!("{FRONT} {flags}"));
        let hit = scene.pick(&view, [130.0, 100.0]).unwrap().unwrap();
        // The faces lie within 0.005 of the sphere.
        let found = DVec3::from(hit.point.position) - centre;
        assert!(found.distance(DVec3::new(0.6, 0.0, 0.8)) < 0.005);
        assert!(scene.pick(&view, [152.0, 100.0]).unwrap().is_none());
        draw(&mut renderer, &scene, &flags).0
    });
    assert!((covered(&near) as f64 / (PI * 2500.0) - 1.0).abs() < 0.01);
    assert_eq!(differing(&near, &far, 1), 0);
}

#[test]
fn up_is_y_but_for_stl_and_terrain() {
    let up = |scene: &Scene, flags| scene.camera(&settings(scene, flags)).unwrap().up;
    let stl = "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 3\n\
        endloop\nendfacet\nendsolid a\n";
    let (square, facet) = (open("square.obj", SQUARE), open("a.stl", stl));
    let found = [up(&square, ""), up(&square, "as=terrain"), up(&facet, "")];
    assert_eq!(found, [Axis::Y, Axis::Z, Axis::Z]);
    let terrain = settings(&facet, "as=terrain size=64x64");
    let stats = renderer().time(&facet, &terrain).unwrap();
    assert_eq!(stats.color_range, Some([0.0, 3.0]));
}

#[test]
fn detail_moves_between_levels_without_a_pop() {
    let (ball, mut renderer) = (ball(17, 32, DVec3::ZERO), renderer());
    assert_eq!(draw(&mut renderer, &ball, "faces=301").1, 300);
    // From 4 to 1024 triangles there are eight doublings.
    let [(before, coarse), (after, fine), (next, _)] = [0.5, 0.5001, 0.625]
        .map(|detail| draw(&mut renderer, &ball, &format!("set=detail={detail}")));
    assert_eq!([coarse, fine], [64, 128]);
    assert!(differing(&before, &after, 4) < 20);
    // A jump to the next level would have shown.
    assert!(differing(&before, &next, 4) > 500);
}

#[test]
fn refinement_follows_the_deciding_camera_and_forgets_earlier_ones() {
    let (ball, mut renderer) = (ball(48, 96, DVec3::ZERO), renderer());
    let mut refined = |flags: &str| draw(&mut renderer, &ball, &format!("refine=true {flags}"));
    let close = "projection=perspective eye=0,0,1.5 fov=20 tolerance=0.1";
    let (first, usual) = refined("");
    assert!(refined("tolerance=4").1 < usual && usual < refined("cull=frustum").1);
    assert!(
        2 * refined(&format!("{close} cull=frustum")).1 < refined(&format!("{close} cull=none")).1
    );
    assert_eq!(differing(&first, &refined("").0, 0), 0);
    // An outline that is half a pixel off differs by at most half its length.
    let (whole, all) = draw(&mut renderer, &ball, "");
    assert!(usual < all && covered(&whole).abs_diff(covered(&first)) < 157);

    let mut frozen = settings(&ball, &format!("{FRONT} refine=true"));
    frozen.frozen_camera = Some(ball.camera(&frozen).unwrap());
    frozen.eye = Some([0.0, 0.0, -2.0]);
    assert_eq!(renderer.time(&ball, &frozen).unwrap().triangles, usual);
    let mesh = ball.drawn_mesh(&frozen).unwrap();
    let count = |side: f64| triangles(&mesh).filter(|t| t[0].z * side > 0.7).count();
    assert!(count(1.0) > count(-1.0) && open_edges(&mesh).is_empty());
}

#[test]
fn a_hull_is_translucent_and_an_open_mesh_has_none() {
    let (ball, mut renderer) = (ball(12, 24, DVec3::ZERO), renderer());
    let flags = format!("{UNLIT} object-color=#0000ff");
    let (bare, triangles) = draw(&mut renderer, &ball, &flags);
    let (hulled, counted) = draw(&mut renderer, &ball, &format!("{flags} hull-faces=40"));
    assert!(counted == triangles && covered(&hulled) > covered(&bare) + 200);
    for (bare, hulled) in pixels(&bare).iter().zip(pixels(&hulled)) {
        // The glass has red in it, and the ball has none.
        assert!(bare[3] == 0 || (hulled[0] > 0 && hulled[2] > 115));
    }
    // Beside the ball, only the corners where many edges meet come near to opaque.
    let opaque = pixels(&hulled).iter().filter(|pixel| pixel[3] > 250);
    assert!(opaque.count() < covered(&bare) + 40);

    let square = open("square.obj", SQUARE);
    let wanted = settings(&square, "size=64x64 hull-faces=40");
    let error = check_hulls(&square, &wanted).unwrap_err().to_string();
    let notices = renderer.time(&square, &wanted).unwrap().notices;
    assert!(error.contains("4 boundary edges") && notices[0].contains("4 boundary edges"));
}

#[test]
fn a_mesh_is_exported_beside_a_formula_and_bare_vertices_are_points() {
    let both = Scene::joined(&[open("square.obj", SQUARE), scene(SPHERE)]);
    let areas = [&both, &scene(SPHERE)]
        .map(|scene| area(&scene.mesh(&scene.settings(), Some(0.02)).unwrap()));
    assert!((areas[0] - areas[1] - 4.0).abs() < 1e-9);
    let points = open("points.off", "OFF\n2 0 0\n0 0 0\n1 2 3\n");
    assert_eq!(points.facts().unwrap()["points"], 2);
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_corpus_agrees_with_its_manifest_and_is_drawn() {
    let manifest = std::fs::read_to_string(corpus("manifest.json")).unwrap();
    let manifest: serde_json::Value = manifest.parse().unwrap();
    let (mut renderer, mut count) = (renderer(), 0);
    for entry in manifest.as_array().unwrap() {
        let (path, known) = (entry["path"].as_str().unwrap(), &entry["facts"]);
        if !path.starts_with("meshes/") {
            continue;
        }
        let scene = Scene::from_file(corpus(path)).unwrap();
        let facts = scene.facts().unwrap();
        assert_eq!(facts["triangles"], known["triangles"], "{path}");
        let number = |value: &serde_json::Value| value.as_f64().unwrap();
        let area = number(&known["area"]);
        // Polygons that are not flat can be cut in several ways.
        let slack = if known["caveat"].is_null() {
            1e-6
        } else {
            0.05
        };
        assert!(
            (number(&facts["area"]) / area - 1.0).abs() < slack,
            "{path}"
        );
        for (end, axis) in (0..6).map(|k| (k / 3, k % 3)) {
            let [found, wanted] = [&facts, known].map(|all| number(&all["bounds"][end][axis]));
            assert!((found - wanted).abs() < 1e-6 * area.sqrt(), "{path}");
        }
        let view = settings(&scene, "size=160x120");
        let (image, stats) = renderer.render(&scene, &view).unwrap();
        assert!(covered(&image) > 300, "{path}");
        assert_eq!(known["triangles"], stats.triangles, "{path}");
        count += 1;
    }
    assert_eq!(count, corpus("meshes").read_dir().unwrap().count());
}
