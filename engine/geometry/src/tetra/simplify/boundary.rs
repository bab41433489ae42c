//! Keeps the boundary within an angle of the input's.

use glam::DVec3;

use super::link::starting_at;
use super::shrinking::{Merge, Shrinking, Vertex};
use crate::collapse::{Complex, Edge, Refusal};
use crate::tetra::TetMesh;

pub struct Boundary {
    pub faces: Complex<3>,
    /// As in the input, so that small turns cannot add up unnoticed. Zero for a face without area.
    normals: Vec<DVec3>,
    /// The sine of the largest angle.
    limit: f64,
}

pub fn area_vector([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}

impl Boundary {
    /// Marks the vertices on it, and pins those at which it is no surface.
    pub fn new(mesh: &TetMesh, angle: f64, vertices: &mut [Vertex]) -> Self {
        let faces: Vec<_> = TetMesh::boundary(&mesh.neighbours())
            .map(|(cell, face)| mesh.face(cell, face))
            .collect();
        let normal = |face: &[u32; 3]| {
            area_vector(face.map(|vertex| mesh.positions[vertex as usize])).normalize_or_zero()
        };
        let boundary = Self {
            normals: faces.iter().map(normal).collect(),
            faces: Complex::new(vertices.len(), faces),
            limit: angle.min(std::f64::consts::FRAC_PI_2).sin(),
        };
        for (index, vertex) in (0..).zip(vertices) {
            vertex.is_on_boundary = !boundary.faces.star(index).is_empty();
            vertex.is_pinned |= vertex.is_on_boundary && !boundary.is_disc_around(index);
        }
        boundary
    }

    /// The faces around a vertex, each starting with it, and their normals in the input.
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = ([u32; 3], DVec3)> {
        self.faces.star(vertex).iter().map(move |&face| {
            let corners = starting_at(self.faces.cell(face), vertex);
            (corners, self.normals[face as usize])
        })
    }

    fn is_disc_around(&self, vertex: u32) -> bool {
        let mut rim: Vec<_> = self.fan(vertex).map(|([_, a, b], _)| (a, b)).collect();
        rim.sort_unstable();
        let next = |&at: &u32| Some(rim[rim.binary_search_by_key(&at, |edge| edge.0).ok()?].1);
        let walk = std::iter::successors(next(&rim[0].0), next);
        walk.take(rim.len()).position(|at| at == rim[0].0) == Some(rim.len() - 1)
    }

    pub fn has(&self, [a, b]: Edge) -> bool {
        (self.faces.star(a).iter()).any(|&face| self.faces.cell(face).contains(&b))
    }

    pub fn check(&self, mesh: &Shrinking, merge: &Merge) -> Result<(), Refusal> {
        let (target, limit) = (merge.sample.position, self.limit * self.limit);
        for end in (0..2).filter(|&end| mesh.moves(merge, end)) {
            let path = target - mesh.position(merge.edge[end]);
            for ([_, a, b], normal) in self.fan(merge.edge[end]) {
                // Large faces hardly turn when a vertex leaves a crease, but its path is steep.
                let is_steep = path.dot(normal).powi(2) > limit * path.length_squared();
                let is_turned = || {
                    let area = area_vector([target, mesh.position(a), mesh.position(b)]);
                    area.dot(normal) <= 0.0
                        || area.cross(normal).length_squared() > limit * area.length_squared()
                };
                if is_steep || (![a, b].contains(&merge.edge[1 - end]) && is_turned()) {
                    return Err(Refusal("would bend the boundary"));
                }
            }
        }
        Ok(())
    }
}
