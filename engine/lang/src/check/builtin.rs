//! Built-in constants and functions.

use std::f64::consts::{E, LN_2, LN_10, PI, TAU};
use std::ops::RangeInclusive;

use super::spline::{self, SPLINES};
use super::term::{TO_REAL, Term, common_type, real_if_int, transposed};
use super::{complex, series};
use crate::syntax::ast::Type;
use crate::{Binary, Graph, Node, Unary};

const CONSTANTS: [(&str, f64); 5] = [
    ("PI", PI),
    ("π", PI),
    ("TAU", TAU),
    ("E", E),
    ("undefined", f64::NAN),
];

pub(super) const IMAGINARY_UNIT: &str = "I";

/// The operator itself goes further, as each derivative needs the next order.
const MAX_BESSEL_ORDER: f64 = 100.0;

/// How a function of reals is built.
#[derive(Clone, Copy)]
enum Rule {
    Unary(Unary),
    Binary(Binary),
    /// `1 / op(x)`.
    Reciprocal(Unary),
    /// With the natural logarithm of the base.
    Logarithm(f64),
    /// The natural logarithm, or that to the base of a second argument.
    Log,
    Root,
    Hypot,
    /// A Bessel function of this order.
    Bessel(f64),
    Clamp,
    Mix,
    Smoothstep,
}

const RULES: [(&str, Rule); 49] = [
    ("sin", Rule::Unary(Unary::Sin)),
    ("cos", Rule::Unary(Unary::Cos)),
    ("tan", Rule::Unary(Unary::Tan)),
    ("sec", Rule::Reciprocal(Unary::Cos)),
    ("csc", Rule::Reciprocal(Unary::Sin)),
    ("cot", Rule::Reciprocal(Unary::Tan)),
    ("asin", Rule::Unary(Unary::Asin)),
    ("acos", Rule::Unary(Unary::Acos)),
    ("atan", Rule::Unary(Unary::Atan)),
    ("atan2", Rule::Binary(Binary::Atan2)),
    ("sinh", Rule::Unary(Unary::Sinh)),
    ("cosh", Rule::Unary(Unary::Cosh)),
    ("tanh", Rule::Unary(Unary::Tanh)),
    ("sech", Rule::Reciprocal(Unary::Cosh)),
    ("csch", Rule::Reciprocal(Unary::Sinh)),
    ("coth", Rule::Reciprocal(Unary::Tanh)),
    ("asinh", Rule::Unary(Unary::Asinh)),
    ("acosh", Rule::Unary(Unary::Acosh)),
    ("atanh", Rule::Unary(Unary::Atanh)),
    ("exp", Rule::Unary(Unary::Exp)),
    ("log", Rule::Log),
    ("ln", Rule::Unary(Unary::Log)),
    ("log2", Rule::Logarithm(LN_2)),
    ("log10", Rule::Logarithm(LN_10)),
    ("sqrt", Rule::Unary(Unary::Sqrt)),
    ("cbrt", Rule::Unary(Unary::Cbrt)),
    ("root", Rule::Root),
    ("hypot", Rule::Hypot),
    ("pow", Rule::Binary(Binary::Pow)),
    ("abs", Rule::Unary(Unary::Abs)),
    ("sign", Rule::Unary(Unary::Sign)),
    ("floor", Rule::Unary(Unary::Floor)),
    ("ceil", Rule::Unary(Unary::Ceil)),
    ("round", Rule::Unary(Unary::Round)),
    ("fract", Rule::Unary(Unary::Fract)),
    ("mod", Rule::Binary(Binary::Mod)),
    ("min", Rule::Binary(Binary::Min)),
    ("max", Rule::Binary(Binary::Max)),
    ("step", Rule::Binary(Binary::LessEqual)),
    ("clamp", Rule::Clamp),
    ("mix", Rule::Mix),
    ("smoothstep", Rule::Smoothstep),
    ("sinc", Rule::Unary(Unary::Sinc(0))),
    ("erf", Rule::Unary(Unary::Erf)),
    ("erfc", Rule::Unary(Unary::Erfc)),
    ("gamma", Rule::Unary(Unary::Gamma)),
    ("besselj", Rule::Binary(Binary::BesselJ)),
    ("J0", Rule::Bessel(0.0)),
    ("J1", Rule::Bessel(1.0)),
];

/// The name and number of arguments of every built-in function from reals to a real.
pub const BUILTINS: [(&str, usize); RULES.len()] = {
    let mut table = [("", 0); RULES.len()];
    let mut index = 0;
    while index < RULES.len() {
        table[index] = (RULES[index].0, RULES[index].1.arity());
        index += 1;
    }
    table
};

/// The functions that are not component-wise, with their arguments in words.
const GEOMETRIC: [(&str, &str); 7] = [
    ("dot", "two vectors of one size"),
    ("cross", "two vec3"),
    ("length", "one vector"),
    ("distance", "two vectors of one size"),
    ("normalize", "one vector"),
    ("determinant", "one matrix"),
    ("transpose", "one matrix"),
];

impl Rule {
    fn named(name: &str) -> Option<Self> {
        RULES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(_, rule)| rule)
    }

    const fn arity(self) -> usize {
        match self {
            Self::Unary(_)
            | Self::Reciprocal(_)
            | Self::Logarithm(_)
            | Self::Log
            | Self::Bessel(_) => 1,
            Self::Binary(_) | Self::Root | Self::Hypot => 2,
            Self::Clamp | Self::Mix | Self::Smoothstep => 3,
        }
    }

    fn counts(self) -> RangeInclusive<usize> {
        match self {
            Self::Unary(Unary::Atan) | Self::Log => 1..=2,
            Self::Binary(Binary::Min | Binary::Max) | Self::Hypot => 2..=usize::MAX,
            _ => self.arity()..=self.arity(),
        }
    }

    fn result(self, arguments: Type) -> Type {
        match self {
            Self::Unary(Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round)
                if arguments.is_number() =>
            {
                Type::Int
            }
            Self::Unary(Unary::Abs)
            | Self::Binary(Binary::Mod | Binary::Min | Binary::Max)
            | Self::Clamp => arguments,
            _ => real_if_int(arguments),
        }
    }

    fn build(self, graph: &mut Graph, x: &[Node]) -> Node {
        let one = graph.constant(1.0);
        match self {
            Self::Unary(Unary::Atan) if x.len() == 2 => graph.binary(Binary::Atan2, x[0], x[1]),
            Self::Unary(op) => graph.unary(op, x[0]),
            Self::Binary(op) => x[1..].iter().fold(x[0], |a, &b| graph.binary(op, a, b)),
            // The cotangent is smooth at the poles of the tangent.
            Self::Reciprocal(Unary::Tan) => {
                let (cos, sin) = (graph.unary(Unary::Cos, x[0]), graph.unary(Unary::Sin, x[0]));
                graph.div(cos, sin)
            }
            Self::Reciprocal(op) => {
                let value = graph.unary(op, x[0]);
                graph.div(one, value)
            }
            Self::Logarithm(of_base) => {
                let (log, of_base) = (graph.unary(Unary::Log, x[0]), graph.constant(of_base));
                graph.div(log, of_base)
            }
            Self::Log => {
                let log = graph.unary(Unary::Log, x[0]);
                let Some(&base) = x.get(1) else { return log };
                // Dividing by the logarithm of zero would give zero.
                let (is_positive, undefined) = (
                    graph.binary(Binary::Less, Graph::ZERO, base),
                    graph.constant(f64::NAN),
                );
                let of_base = graph.unary(Unary::Log, base);
                let of_base = graph.select(is_positive, of_base, undefined);
                graph.div(log, of_base)
            }
            Self::Root => root(graph, x[0], x[1]),
            Self::Hypot => graph.length(x),
            Self::Bessel(order) => {
                let order = graph.constant(order);
                graph.binary(Binary::BesselJ, order, x[0])
            }
            Self::Clamp => {
                let raised = graph.binary(Binary::Max, x[0], x[1]);
                graph.binary(Binary::Min, raised, x[2])
            }
            Self::Mix => {
                let rest = graph.sub(one, x[2]);
                graph.dot(&x[..2], &[rest, x[2]])
            }
            Self::Smoothstep => {
                let (along, width) = (graph.sub(x[2], x[0]), graph.sub(x[1], x[0]));
                let (ratio, zero) = (graph.div(along, width), graph.constant(0.0));
                let t = Self::Clamp.build(graph, &[ratio, zero, one]);
                let (square, falling) = (graph.powi(t, 2), graph.scale(t, -2.0));
                let factor = graph.offset(falling, 3.0);
                graph.mul(square, factor)
            }
        }
    }
}

/// The real root, which a negative number has where `n` is odd.
fn root(graph: &mut Graph, x: Node, n: Node) -> Node {
    match graph.as_constant(n) {
        Some(1.0) => return x,
        Some(3.0) => return graph.unary(Unary::Cbrt, x),
        _ => {}
    }
    let [one, two, undefined] = [1.0, 2.0, f64::NAN].map(|value| graph.constant(value));
    let parity = graph.binary(Binary::Mod, n, two);
    let is_odd = graph.binary(Binary::Equal, parity, one);
    let [size, sign] = [Unary::Abs, Unary::Sign].map(|op| graph.unary(op, x));
    let (base, sign) = (
        graph.select(is_odd, size, x),
        graph.select(is_odd, sign, one),
    );
    let exponent = graph.div(one, n);
    let power = graph.binary(Binary::Pow, base, exponent);
    let (root, is_zero) = (
        graph.mul(sign, power),
        graph.binary(Binary::Equal, n, Graph::ZERO),
    );
    graph.select(is_zero, undefined, root)
}

pub(crate) fn builtin_constant(name: &str) -> Option<f64> {
    CONSTANTS
        .iter()
        .find(|(known, _)| *known == name)
        .map(|&(_, value)| value)
}

pub(super) fn constant_names<'a>() -> impl Iterator<Item = &'a str> {
    CONSTANTS
        .iter()
        .map(|&(name, _)| name)
        .chain([IMAGINARY_UNIT])
}

pub(super) fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    let constructors = Type::NAMES.into_iter().filter(|&(_, ty)| ty != Type::Bool);
    let functions = BUILTINS
        .into_iter()
        .map(|(name, _)| name)
        .chain(GEOMETRIC.map(|(name, _)| name))
        .chain(SPLINES.map(|(name, _)| name))
        .chain(complex::PARTS)
        .chain(series::NAMES);
    functions.chain(constructors.map(|(name, _)| name))
}

pub(crate) fn is_builtin_function(name: &str) -> bool {
    function_names().any(|known| known == name)
}

/// Fails if `name` is one of [`BUILTINS`] and does not take `count` arguments.
pub(crate) fn check_argument_count(name: &str, count: usize) -> Result<(), String> {
    match Rule::named(name) {
        Some(rule) if !rule.counts().contains(&count) => {
            Err(wrong_count(name, rule.arity(), count))
        }
        _ => Ok(()),
    }
}

pub(super) fn wrong_count(name: &str, wanted: usize, given: usize) -> String {
    format!(
        "`{name}` takes {wanted} argument{}, not {given}",
        if wanted == 1 { "" } else { "s" }
    )
}

/// Calls one of [`function_names`], other than a series.
pub(super) fn call(graph: &mut Graph, name: &str, arguments: &[Term]) -> Result<Term, String> {
    check_argument_count(name, arguments.len())?;
    if name == "besselj" {
        check_bessel_order(graph, &arguments[0])?;
    }
    let is_complex = arguments.iter().any(|term| term.ty == Type::Complex);
    let (result, wanted) = if complex::PARTS.contains(&name) {
        (
            complex::call(graph, name, arguments),
            "one number, real or complex".to_owned(),
        )
    } else if is_complex && Type::named(name).is_none_or(Type::is_number) {
        return complex::call(graph, name, arguments)
            .ok_or_else(|| format!("`{name}` does not take a complex number here; {TO_REAL}"));
    } else if let Some(rule) = Rule::named(name) {
        (
            component_wise(graph, rule, arguments),
            "numbers, or vectors of one size".to_owned(),
        )
    } else if let Some(ty) = Type::named(name) {
        let wanted = match ty.components() {
            _ if ty == Type::Complex => "a real part and an imaginary part".to_owned(),
            1 => "one number or bool".to_owned(),
            count => format!("{count} components in all, or one number"),
        };
        (construct(graph, ty, arguments), wanted)
    } else if let Some(&(_, wanted)) = SPLINES.iter().find(|(known, _)| *known == name) {
        (spline::call(graph, name, arguments), wanted.to_owned())
    } else {
        let wanted = GEOMETRIC
            .iter()
            .filter(|(known, _)| *known == name)
            .map(|&(_, wanted)| wanted);
        (geometric(graph, name, arguments), wanted.collect())
    };
    result.ok_or_else(|| {
        let given: Vec<_> = arguments
            .iter()
            .take(16)
            .map(|term| real_if_int(term.ty).to_string())
            .collect();
        format!(
            "`{name}` takes {wanted}, but was given ({})",
            given.join(", ")
        )
    })
}

fn check_bessel_order(graph: &Graph, order: &Term) -> Result<(), String> {
    let mut constants = order
        .nodes
        .iter()
        .filter_map(|&node| graph.as_constant(node));
    match constants.find(|n| n.fract().abs() > 0.0 || n.abs() > MAX_BESSEL_ORDER) {
        Some(n) => Err(format!(
            "`besselj(n, x)` needs a whole order n from -{MAX_BESSEL_ORDER} to {MAX_BESSEL_ORDER}, not {n}"
        )),
        None => Ok(()),
    }
}

fn component_wise(graph: &mut Graph, rule: Rule, arguments: &[Term]) -> Option<Term> {
    let ty = common_type(arguments).filter(|ty| !matches!(ty, Type::Matrix(_)))?;
    let nodes = (0..ty.components()).map(|index| {
        let components: Vec<_> = arguments.iter().map(|term| term.component(index)).collect();
        rule.build(graph, &components)
    });
    Some(Term {
        ty: rule.result(ty),
        nodes: nodes.collect(),
    })
}

fn construct(graph: &mut Graph, ty: Type, arguments: &[Term]) -> Option<Term> {
    let given: Vec<_> = arguments
        .iter()
        .flat_map(|term| term.parts().iter().copied())
        .collect();
    let nodes = match (ty, given.as_slice()) {
        (Type::Int, &[x]) => {
            let (sign, size) = (graph.unary(Unary::Sign, x), graph.unary(Unary::Abs, x));
            let whole = graph.unary(Unary::Floor, size);
            vec![graph.mul(sign, whole)]
        }
        (Type::Real, &[_]) => given,
        _ if arguments.iter().any(|term| term.ty == Type::Bool) => return None,
        (Type::Complex, &[re]) => return Some(complex::from_parts(graph, re, Graph::ZERO)),
        (Type::Complex, &[re, im]) => return Some(complex::from_parts(graph, re, im)),
        (Type::Complex, _) => return None,
        (Type::Vector(size), &[x]) => vec![x; size],
        (Type::Matrix(size), &[x]) => {
            let zero = graph.constant(0.0);
            (0..size * size)
                .map(|index| if index % (size + 1) == 0 { x } else { zero })
                .collect()
        }
        _ => given,
    };
    (nodes.len() == ty.components()).then_some(Term { ty, nodes })
}

fn geometric(graph: &mut Graph, name: &str, arguments: &[Term]) -> Option<Term> {
    let is_vector = |term: &Term| !matches!(term.ty, Type::Bool | Type::Matrix(_));
    let vectors = arguments
        .iter()
        .all(|v| is_vector(v) && v.nodes.len() == arguments[0].nodes.len());
    let triple = |nodes: &[Node]| <[Node; 3]>::try_from(nodes).ok();
    Some(match (name, arguments) {
        ("dot", [a, b]) if vectors => Term::real(graph.dot(&a.nodes, &b.nodes)),
        ("cross", [a, b]) => Term::vector(graph.cross(triple(&a.nodes)?, triple(&b.nodes)?).into()),
        ("length", [a]) if vectors => Term::real(graph.length(&a.nodes)),
        ("distance", [a, b]) if vectors => {
            let between: Vec<_> = a
                .nodes
                .iter()
                .zip(&b.nodes)
                .map(|(&a, &b)| graph.sub(a, b))
                .collect();
            Term::real(graph.length(&between))
        }
        ("normalize", [a]) if vectors => {
            let length = graph.length(&a.nodes);
            Term::vector(
                a.nodes
                    .iter()
                    .map(|&node| graph.div(node, length))
                    .collect(),
            )
        }
        (
            "determinant",
            [
                Term {
                    ty: Type::Matrix(2),
                    nodes: m,
                },
            ],
        ) => Term::real(graph.determinant([m[0], m[1]], [m[2], m[3]])),
        (
            "determinant",
            [
                Term {
                    ty: Type::Matrix(3),
                    nodes: m,
                },
            ],
        ) => {
            let across = graph.cross(triple(&m[..3])?, triple(&m[3..6])?);
            Term::real(graph.dot(&across, &m[6..]))
        }
        (
            "transpose",
            [
                Term {
                    ty: ty @ Type::Matrix(size),
                    nodes,
                },
            ],
        ) => Term {
            ty: *ty,
            nodes: transposed(nodes, *size),
        },
        _ => return None,
    })
}
