//! `versine completions`

use std::path::Path;

use anyhow::Result;
use clap::{Arg, ArgAction, Command, CommandFactory};
use clap_complete::Shell;

use crate::{Cli, write_atomically};

#[derive(clap::Args)]
pub struct Args {
    /// The shell that is to read the script
    shell: Shell,
}

pub fn run(args: &Args) -> Result<()> {
    let script = match args.shell {
        Shell::Zsh => zsh_script(),
        shell => generated(shell, Cli::command()),
    };
    write_atomically(Path::new("-"), |out| out.write_all(script.as_bytes()))
}

/// Gathered in memory, because the generators panic on a closed pipe.
fn generated(shell: Shell, mut program: Command) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "versine", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// The generator would look for the command after the window's inputs. So it is not told of them,
/// and they are added to what it writes.
fn zsh_script() -> String {
    let whole = Cli::command();
    let flags = whole.get_arguments().filter(|arg| !arg.is_positional());
    let commands = whole.get_subcommands().cloned();
    let program = Command::new("versine")
        .version(env!("CARGO_PKG_VERSION"))
        .args(flags.cloned().map(for_zsh))
        .subcommands(commands.map(|command| command.mut_args(for_zsh)));
    let (dispatch, inputs) = ("case $line[1] in\n", "            (*[^a-z]*) _files ;;\n");
    generated(Shell::Zsh, program)
        .replacen(":_versine_commands\"", ":{_versine_commands; _files}\"", 1)
        .replacen(dispatch, &format!("{dispatch}{inputs}"), 1)
}

fn for_zsh(arg: Arg) -> Arg {
    if arg.is_positional() && matches!(arg.get_action(), ArgAction::Append) {
        // Otherwise only the first input is completed.
        return arg.num_args(1..);
    }
    let names = arg.get_value_names().unwrap_or_default();
    if names.iter().any(|name| name.contains(':')) {
        // Zsh would run what follows the colon as a command.
        return arg.value_name("VALUE");
    }
    arg
}
