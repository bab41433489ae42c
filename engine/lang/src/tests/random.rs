//! Seeded random expressions.

use fastrand::Rng;

use crate::{BUILTINS, Program};

/// Every operator applied to x, or to x and y.
pub fn each_operator() -> Vec<String> {
    let calls =
        BUILTINS.map(|(name, arity)| format!("{name}({})", ["x", "y", "0.7"][..arity].join(", ")));
    let infix = ["+", "-", "*", "/"].map(|op| format!("x {op} y"));
    let tests = ["<", "<=", "=="].map(|op| format!("if x {op} y then -x else sqrt(y)"));
    let powers = ["2", "3", "8", "-1", "-2", "-3", "1.5", "-0.5", "2001"].map(|n| format!("x^{n}"));
    [&calls[..], &infix, &tests, &powers].concat()
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["x", "y", "x", "y", "a", "0.5", "2", "(-1.25)"][rng.usize(..8)].to_owned();
    }
    let operand = |rng: &mut Rng| {
        let depth = rng.u32(depth.saturating_sub(2)..depth);
        expression(rng, depth)
    };
    let (a, b, c) = (operand(rng), operand(rng), operand(rng));
    match rng.u32(..12) {
        0..=4 => format!("({a} {} {b})", ["+", "-", "*", "/"][rng.usize(..4)]),
        5 => format!("({a})^({})", rng.i32(-3..6)),
        6 => format!("(if {a} < {b} then {c} else -{a})"),
        7 => format!("(sin({a}) * cos({a}))"),
        _ => {
            let (name, arity) = BUILTINS[rng.usize(..BUILTINS.len())];
            let a = match name {
                "besselj" => format!("floor(mod({a}, 5)) - 1"),
                _ => a,
            };
            format!("{name}({})", [a, b, c][..arity].join(", "))
        }
    }
}

/// The graphs of every operator and of `count` random expressions, each with its text.
pub fn graphs(rng: &mut Rng, count: usize) -> Vec<(String, Program)> {
    let mut texts = each_operator();
    texts.extend((0..count).map(|_| expression(rng, 4)));
    let with_program = |text: String| {
        (
            text.clone(),
            super::graph_of("param a : real = 0.75;", &text),
        )
    };
    texts.into_iter().map(with_program).collect()
}

pub fn coordinate(rng: &mut Rng) -> f64 {
    4.0 * rng.f64() - 2.0
}
