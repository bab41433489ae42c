//! `sinc`, `erf`, `gamma` and the Bessel functions.

use fastrand::Rng;

use super::errors::errors;
use super::{assert_close, evaluate, graph_of, outputs, rows};
use crate::{Arithmetic, GlslFunction, Graph, Interval, LoopLimits, Node, Tape, emit_glsl};

/// An expression in x, and its first five derivatives.
fn derivatives(expression: &str) -> (Graph, [Node; 6]) {
    let mut program = graph_of("", expression);
    let mut nodes = [program.plots[0].outputs[2]; 6];
    for order in 1..6 {
        nodes[order] = program.graph.derivative(nodes[order - 1], 0).unwrap();
    }
    (program.graph, nodes)
}

#[test]
fn values_and_derivatives_agree_with_mpmath() {
    for (text, [x, expected @ ..]) in rows::<7>(include_str!("data/special.txt")) {
        let (graph, nodes) = derivatives(text);
        let found = evaluate(&graph, &nodes, &[], &[x]);
        for (order, (found, expected)) in found.into_iter().zip(expected).enumerate() {
            assert!(
                (found - expected).abs() <= 1e-10 * expected.abs(),
                "{text}, order {order} at {x}: {found} is not {expected}"
            );
        }
    }
}

#[test]
fn enclosures_of_derivatives_hold_every_sample_and_shrink_to_them() {
    let mut rng = Rng::with_seed(7);
    let texts = [
        "sinc(x)",
        "erf(x)",
        "erfc(x)",
        "gamma(x)",
        "J0(x)",
        "besselj(7, x)",
        "besselj(-60, x)",
    ];
    for (text, order) in texts
        .into_iter()
        .flat_map(|text| (0..6).map(move |k| (text, k)))
    {
        let (graph, nodes) = derivatives(text);
        let evaluator = Tape::new(&graph, &[nodes[order]]).bind(&[]);
        let mut ratios = Vec::new();
        for _ in 0..600 {
            let lo = (rng.f64() - 0.5) * [0.01, 4.0, 20.0, 200.0][rng.usize(..4)];
            let width = [1e-15, 1e-13, 0.01, 0.5, 3.0, 20.0][rng.usize(..6)] * rng.f64();
            let (side, mut range) = (Interval::new(lo, lo + width), [Interval::EMPTY]);
            let regularity = evaluator.enclose(&[side], &mut range);
            let mut seen = Interval::EMPTY;
            for k in 0..=32 {
                let (x, mut value) = (lo + width * f64::from(k) / 32.0, [0.0]);
                evaluator.point(&[x], &mut value);
                assert!(
                    range[0].contains(value[0]),
                    "{text}, order {order} at {x} in {side:?}: {value:?} is not in {range:?}"
                );
                seen = seen.hull(Interval::point(value[0]));
            }
            if order == 0 && regularity.rough() == 0 && width < 0.5 && seen.width() > 1e-9 {
                ratios.push(range[0].width() / seen.width());
            }
        }
        let tight = ratios.iter().filter(|&&ratio| ratio < 1.5).count();
        assert!(
            order > 0 || tight * 10 > ratios.len() * 8,
            "{text}: {ratios:?}"
        );
    }
}

#[test]
fn gamma_has_its_poles() {
    let program = graph_of("", "gamma(x)");
    let evaluator = Tape::new(&program.graph, &program.plots[0].outputs[2..]).bind(&[]);
    let jumps = |lo, hi| {
        evaluator
            .enclose(&[Interval::new(lo, hi)], &mut [Interval::EMPTY])
            .jump
    };
    assert_eq!(
        [jumps(-3.1, -2.9), jumps(0.0, 1.0), jumps(-1.5, -1.0)],
        [1; 3]
    );
    assert_eq!([jumps(-2.99, -2.01), jumps(0.01, 9.0)], [0; 2]);
    let [a, b, c, d, e] = [-1.1, -0.9, -0.1, 0.1, 5.0].map(|x| evaluator.branch(&[x]));
    assert!(a != b && b == c && c != d && d == e);
    let reciprocal = graph_of("", "1/gamma(x)");
    assert_eq!(
        [0.0, -1.0, -4.0].map(|x| outputs(&reciprocal, &[x, 0.0])[2]),
        [0.0; 3]
    );
}

#[test]
fn a_bessel_function_has_values_at_whole_orders_only() {
    let program = graph_of("param n : real = 1 in [-5, 5];", "besselj(n, x)");
    let at = |n| evaluate(&program.graph, &program.plots[0].outputs, &[n], &[2.0, 0.0])[2];
    assert_close(at(-3.0), -0.128_943_249_474_402, "order -3");
    assert!(at(0.5).is_nan() && at(1e9).is_nan());
    let identity = graph_of("", "sum(besselj(k, x)^2, k, -40, 40)");
    assert_close(
        outputs(&identity, &[17.0, 0.0])[2],
        1.0,
        "the sum of squares",
    );
    for order in ["0.5", "101"] {
        let shown = errors(&format!("a : real = besselj({order}, 2);")).to_string();
        assert!(
            shown.contains("a whole order n from -100 to 100"),
            "{shown}"
        );
    }
}

#[test]
fn only_code_that_calls_one_includes_their_file() {
    for (text, includes) in [("sin(x)*gamma(3.5)", false), ("erf(x)", true)] {
        let program = graph_of("", text);
        let function = GlslFunction {
            name: "f",
            inputs: 2,
            outputs: &program.plots[0].outputs,
            arithmetic: Arithmetic::Interval,
        };
        let code = emit_glsl(&program.graph, &[function], LoopLimits::default()).code;
        assert_eq!(code.contains("#include"), includes, "{code}");
    }
}
