//! `versine completions`

use std::path::Path;

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Cli, write_atomically};

#[derive(clap::Args)]
pub struct Args {
    /// The shell that is to read the script
    shell: Shell,
}

pub fn run(args: &Args) -> Result<()> {
    // Gathered first, because the generators panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "versine", &mut script);
    write_atomically(Path::new("-"), |out| out.write_all(&script))
}
