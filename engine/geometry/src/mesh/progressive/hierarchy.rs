//! Every vertex and every face that a progressive mesh passes through, and which split needs which.
//!
//! A split replaces all faces around its vertex, and needs them to be there as they were when the
//! edge collapsed (Xia and Varshney 1996). So a mesh that is refined selectively has only faces
//! that simplification has checked, and a hull stays a hull.

use std::ops::Range;

use smallvec::SmallVec;

use super::ProgressiveMesh;
use super::extent::{Extent, extents};
use crate::mesh::TriangleMesh;

pub(in crate::mesh) const NONE: u32 = u32::MAX;

/// Of one face. [`NONE`] stands for no split and no face.
#[derive(Clone, Copy, Debug)]
pub(in crate::mesh) struct Life {
    pub created_by: u32,
    pub removed_by: u32,
    /// The face whose corner moved to make this one.
    pub replaces: u32,
    /// The triangle of the input that it ends as.
    pub triangle: u32,
}

#[derive(Clone, Debug)]
struct Step {
    /// The node that splits.
    node: u32,
    created: Range<u32>,
    /// In the level that this step completes.
    faces: u32,
}

/// Its nodes are the base vertices, and then the two ends of each split.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    all: TriangleMesh,
    pub(in crate::mesh) lives: Vec<Life>,
    pub(super) extents: Vec<Extent>,
    steps: Vec<Step>,
    /// For each node.
    split_of: Vec<u32>,
    base_nodes: u32,
    base_faces: u32,
}

impl Hierarchy {
    pub fn new(mesh: &ProgressiveMesh) -> Self {
        let (base, places) = (mesh.base(), &mesh.layout().triangle_places);
        let (base_nodes, base_faces) = (base.positions.len() as u32, base.triangles.len() as u32);
        let life = |created_by, replaces, triangle: u32| Life {
            created_by,
            removed_by: NONE,
            replaces,
            triangle: places[triangle as usize],
        };
        let (mut all, mut steps) = (base.clone(), Vec::with_capacity(mesh.splits().len()));
        let mut lives: Vec<Life> = (0..base_faces)
            .map(|triangle| life(NONE, NONE, triangle))
            .collect();
        let mut split_of = vec![NONE; base.positions.len() + 2 * mesh.splits().len()];

        // The node of each vertex, the face of each triangle and the triangles of each vertex, so far.
        let (mut nodes, mut faces): (Vec<u32>, Vec<u32>) =
            ((0..base_nodes).collect(), (0..base_faces).collect());
        let mut stars =
            vec![SmallVec::<[u32; 8]>::new(); base.positions.len() + mesh.splits().len()];
        for (triangle, corners) in (0..).zip(&base.triangles) {
            corners
                .iter()
                .for_each(|&corner| stars[corner as usize].push(triangle));
        }
        for (index, split) in (0..).zip(mesh.splits()) {
            let (old, new) = (split.vertex as usize, nodes.len());
            let (node, first_end, first_face) =
                (nodes[old], all.positions.len() as u32, lives.len() as u32);
            split.ends.iter().for_each(|end| end.append_to(&mut all));
            split_of[node as usize] = index;
            nodes[old] = first_end;
            nodes.push(first_end + 1);
            for triangle in std::mem::take(&mut stars[old]) {
                let owner = if split.moved.contains(&triangle) {
                    new
                } else {
                    old
                };
                let before = std::mem::replace(&mut faces[triangle as usize], lives.len() as u32);
                lives[before as usize].removed_by = index;
                lives.push(life(index, before, triangle));
                all.triangles.push(
                    all.triangles[before as usize]
                        .map(|corner| if corner == node { nodes[owner] } else { corner }),
                );
                stars[owner].push(triangle);
            }
            for corners in &split.added {
                let triangle = faces.len() as u32;
                faces.push(lives.len() as u32);
                lives.push(life(index, NONE, triangle));
                all.triangles
                    .push(corners.map(|corner| nodes[corner as usize]));
                corners
                    .iter()
                    .for_each(|&corner| stars[corner as usize].push(triangle));
            }
            steps.push(Step {
                node,
                created: first_face..lives.len() as u32,
                faces: faces.len() as u32,
            });
        }
        let mut hierarchy = Self {
            all,
            lives,
            extents: Vec::new(),
            steps,
            split_of,
            base_nodes,
            base_faces,
        };
        hierarchy.extents = extents(&hierarchy);
        hierarchy
    }

    /// Every node and every face. Its vertices serve all levels and views, so they are uploaded once.
    pub fn all(&self) -> &TriangleMesh {
        &self.all
    }

    /// The finest level, which is the number of splits.
    pub fn finest(&self) -> usize {
        self.steps.len()
    }

    /// The finest level with at most this many triangles, or else the base.
    pub fn level_with(&self, faces: usize) -> usize {
        self.steps
            .partition_point(|step| step.faces as usize <= faces)
    }

    pub fn faces_at(&self, level: usize) -> usize {
        self.steps[..level.min(self.finest())]
            .last()
            .map_or(self.base_faces, |step| step.faces) as usize
    }

    /// The node that this one has merged into by that level, or itself.
    pub fn ancestor(&self, mut node: u32, level: usize) -> u32 {
        while let Some(split) = node
            .checked_sub(self.base_nodes)
            .map(|end| end as usize / 2)
            .filter(|&split| split >= level)
        {
            node = self.steps[split].node;
        }
        node
    }

    pub(in crate::mesh) fn base_faces(&self) -> Range<u32> {
        0..self.base_faces
    }

    /// The splits of base vertices.
    pub(in crate::mesh) fn roots(&self) -> impl Iterator<Item = u32> {
        (0..self.base_nodes).filter_map(|node| self.split_of(node))
    }

    /// The splits of a split's two ends.
    pub(in crate::mesh) fn children(&self, split: u32) -> impl Iterator<Item = u32> {
        self.ends(split)
            .into_iter()
            .filter_map(|node| self.split_of(node))
    }

    pub(super) fn split_of(&self, node: u32) -> Option<u32> {
        Some(self.split_of[node as usize]).filter(|&split| split != NONE)
    }

    pub(super) fn node(&self, split: u32) -> u32 {
        self.steps[split as usize].node
    }

    pub(super) fn ends(&self, split: u32) -> [u32; 2] {
        [0, 1].map(|end| self.base_nodes + 2 * split + end)
    }

    pub(in crate::mesh) fn created(&self, split: u32) -> Range<u32> {
        self.steps[split as usize].created.clone()
    }

    pub(in crate::mesh) fn removed(&self, split: u32) -> impl Iterator<Item = u32> {
        self.created(split)
            .map(|face| self.lives[face as usize].replaces)
            .filter(|&face| face != NONE)
    }

    #[inline]
    pub(super) fn corners(&self, face: u32) -> [glam::DVec3; 3] {
        self.all.corners(self.all.triangles[face as usize])
    }
}
