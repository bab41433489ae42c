//! Whole meshes, and picking.

use std::collections::HashSet;
use std::f64::consts::PI;

use glam::{DVec3, Vec3, Vec3Swizzles};

use crate::support::*;

#[test]
fn a_sphere_and_a_torus_come_out_closed_with_their_volume() {
    let mirrored = "f(u, v : real) : vec3 = 3*vec3(cos(PI*(v - 0.5))*cos(TAU*u), sin(PI*(v - 0.5)), cos(PI*(v - 0.5))*sin(TAU*u)); plot f;";
    let halves = "n(u, v : real) : vec3 = vec3(cos(v)*cos(u), sin(v), cos(v)*sin(u)); s(u, v : real) : vec3 = n(u, -v); plot n, s { u: [0, TAU], v: [0, PI/2] };";
    for (source, expected, euler) in [
        (SPHERE, 4.0 * PI / 3.0, 2),
        (mirrored, 36.0 * PI, 2),
        (halves, 4.0 * PI / 3.0, 2),
        (TORUS, 2.0 * PI * PI * 2.0 * 0.64, 0),
    ] {
        let scene = scene(source);
        let mesh = scene.mesh(&scene.settings(), None).unwrap();
        let edges: HashSet<(u32, u32)> = mesh
            .triangles
            .iter()
            .flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)])
            .collect();
        assert_eq!(
            edges.len(),
            3 * mesh.triangles.len(),
            "an edge is run through twice the same way"
        );
        assert!(
            edges.iter().all(|&(a, b)| edges.contains(&(b, a))),
            "an edge has no partner"
        );
        assert_eq!(
            mesh.vertices.len() as i64 - edges.len() as i64 / 2 + mesh.triangles.len() as i64,
            euler
        );
        assert!(
            (volume(&mesh) / expected - 1.0).abs() < 0.005,
            "{} against {expected}",
            volume(&mesh)
        );
        let outward = |position: [f64; 3], normal| {
            DVec3::from(position)
                .normalize()
                .as_vec3()
                .dot(Vec3::from(normal))
                > 0.999
        };
        assert!(
            euler == 0
                || mesh
                    .vertices
                    .iter()
                    .all(|vertex| outward(vertex.position, vertex.normal))
        );
    }
}

#[test]
fn a_mesh_keeps_its_deviation_without_being_far_finer() {
    let scene = scene(TORUS);
    for deviation in [0.02, 0.001] {
        let mesh = scene.mesh(&scene.settings(), Some(deviation)).unwrap();
        let distance = |point: DVec3| ((point.xz().length() - 2.0).hypot(point.y) - 0.8).abs();
        let worst = triangles(&mesh)
            .flat_map(|[a, b, c]| {
                [
                    a.midpoint(b),
                    b.midpoint(c),
                    c.midpoint(a),
                    (a + b + c) / 3.0,
                ]
            })
            .map(distance)
            .fold(0.0, f64::max);
        assert!(
            (0.6 * deviation..=deviation).contains(&worst),
            "{worst} at {deviation}"
        );
    }
    for (deviation, cause) in [(1e-12, "limit of 1e-8"), (1e-7, "million triangles")] {
        let error = scene.mesh(&scene.settings(), Some(deviation)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn picking_gives_the_nearest_point_with_its_curvature() {
    let scene = scene(SPHERE);
    let view = settings(&scene, "eye=0,0,4 target=0,0,0 size=800x600");
    let hit = scene.pick(&view, [400.0, 300.0]).unwrap().unwrap();
    assert!(
        DVec3::from(hit.point.position).distance(DVec3::Z) < 1e-3
            && (hit.point.gaussian - 1.0).abs() < 1e-9
    );
    assert!((hit.at.unwrap()[0] - 1.5 * PI).abs() < 1e-3);
    assert!(
        scene
            .pick(&view, [400.0, 200.0])
            .unwrap()
            .unwrap()
            .point
            .position[1]
            > 0.3
    );
    assert_eq!(scene.pick(&view, [10.0, 10.0]).unwrap(), None);
}
