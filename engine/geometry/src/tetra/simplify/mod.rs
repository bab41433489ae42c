//! Simplification of vector fields by edge collapses (Platis 2005, chapter 4).
//!
//! A [`Measure`] proposes where the ends of an edge could meet, and at what cost. The guards in
//! `link`, `shape`, `boundary` and `zeros` are the same for every measure.

mod boundary;
mod collapser;
mod integral;
mod lifted;
mod link;
mod options;
mod quadric;
mod shape;
mod shrinking;
#[cfg(test)]
mod tests;
mod weighted;
mod within;
mod zeros;

use collapser::FieldCollapser;
use integral::IntegralError;
use lifted::LiftedQuadrics;
pub use options::{ErrorWeights, FieldMethod, FieldOptions};
use shrinking::Shrinking;
use weighted::WeightedError;
pub use within::simplify_field_within;

use super::progressive::Step;
use super::{ProgressiveField, TetField};
use crate::collapse::{Progress, Stop};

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
    match options.method {
        FieldMethod::Integral => {
            FieldCollapser::run(IntegralError::new(&mesh), mesh, cells, progress)
        }
        FieldMethod::Quadric => {
            FieldCollapser::run(LiftedQuadrics::new(&mesh), mesh, cells, progress)
        }
        FieldMethod::HalfEdge | FieldMethod::Optimised => {
            let is_optimised = options.method == FieldMethod::Optimised;
            let placer = is_optimised.then(|| LiftedQuadrics::new(&mesh));
            let measure = WeightedError::new(&mesh, options.weights, placer);
            FieldCollapser::run(measure, mesh, cells, progress)
        }
    }
}
