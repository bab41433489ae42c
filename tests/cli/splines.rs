//! The commands on spline files and surfaces of revolution.

use std::f64::consts::PI;
use std::path::PathBuf;

use serde_json::Value;

use crate::support::*;

const SHEET: &str = "o sheet\nv 0 0 0\nv 1 0 0.25\nv 0 1 0.1\nv 1 1 0 1\ncstype rat bspline\ndeg 1 1\n\
    surf 0 1 0 1 1 2 3 4\nparm u 0 0 1 1\nparm v 0 0 1 1\nend\n";
/// The profile of a cylinder of radius 1 and height 2.
const CAN: &str = "v 0 0 0\nv 1 0 0\nv 1 2 0\nv 0 2 0\nl 1 2 3 4\n";

#[test]
fn errors_name_the_surface_and_the_line() {
    let folder = Folder::new();
    for (from, to, line, cause) in [
        ("u 0 0 1 1", "u 0 0 0.5 1 1", 9, "control points"),
        ("v 0 0 1 1", "v 0 1 0 1", 10, "must not decrease"),
        ("v 1 1 0 1", "v 1 1 0 -1", 5, "must be positive"),
        ("1 2 3 4", "1 2 3 9", 8, "out of range"),
    ] {
        folder.write("bad.obj", SHEET.replace(from, to));
        let said = folder.fails(1, "render bad.obj -o bad.png");
        let parts = [
            "bad.obj",
            "surface 1 \"sheet\"",
            &format!("line {line}"),
            cause,
        ];
        assert!(parts.iter().all(|part| said.contains(part)), "{said}");
    }
}

#[test]
fn saved_splines_read_back_the_same() {
    let folder = Folder::new();
    folder.write("sheet.obj", SHEET);
    for (input, flags, output) in [
        ("gallery:lantern", "--splines", "copy.obj"),
        ("sheet.obj", "", "copy.bpt"),
    ] {
        folder.ok(&format!("export {input} {flags} -o {output}"));
        for command in ["info", "eval --at 0.3,0.7"] {
            let ask = |file: &str| folder.json(&format!("{command} {file} --json"));
            assert_eq!(ask(output), ask(input), "{command} {input}");
        }
    }
    folder.ok("export copy.obj --splines -o again.obj");
    assert_eq!(folder.text("again.obj"), folder.text("copy.obj"));
    assert!(
        folder
            .fails(1, "export gallery:lantern -o a.bpt")
            .contains("save as .obj")
    );
    assert!(
        folder
            .fails(1, "export gallery:torus -o a.bpt")
            .contains("no control points")
    );
}

#[test]
fn polylines_are_revolved_measured_and_saved() {
    let folder = Folder::new();
    folder.write("can.obj", format!("{CAN}f 1 2 3\n"));
    let facts = folder.json("info can.obj --as revolution --angle 180 --json");
    let near = |key: &str, value: f64| (facts[key].as_f64().unwrap() / value - 1.0).abs() < 1e-6;
    assert!(near("area", 3.0 * PI) && near("volume", PI), "{facts}");

    folder.ok("export can.obj --as revolution --splines -o turned.obj");
    let point = folder.json("eval turned.obj --at 0.4,1.5 --json");
    let [x, y, z] = [0, 1, 2].map(|k| point["position"][k].as_f64().unwrap());
    assert!((x.hypot(z) - 1.0).abs() < 1e-12 && (y - 1.0).abs() < 1e-12);
}

#[test]
fn options_that_fit_nothing_are_errors() {
    let folder = Folder::new();
    folder.write("can.obj", CAN);
    folder.write(
        "a.surf",
        "f(x, y : real) : real = x;\nplot f { texture: \"no.png\" };",
    );
    for (line, cause) in [
        ("gallery:torus --as revolution", "takes a curve"),
        ("can.obj --as sdf", "takes an equation"),
        ("a.surf", "a.surf:2:19"),
        ("gallery:torus --texture can.obj", "expected a PNG or JPEG"),
    ] {
        let said = folder.fails(1, &format!("render {line} -o a.png"));
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn compare_measures_curves_on_each_path() {
    let folder = Folder::new();
    let arch = "v 0 0 0\nv 0 2 0\nv 3 2 1\nv 2 0 0\ncstype bezier\ndeg 3\ncurv 0 1 1 2 3 4\nparm u 0 1\nend\n";
    folder.write("arch.obj", arch);
    let found = folder.json("compare arch.obj --size 200x150 --frames 1 --json");
    let runs = found["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 3);
    for run in runs {
        let error = run["error"]["max_px"].as_f64().unwrap();
        assert!(
            (0.1..=0.5).contains(&error) && run["triangles"] == 0,
            "{run}"
        );
        assert!(run["segments"].as_u64() > Some(5), "{run}");
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn info_agrees_with_the_manifest() {
    let (folder, corpus) = (
        Folder::new(),
        PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap()),
    );
    let manifest: Value = std::fs::read_to_string(corpus.join("manifest.json"))
        .unwrap()
        .parse()
        .unwrap();
    let entries = manifest.as_array().unwrap().iter();
    let splines = entries.filter(|entry| entry["path"].as_str().unwrap().starts_with("splines/"));
    let mut count = 0;
    for entry in splines {
        let path = corpus.join(entry["path"].as_str().unwrap());
        let (found, facts) = (
            folder.json(&format!("info '{}' --json", path.display())),
            &entry["facts"],
        );
        assert_eq!(found["kind"], "splines");
        for key in [
            "surfaces",
            "curves",
            "control_points",
            "trimmed_surfaces",
            "rational_surfaces",
        ] {
            assert!(
                facts[key].is_null() || found[key] == facts[key],
                "{key}: {found}"
            );
        }
        assert_eq!(facts["trimmed"], found["trimmed_surfaces"] != 0);
        for (corner, axis) in (0..6).map(|k| (k / 3, k % 3)) {
            let at = |bounds: &Value| bounds[corner][axis].as_f64().unwrap();
            let listed = at(&facts["control_point_bounds"]);
            assert!(
                (at(&found["control_point_bounds"]) - listed).abs() < 1e-9,
                "{found}"
            );
            // What is drawn lies within the control points.
            assert!(
                (at(&found["bounds"]) - listed) * [-1.0, 1.0][corner] < 1e-9,
                "{found}"
            );
        }
        count += 1;
    }
    assert!(count >= 5);
}
