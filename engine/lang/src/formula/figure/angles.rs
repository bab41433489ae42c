//! Which letters are angles: those that feed a sine or cosine without a factor of pi.

use crate::formula::scope::Scope;
use crate::formula::tree::{Expr, Form};

/// Each such letter with its full turn.
pub(in crate::formula) fn angles(value: &Expr, scope: &Scope<'_>) -> Vec<(String, &'static str)> {
    let mut found = Vec::new();
    for part in value.walk() {
        match &part.form {
            Form::Call("sin" | "cos") => collect(&part.parts[0], "2*PI", &mut found),
            Form::Call("sind" | "cosd") => collect(&part.parts[0], "360", &mut found),
            Form::Letter(name) if let Some(Ok(value)) = scope.values.get(name) => {
                found.extend(value.angles.iter().cloned());
            }
            Form::Use(name, _) if let Some(Ok(function)) = scope.functions.get(name) => {
                for (letter, argument) in function.arguments.iter().zip(&part.parts) {
                    if let Some((_, turn)) = function.angles.iter().find(|(own, _)| own == letter) {
                        collect(argument, turn, &mut found);
                    }
                }
            }
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// The letters that stand outside any function, and without a factor of pi.
fn collect(expr: &Expr, turn: &'static str, found: &mut Vec<(String, &'static str)>) {
    match &expr.form {
        _ if is_multiple_of_pi(expr) => {}
        Form::Letter(letter) => found.push((letter.clone(), turn)),
        Form::Call("radians") => collect(&expr.parts[0], "360", found),
        Form::Chain(_) | Form::Prefix(_) | Form::Power => {
            expr.parts
                .iter()
                .for_each(|part| collect(part, turn, found));
        }
        _ => {}
    }
}

fn is_multiple_of_pi(expr: &Expr) -> bool {
    match &expr.form {
        Form::Constant(name) => matches!(*name, "PI" | "TAU"),
        Form::Prefix(_) => is_multiple_of_pi(&expr.parts[0]),
        Form::Chain(operators) if matches!(operators[0], " " | "*" | "·" | "×" | "/") => {
            let mut factors = ["*"].iter().chain(operators).zip(&expr.parts);
            factors.any(|(operator, factor)| *operator != "/" && is_multiple_of_pi(factor))
        }
        _ => false,
    }
}
