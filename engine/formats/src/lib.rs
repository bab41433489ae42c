//! Files to geometry and back. All text is decoded by `decode`, and all numbers in it by `decimal`.
//!
//! This crate is internal to Versine, and its interface may change in any release.

pub mod data;
mod decimal;
mod decode;
mod extension;
mod file;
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
mod wavefront;

pub use decode::decode_text;
pub use file::read_file;
pub use problem::Problem;
pub use versine_progress::{Progress, unwatched};
