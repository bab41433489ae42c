//! What values lie on: the nodes of a grid, or the vertices of tetrahedra.

use std::sync::Arc;

use glam::DVec3;
use versine_geometry::Aabb;
use versine_geometry::data::{Grid, Lattice};

use super::cells::Cells;

/// About how many values decide a histogram, or a range without outliers.
const SAMPLES: usize = 100_000;

/// It has at least one array, and the one to show comes first.
#[derive(Clone)]
pub(crate) enum Support {
    Grid(Arc<Grid>),
    Cells(Arc<Cells>),
}

impl Support {
    /// For cells, one block around them.
    pub fn lattice(&self) -> &Lattice {
        match self {
            Self::Grid(grid) => &grid.lattice,
            Self::Cells(cells) => &cells.block,
        }
    }

    /// The share of the lattice that has values.
    pub fn fill(&self) -> f64 {
        self.cells().map_or(1.0, |cells| cells.fill)
    }

    pub fn bounds(&self) -> Aabb {
        (self.cells()).map_or_else(|| self.lattice().bounds(), |cells| cells.bounds)
    }

    pub fn grid(&self) -> Option<&Arc<Grid>> {
        match self {
            Self::Grid(grid) => Some(grid),
            Self::Cells(_) => None,
        }
    }

    pub fn cells(&self) -> Option<&Arc<Cells>> {
        match self {
            Self::Grid(_) => None,
            Self::Cells(cells) => Some(cells),
        }
    }

    /// The name and the number of components of each.
    pub fn arrays(&self) -> Vec<(&str, usize)> {
        match self {
            Self::Grid(grid) => (grid.arrays.iter())
                .map(|array| (&*array.name, array.components))
                .collect(),
            Self::Cells(cells) => (cells.field.point_arrays.iter())
                .map(|array| (&*array.name, array.components))
                .collect(),
        }
    }

    pub fn node_count(&self) -> usize {
        match self {
            Self::Grid(grid) => grid.lattice.node_count(),
            Self::Cells(cells) => cells.field.mesh.positions.len(),
        }
    }

    /// Of the first array.
    pub fn vector(&self, node: usize) -> DVec3 {
        match self {
            Self::Grid(grid) => grid.arrays[0].vector(node),
            Self::Cells(cells) => cells.field.point_arrays[0].vector(node as u32),
        }
    }

    /// The least and the greatest value or length of an array, unless there are only holes.
    pub fn extremes(&self, array: usize) -> Option<[f64; 2]> {
        match self {
            Self::Grid(grid) => grid.arrays[array].range(),
            Self::Cells(cells) => cells.extremes(array),
        }
    }

    /// Finite values or lengths from all over, as many from each part as its volume warrants.
    pub fn samples(&self, array: usize) -> Vec<f64> {
        let mut samples = match self {
            Self::Cells(cells) => cells.samples(array, SAMPLES),
            Self::Grid(grid) => {
                let (nodes, array) = (grid.lattice.node_count(), &grid.arrays[array]);
                let value = |k: usize| {
                    // A prime stride visits every row and column alike.
                    let node = (k as u64 * 1_000_000_007 % nodes as u64) as usize;
                    match &array.values[node * array.components..][..array.components] {
                        &[value] => value.into(),
                        parts => (parts.iter().map(|&part| f64::from(part).powi(2)))
                            .sum::<f64>()
                            .sqrt(),
                    }
                };
                (0..nodes.min(SAMPLES)).map(value).collect()
            }
        };
        samples.retain(|value| value.is_finite());
        samples
    }
}
