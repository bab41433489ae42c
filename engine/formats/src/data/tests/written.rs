//! Written VTK files read back as they were.

use glam::{DVec3, dvec3};
use versine_geometry::Aabb;
use versine_geometry::data::Lattice;
use versine_geometry::tetra::{Attribute, TetField, TetMesh};

use super::*;
use crate::vtk::FieldFormat;

fn written(format: FieldFormat, field: &TetField) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    vtk::write(&mut bytes, format, field).map(|()| bytes)
}

fn array(
    name: &str,
    components: usize,
    tuples: usize,
    is_integer: bool,
    value: impl Fn(f64) -> f64,
) -> Attribute {
    let values = (0..components * tuples).map(|k| value(k as f64)).collect();
    Attribute {
        name: name.into(),
        components,
        values,
        is_integer,
    }
}

#[test]
fn fields_come_back_exactly() {
    let corner = dvec3(4e5, 4e6, 0.1);
    // The larger has arrays of several compressed blocks, and one that just fills its last.
    for counts in [[1, 2, 1], [32, 32, 16]] {
        let mesh = TetMesh::block(Aabb::between(corner, corner + 1.0 / 3.0), counts);
        let (points, cells) = (mesh.positions.len(), mesh.cells.len());
        let field = TetField {
            mesh,
            point_arrays: vec![
                array("wind <m/s> & \"gusts\" 100%20", 3, points, false, |k| {
                    (k + 0.1).sqrt()
                }),
                array("πίεση\tp", 1, points, false, |k| k),
                array("METADATA", 9, points, false, |k| -1e-300 * k),
                array("colour", 4, points, true, |k| k % 256.0),
                array("id", 1, points, true, |k| -k - 2_f64.powi(40)),
            ],
            cell_arrays: vec![
                array("material's", 1, cells, true, |k| k - 3.0),
                array("hash", 2, cells, true, |k| 2_f64.powi(63) + 4096.0 * k),
            ],
        };
        for format in [FieldFormat::Xml, FieldFormat::Legacy] {
            let file = open("a", written(format, &field).unwrap());
            assert!(file.cells().field == field, "{format:?}");
            assert_eq!(file.warnings, []);
        }
    }
}

#[test]
fn any_array_may_come_first_and_holes_stay() {
    let mesh = TetMesh::block(Aabb::between(DVec3::ZERO, DVec3::ONE), [1; 3]);
    let mut field = TetField {
        mesh,
        ..TetField::default()
    };
    for format in [FieldFormat::Xml, FieldFormat::Legacy] {
        field.point_arrays.clear();
        assert_eq!(
            open("a", written(format, &field).unwrap()).cells().field,
            field
        );
        for components in [1, 2, 6] {
            // Labels with a fraction or a hole cannot be written as integers.
            let value = |k: f64| if k == 0.0 { f64::NAN } else { k / 2.0 };
            field.point_arrays = vec![array("a", components, 8, true, value)];
            let file = open("a", written(format, &field).unwrap());
            let values = &file.cells().field.point_arrays[0].values;
            assert!(values[0].is_nan() && values[1..] == field.point_arrays[0].values[1..]);
        }
    }
    field.point_arrays[0].name = " ".repeat(100);
    assert!(
        written(FieldFormat::Legacy, &field)
            .unwrap_err()
            .to_string()
            .contains(".vtu")
    );
}

#[test]
fn a_grid_comes_back_in_its_place() {
    let lattice = Lattice::filling(
        Aabb::between(dvec3(-1.0, 0.1, 4e6), dvec3(1.0, 0.7, 5e6)),
        [3, 2, 2],
    )
    .unwrap();
    let (values, mut bytes) = (Vec::from_iter((0..12).map(|k| k as f32 / 3.0)), Vec::new());
    vtk::write_grid(
        &mut bytes,
        &lattice,
        &[("a (%)", &values), ("b", &[1.0; 12])],
    )
    .unwrap();
    let file = open("a.vtk", bytes);
    assert_eq!(
        (file.grid().lattice, &file.grid().arrays[0].values),
        (lattice, &values)
    );
    assert_eq!(file.facts.arrays, ["a (%)", "b"]);
}
