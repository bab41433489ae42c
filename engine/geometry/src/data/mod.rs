//! Sampled data: terrain, point clouds, images, and scalar or vector fields on regular grids.
//!
//! Places are `f64`, and values are `f32` as the GPU takes them. NaN marks a hole, which bounds
//! and ranges leave out.

mod cloud;
mod grid;
mod height;
mod lattice;
mod raster;
pub mod resample;
mod scattered;
mod streamline;
#[cfg(test)]
mod tests;

pub use cloud::{Column, PointCloud};
pub use grid::{Array, Grid, Sampler};
pub use height::HeightGrid;
pub use lattice::Lattice;
pub use raster::{Raster, Samples};
pub use scattered::{FlowSample, GriddedFlow};
pub use streamline::{Direction, Integrator, Pace, Tracer};

/// The least and the greatest finite value, if there is any.
pub fn finite_range(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    crate::Aabb::around(finite).map(|range| [range.lo, range.hi])
}

/// Rounds to `f32`. What is infinite, or too large for it, becomes a hole.
pub fn narrow(value: f64) -> f32 {
    let value = value as f32;
    if value.is_finite() { value } else { f32::NAN }
}
