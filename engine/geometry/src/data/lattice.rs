//! Where the nodes of a regular grid lie.

use glam::{DMat3, DVec3};

use crate::Aabb;

/// Nodes are numbered with the first axis running fastest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    /// Nodes along each axis, at least 1. A flat lattice has 1 along some axis.
    pub dimensions: [usize; 3],
    /// Where the first node lies.
    pub origin: DVec3,
    /// Positive, along each axis.
    pub spacing: DVec3,
    /// The axes as unit columns. They may be skewed or left-handed.
    pub directions: DMat3,
}

impl Lattice {
    /// From the step along each axis. `None` if the steps do not span space. An axis with one
    /// node needs no step.
    pub fn new(dimensions: [usize; 3], origin: DVec3, mut steps: [DVec3; 3]) -> Option<Self> {
        let longest = steps.iter().map(|step| step.length()).fold(0.0, f64::max);
        for axis in (0..3).filter(|&axis| dimensions[axis] == 1) {
            if steps[axis] == DVec3::ZERO {
                let normal = steps[(axis + 1) % 3].cross(steps[(axis + 2) % 3]);
                let length = if longest > 0.0 { longest } else { 1.0 };
                steps[axis] = normal.normalize_or(DVec3::AXES[axis]) * length;
            }
        }
        let [x, y, z] = steps.map(|step| step / step.length());
        let lattice = Self {
            dimensions,
            origin,
            spacing: steps.map(DVec3::length).into(),
            directions: DMat3::from_cols(x, y, z),
        };
        let is_sound = !dimensions.contains(&0)
            && lattice.directions.determinant().abs() > 1e-9
            && lattice.position(lattice.last()).is_finite();
        is_sound.then_some(lattice)
    }

    /// Along x, y and z, with nodes on the faces of the box.
    pub fn filling(bounds: Aabb, dimensions: [usize; 3]) -> Option<Self> {
        let step = |k: usize| DVec3::AXES[k] * bounds.size()[k] / (dimensions[k].max(2) - 1) as f64;
        Self::new(dimensions, bounds.lo, [0, 1, 2].map(step))
    }

    pub fn node_count(&self) -> usize {
        self.dimensions.iter().product()
    }

    /// The indices of the last node.
    pub fn last(&self) -> DVec3 {
        DVec3::from(self.dimensions.map(|count| count as f64)) - 1.0
    }

    /// The first axis that has one node only.
    pub fn flat_axis(&self) -> Option<usize> {
        self.dimensions.iter().position(|&count| count == 1)
    }

    /// Its columns lead from a node to its neighbours.
    pub fn steps(&self) -> DMat3 {
        self.directions * DMat3::from_diagonal(self.spacing)
    }

    /// Turns an offset from the origin into indices.
    pub fn inverse_steps(&self) -> DMat3 {
        DMat3::from_diagonal(self.spacing.recip()) * self.directions.inverse()
    }

    pub fn position(&self, indices: DVec3) -> DVec3 {
        self.origin + self.directions * (indices * self.spacing)
    }

    pub fn node(&self, [i, j, k]: [usize; 3]) -> usize {
        (k * self.dimensions[1] + j) * self.dimensions[0] + i
    }

    /// The indices of each node, in order.
    pub fn indices(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let [nx, ny, nz] = self.dimensions;
        (0..nz).flat_map(move |k| (0..ny).flat_map(move |j| (0..nx).map(move |i| [i, j, k])))
    }

    /// The position of each node, in order.
    pub fn positions(&self) -> impl Iterator<Item = DVec3> {
        (self.indices()).map(|node| self.position(node.map(|index| index as f64).into()))
    }

    pub fn bounds(&self) -> Aabb {
        let reach = |axis| self.steps().col(axis) * self.last()[axis];
        let start = Aabb::between(self.origin, self.origin);
        (0..3).map(reach).fold(start, |bounds, reach| Aabb {
            lo: bounds.lo + reach.min(DVec3::ZERO),
            hi: bounds.hi + reach.max(DVec3::ZERO),
        })
    }

    /// The flat lattice across `axis` at an index that need not be whole. The other two axes
    /// come first, in their order.
    pub fn slice(&self, axis: usize, index: f64) -> Self {
        let order = [[1, 2, 0], [0, 2, 1], [0, 1, 2]][axis];
        let [x, y, z] = order.map(|k| self.directions.col(k));
        Self {
            dimensions: [self.dimensions[order[0]], self.dimensions[order[1]], 1],
            origin: self.position(DVec3::AXES[axis] * index),
            spacing: order.map(|k| self.spacing[k]).into(),
            directions: DMat3::from_cols(x, y, z),
        }
    }
}
