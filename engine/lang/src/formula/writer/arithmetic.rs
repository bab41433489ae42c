//! Operators on numbers, points and vectors.

use super::{Phrase, Type, Writer, check_length, check_real};
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::tree::{Expr, Form};

impl Writer<'_> {
    fn sign(&self, sign: &'static str) -> &'static str {
        match (sign, self.is_lower) {
            ("±", false) | ("∓", true) => "+",
            ("±" | "∓", _) => "-",
            _ => sign,
        }
    }

    pub(super) fn prefix(&mut self, sign: &'static str, expr: &Expr) -> Read<Phrase> {
        Ok(match self.sign(sign) {
            "not" => self.condition(&expr.parts[0])?.prefixed("!"),
            "-" => self.value(&expr.parts[0])?.prefixed("-"),
            _ => self.value(&expr.parts[0])?,
        })
    }

    pub(super) fn chain(&mut self, operators: &[&'static str], expr: &Expr) -> Read<Phrase> {
        let mut left = self.phrase(&expr.parts[0])?;
        for (operator, part) in operators.iter().zip(&expr.parts[1..]) {
            left = combine(left, self.sign(operator), self.phrase(part)?, part)?;
            check_length(left.text.len(), expr)?;
        }
        Ok(left)
    }

    /// `a < b < c` means `a < b and b < c`.
    pub(super) fn relation(&mut self, signs: &[&str], expr: &Expr) -> Read<Phrase> {
        let sides = self.values(&expr.parts)?;
        let are_points = matches!(signs, ["==" | "!="])
            && sides[0].ty.size().is_some()
            && sides[0].ty.size() == sides[1].ty.size();
        for (side, part) in sides.iter().zip(&expr.parts).filter(|_| !are_points) {
            check_real(side.ty, part)?;
        }
        let pairs = signs.iter().zip(sides.windows(2));
        let all = pairs
            .map(|(sign, pair)| pair[0].clone().join(sign, pair[1].clone(), Type::Bool))
            .reduce(|all, next| all.join("and", next, Type::Bool));
        Ok(all.unwrap_or(Phrase::atom("true", Type::Bool)))
    }

    pub(super) fn power(&mut self, base: &Expr, exponent: &Expr) -> Read<Phrase> {
        let (value, power) = (self.value(base)?, self.value(exponent)?);
        if value.ty.size().is_some() {
            let error = Diagnostic::error(base.span.clone(), "a vector has no powers");
            return Err(error.with_help("for the square of its length, write `|v|^2`"));
        }
        if power.ty != Type::Complex {
            check_real(power.ty, exponent)?;
        }
        let is_positive = matches!(base.form, Form::Number(_) | Form::Constant(_));
        Ok(match odd_fraction(exponent) {
            Some([above, below]) if value.ty == Type::Real && !is_positive => {
                root(value, above, below)
            }
            _ => {
                let ty = wider(value.ty, power.ty);
                value.join("^", power, ty)
            }
        })
    }
}

/// `[p, q]` for a `p/q` that is not whole, with q odd.
fn odd_fraction(exponent: &Expr) -> Option<[i32; 2]> {
    let [p, q] = match (&exponent.form, &exponent.parts[..]) {
        (Form::Prefix("-"), [inner]) => odd_fraction(inner).map(|[p, q]| [-p, q])?,
        (_, [p, q]) if exponent.is_chain_of("/") => [p.whole()?, q.whole()?],
        _ => return None,
    };
    (q % 2 != 0 && p % q != 0).then_some([p * q.signum(), q.abs()])
}

fn root(value: Phrase, above: i32, below: i32) -> Phrase {
    let number = |whole: i32| Phrase::atom(whole.abs().to_string(), Type::Real);
    let root = match below {
        3 => Phrase::call("cbrt", &[value], Type::Real),
        _ => Phrase::call("root", &[value, number(below)], Type::Real),
    };
    match above {
        1 => root,
        ..=0 => root.join("^", number(above).prefixed("-"), Type::Real),
        _ => root.join("^", number(above), Type::Real),
    }
}

pub(super) fn wider(one: Type, other: Type) -> Type {
    if other == Type::Complex { other } else { one }
}

/// Errors point at `place`, the right operand.
fn combine(left: Phrase, operator: &str, right: Phrase, place: &Expr) -> Read<Phrase> {
    use Type::{Point, Real, Vector};
    if matches!(operator, "and" | "or") {
        return Ok(left.join(operator, right, Type::Bool));
    }
    let (left, right) = (left.number(), right.number());
    let is_product = matches!(operator, " " | "*" | "·" | "×");
    let is_pair = left.ty.size().is_some() && left.ty.size() == right.ty.size();
    let ty = match (left.ty, operator, right.ty) {
        (Real, "%", Real) => return Ok(Phrase::call("mod", &[left, right], Real)),
        (_, "·", _) if is_pair => return Ok(Phrase::call("dot", &[left, right], Real)),
        (Point(3) | Vector(3), "×", _) if is_pair => {
            return Ok(Phrase::call("cross", &[left, right], Vector(3)));
        }
        (Point(size), "-", Point(_)) if is_pair => Vector(size),
        (Vector(_), "+" | "-", ty) | (ty, "+" | "-", _) if is_pair => ty,
        (Real, _, ty @ (Point(_) | Vector(_))) if is_product => ty,
        (ty @ (Point(_) | Vector(_)), _, Real) if is_product || operator == "/" => ty,
        (one, _, other) if operator != "%" && one.size().or(other.size()).is_none() => {
            wider(one, other)
        }
        (one, _, other) => {
            let verb = match operator {
                "+" => "added",
                "-" => "subtracted",
                "/" | "%" => "divided",
                _ => "multiplied",
            };
            let (one, other) = (one.described(), other.described());
            let message = format!("{one} and {other} cannot be {verb}");
            let help = if is_pair {
                "write `dot(a, b)` or `cross(a, b)`"
            } else {
                "a vector is written `<a, b, c>`, and its components `v.x`, `v.y` and `v.z`"
            };
            return Err(Diagnostic::error(place.span.clone(), message).with_help(help));
        }
    };
    Ok(left.join(if is_product { "*" } else { operator }, right, ty))
}
