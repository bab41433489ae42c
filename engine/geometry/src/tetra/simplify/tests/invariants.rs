//! What every simplified field has in common with its input. The tests of the command use it too.

use std::collections::BTreeMap;

use glam::DVec3;

use super::{FACES, TetField, TetMesh, critical_points, signed_volume};

/// How many of these cells each set of `size` corners belongs to.
fn parts<const N: usize>(cells: &[[u32; N]], size: u32) -> BTreeMap<Vec<u32>, usize> {
    let mut counts = BTreeMap::new();
    for mut cell in cells.iter().copied() {
        cell.sort_unstable();
        for bits in (0..1_u32 << N).filter(|bits| bits.count_ones() == size) {
            let corners = (0..N).filter(|k| bits >> k & 1 == 1).map(|k| cell[k]);
            *counts.entry(corners.collect()).or_default() += 1;
        }
    }
    counts
}

fn euler<const N: usize>(cells: &[[u32; N]]) -> i64 {
    let signed = |size: u32| parts(cells, size).len() as i64 * (-1_i64).pow(size - 1);
    (1..=N as u32).map(signed).sum()
}

pub fn boundary(mesh: &TetMesh) -> Vec<[u32; 3]> {
    let neighbours = mesh.neighbours();
    let faces = TetMesh::boundary(&neighbours);
    faces.map(|(cell, face)| mesh.face(cell, face)).collect()
}

pub fn area_vector(mesh: &TetMesh, face: [u32; 3]) -> DVec3 {
    let [a, b, c] = face.map(|corner| mesh.positions[corner as usize]);
    (b - a).cross(c - a) / 2.0
}

/// The Euler characteristics of the mesh and its boundary, and the places where it is no manifold.
fn topology(mesh: &TetMesh) -> [i64; 4] {
    let faces = boundary(mesh);
    let unshared = |parts: BTreeMap<_, _>, count| parts.values().filter(|&&n| n == count).count();
    let misfits = faces.len() - unshared(parts(&mesh.cells, 3), 1);
    let edges = parts(&faces, 2);
    let seams = edges.len() - unshared(edges, 2);
    [
        euler(&mesh.cells),
        euler(&faces),
        misfits as i64,
        seams as i64,
    ]
}

fn flat_cells(mesh: &TetMesh) -> usize {
    let is_flat = |&cell: &u32| {
        let areas = (0..FACES.len()).map(|face| area_vector(mesh, mesh.face(cell, face)).length());
        signed_volume(mesh.corners(cell)) <= 1e-12 * areas.sum::<f64>().powf(1.5)
    };
    (0..mesh.cells.len() as u32).filter(is_flat).count()
}

#[track_caller]
pub fn assert_faithful(input: &TetField, output: &TetField, degrees: f64, case: &str) {
    let (before, after) = (&input.mesh, &output.mesh);
    assert_eq!(topology(after), topology(before), "{case}");
    assert!(
        flat_cells(after) <= flat_cells(before),
        "{case}: flat cells"
    );

    let normals = |mesh| -> Vec<_> {
        let areas = boundary(mesh).into_iter().map(|f| area_vector(mesh, f));
        areas.filter_map(DVec3::try_normalize).collect()
    };
    let (known, chord) = (normals(before), 2.0 * (degrees.to_radians() / 2.0).sin());
    for normal in normals(after) {
        let is_near = |other: &DVec3| other.distance(normal) <= chord + 1e-6;
        assert!(
            known.iter().any(is_near),
            "{case}: a face looks along {normal}"
        );
    }
    if degrees == 0.0 {
        assert!(
            (after.volume() / before.volume() - 1.0).abs() < 1e-7,
            "{case}: volume"
        );
    }

    let [expected, found] =
        [input, output].map(|field| critical_points(&field.mesh, &field.point_arrays[0]));
    assert_eq!(found.len(), expected.len(), "{case}: critical points");
    let rounding = 1e-7 * before.bounds().unwrap().size().length();
    for point in expected {
        let mut near = (found.iter()).filter(|p| p.position.distance(point.position) < rounding);
        assert!(near.any(|p| p.kind == point.kind), "{case}: lost {point:?}");
    }

    for (old, new, count) in [
        (
            &input.point_arrays,
            &output.point_arrays,
            after.positions.len(),
        ),
        (&input.cell_arrays, &output.cell_arrays, after.cells.len()),
    ] {
        assert_eq!(old.len(), new.len(), "{case}");
        for (old, new) in old.iter().zip(new) {
            assert_eq!(
                (&new.name, new.values.len()),
                (&old.name, count * old.components)
            );
            let is_label = |value: &f64| value.is_nan() || old.values.contains(value);
            assert!(
                !new.is_integer || new.values.iter().all(is_label),
                "{case}: labels"
            );
        }
    }
}
