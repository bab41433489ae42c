use super::*;

const SOURCE: &str = include_str!("../../../../../tests/fixtures/lantern.off");
const VERSION_1: &[u8] = include_bytes!("../../../../../tests/fixtures/lantern-v1.vpm");

#[test]
fn every_format_gives_the_mesh_back() {
    let mesh = octahedron();
    for format in PLAIN.into_iter().chain([Vpm]) {
        let bytes = written(format, &mesh);
        assert_eq!(MeshFormat::detect(&bytes, "stl"), Some(format));
        let colors = if format == Stl {
            Vec::new()
        } else {
            mesh.colors.clone()
        };
        assert_eq!(
            file(bytes).mesh,
            TriangleMesh {
                colors,
                ..mesh.clone()
            },
            "{format:?}"
        );
    }
}

#[test]
fn a_mesh_far_from_the_origin_keeps_its_digits() {
    let mut mesh = octahedron();
    mesh.positions
        .iter_mut()
        .for_each(|point| *point = *point / 3.0 + DVec3::new(4e5, 4e6, 0.0));
    for (format, error) in [(Obj, 0.0), (Ply, 0.0), (Off, 0.0), (Vpm, 0.0), (Glb, 1e-7)] {
        let read = file(written(format, &mesh)).mesh;
        assert!(
            read.positions
                .iter()
                .zip(&mesh.positions)
                .all(|(a, b)| a.distance(*b) <= error),
            "{format:?}"
        );
    }
}

#[test]
fn ply_carries_properties() {
    let properties = [
        Property::new("heat", Values::F64(vec![0.1; 6])),
        Property::new("part", Values::U32(vec![u32::MAX; 6])),
    ];
    let mut bytes = Vec::new();
    Ply.write(
        &mut bytes,
        &octahedron(),
        &WriteOptions {
            properties: &properties,
            ..WriteOptions::default()
        },
    )
    .unwrap();
    assert_eq!(file(bytes).properties[4..], properties);
}

#[test]
fn version_1_of_the_progressive_file_is_still_read_and_written() {
    let read = file(VERSION_1);
    assert_eq!(read.mesh, file(SOURCE).mesh);
    let (levels, mut bytes) = (read.progressive.unwrap(), Vec::new());
    assert_eq!(
        (levels.base().triangles.len(), levels.splits().len()),
        (6, 5)
    );
    assert_eq!(
        (
            levels.layout().spare_vertices.len(),
            levels.layout().amended_triangles.len()
        ),
        (2, 2)
    );
    write_progressive(&mut bytes, &levels).unwrap();
    assert_eq!(bytes, VERSION_1);
}
