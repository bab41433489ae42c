//! The constructors of operations, which fold constants and simplify.
//!
//! A rule that drops an operand applies only if that operand is defined everywhere. Rules call one
//! another, but on operands that are already simplified, so only a few levels deep.

use std::f64::consts::E;

use super::{Binary, Expr, Graph, Node, Unary};

/// Beyond this, repeated multiplication is less accurate than `pow`.
const MAX_WHOLE_EXPONENT: f64 = 1024.0;

/// Whether arithmetic that gives this number cannot have rounded whole operands' result.
fn is_small_whole(value: f64) -> bool {
    value.fract() == 0.0 && value.abs() < 1e15
}

impl Graph {
    pub fn unary(&mut self, op: Unary, a: Node) -> Node {
        match (op, self.expr(a)) {
            (Unary::PowInt(0), _) => {
                let zero_where_defined = self.scale(a, 0.0);
                self.offset(zero_where_defined, 1.0)
            }
            (Unary::PowInt(1), _) | (Unary::Abs, Expr::Unary(Unary::Abs, _)) => a,
            (_, Expr::Constant(value)) if self.folds_unary(op, value) => {
                self.constant(op.apply(value))
            }
            (Unary::Neg, Expr::Unary(Unary::Neg, inner)) => inner,
            (Unary::Abs | Unary::Cos | Unary::PowInt(2), Expr::Unary(Unary::Neg, inner)) => {
                self.unary(op, inner)
            }
            _ => self.intern(Expr::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Node, b: Node) -> Node {
        let (a, b) = match (self.as_constant(a), self.as_constant(b)) {
            (Some(a), Some(b)) if self.folds(op, a, b) => return self.constant(op.apply(a, b)),
            (Some(_), None) if op.commutes() => (b, a),
            (None, None) if op.commutes() => (a.min(b), a.max(b)),
            _ => (a, b),
        };
        let simpler = match self.as_constant(b) {
            Some(constant) => self.with_constant(op, a, constant),
            None => self.with_variable(op, a, b),
        };
        simpler.unwrap_or_else(|| self.intern(Expr::Binary(op, a, b)))
    }

    /// `yes` where `condition` is not zero, else `no`.
    pub fn select(&mut self, condition: Node, yes: Node, no: Node) -> Node {
        match self.as_constant(condition) {
            Some(value) if value.is_nan() => condition,
            Some(0.0) => no,
            Some(_) => yes,
            None if yes == no && self.is_total(condition) => yes,
            None => self.intern(Expr::Select(condition, yes, no)),
        }
    }

    fn folds_unary(&self, op: Unary, a: f64) -> bool {
        let keeps_whole = match op {
            Unary::PowInt(n) => n > 0,
            Unary::Neg | Unary::Abs | Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round => {
                true
            }
            _ => false,
        };
        !self.exact || (keeps_whole && is_small_whole(a) && is_small_whole(op.apply(a)))
    }

    fn folds(&self, op: Binary, a: f64, b: f64) -> bool {
        let keeps_whole = match op {
            Binary::Div => a % b == 0.0,
            Binary::Pow | Binary::Atan2 | Binary::BesselJ => false,
            _ => true,
        };
        !self.exact || (keeps_whole && [a, b, op.apply(a, b)].into_iter().all(is_small_whole))
    }

    fn with_constant(&mut self, op: Binary, a: Node, constant: f64) -> Option<Node> {
        Some(match (op, constant) {
            (Binary::Add, 0.0) | (Binary::Mul | Binary::Div, 1.0) => a,
            (Binary::Mul | Binary::Div, -1.0) => self.neg(a),
            (Binary::Mul, 0.0) if self.is_total(a) => self.constant(0.0),
            (Binary::Sub, _) => self.offset(a, -constant),
            (Binary::Pow, 0.5) => self.sqrt(a),
            (Binary::Pow, n) if n.fract() == 0.0 && n.abs() <= MAX_WHOLE_EXPONENT => {
                self.powi(a, n as i32)
            }
            (Binary::Add | Binary::Mul, _) => match self.expr(a) {
                Expr::Unary(Unary::Neg, inner) if op == Binary::Mul => self.scale(inner, -constant),
                Expr::Binary(inner_op, inner, first) if inner_op == op => {
                    let first = self
                        .as_constant(first)
                        .filter(|&first| self.folds(op, first, constant))?;
                    let both = op.apply(first, constant);
                    if !(both.is_normal() || (op == Binary::Add && both == 0.0)) {
                        return None;
                    }
                    let both = self.constant(both);
                    self.binary(op, inner, both)
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    fn with_variable(&mut self, op: Binary, a: Node, b: Node) -> Option<Node> {
        Some(match (op, self.expr(a), self.expr(b)) {
            (Binary::Sub, ..) if a == b && self.is_total(a) => self.constant(0.0),
            (Binary::Min | Binary::Max, ..) if a == b => a,
            // As a square, its interval is known not to be negative.
            (Binary::Mul, ..) if a == b => self.powi(a, 2),
            (Binary::Sub, Expr::Constant(0.0), _) => self.neg(b),
            (Binary::BesselJ, Expr::Constant(n), _) if n < 0.0 => {
                let order = self.constant(-n);
                let mirrored = self.binary(op, order, b);
                self.scale(mirrored, if n % 2.0 == 0.0 { 1.0 } else { -1.0 })
            }
            (Binary::Pow, Expr::Constant(E), _) => self.unary(Unary::Exp, b),
            (Binary::Add, _, Expr::Unary(Unary::Neg, b)) => self.sub(a, b),
            (Binary::Add, Expr::Unary(Unary::Neg, a), _) => self.sub(b, a),
            (Binary::Sub, _, Expr::Unary(Unary::Neg, b)) => self.add(a, b),
            // With the sign outside, the derivatives of sines and cosines share their products.
            (Binary::Mul, Expr::Unary(Unary::Neg, a), _) => self.negated_product(a, b),
            (Binary::Mul, _, Expr::Unary(Unary::Neg, b)) => self.negated_product(a, b),
            _ => return None,
        })
    }

    fn negated_product(&mut self, a: Node, b: Node) -> Node {
        let product = self.mul(a, b);
        self.neg(product)
    }
}
