//! Winds a closed mesh so that its faces look away from what it encloses.

use std::f64::consts::TAU;

use glam::DVec3;

use super::HullError;
use crate::Aabb;
use crate::collapse::Complex;
use crate::mesh::link::Link;
use crate::mesh::topology::Groups;
use crate::mesh::triangle::{area_normal, is_proper};
use crate::mesh::{Topology, TriangleMesh};

/// A connected part.
struct Shell {
    triangles: Vec<u32>,
    bounds: Aabb,
    volume: f64,
}

/// The mesh's triangles in their order, stitched and wound outward. A cavity is wound towards its inside.
pub(super) fn outward(mesh: &TriangleMesh) -> Result<Vec<[u32; 3]>, HullError> {
    let mut triangles = mesh.stitched_triangles(0.0);
    let complex = Complex::new(mesh.positions.len(), triangles.clone());
    let topology = Topology::of_complex(&complex);
    if topology.triangles == 0 {
        return Err(HullError::Empty);
    } else if !topology.is_closed() {
        return Err(HullError::Open(topology.boundary_edges));
    } else if topology.miswound_edges > 0 {
        wind_alike(&complex, &mut triangles);
        let left = Topology::of_complex(&Complex::new(mesh.positions.len(), triangles.clone()))
            .miswound_edges;
        if left > 0 {
            return Err(HullError::Unorientable(left));
        }
    }
    let shells = shells(mesh, &triangles);
    // A cavity is wound against the largest shell, whichever way that is.
    let largest = shells
        .iter()
        .map(|shell| shell.volume)
        .max_by(|a, b| a.abs().total_cmp(&b.abs()))
        .unwrap_or(1.0);
    let (solids, others): (Vec<&Shell>, Vec<&Shell>) = shells
        .iter()
        .partition(|shell| shell.volume * largest >= 0.0);
    let mut turned = if largest < 0.0 {
        solids.clone()
    } else {
        Vec::new()
    };
    for shell in others {
        let point = mesh.positions[triangles[shell.triangles[0] as usize][0] as usize];
        let is_cavity = solids.iter().any(|solid| {
            solid.bounds.union(shell.bounds) == solid.bounds
                && winding(
                    solid
                        .triangles
                        .iter()
                        .map(|&k| mesh.corners(triangles[k as usize])),
                    point,
                )
                .abs()
                    > 0.75
        });
        if is_cavity == (shell.volume > 0.0) {
            turned.push(shell);
        }
    }
    turned
        .iter()
        .flat_map(|shell| &shell.triangles)
        .for_each(|&k| triangles[k as usize].swap(1, 2));
    Ok(triangles)
}

/// Turns triangles over until neighbours agree, where they can.
fn wind_alike(complex: &Complex<3>, triangles: &mut [[u32; 3]]) {
    // Member 2k is triangle k as it is, and 2k + 1 is that triangle turned over.
    let (mut sides, mut link) = (Groups::new(2 * triangles.len()), Link::default());
    for vertex in 0..complex.vertex_count() as u32 {
        link.read(complex, vertex);
        for spoke in link.spokes().filter(|spoke| spoke.triangles == 2) {
            let [a, b] = spoke.places.map(|place| 2 * complex.star(vertex)[place]);
            let b = b + u32::from(spoke.outward != 1);
            sides.join(a, b);
            sides.join(a ^ 1, b ^ 1);
        }
    }
    for (k, triangle) in (0..).zip(triangles) {
        if sides.first(2 * k) % 2 == 1 {
            triangle.swap(1, 2);
        }
    }
}

fn shells(mesh: &TriangleMesh, triangles: &[[u32; 3]]) -> Vec<Shell> {
    let mut parts = Groups::new(mesh.positions.len());
    let proper = || {
        (0..)
            .zip(triangles.iter().copied())
            .filter(|&(_, triangle)| is_proper(triangle))
    };
    for (_, [a, b, c]) in proper() {
        parts.join(a, b);
        parts.join(a, c);
    }
    let mut members: Vec<(u32, u32)> = proper()
        .map(|(k, triangle)| (parts.first(triangle[0]), k))
        .collect();
    members.sort_unstable();
    let shell = |members: &[(u32, u32)]| {
        let faces = || {
            members
                .iter()
                .map(|&(_, k)| mesh.corners(triangles[k as usize]))
        };
        let bounds = Aabb::around(faces().flatten()).unwrap_or_default();
        let volume = faces()
            .map(|corners| area_normal(corners).dot(corners[0] - bounds.lo))
            .sum::<f64>()
            / 6.0;
        Shell {
            triangles: members.iter().map(|&(_, k)| k).collect(),
            bounds,
            volume,
        }
    };
    members.chunk_by(|a, b| a.0 == b.0).map(shell).collect()
}

/// How many times the faces wind around the point, by their solid angles (Van Oosterom and Strackee).
fn winding(faces: impl Iterator<Item = [DVec3; 3]>, point: DVec3) -> f64 {
    let half_angle = |corners: [DVec3; 3]| {
        let [a, b, c] = corners.map(|corner| (corner - point).normalize_or_zero());
        a.dot(b.cross(c))
            .atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    };
    faces.map(half_angle).sum::<f64>() / TAU
}
