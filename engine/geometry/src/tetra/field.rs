//! Values on a tetrahedral mesh, linear within each cell.

use glam::DVec3;

use super::{Located, TetMesh, signed_volume};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TetField {
    pub mesh: TetMesh,
    /// The one to show, simplify or compare comes first.
    pub point_arrays: Vec<Attribute>,
    pub cell_arrays: Vec<Attribute>,
}

/// A tuple of numbers for each point, or for each cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    /// At least 1.
    pub components: usize,
    /// Tuple by tuple. NaN is a hole.
    pub values: Vec<f64>,
    /// The file held whole numbers, such as labels, which must not be blended.
    pub is_integer: bool,
}

impl Attribute {
    pub fn of_vectors(name: &str, vectors: impl IntoIterator<Item = DVec3>) -> Self {
        Self {
            name: name.to_owned(),
            components: 3,
            values: vectors.into_iter().flat_map(|v| v.to_array()).collect(),
            is_integer: false,
        }
    }

    pub fn is_vector(&self) -> bool {
        matches!(self.components, 2 | 3)
    }

    #[inline]
    pub fn tuple(&self, index: u32) -> &[f64] {
        &self.values[index as usize * self.components..][..self.components]
    }

    /// The first three components, with zeros for those that it lacks.
    #[inline]
    pub fn vector(&self, index: u32) -> DVec3 {
        let tuple = self.tuple(index);
        DVec3::from([0, 1, 2].map(|k| tuple.get(k).copied().unwrap_or(0.0)))
    }

    /// The value, or the length of a tuple of several.
    #[inline]
    pub fn scalar(&self, index: u32) -> f64 {
        match self.tuple(index) {
            &[value] => value,
            tuple => tuple.iter().map(|value| value * value).sum::<f64>().sqrt(),
        }
    }
}

impl TetField {
    /// The first array, if it holds vectors.
    pub fn vectors(&self) -> Option<&Attribute> {
        self.point_arrays.first().filter(|array| array.is_vector())
    }

    /// The vector of a point array at a place in the mesh.
    #[inline]
    pub fn vector_at(&self, array: &Attribute, place: Located) -> DVec3 {
        let corners = self.mesh.cells[place.cell as usize];
        (0..4)
            .map(|k| array.vector(corners[k]) * place.weights[k])
            .sum()
    }

    /// A cell array as a point array: the mean of the cells around each point, by their volume.
    pub fn averaged(&self, array: &Attribute) -> Attribute {
        let components = array.components;
        let mut values = vec![0.0; self.mesh.positions.len() * components];
        let mut volumes = vec![0.0; self.mesh.positions.len()];
        for (cell, corners) in (0..).zip(&self.mesh.cells) {
            let (volume, tuple) = (signed_volume(self.mesh.corners(cell)), array.tuple(cell));
            if volume <= 0.0 || tuple.iter().any(|value| !value.is_finite()) {
                continue;
            }
            for vertex in corners.map(|vertex| vertex as usize) {
                volumes[vertex] += volume;
                let sums = &mut values[vertex * components..][..components];
                (sums.iter_mut().zip(tuple)).for_each(|(sum, value)| *sum += volume * value);
            }
        }
        for (sums, volume) in values.chunks_mut(components).zip(volumes) {
            sums.iter_mut().for_each(|sum| *sum /= volume);
        }
        Attribute {
            name: array.name.clone(),
            components,
            values,
            is_integer: false,
        }
    }
}
