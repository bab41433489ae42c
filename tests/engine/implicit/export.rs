//! Meshes of implicit surfaces.

use std::f64::consts::PI;

use glam::DVec3;
use versine_engine::Mesh;

use super::equations::HEART;
use crate::support::{area, open_edges, scene, settings, triangles, volume};

fn mesh(text: &str, deviation: f64) -> Mesh {
    let scene = scene(text);
    scene.mesh(&scene.settings(), Some(deviation)).unwrap()
}

/// Also checks that the vertices are shared, by Euler's characteristic.
#[track_caller]
fn assert_closed(mesh: &Mesh, euler: i64) {
    assert_eq!((open_edges(mesh).len(), &mesh.notices[..]), (0, &[][..]));
    assert_eq!(
        mesh.vertices.len() as i64 - mesh.triangles.len() as i64 / 2,
        euler
    );
}

fn furthest(mesh: &Mesh, distance: impl Fn(DVec3) -> f64) -> f64 {
    let sixths =
        || (0..=6).flat_map(|i| (0..=6 - i).map(move |j| [i, j].map(|n| f64::from(n) / 6.0)));
    let points = triangles(mesh)
        .flat_map(|[a, b, c]| sixths().map(move |[s, t]| a + (b - a) * s + (c - a) * t));
    points
        .map(|point| distance(point).abs())
        .fold(0.0, f64::max)
}

#[test]
fn a_sphere_is_closed_and_faces_outward_however_it_is_written() {
    for text in [
        "x^2 + y^2 + z^2 = 1",
        "1 - x^2 - y^2 - z^2 = 0",
        "(x^2 + y^2 + z^2 - 1)^2 = 0",
    ] {
        let mesh = mesh(text, 2e-3);
        assert_closed(&mesh, 2);
        assert!(furthest(&mesh, |p| p.length() - 1.0) <= 2e-3);
        assert!((volume(&mesh) - 4.0 * PI / 3.0).abs() < 0.02, "{text}");
        let outward = |v: &versine_engine::MeshVertex| {
            DVec3::from(v.position).dot(v.normal.map(f64::from).into()) > 0.99
        };
        assert!(mesh.vertices.iter().all(outward));
    }
}

#[test]
fn thin_features_are_kept() {
    let ring = mesh("(sqrt(x^2 + y^2) - 1)^2 + z^2 = 0.0001", 1e-3);
    assert_closed(&ring, 0);
    assert!(furthest(&ring, |p| (p.x.hypot(p.y) - 1.0).hypot(p.z) - 0.01) <= 1e-3);
    let speck =
        "f(p : vec3) : real = union(sphere(p, 1), sphere(p - vec3(2.1, 1.3, 0.7), 0.01)); plot f;";
    assert_closed(&mesh(speck, 2e-3), 4);
}

#[test]
fn sharp_edges_stay_within_the_deviation() {
    let mesh = mesh("f(p : vec3) : real = box(p, 1); plot f { as: sdf };", 0.01);
    assert_closed(&mesh, 2);
    assert!(furthest(&mesh, |p| p.abs().max_element() - 1.0) <= 0.01);
    assert!((volume(&mesh) - 8.0).abs() < 0.01);
    for k in 1..20 {
        let on_edge = DVec3::new(1.0, -1.0, f64::from(k) / 10.0 - 1.0);
        let distances = triangles(&mesh)
            .flatten()
            .map(|corner| corner.distance(on_edge));
        assert!(distances.fold(1.0, f64::min) <= 0.012, "{on_edge}");
    }
}

#[test]
fn the_heart_is_closed_across_its_equator() {
    assert_closed(&mesh(HEART, 5e-3), 2);
}

#[test]
fn an_open_surface_ends_at_its_box_and_has_no_walls() {
    let plane = mesh("x - y = 0", 0.01);
    assert!((area(&plane) - 100.0 * 2.0_f64.sqrt()).abs() < 0.5);
    let tangent = mesh("z - tan(x) = 0", 0.05);
    let sideways = |p: DVec3| ((p.x - p.z.atan()) / PI - ((p.x - p.z.atan()) / PI).round()) * PI;
    assert!(furthest(&tangent, sideways) < 0.1);
    assert!(area(&tangent) > 300.0);
}

#[test]
fn charts_and_equations_make_one_mesh() {
    let scene = scene("g(x, y : real) : real = 3; f(p : vec3) : real = length(p) - 1; plot g, f;");
    let mesh = scene.mesh(&settings(&scene, ""), Some(0.01)).unwrap();
    assert!((area(&mesh) - 100.0 - 4.0 * PI).abs() < 0.2);
    assert!(
        mesh.vertices
            .iter()
            .all(|vertex| (vertex.chart == 0) == (vertex.position[2] == 3.0))
    );
}
