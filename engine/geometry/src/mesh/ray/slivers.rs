//! A progressive hull, laid out for lines to pass through.
//!
//! Each split peels a sliver of volume off the hull, between the faces that it removes and those
//! that it creates. These faces share few corners, so each corner is projected once for all of them.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::RaySpace;
use crate::Aabb;
use crate::mesh::Hierarchy;
use crate::mesh::progressive::NONE;

/// A bit of a `u64` stands for each face, and a `u8` for each corner. The valence of a hull keeps
/// its slivers well below this.
const MAX_FACES: usize = 64;

/// Room for the corners of one group, projected along a line.
pub(super) type Projection = [DVec2; 256];

/// What a line meets when it has crossed a face.
#[derive(Clone, Copy, Debug)]
pub(super) enum Neighbour {
    /// The face is this triangle of the input.
    Solid(u32),
    Sliver(u32),
}

/// Faces that are tested together. Those of the input come first.
struct FaceGroup {
    nodes: Range<usize>,
    faces: Range<usize>,
}

/// Group `k` bounds the sliver of split `k`. The groups after those make up the base hull.
#[derive(Default)]
pub(super) struct Slivers {
    positions: Vec<DVec3>,
    groups: Vec<FaceGroup>,
    nodes: Vec<u32>,
    /// For each face: its corners among the nodes of its group, and its other side.
    corners: Vec<[u8; 3]>,
    neighbours: Vec<Neighbour>,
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
                NONE => (face, Neighbour::Solid(life.triangle)),
                split => (face, Neighbour::Sliver(split)),
            }
        };
        // Faces of the base lead nowhere from within.
        let outward = |face: u32| {
            let split = hierarchy.lives[face as usize].created_by;
            (split != NONE).then_some((face, Neighbour::Sliver(split)))
        };
        let mut faces = Vec::new();
        for split in 0..slivers.first_base {
            faces.extend(hierarchy.created(split).map(inward));
            faces.extend(hierarchy.removed(split).filter_map(outward));
            slivers.add_group(hierarchy, &mut faces);
            faces.clear();
        }
        faces.extend(hierarchy.base_faces().map(inward));
        for part in faces.chunks_mut(MAX_FACES) {
            slivers.add_group(hierarchy, part);
        }
        slivers
    }

    fn add_group(&mut self, hierarchy: &Hierarchy, faces: &mut [(u32, Neighbour)]) {
        debug_assert!(faces.len() <= MAX_FACES);
        faces.sort_by_key(|(_, neighbour)| matches!(neighbour, Neighbour::Sliver(_)));
        let (first_node, first_face) = (self.nodes.len(), self.corners.len());
        for &(face, neighbour) in &*faces {
            let corners = hierarchy.all().triangles[face as usize].map(|node| {
                let known = &self.nodes[first_node..];
                let place = known.iter().position(|&other| other == node);
                place.unwrap_or_else(|| {
                    self.nodes.push(node);
                    self.nodes.len() - 1 - first_node
                }) as u8
            });
            self.corners.push(corners);
            self.neighbours.push(neighbour);
        }
        self.groups.push(FaceGroup {
            nodes: first_node..self.nodes.len(),
            faces: first_face..self.corners.len(),
        });
    }

    pub fn base(&self) -> Range<u32> {
        self.first_base..self.groups.len() as u32
    }

    /// The faces of a group that the line passes within `slack` of, and perhaps a few more.
    #[inline]
    pub fn crossed(
        &self,
        group: u32,
        space: &RaySpace,
        slack: f64,
        projected: &mut Projection,
    ) -> impl Iterator<Item = (usize, Neighbour)> {
        let FaceGroup { nodes, faces } = &self.groups[group as usize];
        let mut extent = DVec2::ZERO;
        for (projected, &node) in projected.iter_mut().zip(&self.nodes[nodes.clone()]) {
            *projected = space.across(self.positions[node as usize]);
            extent = extent.max(projected.abs());
        }
        let margin = 3.0 * slack * extent.element_sum();
        // Gathered without a branch, since no predictor knows which faces are crossed.
        let mut crossed = 0u64;
        for corners in self.corners[faces.clone()].iter().rev() {
            let [a, b, c] = corners.map(|corner| projected[usize::from(corner)]);
            let weights = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            let is_crossed = (weights.min_element() >= -margin) | (weights.max_element() <= margin);
            crossed = crossed << 1 | u64::from(is_crossed);
        }
        std::iter::from_fn(move || {
            let face = faces.start + (crossed != 0).then(|| crossed.trailing_zeros())? as usize;
            crossed &= crossed - 1;
            Some((face, self.neighbours[face]))
        })
    }

    /// The faces of a group that belong to the input, with their triangles there.
    pub fn solid(&self, group: u32) -> impl Iterator<Item = (usize, u32)> {
        let faces = self.groups[group as usize].faces.clone();
        faces.map_while(|face| match self.neighbours[face] {
            Neighbour::Solid(triangle) => Some((face, triangle)),
            Neighbour::Sliver(_) => None,
        })
    }

    #[inline]
    pub fn corners(&self, group: u32, face: usize) -> [DVec3; 3] {
        let nodes = &self.nodes[self.groups[group as usize].nodes.clone()];
        self.corners[face].map(|corner| self.positions[nodes[usize::from(corner)] as usize])
    }

    /// Around the faces of a group that belong to the input.
    pub fn solid_bounds(&self, group: u32) -> Option<Aabb> {
        Aabb::around(
            self.solid(group)
                .flat_map(|(face, _)| self.corners(group, face)),
        )
    }
}
