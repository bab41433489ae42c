//! The warning for powers such as `x^(1/3)`, which many expect to have values below zero.

use super::Checker;
use super::term::Term;
use crate::syntax::ast::{Expression, Form, Type};
use crate::{Diagnostic, MAX_DIAGNOSTICS};

/// A whole literal, with any sign.
fn whole(expression: &Expression<'_>) -> Option<f64> {
    match &expression.form {
        Form::Number(value, _) if value.fract() == 0.0 => Some(*value),
        Form::Prefix("-", inner) => whole(inner).map(|value| -value),
        _ => None,
    }
}

/// `[p, q]` for `p/q`, with `q` not negative.
fn fraction(expression: &Expression<'_>) -> Option<[f64; 2]> {
    match &expression.form {
        Form::Prefix("-", inner) => fraction(inner).map(|[p, q]| [-p, q]),
        Form::Chain(p, rest) => match rest.as_slice() {
            [(sign, q)] if sign.text == "/" => {
                let (p, q) = (whole(p)?, whole(q)?);
                Some([p * q.signum(), q.abs()])
            }
            _ => None,
        },
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn warn_of_odd_root(&mut self, base: &Term, exponent: &Expression<'_>) {
        let Some([p, q]) = fraction(exponent).filter(|[p, q]| q % 2.0 == 1.0 && p % q != 0.0)
        else {
            return;
        };
        if base.ty == Type::Complex || base.nodes.iter().all(|&x| self.bounds(x).lo >= 0.0) {
            return;
        }
        let power = if p == 1.0 {
            String::new()
        } else {
            format!("^{p}")
        };
        let warning = Diagnostic::warning(
            exponent.span.clone(),
            "this power is undefined where its base is negative",
        )
        .with_help(format!("`root(x, {q}){power}` has values there too"));
        let warnings = &mut self.program.warnings;
        if warnings.len() < MAX_DIAGNOSTICS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
}
