//! Files to geometry and back. Readers take text that is already decoded, and writers return text.
//!
//! This crate is internal to Versine, and its interface may change in any release.

pub mod data;
mod decode;
mod json;
mod limits;
pub mod mesh;
mod numbers;
mod problem;
mod progress;
mod scanner;
pub mod spline;
pub mod table;
mod text;
pub mod vtk;

pub use decode::decode_text;
pub use problem::Problem;
pub use progress::Progress;
