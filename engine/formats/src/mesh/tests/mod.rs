mod corpus;
mod errors;
mod reading;
mod round_trip;

use glam::DVec3;
use serde_json::Value;
use versine_geometry::collapse::unwatched;
use versine_geometry::mesh::{SimplifyOptions, Topology, simplify};

use super::MeshFormat::*;
use super::*;

const PLAIN: [MeshFormat; 5] = [Obj, Ply, Stl, Off, Glb];

/// By content alone.
fn file(bytes: impl AsRef<[u8]>) -> MeshFile {
    let bytes = bytes.as_ref();
    MeshFormat::detect(bytes, "").unwrap().read(bytes).unwrap()
}

fn written(format: MeshFormat, mesh: &TriangleMesh) -> Vec<u8> {
    let mut bytes = Vec::new();
    if format == Vpm {
        let options = SimplifyOptions {
            progressive: true,
            ..SimplifyOptions::default()
        };
        write_progressive(
            &mut bytes,
            &simplify(mesh, 0, options, &mut unwatched)
                .progressive
                .unwrap(),
        )
        .unwrap();
    } else {
        format
            .write(&mut bytes, mesh, &WriteOptions::default())
            .unwrap();
    }
    bytes
}

/// Of volume 4/3, with a colour at each vertex.
fn octahedron() -> TriangleMesh {
    TriangleMesh {
        positions: vec![
            DVec3::X,
            DVec3::Y,
            DVec3::Z,
            DVec3::NEG_X,
            DVec3::NEG_Y,
            DVec3::NEG_Z,
        ],
        triangles: vec![
            [0, 1, 2],
            [1, 3, 2],
            [3, 4, 2],
            [4, 0, 2],
            [1, 0, 5],
            [3, 1, 5],
            [4, 3, 5],
            [0, 4, 5],
        ],
        colors: (0..6).map(|k| [k, 50 * k, 255 - 7 * k, 255]).collect(),
    }
}

fn glb(json: &Value, data: &[u8]) -> Vec<u8> {
    let json = json.to_string();
    let json = format!("{json:0$}", json.len().next_multiple_of(4));
    let [version, total, text, binary] = [2, 28 + json.len() + data.len(), json.len(), data.len()]
        .map(|number| (number as u32).to_le_bytes());
    [
        b"glTF",
        &version,
        &total,
        &text,
        b"JSON",
        json.as_bytes(),
        &binary,
        b"BIN\0",
        data,
    ]
    .concat()
}
