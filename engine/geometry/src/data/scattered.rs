//! A plane vector field from samples in any order.

use glam::{DVec2, DVec3};

use super::resample::from_simplices;
use super::{Array, Grid, Lattice, narrow};
use crate::Aabb;

/// Coordinates are often written with few digits, so they may miss a node by this much of a cell.
const ROUNDING: f64 = 0.1;
/// A lattice with more nodes than this for each sample is a coincidence of rounding.
const SPARSEST: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FlowSample {
    /// Finite.
    pub position: DVec2,
    pub velocity: DVec2,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GriddedFlow {
    /// In the xy plane, with one array of two components, `velocity`.
    pub grid: Grid,
    /// How many samples were passed over because another has the same position.
    pub repeats: usize,
}

impl GriddedFlow {
    /// `None` unless the samples lie on a regular lattice. Nodes without a sample are holes.
    pub fn from_lattice(samples: &[FlowSample]) -> Option<Self> {
        let bounds = Aabb::around(samples.iter().map(|sample| sample.position.extend(0.0)))?;
        let dimensions = [node_count(samples, 0)?, node_count(samples, 1)?, 1];
        if dimensions[0].checked_mul(dimensions[1])? > SPARSEST * samples.len() {
            return None;
        }
        let lattice = Lattice::filling(bounds, dimensions)?;
        let mut nodes = vec![None; lattice.node_count()];
        let mut repeats = 0;
        for sample in samples {
            let indices = (sample.position.extend(0.0) - lattice.origin) / lattice.spacing;
            if !indices.abs_diff_eq(indices.round(), ROUNDING) {
                return None;
            }
            let node = &mut nodes[lattice.node(indices.round().to_array().map(|k| k as usize))];
            repeats += usize::from(node.is_some());
            node.get_or_insert(sample.velocity);
        }
        let arrays = vec![velocity(
            nodes.iter().map(|node| node.unwrap_or(DVec2::NAN)),
        )];
        let grid = Grid { lattice, arrays };
        Some(Self { grid, repeats })
    }

    /// Interpolates linearly in the Delaunay triangles of the samples, with holes outside their
    /// hull. `None` if they lie on one line.
    pub fn interpolated(samples: &[FlowSample]) -> Option<Self> {
        let bounds = Aabb::around(samples.iter().map(|sample| sample.position))?;
        let size = Some(bounds.size().max_element()).filter(|size| size.is_normal())?;
        // The triangulator's test for repeated points is absolute.
        let scaled = |sample: &FlowSample| {
            let DVec2 { x, y } = (sample.position - bounds.centre()) / size;
            delaunator::Point { x, y }
        };
        let sites: Vec<_> = samples.iter().map(scaled).collect();
        let corners = delaunator::triangulate(&sites).triangles;
        let mut is_used = vec![false; samples.len()];
        corners.iter().for_each(|&corner| is_used[corner] = true);
        if corners.is_empty() {
            return None;
        }
        let points: Vec<DVec3> = samples.iter().map(|s| s.position.extend(0.0)).collect();
        let triangles = corners.chunks_exact(3).map(|c| [c[0], c[1], c[2], c[0]]);
        let arrays = [velocity(samples.iter().map(|sample| sample.velocity))];
        Some(Self {
            grid: from_simplices(&points, triangles, 2, &arrays)?,
            repeats: is_used.iter().filter(|&&is_used| !is_used).count(),
        })
    }
}

fn velocity(vectors: impl Iterator<Item = DVec2>) -> Array {
    let whole = vectors.map(|vector| {
        if vector.is_finite() {
            vector
        } else {
            DVec2::NAN
        }
    });
    Array {
        name: "velocity".into(),
        components: 2,
        values: whole.flat_map(|v| v.to_array().map(narrow)).collect(),
    }
}

/// How many evenly spaced nodes would hold the samples along one axis, if they share coordinates.
fn node_count(samples: &[FlowSample], axis: usize) -> Option<usize> {
    let mut places: Vec<f64> = samples.iter().map(|sample| sample.position[axis]).collect();
    places.sort_unstable_by(f64::total_cmp);
    let noise = (places.last()? - places.first()?) * 1e-6;
    let gaps = places.windows(2).map(|pair| pair[1] - pair[0]);
    let mut gaps: Vec<f64> = gaps.filter(|&gap| gap > noise).collect();
    gaps.sort_unstable_by(f64::total_cmp);
    let usual = *gaps.get(gaps.len().checked_sub(1)? / 2)?;
    let cells: f64 = gaps.iter().map(|gap| (gap / usual).round()).sum();
    (3 * (gaps.len() + 1) <= 2 * samples.len()).then_some(cells as usize + 1)
}
