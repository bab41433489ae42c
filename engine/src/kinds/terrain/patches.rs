//! The patches of a height grid, chosen from its pyramid of errors.
//!
//! Cells are powers of two long and start on their own multiples, so each lies within one square
//! of the pyramid. Squares with holes split until they have none, or nothing else.

use glam::DVec3;

use super::height_map::HeightMap;
use super::pyramid::{DEPTHS, Square};
use crate::Culled;
use crate::surface::chart::Subdivision;
use crate::surface::tessellation::lattice::{FULL, Rect};
use crate::surface::tessellation::{Gauge, Patch, Placement};

/// One cell of the grid is cut into at most 2^this columns and rows.
const DEEPEST: u32 = 8;
/// A block of a uniform grid has at most 2^this columns and rows.
const LARGEST_BLOCK: u32 = 9;
/// What one more patch costs in seams, planning and set-up, in triangles.
const PATCH_COST: u64 = 24;

impl Subdivision for HeightMap {
    fn extent(&self) -> Rect {
        let unit = FULL >> self.pyramid.top;
        let hi = (self.pyramid.grid.dimensions).map(|samples| (samples as u32 - 1) * unit);
        Rect { lo: [0; 2], hi }
    }

    fn adaptive(&self, gauge: &Gauge, culled: &mut Culled) -> Vec<Patch> {
        puffin::profile_function!();
        let mut patches = Vec::new();
        if let Some(root) = self.pyramid.root() {
            cheapest(self, gauge, root, &mut patches, &mut culled.frustum);
        }
        patches
    }

    fn uniform(&self, least: Option<[u32; 2]>) -> (Vec<Patch>, [u32; 2]) {
        let cells = self
            .pyramid
            .grid
            .dimensions
            .map(|samples| (samples - 1) as f64);
        let longest = least.map_or(1.0, |[u, v]| {
            (cells[0] / f64::from(u)).min(cells[1] / f64::from(v))
        });
        let level = (longest.log2().floor() as i32).max(-(deepest(self) as i32));
        let (mut patches, mut open) = (Vec::new(), Vec::from_iter(self.pyramid.root()));
        while let Some(square) = open.pop() {
            let summary = self.pyramid.summary(square);
            let depth = (square.level as i32 - level).max(0) as u32;
            if !summary.has_holes() && depth <= LARGEST_BLOCK {
                patches.extend(pieces(self, square, depth, false));
            } else if !summary.is_empty() {
                open.extend(self.pyramid.quarters(square));
            }
        }
        (
            patches,
            cells.map(|cells| (cells / 2_f64.powi(level)).ceil() as u32),
        )
    }
}

/// Covers a square, whole or by its quarters, and returns the cost.
fn cheapest(
    heights: &HeightMap,
    gauge: &Gauge,
    square: Square,
    patches: &mut Vec<Patch>,
    outside: &mut u64,
) -> u64 {
    let summary = heights.pyramid.summary(square);
    let bounds = heights.bounds_of(square, &summary);
    if gauge.misses_box(bounds) {
        *outside += u64::from(!bounds.is_empty());
        return 0;
    }
    let weight = gauge.weights_in(bounds).z * heights.scale.z;
    let excess = |depth: u32| f64::from(summary.errors[depth as usize]) * weight;
    let cost = |depth: u32| PATCH_COST + (2 << (2 * depth));
    let deepest = square.level + deepest(heights);
    if square.level == 0 {
        // Within a cell, each halving leaves a quarter of the error.
        let needed = excess(0).log(4.0).ceil() as u32;
        patches.extend(pieces(
            heights,
            square,
            needed.min(deepest),
            needed > deepest,
        ));
        return cost(needed.min(deepest));
    }

    let whole = (0..=deepest.min(DEPTHS as u32 - 1))
        .find(|&depth| !summary.has_holes() && excess(depth) <= 1.0);
    let (start, limit) = (patches.len(), whole.map_or(u64::MAX, cost));
    if limit > 4 * cost(0) {
        let mut unseen = 0;
        let split = nearest_first(heights, gauge, square)
            .map(|quarter| cheapest(heights, gauge, quarter, patches, &mut unseen))
            .sum();
        if split < limit {
            *outside += unseen;
            return split;
        }
    }
    patches.truncate(start);
    patches.extend(
        whole
            .into_iter()
            .flat_map(|depth| pieces(heights, square, depth, false)),
    );
    limit
}

/// The quarters of a square, in an order in which none hides an earlier one.
fn nearest_first(
    heights: &HeightMap,
    gauge: &Gauge,
    square: Square,
) -> impl Iterator<Item = Square> {
    let eye = gauge
        .lens
        .map_or(DVec3::ZERO, |lens| heights.unplace(lens.eye));
    let middle = square
        .index
        .map(|k| ((2 * k + 1) << (square.level - 1)) as f64);
    heights.pyramid.quarters_from(
        square,
        [0, 1].map(|axis| usize::from(eye[axis] > middle[axis])),
    )
}

fn deepest(heights: &HeightMap) -> u32 {
    DEEPEST.min(FULL.ilog2() - heights.pyramid.top)
}

/// A square with 2^`depth` columns and rows. Where the grid ends within it, the last column and
/// row are narrower, and so patches of their own.
fn pieces(
    heights: &HeightMap,
    square: Square,
    depth: u32,
    unbounded: bool,
) -> impl Iterator<Item = Patch> {
    let unit = FULL >> heights.pyramid.top;
    let step = (unit << square.level) >> depth;
    let [lo, hi] = heights
        .pyramid
        .corners(square)
        .map(|corner| corner.map(|k| k as u32 * unit));
    let runs = move |axis: usize| {
        let even = hi[axis] - (hi[axis] - lo[axis]) % step;
        [[lo[axis], even], [even, hi[axis]]]
            .into_iter()
            .filter(|[from, to]| from < to)
    };
    runs(1).flat_map(move |[v0, v1]| {
        runs(0).map(move |[u0, u1]| {
            let rect = Rect {
                lo: [u0, v0],
                hi: [u1, v1],
            };
            let levels = [0, 1].map(|axis| rect.length(axis).div_ceil(step));
            Patch {
                unbounded,
                ..Patch::new(rect, levels, Placement::Device)
            }
        })
    })
}
