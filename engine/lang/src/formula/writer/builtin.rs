//! Built-in functions, and those of other tools that are written with them.

use super::arithmetic::wider;
use super::{Phrase, Type, Writer, check_real};
use crate::Diagnostic;
use crate::check::check_argument_count;
use crate::formula::text::vocabulary::Vocabulary;
use crate::formula::tree::{Expr, Form};
use crate::formula::{Read, reader};

/// Functions of a and b that the language lacks.
const FORMULAS: [(&str, usize, &str); 27] = [
    ("asec", 1, "acos(1/a)"),
    ("acsc", 1, "asin(1/a)"),
    ("acot", 1, "atan(1/a)"),
    ("arccot", 1, "pi/2 - atan(a)"),
    ("asech", 1, "acosh(1/a)"),
    ("acsch", 1, "asinh(1/a)"),
    ("acoth", 1, "atanh(1/a)"),
    ("radians", 1, "a*pi/180"),
    ("degrees", 1, "a*180/pi"),
    ("sind", 1, "sin(a°)"),
    ("cosd", 1, "cos(a°)"),
    ("tand", 1, "tan(a°)"),
    ("exp2", 1, "2^a"),
    ("expm1", 1, "exp(a) - 1"),
    ("log1p", 1, "ln(1 + a)"),
    ("square", 1, "a^2"),
    ("surd", 2, "root(a, b)"),
    ("trunc", 1, "sign(a)*floor(abs(a))"),
    ("rem", 2, "a - b*trunc(a/b)"),
    ("heaviside", 1, "(1 + sign(a))/2"),
    ("heaviside", 2, "{a = 0: b, (a > 0)}"),
    ("unitstep", 1, "step(0, a)"),
    ("boole", 1, "a"),
    ("normalized_sinc", 1, "sinc(pi*a)"),
    ("factorial", 1, "gamma(a + 1)"),
    ("midpoint", 2, "(a + b)/2"),
    ("complex", 2, "a + i*b"),
];

const OF_VECTORS: [&str; 8] = [
    "dot",
    "cross",
    "length",
    "distance",
    "normalize",
    "vector",
    "point",
    "arrow",
];

impl Writer<'_> {
    pub(super) fn builtin(&mut self, name: &'static str, call: &Expr) -> Read<Phrase> {
        let parts = match (name, &call.parts[..]) {
            ("pow", [base, exponent]) => return self.power(base, exponent),
            ("min" | "max", [list]) if list.form == Form::Point => &list.parts,
            _ => &call.parts,
        };
        let outer = self.in_modulus;
        self.in_modulus |= matches!(name, "abs" | "re" | "im" | "arg");
        let arguments = self.values(parts)?;
        self.in_modulus = outer;
        if FORMULAS.iter().any(|(known, ..)| *known == name) {
            return self.by_formula(name, arguments, call);
        }
        apply(name, arguments, parts, call)
    }

    fn by_formula(&mut self, name: &str, arguments: Vec<Phrase>, call: &Expr) -> Read<Phrase> {
        let at_call = |error| Diagnostic {
            span: call.span.clone(),
            ..error
        };
        let rows = || FORMULAS.iter().filter(|(known, ..)| *known == name);
        let Some((.., formula)) = rows().find(|row| row.1 == arguments.len()) else {
            let wanted = rows().next().map_or(0, |row| row.1);
            return Err(wrong_count(name, wanted, call));
        };
        let formula = reader::value(formula, &Vocabulary::default())?;
        let outer = self.bindings.len();
        for (letter, argument) in ["a", "b"].into_iter().zip(arguments) {
            self.bind(letter, argument);
        }
        self.bind("i", Phrase::atom("complex(0, 1)", Type::Complex));
        let value = self.value(&formula).map_err(at_call)?;
        self.bindings.truncate(outer);
        Ok(value)
    }
}

pub(super) fn wrong_count(name: &str, wanted: usize, call: &Expr) -> Diagnostic {
    let (plural, given) = (if wanted == 1 { "" } else { "s" }, call.parts.len());
    let message = format!("`{name}` takes {wanted} argument{plural}, not {given}");
    Diagnostic::error(call.span.clone(), message)
}

fn apply(name: &str, arguments: Vec<Phrase>, parts: &[Expr], call: &Expr) -> Read<Phrase> {
    let error = |message: String| Diagnostic::error(call.span.clone(), message);
    let types: Vec<_> = arguments.iter().map(|argument| argument.ty).collect();
    let (name, ty) = match (name, &types[..]) {
        ("abs", [Type::Point(_) | Type::Vector(_)]) => ("length", Type::Real),
        ("abs" | "length", [Type::Real | Type::Complex]) => ("abs", Type::Real),
        ("re" | "im" | "arg", [Type::Complex]) => (name, Type::Real),
        ("conj", [Type::Complex]) => (name, Type::Complex),
        ("re" | "im" | "arg" | "conj", _) => {
            let message = format!("`{name}` takes one complex number, and this has no `i`");
            return Err(error(message).with_help(format!("for example, `{name}((x + i y)^2)`")));
        }
        ("label" | "intersect" | "segment" | "sphere" | "surface" | "curve" | "plot3d", _) => {
            return Err(error(format!(
                "`{name}` has no value: it needs a line of its own"
            )));
        }
        _ if OF_VECTORS.contains(&name) => {
            return of_vectors(name, arguments, &types).map_err(error);
        }
        _ => {
            check_argument_count(name, types.len()).map_err(error)?;
            for (&ty, part) in types
                .iter()
                .zip(parts)
                .filter(|(ty, _)| ty.size().is_some())
            {
                check_real(ty, part)?;
            }
            (name, types.iter().copied().fold(Type::Real, wider))
        }
    };
    Ok(Phrase::call(name, &arguments, ty))
}

fn of_vectors(name: &str, mut arguments: Vec<Phrase>, types: &[Type]) -> Result<Phrase, String> {
    let size = types[0]
        .size()
        .filter(|&size| types.iter().all(|ty| ty.size() == Some(size)));
    let are_real = types.iter().all(|&ty| ty == Type::Real);
    let tuple = if name == "point" {
        Type::Point
    } else {
        Type::Vector
    };
    let ty = match (name, types.len(), size) {
        ("dot" | "distance", 2, Some(_)) | ("length", 1, Some(_)) => Type::Real,
        ("cross", 2, Some(size @ 3)) | ("normalize", 1, Some(size)) => Type::Vector(size),
        ("vector" | "point", count @ (2 | 3), None) if are_real => {
            return Ok(Phrase::call(&tuple(count).name(), &arguments, tuple(count)));
        }
        ("vector" | "point" | "arrow", 1, Some(size)) | ("arrow", 2, Some(size)) => {
            return Ok(arguments
                .swap_remove(types.len() - 1)
                .with_type(tuple(size)));
        }
        ("vector", 2, Some(size)) => {
            let head = arguments.swap_remove(1);
            return Ok(head.join("-", arguments.swap_remove(0), Type::Vector(size)));
        }
        _ => {
            let wanted = match name {
                "length" | "normalize" => "one vector",
                "cross" => "two vectors with 3 components",
                "vector" => "two points, or its components",
                "point" => "its coordinates",
                "arrow" => "a point and a vector",
                _ => "two vectors of one size",
            };
            let given: Vec<_> = types.iter().take(4).map(|ty| ty.described()).collect();
            return Err(format!(
                "`{name}` takes {wanted}, but was given {}",
                given.join(" and ")
            ));
        }
    };
    Ok(Phrase::call(name, &arguments, ty))
}
