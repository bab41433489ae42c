//! Errors keep their kind, their file and their line.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use versine_engine::{Error, Scene, Settings, unwatched};

fn written(folder: &TempDir, name: &str, text: &str) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    path
}

fn refused(path: &Path) -> Error {
    Scene::load(path, &Settings::default(), &mut unwatched).unwrap_err()
}

#[test]
fn a_bad_data_file_is_named_with_its_line() {
    let folder = TempDir::new().unwrap();
    let files = [
        (
            "mesh.obj",
            "v 0 0 0\nv 1 0 0\nv 0 one 0\nf 1 2 3\n",
            Some(3),
        ),
        ("patch.bpt", "1\n1 1\n0 0 0\n0 1 0\n1 0 x\n1 1 0\n", Some(5)),
        ("picture.png", "not a picture", None),
    ];
    for (name, text, line) in files {
        let path = written(&folder, name, text);
        let error = refused(&path);
        assert!(matches!(error, Error::Format { .. }), "{error:?}");
        assert_eq!(
            (error.file(), error.line()),
            (Some(&*path), line),
            "{error}"
        );
        // Programs match on this variant of the older function.
        let older = Scene::from_file(&path);
        assert!(matches!(older, Err(Error::Invalid(text)) if text == error.to_string()));
    }
}

#[test]
fn so_are_a_bad_source_and_a_missing_file() {
    let folder = TempDir::new().unwrap();
    let path = written(
        &folder,
        "bad.surf",
        "a : real = 1;\n\nb : real = nothing;\n",
    );
    let error = refused(&path);
    assert!(matches!(error, Error::Source(_)), "{error:?}");
    assert_eq!((error.file(), error.line()), (Some(&*path), Some(3)));

    let path = folder.path().join("missing.obj");
    let error = refused(&path);
    assert!(matches!(error, Error::Read { .. }), "{error:?}");
    assert_eq!((error.file(), error.line()), (Some(&*path), None));
}

#[test]
fn reading_stops_when_progress_says_so() {
    let folder = TempDir::new().unwrap();
    let rows = |start: &str| -> String {
        (0..200_000)
            .map(|k| format!("{start}{k} {} 1\n", k % 7))
            .collect()
    };
    for (name, text) in [
        ("points.xyz", rows("")),
        ("mesh.obj", rows("v ") + "f 1 2 9\n"),
    ] {
        let (path, settings) = (written(&folder, name, &text), Settings::default());
        let stopped = Scene::load(&path, &settings, &mut |_| ControlFlow::Break(()));
        assert!(matches!(stopped, Err(Error::Cancelled)), "{name}");
        assert!(Scene::load(&path, &settings, &mut unwatched).is_ok());
    }
}
