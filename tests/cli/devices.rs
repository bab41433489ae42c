//! The commands on a lesser device, and on one that fails.

use crate::support::{Folder, outcome};

#[test]
fn a_failing_device_gives_a_message_and_leaves_the_old_picture() {
    let folder = Folder::new();
    folder.write("a.png", "old");
    for (faults, message) in [
        ("memory:1", "out of memory"),
        ("memory:3..", "out of memory"),
        ("submit:2", "out of memory"),
        ("loss:1", "was reset"),
        ("loss:2", "was reset"),
        ("loss:4", "was reset"),
    ] {
        let mut command = folder.command("render gallery:torus --size 64x48 -o a.png");
        let said = outcome(command.env("VERSINE_FAULTS", faults));
        assert!(
            said.status == 1 && said.err.contains(message) && said.err.lines().count() == 1,
            "{faults}: {said:?}"
        );
        assert_eq!((folder.names().len(), &*folder.text("a.png")), (1, "old"));
    }
}

#[test]
fn compare_runs_without_each_feature_and_says_what_stood_in() {
    let folder = Folder::new();
    let compare = |without: &str| {
        let line = "compare gallery:sphere --size 96x72 --frames 1 --json --without";
        let runs = folder.json(&format!("{line} {without}"))["runs"].take();
        assert!(
            (0..3).all(|k| runs[k]["reached"] == true),
            "{without}: {runs}"
        );
        runs
    };
    for (without, run, taken) in [
        ("tessellation", 0, "geometry"),
        ("geometry", 1, "tessellation"),
    ] {
        let run = &compare(without)[run];
        assert!(
            run["path"] == taken && run["notices"].to_string().contains(without),
            "{run}"
        );
    }
    let run = &compare("statistics,timestamps")[0];
    assert!(
        run["gpu_ms"].is_null() && run["triangles"].as_u64() > Some(100),
        "{run}"
    );
}

#[test]
fn an_error_that_was_not_captured_is_not_called_measured() {
    let folder = Folder::new();
    let view = "-e '(cos(t), sin(t), t/4)' --size 96x72 --without transform-feedback";
    let said = folder.run(&format!("render {view} -o a.png --verify --stats a.json"));
    assert!(
        said.out.contains("planned error") && said.err.contains("not captured"),
        "{said:?}"
    );
    assert!(folder.text("a.json").contains("\"captured\": false"));
    let table = folder.ok(&format!("compare {view} --frames 1 --report a.html"));
    assert!(
        table.contains("the plan") && !folder.text("a.html").contains("are measured"),
        "{table}"
    );
}
