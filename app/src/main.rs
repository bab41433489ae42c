//! The `versine` program: a command if one is given, and otherwise the window.

mod gallery;
mod window;

use std::process::ExitCode;

use anyhow::Result;
use versine_tools::{Cli, exit_code};

fn main() -> ExitCode {
    let cli = Cli::from_arguments();
    exit_code(cli.run_command(gallery::SCENES).unwrap_or_else(|| open_window(&cli)))
}

fn open_window(cli: &Cli) -> Result<()> {
    let mut sources = cli.scene.sources(gallery::SCENES)?;
    if sources.is_empty() {
        sources.push(gallery::SCENES[0].text());
    }
    let profiler = cli.start_profiler()?;
    let result = window::run(window::Launch { sources, overrides: cli.scene.overrides.clone(), device: cli.device() });
    result.and(profiler.finish())
}
