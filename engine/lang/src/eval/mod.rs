//! Evaluation on the CPU: at points, over lanes of points, and over boxes.

mod bounds;
mod enclosure;
mod interval;
mod lanes;
mod one_sided;
mod range;
mod sampled;
mod scalar;
mod special;
mod tape;

use std::sync::Arc;

pub use enclosure::Regularity;
pub use interval::Interval;
pub use tape::Tape;

/// A [`Tape`] with values for its sliders. Cheap to clone and to share between threads.
///
/// Every method panics if it is given fewer inputs than the tape reads, or too short an `out`.
#[derive(Clone)]
pub struct Evaluator {
    code: Arc<tape::Code>,
    uniforms: Arc<[f64]>,
    /// The uniforms again, repeated across a register, so that lane loops need no scalar variants.
    wide_uniforms: Arc<[lanes::Register]>,
}

impl Evaluator {
    fn new(code: Arc<tape::Code>, uniforms: Arc<[f64]>) -> Self {
        let wide_uniforms = uniforms
            .iter()
            .map(|&value| [value; lanes::LANES])
            .collect();
        Self {
            code,
            uniforms,
            wide_uniforms,
        }
    }

    /// The number of outputs.
    pub fn outputs(&self) -> usize {
        self.code.outputs.len()
    }
}

impl std::fmt::Debug for Evaluator {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Evaluator({} steps)", self.code.steps.len())
    }
}
