use std::sync::Arc;

use serde_json::json;
use versine_geometry::mesh::{Hierarchy, Refinement};

use super::*;

fn error(format: MeshFormat, bytes: impl AsRef<[u8]>) -> String {
    format.read(bytes.as_ref()).unwrap_err().to_string()
}

fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len() - 4);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
fn an_error_names_its_place_and_what_was_expected() {
    let ply = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\n\
               element face 1\nproperty list uchar int vertex_indices\nend_header\n";
    let cases = [
        (
            Obj,
            "v 0 0 0\nv 1 0",
            "line 2: expected three coordinates, but found 2",
        ),
        (
            Obj,
            "v 0 0 0\nf 1 1 2/4",
            "line 2: expected one of the 1 vertices, but found `2/4`",
        ),
        (
            Obj,
            "v 0 0 0\nf 1 0 1",
            "line 2: expected the number of a vertex, counted from 1 or back from -1, but found `0`",
        ),
        (Obj, "", "expected vertices, but the file has none"),
        (
            Off,
            "OFF\n99999999999 1 0\n0 0 0",
            "expected vertex 2 of 99999999999, but the file ends",
        ),
        (
            Off,
            "OFF\n1 1 0\n0 0 0\n3 0 0",
            "line 4: expected 3 corners, but found 2",
        ),
        (
            Stl,
            "solid\nfacet\nvertex 0 0 0\nendloop",
            "line 4: expected a facet of three vertices, but it has 1",
        ),
        (
            Ply,
            &format!("{ply}0 0 x"),
            "line 10: vertex 1: expected a number such as -1.5, but found `x`",
        ),
        (
            Ply,
            &format!("{ply}0 0 0\n3 0 0 1"),
            "line 11: face 1: expected one of the 1 vertices, counted from 0, but found `1`",
        ),
        (
            Ply,
            &ply.replace("vertex 1", "vertex 4000000000"),
            "a mesh may have 200000000 vertices, but this one has 4000000000",
        ),
        (
            Ply,
            &ply.replace("float y", "real y"),
            "line 5: expected a type such as `float` or `uchar`, but found `real`",
        ),
    ];
    for (format, text, message) in cases {
        assert_eq!(error(format, text), message);
    }
    assert!(
        error(
            Glb,
            glb(
                &json!({"scenes": [{"nodes": [0]}], "nodes": [{"children": [0]}]}),
                &[]
            )
        )
        .contains("node 0 is reached twice")
    );
    assert!(
        error(
            Glb,
            glb(
                &json!({"extensionsRequired": ["KHR_draco_mesh_compression"]}),
                &[]
            )
        )
        .contains("draco")
    );
}

#[test]
fn a_binary_file_that_is_cut_short_is_refused() {
    for format in [Ply, Stl, Glb, Vpm] {
        let bytes = written(format, &octahedron());
        assert!(
            (0..bytes.len()).all(|length| format.read(&bytes[..length]).is_err()),
            "{format:?}"
        );
    }
}

#[test]
fn a_progressive_file_tells_damage_from_a_later_version() {
    let bytes = written(Vpm, &octahedron());
    let changed = |at: usize| {
        let mut bytes = bytes.clone();
        bytes[at] ^= 2;
        bytes
    };
    assert!((12..bytes.len()).all(|at| error(Vpm, changed(at)).contains("checksum")));
    assert!(error(Vpm, changed(8)).contains("version 3"));
    assert!(error(Vpm, resealed(changed(12))).contains("flags"));
}

#[test]
fn a_damaged_file_gives_an_error_or_a_valid_mesh() {
    let mut random = fastrand::Rng::with_seed(5);
    for format in PLAIN.into_iter().chain([Vpm]) {
        let clean = written(format, &octahedron());
        for _ in 0..3000 {
            let mut bytes = clean.clone();
            for _ in 0..random.usize(1..4) {
                bytes[random.usize(..clean.len())] =
                    random.choice(*b"\0\x01\x02\x05\x7f\xff-0159 \n").unwrap();
            }
            let Ok(read) = format.read(&if format == Vpm {
                resealed(bytes)
            } else {
                bytes
            }) else {
                continue;
            };
            assert!(read.mesh.faces().flatten().all(DVec3::is_finite));
            if let Some(levels) = read.progressive {
                let mut refinement = Refinement::new(Arc::new(Hierarchy::new(&levels)));
                refinement.set_level(usize::MAX);
                assert_eq!(refinement.triangles().len(), 8);
            }
        }
    }
}
