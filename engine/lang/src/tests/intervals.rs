use fastrand::Rng;

use super::random::graphs;
use super::{evaluate, graph_of};
use crate::{Interval, Regularity, Tape};

/// Whole numbers, zero and multiples of pi/2 are where operators change their ways.
fn interval(rng: &mut Rng) -> Interval {
    let start = match rng.u32(..4) {
        0 => f64::from(rng.i32(-6..=6)) / 2.0,
        1 => f64::from(rng.i32(-6..=6)) * std::f64::consts::FRAC_PI_2,
        2 => (rng.f64() - 0.5) * 10f64.powi(rng.i32(-8..4)),
        _ => 6.0 * rng.f64() - 3.0,
    };
    let width = [0.0, 1e-12, 1e-3, 0.5, 1.0, 3.0 * rng.f64(), 30.0][rng.usize(..7)];
    if rng.bool() {
        Interval::new(start, start + width)
    } else {
        Interval::new(start - width, start)
    }
}

#[test]
fn enclosures_hold_every_sample_and_flag_every_hole() {
    let mut rng = Rng::with_seed(3);
    let operators = super::random::each_operator().len();
    for (index, (text, program)) in graphs(&mut rng, 600).into_iter().enumerate() {
        let evaluator = Tape::new(&program.graph, &program.plots[0].outputs[2..]).bind(&[0.75]);
        let steps = program.graph.reachable(&program.plots[0].outputs[2..]);
        for _ in 0..if index < operators { 3000 } else { 100 } {
            let sides = [interval(&mut rng), interval(&mut rng)];
            let mut range = [Interval::EMPTY];
            let regularity = evaluator.enclose(&sides, &mut range);
            for _ in 0..12 {
                let at = sides.map(|side| {
                    [
                        side.lo,
                        side.hi,
                        side.hi.min(side.lo + side.width() * rng.f64()),
                    ][rng.usize(..3)]
                });
                let mut value = [0.0];
                evaluator.point(&at, &mut value);
                let holds = match value[0] {
                    value if value.is_finite() => range[0].contains(value),
                    // Overflow can also lead to NaN, but not within one operator.
                    value if value.is_nan() && index < operators => regularity.undefined != 0,
                    _ => true,
                };
                // Exactly on a pole, the sign of a zero decides what f64 goes on with.
                let on_pole = || {
                    regularity.undefined != 0
                        && evaluate(&program.graph, &steps, &[0.75], &at)
                            .iter()
                            .any(|step| step.is_infinite())
                };
                assert!(
                    holds || on_pole(),
                    "{text} at {at:?} in {sides:?} is {value:?}, but got {range:?}, {regularity:?}"
                );
            }
        }
    }
}

fn enclose(text: &str, [lo, hi]: [f64; 2]) -> (Interval, [u8; 4]) {
    let program = graph_of("", text);
    let evaluator = Tape::new(&program.graph, &program.plots[0].outputs[2..]).bind(&[]);
    let mut range = [Interval::EMPTY];
    let Regularity {
        undefined,
        jump,
        kink,
        unresolved,
    } = evaluator.enclose(
        &[Interval::new(lo, hi), Interval::new(1.0, 2.0)],
        &mut range,
    );
    (range[0], [undefined, jump, kink, unresolved])
}

#[test]
fn enclosures_are_tight_for_single_operators() {
    let cases = [
        ("sqrt(x)", [-1.0, 4.0], [0.0, 2.0]),
        ("x*x", [-1.0, 2.0], [0.0, 4.0]),
        ("x^3", [-1.0, 2.0], [-1.0, 8.0]),
        ("sin(x)", [0.0, 2.0], [0.0, 1.0]),
        ("cos(x)", [2.0, 4.0], [-1.0, 2f64.cos()]),
        ("y/x", [0.0, 2.0], [0.5, f64::INFINITY]),
        ("mod(x, 2)", [4.5, 5.0], [0.5, 1.0]),
        ("x^y", [2.0, 3.0], [2.0, 9.0]),
        ("floor(x) * (y/x)", [0.0, 0.5], [0.0, 0.0]),
    ];
    for (text, side, expected) in cases {
        let (range, _) = enclose(text, side);
        let near =
            |found: f64, expected: f64| found == expected || (found - expected).abs() < 1e-12;
        assert!(
            near(range.lo, expected[0]) && near(range.hi, expected[1]),
            "{text}: {range:?}"
        );
    }
    assert!(enclose("y + log(x)", [-2.0, -1.0]).0.is_empty());
}

#[test]
fn regularity_names_the_trouble_and_its_inputs() {
    // Masks of undefined, jump, kink and unresolved, with y in [1, 2].
    let cases = [
        ("sin(x)*y + exp(x)", [0.0, 1.0], [0, 0, 0, 0]),
        ("sqrt(x) + y", [-1.0, 4.0], [1, 0, 1, 1]),
        ("sqrt(2*x)", [0.0, 1.0], [0, 0, 1, 1]),
        ("y/x", [-1.0, 1.0], [1, 1, 0, 1]),
        ("y/x", [1.0, 4.0], [0, 0, 0, 1]),
        ("floor(x + y)", [0.1, 0.2], [0, 3, 0, 0]),
        ("x + abs(y - 1.5)", [0.0, 1.0], [0, 0, 2, 0]),
        ("cos(10*y)", [0.0, 1.0], [0, 0, 0, 2]),
        ("tan(x)", [1.5, 1.6], [1, 1, 0, 1]),
        ("tan(x)", [1.0, 1.2], [0, 0, 0, 0]),
        ("atan2(x, -y)", [-0.1, 0.1], [0, 3, 0, 0]),
        ("if x < 0 then sqrt(-x) else y", [1.0, 2.0], [0, 0, 0, 0]),
        ("if x < 0 then 1 else y", [-1.0, 2.0], [0, 1, 0, 0]),
    ];
    for (text, side, expected) in cases {
        assert_eq!(enclose(text, side).1, expected, "{text} on {side:?}");
    }
}
