//! The arguments of `versine`.

mod device;
mod scene;

use std::ffi::OsString;

use anyhow::Result;
use clap::{Parser, Subcommand};
pub use device::DeviceArgs;
pub(crate) use scene::applied;
pub use scene::{SceneArgs, unused_flags};
use versine_engine::DeviceOptions;

use crate::command::{
    bench, check, compare, completions, devices, diff, eval, export, gallery, groebner, hull,
    implicitize, info, man, raycast, render, simplify,
};
use crate::profiler::{DEFAULT_ADDRESS, ProfileArgs};
use crate::{GalleryScene, Profiler};

const EXAMPLES: &str = "\
Examples:
  versine -e 'z = sin(x) cos(y)'
  versine render gallery:klein -o klein.png --verify
  versine compare gallery:peak --report peak.html
  versine export gallery:torus -o torus.stl";

/// Draws mathematical surfaces to within half a pixel. Without a command it opens the window.
#[derive(Parser)]
#[command(name = "versine", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// What the window is to open.
    #[command(flatten)]
    pub scene: SceneArgs,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

#[derive(Subcommand)]
enum Command {
    /// Draw a picture or an animation, without a display
    Render(render::Args),
    /// Time the paths, or any other ways to tessellate, at the same measured error
    Compare(compare::Args),
    /// Time and check every path of this device on a built-in suite
    Bench(bench::Args),
    /// Write a triangle mesh: PLY, OBJ, STL or glb
    Export(export::Args),
    /// Report the errors in a source
    Check(check::Args),
    /// Give the position, derivatives and curvatures at a point
    Eval(eval::Args),
    /// Say what a file holds
    Info(info::Args),
    /// Find the exact equation of a polynomial or rational chart
    Implicitize(implicitize::Args),
    /// Compute the reduced Groebner basis of some polynomials
    Groebner(groebner::Args),
    /// Reduce a mesh to fewer triangles or a field to fewer tetrahedra, or make a progressive mesh
    Simplify(simplify::Args),
    /// Make a coarse mesh that encloses a closed one
    Hull(hull::Args),
    /// Find where rays first and last meet a mesh, or follow them through a field
    Raycast(raycast::Args),
    /// Measure the distance between two meshes, or the difference between two vector fields
    Diff(diff::Args),
    /// List the built-in scenes, or print the source of one
    Gallery(gallery::Args),
    /// List the Vulkan devices and what they support
    Devices(devices::Args),
    /// Print the script that completes commands and flags in a shell
    Completions(completions::Args),
    /// Write the manual pages of the program and its commands
    Man(man::Args),
}

impl Cli {
    /// Reads the program's arguments. On bad usage it says so and exits with status 2.
    pub fn from_arguments() -> Self {
        Self::parse_from(disambiguated(std::env::args_os().collect()))
    }

    pub fn device(&self) -> DeviceOptions {
        self.device.options()
    }

    pub fn start_profiler(&self) -> Result<Profiler> {
        Profiler::start(&self.profile)
    }

    /// Runs the command. `None` if there is none, and the window is wanted.
    pub fn run_command(&self, scenes: &[GalleryScene]) -> Option<Result<()>> {
        Some(match self.command.as_ref()? {
            Command::Render(args) => render::run(args, scenes),
            Command::Compare(args) => compare::run(args, scenes),
            Command::Bench(args) => bench::run(args, scenes),
            Command::Export(args) => export::run(args, scenes),
            Command::Check(args) => check::run(args, scenes),
            Command::Eval(args) => eval::run(args, scenes),
            Command::Info(args) => info::run(args, scenes),
            Command::Implicitize(args) => implicitize::run(args, scenes),
            Command::Groebner(args) => groebner::run(args),
            Command::Simplify(args) => simplify::run(args),
            Command::Hull(args) => hull::run(args),
            Command::Raycast(args) => raycast::run(args),
            Command::Diff(args) => diff::run(args),
            Command::Gallery(args) => gallery::run(args, scenes),
            Command::Devices(args) => devices::run(args),
            Command::Completions(args) => completions::run(args),
            Command::Man(args) => man::run(args),
        })
    }
}

fn is_negative(argument: &str) -> bool {
    argument.starts_with('-') && !argument.starts_with("--") && argument != "-h"
}

/// Keeps a flag whose value is optional from taking the input after it for one, and a polynomial
/// with a minus sign from being taken for a flag.
fn disambiguated(mut arguments: Vec<OsString>) -> Vec<OsString> {
    for k in 0..arguments.len() {
        let next = arguments
            .get(k + 1)
            .and_then(|next| next.to_str())
            .unwrap_or_default();
        let is_address = next
            .rsplit(':')
            .next()
            .is_some_and(|port| port.parse::<u32>().is_ok());
        if arguments[k] == "--profile" && !is_address {
            arguments[k] = format!("--profile={DEFAULT_ADDRESS}").into();
        } else if arguments[k] == "--orbit" && next.parse::<f64>().is_err() {
            arguments[k] = "--orbit=360".into();
        } else if k > 0 && arguments[1] == "groebner" && is_negative(next) {
            arguments[k + 1] = format!("{}{next}", groebner::NO_FLAG).into();
        }
    }
    arguments
}
