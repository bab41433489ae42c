//! Finds the library's examples, which `cargo test --workspace` builds.

use std::path::Path;
use std::process::Command;

pub fn example(name: &str) -> Command {
    let file = format!("examples/{name}{}", std::env::consts::EXE_SUFFIX);
    let path = Path::new(env!("CARGO_BIN_EXE_versine")).with_file_name(file);
    assert!(
        path.is_file(),
        "build it first: cargo build --workspace --examples"
    );
    Command::new(path)
}
