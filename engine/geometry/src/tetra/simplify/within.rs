//! Simplification up to an error that is measured.

use super::FieldOptions;
use crate::collapse::{Progress, Stop};
use crate::tetra::{DifferenceError, ProgressiveField, TetField, difference};

/// The search ends when a level that fails has this share of the cells of one that passes.
const CLOSE_ENOUGH: f64 = 0.98;
/// The share of the progress bar that the collapses get.
const COLLAPSING: f64 = 0.2;

/// A coarse level, down to `cells`, whose greatest [`difference`] from the input on a grid of
/// `nodes` is at most `percent`. It is found by bisection, and the input itself always passes.
pub fn simplify_field_within(
    field: &TetField,
    percent: f64,
    nodes: [usize; 3],
    cells: usize,
    options: &FieldOptions,
    progress: Progress,
) -> (TetField, Stop) {
    let collapsing = &mut |done| progress(COLLAPSING * done);
    let (levels, stop) = ProgressiveField::down_to(field, cells, options, collapsing);
    if stop == Stop::Cancelled {
        return (field.clone(), stop);
    }
    let [coarsest, finest] = levels.cell_range();
    let (mut failing, mut passing, mut best) = (coarsest, finest, None);
    let halvings = (coarsest as f64 / finest as f64).log(CLOSE_ENOUGH).log2();
    let rounds = 1 + halvings.ceil() as usize;
    for round in 0..rounds {
        let middle = (failing as f64 * passing as f64).sqrt() as usize;
        let tried = if round == 0 { coarsest } else { middle };
        let level = levels.with_cells(tried);
        let share = |done| (round as f64 + done) / rounds as f64;
        let measuring = &mut |done| progress(COLLAPSING + (1.0 - COLLAPSING) * share(done));
        match difference(field, &level, nodes, measuring) {
            Ok(errors) if errors.vector.max <= percent && round == 0 => return (level, stop),
            Ok(errors) if errors.vector.max <= percent => (passing, best) = (tried, Some(level)),
            Err(DifferenceError::Cancelled) => return (field.clone(), Stop::Cancelled),
            _ => failing = tried,
        }
    }
    (best.unwrap_or_else(|| field.clone()), Stop::Reached)
}
