//! Files of cells in `versine info`, and `versine diff` for fields.

use serde_json::{Value, json};

use crate::support::*;

type Vectors<'a> = (&'a str, &'a dyn Fn([f64; 3]) -> [f64; 3]);

/// A curvilinear grid of `count` cubed points on the cube from 1 to 2, with the scalars `p`.
fn cube(count: usize, arrays: &[Vectors]) -> String {
    let total = count.pow(3);
    let place = |k: usize| {
        [k, k / count, k / count / count].map(|k| 1.0 + (k % count) as f64 / (count - 1) as f64)
    };
    let list = |map: &dyn Fn([f64; 3]) -> [f64; 3]| {
        let rows = (0..total).map(|k| map(place(k)).map(|value| value.to_string()).join(" "));
        rows.collect::<Vec<_>>().join("\n")
    };
    let mut text = format!(
        "# vtk DataFile Version 3.0\ncube\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS {count} {count} {count}\n\
         POINTS {total} double\n{}\nPOINT_DATA {total}\nSCALARS p float\n{}\n",
        list(&|point| point),
        "7 ".repeat(total)
    );
    for (name, map) in arrays {
        text += &format!("VECTORS {name} double\n{}\n", list(map));
    }
    text
}

fn along_x([x, ..]: [f64; 3]) -> [f64; 3] {
    [x, 0.0, 0.0]
}

fn diagonal([x, ..]: [f64; 3]) -> [f64; 3] {
    [x, x, 0.0]
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() < 1e-9,
        "{found}, not {expected}"
    );
}

#[test]
fn info_counts_the_tetrahedra() {
    let folder = Folder::new();
    folder.write("a.vtk", cube(3, &[("v", &along_x)]));
    let expected = json!({
        "kind": "field", "tetrahedra": 48, "points": 27, "dimensions": [3, 3, 3],
        "bounds": [[1.0, 1.0, 1.0], [2.0, 2.0, 2.0]], "arrays": ["v", "p"], "range": [1.0, 2.0],
    });
    assert_eq!(folder.json("info a.vtk --json"), expected);
    assert_eq!(
        folder.json("info a.vtk --array p --json")["range"],
        json!([7.0, 7.0])
    );
}

#[test]
fn diff_measures_angles_and_differences() {
    let folder = Folder::new();
    folder.write("a.vtk", cube(4, &[("v", &along_x), ("w", &diagonal)]));
    folder.write("b.vtk", cube(2, &[("w", &diagonal), ("v", &diagonal)]));
    let report = folder.json("diff a.vtk b.vtk --grid 5x6x7 --json -o errors.vtk");
    assert_near(&report["angle_degrees"]["max"], 45.0);
    assert_near(&report["angle_degrees"]["mean"], 45.0);
    assert_near(&report["difference_percent"]["max"], 200.0);
    assert_near(&report["difference_percent"]["mean"], 150.0);
    assert_eq!(
        (&report["arrays"], &report["tetrahedra"]),
        (&json!(["v", "v"]), &json!([162, 6]))
    );
    assert!(report["samples"] == 210 && report["extrapolated"] == 0);
    let grid = folder.json("info errors.vtk --json");
    assert_eq!(
        (&grid["dimensions"], &grid["range"]),
        (&json!([5, 6, 7]), &json!([100.0, 200.0]))
    );

    let same = folder.json("diff a.vtk b.vtk --array w --json");
    assert_near(&same["difference_percent"]["max"], 0.0);
    assert_eq!(same["samples"], 1_000_000);
    let text = folder.ok("diff a.vtk b.vtk --grid 5");
    assert!(
        text.contains("200.0000  150.0000") && text.contains("125 nodes"),
        "{text}"
    );

    folder.write("still.vtk", cube(2, &[("other", &|_| [0.0; 3])]));
    let outcome = folder.run("diff a.vtk still.vtk --grid 3 --json");
    let report: Value = outcome.out.parse().unwrap();
    assert!(outcome.err.contains("no vectors `v`"), "{}", outcome.err);
    assert!(report["angle_degrees"].is_null() && report["zero_vectors"] == 27);
}

#[test]
fn diff_says_what_a_file_lacks() {
    let folder = Folder::new();
    folder.write("a.vtk", cube(2, &[("v", &along_x)]));
    folder.write("scalar.vtk", cube(2, &[]));
    folder.write(
        "flat.vtk",
        cube(2, &[("v", &along_x)]).replace("2 2 2\nPOINTS", "4 2 1\nPOINTS"),
    );
    folder.write("mesh.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    for (status, rest, part) in [
        (
            1,
            "a.vtk scalar.vtk",
            "scalar.vtk: expected a vector array, of 2 or 3 components, but the file has only `p`",
        ),
        (1, "a.vtk a.vtk --array p", "--array can choose `v`"),
        (1, "a.vtk a.vtk --array q", "there is no array `q`"),
        (1, "flat.vtk a.vtk", "flat.vtk: expected volume cells"),
        (1, "a.vtk mesh.obj", "mesh.obj: expected a field"),
        (1, "a.vtk missing.vtu", "cannot read missing.vtu"),
        (1, "a.vtk scalar.vtk -o a.vtk", "is an input"),
        (1, "a.vtk a.vtk -o d.ply", "name it .png or .vtk"),
        (1, "a.vtk a.vtk --samples 9", "--grid"),
        (1, "mesh.obj mesh.obj --grid 9", "are for fields"),
        (2, "a.vtk a.vtk --grid 1", "2 or more"),
        (2, "a.vtk a.vtk --grid 1e9", "at most"),
    ] {
        let message = folder.fails(status, &format!("diff {rest}"));
        assert!(message.contains(part), "{rest}: {message}");
    }
}

#[test]
fn the_picture_is_bright_where_the_error_lies() {
    let folder = Folder::new();
    let disturbed = |point: [f64; 3]| [point[0], f64::from(point == [1.75, 1.5, 1.5]), 0.0];
    folder.write("a.vtk", cube(5, &[("v", &along_x)]));
    folder.write("b.vtk", cube(5, &[("v", &disturbed)]));
    let view =
        "--size 480x200 --eye 1.5,-1.5,1.5 --target 1.5,1.5,1.5 --background black --colormap gray";
    for measure in ["difference", "angle"] {
        folder.ok(&format!(
            "diff a.vtk b.vtk --grid 21 -o d.png --color {measure} {view} --validate"
        ));
        let (_, frames) = folder.frames("d.png");
        let pixels_per_unit = 100.0 / 22.5_f64.to_radians().tan() / 3.0;
        let at =
            |x: f64| frames[0][4 * (100 * 480 + (240.0 + (x - 1.5) * pixels_per_unit) as usize)];
        assert!(
            at(1.75) > 80 && at(1.25) < 10,
            "{} and {}",
            at(1.75),
            at(1.25)
        );
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn info_agrees_with_the_manifest() {
    let root = std::path::PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap());
    let manifest: Vec<Value> =
        serde_json::from_slice(&std::fs::read(root.join("manifest.json")).unwrap()).unwrap();
    let fields = manifest
        .iter()
        .filter(|entry| entry["path"].as_str().unwrap().starts_with("fields/"));
    assert!(fields.clone().count() >= 10);
    for entry in fields {
        let (path, facts) = (root.join(entry["path"].as_str().unwrap()), &entry["facts"]);
        let outcome = Folder::new().run(&format!("info '{}' --json", path.display()));
        let info: Value = outcome.out.parse().unwrap();
        let flat = outcome.err.split_once("flat cell was left out (");
        let flat: u64 = flat.map_or(0, |(_, rest)| {
            rest.split(' ').next().unwrap().parse().unwrap()
        });
        let pieces = |(kind, count): (&String, &Value)| {
            count.as_u64().unwrap()
                * match kind.as_str() {
                    "Tetra" | "QuadraticTetra" => 1,
                    "Wedge" => 3,
                    "Hexahedron" | "Voxel" => 6,
                    _ => 0,
                }
        };
        let tetrahedra: u64 = facts["cells"].as_object().unwrap().iter().map(pieces).sum();
        assert_eq!(
            (&info["kind"], &info["points"]),
            (&json!("field"), &facts["points"]),
            "{path:?}"
        );
        assert_eq!(info["tetrahedra"], tetrahedra - flat, "{path:?}");
        let assert_pair = |found: &Value, expected: &Value| {
            for (k, expected) in expected.as_array().unwrap().iter().enumerate() {
                let (found, expected) = (found[k].as_f64().unwrap(), expected.as_f64().unwrap());
                assert!(
                    (found - expected).abs() <= 2e-7 * expected.abs(),
                    "{path:?}"
                );
            }
        };
        (0..2).for_each(|end| assert_pair(&info["bounds"][end], &facts["bounds"][end]));
        let mut arrays = facts["cell_arrays"].as_object().unwrap().clone();
        arrays.extend(facts["point_arrays"].as_object().unwrap().clone());
        let names: Vec<_> = info["arrays"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .collect();
        assert!(
            names.iter().all(|&name| arrays.contains_key(name))
                && arrays.keys().all(|name| names.contains(&name.as_str()))
        );
        if let Some(shown) = names.first().map(|&name| &arrays[name]) {
            assert_pair(
                &info["range"],
                shown.get("range").unwrap_or(&shown["magnitude_range"]),
            );
        }
    }
}
