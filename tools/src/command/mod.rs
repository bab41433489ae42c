//! One module per command, each with its `Args` and a `run`.

pub mod bench;
pub mod check;
pub mod compare;
pub mod completions;
pub mod devices;
pub mod diff;
mod diff_fields;
mod diff_picture;
mod diff_volume;
pub mod eval;
pub mod export;
pub mod gallery;
pub mod groebner;
pub mod hull;
pub mod implicitize;
pub mod info;
pub mod man;
mod number;
pub mod raycast;
pub mod render;
pub mod simplify;
mod work;

use anyhow::{Result, ensure};
use clap::ArgGroup;
use versine_engine::{Scene, Settings};

use work::WorkArgs;

/// The group of the inputs, in a command that cannot do without one.
const INPUTS: &str = crate::SceneArgs::<true>::INPUTS;

fn required(group: ArgGroup) -> ArgGroup {
    group.required(true)
}

const NO_CHARTS: &str =
    "only parametric surfaces and graphs are drawn with triangles, and the scene shows none";

const NOTHING_TO_MEASURE: &str = "only parametric surfaces, graphs and curves are drawn with triangles or segments, and the scene shows none";

/// Fails if nothing is drawn with triangles. `task` is what needs them.
fn ensure_charts(scene: &Scene, settings: &Settings, task: &str) -> Result<()> {
    ensure!(scene.has_charts(settings), "{task}: {NO_CHARTS}");
    Ok(())
}

/// Fails if no plot has anything to show.
fn ensure_drawable(scene: &Scene, settings: &Settings) -> Result<()> {
    let (defects, all) = scene.defects(settings)?;
    ensure!(!all, "nothing to draw: {}", defects.join("; "));
    Ok(())
}
