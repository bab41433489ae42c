//! `--measure fixed`, `--spacing`, and the notes on flags that do nothing.

use crate::support::*;

const SADDLE: &str = "1\n2 2\n0 0 0\n0 1 1\n0 2 0\n1 0 -1\n1 1 0\n1 2 -1\n2 0 0\n2 1 1\n2 2 0\n";
const KINDS: [&str; 3] = [
    "gallery:torus",
    "saddle.bpt",
    "-e '(2 + sin t, t, 0)' --as revolution",
];
const VIEW: &str = "--measure fixed --cull none --size 160x120 -o a.png --verify --stats -";

#[test]
fn every_patch_of_every_kind_gets_the_level_on_both_paths_and_planners() {
    let folder = Folder::new();
    folder.write("saddle.bpt", SADDLE);
    for input in KINDS {
        for way in ["--path tessellation", "--path geometry", "--planner cpu"] {
            let [coarse, fine] = [3, 12].map(|level| {
                let stats = folder.json(&format!(
                    "render {input} {VIEW} --grid 4 --subdivisions {level} {way}"
                ));
                assert_eq!(
                    stats["triangles"],
                    2 * (4 * level) * (4 * level),
                    "{input} {way}"
                );
                number(&stats, "/error/max_px")
            });
            // Errors fall with the square of the level.
            assert!(
                (11.0..20.0).contains(&(coarse / fine)),
                "{input} {way}: {coarse} to {fine}"
            );
        }
    }
}

#[test]
fn spacing_rounds_levels_as_vulkan_does() {
    let folder = Folder::new();
    folder.write("saddle.bpt", SADDLE);
    for input in KINDS {
        for (spacing, level, cuts) in [("fractional-even", 5, 6), ("fractional-odd", 4, 5)] {
            for path in ["tessellation", "geometry"] {
                let line = format!(
                    "render {input} {VIEW} --grid 2 --subdivisions {level} --spacing {spacing} --path {path}"
                );
                assert_eq!(folder.json(&line)["triangles"], 8 * cuts * cuts, "{line}");
            }
        }
    }
}

#[test]
fn compare_finds_the_least_level_that_keeps_the_tolerance() {
    let (folder, view) = (
        Folder::new(),
        "gallery:torus --size 160x120 --measure fixed --grid 4",
    );
    let run = &folder.json(&format!(
        "compare {view} --paths tessellation --frames 1 --json"
    ))["runs"][0];
    let fewer = number(run, "/subdivisions") - 1.0;
    let stats = folder.json(&format!(
        "render {view} --subdivisions {fewer} -o a.png --verify --stats -"
    ));
    assert!(
        run["reached"] == true && number(&stats, "/error/max_px") > 0.5,
        "{run}"
    );
}

#[test]
fn a_flag_that_does_nothing_gets_a_note_and_one_that_acts_gets_none() {
    let folder = Folder::new();
    for (flag, unused, used) in [
        (
            "--reduce none",
            "gallery:torus",
            "gallery:torus --measure volume",
        ),
        ("--grid 8", "gallery:torus", "gallery:torus --path uniform"),
        ("--segments 8", "gallery:torus", "-e '(cos t, sin t, t)'"),
        (
            "--subdivisions 4",
            "gallery:torus --measure area",
            "gallery:torus --measure fixed",
        ),
        (
            "--spacing fractional-odd",
            "gallery:torus",
            "gallery:torus --measure area",
        ),
        ("--exaggeration 2", "gallery:torus", "gallery:island"),
        (
            "--method gradient",
            "gallery:torus",
            "-e 'x^2 + y^2 + z^2 = 1'",
        ),
    ] {
        let name = flag.split(' ').next().unwrap();
        for (scene, is_noted) in [(unused, true), (used, false)] {
            let said = folder.run(&format!("render {scene} {flag} --size 32x32 -o a.png"));
            assert!(
                said.status == 0 && said.err.contains(&format!("note: {name} ")) == is_noted,
                "{scene} {flag}: {said:?}"
            );
        }
    }
}
