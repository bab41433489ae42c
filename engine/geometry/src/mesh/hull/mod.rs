//! Progressive hulls (Sander and others 2000; Platis 2005, chapter 3).
//!
//! Each collapse puts its vertex outside the planes of all faces around the edge, so every level
//! encloses the next finer one. Of those places it takes the one that adds the least volume.

mod builder;
mod estimate;
mod facet;
mod orient;
mod program;

use builder::Builder;

use super::{Reduction, TriangleMesh};
use crate::collapse::{Progress, collapse_edges};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Priority {
    /// The volume that the collapse adds.
    #[default]
    Exact,
    /// The volume between the faces around the edge and the centroid of their rim. The linear
    /// program is solved only for the edges that come up.
    Fast,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HullOptions {
    pub priority: Priority,
    /// The most faces around a new vertex.
    pub valence: usize,
    /// The fraction of its compactness that the worst face around an edge has to keep.
    pub compactness: f64,
    /// The most that a face may turn in one collapse, in degrees.
    pub normal_angle: f64,
    /// Records the way back, which is the nested hulls.
    pub progressive: bool,
}

impl Default for HullOptions {
    fn default() -> Self {
        Self {
            priority: Priority::Exact,
            valence: 12,
            compactness: 0.8,
            normal_angle: 45.0,
            progressive: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum HullError {
    #[error("a hull needs triangles, but the mesh has none")]
    Empty,
    #[error("a hull needs a closed mesh, but this one has {0} boundary edges")]
    Open(usize),
    #[error("a hull needs a mesh with an inside, but at {0} edges the faces cannot be wound alike")]
    Unorientable(usize),
}

#[derive(Clone, Debug)]
pub struct Hull {
    /// It is wound outward, however the input was.
    pub reduction: Reduction,
    /// What the input encloses.
    pub input_volume: f64,
}

impl Hull {
    /// As a share of the input's volume.
    pub fn added_volume(&self) -> f64 {
        self.reduction.mesh.volume() / self.input_volume - 1.0
    }
}

/// A mesh around this one with at most `faces` triangles, if the conditions allow.
pub fn hull(
    mesh: &TriangleMesh,
    faces: usize,
    options: HullOptions,
    progress: Progress,
) -> Result<Hull, HullError> {
    let solid = TriangleMesh::new(mesh.positions.clone(), orient::outward(mesh)?);
    let input_volume = solid.volume();
    let mut builder = Builder::new(mesh, solid, options);
    let stop = collapse_edges(&mut builder, faces, progress);
    Ok(Hull {
        reduction: builder.surface.finish(mesh, stop),
        input_volume,
    })
}
