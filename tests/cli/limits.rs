//! What passes a limit of docs/input.md is refused with its cause, within 2 GB of memory.

use serde_json::{Value, json};

use crate::support::*;

const BILLIONS: u32 = 4_000_000_000;
const VTK: &str = "# vtk DataFile Version 3.0\nt\nBINARY\nDATASET";

fn assert_refused(folder: &Folder, line: &str, status: i32, cause: &str) {
    let outcome = outcome(&mut folder.command_under("ulimit -v 2000000; exec", line));
    let (command, error) = (&line[..line.len().min(80)], &outcome.err);
    assert!(
        outcome.status == status && error.contains(cause),
        "{command}: {error}"
    );
}

/// Each has a name, its content, and the cause.
fn assert_files_refused(files: Vec<(&str, Vec<u8>, &str)>) {
    let folder = Folder::new();
    for (name, bytes, cause) in files {
        folder.write(name, bytes);
        assert_refused(&folder, &format!("info {name}"), 1, cause);
    }
}

/// A scene that places one mesh many times.
fn glb(nodes: usize, primitives: usize, vertices: u32) -> Vec<u8> {
    let primitive = json!({"attributes": {"POSITION": 0}});
    let document: Value = json!({
        "scenes": [{"nodes": Vec::from_iter(0..nodes)}],
        "nodes": vec![json!({"mesh": 0}); nodes],
        "meshes": [{"primitives": vec![primitive; primitives]}],
        "accessors": [{"componentType": 5126, "count": vertices, "type": "VEC3"}],
    });
    let text = document.to_string();
    let length = (text.len() as u32).to_le_bytes();
    [
        b"glTF\x02\0\0\0\0\0\0\0",
        &length[..],
        b"JSON",
        text.as_bytes(),
    ]
    .concat()
}

/// A header, then enough bytes to unfold to 2 GiB.
fn bomb(header: impl AsRef<[u8]>) -> Vec<u8> {
    [header.as_ref(), &vec![0; 3 << 20]].concat()
}

fn png(side: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, side, side);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &bomb("")).unwrap();
    drop(writer);
    bytes
}

#[test]
fn a_header_that_claims_four_billion_vertices() {
    let count = BILLIONS.to_le_bytes();
    let vpm = [
        &b"\x89VPM\r\n\x1a\n\x01\0\0\0\0\0\0\0"[..],
        &count,
        &[0; 64],
    ]
    .concat();
    let vpm = [&vpm[..], &crc32fast::hash(&vpm).to_le_bytes()].concat();
    let ply =
        format!("ply\nformat binary_little_endian 1.0\nelement vertex {BILLIONS}\nend_header\n");
    let vtu = format!(
        "<VTKFile type='UnstructuredGrid'><UnstructuredGrid><Piece NumberOfPoints='{BILLIONS}'><Points>\
         <DataArray type='Float32'>0 0 0</DataArray></Points></Piece></UnstructuredGrid></VTKFile>"
    );
    let geomdl = json!({"shape": {"type": "surface", "data": [
        {"size_u": BILLIONS, "size_v": 1, "control_points": {"points": [[0, 0, 0]]}}]}});
    assert_files_refused(vec![
        ("a.ply", ply.into(), "may have 200000000 vertices"),
        ("a.glb", glb(1, 1, BILLIONS), "may have 200000000 vertices"),
        (
            "a.off",
            format!("OFF\n{BILLIONS} 1 0\n0 0 0").into(),
            "the file ends",
        ),
        (
            "a.stl",
            [&[0; 80][..], &count, &[0; 50]].concat(),
            "the file ends after 1",
        ),
        (
            "a.obj",
            format!("v 0 0 0\nf 1 1 {BILLIONS}").into(),
            "one of the 1 vertices",
        ),
        ("a.vpm", vpm, "does not fit the counts"),
        (
            "a.bpt",
            format!("{BILLIONS}\n1 1\n0 0 0").into(),
            "the file ends",
        ),
        ("a.json", geomdl.to_string().into(), "but there are 1"),
        (
            "a.vtk",
            format!("{VTK} POLYDATA\nPOINTS {BILLIONS} float\n").into(),
            "limit of 2147483648",
        ),
        ("a.vtu", vtu.into(), "but found 1"),
        (
            "a.nrrd",
            format!("NRRD0004\ntype: uchar\nsizes: {BILLIONS}\n\n").into(),
            "limit of 536870912",
        ),
        (
            "a.asc",
            format!("ncols {BILLIONS} nrows 1 cellsize 1 0").into(),
            "limit of 268435456",
        ),
        ("a.png", png(65_000), "limit of 268435456"),
    ]);
}

#[test]
fn a_small_file_that_unfolds_to_too_much() {
    let nrrd = |kind| format!("NRRD0004\ntype: {kind}\nsizes: 800 800 800\nencoding: gzip\n\n");
    let vti = |blocks: u32| {
        let text = "<VTKFile type='ImageData' compressor='vtkZLibDataCompressor'><ImageData>\
            <Piece Extent='0 9 0 9 0 9'><PointData><DataArray type='UInt8' format='appended' offset='0'/>\
            </PointData></Piece></ImageData><AppendedData encoding='raw'>_";
        bomb(
            [
                text.as_bytes(),
                [blocks, 1 << 30].map(u32::to_le_bytes).as_flattened(),
            ]
            .concat(),
        )
    };
    let jpeg = |side: u16| {
        let [high, low] = side.to_be_bytes();
        let frame = [
            0xff, 0xd8, 0xff, 0xc0, 0, 11, 8, high, low, high, low, 1, 1, 0x11, 0,
        ];
        bomb([&frame[..], &[0xff, 0xda, 0, 8, 1, 1, 0, 0, 63, 0]].concat())
    };
    let tiff = |side: u32| {
        let tags = [
            (256, side),
            (257, side),
            (258, 32),
            (259, 8),
            (262, 1),
            (273, 200),
            (279, 9),
        ];
        let entries = tags.map(|(tag, value)| [tag | 4 << 16, 1, value].map(u32::to_le_bytes));
        bomb(
            [
                b"II*\0\x08\0\0\0\x07\0",
                entries.as_flattened().as_flattened(),
            ]
            .concat(),
        )
    };
    let lattice = |side: usize| {
        let axis = |name| format!("{name}_COORDINATES {side} char\n{}\n", "\0".repeat(side));
        let axes = ["X", "Y", "Z"].map(axis).concat();
        format!("{VTK} RECTILINEAR_GRID\nDIMENSIONS {side} {side} {side}\n{axes}").into()
    };
    let memory = "not enough memory";
    assert_files_refused(vec![
        ("double.nrrd", bomb(nrrd("double")), "limit of 2147483648"),
        ("byte.nrrd", bomb(nrrd("uchar")), memory),
        ("three.vti", vti(3), "limit of 2147483648"),
        ("one.vti", vti(1), memory),
        ("a.png", png(16_384), memory),
        ("a.jpg", jpeg(65_000), "limit of 268435456"),
        ("large.tif", tiff(65_000), "limit of 268435456"),
        ("a.tif", tiff(16_384), memory),
        ("large.vtk", lattice(800), "limit of 67108864"),
        ("a.vtk", lattice(220), memory),
        ("parts.glb", glb(2000, 2000, 0), "limit of 1048576"),
        ("a.glb", glb(1000, 1, 150_000), memory),
    ]);
}

#[test]
fn text_that_is_too_deep_or_too_long() {
    let nested = format!("{}x{}", "(".repeat(100_000), ")".repeat(100_000));
    let level = |n: usize| format!("g{}(x : real) : real = g{n}(sin(x)) + g{n}(cos(x));", n + 1);
    let tower = "g0(x : real) : real = x;".to_owned() + &String::from_iter((0..30).map(level));
    let polygon = format!("v 0 0 0\nf {}", "1 ".repeat(100_001));
    assert_files_refused(vec![
        (
            "nested.surf",
            format!("a : real = {nested};").into(),
            "limit is 200 levels",
        ),
        ("long.surf", vec![b' '; (1 << 20) + 1], "limit is 1048576"),
        ("name.surf", vec![b'a'; 256], "limit is 255"),
        ("tower.surf", tower.into(), "limit of 500000"),
        (
            "a.vtu",
            "<VTKFile>".repeat(100_000).into(),
            "nested over 32 deep",
        ),
        ("a.json", vec![b'['; 100_000], "not valid JSON"),
        ("long.csv", vec![b'1'; 17 << 20], "at most 16 MiB"),
        (
            "wide.csv",
            "1,".repeat(100_000).into(),
            "at most 4096 columns",
        ),
        ("a.obj", polygon.into(), "100000 corners"),
        ("a.bpt", "1\n32 32\n0 0 0".into(), "31"),
    ]);
}

#[test]
fn a_file_that_is_too_large() {
    let folder = Folder::new();
    for (name, cause) in [
        ("a.vtk", "at most 4 GiB"),
        ("a.stl", "at most 4 GiB"),
        ("a.surf", "not text"),
    ] {
        // It is one hole, and takes no room.
        let file = std::fs::File::create(folder.path(name)).unwrap();
        file.set_len(5 << 30).unwrap();
        assert_refused(&folder, &format!("info {name}"), 1, cause);
    }
}

#[test]
fn a_command_that_asks_too_much() {
    let folder = Folder::new();
    let render = "render gallery:torus -o a.png";
    let brackets = "(".repeat(100_000);
    let cycle = "groebner a+b+c+d ab+bc+cd+da abc+bcd+cda+dab abcd-1 --vars a,b,c,d";
    for (line, status, cause) in [
        (
            format!("{render} --size 100000x100000"),
            2,
            "from 1 to 65536",
        ),
        (format!("{render} --size 60000x60000"), 2, "pixels"),
        (format!("{render} --tolerance 1e-9"), 2, "from 0.01 to 1000"),
        (format!("{render} --grid 100000"), 2, "8192"),
        (format!("{render} --frames {BILLIONS}"), 2, "1000000"),
        (
            "export gallery:torus -o a.ply --deviation 1e-9".into(),
            1,
            "limit of 1e-8",
        ),
        (
            "export gallery:gyroid -o a.ply --deviation 1e-9".into(),
            1,
            "limit of 1e-8",
        ),
        (format!("check -e {brackets}x"), 1, "limit is 200 levels"),
        (format!("groebner {brackets}x"), 1, "limit of 100"),
        ("groebner x^1000000".into(), 1, "limit of 30000"),
        ("groebner 9^9^9^9".into(), 1, "limit of 1048576 bits"),
        ("groebner 1e999999999x".into(), 1, "limit of 100000 digits"),
        (
            "groebner (x+y+z+1)^1000".into(),
            1,
            "more than 100000 terms",
        ),
        (format!("{cycle} --work-limit 1000"), 1, "--work-limit"),
    ] {
        assert_refused(&folder, &line, status, cause);
    }
    assert!(folder.names().is_empty());
}
