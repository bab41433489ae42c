//! `versine export`. Each file is read back here by the letter of its format.

use std::collections::HashSet;

use glam::{DVec3, Vec3};
use serde_json::Value;

use crate::support::*;

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap())
}

fn point(bytes: &[u8], at: usize) -> DVec3 {
    Vec3::from([0, 4, 8].map(|k| f32::from_bits(word(bytes, at + k)))).as_dvec3()
}

fn ply(bytes: &[u8]) -> (String, Vec<[DVec3; 3]>) {
    let start = bytes
        .windows(11)
        .position(|window| window == b"end_header\n")
        .unwrap()
        + 11;
    let header = String::from_utf8(bytes[..start].to_vec()).unwrap();
    let count = |element: &str| {
        header
            .lines()
            .find_map(|line| line.strip_prefix(element))
            .unwrap()
            .parse::<usize>()
            .unwrap()
    };
    let stride = 4 * (header.matches("property").count() - 1);
    let faces = &bytes[start + stride * count("element vertex ")..];
    assert_eq!(faces.len(), 13 * count("element face "));
    let triangles = faces
        .chunks(13)
        .map(|face| [1, 5, 9].map(|k| point(bytes, start + stride * word(face, k) as usize)))
        .collect();
    (header, triangles)
}

fn obj(text: &str) -> Vec<[DVec3; 3]> {
    let rows = |tag: &'static str| {
        text.lines()
            .filter_map(move |line| line.strip_prefix(tag))
            .map(|row| row.split(' ').collect::<Vec<_>>())
    };
    let points: Vec<DVec3> = rows("v ")
        .map(|row| [0, 1, 2].map(|k| row[k].parse().unwrap()).into())
        .collect();
    assert_eq!(rows("vn ").count(), points.len());
    rows("f ")
        .map(|row| {
            [0, 1, 2]
                .map(|k| points[row[k].split('/').next().unwrap().parse::<usize>().unwrap() - 1])
        })
        .collect()
}

fn stl(bytes: &[u8]) -> Vec<[DVec3; 3]> {
    assert_eq!(bytes.len(), 84 + 50 * word(bytes, 80) as usize);
    bytes[84..]
        .chunks(50)
        .map(|face| [12, 24, 36].map(|k| point(face, k)))
        .collect()
}

fn glb(bytes: &[u8]) -> Vec<[DVec3; 3]> {
    assert_eq!(
        (&bytes[..4], word(bytes, 8) as usize),
        (&b"glTF"[..], bytes.len())
    );
    let length = word(bytes, 12) as usize;
    let (file, data): (Value, _) = (
        serde_json::from_slice(&bytes[20..20 + length]).unwrap(),
        &bytes[28 + length..],
    );
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let buffer = |accessor: &Value| {
        let view = &file["bufferViews"][number(&file["accessors"][number(accessor)]["bufferView"])];
        &data[number(&view["byteOffset"])..][..number(&view["byteLength"])]
    };
    let primitive = &file["meshes"][0]["primitives"][0];
    assert!((point(buffer(&primitive["attributes"]["NORMAL"]), 0).length() - 1.0).abs() < 1e-6);
    let positions = buffer(&primitive["attributes"]["POSITION"]);
    buffer(&primitive["indices"])
        .chunks(12)
        .map(|face| [0, 4, 8].map(|k| point(positions, 12 * word(face, k) as usize)))
        .collect()
}

#[test]
fn every_format_holds_the_torus_with_its_volume() {
    let folder = Folder::new();
    ["t.ply", "t.OBJ", "t.stl", "t.glb"]
        .iter()
        .for_each(|name| drop(folder.ok(&format!("export gallery:torus -o {name}"))));
    for triangles in [
        ply(&folder.read("t.ply")).1,
        obj(&folder.text("t.OBJ")),
        stl(&folder.read("t.stl")),
        glb(&folder.read("t.glb")),
    ] {
        let volume: f64 = triangles
            .iter()
            .map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0)
            .sum();
        assert!(
            (volume / (2.0 * std::f64::consts::PI.powi(2) * 2.0 * 0.64) - 1.0).abs() < 0.005,
            "{volume}"
        );
    }
    assert!(ply(&folder.read("t.ply")).0.contains("property float nx"));
    assert!(
        folder
            .fails(1, "export gallery:torus -o t.xyz")
            .contains(".stl")
    );
}

#[test]
fn as_drawn_has_the_counted_triangles_in_the_agreed_fields() {
    let (folder, view) = (
        Folder::new(),
        "gallery:torus gallery:sphere --size 320x200 --eye 4,2,1",
    );
    folder.ok(&format!("export {view} --as-drawn -o t.ply"));
    let (header, triangles) = ply(&folder.read("t.ply"));
    let fields: Vec<&str> = header
        .lines()
        .filter_map(|line| line.strip_prefix("property "))
        .collect();
    assert_eq!(
        fields,
        [
            "float x",
            "float y",
            "float z",
            "float u",
            "float v",
            "uint chart",
            "list uchar uint vertex_indices"
        ]
    );
    assert_eq!(
        folder.json(&format!("render {view} -o t.png --stats -"))["triangles"],
        triangles.len()
    );
}

/// The volume of triangles that, joined by position, run along each edge once in each direction.
#[track_caller]
fn closed_volume(triangles: &[[DVec3; 3]]) -> f64 {
    let key = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
    let edges: HashSet<_> = (triangles.iter())
        .flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)].map(|(from, to)| (key(from), key(to))))
        .collect();
    assert_eq!(edges.len(), 3 * triangles.len());
    assert!(
        edges
            .iter()
            .all(|&(from, to)| from != to && edges.contains(&(to, from)))
    );
    triangles
        .iter()
        .map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0)
        .sum()
}

#[test]
fn a_thickened_surface_is_closed_and_holds_area_times_thickness() {
    let folder = Folder::new();
    let square = "--range x=-1:1 --range y=-1:1";
    for input in [
        "gallery:moebius".to_owned(),
        "gallery:sphere gallery:torus".to_owned(),
        format!("-e 'z = sqrt(1 - x^2 - y^2)' {square}"),
        format!("-e 'z = abs(x + 0.3 y)' {square}"),
        format!("-e 'z = sqrt(x^2 + y^2)' -e 'z = 0.5 + 0x' {square}"),
        "-e 'x^2 + y^2 - z^2 = 1' --deviation 0.01".to_owned(),
    ] {
        folder.ok(&format!("export {input} -o surface.stl"));
        let outcome = folder.run(&format!("export {input} -o solid.stl --thickness 0.04"));
        assert!(
            outcome.status == 0 && !outcome.err.contains("warning"),
            "{input}: {outcome:?}"
        );
        let area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).length() / 2.0;
        let area: f64 = stl(&folder.read("surface.stl")).into_iter().map(area).sum();
        let ratio = closed_volume(&stl(&folder.read("solid.stl"))) / (0.04 * area);
        assert!((ratio - 1.0).abs() < 0.01, "{input}: {ratio}");
    }
}

#[test]
fn a_thickness_that_folds_is_warned_of_and_one_that_is_no_length_is_refused() {
    let folder = Folder::new();
    let line = "export gallery:torus --deviation 0.01 -o a.stl --thickness";
    for wrong in ["0", "-1", "nan", "inf", "thick", "0.1 --splines"] {
        let said = folder.fails(2, &format!("{line} {wrong}"));
        assert!(said.contains("--thickness"), "{said}");
    }
    let said = folder.fails(
        2,
        "export gallery:torus -o a.stl --thickness 0.1 --as-drawn",
    );
    assert!(said.contains("--as-drawn"), "{said}");
    assert!(
        folder
            .fails(1, &format!("{line} 1e-9"))
            .contains("at least")
    );
    assert!(
        folder
            .fails(1, &format!("{line} 1e300"))
            .contains("too large")
    );
    assert!(folder.names().is_empty());
    // The tube's radius is 0.8.
    for (thickness, folds) in [(1.2, false), (2.0, true)] {
        let outcome = folder.run(&format!("{line} {thickness}"));
        assert_eq!(
            outcome.err.contains("the offset folds"),
            folds,
            "{outcome:?}"
        );
        assert!(closed_volume(&stl(&folder.read("a.stl"))) > 0.0);
    }
}
