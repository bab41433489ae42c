//! Rolls long sums of like terms into loops, as drivers compile long code very slowly.
//!
//! Terms of one shape become a single body. The numbers in which they differ become columns of a table.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::{in_order, shapes};
use super::{Binary, Expr, Graph, Node, Unary};

/// Fewer like terms are not worth a loop.
const LEAST_TERMS: usize = 12;
/// Terms may share work, as those of a Fourier series do. A loop may do this many times as much.
const MOST_REPEATED_WORK: usize = 2;
/// What an elementary function costs, in additions.
const FUNCTION_COST: usize = 10;

/// The node that plays one part in each term, and the same for each of its operands.
type Part = (Vec<Node>, Vec<Vec<Node>>);

/// Sums that do not depend on each other.
#[derive(Default)]
pub(crate) struct Stage {
    /// Each sum, and those of its terms that no loop adds.
    pub sums: Vec<(Node, Vec<Term>)>,
    /// What the loops read from outside.
    pub invariants: Vec<Node>,
    /// By their number of turns: each body, and the sum that it adds to.
    pub loops: BTreeMap<usize, Vec<(Term, Node)>>,
}

pub(crate) struct Roller<'a> {
    /// The original, with the bodies added.
    pub graph: Cow<'a, Graph>,
    /// The node that stands for each column in a body.
    pub columns: FxHashMap<Vec<Node>, Node>,
    /// The numbers that the table may still take.
    room: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub node: Node,
    pub is_negated: bool,
}

struct Sum {
    node: Node,
    /// The sums on the longest path to it.
    depth: usize,
    /// Its terms, by shape and sign.
    groups: Vec<Vec<Term>>,
}

type Shapes = FxHashMap<Node, u64>;

impl<'a> Roller<'a> {
    pub fn new(graph: &'a Graph, room: usize) -> Self {
        Self {
            graph: Cow::Borrowed(graph),
            columns: FxHashMap::default(),
            room,
        }
    }

    /// The stages in the order in which they have to run, with about `most_turns` turns in all.
    pub fn roll(&mut self, outputs: &[Node], most_turns: usize) -> Vec<Stage> {
        let graph = &*self.graph;
        // A number that may be undefined needs a test of its own.
        let shapes = shapes(graph, outputs, |node| {
            graph.input_mask(node) == 0 && graph.is_total(node)
        });
        let sums = long_sums(graph, outputs, &shapes);
        let lengths = sums
            .iter()
            .flat_map(|sum| sum.groups.iter().map(|group| (sum.depth, group.len())));
        let lengths: FxHashSet<_> = lengths.filter(|&(_, terms)| terms >= LEAST_TERMS).collect();
        let copies = lengths
            .iter()
            .map(|&(_, terms)| terms)
            .sum::<usize>()
            .div_ceil(most_turns.max(1));

        let mut stages = BTreeMap::<usize, Stage>::new();
        let mut by_node: FxHashMap<Node, Sum> =
            sums.into_iter().map(|sum| (sum.node, sum)).collect();
        // A sum within the terms of a loop is not needed by itself.
        let (mut pending, mut seen) = (outputs.to_vec(), FxHashSet::default());
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            let rolled = by_node.remove(&node).and_then(|sum| {
                let stage = stages.entry(sum.depth).or_default();
                self.roll_sum(&sum, copies, &shapes, stage)
            });
            pending.extend(rolled.unwrap_or_else(|| self.graph.expr(node).operands().collect()));
        }
        stages.into_values().collect()
    }

    /// Each loop holds `copies` bodies. Returns what the sum then needs, if it has any loop.
    fn roll_sum(
        &mut self,
        sum: &Sum,
        copies: usize,
        shapes: &Shapes,
        stage: &mut Stage,
    ) -> Option<Vec<Node>> {
        let (mut rest, mut invariants, mut has_loop) = (Vec::new(), Vec::new(), false);
        for group in &sum.groups {
            let turns = group.len() / copies;
            if group.len() < LEAST_TERMS || turns < 2 {
                rest.extend(group);
                continue;
            }
            let (chunks, remainder) = group.split_at(turns * copies);
            rest.extend(remainder);
            for terms in chunks.chunks(turns) {
                let Some(body) = self.body(terms, shapes, &mut invariants) else {
                    rest.extend(terms);
                    continue;
                };
                let body = Term {
                    node: body,
                    ..terms[0]
                };
                stage.loops.entry(turns).or_default().push((body, sum.node));
                has_loop = true;
            }
        }
        has_loop.then(|| {
            stage.invariants.extend(&invariants);
            invariants.extend(rest.iter().map(|term: &Term| term.node));
            stage.sums.push((sum.node, rest));
            invariants
        })
    }

    /// The one expression that gives each of the terms in its turn, unless that does not pay.
    fn body(
        &mut self,
        terms: &[Term],
        shapes: &Shapes,
        invariants: &mut Vec<Node>,
    ) -> Option<Node> {
        let roots: Vec<Node> = terms.iter().map(|term| term.node).collect();
        let steps = self.steps(&roots, shapes)?;
        let mut images = FxHashMap::<&[Node], Node>::default();
        for (nodes, operands) in &steps {
            let operand = |k: usize| images[&operands[k][..]];
            let image = match self.graph.expr(nodes[0]) {
                _ if is_one(nodes) => {
                    invariants.push(nodes[0]);
                    nodes[0]
                }
                _ if operands.is_empty() => self.column(nodes),
                Expr::Unary(op, _) => self.graph.to_mut().intern(Expr::Unary(op, operand(0))),
                Expr::Binary(op, ..) => {
                    self.graph
                        .to_mut()
                        .intern(Expr::Binary(op, operand(0), operand(1)))
                }
                _ => self
                    .graph
                    .to_mut()
                    .intern(Expr::Select(operand(0), operand(1), operand(2))),
            };
            images.insert(nodes, image);
        }
        images.get(&roots[..]).copied()
    }

    /// Operands come before what uses them.
    fn steps(&self, roots: &[Node], shapes: &Shapes) -> Option<Vec<Part>> {
        let graph = &*self.graph;
        let most_steps = MOST_REPEATED_WORK * graph.reachable(&roots[..1]).len();
        let (mut steps, mut pending) = (FxHashMap::default(), vec![roots.to_vec()]);
        let (mut numbers, mut work, mut covered) = (0, 0, FxHashSet::default());
        while let Some(nodes) = pending.pop() {
            if steps.contains_key(&nodes) {
                continue;
            }
            let mut operands = Vec::new();
            if is_one(&nodes) {
            } else if nodes.iter().all(|&node| graph.input_mask(node) == 0) {
                numbers += if self.columns.contains_key(&nodes) {
                    0
                } else {
                    nodes.len()
                };
                nodes
                    .iter()
                    .all(|&node| graph.is_total(node))
                    .then_some(())?;
            } else {
                operands = like_operands(graph, &nodes, shapes)?;
                work += nodes.len() * cost(graph.expr(nodes[0]));
                covered.extend(nodes.iter().copied());
            }
            pending.extend(operands.iter().cloned());
            steps.insert(nodes, operands);
            (steps.len() <= 2 * most_steps).then_some(())?;
        }
        let plain_work: usize = covered.into_iter().map(|node| cost(graph.expr(node))).sum();
        (numbers <= self.room && work <= MOST_REPEATED_WORK * plain_work).then(|| {
            let mut steps = Vec::from_iter(steps);
            steps.sort_unstable();
            steps
        })
    }

    fn column(&mut self, numbers: &[Node]) -> Node {
        if let Some(&known) = self.columns.get(numbers) {
            return known;
        }
        let node = self.graph.to_mut().slider(usize::MAX - self.columns.len());
        self.columns.insert(numbers.to_vec(), node);
        self.room -= numbers.len();
        node
    }
}

fn is_one(nodes: &[Node]) -> bool {
    nodes.iter().all(|&node| node == nodes[0])
}

/// Each operand of all the nodes, if those do the same to them.
fn like_operands(graph: &Graph, nodes: &[Node], shapes: &Shapes) -> Option<Vec<Vec<Node>>> {
    let first = graph.expr(nodes[0]);
    let mut operands = vec![Vec::new(); first.operands().count()];
    for &node in nodes {
        let expr = in_order(graph.expr(node), shapes);
        match (first, expr) {
            (Expr::Unary(a, _), Expr::Unary(b, _)) if a == b => {}
            (Expr::Binary(a, ..), Expr::Binary(b, ..)) if a == b => {}
            (Expr::Select(..), Expr::Select(..)) => {}
            _ => return None,
        }
        operands
            .iter_mut()
            .zip(expr.operands())
            .for_each(|(all, own)| all.push(own));
    }
    Some(operands)
}

fn cost(expr: Expr) -> usize {
    match expr {
        Expr::Unary(Unary::Neg | Unary::Abs | Unary::PowInt(_), _) => 1,
        Expr::Unary(..) | Expr::Binary(Binary::Pow | Binary::Atan2, ..) => FUNCTION_COST,
        _ => 1,
    }
}

fn summands(expr: Expr) -> Option<Vec<(Node, bool)>> {
    match expr {
        Expr::Binary(Binary::Add, a, b) => Some(vec![(a, false), (b, false)]),
        Expr::Binary(Binary::Sub, a, b) => Some(vec![(a, false), (b, true)]),
        Expr::Unary(Unary::Neg, a) => Some(vec![(a, true)]),
        _ => None,
    }
}

/// Those with enough like terms for a loop.
fn long_sums(graph: &Graph, outputs: &[Node], shapes: &Shapes) -> Vec<Sum> {
    let nodes = graph.reachable_through(outputs, |node| graph.input_mask(node) != 0);
    // A part of a sum is read once, by that sum.
    let mut is_part = FxHashMap::<Node, bool>::from_iter(outputs.iter().map(|&node| (node, false)));
    for &node in &nodes {
        let is_sum = summands(graph.expr(node)).is_some();
        for operand in graph.expr(node).operands() {
            is_part
                .entry(operand)
                .and_modify(|own| *own = false)
                .or_insert(is_sum);
        }
    }
    let (mut sums, mut depths) = (Vec::new(), FxHashMap::<Node, usize>::default());
    for node in nodes {
        let below = graph
            .expr(node)
            .operands()
            .filter_map(|own| depths.get(&own).copied());
        let mut depth = below.max().unwrap_or(0);
        if !is_part[&node] {
            let groups = like_terms(graph, node, &is_part, shapes);
            if groups.iter().any(|group| group.len() >= LEAST_TERMS) {
                depth += 1;
                sums.push(Sum {
                    node,
                    depth,
                    groups,
                });
            }
        }
        depths.insert(node, depth);
    }
    sums
}

/// Oldest first, so that the terms of a sum and of its derivatives come in the same order.
fn like_terms(
    graph: &Graph,
    sum: Node,
    is_part: &FxHashMap<Node, bool>,
    shapes: &Shapes,
) -> Vec<Vec<Term>> {
    let (mut pending, mut terms) = (
        vec![Term {
            node: sum,
            is_negated: false,
        }],
        Vec::new(),
    );
    while let Some(term) = pending.pop() {
        let opens = term.node == sum || (graph.input_mask(term.node) != 0 && is_part[&term.node]);
        match summands(graph.expr(term.node)).filter(|_| opens) {
            Some(parts) => pending.extend(parts.into_iter().map(|(node, flips)| Term {
                node,
                is_negated: term.is_negated != flips,
            })),
            None => terms.push(term),
        }
    }
    let kind = |term: &Term| (shapes[&term.node], term.is_negated);
    terms.sort_by_key(|term| (kind(term), term.node));
    terms
        .chunk_by(|a, b| kind(a) == kind(b))
        .map(Vec::from)
        .collect()
}
