//! Builds legacy VTK files of cells, with a linear field on them.

use std::fmt::Write;

use fastrand::Rng;
use glam::{DVec3, dvec3};

pub(super) const HEAD: &str = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET ";
/// The corners of a cube, as bits, in the order of a hexahedron.
pub(super) const HEXAHEDRON: [usize; 8] = [0, 1, 3, 2, 4, 5, 7, 6];

pub(super) type Cell = (u8, Vec<usize>);

pub(super) fn linear(point: DVec3) -> DVec3 {
    dvec3(point.x + 2.0 * point.y, 3.0 - point.z, point.x)
}

fn listed(points: impl Iterator<Item = DVec3>) -> String {
    points.fold(String::new(), |text, p| {
        text + &format!("{} {} {}\n", p.x, p.y, p.z)
    })
}

pub(super) fn linear_data(points: &[DVec3]) -> String {
    let vectors = listed(points.iter().copied().map(linear));
    format!("POINT_DATA {}\nVECTORS v double\n{vectors}", points.len())
}

/// With the linear field at the points, and each cell's number as `id`.
pub(super) fn unstructured(points: &[DVec3], cells: &[Cell]) -> String {
    let (count, size) = (
        cells.len(),
        cells.iter().map(|cell| cell.1.len() + 1).sum::<usize>(),
    );
    let mut text = format!("{HEAD}UNSTRUCTURED_GRID\nPOINTS {} double\n", points.len());
    writeln!(
        text,
        "{}CELLS {count} {size}",
        listed(points.iter().copied())
    )
    .unwrap();
    for (_, corners) in cells {
        [corners.len()]
            .iter()
            .chain(corners)
            .for_each(|k| write!(text, "{k} ").unwrap());
    }
    writeln!(text, "\nCELL_TYPES {count}").unwrap();
    cells
        .iter()
        .for_each(|cell| writeln!(text, "{}", cell.0).unwrap());
    writeln!(text, "CELL_DATA {count}\nSCALARS id int").unwrap();
    (0..count).for_each(|id| writeln!(text, "{id}").unwrap());
    text + &linear_data(points)
}

pub(super) fn nodes([nx, ny, nz]: [usize; 3]) -> impl Iterator<Item = DVec3> {
    (0..nx * ny * nz)
        .map(move |k| DVec3::from([k % nx, k / nx % ny, k / (nx * ny)].map(|k| k as f64)))
}

pub(super) fn curvilinear(
    dimensions @ [nx, ny, nz]: [usize; 3],
    map: impl Fn(DVec3) -> DVec3,
) -> String {
    let points: Vec<_> = nodes(dimensions).map(map).collect();
    let (count, list) = (points.len(), listed(points.iter().copied()));
    format!(
        "{HEAD}STRUCTURED_GRID\nDIMENSIONS {nx} {ny} {nz}\nPOINTS {count} double\n{list}{}",
        linear_data(&points)
    )
}

/// The corners of each cube of a block with `side` along each axis, by their bits.
pub(super) fn cubes(side: usize) -> impl Iterator<Item = [usize; 8]> {
    let node = move |at: DVec3| {
        (at.x as usize) + (side + 1) * (at.y as usize + (side + 1) * at.z as usize)
    };
    nodes([side; 3]).map(move |at| {
        let corners: Vec<_> = nodes([2; 3]).map(|offset| node(at + offset)).collect();
        corners.try_into().unwrap()
    })
}

pub(super) fn cell(kind: u8, cube: &[usize], corners: &[usize]) -> Cell {
    (kind, corners.iter().map(|&corner| cube[corner]).collect())
}

pub(super) fn renumber(points: &mut [DVec3], cells: &mut [Cell], rng: &mut Rng) {
    let (old, mut numbers) = (points.to_vec(), Vec::from_iter(0..points.len()));
    rng.shuffle(&mut numbers);
    (old.iter().zip(&numbers)).for_each(|(&point, &number)| points[number] = point);
    cells
        .iter_mut()
        .flat_map(|cell| &mut cell.1)
        .for_each(|k| *k = numbers[*k]);
}
