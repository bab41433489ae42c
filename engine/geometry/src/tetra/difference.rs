//! How far one vector field is from another, at the nodes of a regular grid (Platis 2005, 4.6.1).

use glam::DVec3;

use super::{Attribute, Located, Locator, TetField, TetMesh, barycentric, signed_volume};
use crate::collapse::Progress;
use crate::data::{Lattice, finite_range};
use crate::mesh::{Bvh, TriangleMesh};

/// A vector this much shorter than its field's longest is rounding, and has no direction.
const NO_LENGTH: f64 = 1e-9;
/// Lengths that differ by less than this share are equal, as those of unit vectors in `f32` are.
const NO_RANGE: f64 = 1e-6;

/// The errors of a field B against a field A, at the nodes that lie in A.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// Between the two vectors, in degrees.
    pub angle: NodeErrors,
    /// The length of the vectors' difference, as a percentage of `scale`.
    pub vector: NodeErrors,
    /// The least and the greatest length at A's vertices.
    pub magnitudes: [f64; 2],
    /// The range of `magnitudes`. If they have none it is A's length, and if that is 0, B's greatest.
    pub scale: f64,
    pub lattice: Lattice,
    /// The nodes that were compared.
    pub samples: usize,
    /// Those of them outside B, whose nearest boundary cell was continued to reach them.
    pub extrapolated: usize,
    /// Those of them without an angle, because one of the vectors is zero.
    pub zero_vectors: usize,
    /// Nodes in A that were left out, because one of the vectors is not finite.
    pub holes: usize,
}

/// `max` and `mean` are 0 if no node has a value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NodeErrors {
    pub max: f64,
    pub mean: f64,
    /// For each node of the lattice, and NaN where there is none.
    pub values: Vec<f32>,
    count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DifferenceError {
    #[error("both fields need tetrahedra and vectors")]
    NoField,
    #[error("the grid needs at least 2 nodes along each axis")]
    NoGrid,
    #[error("no node of the grid lies where the first field is and both have values")]
    NoSamples,
    #[error("the comparison was cancelled")]
    Cancelled,
}

/// Compares the first point arrays on a grid of `nodes` that fills the box around `a`.
pub fn difference(
    a: &TetField,
    b: &TetField,
    nodes: [usize; 3],
    progress: Progress,
) -> Result<Difference, DifferenceError> {
    let (mut first, mut second) = (Probe::new(a)?, Probe::new(b)?);
    let lattice = (a.mesh.bounds())
        .filter(|_| nodes.iter().all(|&count| count >= 2))
        .and_then(|bounds| Lattice::filling(bounds, nodes))
        .ok_or(DifferenceError::NoGrid)?;
    let [least, greatest] = first.magnitudes;
    let scale = if greatest - least > NO_RANGE * greatest {
        greatest - least
    } else if greatest > 0.0 {
        greatest
    } else {
        second.magnitudes[1]
    };
    let mut result = Difference {
        angle: NodeErrors::new(lattice.node_count()),
        vector: NodeErrors::new(lattice.node_count()),
        magnitudes: first.magnitudes,
        scale,
        lattice,
        samples: 0,
        extrapolated: 0,
        zero_vectors: 0,
        holes: 0,
    };
    let mut boundary = None;
    for (node, point) in lattice.positions().enumerate() {
        if node % (1 << 14) == 0 && progress(node as f64 / lattice.node_count() as f64).is_break() {
            return Err(DifferenceError::Cancelled);
        }
        let Some(u) = first.vector_at(point) else {
            continue;
        };
        let inside = second.vector_at(point);
        let v = inside.unwrap_or_else(|| {
            let place = boundary
                .get_or_insert_with(|| BoundaryTree::new(&b.mesh))
                .place(&b.mesh, point);
            place.map_or(DVec3::NAN, |place| b.vector_at(second.array, place))
        });
        if !(u.is_finite() && v.is_finite()) {
            result.holes += 1;
            continue;
        }
        result.samples += 1;
        result.extrapolated += usize::from(inside.is_none());
        result.vector.add(
            node,
            if scale > 0.0 {
                100.0 * u.distance(v) / scale
            } else {
                0.0
            },
        );
        match first.direction(u).zip(second.direction(v)) {
            // Unlike the arc cosine, this keeps its precision at small angles.
            Some((u, v)) => result
                .angle
                .add(node, u.cross(v).length().atan2(u.dot(v)).to_degrees()),
            None => result.zero_vectors += 1,
        }
    }
    (result.samples > 0)
        .then_some(result)
        .ok_or(DifferenceError::NoSamples)
}

impl NodeErrors {
    fn new(nodes: usize) -> Self {
        Self {
            values: vec![f32::NAN; nodes],
            ..Self::default()
        }
    }

    fn add(&mut self, node: usize, error: f64) {
        self.values[node] = error as f32;
        self.count += 1;
        self.max = self.max.max(error);
        self.mean += (error - self.mean) / self.count as f64;
    }
}

/// Reads a field at points that follow each other closely.
struct Probe<'a> {
    field: &'a TetField,
    array: &'a Attribute,
    magnitudes: [f64; 2],
    locator: Locator,
    last: Option<u32>,
}

impl<'a> Probe<'a> {
    fn new(field: &'a TetField) -> Result<Self, DifferenceError> {
        let array = field.vectors().filter(|_| !field.mesh.cells.is_empty());
        let array = array.ok_or(DifferenceError::NoField)?;
        let lengths = field
            .mesh
            .cells
            .iter()
            .flatten()
            .map(|&vertex| array.scalar(vertex));
        Ok(Self {
            field,
            array,
            magnitudes: finite_range(lengths).ok_or(DifferenceError::NoSamples)?,
            locator: Locator::new(&field.mesh),
            last: None,
        })
    }

    fn vector_at(&mut self, point: DVec3) -> Option<DVec3> {
        let place = self.locator.locate(&self.field.mesh, point, self.last)?;
        self.last = Some(place.cell);
        Some(self.field.vector_at(self.array, place))
    }

    fn direction(&self, vector: DVec3) -> Option<DVec3> {
        let length = vector.length();
        (length > NO_LENGTH * self.magnitudes[1] && length > 0.0).then(|| vector / length)
    }
}

/// The boundary of a mesh, to find the cell that is nearest to a point outside it.
struct BoundaryTree {
    faces: Bvh<'static>,
    /// Of each face.
    cells: Vec<u32>,
    last: u32,
}

impl BoundaryTree {
    fn new(mesh: &TetMesh) -> Self {
        let (cells, triangles) = TetMesh::boundary(&mesh.neighbours())
            .filter(|&(cell, _)| signed_volume(mesh.corners(cell)) > 0.0)
            .map(|(cell, face)| (cell, mesh.face(cell, face)))
            .unzip();
        let faces = Bvh::owning(TriangleMesh::new(mesh.positions.clone(), triangles));
        Self {
            faces,
            cells,
            last: 0,
        }
    }

    /// Some of the weights are negative.
    fn place(&mut self, mesh: &TetMesh, point: DVec3) -> Option<Located> {
        self.last = self.faces.nearest(point, self.last).triangle;
        let cell = *self.cells.get(self.last as usize)?;
        let weights = barycentric(mesh.corners(cell), point)?;
        Some(Located { cell, weights })
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use glam::{DMat3, dvec3};

    use super::*;
    use crate::Aabb;

    fn field([lo, hi]: [f64; 2], blocks: u32, vector: impl Fn(DVec3) -> DVec3) -> TetField {
        let mesh = TetMesh::block(
            Aabb::between(DVec3::splat(lo), DVec3::splat(hi)),
            [blocks; 3],
        );
        let vectors = Attribute::of_vectors("v", mesh.positions.iter().map(|&point| vector(point)));
        TetField {
            mesh,
            point_arrays: vec![vectors],
            cell_arrays: Vec::new(),
        }
    }

    fn compared(a: &TetField, b: &TetField) -> Result<Difference, DifferenceError> {
        difference(a, b, [11; 3], &mut |_| ControlFlow::Continue(()))
    }

    #[track_caller]
    fn assert_near(errors: &NodeErrors, max: f64, mean: f64) {
        let found = (errors.max, errors.mean);
        assert!(
            (found.0 - max).abs() < 1e-10 && (found.1 - mean).abs() < 1e-10,
            "{found:?}"
        );
    }

    #[test]
    fn a_turned_field_differs_by_the_angle_and_its_chord() {
        for degrees in [1e-7, 30.0, 180.0_f64] {
            let turn = DMat3::from_rotation_z(degrees.to_radians());
            let a = field([1.0, 2.0], 3, |p| dvec3(p.x, 2.0 * p.x, 0.0));
            let b = field([1.0, 2.0], 2, |p| turn * dvec3(p.x, 2.0 * p.x, 0.0));
            let errors = compared(&a, &b).unwrap();
            let chord = 200.0 * (degrees.to_radians() / 2.0).sin();
            assert_near(&errors.angle, degrees, degrees);
            assert_near(&errors.vector, 2.0 * chord, 1.5 * chord);
            assert_eq!(
                (errors.samples, errors.extrapolated, errors.zero_vectors),
                (1331, 0, 0)
            );
        }
    }

    #[test]
    fn only_nodes_in_the_first_field_count() {
        let mut a = field([0.0, 1.0], 1, |p| p + 1.0);
        // The corner at the origin.
        a.mesh.cells.truncate(1);
        let errors = compared(&a, &field([0.0, 1.0], 2, |p| p + 1.0)).unwrap();
        assert_eq!(errors.samples, 11 * 12 * 13 / 6);
        assert_eq!(
            errors
                .vector
                .values
                .iter()
                .filter(|error| !error.is_nan())
                .count(),
            errors.samples
        );
        assert_eq!(errors.magnitudes, [3_f64.sqrt(), 6_f64.sqrt()]);
    }

    #[test]
    fn the_second_field_is_continued_from_its_nearest_cell() {
        // Linear on each side of the middle, so a cell on the wrong side would show.
        let bent = |p: DVec3| dvec3(1.0 + (p.x - 0.5).abs(), 0.0, 1.0);
        let errors = compared(&field([0.0, 1.0], 2, bent), &field([0.25, 0.75], 4, bent)).unwrap();
        assert_eq!((errors.samples, errors.extrapolated), (1331, 1331 - 125));
        assert_near(&errors.vector, 0.0, 0.0);
    }

    #[test]
    fn zero_vectors_have_no_angle_and_holes_no_error() {
        let (a, mut b) = (
            field([0.0, 1.0], 2, |p| p.z * DVec3::X),
            field([0.0, 1.0], 1, |_| DVec3::Y),
        );
        let errors = compared(&a, &b).unwrap();
        assert_eq!((errors.samples, errors.zero_vectors), (1331, 121));
        assert_near(&errors.angle, 90.0, 90.0);
        b.point_arrays[0].values[0] = f64::NAN;
        let errors = compared(&a, &b).unwrap();
        // Those strictly within the cell at that corner, and perhaps those on its far face.
        assert!((220..=286).contains(&errors.holes) && errors.samples + errors.holes == 1331);
        assert_near(&errors.angle, 90.0, 90.0);
    }

    #[test]
    fn without_a_range_the_scale_is_a_length() {
        let uniform = |length: f64| field([0.0, 1.0], 1, move |_| length * DVec3::Z);
        for (a, b, scale, percent) in [
            (4.0, 5.0, 4.0, 25.0),
            (0.0, 2.0, 2.0, 100.0),
            (0.0, 0.0, 0.0, 0.0),
        ] {
            let errors = compared(&uniform(a), &uniform(b)).unwrap();
            assert_eq!(errors.scale, scale);
            assert_near(&errors.vector, percent, percent);
        }
    }

    #[test]
    fn what_cannot_be_compared_is_an_error() {
        let a = field([0.0, 1.0], 1, |p| p);
        let stop = &mut |_| ControlFlow::Break(());
        assert_eq!(
            compared(&a, &TetField::default()),
            Err(DifferenceError::NoField)
        );
        assert_eq!(
            compared(&a, &field([0.0, 1.0], 1, |_| DVec3::NAN)),
            Err(DifferenceError::NoSamples)
        );
        assert_eq!(
            difference(&a, &a, [5, 1, 5], stop),
            Err(DifferenceError::NoGrid)
        );
        assert_eq!(
            difference(&a, &a, [5; 3], stop),
            Err(DifferenceError::Cancelled)
        );
    }
}
