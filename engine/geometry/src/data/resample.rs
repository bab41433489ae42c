//! Grids with uneven or bent axes, resampled onto regular ones.

use glam::{DMat3, DVec3};

use super::grid::cell_mixture;
use super::{Array, Grid, Lattice};
use crate::Aabb;

/// Resampling adds nodes to resolve the finer cells, but not beyond this many.
const NODE_BUDGET: usize = 1 << 21;
/// The same along one axis.
const AXIS_BUDGET: f64 = 2048.0;
/// The most node tests for each simplex and node. Only tangled cells come near it.
const WORK_RATIO: usize = 64;

/// From the coordinates along x, y and z. `None` unless each list rises or falls throughout.
/// Even coordinates keep their nodes.
pub fn rectilinear(axes: &[Vec<f64>; 3], arrays: &[Array]) -> Option<Grid> {
    let (mut lo, mut hi, mut wanted) = (DVec3::ZERO, DVec3::ZERO, DVec3::ZERO);
    for (k, axis) in axes.iter().enumerate() {
        (lo[k], hi[k]) = (*axis.first()?, *axis.last()?);
        for pair in axis.windows(2) {
            let cells = (hi[k] - lo[k]) / (pair[1] - pair[0]);
            if !(cells.is_finite() && cells > 0.0) {
                return None;
            }
            wanted[k] = wanted[k].max(cells);
        }
    }
    let old = axes.each_ref().map(Vec::len);
    let dimensions = within_budget(wanted, old, old.iter().product());
    let lattice = Lattice::filling(Aabb::between(lo, hi), dimensions)?;
    let old_indices = [0, 1, 2].map(|k| {
        let place = |node| lattice.origin[k] + lattice.spacing[k] * node as f64;
        let indices = (0..dimensions[k]).map(|node| index_on(&axes[k], place(node)));
        indices.collect::<Vec<_>>()
    });
    let mut resampled: Vec<_> = arrays.iter().map(Array::emptied).collect();
    for node in lattice.indices() {
        let mixture = cell_mixture(old, [0, 1, 2].map(|k| old_indices[k][node[k]]).into());
        for (new, old) in resampled.iter_mut().zip(arrays) {
            new.push_mixture(old, &mixture);
        }
    }
    Some(Grid {
        lattice,
        arrays: resampled,
    })
}

fn index_on(axis: &[f64], place: f64) -> f64 {
    let [first, _, ..] = axis else { return 0.0 };
    let sign = (axis[1] - first).signum();
    let after = axis.partition_point(|&node| (place - node) * sign >= 0.0);
    let cell = after.clamp(1, axis.len() - 1) - 1;
    cell as f64 + ((place - axis[cell]) / (axis[cell + 1] - axis[cell])).clamp(0.0, 1.0)
}

/// From a position for each node, with holes outside the cells. `None` unless the cells have
/// volume, or have area in a plane across x, y or z.
pub fn curvilinear(dimensions: [usize; 3], points: &[DVec3], arrays: &[Array]) -> Option<Grid> {
    let strides = [1, dimensions[0], dimensions[0] * dimensions[1]];
    let axes: Vec<usize> = (0..3).filter(|&k| dimensions[k] > 1).collect();
    let corner = |bits: usize| -> usize {
        let sides = axes.iter().enumerate();
        sides.map(|(bit, &k)| (bits >> bit & 1) * strides[k]).sum()
    };
    let shapes: Vec<[usize; 4]> = match axes.len() {
        3 => crate::tetra::CUBE_TETRAHEDRA.into(),
        2 => vec![[0, 1, 3, 0], [0, 3, 2, 0]],
        _ => return None,
    };
    let shapes: Vec<_> = shapes.into_iter().map(|shape| shape.map(corner)).collect();
    let starts_cell = |node: &usize| {
        (axes.iter()).all(|&k| node / strides[k] % dimensions[k] + 1 < dimensions[k])
    };
    let cells = (0..points.len()).filter(starts_cell);
    let simplices = cells.flat_map(|cell| shapes.iter().map(move |shape| shape.map(|k| cell + k)));
    from_simplices(points, simplices, axes.len(), arrays)
}

/// Interpolates linearly in tetrahedra if `rank` is 3. If it is 2 they are triangles, whose
/// fourth corner repeats the first.
pub(super) fn from_simplices(
    points: &[DVec3],
    simplices: impl Iterator<Item = [usize; 4]> + Clone,
    rank: usize,
    arrays: &[Array],
) -> Option<Grid> {
    let bounds = Aabb::around(points.iter().copied().filter(|point| point.is_finite()))?;
    let size = bounds.size();
    let spans = size.cmpgt(DVec3::splat(size.max_element() * 1e-12));
    if spans.bitmask().count_ones() as usize != rank {
        return None;
    }
    let simplices = simplices.filter(|simplex| simplex.iter().all(|&k| points[k].is_finite()));
    let reach = |simplex: [usize; 4]| Aabb::around(simplex.map(|k| points[k])).unwrap_or_default();
    let count = simplices.clone().count();
    // Two nodes across a cell of the harmonic mean size, which favours the fine cells.
    let fineness = |simplex| (size / reach(simplex).size()).min(DVec3::splat(AXIS_BUDGET));
    let cells = 2.0 * simplices.clone().map(fineness).sum::<DVec3>() / count as f64;
    let mut wanted = DVec3::select(spans, cells.max(DVec3::splat(32.0)), DVec3::ZERO);
    let lattice = loop {
        let lattice = Lattice::filling(bounds, within_budget(wanted, [1; 3], points.len()))?;
        let tests = |simplex| -> usize {
            let nodes = nodes_within(&lattice, reach(simplex));
            nodes.iter().map(ExactSizeIterator::len).product()
        };
        let work: usize = simplices.clone().map(tests).sum();
        if work <= WORK_RATIO * (count + NODE_BUDGET) {
            break lattice;
        }
        wanted = lattice.last() / 2.0;
    };
    let holes = |array: &Array| Array {
        values: vec![f32::NAN; lattice.node_count() * array.components],
        ..array.emptied()
    };
    let mut grid = Grid {
        lattice,
        arrays: arrays.iter().map(holes).collect(),
    };
    for simplex in simplices {
        let corners = simplex.map(|k| (points[k] - lattice.origin) / lattice.spacing);
        let nodes = nodes_within(&lattice, reach(simplex));
        paint(&mut grid, arrays, simplex, corners, nodes);
    }
    Some(grid)
}

type NodeBox = [std::ops::Range<usize>; 3];

fn nodes_within(lattice: &Lattice, bounds: Aabb) -> NodeBox {
    let lo = ((bounds.lo - lattice.origin) / lattice.spacing - 1e-6).ceil();
    let hi = ((bounds.hi - lattice.origin) / lattice.spacing + 1e-6).floor();
    [0, 1, 2].map(|k| lo[k] as usize..(hi[k] as usize + 1).min(lattice.dimensions[k]))
}

/// Sets the nodes inside one simplex, whose corners are given as indices of the grid.
fn paint(grid: &mut Grid, from: &[Array], simplex: [usize; 4], corners: [DVec3; 4], at: NodeBox) {
    let [first, second, third, fourth] = corners;
    let flat_axis = grid
        .lattice
        .flat_axis()
        .filter(|_| simplex[3] == simplex[0]);
    let rise = flat_axis.map_or(fourth - first, |axis| DVec3::AXES[axis]);
    let edges = DMat3::from_cols(second - first, third - first, rise);
    if !edges.determinant().is_normal() {
        return;
    }
    let inverse = edges.inverse();
    let [columns, rows, layers] = at;
    for (j, k) in layers.flat_map(|k| rows.clone().map(move |j| (j, k))) {
        for i in columns.clone() {
            let share = inverse * (DVec3::new(i as f64, j as f64, k as f64) - first);
            let weights = [1.0 - share.element_sum(), share.x, share.y, share.z];
            if !weights.iter().all(|&weight| weight >= -1e-7) {
                continue;
            }
            let mixture = [0, 1, 2, 3].map(|corner| (simplex[corner], weights[corner]));
            let node = grid.lattice.node([i, j, k]);
            for (new, old) in grid.arrays.iter_mut().zip(from) {
                for component in 0..old.components {
                    let value = old.mixed(component, &mixture);
                    new.values[node * old.components + component] = value as f32;
                }
            }
        }
    }
}

/// Node counts for about this many cells along each axis, and no fewer than `least`. The source's
/// own size is affordable, and `least` is no larger.
fn within_budget(cells: DVec3, least: [usize; 3], source_nodes: usize) -> [usize; 3] {
    let budget = NODE_BUDGET.max(source_nodes) as f64;
    let count = |cells: f64| if cells > 0.0 { cells.round().max(1.0) } else { 0.0 } + 1.0;
    let counts = |cells: DVec3| cells.map(count).max(least.map(|nodes| nodes as f64).into());
    let mut cells = cells.min(DVec3::splat(AXIS_BUDGET));
    while counts(cells).element_product() > budget {
        cells *= 0.97;
    }
    counts(cells).to_array().map(|count| count as usize)
}
