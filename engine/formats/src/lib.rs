//! Files to geometry and back. Readers take text that is already decoded, and writers return text.
//!
//! This crate is internal to Versine, and its interface may change in any release.

mod json;
mod problem;
pub mod spline;
mod text;

pub use problem::Problem;
