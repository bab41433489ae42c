//! Untidy and damaged files, and outputs that cannot be written.

mod damaged;
mod outputs;
#[path = "../fuzz/properties.rs"]
mod properties;
mod untidy;

use std::path::Path;

/// The name and the content of each file in a folder of tests/fuzz, if there is one.
fn files(folder: &str) -> Vec<(String, Vec<u8>)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fuzz");
    let entries = root.join(folder).read_dir().into_iter().flatten();
    let read = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().unwrap();
        (name, std::fs::read(entry.path()).unwrap())
    };
    let mut files: Vec<_> = entries.map(|entry| read(entry.unwrap())).collect();
    files.sort();
    files
}

/// `None` for a binary file.
fn as_text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes)
        .ok()
        .filter(|text| !text.contains('\0'))
}
