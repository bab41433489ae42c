//! Joins vertices that lie at the same place.

use std::hash::BuildHasher;

use glam::{DVec3, I64Vec3};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::TriangleMesh;
use super::triangle::is_proper;

/// The side of a cell of the search grid, in tolerances. Few points then need a second cell.
const CELL: f64 = 16.0;

fn key(point: DVec3) -> [u64; 3] {
    // Adding zero turns -0 into 0.
    (point + 0.0).to_array().map(f64::to_bits)
}

impl TriangleMesh {
    /// From three corners for each triangle. Equal corners become one vertex.
    pub fn from_corners(faces: impl IntoIterator<Item = [DVec3; 3]>) -> Self {
        let (mut positions, mut known) = (Vec::new(), FxHashMap::default());
        let mut vertex = |point: DVec3| {
            *known.entry(key(point)).or_insert_with(|| {
                positions.push(point);
                positions.len() as u32 - 1
            })
        };
        let triangles = faces
            .into_iter()
            .map(|corners| corners.map(&mut vertex))
            .collect();
        Self::new(positions, triangles)
    }

    /// The triangles with their seams closed: vertices on a boundary that lie within `tolerance` of
    /// each other become the first of them. Closed parts that merely touch stay apart.
    pub fn stitched_triangles(&self, tolerance: f64) -> Vec<[u32; 3]> {
        let mut targets: Vec<u32> = (0..self.positions.len() as u32).collect();
        let (mut exact, mut nearby) = (FxHashMap::default(), SpatialHash::default());
        for vertex in self.boundary_vertices() {
            targets[vertex as usize] = if tolerance > 0.0 {
                nearby.first_near(&self.positions, vertex, tolerance)
            } else {
                *exact
                    .entry(key(self.positions[vertex as usize]))
                    .or_insert(vertex)
            };
        }
        self.triangles
            .iter()
            .map(|triangle| triangle.map(|vertex| targets[vertex as usize]))
            .collect()
    }

    /// Around an inner vertex each neighbour comes once before it and once after, so their hashes cancel.
    fn boundary_vertices(&self) -> impl Iterator<Item = u32> {
        let mut sums = vec![0u64; self.positions.len()];
        for triangle in self
            .triangles
            .iter()
            .filter(|&&triangle| is_proper(triangle))
        {
            let hashes = triangle.map(|vertex| FxBuildHasher.hash_one(vertex));
            let hashes = hashes.map(|hash| hash.wrapping_mul(hash >> 29 | 1));
            for k in 0..3 {
                let sum = &mut sums[triangle[k] as usize];
                *sum = sum
                    .wrapping_add(hashes[(k + 1) % 3])
                    .wrapping_sub(hashes[(k + 2) % 3]);
            }
        }
        (0..)
            .zip(sums)
            .filter(|&(_, sum)| sum != 0)
            .map(|(vertex, _)| vertex)
    }
}

#[derive(Default)]
struct SpatialHash(FxHashMap<I64Vec3, SmallVec<[u32; 2]>>);

impl SpatialHash {
    /// Enters the vertex if no earlier one is near it.
    fn first_near(&mut self, positions: &[DVec3], vertex: u32, tolerance: f64) -> u32 {
        let point = positions[vertex as usize];
        let cell = |point: DVec3| (point / (CELL * tolerance)).round().as_i64vec3();
        let (lo, hi) = (cell(point - tolerance), cell(point + tolerance));
        let cells = (lo.x..=hi.x).flat_map(|x| {
            (lo.y..=hi.y).flat_map(move |y| (lo.z..=hi.z).map(move |z| I64Vec3::new(x, y, z)))
        });
        let mut earlier = cells
            .filter_map(|cell| self.0.get(&cell))
            .flatten()
            .copied();
        let found = earlier.find(|&other| positions[other as usize].distance(point) <= tolerance);
        found.unwrap_or_else(|| {
            self.0.entry(cell(point)).or_default().push(vertex);
            vertex
        })
    }
}
