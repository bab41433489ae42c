//! What each of VTK's cell types is made of, and the cells of any data set.

use crate::vtk::{Cells, Shape};

/// Loops of corners, all wound the same way.
pub(super) type Faces = &'static [&'static [usize]];

const TETRAHEDRON: Faces = &[&[1, 2, 3], &[0, 3, 2], &[0, 1, 3], &[0, 2, 1]];
const PYRAMID: Faces = &[
    &[0, 3, 2, 1],
    &[0, 1, 4],
    &[1, 2, 4],
    &[2, 3, 4],
    &[3, 0, 4],
];
const WEDGE: Faces = &[
    &[0, 2, 1],
    &[3, 4, 5],
    &[0, 1, 4, 3],
    &[1, 2, 5, 4],
    &[2, 0, 3, 5],
];
#[rustfmt::skip]
const HEXAHEDRON: Faces = &[
    &[0, 3, 2, 1], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7],
];
#[rustfmt::skip]
const VOXEL: Faces = &[
    &[0, 2, 3, 1], &[4, 5, 7, 6], &[0, 1, 5, 4], &[1, 3, 7, 5], &[3, 2, 6, 7], &[2, 0, 4, 6],
];
#[rustfmt::skip]
const PENTAGONAL_PRISM: Faces = &[
    &[0, 4, 3, 2, 1], &[5, 6, 7, 8, 9],
    &[0, 1, 6, 5], &[1, 2, 7, 6], &[2, 3, 8, 7], &[3, 4, 9, 8], &[4, 0, 5, 9],
];
#[rustfmt::skip]
const HEXAGONAL_PRISM: Faces = &[
    &[0, 5, 4, 3, 2, 1], &[6, 7, 8, 9, 10, 11],
    &[0, 1, 7, 6], &[1, 2, 8, 7], &[2, 3, 9, 8], &[3, 4, 10, 9], &[4, 5, 11, 10], &[5, 0, 6, 11],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CellKind {
    Vertices,
    Line,
    Polygon,
    /// Also a pixel, whose corners zigzag in the same way.
    Strip,
    Solid(Faces),
}

/// The form of a cell and its corners, which cells of a higher order list before their other
/// points. `None` for an unknown type, or one with too few points.
pub(super) fn outline(kind: u8, points: &[u32]) -> Option<(CellKind, &[u32])> {
    // After each linear type come its quadratic or cubic ones, and then Lagrange's and Bézier's.
    let (form, corners) = match kind {
        Cells::VERTEX | Cells::POLY_VERTEX => (CellKind::Vertices, points.len()),
        Cells::POLY_LINE => (CellKind::Line, points.len()),
        Cells::POLYGON => (CellKind::Polygon, points.len()),
        Cells::QUADRATIC_POLYGON => (CellKind::Polygon, points.len() / 2),
        Cells::TRIANGLE_STRIP | Cells::PIXEL => (CellKind::Strip, points.len()),
        Cells::LINE | 21 | 35 | 68 | 75 => (CellKind::Line, 2),
        Cells::TRIANGLE | 22 | 34 | 69 | 76 => (CellKind::Polygon, 3),
        Cells::QUAD | 23 | 28 | 30 | 70 | 77 => (CellKind::Polygon, 4),
        Cells::TETRAHEDRON | 24 | 71 | 78 => (CellKind::Solid(TETRAHEDRON), 4),
        Cells::PYRAMID | 27 | 37 | 74 | 81 => (CellKind::Solid(PYRAMID), 5),
        Cells::WEDGE | 26 | 31 | 32 | 73 | 80 => (CellKind::Solid(WEDGE), 6),
        Cells::HEXAHEDRON | 25 | 29 | 33 | 72 | 79 => (CellKind::Solid(HEXAHEDRON), 8),
        Cells::VOXEL => (CellKind::Solid(VOXEL), 8),
        Cells::PENTAGONAL_PRISM => (CellKind::Solid(PENTAGONAL_PRISM), 10),
        Cells::HEXAGONAL_PRISM => (CellKind::Solid(HEXAGONAL_PRISM), 12),
        _ => return None,
    };
    Some((form, points.get(..corners)?))
}

/// Gives `visit` the number, the type and the points of each cell, those of a grid too.
pub(super) fn for_each_cell(shape: &Shape, mut visit: impl FnMut(usize, u8, &[u32])) {
    if let Shape::Unstructured { cells, .. } = shape {
        let cells = cells.iter().enumerate();
        return cells.for_each(|(cell, (kind, points))| visit(cell, kind, points));
    }
    let dimensions = shape.dimensions().unwrap_or([1; 3]);
    let strides = [1, dimensions[0], dimensions[0] * dimensions[1]];
    let mut offsets = vec![0];
    for axis in (0..3).filter(|&axis| dimensions[axis] > 1) {
        offsets.extend(offsets.clone().iter().map(|offset| offset + strides[axis]));
    }
    let kind = match offsets.len() {
        8 => Cells::VOXEL,
        4 => Cells::PIXEL,
        2 => Cells::LINE,
        _ => Cells::VERTEX,
    };
    let ([nx, ny, _], mut points) = (dimensions.map(|count| count.max(2) - 1), Vec::new());
    for cell in 0..shape.cell_count() {
        let first = cell % nx + cell / nx % ny * strides[1] + cell / (nx * ny) * strides[2];
        points.clear();
        points.extend(offsets.iter().map(|offset| (first + offset) as u32));
        visit(cell, kind, &points);
    }
}

/// How many tetrahedra, triangles and lines to expect, without making them.
pub(in crate::data) fn piece_count(shape: &Shape) -> usize {
    let Shape::Unstructured { cells, .. } = shape else {
        let axes = shape.dimensions().into_iter().flatten();
        return shape.cell_count() * [1, 1, 2, 6][axes.filter(|&count| count > 1).count()];
    };
    let pieces = |(form, corners): (CellKind, &[u32])| match form {
        CellKind::Solid(faces) => {
            let far = faces.iter().filter(|face| !face.contains(&0));
            far.map(|face| face.len() - 2).sum()
        }
        _ => corners.len(),
    };
    let outlines = cells
        .iter()
        .filter_map(|(kind, points)| outline(kind, points));
    outlines.map(pieces).sum()
}
