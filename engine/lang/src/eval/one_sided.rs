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
    /// The same with nothing shrunk. Steps go by these, as a power of what was shrunk has no sign left.
    plain: [f64; 2],
    /// Whether it follows from something that jumped or was shrunk, so that a change of sign is real.
    is_settled: bool,
}

impl Pair {
    fn new(values @ [a, b]: [f64; 2], plain: [f64; 2], is_settled: bool) -> Self {
        let passes_zero = !is_settled && a != b && a.min(b) <= 0.0 && a.max(b) >= 0.0;
        Self {
            values: values.map(|value| if passes_zero { value * SHRINK } else { value }),
            plain,
            is_settled: is_settled || passes_zero,
        }
    }

    fn exact(values: [f64; 2]) -> Self {
        Self::new(values, values, false)
    }
}

impl Arithmetic for Pair {
    fn uniform(value: f64) -> Self {
        Self::exact([value; 2])
    }

    fn unary(op: Unary, a: Self, _: u8) -> Self {
        let [first, second] = a.plain.map(|x| op.piece(x));
        let plain = a.plain.map(|x| op.apply(x));
        let values = match op {
            Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round => plain,
            _ => a.values.map(|x| op.apply(x)),
        };
        Self::new(values, plain, a.is_settled || first != second)
    }

    fn binary(op: Binary, a: Self, b: Self, _: u8) -> Self {
        let [first, second] = [0, 1].map(|k| op.piece(a.plain[k], b.plain[k]));
        let plain = [0, 1].map(|k| op.apply(a.plain[k], b.plain[k]));
        let values = match op {
            Binary::Less | Binary::LessEqual | Binary::Equal => plain,
            _ => [0, 1].map(|k| op.apply(a.values[k], b.values[k])),
        };
        Self::new(
            values,
            plain,
            a.is_settled || b.is_settled || first != second,
        )
    }

    fn select(condition: Self, yes: Self, no: Self, _: u8) -> Self {
        let either =
            |yes: [f64; 2], no: [f64; 2]| [0, 1].map(|k| select(condition.plain[k], yes[k], no[k]));
        Self::new(
            either(yes.values, no.values),
            either(yes.plain, no.plain),
            condition.is_settled || yes.is_settled || no.is_settled,
        )
    }
}

impl Evaluator {
    /// Each output's limits from the sides of two points that are very close together.
    pub fn one_sided_limits(&self, [a, b]: [&[f64]; 2], out: &mut [[f64; 2]]) {
        PAIRS.with_borrow_mut(|slots| {
            let outputs = self.run(slots, |index| Pair::exact([a[index], b[index]]));
            for (index, pair) in outputs.enumerate() {
                out[index] = pair.values;
            }
        });
    }
}
