//! Writes a scene as a picture, an animation or a mesh, for the commands and the window alike.
//!
//! Nothing here prints. A file is replaced whole or not at all, also when the work is cancelled.

mod animation;
mod gif;
mod mesh;
mod numbering;
mod palette;
mod still;

use std::fmt;

use anyhow::Result;
use versine_engine::Progress;

pub use crate::motion::{MotionArgs, Sweep};
pub use animation::{Animation, AnimationFormat, animation};
pub(crate) use mesh::drawn_mesh;
pub use mesh::{MeshOptions, WrittenMesh, mesh, mesh_format};
pub use still::{picture_settings, still};

/// The error of work whose [`Progress`] answered `Break`. Test for it with `error.is::<Cancelled>()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the export was cancelled")
    }
}

impl std::error::Error for Cancelled {}

fn report(progress: Progress<'_>, share: f64) -> Result<()> {
    Ok(progress(share).continue_value().ok_or(Cancelled)?)
}
