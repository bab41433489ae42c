//! Finds out whether a formula needs numbers beyond the range of `f32`.

use std::cell::RefCell;

use super::Evaluator;
use super::scalar::Arithmetic;
use crate::graph::select;
use crate::{Binary, Expr, Graph, Node, Unary};

/// Well inside the true range, so that a few samples also stand for the points between them.
const LARGEST: f64 = 1e28;
/// Outputs below this are the tail of something larger, such as a bell.
const SMALLEST_OUTPUT: f64 = 1e-15;

thread_local! {
    static CONFINED: RefCell<Vec<Confined>> = const { RefCell::new(Vec::new()) };
}

/// A number that overflows and underflows as `f32` does, only sooner.
#[derive(Clone, Copy)]
struct Confined(f64);

impl Arithmetic for Confined {
    fn uniform(value: f64) -> Self {
        Self(match value.abs() {
            size if size > LARGEST => value * f64::INFINITY,
            size if size < 1.0 / LARGEST => 0.0,
            _ => value,
        })
    }

    fn unary(op: Unary, a: Self, _: u8) -> Self {
        Self::uniform(op.apply(a.0))
    }

    fn binary(op: Binary, a: Self, b: Self, _: u8) -> Self {
        Self::uniform(op.apply(a.0, b.0))
    }

    fn select(condition: Self, yes: Self, no: Self, _: u8) -> Self {
        Self(select(condition.0, yes.0, no.0))
    }
}

impl Evaluator {
    /// Whether an output that `f32` can hold goes wrong at a point, because a step on the way to it
    /// nearly leaves that range. An error counts from a millionth of the largest output on.
    pub fn leaves_f32(&self, inputs: &[f64]) -> bool {
        let mut truths = vec![0.0; self.outputs()];
        self.point(inputs, &mut truths);
        let fits = |truth: &f64| truth.abs() <= LARGEST;
        let size = truths
            .iter()
            .copied()
            .filter(fits)
            .fold(SMALLEST_OUTPUT, |size, own| own.abs().max(size));
        CONFINED.with_borrow_mut(|slots| {
            let mut outputs = self
                .run(slots, |index| Confined(inputs[index]))
                .zip(&truths);
            outputs.any(|(found, truth)| {
                fits(truth) && (found.0.is_nan() || (found.0 - truth).abs() > 1e-6 * size)
            })
        })
    }
}

impl Graph {
    /// Whether they have an exponential, a high power or an extreme constant. Only then is
    /// [`Evaluator::leaves_f32`] worth asking.
    pub fn may_leave_f32(&self, roots: &[Node]) -> bool {
        let is_power = |node: Node| matches!(self.expr(node), Expr::Unary(Unary::PowInt(_), _));
        self.reachable(roots)
            .into_iter()
            .any(|node| match self.expr(node) {
                Expr::Unary(Unary::Exp | Unary::Sinh | Unary::Cosh, _)
                | Expr::Unary(Unary::Erfc | Unary::Gamma, _)
                | Expr::Binary(Binary::Pow | Binary::BesselJ, ..) => true,
                Expr::Unary(Unary::PowInt(n), base) => n.unsigned_abs() > 6 || is_power(base),
                Expr::Constant(value) => value != 0.0 && !(1e-7..1e7).contains(&value.abs()),
                _ => false,
            })
    }
}
