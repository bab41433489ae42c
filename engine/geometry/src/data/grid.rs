//! Scalars and vectors on a regular grid, in two or three dimensions.

use glam::{DMat3, DVec3};

use super::{Lattice, finite_range};

/// A point this far outside, in cells, is on the boundary but for rounding.
const SLACK: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    pub name: String,
    /// At least 1. Vectors have 2 or 3, along x, y and z whatever the axes of the lattice.
    pub components: usize,
    /// Node by node, with the components of a node together.
    pub values: Vec<f32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub lattice: Lattice,
    pub arrays: Vec<Array>,
}

/// Trilinear interpolation of one array.
#[derive(Clone, Copy, Debug)]
pub struct Sampler<'a> {
    lattice: &'a Lattice,
    array: &'a Array,
    inverse_steps: DMat3,
}

impl Array {
    pub fn is_vector(&self) -> bool {
        matches!(self.components, 2 | 3)
    }

    /// The value at each node, or its length where it has several components.
    pub fn scalars(&self) -> impl ExactSizeIterator<Item = f64> {
        let square = |&value: &f32| f64::from(value).powi(2);
        let nodes = self.values.chunks_exact(self.components);
        nodes.map(move |node| match node {
            &[value] => value.into(),
            _ => node.iter().map(square).sum::<f64>().sqrt(),
        })
    }

    /// Of [`Self::scalars`].
    pub fn range(&self) -> Option<[f64; 2]> {
        finite_range(self.scalars())
    }

    /// The first three components at a node, with zero for those that it lacks.
    pub fn vector(&self, node: usize) -> DVec3 {
        let values = &self.values[node * self.components..][..self.components];
        DVec3::from([0, 1, 2].map(|k| values.get(k).map_or(0.0, |&value| value.into())))
    }

    /// Appends a node that mixes nodes of `source` by their weights. No nodes give a hole.
    pub(super) fn push_mixture(&mut self, source: &Self, mixture: &[(usize, f64)]) {
        let mixed = (0..source.components).map(|k| source.mixed(k, mixture) as f32);
        self.values.extend(mixed);
    }

    /// A hole spreads only as far as it has weight.
    pub(super) fn mixed(&self, component: usize, mixture: &[(usize, f64)]) -> f64 {
        let value = |node: usize| f64::from(self.values[node * self.components + component]);
        let parts = mixture.iter().filter(|part| part.1 > 0.0);
        let terms = parts.map(|&(node, weight)| value(node) * weight);
        terms.reduce(|sum, term| sum + term).unwrap_or(f64::NAN)
    }

    pub(super) fn emptied(&self) -> Self {
        Self {
            name: self.name.clone(),
            components: self.components,
            values: Vec::new(),
        }
    }
}

impl Grid {
    /// For one of `arrays`, by its index.
    pub fn sampler(&self, array: usize) -> Sampler<'_> {
        Sampler {
            lattice: &self.lattice,
            array: &self.arrays[array],
            inverse_steps: self.lattice.inverse_steps(),
        }
    }

    /// Every array at the nodes of another lattice, such as an oblique plane, with holes outside.
    pub fn resampled(&self, lattice: Lattice) -> Self {
        let resample = |index: usize| {
            let (sampler, mut array) = (self.sampler(index), self.arrays[index].emptied());
            for position in lattice.positions() {
                array.push_mixture(sampler.array, &sampler.mixture(position));
            }
            array
        };
        let arrays = (0..self.arrays.len()).map(resample).collect();
        Self { lattice, arrays }
    }

    /// The values on [`Lattice::slice`], which stays in its place in space.
    pub fn slice(&self, axis: usize, index: f64) -> Self {
        self.resampled(self.lattice.slice(axis, index))
    }

    /// Lays a slice into the xy plane with its first axis along x, keeping lengths and angles.
    /// Vectors lose the part that crosses the plane, and have two components.
    pub fn laid_flat(mut self) -> Self {
        let old = self.lattice.directions;
        let normal = old.x_axis.cross(old.y_axis).normalize();
        let turn = DMat3::from_cols(old.x_axis, normal.cross(old.x_axis), normal).transpose();
        for array in self.arrays.iter_mut().filter(|array| array.is_vector()) {
            let nodes = 0..array.values.len() / array.components;
            let turned = nodes.map(|node| (turn * array.vector(node)).truncate().as_vec2());
            array.values = turned.flat_map(|vector| vector.to_array()).collect();
            array.components = 2;
        }
        let up = (turn * old.y_axis).with_z(0.0);
        self.lattice.origin = (turn * self.lattice.origin).with_z(0.0);
        self.lattice.directions = DMat3::from_cols(DVec3::X, up, DVec3::Z);
        self
    }
}

impl Sampler<'_> {
    /// The first component. `None` outside the grid and in its holes.
    pub fn scalar(&self, position: DVec3) -> Option<f64> {
        Some(self.array.mixed(0, &self.mixture(position))).filter(|value| value.is_finite())
    }

    /// `None` outside the grid and in its holes.
    pub fn vector(&self, position: DVec3) -> Option<DVec3> {
        let (mixture, mut vector) = (self.mixture(position), DVec3::ZERO);
        for k in 0..self.array.components.min(3) {
            vector[k] = self.array.mixed(k, &mixture);
        }
        vector.is_finite().then_some(vector)
    }

    /// Outside the grid no node has weight.
    fn mixture(&self, position: DVec3) -> [(usize, f64); 8] {
        let indices = self.inverse_steps * (position - self.lattice.origin);
        let inside = indices.max(DVec3::ZERO).min(self.lattice.last());
        if indices.abs_diff_eq(inside, SLACK) {
            cell_mixture(self.lattice.dimensions, inside)
        } else {
            [(0, 0.0); 8]
        }
    }
}

/// The corners of the cell around indices inside a grid, with their trilinear weights.
pub(super) fn cell_mixture([nx, ny, _]: [usize; 3], indices: DVec3) -> [(usize, f64); 8] {
    // Rounding must not give weight to a hole next to the node that is meant.
    let nearest = indices.round();
    let is_on_node = (indices - nearest).abs().cmplt(DVec3::splat(1e-9));
    let indices = DVec3::select(is_on_node, nearest, indices);
    let (low, share) = (indices.floor(), indices.fract());
    std::array::from_fn(|corner| {
        let side = DVec3::from([1, 2, 4].map(|bit| f64::from(corner & bit != 0)));
        let weight = (side * share + (1.0 - side) * (1.0 - share)).element_product();
        let [i, j, k] = (low + side).to_array().map(|index| index as usize);
        ((k * ny + j) * nx + i, weight)
    })
}
