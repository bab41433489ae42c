//! Greedy simplification by edge collapses (Platis 2005, algorithm 2.1), for cells of any kind.
//!
//! A `Collapser` says what a collapse costs, whether it is allowed and how it is done.
//! `collapse_edges` chooses the order. `Complex` keeps the connectivity of triangles or tetrahedra.

mod complex;
mod driver;
mod queue;
#[cfg(test)]
mod tests;

use std::fmt;

pub use versine_progress::{Progress, unwatched};

pub(crate) use complex::Complex;
pub(crate) use driver::collapse_edges;

/// The lower index comes first.
pub(crate) type Edge = [u32; 2];

/// Why an edge stays, in words that follow "12 edges", such as "would flip a face".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal(pub &'static str);

/// Which changes make an edge's cost be computed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// A collapse at one of its ends.
    Ends,
    /// A change of any cell around either end.
    Star,
}

pub(crate) trait Collapser {
    /// A collapse that has passed every check.
    type Plan;

    fn reach(&self) -> Reach;
    fn vertex_count(&self) -> usize;
    fn cell_count(&self) -> usize;
    /// Appends each vertex that shares an edge with `vertex`, once.
    fn neighbours(&self, vertex: u32, out: &mut Vec<u32>);
    /// The edge's priority, best scaled to lie between 1e-38 and 1e38. It is asked for many times
    /// as often as a plan, so it may be an estimate from below that skips the checks.
    fn cost(&mut self, edge: Edge) -> Result<f64, Refusal>;
    /// With the final cost. If that is higher than the estimate, the edge waits for its new turn.
    fn plan(&mut self, edge: Edge) -> Result<(f64, Self::Plan), Refusal>;
    /// Returns the end that remains.
    fn apply(&mut self, plan: Self::Plan) -> u32;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Reached,
    Cancelled,
    /// No edge can go. With how many stay for each reason, the most common first.
    Stuck(Vec<(Refusal, usize)>),
}

impl Refusal {
    const UNDEFINED_COST: Self = Self("would exceed the error");
}

impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Reached => out.write_str("the target was reached"),
            Self::Cancelled => out.write_str("it was cancelled"),
            Self::Stuck(reasons) => {
                out.write_str("no other edge can collapse")?;
                reasons
                    .iter()
                    .enumerate()
                    .try_for_each(|(k, (Refusal(reason), count))| {
                        write!(out, "{} {count} {reason}", if k == 0 { ':' } else { ',' })
                    })
            }
        }
    }
}
