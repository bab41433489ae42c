//! Finds where a thickness is more than the curvature allows. A crease that can be mitred is no such place.

use glam::{DVec2, DVec3};

use super::offset::{Offset, OffsetVertex};
use super::sheets::Sheets;
use crate::mesh::triangle::area_normal;

/// A trimmed vertex further than this many offset distances from its planes is no mitre.
const MITRE_ERROR: f64 = 0.05;
/// The share of a surface that may stay folded where tiny triangles blur a crease.
const NOISE: f64 = 1e-3;
/// Folds count from this many squared offset distances on, or from this share of the surface.
const NOTABLE_AREA: [f64; 2] = [0.25, 0.01];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fold {
    /// Of the surface whose offset folds.
    pub area: f64,
    /// A point of the surface there.
    pub position: DVec3,
}

/// The determinant and the trace of the map from a face to its offset, times twice the face's area.
/// The first is negative between the two centres of curvature, and the second beyond both.
fn stretch(corners: [&OffsetVertex; 3], normal: DVec3) -> DVec2 {
    let [a, b, c] = corners.map(|own| own.base);
    let [p, q, r] = corners.map(OffsetVertex::position);
    let mixed = (q - p).cross(c - a) + (b - a).cross(r - p);
    DVec2::new(area_normal([p, q, r]).dot(normal), mixed.dot(normal))
}

/// Where the surface is smooth, before trimming. Sums around a vertex even out the noise of slivers.
pub(super) fn in_bends(offset: &Offset, sheets: &Sheets) -> Option<Fold> {
    let folds = |vertex: u32| {
        let mut sum = DVec2::ZERO;
        for &cell in offset.complex.star(vertex) {
            let corners = offset.corners(cell);
            if !corners.iter().all(|own| own.is_smooth) {
                return false;
            }
            if !offset.is_wall(cell) {
                sum += stretch(corners, offset.normals[cell as usize]);
            }
        }
        sum.min_element() < 0.0
    };
    let folds: Vec<bool> = (0..offset.vertices.len() as u32).map(folds).collect();
    // What noise remains folds single edges, and a bend folds whole triangles.
    let is_whole = |&cell: &u32| {
        offset
            .complex
            .cell(cell)
            .iter()
            .all(|&own| folds[own as usize])
    };
    let folded = (0..)
        .zip(&offset.vertices)
        .filter(|&(vertex, _)| offset.complex.star(vertex).iter().any(is_whole));
    notable(folded.map(|(_, own)| (own.area, own.base)), offset, sheets)
}

/// What trimming could not mend, or only roughly.
pub(super) fn remaining(offset: &Offset, sheets: &Sheets) -> Option<Fold> {
    let rough = (offset.vertices.iter())
        .filter(|own| own.has_merged && !own.is_on_rim)
        .filter(|own| own.planes.distance(own.shift) > MITRE_ERROR * offset.distance)
        .map(|own| (own.area, own.base));
    let folded = (offset.complex.cells())
        .filter(|&(cell, _)| !offset.is_wall(cell))
        .filter_map(|(cell, _)| {
            let (corners, normal) = (offset.corners(cell), offset.normals[cell as usize]);
            let [determinant, trace] = stretch(corners, normal).to_array();
            // Merged vertices are no longer the corners of the face.
            let is_inverted = trace < 0.0 && !corners.iter().any(|own| own.has_merged);
            let area = sheets.faces[cell as usize / 2].area;
            (determinant < 0.0 || is_inverted).then_some((area, corners[0].base))
        });
    notable(rough.chain(folded), offset, sheets).filter(|fold| fold.area > NOISE * sheets.area())
}

/// From the area and the place of each part.
fn notable(
    parts: impl Iterator<Item = (f64, DVec3)>,
    offset: &Offset,
    sheets: &Sheets,
) -> Option<Fold> {
    let parts: Vec<_> = parts.collect();
    let &(_, position) = parts.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let (area, whole) = (parts.iter().map(|part| part.0).sum::<f64>(), sheets.area());
    let least = (NOTABLE_AREA[0] * offset.distance.powi(2)).min(NOTABLE_AREA[1] * whole);
    (area > least).then_some(Fold {
        area: area.min(whole),
        position,
    })
}
