//! The `versine` program: a command if one is given, and otherwise the window.

mod gallery;
mod window;

use std::process::ExitCode;

use anyhow::Result;
use versine_tools::{Cli, exit_code};

use crate::window::Document;

fn main() -> ExitCode {
    let cli = Cli::from_arguments();
    exit_code(
        cli.run_command(gallery::SCENES)
            .unwrap_or_else(|| open_window(&cli)),
    )
}

fn open_window(cli: &Cli) -> Result<()> {
    let mut overrides = cli.scene.overrides.clone();
    let documents = Document::of_inputs(cli.scene.inputs(), &mut overrides)?;
    let profiler = cli.start_profiler()?;
    let result = window::run(window::Launch {
        documents,
        overrides,
        device: cli.device(),
    });
    result.and(profiler.finish())
}
