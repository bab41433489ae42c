//! Simplification to a distance instead of a count.

use super::{SimplifyOptions, simplify};
use crate::collapse::{Progress, Stop};
use crate::mesh::{Bvh, ProgressiveMesh, Reduction, TriangleMesh, hausdorff};

/// The search ends when it knows the number of faces to within this ratio.
const CLOSE_ENOUGH: f64 = 1.01;
/// The share of the time that the collapses take, roughly.
const COLLAPSING: f64 = 0.4;
/// Distances below this share of the diagonal are rounding.
const ROUNDING: f64 = 1e-12;

/// A coarse mesh whose Hausdorff distance from the input is at most `error`. It goes no further
/// than [`simplify`] does for `faces`.
pub fn simplify_within(
    mesh: &TriangleMesh,
    error: f64,
    faces: usize,
    options: SimplifyOptions,
    progress: Progress,
) -> Reduction {
    let logged = SimplifyOptions {
        progressive: true,
        ..options
    };
    let mut coarsest = simplify(mesh, faces, logged, &mut |done| progress(COLLAPSING * done));
    let Some(mut levels) = coarsest
        .progressive
        .take()
        .filter(|_| coarsest.stop != Stop::Cancelled)
    else {
        return coarsest;
    };
    let level = levels.level_within(mesh, error, &mut |done| {
        progress(COLLAPSING + (1.0 - COLLAPSING) * done)
    });
    levels.rebase(level.unwrap_or(0));
    let stop = level.map_or(Stop::Cancelled, |level| {
        if level == 0 {
            coarsest.stop
        } else {
            Stop::Reached
        }
    });
    Reduction {
        mesh: levels.base().clone(),
        stop,
        progressive: options.progressive.then_some(levels),
    }
}

impl ProgressiveMesh {
    /// A coarse level whose Hausdorff distance from the input is at most `error`, or `None` if the
    /// search is called off. Quadrics only estimate that distance, so it is measured, in a bisection.
    pub fn level_within(
        &self,
        input: &TriangleMesh,
        error: f64,
        progress: Progress,
    ) -> Option<usize> {
        let (tree, error) = (Bvh::new(input), error.max(ROUNDING * input.diagonal()));
        let fits = |level: usize| hausdorff(&Bvh::new(&self.level(level)), &tree, error) <= error;
        let size = |level: usize| (self.base().triangles.len() + 2 * level) as f64;
        let steps =
            |from: usize, to: usize| ((size(to) / size(from)).ln() / CLOSE_ENOUGH.ln()).log2();
        let (mut too_coarse, mut enough) = (0, if fits(0) { 0 } else { self.splits().len() });
        while enough > too_coarse + 1 && steps(too_coarse, enough) > 0.0 {
            progress(1.0 - steps(too_coarse, enough) / steps(0, self.splits().len()))
                .continue_value()?;
            let middle = ((size(too_coarse) * size(enough)).sqrt() - size(0)) as usize / 2;
            let middle = middle.clamp(too_coarse + 1, enough - 1);
            if fits(middle) {
                enough = middle;
            } else {
                too_coarse = middle;
            }
        }
        Some(enough)
    }
}
