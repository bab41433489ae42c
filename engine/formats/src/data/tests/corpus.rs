use std::path::PathBuf;

use serde_json::{Value, json};

use versine_geometry::data::finite_range;

use super::*;
use crate::vtk::{DataArray, Shape};

/// The files in these folders, each with its facts.
fn entries(folders: &[&str]) -> Vec<(PathBuf, Value)> {
    let root = PathBuf::from(std::env::var_os("VERSINE_CORPUS").expect("VERSINE_CORPUS is set"));
    let manifest = std::fs::read(root.join("manifest.json")).unwrap();
    let manifest: Vec<Value> = serde_json::from_slice(&manifest).unwrap();
    let entry = |entry: &Value| {
        let path = entry["path"].as_str()?;
        let is_wanted = folders.contains(&path.split('/').next()?);
        is_wanted.then(|| (root.join(path), entry["facts"].clone()))
    };
    let entries: Vec<_> = manifest.iter().filter_map(entry).collect();
    assert!(entries.len() >= 2 * folders.len());
    entries
}

fn is_close(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_close(a, b))
        }
        _ => (found.as_f64().zip(expected.as_f64()))
            .is_some_and(|(a, b)| (a - b).abs() <= 2e-7 * b.abs()),
    }
}

fn check(path: &Path, found: Value, expected: &Value) {
    assert!(
        is_close(&found, expected),
        "{path:?}: {found}, not {expected}"
    );
}

fn load(path: &Path, kind: Kind) -> DataFile {
    let is_height_map = kind == Kind::Terrain && path.extension().unwrap() == "png";
    let options = Options {
        as_kind: is_height_map.then_some(kind),
        ..Options::default()
    };
    let file = read(path, &options, &mut crate::unwatched)
        .unwrap()
        .unwrap();
    assert_eq!(file.facts.kind, kind, "{path:?}");
    file
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn terrain_volumes_and_images_agree_with_the_manifest() {
    let kinds = [
        ("terrain", Kind::Terrain),
        ("volumes", Kind::Volume),
        ("images", Kind::Image),
    ];
    for (folder, kind) in kinds {
        for (path, facts) in entries(&[folder]) {
            let file = load(&path, kind);
            let info = file.facts.to_json();
            check(&path, info["dimensions"].clone(), &facts["dimensions"]);
            if kind != Kind::Image {
                check(
                    &path,
                    info["range"].clone(),
                    &json!([facts["min"], facts["max"]]),
                );
            }
            if let Data::Terrain(terrain) = &file.data {
                let holes = terrain.heights.iter().filter(|h| h.is_nan()).count();
                check(&path, json!(holes), &facts["nodata_count"]);
            }
            if let Some(scale) = facts.get("pixel_scale") {
                let terrain = file.terrain();
                let cells = glam::DVec2::from(terrain.dimensions.map(|count| count as f64 - 1.0));
                let cell = terrain.degrees.unwrap_or(terrain.extent()).size() / cells;
                check(&path, json!([cell.x, cell.y, 0]), scale);
            }
            if let Some(directions) = facts.get("space_directions") {
                let lattice = file.grid().lattice;
                check(&path, json!(lattice.steps().to_cols_array_2d()), directions);
                check(&path, json!(lattice.origin.to_array()), &facts["origin"]);
            }
        }
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn points_agree_with_the_manifest() {
    for (path, facts) in entries(&["points"]) {
        let file = load(&path, Kind::Points);
        check(&path, json!(file.facts.points), &facts["count"]);
        // Closer than `check`, since map coordinates must keep more digits than an `f32` has.
        let [lo, hi]: [[f64; 3]; 2] = serde_json::from_value(facts["bounds"].clone()).unwrap();
        assert!(
            file.facts.bounds.lo.abs_diff_eq(lo.into(), 1e-8),
            "{path:?}"
        );
        assert!(
            file.facts.bounds.hi.abs_diff_eq(hi.into(), 1e-8),
            "{path:?}"
        );
        let others = facts["other_columns"].as_object().unwrap();
        let ranges = file.cloud().columns.iter().map(|c| json!(c.range()));
        check(&path, ranges.collect(), &others.values().cloned().collect());
        assert_eq!(file.cloud().colours.is_some(), others.len() >= 3);
        assert_eq!(file.warnings, []);
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn flow_agrees_with_the_manifest() {
    for (path, facts) in entries(&["flow"]) {
        let file = load(&path, Kind::Flow);
        let (info, array) = (file.facts.to_json(), &file.grid().arrays[0]);
        if let Some(width) = facts.get("width") {
            assert_eq!(info["dimensions"], json!([width, facts["height"]]));
            continue;
        }
        check(&path, info["dimensions"].clone(), &facts["dimensions"]);
        check(&path, info["range"].clone(), &facts["speed_range"]);
        let range = |component: usize| {
            let values = array
                .values
                .iter()
                .skip(component)
                .step_by(array.components);
            finite_range(values.map(|&value| value.into()))
        };
        check(&path, json!(range(0)), &facts["u_range"]);
        check(&path, json!(range(1)), &facts["v_range"]);
        if let Some(bounds) = facts.get("bounds") {
            let (lo, hi) = (file.facts.bounds.lo, file.facts.bounds.hi);
            check(&path, json!([[lo.x, lo.y], [hi.x, hi.y]]), bounds);
            check(&path, info["points"].clone(), &facts["count"]);
        }
    }
}

fn check_arrays(path: &Path, arrays: &[DataArray], facts: &Value) {
    assert_eq!(arrays.len(), facts.as_object().unwrap().len(), "{path:?}");
    for array in arrays {
        let facts = &facts[&array.name];
        check(path, json!(array.components), &facts["components"]);
        let range = facts.get("range").unwrap_or(&facts["magnitude_range"]);
        check(path, json!(array.range()), range);
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn vtk_files_agree_with_the_manifest() {
    const TYPES: &str = "- Vertex - Line - Triangle TriangleStrip Polygon - Quad Tetra Voxel \
                         Hexahedron Wedge - - - - - - - - - - QuadraticTetra";
    for (path, facts) in entries(&["fields", "volumes"]) {
        let Some(counts) = facts["cells"].as_object() else {
            continue;
        };
        let file = read(&path, &Options::default(), &mut crate::unwatched);
        let info = file.unwrap().unwrap().facts.to_json();
        check(&path, info["points"].clone(), &facts["points"]);
        check(&path, info["bounds"].clone(), &facts["bounds"]);
        assert_eq!(info["dimensions"], facts["dimensions"], "{path:?}");
        let set = vtk::read(&std::fs::read(&path).unwrap(), &mut Vec::new()).unwrap();
        check_arrays(&path, &set.point_arrays, &facts["point_arrays"]);
        check_arrays(&path, &set.cell_arrays, &facts["cell_arrays"]);
        let total: u64 = counts.values().filter_map(Value::as_u64).sum();
        assert_eq!(set.shape.cell_count() as u64, total, "{path:?}");
        if let Shape::Unstructured { cells, .. } = &set.shape {
            for (name, count) in counts {
                let wanted = TYPES.split(' ').position(|other| other == name).unwrap();
                let found = cells.iter().filter(|cell| usize::from(cell.0) == wanted);
                check(&path, json!(found.count()), count);
            }
        }
    }
}
