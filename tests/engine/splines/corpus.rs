//! Files that other programs wrote.

use std::collections::BTreeSet;

use glam::DVec3;

use super::*;

fn open(name: &str) -> Scene {
    Scene::from_file(corpus("splines").join(name)).unwrap()
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_file_is_drawn_within_the_tolerance() {
    let (mut renderer, mut count) = (renderer(), 0);
    for entry in corpus("splines").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let scene = Scene::from_file(&path).unwrap();
        for flags in BOTH_PATHS {
            let settings = settings(&scene, flags);
            let (image, stats) = renderer.render(&scene, &settings).unwrap();
            assert!(
                covered(&image) > 5000 && stats.notices.is_empty(),
                "{path:?}: {stats:?}"
            );
            let error = renderer.verify(&scene, &settings).unwrap();
            assert!(error.is_within(0.5), "{path:?} {flags}: {error:?}");
        }
        count += 1;
    }
    assert!(count >= 5);
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_hammer_shows_its_34_faces() {
    let scene = open("geomdl_hammer_trimmed.json");
    let drawn = renderer().capture(&scene, &settings(&scene, "")).unwrap();
    let faces: BTreeSet<u32> = drawn.vertices.iter().map(|vertex| vertex.chart).collect();
    assert!(faces.into_iter().eq(0..34));
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn two_regions_with_holes_have_their_area() {
    let scene = open("spec_two_trims_with_holes.obj");
    let found = area(&scene.mesh(&scene.settings(), None).unwrap());
    // Twice a square of side 0.4 without one of side 0.2, whose rims are 4.8 long.
    assert!((found - 0.24).abs() < 4.8 * 1.2e-4, "{found}");
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_teapot_has_no_crack_where_patches_share_an_edge() {
    let (scene, mut renderer) = (open("teapot.bpt"), renderer());
    for path in BOTH_PATHS {
        for view in ["", "eye=3.2,-2.4,3.4 target=0.5,0,1.5 cull=none"] {
            let settings = settings(&scene, &format!("{path} {view}"));
            let mesh = renderer.capture(&scene, &settings).unwrap();
            // It is open by design at the rim, the lid's edge, and both ends of handle and spout.
            let is_opening = |point: DVec3| {
                let (radius, at) = (point.truncate().length(), point.z);
                let rim = (at - 2.4).abs() < 1e-4 && (1.29..1.42).contains(&radius);
                let on = |x: f64| (point.x - x).abs() < 1e-4;
                let spout = on(1.7) || (point.x > 2.79 && (at - 2.4).abs() < 1e-4);
                let upper = (-1.601..-1.499).contains(&point.x) && (2.02..2.26).contains(&at);
                let lower = (-2.001..-1.899).contains(&point.x) && (0.59..0.91).contains(&at);
                rim || spout || ((upper || lower) && point.y.abs() < 0.23)
            };
            let open = open_edges(&mesh);
            let crack = open
                .iter()
                .find(|ends| !ends.iter().all(|&end| is_opening(end)));
            assert!(
                open.len() > 20 && crack.is_none(),
                "{path} {view}: {crack:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_teapot_has_no_black_spot_at_its_lid_or_base() {
    let (scene, mut renderer) = (open("teapot.bpt"), renderer());
    for (pole, way) in [(3.15, 1.0), (0.0, -1.0)] {
        for distance in [1.0, 1e-3] {
            let eye = pole + way * distance;
            let view = format!("size=101x101 fov=5 up=y eye=0,0,{eye} target=0,0,{pole}");
            let image = picture(&mut renderer, &scene, &view);
            let shades = || pixels(&image).iter().map(|&pixel| brightness(pixel));
            let (darkest, lightest) = (shades().min().unwrap(), shades().max().unwrap());
            assert!(
                darkest > 60 && lightest - darkest < 25,
                "{view}: {darkest} to {lightest}"
            );
        }
    }
}
