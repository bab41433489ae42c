//! Decides where triangles go. Every chart, path and export shares this.
//!
//! A measure covers a chart's domain with rectangular [`Patch`]es, each with its own levels, and
//! those become blocks for a shader stage to fill and the seams between them. Usually shaders do
//! both, from the [`Seeds`] that the CPU gives them. [`Forest`], [`edge_measures`] and [`Layout`] do the same
//! on the CPU: for the parts of a [`Partition`] that need `f64` or a cut, for export, and as the
//! reference. docs/tessellation.md gives the reasoning.

mod assess;
mod cell;
mod cut;
mod demand;
mod fill;
mod gauge;

pub(crate) mod edge_measures;
mod label;
pub(crate) mod lattice;
mod layout;
mod lineage;
mod partition;
mod piece;
mod polygon;
pub(crate) mod polyline;
mod refine;
mod seams;
pub(crate) mod seeds;
mod trial;
mod vantage;

use self::lattice::{Rect, Side};
use crate::Culled;

pub(crate) use gauge::Gauge;
pub(crate) use label::Test;
pub(crate) use layout::{Block, Layout, Vertex};
pub(crate) use partition::Partition;
pub(crate) use piece::Piece;
pub(crate) use refine::Forest;
pub(crate) use seeds::Seeds;
pub(crate) use vantage::Vantage;

/// The most triangles in a frame.
pub(crate) const BUDGET: u64 = 12_000_000;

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
    /// The CPU, which traces its sides and fills them as one polygon.
    Traced,
    /// Shaders, which also choose its patches and their levels.
    Seed,
}

/// Why a cell is not drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unseen {
    /// It is undefined, a single point, or beyond its chart's limits.
    Empty,
    Outside,
    FacingAway,
}

impl Unseen {
    /// A coarse grid over a cell that was culled, if the gauge asks for one.
    fn shown(self, cell: &cell::Cell, gauge: &Gauge) -> Option<Patch> {
        let test = match self {
            _ if !gauge.shows_culled => return None,
            Self::Empty => return None,
            Self::Outside => Test::CulledOutside,
            Self::FacingAway => Test::CulledBack,
        };
        let placement = if cell.broken {
            Placement::Cut
        } else {
            Placement::Device
        };
        Some(Patch {
            test,
            ..Patch::new(
                cell.rect,
                [0, 1].map(|axis| cell.rect.length(axis) >> 17),
                placement,
            )
        })
    }

    fn count_in(self, culled: &mut Culled) {
        culled.frustum += u64::from(self == Self::Outside);
        culled.backface += u64::from(self == Self::FacingAway);
    }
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
    pub test: Test,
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
            test: Test::None,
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
    let weight = |patch: &Patch| match patch.placement {
        Placement::Device => 1.0,
        Placement::Host | Placement::Cut | Placement::Traced => HOST_WEIGHT,
        Placement::Seed => 0.0,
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
