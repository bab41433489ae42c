//! Scheduling and register allocation.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Evaluator;
use crate::graph::select;
use crate::{Binary, Expr, Graph, Node, Unary};

/// A place that holds a value. The uniforms come first, then the registers.
pub(super) type Slot = u32;

#[derive(Clone, Copy)]
pub(super) enum Action {
    Input(u32),
    Unary(Unary, Slot),
    Binary(Binary, Slot, Slot),
    Select(Slot, Slot, Slot),
    /// The sine goes to the step's target.
    SinCos {
        angle: Slot,
        cosine: Slot,
    },
}

/// One instruction. Its target is never one of its operands.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub action: Action,
    pub target: Slot,
    /// The inputs to blame if the operation is irregular.
    pub blame: u8,
}

/// The steps that depend on one input alone.
#[derive(Default)]
pub(super) struct AxisPart {
    /// Where they end in [`Code::steps`].
    pub end: usize,
    /// Those of their results that later steps or the outputs read.
    pub results: Vec<Slot>,
}

#[derive(Default)]
pub(super) struct Code {
    /// What depends on no input, in order.
    setup: Vec<(Node, Expr)>,
    uniforms: Vec<Node>,
    /// First what depends on input 0 alone, then on input 1 alone, then the rest.
    pub steps: Vec<Step>,
    pub axes: [AxisPart; 2],
    pub registers: usize,
    pub outputs: Vec<Slot>,
}

/// Straight-line code for some nodes of a graph.
#[derive(Clone)]
pub struct Tape(Arc<Code>);

impl Tape {
    pub fn new(graph: &Graph, outputs: &[Node]) -> Self {
        let (fixed, mut varying): (Vec<_>, Vec<_>) = graph
            .reachable(outputs)
            .into_iter()
            .partition(|&node| graph.input_mask(node) == 0);
        varying.sort_by_key(|&node| part_of(graph, node));

        let operands = varying.iter().flat_map(|&node| graph.expr(node).operands());
        let mut readers = FxHashMap::<Node, u32>::default();
        for node in operands.chain(outputs.iter().copied()) {
            *readers.entry(node).or_default() += 1;
        }
        let uniforms: Vec<_> = fixed
            .iter()
            .copied()
            .filter(|n| readers.contains_key(n))
            .collect();
        let mut builder = Builder {
            graph,
            slots: uniforms.iter().copied().zip(0..).collect(),
            readers,
            free: Vec::new(),
            waves: varying
                .iter()
                .filter_map(|&node| Some((wave(graph, node)?, node)))
                .collect(),
            code: Code {
                setup: fixed.iter().map(|&node| (node, graph.expr(node))).collect(),
                uniforms,
                ..Code::default()
            },
        };
        for part in 0..3 {
            let nodes = || {
                varying
                    .iter()
                    .copied()
                    .filter(|&node| part_of(graph, node) == part)
            };
            nodes().for_each(|node| builder.schedule(node));
            if let Some(axis) = builder.code.axes.get_mut(part) {
                let live = nodes().filter(|node| builder.readers[node] > 0);
                axis.results = live.map(|node| builder.slots[&node]).collect();
                axis.end = builder.code.steps.len();
            }
        }
        builder.code.outputs = outputs.iter().map(|node| builder.slots[node]).collect();
        Self(Arc::new(builder.code))
    }

    /// Computes all that depends on the sliders alone. A slider without a value is undefined.
    pub fn bind(&self, sliders: &[f64]) -> Evaluator {
        let mut values = FxHashMap::<Node, f64>::default();
        for &(node, expr) in &self.0.setup {
            let value = match expr {
                Expr::Constant(value) => value,
                Expr::Slider(index) => sliders.get(index).copied().unwrap_or(f64::NAN),
                Expr::Unary(op, a) => op.apply(values[&a]),
                Expr::Binary(op, a, b) => op.apply(values[&a], values[&b]),
                Expr::Select(c, yes, no) => select(values[&c], values[&yes], values[&no]),
                Expr::Input(_) => unreachable!("the setup depends on no input"),
            };
            values.insert(node, value);
        }
        Evaluator::new(
            self.0.clone(),
            self.0.uniforms.iter().map(|node| values[node]).collect(),
        )
    }

    /// The number of steps run for each point.
    pub fn len(&self) -> usize {
        self.0.steps.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.steps.is_empty()
    }
}

impl std::fmt::Debug for Tape {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Tape({} steps)", self.len())
    }
}

impl Graph {
    /// The values of nodes that depend on sliders alone, such as ranges and GLSL uniforms. A node
    /// that depends on an input is undefined.
    pub fn values(&self, nodes: &[Node], sliders: &[f64]) -> Vec<f64> {
        let evaluator = Tape::new(self, nodes).bind(sliders);
        let value = |&slot: &Slot| {
            evaluator
                .uniforms
                .get(slot as usize)
                .copied()
                .unwrap_or(f64::NAN)
        };
        evaluator.code.outputs.iter().map(value).collect()
    }
}

fn part_of(graph: &Graph, node: Node) -> usize {
    match graph.input_mask(node) {
        0b01 => 0,
        0b10 => 1,
        _ => 2,
    }
}

fn wave(graph: &Graph, node: Node) -> Option<(Unary, Node)> {
    match graph.expr(node) {
        Expr::Unary(op @ (Unary::Sin | Unary::Cos), angle) => Some((op, angle)),
        _ => None,
    }
}

struct Builder<'a> {
    graph: &'a Graph,
    slots: FxHashMap<Node, Slot>,
    /// How many reads of each node are still to come. Those of outputs never come.
    readers: FxHashMap<Node, u32>,
    free: Vec<Slot>,
    /// The tape's sines and cosines, by operator and angle.
    waves: FxHashMap<(Unary, Node), Node>,
    code: Code,
}

impl Builder<'_> {
    fn schedule(&mut self, node: Node) {
        // The second of a fused sine and cosine already has its slot.
        if !self.slots.contains_key(&node) {
            let step = self.step(node);
            self.code.steps.push(step);
        }
        for operand in self.graph.expr(node).operands() {
            let readers = self.readers.entry(operand).or_insert(1);
            *readers -= 1;
            if *readers == 0 && self.graph.input_mask(operand) != 0 {
                self.free.push(self.slots[&operand]);
            }
        }
    }

    fn step(&mut self, node: Node) -> Step {
        let mut blame = self.graph.input_mask(node);
        if let Some((_, angle)) = wave(self.graph, node)
            && let Some(&sine) = self.waves.get(&(Unary::Sin, angle))
            && let Some(&cosine) = self.waves.get(&(Unary::Cos, angle))
        {
            let action = Action::SinCos {
                angle: self.slots[&angle],
                cosine: self.allocate(cosine),
            };
            return Step {
                action,
                target: self.allocate(sine),
                blame,
            };
        }
        let slot = |operand| self.slots[&operand];
        let action = match self.graph.expr(node) {
            Expr::Input(index) => Action::Input(index as u32),
            Expr::Unary(op, a) => Action::Unary(op, slot(a)),
            Expr::Binary(op, a, b) => {
                if op == Binary::Div && self.graph.input_mask(b) != 0 {
                    blame = self.graph.input_mask(b);
                }
                Action::Binary(op, slot(a), slot(b))
            }
            Expr::Select(condition, yes, no) => {
                if self.graph.input_mask(condition) != 0 {
                    blame = self.graph.input_mask(condition);
                }
                Action::Select(slot(condition), slot(yes), slot(no))
            }
            Expr::Constant(_) | Expr::Slider(_) => unreachable!("steps depend on an input"),
        };
        Step {
            action,
            target: self.allocate(node),
            blame,
        }
    }

    fn allocate(&mut self, node: Node) -> Slot {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.code.registers += 1;
            (self.code.uniforms.len() + self.code.registers - 1) as Slot
        });
        self.slots.insert(node, slot);
        slot
    }
}
