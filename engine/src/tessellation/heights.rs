//! The patches of a height grid, chosen from its pyramid of errors.
//!
//! Cells are powers of two long and start on their own multiples, so each lies within one square
//! of the pyramid. Squares with holes split until they have none, or nothing else.

use super::lattice::{FULL, Rect};
use super::{Gauge, Patch, Placement};
use crate::data::terrain::{DEPTHS, Relief, Square};

/// One cell of the grid is cut into at most 2^this columns and rows.
const DEEPEST: u32 = 8;
/// A block of a uniform grid has at most 2^this columns and rows.
const LARGEST_BLOCK: u32 = 9;

enum Verdict {
    Hidden,
    Split,
    /// With 2^this columns and rows.
    Draw(u32),
    /// The same, where that is too few.
    Unbounded(u32),
}

/// As few triangles as keep the gauge's tolerance.
pub(crate) fn adaptive(relief: &Relief, gauge: &Gauge) -> Vec<Patch> {
    puffin::profile_function!();
    let deepest = deepest(relief);
    cover(relief, |square| {
        let summary = relief.pyramid.summary(square);
        let bounds = relief.bounds_of(square, &summary);
        if gauge.misses_box(bounds) {
            return Verdict::Hidden;
        }
        if summary.has_holes() {
            return Verdict::Split;
        }
        let weight = gauge.weights_in(bounds).z * relief.scale.z;
        let excess = |depth: usize| f64::from(summary.errors[depth]) * weight;
        if square.level > 0 {
            let depths = 0..DEPTHS.min((square.level + deepest) as usize + 1);
            let enough = depths.into_iter().find(|&depth| excess(depth) <= 1.0);
            return enough.map_or(Verdict::Split, |depth| Verdict::Draw(depth as u32));
        }
        match excess(0).log(4.0).ceil() as u32 {
            depth if depth <= deepest => Verdict::Draw(depth),
            _ => Verdict::Unbounded(deepest),
        }
    })
}

/// Every cell, or the coarsest even grid with at least `least` columns and rows. Also returns
/// how many it has.
pub(crate) fn uniform(relief: &Relief, least: Option<[u32; 2]>) -> (Vec<Patch>, [u32; 2]) {
    let cells = relief.pyramid.grid.dimensions.map(|samples| (samples - 1) as f64);
    let longest = least.map_or(1.0, |[u, v]| {
        (cells[0] / f64::from(u)).min(cells[1] / f64::from(v))
    });
    let level = (longest.log2().floor() as i32).max(-(deepest(relief) as i32));
    let patches = cover(relief, |square| {
        let summary = relief.pyramid.summary(square);
        let depth = (square.level as i32 - level).max(0) as u32;
        if summary.is_empty() {
            Verdict::Hidden
        } else if summary.has_holes() || depth > LARGEST_BLOCK {
            Verdict::Split
        } else {
            Verdict::Draw(depth)
        }
    });
    (patches, cells.map(|cells| (cells / 2_f64.powi(level)).ceil() as u32))
}

fn deepest(relief: &Relief) -> u32 {
    DEEPEST.min(FULL.ilog2() - relief.pyramid.top)
}

fn cover(relief: &Relief, judge: impl Fn(Square) -> Verdict) -> Vec<Patch> {
    let (mut patches, mut open) = (Vec::new(), Vec::from_iter(relief.pyramid.root()));
    while let Some(square) = open.pop() {
        match judge(square) {
            Verdict::Hidden => {}
            Verdict::Split => open.extend(relief.pyramid.quarters(square)),
            Verdict::Draw(depth) => patches.extend(pieces(relief, square, depth, false)),
            Verdict::Unbounded(depth) => patches.extend(pieces(relief, square, depth, true)),
        }
    }
    patches
}

/// Where the grid ends within a square, the last column and row are narrower, and so patches of
/// their own.
fn pieces(relief: &Relief, square: Square, depth: u32, unbounded: bool) -> impl Iterator<Item = Patch> {
    let unit = FULL >> relief.pyramid.top;
    let step = (unit << square.level) >> depth;
    let [lo, hi] = relief.pyramid.corners(square).map(|corner| corner.map(|k| k as u32 * unit));
    let runs = move |axis: usize| {
        let even = hi[axis] - (hi[axis] - lo[axis]) % step;
        [[lo[axis], even], [even, hi[axis]]]
            .into_iter()
            .filter(|[from, to]| from < to)
    };
    runs(1).flat_map(move |[v0, v1]| {
        runs(0).map(move |[u0, u1]| {
            let rect = Rect { lo: [u0, v0], hi: [u1, v1] };
            let levels = [0, 1].map(|axis| rect.length(axis).div_ceil(step));
            Patch { unbounded, ..Patch::new(rect, levels, Placement::Device) }
        })
    })
}
