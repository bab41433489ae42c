//! Keeps tetrahedra from inverting or going flat.

use glam::DVec3;

use super::link::Cavity;
use super::shrinking::{Merge, Shrinking, Vertex};
use crate::collapse::Refusal;
use crate::tetra::TetMesh;

/// The least compactness of a changed cell, in a mesh that was well shaped.
const FLATTEST: f64 = 2e-3;
/// Where the input had thin cells, as in a boundary layer, this share of their compactness will do.
const THINNER: f64 = 0.1;
/// Below this compactness rounding could decide the sign of a volume.
const FLAT: f64 = 1e-10;
/// More cells around a vertex would slow down every later collapse beside it.
const MOST_CELLS: usize = 120;
/// A vertex that has more cells in the input is left alone, or time would grow with their cube.
const HUB: usize = 1000;

pub const CROWDS: Refusal = Refusal("would crowd a vertex");

/// The square of compactness, signed as the volume: 1 if regular, 0 if flat. It divides by the
/// root mean square of the edges where the paper takes their mean, which spares six roots.
#[inline]
fn squared_compactness([apex, a, b, c]: [DVec3; 4]) -> f64 {
    let (a, b, c) = (a - apex, b - apex, c - apex);
    let volume = a.dot(b.cross(c));
    // The sum of the squares of all six edges.
    let squares = 4.0 * (a * a + b * b + c * c).element_sum() - (a + b + c).length_squared();
    432.0 * volume * volume.abs() / (squares * squares * squares).max(f64::MIN_POSITIVE)
}

pub fn set_limits(mesh: &TetMesh, vertices: &mut [Vertex]) {
    let mut counts = vec![0; vertices.len()];
    for (index, cell) in (0..).zip(&mesh.cells) {
        let limit = THINNER * THINNER * squared_compactness(mesh.corners(index));
        let limit = limit.clamp(FLAT * FLAT, FLATTEST * FLATTEST);
        for &corner in cell {
            let vertex = &mut vertices[corner as usize];
            vertex.flattest = vertex.flattest.min(limit);
            counts[corner as usize] += 1;
            vertex.is_hub = counts[corner as usize] > HUB;
        }
    }
}

pub fn check_valence(cavity: &Cavity<4>) -> Result<(), Refusal> {
    let [a, b] = [cavity.sides[0].len(), cavity.sides[1].len()];
    let is_crowded = a + b > MOST_CELLS.max(a.max(b) + cavity.hinge.len());
    match is_crowded {
        true => Err(CROWDS),
        false => Ok(()),
    }
}

/// The least square of compactness among these cells.
pub fn least(mesh: &Shrinking, cells: &[[u32; 4]]) -> f64 {
    let shape = |cell: &[u32; 4]| squared_compactness(cell.map(|corner| mesh.position(corner)));
    cells.iter().map(shape).fold(1.0, f64::min).max(0.0)
}

/// Gives the least square of compactness among the cells that change.
pub fn check(mesh: &Shrinking, merge: &Merge, cavity: &Cavity<4>) -> Result<f64, Refusal> {
    let [a, b] = merge.edge.map(|end| mesh.vertex(end).flattest);
    let (limit, mut least) = (a.min(b), 1.0_f64);
    for end in (0..2).filter(|&end| mesh.moves(merge, end)) {
        for &[_, a, b, c] in &cavity.sides[end] {
            let [a, b, c] = [mesh.position(a), mesh.position(b), mesh.position(c)];
            let shape = squared_compactness([merge.sample.position, a, b, c]);
            if shape.is_nan() || shape < limit {
                return Err(Refusal("would invert or flatten a tetrahedron"));
            }
            least = least.min(shape);
        }
    }
    Ok(least)
}
