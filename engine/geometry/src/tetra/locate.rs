//! Finds the cell that holds a point. A tree of boxes does, since cells of one mesh may differ in
//! size by millions, which defeats a regular grid.

use std::ops::Range;

use glam::{DVec3, Vec3A};

use super::{TetMesh, barycentric};

const LEAF: usize = 4;
/// How negative a weight may be for a point that lies on a face, but for rounding.
const ON_FACE: f64 = 1e-9;

/// A place in a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Located {
    pub cell: u32,
    /// Of the cell's corners.
    pub weights: [f64; 4],
}

/// Belongs to the mesh that it was made for, which every query takes again.
#[derive(Clone, Debug)]
pub struct Locator {
    centre: DVec3,
    scale: f64,
    /// The children of node `k` are `2k + 1` and `2k + 2`, and each has half of its cells.
    boxes: Vec<[Vec3A; 2]>,
    order: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Node {
    index: usize,
    start: usize,
    end: usize,
}

impl Node {
    fn children(self) -> Option<[Self; 2]> {
        let middle = self.start.midpoint(self.end);
        let child = |k, start, end| Self {
            index: 2 * self.index + k,
            start,
            end,
        };
        (self.end - self.start > LEAF)
            .then(|| [child(1, self.start, middle), child(2, middle, self.end)])
    }
}

impl Locator {
    pub fn new(mesh: &TetMesh) -> Self {
        let bounds = mesh.bounds();
        let count = mesh.cells.len();
        let mut locator = Self {
            centre: bounds.map_or(DVec3::ZERO, |bounds| bounds.centre()),
            scale: bounds.map_or(1.0, |bounds| 1.0 / bounds.size().max_element().max(1e-300)),
            boxes: vec![
                [Vec3A::INFINITY, Vec3A::NEG_INFINITY];
                2 * count.div_ceil(LEAF).next_power_of_two()
            ],
            order: Vec::new(),
        };
        let middle = |cell| locator.scaled(mesh.corners(cell).into_iter().sum::<DVec3>() / 4.0);
        let mut cells: Vec<_> = (0..count as u32)
            .map(|cell| (middle(cell).to_array(), cell))
            .collect();
        locator.build(
            mesh,
            &mut cells,
            Node {
                index: 0,
                start: 0,
                end: count,
            },
        );
        locator.order = cells.into_iter().map(|(_, cell)| cell).collect();
        locator
    }

    fn scaled(&self, point: DVec3) -> Vec3A {
        ((point - self.centre) * self.scale).as_vec3().into()
    }

    fn build(&mut self, mesh: &TetMesh, cells: &mut [([f32; 3], u32)], node: Node) {
        let around = |[lo, hi]: [Vec3A; 2], point: Vec3A| [lo.min(point), hi.max(point)];
        let (own, empty) = (&mut cells[node.start..node.end], self.boxes[node.index]);
        let Some([left, right]) = node.children() else {
            let corners = own.iter().flat_map(|&(_, cell)| mesh.corners(cell));
            let [lo, hi] = corners
                .map(|corner| self.scaled(corner))
                .fold(empty, around);
            self.boxes[node.index] = [lo - f32::EPSILON, hi + f32::EPSILON];
            return;
        };
        let [lo, hi] = own
            .iter()
            .map(|&(middle, _)| middle.into())
            .fold(empty, around);
        let axis = (hi - lo).max_position();
        own.select_nth_unstable_by(left.end - left.start, |a, b| {
            a.0[axis].total_cmp(&b.0[axis])
        });
        self.build(mesh, cells, left);
        self.build(mesh, cells, right);
        let ([lo, hi], [other_lo, other_hi]) = (self.boxes[left.index], self.boxes[right.index]);
        self.boxes[node.index] = [lo.min(other_lo), hi.max(other_hi)];
    }

    /// The point that boxes are measured from, and their unit of length.
    pub fn frame(&self) -> (DVec3, f64) {
        (self.centre, self.scale.recip())
    }

    /// The cells, in the order of the leaves.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// The tree as a heap, for those who search it themselves: each box, and for a leaf its part
    /// of [`Self::order`].
    pub fn nodes(&self) -> Vec<([Vec3A; 2], Option<Range<usize>>)> {
        let mut nodes: Vec<_> = self.boxes.iter().map(|&corners| (corners, None)).collect();
        let mut pending = vec![self.root()];
        while let Some(node) = pending.pop() {
            match node.children() {
                Some(children) => pending.extend(children),
                None => nodes[node.index].1 = Some(node.start..node.end),
            }
        }
        nodes
    }

    fn root(&self) -> Node {
        Node {
            index: 0,
            start: 0,
            end: self.order.len(),
        }
    }

    /// A cell that holds `point`, on its boundary or inside. `hint` is tried first.
    pub fn locate(&self, mesh: &TetMesh, point: DVec3, hint: Option<u32>) -> Option<Located> {
        (hint.and_then(|cell| holding(mesh, cell, point)))
            .or_else(|| self.search(mesh, point, self.scaled(point), self.root()))
    }

    fn search(&self, mesh: &TetMesh, point: DVec3, scaled: Vec3A, node: Node) -> Option<Located> {
        let [lo, hi] = self.boxes[node.index];
        if !(scaled.cmpge(lo) & scaled.cmple(hi)).all() {
            return None;
        }
        match node.children() {
            Some(children) => {
                (children.into_iter()).find_map(|child| self.search(mesh, point, scaled, child))
            }
            None => (self.order[node.start..node.end].iter())
                .find_map(|&cell| holding(mesh, cell, point)),
        }
    }
}

#[inline]
fn holding(mesh: &TetMesh, cell: u32, point: DVec3) -> Option<Located> {
    let weights = barycentric(mesh.corners(cell), point)?;
    (weights.iter().all(|&weight| weight >= -ON_FACE)).then_some(Located { cell, weights })
}
