//! Geometry in `f64` that knows nothing of files or of the GPU.
//!
//! This crate is internal to Versine, and its interface may change in any release.

mod aabb;
pub mod collapse;
pub mod data;
pub mod intersection;
mod jet;
pub mod mesh;
pub mod spline;
pub mod tetra;
mod vector;

pub use aabb::{Aabb, Rect};
pub use jet::Jet;
pub use vector::Vector;
