//! The limits of a formula from both sides of a point where it may jump.
//!
//! No number is near enough to a zero of `cos x` to show that `abs(cos x)^0.1` vanishes there: the
//! nearest still gives 0.02. So whatever passes through zero between two close points is shrunk
//! toward it, as if they were far closer than `f64` allows.

use std::cell::RefCell;

use super::Evaluator;
use super::scalar::Arithmetic;
use crate::graph::select;
use crate::{Binary, Unary};

/// It keeps ratios, and its reciprocal is finite.
const SHRINK: f64 = 1e-250;

thread_local! {
    static PAIRS: RefCell<Vec<Pair>> = const { RefCell::new(Vec::new()) };
}

/// A value at both points.
#[derive(Clone, Copy)]
struct Pair {
    values: [f64; 2],
    /// Whether it follows from something that jumped or was shrunk, so that a change of sign is real.
    is_settled: bool,
}

impl Pair {
    fn new(values @ [a, b]: [f64; 2], is_settled: bool) -> Self {
        let passes_zero = !is_settled && a != b && a.min(b) <= 0.0 && a.max(b) >= 0.0;
        Self {
            values: values.map(|value| if passes_zero { value * SHRINK } else { value }),
            is_settled: is_settled || passes_zero,
        }
    }
}

impl Arithmetic for Pair {
    fn uniform(value: f64) -> Self {
        Self::new([value; 2], false)
    }

    fn unary(op: Unary, a: Self, _: u8) -> Self {
        let [first, second] = a.values.map(|x| op.piece(x));
        Self::new(
            a.values.map(|x| op.apply(x)),
            a.is_settled || first != second,
        )
    }

    fn binary(op: Binary, a: Self, b: Self, _: u8) -> Self {
        let [first, second] = [0, 1].map(|k| op.piece(a.values[k], b.values[k]));
        let values = [0, 1].map(|k| op.apply(a.values[k], b.values[k]));
        Self::new(values, a.is_settled || b.is_settled || first != second)
    }

    fn select(condition: Self, yes: Self, no: Self, _: u8) -> Self {
        let values = [0, 1].map(|k| select(condition.values[k], yes.values[k], no.values[k]));
        Self::new(
            values,
            condition.is_settled || yes.is_settled || no.is_settled,
        )
    }
}

impl Evaluator {
    /// Each output's limits from the sides of two points that are very close together.
    pub fn one_sided_limits(&self, [a, b]: [&[f64]; 2], out: &mut [[f64; 2]]) {
        PAIRS.with_borrow_mut(|slots| {
            let outputs = self.run(slots, |index| Pair::new([a[index], b[index]], false));
            for (index, pair) in outputs.enumerate() {
                out[index] = pair.values;
            }
        });
    }
}
