//! Tests through the public interface, and what they share.

mod complex;
mod corpus;
mod errors;
mod evaluation;
mod formulas;
mod glsl;
mod intervals;
mod language;
mod limits;
mod plots;
mod prelude;
mod random;
mod roots;
mod series;
mod special;
mod splines;
mod text;

use crate::{Graph, Node, Program, Source, Tape, compile};

fn program(text: &str) -> Program {
    compile(&Source::new("test.surf", text)).unwrap()
}

/// The graph of `expression` in x and y, after `definitions`.
fn graph_of(definitions: &str, expression: &str) -> Program {
    program(&format!(
        "{definitions} height(x, y : real) : real = {expression}; plot height;"
    ))
}

fn evaluate(graph: &Graph, nodes: &[Node], sliders: &[f64], at: &[f64]) -> Vec<f64> {
    let mut out = vec![0.0; nodes.len()];
    Tape::new(graph, nodes).bind(sliders).point(at, &mut out);
    out
}

/// The first plot's outputs, with the sliders where they start.
fn outputs(program: &Program, at: &[f64]) -> Vec<f64> {
    evaluate(
        &program.graph,
        &program.plots[0].outputs,
        &program.slider_values(),
        at,
    )
}

/// The lines of a table of reference values, each a name and then numbers.
fn rows<const N: usize>(table: &str) -> impl Iterator<Item = (&str, [f64; N])> {
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| {
        let (name, rest) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = rest.split(' ').map(|word| word.parse().unwrap()).collect();
        (name, numbers.try_into().unwrap())
    })
}

#[track_caller]
fn assert_close(found: f64, expected: f64, context: &str) {
    let close = (found - expected).abs() <= 1e-9 * expected.abs().max(1.0);
    assert!(
        close || (found.is_nan() && expected.is_nan()),
        "{context}: {found} is not {expected}"
    );
}
