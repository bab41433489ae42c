//! The isosurfaces of a grid as triangles. All cells are split alike, so there are no cracks.

use glam::{DMat3, DVec3};
use versine_geometry::data::{Grid, Lattice};
use versine_geometry::tetra::CUBE_TETRAHEDRA;

use super::Volume;
use crate::kinds::fields::isosurface::{Isosurface, NodeValues};
use crate::kinds::fields::support::Support;
use crate::scene::Posed;
use crate::{Mesh, Settings};

struct GridValues<'a> {
    lattice: &'a Lattice,
    values: Vec<f32>,
    /// From a gradient by the indices to one in space.
    to_space: DMat3,
}

impl Volume {
    /// Adds its isosurfaces to `mesh`.
    pub(super) fn add_to(&self, mesh: &mut Mesh, posed: &Posed, settings: &Settings) {
        puffin::profile_function!();
        let (name, chart) = (posed.plot.name(), posed.first_chart);
        if self.isovalues.is_empty() && !self.has_boundary {
            mesh.notices.push(format!(
                "`{name}` has no isosurface to make a mesh of; ask for one with --iso"
            ));
        } else if !settings.volume.cuts.is_empty() {
            mesh.notices.push(format!(
                "the mesh of `{name}` is whole: cuts only apply to pictures"
            ));
        }
        match &self.scalars.support {
            Support::Grid(grid) => self.add_isosurfaces(grid, mesh, chart),
            Support::Cells(cells) => cells.add_surfaces(self, mesh, chart),
        }
    }

    fn add_isosurfaces(&self, grid: &Grid, mesh: &mut Mesh, chart: usize) {
        let (lattice, array) = (&grid.lattice, &grid.arrays[self.scalars.index]);
        let values = GridValues {
            lattice,
            values: array.scalars().map(|value| value as f32).collect(),
            to_space: lattice.inverse_steps().transpose(),
        };
        let cells = Lattice {
            dimensions: lattice.dimensions.map(|count| count - 1),
            ..*lattice
        };
        for &level in &self.isovalues {
            let outer = corners([0; 3], cells.dimensions).into_iter();
            let mut surface = Isosurface::new(&values, level, outer, chart);
            for nodes in cells.indices().map(|cell| corners(cell, [1; 3])) {
                if surface.crosses(nodes) {
                    for tetrahedron in CUBE_TETRAHEDRA {
                        surface.add(tetrahedron.map(|k| nodes[k]), mesh);
                    }
                }
            }
        }
    }
}

/// Those of a block of cells.
fn corners(first: [usize; 3], sides: [usize; 3]) -> [[usize; 3]; 8] {
    std::array::from_fn(|bits| [0, 1, 2].map(|k| first[k] + (bits >> k & 1) * sides[k]))
}

impl NodeValues for GridValues<'_> {
    type Node = [usize; 3];

    fn position(&self, node: [usize; 3]) -> DVec3 {
        self.lattice.position(node.map(|index| index as f64).into())
    }

    fn value(&self, node: [usize; 3]) -> f64 {
        self.values[self.lattice.node(node)].into()
    }

    fn gradient(&self, node: [usize; 3]) -> DVec3 {
        let slope = |k: usize| {
            let (mut before, mut after) = (node, node);
            before[k] = node[k].saturating_sub(1);
            after[k] = (node[k] + 1).min(self.lattice.dimensions[k] - 1);
            (self.value(after) - self.value(before)) / (after[k] - before[k]) as f64
        };
        self.to_space * DVec3::from([0, 1, 2].map(slope))
    }
}
