//! Tetrahedra, and which of them share a face.

use glam::{DMat3, DVec3};
use rustc_hash::FxHashMap;

use crate::Aabb;

/// The corners of each face, anticlockwise from outside. Face `k` lies opposite corner `k`.
pub const FACES: [[usize; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];

/// The neighbour across a face of the boundary.
pub const OUTSIDE: u32 = u32::MAX;

/// Faces of the boundary that meet at more degrees than this form a crease.
const CREASE_ANGLE: f64 = 35.0;

/// A cell's corners are distinct and finite, in an order that gives it no negative volume.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TetMesh {
    pub positions: Vec<DVec3>,
    pub cells: Vec<[u32; 4]>,
}

#[inline]
pub fn signed_volume([a, b, c, d]: [DVec3; 4]) -> f64 {
    (b - a).cross(c - a).dot(d - a) / 6.0
}

/// As columns, the gradients of the weights of corners 1 to 3, times six times the cell's volume.
/// They are the inward normals of the opposite faces, each as long as twice its area.
#[inline]
pub fn weighted_gradients([a, b, c, d]: [DVec3; 4]) -> DMat3 {
    let (b, c, d) = (b - a, c - a, d - a);
    DMat3::from_cols(c.cross(d), d.cross(b), b.cross(c))
}

/// The corners' weights that give `point`. Outside some are negative, and a flat cell has none.
#[inline]
pub fn barycentric([a, b, c, d]: [DVec3; 4], point: DVec3) -> Option<[f64; 4]> {
    let (b, c, d, point) = (b - a, c - a, d - a, point - a);
    let normals = [c.cross(d), d.cross(b), b.cross(c)];
    let volume = b.dot(normals[0]);
    let [u, v, w] = normals.map(|normal| point.dot(normal) / volume);
    let first = 1.0 - u - v - w;
    first.is_finite().then_some([first, u, v, w])
}

impl TetMesh {
    /// A box of `counts` blocks, each cut into five tetrahedra.
    pub fn block(bounds: Aabb, counts: [u32; 3]) -> Self {
        const EVEN: [[u32; 4]; 5] = [
            [0, 1, 2, 4],
            [3, 2, 1, 7],
            [5, 1, 4, 7],
            [6, 4, 2, 7],
            [1, 2, 4, 7],
        ];
        let [nx, ny, nz] = counts;
        let places = |[nx, ny, nz]: [u32; 3]| {
            (0..nx * ny * nz).map(move |k| [k % nx, k / nx % ny, k / (nx * ny)])
        };
        let share =
            |at: [u32; 3]| DVec3::from(at.map(f64::from)) / DVec3::from(counts.map(f64::from));
        let positions =
            places([nx + 1, ny + 1, nz + 1]).map(|at| bounds.lo + bounds.size() * share(at));
        let cells = places(counts).flat_map(|[x, y, z]| {
            // Every other block is mirrored, so that the diagonals of shared sides agree.
            let mirror = (x + y + z) % 2;
            let node = move |corner: u32| {
                let corner = corner ^ mirror;
                x + (corner & 1)
                    + (nx + 1) * (y + (corner >> 1 & 1) + (ny + 1) * (z + (corner >> 2)))
            };
            EVEN.map(|[a, b, c, d]| {
                if mirror == 0 {
                    [a, b, c, d]
                } else {
                    [b, a, c, d]
                }
                .map(node)
            })
        });
        Self {
            positions: positions.collect(),
            cells: cells.collect(),
        }
    }

    #[inline]
    pub fn corners(&self, cell: u32) -> [DVec3; 4] {
        self.cells[cell as usize].map(|vertex| self.positions[vertex as usize])
    }

    /// The vertices of a face, anticlockwise from outside the cell.
    #[inline]
    pub fn face(&self, cell: u32, face: usize) -> [u32; 3] {
        FACES[face].map(|corner| self.cells[cell as usize][corner])
    }

    /// Around the cells.
    pub fn bounds(&self) -> Option<Aabb> {
        Aabb::around((self.cells.iter().flatten()).map(|&vertex| self.positions[vertex as usize]))
    }

    pub fn volume(&self) -> f64 {
        let cells = 0..self.cells.len() as u32;
        cells.map(|cell| signed_volume(self.corners(cell))).sum()
    }

    /// The cell across each face, or [`OUTSIDE`]. Two cells are neighbours only if they lie on
    /// opposite sides of the face, and a face has no more than two.
    pub fn neighbours(&self) -> Vec<[u32; 4]> {
        // Faces are grouped by their lowest vertex, which leaves only a few to compare.
        let rotated = |side: u32| match self.face(side / 4, side as usize % 4) {
            [a, b, c] if a < b && a < c => [a, b, c],
            [a, b, c] if b < c => [b, c, a],
            [a, b, c] => [c, a, b],
        };
        let sides = 0..4 * self.cells.len() as u32;
        let mut ends = vec![0_u32; self.positions.len() + 1];
        for side in sides.clone() {
            ends[rotated(side)[0] as usize + 1] += 1;
        }
        for vertex in 1..ends.len() {
            ends[vertex] += ends[vertex - 1];
        }
        let mut grouped = vec![[0_u32; 3]; sides.len()];
        for side in sides {
            let [lowest, b, c] = rotated(side);
            grouped[ends[lowest as usize] as usize] = [b, c, side];
            ends[lowest as usize] += 1;
        }
        let mut neighbours = vec![[OUTSIDE; 4]; self.cells.len()];
        let mut start = 0;
        for &end in &ends[..self.positions.len()] {
            let group = &mut grouped[start..end as usize];
            let edge = |&[b, c, _]: &[u32; 3]| (b.min(c), b.max(c));
            group.sort_unstable_by_key(edge);
            for same in group.chunk_by(|a, b| edge(a) == edge(b)) {
                if let &[[b, _, one], [_, c, other]] = same
                    && b == c
                {
                    neighbours[one as usize / 4][one as usize % 4] = other / 4;
                    neighbours[other as usize / 4][other as usize % 4] = one / 4;
                }
            }
            start = end as usize;
        }
        neighbours
    }

    /// The sharp edges of the boundary.
    pub fn creases(&self, neighbours: &[[u32; 4]]) -> Vec<[u32; 2]> {
        let (mut open, mut creases) = (FxHashMap::default(), Vec::new());
        for (cell, face) in Self::boundary(neighbours) {
            let vertices = self.face(cell, face);
            let [a, b, c] = vertices.map(|vertex| self.positions[vertex as usize]);
            let Some(normal) = (b - a).cross(c - a).try_normalize() else {
                continue;
            };
            for [from, to] in [0, 1, 2].map(|k| [vertices[k], vertices[(k + 1) % 3]]) {
                match open.remove(&[to, from]) {
                    Some(other) if normal.angle_between(other) > CREASE_ANGLE.to_radians() => {
                        creases.push([from, to])
                    }
                    Some(_) => {}
                    None => drop(open.insert([from, to], normal)),
                }
            }
        }
        creases
    }

    /// The faces without a neighbour, as a cell and the number of its face.
    pub fn boundary(neighbours: &[[u32; 4]]) -> impl Iterator<Item = (u32, usize)> {
        (0..).zip(neighbours).flat_map(|(cell, across)| {
            let faces = (0..4).filter(|&face| across[face] == OUTSIDE);
            faces.map(move |face| (cell, face))
        })
    }
}
