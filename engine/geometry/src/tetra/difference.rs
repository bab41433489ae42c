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
    let mut rim = None;
    for (node, point) in lattice.positions().enumerate() {
        if node % (1 << 14) == 0 && progress(node as f64 / lattice.node_count() as f64).is_break() {
            return Err(DifferenceError::Cancelled);
        }
        let Some(u) = first.vector_at(point) else {
            continue;
        };
        let inside = second.vector_at(point);
        let v = inside.unwrap_or_else(|| {
            let place = rim
                .get_or_insert_with(|| Rim::new(&b.mesh))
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
struct Rim {
    faces: Bvh<'static>,
    /// Of each face.
    cells: Vec<u32>,
    last: u32,
}

impl Rim {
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
