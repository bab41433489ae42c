//! Simplification of vector fields by edge collapses (Platis 2005, chapter 4).
//!
//! A [`Measure`] proposes where the ends of an edge could meet, and at what cost. The guards in
//! `link`, `shape`, `boundary` and `zeros` are the same for every measure.

mod boundary;
mod collapser;
mod integral;
mod link;
mod quadric;
mod shape;
mod shrinking;
mod zeros;

use collapser::FieldCollapser;
use integral::IntegralError;
use shrinking::Shrinking;

use super::progressive::Step;
use super::{ProgressiveField, TetField};
use crate::collapse::{Progress, Stop};

#[derive(Clone, Debug, PartialEq)]
pub struct FieldOptions {
    /// How far a face of the boundary may turn from where it was in the input, in degrees.
    pub boundary_angle: f64,
}

impl Default for FieldOptions {
    fn default() -> Self {
        Self {
            boundary_angle: 20.0,
        }
    }
}

/// Reduces a field to at most `cells` tetrahedra, guided by its first array.
pub fn simplify_field(
    field: &TetField,
    cells: usize,
    options: &FieldOptions,
    progress: Progress,
) -> (TetField, Stop) {
    let (levels, stop) = ProgressiveField::down_to(field, cells, options, progress);
    (levels.after(levels.step_count()), stop)
}

pub(super) fn history(
    field: &TetField,
    cells: usize,
    options: &FieldOptions,
    progress: Progress,
) -> (Vec<Step>, Stop) {
    if field.mesh.cells.len() <= cells {
        return (Vec::new(), Stop::Reached);
    }
    let Some(mesh) = Shrinking::new(field, options) else {
        return (Vec::new(), Stop::Stuck(Vec::new()));
    };
    FieldCollapser::run(IntegralError::new(&mesh), mesh, cells, progress)
}
