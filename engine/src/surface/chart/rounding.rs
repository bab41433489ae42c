//! Estimates how far arithmetic in `f32` moves a position, as in (1 - cos x) / x² near zero.
//!
//! Each operation adds its own rounding to what its operands' errors do to it, and independent
//! errors add as squares.

use rustc_hash::FxHashMap;
use versine_lang::{Binary, Expr, Graph, Node, Tape, Unary};

/// Half a unit in the last place for arithmetic, and more for a device's library functions.
const ARITHMETIC: f64 = 0.5 * f32::EPSILON as f64;
const LIBRARY: f64 = 1.5 * f32::EPSILON as f64;

/// Operands are indices of earlier steps.
#[derive(Clone, Copy)]
enum Operation {
    Input(usize),
    /// The CPU works these out in `f64`, so they are only rounded once.
    Uniform(usize),
    Unary(Unary, usize),
    Binary(Binary, [usize; 2]),
    Select([usize; 3]),
}

pub(crate) struct Rounding {
    steps: Vec<Operation>,
    outputs: Vec<usize>,
    uniforms: Tape,
}

impl Rounding {
    pub fn new(graph: &Graph, outputs: &[Node]) -> Self {
        let (mut steps, mut uniforms, mut places) = (Vec::new(), Vec::new(), FxHashMap::default());
        for node in graph.reachable(outputs) {
            let place = |operand: Node| places.get(&operand).copied().unwrap_or(0);
            steps.push(match graph.expr(node) {
                Expr::Input(axis) => Operation::Input(axis),
                Expr::Unary(op, a) if graph.input_mask(node) != 0 => Operation::Unary(op, place(a)),
                Expr::Binary(op, a, b) if graph.input_mask(node) != 0 => {
                    Operation::Binary(op, [a, b].map(place))
                }
                Expr::Select(test, yes, no) if graph.input_mask(node) != 0 => {
                    Operation::Select([test, yes, no].map(place))
                }
                _ => {
                    uniforms.push(node);
                    Operation::Uniform(uniforms.len() - 1)
                }
            });
            places.insert(node, steps.len() - 1);
        }
        let outputs = outputs
            .iter()
            .filter_map(|node| places.get(node).copied())
            .collect();
        Self {
            steps,
            outputs,
            uniforms: Tape::new(graph, &uniforms),
        }
    }

    /// What [`Rounding::at`] needs of the sliders.
    pub fn uniforms(&self, sliders: &[f64]) -> Vec<f64> {
        let evaluator = self.uniforms.bind(sliders);
        let mut values = vec![0.0; evaluator.outputs()];
        evaluator.point(&[], &mut values);
        values
    }

    /// The likely largest error of the position. Infinite where `f32` overflows.
    pub fn at(&self, uniforms: &[f64], inputs: [f64; 2]) -> f64 {
        // Each value with the square of its error.
        let mut known: Vec<(f64, f64)> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let nudged = |k: usize| known[k].0 + known[k].1.sqrt();
            // A nudge that crosses a jump or a rim says nothing of the smooth part.
            let effect = |moved: f64, value: f64| {
                if moved.is_nan() {
                    0.0
                } else {
                    (moved - value).powi(2)
                }
            };
            let (value, inherited, own) = match *step {
                Operation::Input(axis) => (inputs[axis], 0.0, 0.0),
                Operation::Uniform(k) => (
                    uniforms[k],
                    (uniforms[k] - f64::from(uniforms[k] as f32)).powi(2),
                    0.0,
                ),
                Operation::Select([test, yes, no]) => {
                    let (value, error) = known[if known[test].0 == 0.0 { no } else { yes }];
                    (value, error, 0.0)
                }
                Operation::Unary(op, a) => {
                    let value = op.apply(known[a].0);
                    match op {
                        Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round => {
                            (value, 0.0, 0.0)
                        }
                        Unary::Neg | Unary::Abs | Unary::Fract => (value, known[a].1, 0.0),
                        Unary::PowInt(_) => (value, effect(op.apply(nudged(a)), value), ARITHMETIC),
                        _ => (value, effect(op.apply(nudged(a)), value), LIBRARY),
                    }
                }
                Operation::Binary(op, [a, b]) => {
                    let value = op.apply(known[a].0, known[b].0);
                    let effects = || {
                        effect(op.apply(nudged(a), known[b].0), value)
                            + effect(op.apply(known[a].0, nudged(b)), value)
                    };
                    match op {
                        Binary::Less | Binary::LessEqual | Binary::Equal => (value, 0.0, 0.0),
                        Binary::Add | Binary::Sub | Binary::Mod => {
                            (value, known[a].1 + known[b].1, ARITHMETIC)
                        }
                        Binary::Mul | Binary::Min | Binary::Max => (value, effects(), ARITHMETIC),
                        _ => (value, effects(), LIBRARY),
                    }
                }
            };
            let overflows = value.abs() > f64::from(f32::MAX);
            known.push((
                value,
                if overflows {
                    f64::INFINITY
                } else {
                    inherited + (own * value).powi(2)
                },
            ));
        }
        let total: f64 = self.outputs.iter().map(|&k| known[k].1).sum();
        if total.is_nan() {
            f64::INFINITY
        } else {
            total.sqrt()
        }
    }
}
