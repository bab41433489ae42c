//! A progressive hull, laid out for lines to pass through.
//!
//! Each split peels a sliver of volume off the hull, between the faces that it removes and those
//! that it creates. These faces share few corners, so each corner is projected once for all of them.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::Sight;
use crate::Aabb;
use crate::mesh::Hierarchy;
use crate::mesh::progressive::NONE;

/// A bit of a `u64` stands for each face, and a `u8` for each corner. The valence of a hull keeps
/// its slivers well below this.
const MAX_FACES: usize = 64;

/// Room for the corners of one sheet, as a line sees them.
pub(super) type Projection = [DVec2; 256];

/// What a line meets when it has crossed a face.
#[derive(Clone, Copy, Debug)]
pub(super) enum Beyond {
    /// The face is this triangle of the input.
    Solid(u32),
    Sliver(u32),
}

/// Faces that are tested together. Those of the input come first.
struct Sheet {
    nodes: Range<usize>,
    faces: Range<usize>,
}

/// Sheet `k` bounds the sliver of split `k`. The sheets after those make up the base hull.
#[derive(Default)]
pub(super) struct Slivers {
    positions: Vec<DVec3>,
    sheets: Vec<Sheet>,
    nodes: Vec<u32>,
    /// For each face: its corners among the nodes of its sheet, and its other side.
    corners: Vec<[u8; 3]>,
    beyond: Vec<Beyond>,
    first_base: u32,
}

impl Slivers {
    pub fn new(hierarchy: &Hierarchy) -> Self {
        let mut slivers = Self {
            positions: hierarchy.all().positions.clone(),
            first_base: hierarchy.finest() as u32,
            ..Self::default()
        };
        let inward = |face: u32| {
            let life = &hierarchy.lives[face as usize];
            match life.removed_by {
                NONE => (face, Beyond::Solid(life.triangle)),
                split => (face, Beyond::Sliver(split)),
            }
        };
        // Faces of the base lead nowhere from within.
        let outward = |face: u32| {
            let split = hierarchy.lives[face as usize].created_by;
            (split != NONE).then_some((face, Beyond::Sliver(split)))
        };
        let mut faces = Vec::new();
        for split in 0..slivers.first_base {
            faces.extend(hierarchy.created(split).map(inward));
            faces.extend(hierarchy.removed(split).filter_map(outward));
            slivers.add_sheet(hierarchy, &mut faces);
            faces.clear();
        }
        faces.extend(hierarchy.base_faces().map(inward));
        for part in faces.chunks_mut(MAX_FACES) {
            slivers.add_sheet(hierarchy, part);
        }
        slivers
    }

    fn add_sheet(&mut self, hierarchy: &Hierarchy, faces: &mut [(u32, Beyond)]) {
        debug_assert!(faces.len() <= MAX_FACES);
        faces.sort_by_key(|(_, beyond)| matches!(beyond, Beyond::Sliver(_)));
        let (first_node, first_face) = (self.nodes.len(), self.corners.len());
        for &(face, beyond) in &*faces {
            let corners = hierarchy.all().triangles[face as usize].map(|node| {
                let known = &self.nodes[first_node..];
                let place = known.iter().position(|&other| other == node);
                place.unwrap_or_else(|| {
                    self.nodes.push(node);
                    self.nodes.len() - 1 - first_node
                }) as u8
            });
            self.corners.push(corners);
            self.beyond.push(beyond);
        }
        self.sheets.push(Sheet {
            nodes: first_node..self.nodes.len(),
            faces: first_face..self.corners.len(),
        });
    }

    pub fn base(&self) -> Range<u32> {
        self.first_base..self.sheets.len() as u32
    }

    /// The faces of a sheet that the line passes within `slack` of, and perhaps a few more.
    #[inline]
    pub fn crossed(
        &self,
        sheet: u32,
        sight: &Sight,
        slack: f64,
        seen: &mut Projection,
    ) -> impl Iterator<Item = (usize, Beyond)> {
        let Sheet { nodes, faces } = &self.sheets[sheet as usize];
        let mut extent = DVec2::ZERO;
        for (seen, &node) in seen.iter_mut().zip(&self.nodes[nodes.clone()]) {
            *seen = sight.across(self.positions[node as usize]);
            extent = extent.max(seen.abs());
        }
        let margin = 3.0 * slack * extent.element_sum();
        // Gathered without a branch, since no predictor knows which faces are crossed.
        let mut crossed = 0u64;
        for corners in self.corners[faces.clone()].iter().rev() {
            let [a, b, c] = corners.map(|corner| seen[usize::from(corner)]);
            let weights = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            let is_crossed = (weights.min_element() >= -margin) | (weights.max_element() <= margin);
            crossed = crossed << 1 | u64::from(is_crossed);
        }
        std::iter::from_fn(move || {
            let face = faces.start + (crossed != 0).then(|| crossed.trailing_zeros())? as usize;
            crossed &= crossed - 1;
            Some((face, self.beyond[face]))
        })
    }

    /// The faces of a sheet that belong to the input, with their triangles there.
    pub fn solid(&self, sheet: u32) -> impl Iterator<Item = (usize, u32)> {
        let faces = self.sheets[sheet as usize].faces.clone();
        faces.map_while(|face| match self.beyond[face] {
            Beyond::Solid(triangle) => Some((face, triangle)),
            Beyond::Sliver(_) => None,
        })
    }

    #[inline]
    pub fn corners(&self, sheet: u32, face: usize) -> [DVec3; 3] {
        let nodes = &self.nodes[self.sheets[sheet as usize].nodes.clone()];
        self.corners[face].map(|corner| self.positions[nodes[usize::from(corner)] as usize])
    }

    /// Around the faces of a sheet that belong to the input.
    pub fn solid_bounds(&self, sheet: u32) -> Option<Aabb> {
        Aabb::around(
            self.solid(sheet)
                .flat_map(|(face, _)| self.corners(sheet, face)),
        )
    }
}
