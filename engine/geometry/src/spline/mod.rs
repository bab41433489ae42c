//! Bezier, B-spline and NURBS curves and surfaces.
//!
//! There is one [`Curve`] and one [`Surface`]: Bezier forms are special cases of them. Both split
//! into Bezier spans, whose control nets bound them. Nets are stored row by row with u running
//! fastest. A parameter outside the domain is taken to its nearest end.

mod basis;
mod casteljau;
mod chain;
mod controls;
mod curve;
mod enclosure;
mod error;
mod history;
mod jet;
mod knots;
mod model;
mod quadrature;
mod refine;
mod revolution;
mod samples;
mod span;
mod surface;
#[cfg(test)]
mod tests;
mod trim;
mod weighted;

pub use chain::measure_joined;
pub use controls::Controls;
pub use curve::Curve;
pub use enclosure::{CurveEnclosure, SurfaceEnclosure};
pub use error::SplineError;
pub use history::History;
pub use jet::CurveJet;
pub use knots::Knots;
pub use model::{ControlPoint, Face, Owner, PointId, Selection, SplineModel, Wire};
pub use revolution::{Axis, Measures, measure_profile, revolve};
pub use samples::even_samples;
pub use span::{CurveSpan, SpanGrid, SurfaceSpan};
pub use surface::Surface;
pub use trim::{Coverage, Link, Loop, Region, Stray, Trim};
pub use weighted::Weighted;

/// The highest degree in any direction.
pub const MAX_DEGREE: usize = 31;
/// The most control points of one curve, surface or trim, before and after conversion to Bezier.
pub const MAX_POINTS: usize = 1 << 22;
/// The largest coordinate, knot or weight. Products of a few of them stay finite.
pub const MAX_MAGNITUDE: f64 = 1e30;
/// The most loops of one trim, and the most pieces of one loop.
pub const MAX_TRIM_PARTS: usize = 20_000;
