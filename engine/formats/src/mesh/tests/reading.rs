use serde_json::json;

use super::*;

/// A pyramid of volume 4/3 on a square.
const PYRAMIDS: [&str; 3] = [
    "# café\nmtllib a.mtl\nv 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0 1\nv 1 1 1\nvt 0 0\nf 4/1 3/1 2/1 1/1\nf 1//1 2//1 \\\n5//1\nf -4 -3 -1\nf 3 4 5\nf 4 1 5\n",
    "OFF\n# café\n5 5 8\n0 0 0\n2 0 0\n2 2 0\n0 2 0\n1 1 1\n4 3 2 1 0 255 0 0\n3 0 1 4\n3 1 2 4\n3 2 3 4\n3 3 0 4\n",
    "ply\nformat ascii 1.0\ncomment café\nelement vertex 5\nproperty float z\nproperty float x\nproperty float y\nelement face 5\n\
     property list uchar float texcoord\nproperty list uchar int vertex_index\nproperty uchar flags\nend_header\n\
     0 0 0\n0 2 0\n0 2 2\n0 0 2\n1 1 1\n2 0.5 0.5 4 3 2 1 0 7\n0 3 0 1 4 7\n0 3 1 2 4 7\n0 3 2 3 4 7\n0 3 3 0 4 7\n",
];

fn text_stl(mesh: &TriangleMesh) -> String {
    let facet = |corners: [DVec3; 3]| {
        let lines =
            corners.map(|point| format!("  vertex {:e} {:e} {:e}\n", point.x, point.y, point.z));
        format!(
            "facet normal 0 0 0\n outer loop\n{} endloop\nendfacet\n",
            lines.concat()
        )
    };
    format!(
        "solid café\n{}endsolid café\n",
        mesh.faces().map(facet).collect::<String>()
    )
}

#[test]
fn ordinary_text_reads_as_clean_text_does() {
    let stl = text_stl(&file(PYRAMIDS[0]).mesh);
    for text in PYRAMIDS.into_iter().chain([&stl[..]]) {
        let clean = file(text);
        assert_eq!(
            (
                clean.mesh.positions.len(),
                clean.mesh.triangles.len(),
                &clean.warnings[..]
            ),
            (5, 6, &[][..])
        );
        assert!((clean.mesh.volume() - 4.0 / 3.0).abs() < 1e-15);
        let variants: [Vec<u8>; 8] = [
            format!("\u{feff}{text}").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \r\n\r\n")
                .replace("\\ \r\n", "\\")
                .into(),
            text.replace(' ', "\t").trim_end().into(),
            text.to_uppercase().into(),
            text.chars().map(|letter| letter as u8).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect(),
        ];
        variants
            .iter()
            .for_each(|bytes| assert_eq!(file(bytes), clean));
    }
}

#[test]
fn big_endian_strips_alternate_and_restart() {
    let mut bytes = b"ply\nformat binary_big_endian 1.0\nelement vertex 6\nproperty double x\nproperty short y\nproperty float z\n\
        element tristrips 1\nproperty list int int vertex_indices\nend_header\n"
        .to_vec();
    for k in 0..6i16 {
        bytes.extend(
            [
                &f64::from(k / 2).to_be_bytes()[..],
                &(-(k % 2)).to_be_bytes(),
                &0.5f32.to_be_bytes(),
            ]
            .concat(),
        );
    }
    bytes.extend(
        [11, 0, 1, 2, 3, -1, 3, 3, 2, 4, 5, 5]
            .into_iter()
            .flat_map(i32::to_be_bytes),
    );
    let mesh = file(bytes).mesh;
    assert_eq!(mesh.triangles, [[0, 1, 2], [2, 1, 3], [2, 3, 4], [2, 4, 5]]);
    assert_eq!(mesh.positions[5], DVec3::new(2.0, -1.0, 0.5));
}

#[test]
fn a_faceless_ply_keeps_its_properties() {
    let cloud = file(
        "ply\nformat ascii 1.0\nelement vertex 2\nproperty double x\nproperty double y\nproperty double z\nproperty double Time\n\
         property ushort red\nproperty ushort green\nproperty ushort blue\nelement face 0\nproperty list uchar int vertex_indices\nend_header\n\
         400000.125 4000000.001 0 1e9 65535 0 32896\nnan 0 0 0.1 0 0 0\n",
    );
    let names: Vec<_> = cloud
        .properties
        .iter()
        .map(|property| &property.name)
        .collect();
    assert_eq!(names, ["Time", "red", "green", "blue"]);
    assert_eq!(cloud.properties[0].values, Values::F64(vec![1e9, 0.1]));
    assert_eq!(cloud.mesh.colors, [[255, 0, 128, 255], [0, 0, 0, 255]]);
    assert_eq!(
        cloud.mesh.bounds().unwrap().lo,
        DVec3::new(400_000.125, 4_000_000.001, 0.0)
    );
}

#[test]
fn colours_are_read_on_either_scale() {
    for text in [
        "v 0 0 0 1 0.2 0\nv 1 0 0 0 0 0",
        "v 0 0 0 255 51 0\nv 1 0 0 0 0 0",
        "CNOFF2 0 0\n0 0 0 0 0 1 1 0,2 0 1\n1 0 0 0 0 1 0 0 0 1",
    ] {
        assert_eq!(
            file(text).mesh.colors,
            [[255, 51, 0, 255], [0, 0, 0, 255]],
            "{text}"
        );
    }
}

#[test]
fn what_is_left_out_is_told() {
    let read = file("v 0 0 0\nv 1 0 0\nv 0 1 0\nv nan 0 0\nf 1 2 3\nf 1 2 4\nf 1 2\nl 1 2\nvv 1\n");
    let told: Vec<String> = read.warnings.iter().map(Problem::to_string).collect();
    assert_eq!((read.mesh.triangles.len(), told.len()), (1, 4));
    assert_eq!(
        told[1],
        "line 9: unknown statements such as `vv` are left out (1 in all)"
    );
}

#[test]
fn free_form_obj_and_formulas_are_no_meshes() {
    assert_eq!(
        MeshFormat::detect(
            b"v 0 0 0\nv 1 0 0\ncstype bezier\ndeg 1\ncurv 0 1 1 2\nend",
            "obj"
        ),
        None
    );
    assert_eq!(
        MeshFormat::detect(b"off = 2\nv = 1 + 2 u\nz = x y", "surf"),
        None
    );
}

#[test]
fn binary_stl_may_call_itself_solid() {
    let mut bytes = written(Stl, &octahedron());
    bytes[..14].copy_from_slice(b"solid a\nfacet ");
    assert_eq!(Topology::of(&file(bytes).mesh).euler(), 2);
}

#[test]
fn glb_nodes_place_turn_and_mirror_their_meshes() {
    // Interleaved corners of a unit square, as a strip. A sparse entry moves the last to (1, 1, 0).
    let numbers = [
        0.0,
        0.0,
        0.0,
        9.0,
        1.0,
        0.0,
        0.0,
        9.0,
        0.0,
        1.0,
        0.0,
        9.0,
        7.0,
        7.0,
        7.0,
        9.0,
        1.0,
        1.0,
        0.0,
        f32::from_bits(3),
    ];
    let sparse = json!({"count": 1, "indices": {"bufferView": 1, "byteOffset": 12, "componentType": 5121}, "values": {"bufferView": 1}});
    let description = json!({
        "scenes": [{"nodes": [0]}],
        "nodes": [
            {"translation": [10, 0, 0], "children": [1, 2]},
            {"mesh": 0, "rotation": [0, 0, 1, 0], "scale": [2, 3, 1]},
            {"mesh": 0, "matrix": [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1]},
            {"mesh": 0},
        ],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 5}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "sparse": sparse}],
        "bufferViews": [{"buffer": 0, "byteLength": 64, "byteStride": 16}, {"buffer": 0, "byteOffset": 64, "byteLength": 16}],
        "buffers": [{"byteLength": 80}],
    });
    let mesh = file(glb(
        &description,
        numbers.map(f32::to_le_bytes).as_flattened(),
    ))
    .mesh;
    let bounds = mesh.bounds().unwrap();
    assert_eq!(
        (bounds.lo, bounds.hi, mesh.area()),
        (DVec3::new(8.0, -3.0, 0.0), DVec3::new(10.0, 1.0, 5.0), 7.0)
    );
    assert!(mesh.faces().all(|[a, b, c]| (b - a).cross(c - a).z > 0.0));
}
