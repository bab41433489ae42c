//! The part of a ray that lies in one cell.

use glam::DVec3;

use crate::mesh::Ray;
use crate::tetra::{Attribute, TetMesh};

/// An end of a chord.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChordEnd {
    /// By the corner opposite it. None where the ray starts or ends on its way through the cell.
    pub face: Option<u8>,
    pub t: f64,
    pub point: DVec3,
    /// The barycentric coordinates of the point in the cell.
    pub weights: [f64; 4],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chord {
    pub entry: ChordEnd,
    pub exit: ChordEnd,
}

/// A chord of a mesh's cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Passage {
    pub cell: u32,
    pub chord: Chord,
}

impl ChordEnd {
    /// From the three corners of a face and their weights.
    #[inline(always)]
    pub(super) fn on_corners(ray: &Ray, [a, b, c]: [usize; 3], on_face: [f64; 3], t: f64) -> Self {
        // Gathered, since scattered stores would stall the wide loads that copy them.
        let (sources, mut source_of) = ([on_face[0], on_face[1], on_face[2], 0.0], [3_u8; 4]);
        [source_of[a & 3], source_of[b & 3], source_of[c & 3]] = [0, 1, 2];
        let weight = |corner: usize| sources[usize::from(source_of[corner] & 3)];
        Self {
            // The four corners' numbers cancel.
            face: Some((a ^ b ^ c) as u8),
            t,
            point: ray.at(t),
            weights: [weight(0), weight(1), weight(2), weight(3)],
        }
    }
}

impl Chord {
    /// In units of t.
    pub fn span(&self) -> f64 {
        self.exit.t - self.entry.t
    }

    /// What lies between the ends of `ray`, of a chord of its line.
    #[inline]
    pub fn within(mut self, ray: &Ray) -> Option<Self> {
        if self.exit.t < 0.0 || self.entry.t > ray.end {
            return None;
        }
        if self.entry.t < 0.0 {
            self.entry = self.at(ray, 0.0);
        }
        if self.exit.t > ray.end {
            self.exit = self.at(ray, ray.end);
        }
        Some(self)
    }

    /// For a t between the ends, which must differ.
    pub(super) fn at(&self, ray: &Ray, t: f64) -> ChordEnd {
        let share = (t - self.entry.t) / self.span();
        let (from, to) = (self.entry.weights, self.exit.weights);
        ChordEnd {
            face: None,
            t,
            point: ray.at(t),
            weights: std::array::from_fn(|k| from[k] * (1.0 - share) + to[k] * share),
        }
    }
}

impl Passage {
    /// A component of a point array at the entry and at the exit. It is linear between them.
    pub fn values(&self, mesh: &TetMesh, array: &Attribute, component: usize) -> [f64; 2] {
        let values = mesh.cells[self.cell as usize].map(|vertex| array.tuple(vertex)[component]);
        [&self.chord.entry, &self.chord.exit]
            .map(|end| (0..4).map(|k| end.weights[k] * values[k]).sum())
    }
}
