//! Triangles that share their vertices.

use glam::DVec3;

use super::triangle::area_normal;
use crate::Aabb;

/// The most vertices, and the most triangles, of one mesh.
pub const MAX_ELEMENTS: usize = 200_000_000;

/// Red, green and blue in sRGB, and opacity.
pub type Color = [u8; 4];

/// Every index names a position, and the positions that triangles use are finite.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TriangleMesh {
    pub positions: Vec<DVec3>,
    /// Counter-clockwise when seen from the front.
    pub triangles: Vec<[u32; 3]>,
    /// One for each position, or none at all.
    pub colors: Vec<Color>,
}

impl TriangleMesh {
    pub fn new(positions: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Self {
        Self {
            positions,
            triangles,
            colors: Vec::new(),
        }
    }

    #[inline]
    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|vertex| self.positions[vertex as usize])
    }

    /// The corners of every triangle.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = [DVec3; 3]> {
        self.triangles
            .iter()
            .map(|&triangle| self.corners(triangle))
    }

    /// Of the triangles, or of the finite positions if there are no triangles.
    pub fn bounds(&self) -> Option<Aabb> {
        let is_used = self.used_vertices();
        let counts = |&(point, is_used): &(&DVec3, bool)| {
            is_used || self.triangles.is_empty() && point.is_finite()
        };
        Aabb::around(
            self.positions
                .iter()
                .zip(is_used)
                .filter(counts)
                .map(|(&point, _)| point),
        )
    }

    /// The length of the diagonal of the bounds.
    pub fn diagonal(&self) -> f64 {
        self.bounds().map_or(0.0, |bounds| bounds.size().length())
    }

    pub fn area(&self) -> f64 {
        self.faces()
            .map(|corners| area_normal(corners).length())
            .sum::<f64>()
            / 2.0
    }

    /// Of a closed mesh. It is negative if the mesh is wound inward.
    pub fn volume(&self) -> f64 {
        let origin = self
            .faces()
            .next()
            .map_or(DVec3::ZERO, |corners| corners[0]);
        self.faces()
            .map(|corners| area_normal(corners).dot(corners[0] - origin))
            .sum::<f64>()
            / 6.0
    }

    /// For each position, whether a triangle uses it.
    pub fn used_vertices(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.positions.len()];
        for &vertex in self.triangles.as_flattened() {
            is_used[vertex as usize] = true;
        }
        is_used
    }

    /// A mesh of other triangles on these vertices, with only the vertices that it uses, and the
    /// index here of each of them.
    pub fn subset(&self, mut triangles: Vec<[u32; 3]>) -> (Self, Vec<u32>) {
        // Counted from 1, so that pages of zeros which are never touched cost nothing.
        let mut numbers = vec![0; self.positions.len()];
        let mut sources = Vec::new();
        for vertex in triangles.as_flattened_mut() {
            let number = &mut numbers[*vertex as usize];
            if *number == 0 {
                sources.push(*vertex);
                *number = sources.len() as u32;
            }
            *vertex = *number - 1;
        }
        let mesh = Self {
            positions: sources
                .iter()
                .map(|&k| self.positions[k as usize])
                .collect(),
            colors: sources
                .iter()
                .filter_map(|&k| self.colors.get(k as usize).copied())
                .collect(),
            triangles,
        };
        (mesh, sources)
    }
}

pub(super) fn mix(from: Color, to: Color, share: f64) -> Color {
    std::array::from_fn(|k| {
        (f64::from(from[k]) * (1.0 - share) + f64::from(to[k]) * share + 0.5) as u8
    })
}
