//! Recovery files of earlier releases are restored whole.

use std::path::Path;

use serde_json::Value;

use crate::app::Desk;
use crate::releases::{entries, releases, stored_fixtures};

const MARK: &str = " // restored";

/// Whether `found` has all that `stored` has. A later release may add keys.
fn holds(found: &Value, stored: &Value) -> bool {
    match stored {
        Value::Object(keys) => keys.iter().all(|(key, value)| holds(&found[key], value)),
        _ => found == stored,
    }
}

/// Restores the `recovery.json` of a folder, whose first document is an unsaved source.
fn is_restored_whole(stored: &Path) {
    let desk = Desk::new();
    for file in entries(stored, Path::is_file) {
        let name = file.file_name().unwrap().to_str().unwrap();
        std::fs::write(desk.path(name), std::fs::read(&file).unwrap()).unwrap();
    }
    let journal = desk.read("recovery.json");
    std::fs::create_dir_all(desk.path("state/versine/recovery")).unwrap();
    desk.write("state/versine/recovery/1-1.json", &journal);
    let mut documents: Vec<Value> = serde_json::from_str(&journal).unwrap();
    let [name, path, text] =
        ["name", "path", "text"].map(|key| documents[0][key].as_str().unwrap().to_owned());
    assert!(
        Path::new(&path).is_relative(),
        "saving would leave the desk"
    );

    let mut app = desk.launch(&["gallery:torus"], &[]);
    app.click("recovery:0");
    app.until("the document", |app| {
        app.title().starts_with(&format!("*{name}")).then_some(())
    });
    // An edit has the window write out all that it holds.
    app.append(MARK);
    let held: Vec<Value> = app.until("the new recovery file", |_| {
        let journal = desk.recoverable();
        (journal.contains(MARK)).then(|| serde_json::from_str(&journal).unwrap())
    });
    documents[0]["text"] = format!("{text}{MARK}").into();
    assert_eq!(held.len(), documents.len());
    for (found, stored) in held.iter().zip(&documents) {
        assert!(holds(found, stored), "{found} was {stored}");
    }

    app.act("key ctrl+s");
    app.until("the saved file", |_| {
        (desk.read(&path) == format!("{text}{MARK}")).then_some(())
    });
    if documents
        .iter()
        .any(|own| own["data"]["splines_obj"].is_string())
    {
        app.act("key ctrl+q");
        app.click("unsaved:discard");
        app.ends_cleanly();
    } else {
        app.quit();
    }
}

#[test]
fn a_stored_recovery_file_is_restored_whole() {
    is_restored_whole(&stored_fixtures());
}

#[test]
#[ignore = "needs VERSINE_RELEASED"]
fn every_release_has_its_recovery_file_restored_whole() {
    for release in releases() {
        is_restored_whole(&release);
    }
}
