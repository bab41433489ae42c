//! Where the tests find files that earlier releases stored.

use std::path::{Path, PathBuf};

/// The project's own, which every clone has.
pub fn stored_fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/stored")
}

/// Each release's folder in the one that `VERSINE_RELEASED` names.
pub fn releases() -> Vec<PathBuf> {
    let root = std::env::var_os("VERSINE_RELEASED").expect("VERSINE_RELEASED names the releases");
    entries(root.as_ref(), Path::is_dir)
}

/// What passes `test` in a folder. Finding nothing fails, as the caller would test nothing.
pub fn entries(folder: &Path, test: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let all = folder.read_dir().unwrap();
    let mut found: Vec<PathBuf> = all.map(|entry| entry.unwrap().path()).collect();
    found.retain(|path| test(path));
    found.sort();
    assert!(!found.is_empty(), "nothing to test in {}", folder.display());
    found
}
