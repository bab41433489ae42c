//! One module per command, each with its `Args` and a `run`.

pub mod check;
pub mod compare;
pub mod devices;
pub mod eval;
pub mod export;
pub mod gallery;
pub mod info;
pub mod render;

use anyhow::{Result, ensure};
use clap::ArgGroup;
use versine_engine::{Scene, Settings};

/// The group of the inputs, in a command that cannot do without one.
const INPUTS: &str = crate::SceneArgs::<true>::INPUTS;

fn required(group: ArgGroup) -> ArgGroup {
    group.required(true)
}

/// Fails if no plot has anything to show.
fn ensure_drawable(scene: &Scene, settings: &Settings) -> Result<()> {
    let (defects, all) = scene.defects(settings)?;
    ensure!(!all, "nothing to draw: {}", defects.join("; "));
    Ok(())
}
