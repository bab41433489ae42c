//! `versine simplify` for vector fields.

#[path = "../../engine/geometry/src/tetra/simplify/tests/invariants.rs"]
mod invariants;

use std::path::{Path, PathBuf};

use glam::DVec3;
use serde_json::{Value, json};
use versine_formats::data::{Options, read_cells};
use versine_formats::vtk::{self, FieldFormat};
use versine_geometry::Aabb;
use versine_geometry::tetra::{
    Attribute, FACES, FieldMethod, FieldOptions, TetField, TetMesh, critical_points, signed_volume,
};

use crate::support::*;

/// With in.vtu: the cube from 1 to 2 in 3,645 cells, with `linear` and `swirl` and the scalars `x`.
fn folder_with_cube() -> Folder {
    let mesh = TetMesh::block(Aabb::between(DVec3::ONE, DVec3::splat(2.0)), [9; 3]);
    let points = || mesh.positions.iter();
    let swirl = |p: &DVec3| DVec3::new((3.0 * p.y).sin(), (3.0 * p.z).cos(), p.x * p.x - 2.0);
    let point_arrays = vec![
        Attribute::of_vectors("linear", points().map(|p| DVec3::new(p.x, 2.0 * p.x, 0.0))),
        Attribute::of_vectors("swirl", points().map(swirl)),
        Attribute {
            components: 1,
            values: points().map(|p| p.x).collect(),
            ..Attribute::of_vectors("x", [])
        },
    ];
    let field = TetField {
        mesh,
        point_arrays,
        cell_arrays: Vec::new(),
    };
    let (folder, mut bytes) = (Folder::new(), Vec::new());
    let format = FieldFormat::from_extension("vtu").unwrap();
    vtk::write(&mut bytes, format, &field).unwrap();
    folder.write("in.vtu", bytes);
    folder
}

fn read(path: &Path) -> TetField {
    let file = read_cells(path, &Options::default(), &mut versine_formats::unwatched).unwrap();
    file.cells.field
}

fn number(report: &Value, pointer: &str) -> f64 {
    report.pointer(pointer).unwrap().as_f64().unwrap()
}

#[test]
fn the_linear_cube_becomes_a_dozen_cells_by_every_method() {
    let folder = folder_with_cube();
    for method in FieldMethod::ALL.map(FieldMethod::name) {
        let report = folder.json(&format!(
            "simplify in.vtu -o out.vtk --tetrahedra 12 --method {method} --json"
        ));
        assert_eq!(
            [
                &report["input_tetrahedra"],
                &report["method"],
                &report["stopped"]
            ],
            [&json!(3645), &json!(method), &Value::Null]
        );
        assert!(
            number(&report, "/difference_percent/max") < 1e-9,
            "{report}"
        );
        let small = read(&folder.path("out.vtk"));
        assert!(small.mesh.cells.len() <= 12 && report["tetrahedra"] == small.mesh.cells.len());
        let x = (small.point_arrays.iter()).find(|array| array.name == "x");
        for (value, position) in x.unwrap().values.iter().zip(&small.mesh.positions) {
            assert!((value - position.x).abs() < 1e-9);
        }
    }
}

#[test]
fn the_error_is_the_one_that_diff_reports() {
    let folder = folder_with_cube();
    let line = "simplify in.vtu -o out.vtu --array swirl --error 4 --faces 20 --json";
    let report = folder.json(line);
    let measured = folder.json("diff in.vtu out.vtu --array swirl --json");
    for key in ["angle_degrees", "difference_percent"] {
        assert_eq!(report[key], measured[key]);
    }
    assert!((2.5..=4.0).contains(&number(&measured, "/difference_percent/max")));
    assert_eq!(report["stopped"], "fewer would exceed the error");
    // At x = sqrt 2, y = pi / 3 and z = pi / 2.
    assert_eq!(
        [&report["input_critical_points"], &report["critical_points"]],
        [1, 1]
    );
}

#[test]
fn it_says_why_it_stopped_short() {
    let folder = folder_with_cube();
    let outcome = folder.run(
        "simplify in.vtu -o out.vtu --ratio 0.01 --lock-boundary --boundary-angle 0 --method half-edge --weights 0,1,0,1,1",
    );
    assert!(outcome.out.contains("of 3645 tetrahedra"), "{outcome:?}");
    assert!(
        outcome.err.contains("would move the locked boundary"),
        "{outcome:?}"
    );
}

#[test]
fn it_says_what_is_wrong_and_writes_nothing() {
    let folder = folder_with_cube();
    let head = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 1 0 0 0 1 0 0 0 1\n";
    folder.write(
        "bare.vtk",
        format!("{head}CELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n"),
    );
    folder.write(
        "flat.vtk",
        format!("{head}CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\n"),
    );
    folder.write("mesh.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    let names = folder.names();
    for (status, arguments, expected) in [
        (1, "bare.vtk -o out.vtu", "expected a vector array"),
        (1, "flat.vtk -o out.vtu", "expected volume cells"),
        (1, "in.vtu -o out.vtu --array x", "expected a vector array"),
        (1, "in.vtu -o out.ply", "name it .vtu or .vtk"),
        (1, "in.vtu -o in.vtu", "is an input"),
        (
            1,
            "mesh.obj -o out.obj --boundary-angle 5",
            "are for fields",
        ),
        (1, "in.vtu -o out.vtu --weights 1,1,1,1,1", "needs --method"),
        (2, "in.vtu -o out.vtu --weights 0,0,0,0,0", "five numbers"),
        (2, "in.vtu -o out.vtu --weights -1,1,1,1,1", "five numbers"),
        (2, "in.vtu -o out.vtu --method best", "half-edge"),
        (2, "in.vtu -o out.vtu --boundary-angle 91", "from 0 to 90"),
    ] {
        let message = folder.fails(status, &format!("simplify {arguments} --ratio 0.5"));
        assert!(message.contains(expected), "{arguments}: {message}");
    }
    assert_eq!(folder.names(), names);
}

fn corpus() -> PathBuf {
    PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap()).join("fields")
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_blunt_fin_is_within_the_errors_of_the_paper() {
    let (folder, fin) = (Folder::new(), corpus().join("bluntfin_tets.vtu"));
    for (ratio, cells, angle, difference) in [(0.25, 46830, 0.162, 0.36), (0.1, 18732, 0.456, 0.84)]
    {
        let fin = fin.display();
        folder.ok(&format!(
            "simplify '{fin}' -o out.vtu --ratio {ratio} --array velocity --boundary-angle 45"
        ));
        let report = folder.json(&format!("diff '{fin}' out.vtu --array velocity --json"));
        assert!(
            number(&report, "/tetrahedra/1") <= f64::from(cells),
            "{report}"
        );
        assert!(number(&report, "/angle_degrees/mean") <= angle, "{report}");
        assert!(
            number(&report, "/difference_percent/mean") <= difference,
            "{report}"
        );
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_field_of_the_corpus_is_simplified_or_told_what_it_lacks() {
    let (folder, mut simplified) = (Folder::new(), 0);
    for path in corpus()
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let (name, input) = (path.display().to_string(), read(&path));
        let line = format!("simplify '{name}' -o out.vtu --ratio 0.2");
        if input.vectors().is_none() || input.mesh.cells.is_empty() {
            let message = folder.fails(1, &line);
            assert!(message.contains("a vector array") || message.contains("volume cells"));
            continue;
        }
        folder.ok(&line);
        let output = read(&folder.path("out.vtu"));
        invariants::assert_faithful(
            &input,
            &output,
            FieldOptions::default().boundary_angle,
            &name,
        );
        simplified += usize::from(output.mesh.cells.len() < input.mesh.cells.len() / 2);
    }
    assert!(simplified >= 5);
}
