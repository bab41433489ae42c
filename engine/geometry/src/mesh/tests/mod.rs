mod hulls;
mod levels;
mod measures;
mod rays;
mod simplifying;
mod thickening;

use std::f64::consts::TAU;

use glam::DVec3;

use super::triangle::{area_normal, distance_squared};
use super::*;
use crate::collapse::{Stop, unwatched};

/// `side` by `side` squares. If `wraps`, opposite sides are joined.
fn sheet(side: u32, wraps: bool, mut point: impl FnMut(f64, f64) -> DVec3) -> TriangleMesh {
    let count = if wraps { side } else { side + 1 };
    let pairs = |count: u32| (0..count).flat_map(move |i| (0..count).map(move |j| (i, j)));
    let at = |i: u32, j: u32| i % count * count + j % count;
    let halves = |(i, j)| {
        [
            [at(i, j), at(i + 1, j), at(i + 1, j + 1)],
            [at(i, j), at(i + 1, j + 1), at(i, j + 1)],
        ]
    };
    let share = |k: u32| f64::from(k) / f64::from(side);
    TriangleMesh::new(
        pairs(count)
            .map(|(i, j)| point(share(i), share(j)))
            .collect(),
        pairs(side).flat_map(halves).collect(),
    )
}

/// A torus whose tube swells and shrinks.
pub(super) fn torus(side: u32) -> TriangleMesh {
    sheet(side, true, |u, v| {
        let (u, v) = (TAU * u, TAU * v);
        let tube = 0.7 + 0.15 * (5.0 * u).sin() * (2.0 * v).cos();
        DVec3::new(
            (2.0 + tube * v.cos()) * u.cos(),
            (2.0 + tube * v.cos()) * u.sin(),
            tube * v.sin(),
        )
    })
}

/// From -1 to 1. `side` is a power of two, so that the seams meet exactly.
fn cube(side: u32) -> TriangleMesh {
    let face = |k: usize| {
        let (sign, [x, y, z]) = (
            if k < 3 { 1.0 } else { -1.0 },
            [0, 1, 2].map(|step| DVec3::AXES[(k + step) % 3]),
        );
        sheet(side, false, |u, v| {
            sign * (z + (2.0 * u - 1.0) * x) + (2.0 * v - 1.0) * y
        })
        .faces()
        .collect::<Vec<_>>()
    };
    TriangleMesh::from_corners((0..6).flat_map(face))
}

fn sphere(side: u32) -> TriangleMesh {
    mapped(&cube(side), DVec3::normalize)
}

fn mapped(mesh: &TriangleMesh, map: impl Fn(DVec3) -> DVec3) -> TriangleMesh {
    TriangleMesh {
        positions: mesh.positions.iter().map(|&point| map(point)).collect(),
        ..mesh.clone()
    }
}

fn joined(mut a: TriangleMesh, b: &TriangleMesh) -> TriangleMesh {
    let first = a.positions.len() as u32;
    a.triangles.extend(
        b.triangles
            .iter()
            .map(|triangle| triangle.map(|vertex| first + vertex)),
    );
    a.positions.extend(&b.positions);
    a
}

fn turned_over(mut mesh: TriangleMesh) -> TriangleMesh {
    mesh.triangles
        .iter_mut()
        .for_each(|triangle| triangle.swap(0, 1));
    mesh
}

fn simplified(mesh: &TriangleMesh, faces: usize) -> Reduction {
    simplify(
        mesh,
        faces,
        SimplifyOptions {
            progressive: true,
            ..SimplifyOptions::default()
        },
        &mut unwatched,
    )
}

fn apart(a: &TriangleMesh, b: &TriangleMesh) -> f64 {
    hausdorff(&Bvh::new(a), &Bvh::new(b), f64::INFINITY)
}

fn random_point(random: &mut fastrand::Rng) -> DVec3 {
    [(); 3].map(|()| 2.0 * random.f64() - 1.0).into()
}

#[track_caller]
fn assert_closed(mesh: &TriangleMesh, euler: i64) {
    let found = Topology::of(mesh);
    assert!(
        found.is_closed() && found.is_manifold() && found.miswound_edges == 0,
        "{found:?}"
    );
    assert_eq!(
        (found.euler(), found.triangles),
        (euler, mesh.triangles.len())
    );
}
