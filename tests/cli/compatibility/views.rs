//! A saved `view` block keeps every setting, and gives the picture that it gave.

use std::path::Path;

use versine_engine::Scene;

use super::releases::{entries, releases, stored_fixtures};
use crate::picture::{Picture, Rule};
use crate::support::*;

/// Saving the view again writes each stored line, which it does only for a setting in force.
fn keeps_its_settings(source: &Path) {
    let (text, name) = (std::fs::read_to_string(source).unwrap(), source.display());
    // From text, so that the names of images stay relative.
    let scene = Scene::from_source("stored", &text).unwrap();
    // A stored formula may have an odd root, whose warning says nothing of the view.
    let is_odd_root = |own: &String| own.contains("`root(") && own.matches("warning:").count() == 1;
    let mut warnings = scene.warnings();
    warnings.retain(|own| !is_odd_root(own));
    assert_eq!(warnings, [""; 0], "{name}");
    let again = scene.settings().to_view_block();
    let (_, block) = text.split_once("\nview {\n").unwrap();
    for line in block.lines() {
        assert!(again.lines().any(|own| own == line), "{name}: {line}");
    }
}

/// `flags` are those that the picture beside each source was drawn with.
fn all_open_whole(stored: &Path, flags: &str) {
    let folder = Folder::new();
    let failed = emptied_output(&format!(
        "view-failures/{}",
        stored.file_name().unwrap().display()
    ));
    for source in entries(stored, |path| path.extension() == Some("surf".as_ref())) {
        keeps_its_settings(&source);
        let reference = source.with_extension("png");
        let [width, height] = Picture::read(&reference).size;
        folder.write("a.surf", std::fs::read(&source).unwrap());
        folder.ok(&format!(
            "render a.surf -o a.png --size {width}x{height} --msaa 1 {flags}"
        ));
        // These pictures are never renewed, and a later release may choose other triangles.
        let stem = failed.join(source.file_stem().unwrap());
        let compared = Picture::read(&folder.path("a.png")).compare(&reference, Rule::Loose, &stem);
        assert_eq!(compared, Ok(()));
    }
}

#[test]
fn stored_views_open_whole() {
    all_open_whole(&stored_fixtures(), "");
    keeps_its_settings(&in_tests("fixtures/every-setting.surf"));
}

#[test]
#[ignore = "needs VERSINE_RELEASED"]
fn every_release_has_its_views_open_whole() {
    for release in releases() {
        all_open_whole(&release, "--background transparent --legend=false");
    }
}
