//! Decides where triangles go. Every chart, path and export shares this.
//!
//! A measure ([`Forest`] for pixels, [`paper`] for the other three) covers a chart's domain with
//! rectangular [`Patch`]es, each with its own levels. [`Layout`] turns those into blocks, which
//! the tessellation, geometry or vertex stage fills with triangles, and the seams between them.
//! docs/tessellation.md gives the reasoning.

mod assess;
mod cell;
mod cut;
mod demand;
mod gauge;
pub(crate) mod heights;
pub(crate) mod lattice;
mod layout;
pub(crate) mod paper;
pub(crate) mod polyline;
mod refine;
mod seams;

pub use gauge::DEPTH_ALLOWANCE;
pub(crate) use gauge::Gauge;
use lattice::{Rect, Side};
pub(crate) use layout::{Block, Layout, Vertex};
pub(crate) use refine::Forest;

/// What a seam adds per cell along a patch's sides, in triangles, on average.
const SEAM_COST: f32 = 0.22;
/// A triangle whose corners are placed on the CPU weighs this much more against a budget.
const HOST_WEIGHT: f64 = 8.0;

/// Who works out a patch's vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    Device,
    /// The CPU, where `f32` is not enough.
    Host,
    /// The CPU, which also cuts the triangles where the chart jumps or ends.
    Cut,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    pub rect: Rect,
    /// Columns and rows.
    pub inner: [u32; 2],
    /// The steps that each side needs, by [`Side::index`].
    pub outer: [u32; 4],
    pub placement: Placement,
    /// Whether the error could not be bounded here.
    pub unbounded: bool,
    /// The view depth of its middle, where the measure knows it.
    pub depth: f32,
}

impl Patch {
    pub fn new(rect: Rect, levels: [u32; 2], placement: Placement) -> Self {
        let inner = [0, 1].map(|axis| rect.ruler(axis, levels[axis]).steps);
        Self {
            rect,
            inner,
            outer: Side::ALL.map(|side| inner[side.along]),
            placement,
            unbounded: false,
            depth: 0.0,
        }
    }

    /// Its triangles, with its share of the seams.
    fn cost(&self) -> f32 {
        let [columns, rows] = self.inner.map(|level| level as f32);
        2.0 * columns * rows + SEAM_COST * 2.0 * (columns + rows) + 1.0
    }

    /// Divides its cells by `factor`.
    fn coarsen(&mut self, factor: f64) {
        let coarser = |level: u32| ((f64::from(level) / factor.sqrt()) as u32).max(1);
        (self.inner, self.outer) = (self.inner.map(coarser), self.outer.map(coarser));
    }
}

/// Coarsens all patches alike until they fit `budget` triangles. Returns by how many times that
/// may have grown the error, if it had to.
pub(crate) fn fit_budget(patches: &mut [Vec<Patch>], budget: u64) -> Option<f64> {
    let weight = |patch: &Patch| {
        if patch.placement == Placement::Device {
            1.0
        } else {
            HOST_WEIGHT
        }
    };
    let total: f64 = patches
        .iter()
        .flatten()
        .map(|patch| f64::from(patch.cost()) * weight(patch))
        .sum();
    let excess = total / budget as f64;
    (excess > 1.0).then(|| {
        patches
            .iter_mut()
            .flatten()
            .for_each(|patch| patch.coarsen(excess));
        excess
    })
}
