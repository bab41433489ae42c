//! The boundary and the isosurfaces of cells as a welded mesh.

use glam::DVec3;
use rustc_hash::FxHashMap;
use versine_geometry::tetra::TetMesh;

use super::Cells;
use crate::sampled::{MARGIN, Volume, crossed_edges};
use crate::{Mesh, MeshVertex};

impl Cells {
    pub fn add_surfaces(&self, volume: &Volume, mesh: &mut Mesh, chart: usize) {
        if volume.has_boundary {
            self.add_boundary(mesh, chart);
        }
        for &level in &volume.isovalues {
            self.add_isosurface(volume.scalars.index, level, mesh, chart);
        }
    }

    /// Without tetrahedra, the file's own triangles.
    fn add_boundary(&self, mesh: &mut Mesh, chart: usize) {
        let faces = TetMesh::boundary(self.neighbours())
            .map(|(cell, face)| self.field.mesh.face(cell, face));
        let loose = (self.triangles.iter().copied()).filter(|_| self.field.mesh.cells.is_empty());
        let (mut numbers, mut normals) = (FxHashMap::default(), FxHashMap::<u32, DVec3>::default());
        for face in faces.chain(loose) {
            let [a, b, c] = face.map(|vertex| self.position(vertex));
            let triangle = face.map(|vertex| {
                let number = *numbers.entry(vertex).or_insert_with(|| {
                    mesh.vertices
                        .push(MeshVertex::new(self.position(vertex), [0.0; 2], chart));
                    mesh.vertices.len() as u32 - 1
                });
                *normals.entry(number).or_default() += (b - a).cross(c - a);
                number
            });
            mesh.triangles.push(triangle);
        }
        for (number, normal) in normals {
            mesh.vertices[number as usize].normal = normal.normalize_or(DVec3::Z).as_vec3().into();
        }
    }

    /// It faces the side that most of the boundary is on, so a closed one faces outward.
    fn add_isosurface(&self, array: usize, level: f64, mesh: &mut Mesh, chart: usize) {
        let (heights, gradients) = (
            self.scalars(array)
                .map(|value| value - level)
                .collect::<Vec<_>>(),
            self.gradients(array),
        );
        let is_high = |vertex: u32| heights[vertex as usize] >= 0.0;
        let outer = TetMesh::boundary(self.neighbours())
            .flat_map(|(cell, face)| self.field.mesh.face(cell, face));
        let votes: i64 = outer
            .map(|vertex| if is_high(vertex) { 1 } else { -1 })
            .sum();
        let (facing, mut numbers) = (if votes > 0 { 1.0 } else { -1.0 }, FxHashMap::default());
        for &corners in &self.field.mesh.cells {
            let is_whole = corners
                .iter()
                .all(|&vertex| heights[vertex as usize].is_finite());
            if !is_whole || corners.map(is_high) == [is_high(corners[0]); 4] {
                continue;
            }
            let mut edges = crossed_edges(corners, is_high);
            let [a, b, c] = [0, 1, 2].map(|k| edges[k].map(|vertex| self.position(vertex)));
            let rising = (b[0] - a[0] + b[1] - a[1])
                .cross(c[0] - a[0] + c[1] - a[1])
                .dot(a[0] - a[1]);
            if rising * facing < 0.0 {
                edges.reverse();
            }
            let number = |edge: [u32; 2]| {
                *numbers.entry(edge).or_insert_with(|| {
                    let ([high, low], [from, to]) =
                        (edge.map(|k| k as usize), edge.map(|k| self.position(k)));
                    let share = (heights[high] / (heights[high] - heights[low]))
                        .clamp(MARGIN, 1.0 - MARGIN);
                    let normal = gradients[high]
                        .lerp(gradients[low], share)
                        .normalize_or((from - to).normalize());
                    let mut vertex = MeshVertex::new(from.lerp(to, share), [0.0; 2], chart);
                    vertex.normal = (normal * facing).as_vec3().into();
                    mesh.vertices.push(vertex);
                    mesh.vertices.len() as u32 - 1
                })
            };
            let polygon: Vec<u32> = edges.into_iter().map(number).collect();
            (mesh.triangles)
                .extend((2..polygon.len()).map(|k| [polygon[0], polygon[k - 1], polygon[k]]));
        }
    }
}
