//! `versine man`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Command, CommandFactory, ValueHint};
use clap_mangen::Man;

use crate::{Cli, write_atomically};

#[derive(clap::Args)]
pub struct Args {
    /// The folder for the pages. It is created if it is missing
    #[arg(short, long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let folder = &args.output;
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    let mut program = Cli::command().disable_help_subcommand(true);
    // This gives each command its full name.
    program.build();
    std::iter::once(&program)
        .chain(program.get_subcommands())
        .try_for_each(|command| write_page(command, folder))
}

fn write_page(command: &Command, folder: &Path) -> Result<()> {
    let name = command.get_display_name().unwrap_or(command.get_name());
    let page = Man::new(command.clone())
        .title(name.to_uppercase())
        // An empty field has to be quoted, or those after it move up.
        .date("\"\"")
        .source(concat!("Versine ", env!("CARGO_PKG_VERSION")))
        .manual("Versine Manual");
    write_atomically(&folder.join(page.get_filename()), |out| page.render(out))
}
