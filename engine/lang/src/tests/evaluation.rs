//! Derivatives, and the agreement of the ways to run a tape.

use fastrand::Rng;

use super::random::{coordinate, graphs};
use super::{graph_of, program};
use crate::{Interval, Regularity, Tape};

#[test]
fn derivatives_match_finite_differences() {
    const STEP: f64 = 1e-5;
    let mut rng = Rng::with_seed(1);
    let mut compared = 0;
    for (text, mut program) in graphs(&mut rng, 600) {
        let mut of = program.plots[0].outputs[2];
        for order in 1..=3 {
            let input = rng.usize(..2);
            let derivative = program.graph.derivative(of, input).unwrap();
            let evaluator = Tape::new(&program.graph, &[of, derivative]).bind(&[0.75]);
            for _ in 0..12 {
                let at = [coordinate(&mut rng), coordinate(&mut rng)];
                let around = at.map(|x| Interval::new(x - 100.0 * STEP, x + 100.0 * STEP));
                let mut ranges = [Interval::EMPTY; 2];
                let is_smooth = evaluator.enclose(&around, &mut ranges) == Regularity::default();
                if !is_smooth
                    || ranges
                        .iter()
                        .any(|range| range.is_empty() || range.abs().hi > 1e4)
                {
                    continue;
                }
                let shifted = |steps: f64| {
                    let (mut at, mut out) = (at, [0.0; 2]);
                    at[input] += steps * STEP;
                    evaluator.point(&at, &mut out);
                    out
                };
                let across = |steps: f64| shifted(steps)[0] - shifted(-steps)[0];
                let (estimate, exact) = (
                    (8.0 * across(1.0) - across(2.0)) / (12.0 * STEP),
                    shifted(0.0)[1],
                );
                assert!(
                    (estimate - exact).abs() < 1e-5 * (1.0 + exact.abs()),
                    "{text}, order {order} at {at:?}: {exact}, {estimate}"
                );
                compared += 1;
            }
            of = derivative;
        }
    }
    assert!(compared > 10_000, "only {compared} points were smooth");
}

#[test]
fn point_batch_and_grid_agree() {
    let mut rng = Rng::with_seed(2);
    for (text, mut program) in graphs(&mut rng, 300) {
        let mut nodes = program.plots[0].outputs.clone();
        nodes.extend([0, 1].map(|input| program.graph.derivative(nodes[2], input).unwrap()));
        nodes.extend([nodes[2], program.graph.slider(0)]);
        let evaluator = Tape::new(&program.graph, &nodes).bind(&[0.75]);
        for (columns, rows) in [(5, 5), (1, 40), (19, 7), (rng.usize(..12), rng.usize(..12))] {
            let us: Vec<_> = (0..columns).map(|_| coordinate(&mut rng)).collect();
            let vs: Vec<_> = (0..rows).map(|_| coordinate(&mut rng)).collect();
            let points = vs.iter().flat_map(|&v| us.iter().map(move |&u| (u, v)));
            let (all_us, all_vs): (Vec<_>, Vec<_>) = points.unzip();
            let count = all_us.len();
            let (mut batch, mut grid) = (
                vec![7.0; nodes.len() * count],
                vec![7.0; nodes.len() * count],
            );
            evaluator.batch(&[&all_us, &all_vs], &mut batch);
            evaluator.grid(&us, &vs, &mut grid);
            for k in 0..count {
                let mut point = vec![0.0; nodes.len()];
                evaluator.point(&[all_us[k], all_vs[k]], &mut point);
                for (o, expected) in point.into_iter().enumerate() {
                    for found in [batch[o * count + k], grid[o * count + k]] {
                        assert!(
                            found == expected || (found.is_nan() && expected.is_nan()),
                            "{text}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn sliders_are_hoisted_and_waves_fused() {
    let program =
        program("f(u, v, r : real) : vec3 = exp(r + 1) * vec3(cos(u), sin(u), v); plot f;");
    // Two inputs, one sine with its cosine, and three products.
    assert_eq!(
        Tape::new(&program.graph, &program.plots[0].outputs).len(),
        6
    );
}

#[test]
fn branch_ids_differ_across_jumps_only() {
    let cases = [
        ("floor(x)", [0.2, 0.8, 1.2]),
        ("mod(x, 2)", [0.2, 1.8, 2.2]),
        ("y / x", [2.0, 0.1, -0.1]),
        ("x^-2", [2.0, 0.1, -0.1]),
        ("tan(x)", [-1.5, 1.5, 1.6]),
        ("atan2(x, -y)", [2.0, 0.0, -0.1]),
        ("if x < 5 then y else floor(x)", [0.5, 4.5, 5.5]),
    ];
    for (text, xs) in cases {
        let program = graph_of("", text);
        let evaluator = Tape::new(&program.graph, &program.plots[0].outputs).bind(&[]);
        let [first, same_piece, beyond] = xs.map(|x| evaluator.branch(&[x, 1.0]));
        assert!(first == same_piece && first != beyond, "{text}");
    }
}
