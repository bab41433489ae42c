//! What an installation gets from the program itself: manual pages and completions.

use std::process::Stdio;

use crate::support::*;

/// The names under "Commands:" in the help.
fn commands(folder: &Folder) -> Vec<String> {
    let help = folder.ok("--help");
    let names: Vec<String> = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .map(str::to_owned)
        .collect();
    assert!(names.len() > 10, "{help}");
    names
}

#[test]
fn every_command_has_a_page_with_its_flags() {
    let folder = Folder::new();
    folder.ok("man -o man/man1");
    let commands = commands(&folder);
    let pages = folder.path("man/man1").read_dir().unwrap();
    assert_eq!(pages.count(), commands.len() + 1);
    let front = folder.text("man/man1/versine.1");
    for command in commands {
        assert!(front.contains(&format!("versine\\-{command}(1)")));
        let page = folder.text(&format!("man/man1/versine-{command}.1"));
        let help = folder.ok(&format!("help {command}"));
        for flag in help
            .lines()
            .filter_map(|line| line.split_whitespace().next())
            .filter(|word| word.starts_with("--"))
            .filter_map(|word| word.split('[').next())
        {
            assert!(page.contains(&flag.replace('-', "\\-")), "{command} {flag}");
        }
    }
}

#[test]
fn pages_need_a_folder() {
    let folder = Folder::new();
    folder.write("taken", "kept");
    let message = folder.fails(1, "man -o taken");
    assert!(message.contains("cannot make the folder taken"));
    assert_eq!(folder.text("taken"), "kept");
}

#[test]
fn completions_know_commands_and_settings() {
    let folder = Folder::new();
    let commands = commands(&folder);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = folder.ok(&format!("completions {shell}"));
        assert!(script.contains("tolerance"), "{shell}");
        for command in &commands {
            assert!(script.contains(command), "{shell} lacks {command}");
        }
    }
    assert!(folder.fails(2, "completions csh").contains("bash"));
}

#[test]
fn zsh_takes_the_first_word_for_a_command_or_an_input() {
    let script = Folder::new().ok("completions zsh");
    assert!(script.contains("{_versine_commands; _files}"));
    assert!(script.contains("(*[^a-z]*) _files ;;"));
    assert!(!script.contains("$line[2]"));
    assert!(script.contains("'*::input -- "));
    assert!(!script.contains("=LO:HI:"));
}

#[test]
fn completions_end_quietly_on_a_closed_pipe() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = Folder::new();
    let mut command = folder.command("completions bash");
    let ended = outcome(command.stdout(Stdio::from(writer)));
    assert_eq!((ended.status, ended.err.as_str()), (0, ""));
}
