//! Files to geometry and back. Readers take text that is already decoded, and writers return text.
//!
//! This crate is internal to Versine, and its interface may change in any release.

mod decode;
mod json;
pub mod mesh;
mod problem;
mod progress;
pub mod spline;
pub mod table;
mod text;

pub use decode::decode_text;
pub use problem::Problem;
pub use progress::Progress;
