//! The boundary and the isosurfaces of cells as a welded mesh.

use glam::DVec3;
use rustc_hash::FxHashMap;
use versine_geometry::tetra::TetMesh;

use super::Cells;
use crate::kinds::fields::isosurface::{Isosurface, NodeValues};
use crate::kinds::fields::volume::Volume;
use crate::{Mesh, MeshVertex};

impl Cells {
    pub fn add_surfaces(&self, volume: &Volume, mesh: &mut Mesh, chart: usize) {
        if volume.has_boundary {
            self.add_boundary(mesh, chart);
        }
        if volume.isovalues.is_empty() {
            return;
        }
        let (cells, array) = (&self.field.mesh, volume.scalars.index);
        let values = CellValues {
            positions: &cells.positions,
            values: self.scalars(array).collect(),
            gradients: self.gradients(array),
        };
        for &level in &volume.isovalues {
            let outer = TetMesh::boundary(self.neighbours())
                .flat_map(|(cell, face)| cells.face(cell, face));
            let mut surface = Isosurface::new(&values, level, outer, chart);
            for &corners in &cells.cells {
                if surface.crosses(corners) {
                    surface.add(corners, mesh);
                }
            }
        }
    }

    /// Without tetrahedra, the file's own triangles. Normals are left for [`Mesh::fill_normals`].
    fn add_boundary(&self, mesh: &mut Mesh, chart: usize) {
        let faces = TetMesh::boundary(self.neighbours())
            .map(|(cell, face)| self.field.mesh.face(cell, face));
        let loose = (self.triangles.iter().copied()).filter(|_| self.field.mesh.cells.is_empty());
        let mut numbers = FxHashMap::default();
        for face in faces.chain(loose) {
            let triangle = face.map(|vertex| {
                *numbers.entry(vertex).or_insert_with(|| {
                    (mesh.vertices).push(MeshVertex::new(self.position(vertex), [0.0; 2], chart));
                    mesh.vertices.len() as u32 - 1
                })
            });
            mesh.triangles.push(triangle);
        }
    }
}

struct CellValues<'a> {
    positions: &'a [DVec3],
    values: Vec<f64>,
    gradients: Vec<DVec3>,
}

impl NodeValues for CellValues<'_> {
    type Node = u32;

    fn position(&self, node: u32) -> DVec3 {
        self.positions[node as usize]
    }

    fn value(&self, node: u32) -> f64 {
        self.values[node as usize]
    }

    fn gradient(&self, node: u32) -> DVec3 {
        self.gradients[node as usize]
    }
}
