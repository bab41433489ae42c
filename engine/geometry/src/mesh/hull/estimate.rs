//! The fast priority (Platis 2005, equation 3.4).
//!
//! An estimate is asked for some twenty times a collapse, and mostly waits for memory. So what it
//! reads is kept apart, in single precision and in diagonals of the mesh.

use std::hint::select_unpredictable;

use glam::Vec3;

use crate::collapse::Edge;
use crate::mesh::surface::Surface;
use crate::mesh::triangle::opposite;

pub(super) struct Estimator {
    diagonal: f64,
    per_diagonal: f64,
    /// For each face, as long as twice its area.
    normals: Vec<Vec3>,
    /// For each vertex, the sum of the edges that leave it.
    spokes: Vec<Vec3>,
}

impl Estimator {
    pub fn new(surface: &Surface, faces: usize, diagonal: f64) -> Self {
        let mut estimator = Self {
            diagonal,
            per_diagonal: diagonal.recip(),
            normals: vec![Vec3::ZERO; faces],
            spokes: vec![Vec3::ZERO; surface.complex.vertex_count()],
        };
        for (cell, [a, b, c]) in surface.complex.cells() {
            let sides = [[a, b], [b, c], [c, a]].map(|side| estimator.along(surface, side));
            estimator.normals[cell as usize] = sides[0].cross(sides[1]);
            for (corner, side) in [a, b, c].into_iter().zip(sides) {
                estimator.spokes[corner as usize] += side;
            }
        }
        estimator
    }

    #[inline]
    fn along(&self, surface: &Surface, [from, to]: [u32; 2]) -> Vec3 {
        ((surface.position(to) - surface.position(from)) * self.per_diagonal).as_vec3()
    }

    /// Takes out the edges to a manifold vertex that is about to collapse.
    pub fn forget(&mut self, surface: &Surface, vertex: u32) {
        for &cell in surface.complex.star(vertex) {
            let [next, _] = opposite(surface.complex.cell(cell), vertex);
            let spoke = self.along(surface, [vertex, next]);
            self.spokes[next as usize] += spoke;
        }
    }

    /// Enters the edges and faces of the vertex that a collapse has left.
    pub fn learn(&mut self, surface: &Surface, vertex: u32) {
        let mut sum = Vec3::ZERO;
        for &cell in surface.complex.star(vertex) {
            let [next, last] = opposite(surface.complex.cell(cell), vertex);
            let spoke = self.along(surface, [vertex, next]);
            self.normals[cell as usize] = spoke.cross(self.along(surface, [vertex, last]));
            self.spokes[next as usize] -= spoke;
            sum += spoke;
        }
        self.spokes[vertex as usize] = sum;
    }

    /// Reads what the estimates of a vertex's edges will need, so that the waits for memory overlap.
    pub fn fetch(&self, surface: &Surface, vertex: u32) {
        let (complex, mut bits) = (&surface.complex, 0);
        for &cell in complex.star(vertex) {
            let [next, _] = opposite(complex.cell(cell), vertex);
            for &cell in complex.star(next) {
                bits ^= self.normals[cell as usize].y.to_bits() ^ complex.cell(cell)[1];
            }
        }
        std::hint::black_box(bits);
    }

    /// Six times the volume of the tetrahedra between the faces around an edge and the centroid of
    /// their rim. Both ends are manifold.
    #[inline]
    pub fn volume(&self, surface: &Surface, [a, b]: Edge) -> f64 {
        let stars = [a, b].map(|end| surface.complex.star(end));
        let mut on_edge = [0; 2];
        for &cell in stars[0] {
            let [x, y, z] = surface.complex.cell(cell);
            let has_edge = (x == b) | (y == b) | (z == b);
            on_edge[1] = select_unpredictable(has_edge, on_edge[0], on_edge[1]);
            on_edge[0] = select_unpredictable(has_edge, cell, on_edge[0]);
        }
        let to_apex = |cell| {
            let [x, y, z] = surface.complex.cell(cell);
            self.along(surface, [a, x ^ y ^ z ^ a ^ b])
        };
        // Between them the two rings have each end once and each apex twice.
        let along = self.along(surface, [a, b]);
        let rings =
            self.spokes[a as usize] + self.spokes[b as usize] + along * stars[1].len() as f32;
        let rim = rings - along - to_apex(on_edge[0]) - to_apex(on_edge[1]);
        let centroid = rim / ((stars[0].len() + stars[1].len()) as f32 - 4.0).max(1.0);
        let under = |cells: &[u32], offset: Vec3| -> f32 {
            let tetrahedron = |&cell: &u32| self.normals[cell as usize].dot(offset).abs();
            cells.iter().map(tetrahedron).sum()
        };
        let volume = under(stars[0], centroid) - under(&on_edge, centroid)
            + under(stars[1], centroid - along);
        f64::from(volume) * self.diagonal.powi(3)
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::collapse::Complex;
    use crate::mesh::edge_star::EdgeStar;
    use crate::mesh::tests::torus;
    use crate::mesh::triangle::area_normal;

    fn by_definition(surface: &Surface, edge: Edge) -> f64 {
        let mut rim = Vec::new();
        edge.iter()
            .for_each(|&end| surface.neighbours(end, &mut rim));
        rim.retain(|vertex| !edge.contains(vertex));
        rim.sort_unstable();
        rim.dedup();
        let sum: DVec3 = rim.iter().map(|&vertex| surface.position(vertex)).sum();
        let cells = surface.complex.cells().map(|(_, cell)| cell);
        cells
            .filter(|cell| edge.iter().any(|end| cell.contains(end)))
            .map(|cell| surface.vertices.corners(cell))
            .map(|face| {
                area_normal(face)
                    .dot(sum / rim.len() as f64 - face[0])
                    .abs()
            })
            .sum()
    }

    #[test]
    fn the_estimate_follows_its_definition_through_collapses() {
        let mesh = torus(12);
        let complex = Complex::new(mesh.positions.len(), mesh.triangles.clone());
        let mut surface = Surface::new(&mesh, complex, false, |_, _| {});
        let mut estimator = Estimator::new(&surface, mesh.triangles.len(), mesh.diagonal());
        let (mut random, mut star) = (fastrand::Rng::with_seed(1), EdgeStar::default());
        while surface.complex.cell_count() > 60 {
            let cells: Vec<_> = surface.complex.cells().collect();
            let (_, [a, b, _]) = cells[random.usize(..cells.len())];
            let edge = [a, b];
            if surface.read_star(edge, &mut star).is_ok() {
                let error = estimator.volume(&surface, edge) - by_definition(&surface, edge);
                assert!(error.abs() < 1e-4, "{error}");
                edge.iter().for_each(|&end| estimator.forget(&surface, end));
                let middle = surface.position(a).midpoint(surface.position(b));
                let kept = surface.collapse(edge, middle);
                estimator.learn(&surface, kept);
            }
        }
    }
}
