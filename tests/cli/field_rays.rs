//! `raycast` on fields.

#[path = "../../engine/geometry/src/tetra/ray/tests/reference.rs"]
mod reference;

use std::path::PathBuf;

use glam::DVec3;
use serde_json::{Value, json};
use versine_formats::data::{Options, read_cells};

use crate::support::*;

/// The unit cell, with 1 + 4x, the position, and an array with a hole.
const CELL: &str = "# vtk DataFile Version 3.0\ncell\nASCII\nDATASET UNSTRUCTURED_GRID
POINTS 4 double\n0 0 0 1 0 0 0 1 0 0 0 1\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n";
const ARRAYS: &str = "POINT_DATA 4\nFIELD all 3\nheat 1 4 double\n1 5 1 1
place 3 4 double\n0 0 0 1 0 0 0 1 0 0 0 1\npatchy 1 4 double\n1 nan 1 1\n";
/// A hit and a miss.
const RAYS: &str = "ox,oy,oz,dx,dy,dz\n-1,0.25,0.5,2,0,0\n-1,2,2,1,0,0\n";

fn with_cell() -> Folder {
    let folder = Folder::new();
    folder.write("cell.vtk", format!("{CELL}{ARRAYS}"));
    folder.write("rays.csv", RAYS);
    folder
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn rows_hold_the_closed_form_for_one_cell() {
    let folder = with_cell();
    assert_eq!(
        folder.ok("raycast cell.vtk --rays rays.csv --array heat"),
        "ray,hit,t,distance,x,y,z,face,cell,last_t,last_distance,last_x,last_y,last_z,last_face,\
         last_cell,cells,length,value,integral\n\
         0,1,0.5,1,0,0.25,0.5,1,0,0.625,1.25,0.25,0.25,0.5,0,0,1,0.25,1,0.375\n\
         1,0,,,,,,,,,,,,,,,0,0,,0\n"
    );
    assert_eq!(
        folder.ok("raycast cell.vtk --rays rays.csv --array place --per-cell"),
        "ray,cell,v0,v1,v2,v3,t,distance,x,y,z,face,w0,w1,w2,w3,last_t,last_distance,last_x,\
         last_y,last_z,last_face,last_w0,last_w1,last_w2,last_w3,length,value_0,value_1,value_2,\
         integral_0,integral_1,integral_2\n\
         0,0,0,1,2,3,0.5,1,0,0.25,0.5,1,0.25,0,0.25,0.5,0.625,1.25,0.25,0.25,0.5,0,0,0.25,0.25,0.5,\
         0.25,0,0.25,0.5,0.03125,0.0625,0.125\n"
    );
}

#[test]
fn json_tells_of_segments_misses_holes_and_meshes_without_arrays() {
    let folder = with_cell();
    folder.write("inside.csv", "0.125,0.25,0.25,0.25,0,0\n");
    let found = folder.json("raycast cell.vtk --rays inside.csv --array heat --segments --json");
    let end = |t: f64, x: f64| {
        let (point, weights) = ([x, 0.25, 0.25], [0.5 - x, x, 0.25, 0.25]);
        json!({"t": t, "distance": t / 4.0, "point": point, "face": null, "cell": 0, "weights": weights})
    };
    let ray = json!({"hit": true, "cells": 1, "first": end(0.0, 0.125), "last": end(1.0, 0.375),
        "length": 0.25, "value": 1.5, "integral": 0.5});
    assert_eq!(found, json!({"array": "heat", "rays": [ray]}));

    let rays = &folder.json("raycast cell.vtk --rays rays.csv --array patchy --json")["rays"];
    let totals = |ray: &Value| json!([ray["length"], ray["value"], ray["integral"]]);
    assert_eq!(totals(&rays[0]), json!([0.25, null, 0.0]));
    assert_eq!(totals(&rays[1]), json!([0.0, null, 0.0]));
    assert!(rays[1]["hit"] == false && rays[1]["first"].is_null());

    folder.write("bare.vtk", CELL);
    let bare = folder.json("raycast bare.vtk --rays rays.csv --json");
    assert_eq!(totals(&bare["rays"][0]), json!([0.25, null, null]));
    assert!(
        folder
            .ok("raycast bare.vtk --rays rays.csv")
            .ends_with(",0,0\n")
    );
}

#[test]
fn rays_on_the_lines_of_a_grid_integrate_a_linear_field() {
    let folder = Folder::new();
    let values = (0..64).map(|k| format!("{}\n", k % 4 + 2 * (k / 4 % 4) + 3 * (k / 16)));
    let head = "# vtk DataFile Version 3.0\ngrid\nASCII\nDATASET STRUCTURED_POINTS
DIMENSIONS 4 4 4\nORIGIN 0 0 0\nSPACING 1 1 1\nPOINT_DATA 64\nSCALARS f double\nLOOKUP_TABLE default\n";
    folder.write("grid.vtk", head.to_owned() + &values.collect::<String>());
    // Along an inner line, an outer edge, a side's diagonal and the cube's, and past a corner.
    folder.write(
        "rays.csv",
        "-1,1,2,1,0,0\n3,3,9,0,0,-1\n0,0,0,1,1,0\n4,4,4,-1,-1,-1\n2,4,3,1,-1,0\n",
    );
    let expected = [
        (9.0, 9.5),
        (9.0, 13.5),
        (18.0, 4.5),
        (27.0, 9.0),
        (0.0, 18.0),
    ];
    let found = folder.json("raycast grid.vtk --rays rays.csv --json --per-cell");
    for (index, (squared, mean)) in expected.into_iter().enumerate() {
        let (ray, length) = (&found["rays"][index], f64::sqrt(squared));
        let cells = ray["per_cell"].as_array().unwrap();
        assert!(ray["hit"] == true && ray["cells"] == cells.len(), "{ray}");
        for (key, expected) in [("length", length), ("integral", length * mean)] {
            let sum: f64 = cells.iter().map(|cell| number(&cell[key])).sum();
            assert!((number(&ray[key]) - expected).abs() < 1e-12, "{ray}");
            assert!((sum - expected).abs() < 1e-12, "{ray}");
        }
    }
}

#[test]
fn what_does_not_apply_is_refused() {
    let folder = with_cell();
    folder.write("one.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    folder.write("short.csv", "-1,0.25,0.5,1e-320,0,0\n");
    for (line, message) in [
        (
            "cell.vtk --rays rays.csv --method hull",
            "for triangle meshes",
        ),
        ("cell.vtk --rays rays.csv --array cold", "heat"),
        ("cell.vtk --rays short.csv", "a longer direction"),
        ("cell.vtk --rays rays.csv -o cell.vtk", "is an input"),
        ("one.obj --rays rays.csv --per-cell", "are for fields"),
    ] {
        let error = folder.fails(1, &format!("raycast {line}"));
        assert!(error.contains(message), "{error}");
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn rays_through_the_corpus_agree_with_exact_brute_force() {
    let corpus = PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap()).join("fields");
    let (folder, mut rng, mut files) = (Folder::new(), fastrand::Rng::with_seed(1), 0);
    for path in corpus
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let mesh = read_cells(&path, &Options::default(), &mut versine_formats::unwatched)
            .unwrap()
            .cells
            .field
            .mesh;
        let Some(bounds) = mesh.bounds() else {
            continue;
        };
        let count = mesh.cells.len() as u32;
        let ray = |k: usize| {
            let [a, b, c, d] = mesh.corners(rng.u32(..count));
            let [far, ..] = mesh.corners(rng.u32(..count));
            let anywhere = bounds.centre()
                + bounds.size() * (DVec3::new(rng.f64(), rng.f64(), rng.f64()) * 2.0 - 1.0);
            let (origin, direction) = match k % 6 {
                0 => (a, b - a),
                1 => (a, if far == a { d - a } else { far - a }),
                2 => (b, c.midpoint(d) - b),
                3 => (c, DVec3::AXES[rng.usize(..3)]),
                4 => (anywhere, a - anywhere),
                _ => (anywhere, (a + b + c + d) / 4.0 - anywhere),
            };
            (origin - direction * f64::from(rng.u8(..2)), direction)
        };
        let rays: Vec<_> = (0..90).map(ray).collect();
        let row =
            |(o, d): &(DVec3, DVec3)| format!("{},{},{},{},{},{}\n", o.x, o.y, o.z, d.x, d.y, d.z);
        folder.write("rays.csv", rays.iter().map(row).collect::<String>());
        let found = folder.json(&format!(
            "raycast '{}' --rays rays.csv --json",
            path.display()
        ));
        for (index, &(origin, direction)) in rays.iter().enumerate() {
            let cells = (0..count).map(|cell| mesh.corners(cell));
            let expected = reference::stretches((origin, direction, f64::INFINITY), cells);
            let ray = &found["rays"][index];
            let case = format!(
                "{} {origin} {direction}: {ray} {expected:?}",
                path.display()
            );
            assert_eq!(ray["hit"], !expected.is_empty(), "{case}");
            let (Some([entry, _]), Some([_, exit])) = (expected.first(), expected.last()) else {
                continue;
            };
            let span = expected.iter().map(|[entry, exit]| exit - entry).sum();
            for (distance, t) in [
                (&ray["length"], span),
                (&ray["first"]["distance"], *entry),
                (&ray["last"]["distance"], *exit),
            ] {
                let error = (number(distance) - t * direction.length()).abs();
                assert!(error <= 1e-9 * bounds.size().length(), "{case}");
            }
        }
        files += 1;
    }
    assert!(files >= 9, "{files}");
}
