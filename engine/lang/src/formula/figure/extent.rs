//! How far restrictions reach, found by sampling. Those with sliders or definitions are left alone.

use super::Figure;
use crate::formula::writer::{Phrase, Type, definition};
use crate::{Source, Tape, compile, constant};

const STEPS: u32 = 256;

/// How far from the origin a graph's range may grow.
const REACHES: [u32; 12] = [5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 10_000];

/// The last output of a source's plot.
fn tape(text: String) -> Option<Tape> {
    let program = compile(&Source::new("extent", text)).ok()?;
    let output = *program.plots.first()?.outputs.last()?;
    Some(Tape::new(&program.graph, &[output]))
}

fn value_at(tape: &Tape, place: &[f64]) -> f64 {
    let mut value = [0.0];
    tape.bind(&[]).point(place, &mut value);
    value[0]
}

fn steps([lo, hi]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..=STEPS).map(move |step| lo + (hi - lo) * f64::from(step) / f64::from(STEPS))
}

fn numbers([lo, hi]: &[String; 2]) -> Option<[f64; 2]> {
    Some([constant(lo)?, constant(hi)?])
}

/// The most that `sign` times a bound reaches while `letter` runs over `range`.
pub(super) fn greatest(
    bound: &Phrase,
    sign: f64,
    letter: &str,
    range: &[String; 2],
) -> Option<f64> {
    let curve = Phrase::call("vec2", std::slice::from_ref(bound), Type::Vector(2));
    let tape = tape(definition("bound", &[letter.to_owned()], &curve) + "plot bound;")?;
    let values = steps(numbers(range)?).map(|at| sign * value_at(&tape, &[at]));
    values.filter(|value| value.is_finite()).reduce(f64::max)
}

/// Widens the ranges that nobody chose until they no longer cut what the restriction of a graph
/// leaves. If that has no end, they stay.
pub(super) fn hold_restriction(graph: &mut Figure) -> Option<()> {
    let plot = format!(
        "plot graph {{ where: {} }};",
        graph.condition.as_ref()?.text
    );
    let tape = tape(definition("graph", &graph.argument_names(), &graph.body) + &plot)?;
    let [first, second] = &graph.arguments[..] else {
        return None;
    };
    let given = [
        numbers(first.range.as_ref()?)?,
        numbers(second.range.as_ref()?)?,
    ];
    let is_free = [first.is_implied, second.is_implied];
    let is_cut = |reach: u32| {
        // Just outside, so that a region which only touches the border fits.
        let reach = f64::from(reach) * (1.0 + 1e-9);
        let is_cut_across = |axis: usize| {
            let along = if is_free[1 - axis] {
                [-reach, reach]
            } else {
                given[1 - axis]
            };
            let mut border = steps(along).flat_map(|at| [[-reach, at], [reach, at]]);
            border.any(|place| !value_at(&tape, &[place[axis], place[1 - axis]]).is_nan())
        };
        (0..2).any(|axis| is_free[axis] && is_cut_across(axis))
    };
    let reach = REACHES.into_iter().find(|&reach| !is_cut(reach))?;
    if reach > REACHES[0] {
        for argument in graph.arguments.iter_mut().filter(|own| own.is_implied) {
            argument.range = Some([format!("-{reach}"), reach.to_string()]);
            argument.is_implied = false;
        }
    }
    Some(())
}
