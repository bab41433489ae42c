//! The scalar expression graph.
//!
//! Equal expressions are one node, and a node's operands always precede it. Every pass is a loop
//! over nodes, never a recursion, so depth costs no stack.

mod derivative;
mod op;
mod rolling;
mod shape;
mod simplify;
mod special;
mod template;
mod text;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::MAX_NODES;
pub(crate) use op::select;
pub use op::{Binary, Unary};
pub(crate) use rolling::{Roller, Stage, Term};
pub(crate) use special::{BERNOULLI, is_bessel_order};
pub use template::{Argument, Template};

/// An expression in a [`Graph`]. Operands compare less than their users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(u32);

impl Node {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a node computes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expr {
    Constant(f64),
    Input(usize),
    Slider(usize),
    Unary(Unary, Node),
    Binary(Binary, Node, Node),
    /// The second node where the first is not zero, else the third. NaN where the first is NaN.
    Select(Node, Node, Node),
}

impl Expr {
    pub fn operands(self) -> impl Iterator<Item = Node> {
        let operands = match self {
            Self::Constant(_) | Self::Input(_) | Self::Slider(_) => [None; 3],
            Self::Unary(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
            Self::Select(condition, yes, no) => [Some(condition), Some(yes), Some(no)],
        };
        operands.into_iter().flatten()
    }
}

/// An [`Expr`] that can be hashed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Constant(u64),
    Input(usize),
    Slider(usize),
    Unary(Unary, Node),
    Binary(Binary, Node, Node),
    Select(Node, Node, Node),
}

impl From<Expr> for Key {
    fn from(expr: Expr) -> Self {
        match expr {
            Expr::Constant(value) => Self::Constant(value.to_bits()),
            Expr::Input(index) => Self::Input(index),
            Expr::Slider(index) => Self::Slider(index),
            Expr::Unary(op, a) => Self::Unary(op, a),
            Expr::Binary(op, a, b) => Self::Binary(op, a, b),
            Expr::Select(condition, yes, no) => Self::Select(condition, yes, no),
        }
    }
}

/// The graph has outgrown [`MAX_NODES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the expression is too large: written out, it passes the limit of {MAX_NODES} operations")]
pub struct TooLarge;

#[derive(Clone, Copy)]
struct Record {
    expr: Expr,
    inputs: u8,
    /// Known to have a value for all inputs and sliders.
    total: bool,
}

/// A set of scalar expressions over inputs and sliders. Constructors fold constants and simplify,
/// but never give an expression a value where it had none.
#[derive(Clone)]
pub struct Graph {
    records: Vec<Record>,
    known: FxHashMap<Key, Node>,
    derivatives: FxHashMap<(Node, usize), Node>,
    /// Whether constants are folded only where nothing is rounded.
    exact: bool,
}

impl Default for Graph {
    fn default() -> Self {
        let mut graph = Self {
            records: Vec::new(),
            known: FxHashMap::default(),
            derivatives: FxHashMap::default(),
            exact: false,
        };
        graph.constant(0.0);
        graph
    }
}

impl std::fmt::Debug for Graph {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Graph({} nodes)", self.len())
    }
}

fn input_bit(index: usize) -> u8 {
    1 << index.min(7)
}

impl Graph {
    /// The constant 0, which every graph starts with.
    pub(crate) const ZERO: Node = Node(0);

    pub fn new() -> Self {
        Self::default()
    }

    /// A graph that folds only whole numbers into whole numbers, so `1/3` stays a division.
    pub(crate) fn exact() -> Self {
        Self {
            exact: true,
            ..Self::default()
        }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.exact
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    pub fn expr(&self, node: Node) -> Expr {
        self.records[node.index()].expr
    }

    pub fn as_constant(&self, node: Node) -> Option<f64> {
        match self.expr(node) {
            Expr::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// Bit `i` is set if the node depends on input `i`. Bit 7 stands for all inputs from 7 on.
    pub fn input_mask(&self, node: Node) -> u8 {
        self.records[node.index()].inputs
    }

    pub fn constant(&mut self, value: f64) -> Node {
        // One zero and one NaN.
        self.intern(Expr::Constant(if value.is_nan() {
            f64::NAN
        } else {
            value + 0.0
        }))
    }

    pub fn input(&mut self, index: usize) -> Node {
        self.intern(Expr::Input(index))
    }

    pub fn slider(&mut self, index: usize) -> Node {
        self.intern(Expr::Slider(index))
    }

    pub fn add(&mut self, a: Node, b: Node) -> Node {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: Node, b: Node) -> Node {
        self.binary(Binary::Sub, a, b)
    }

    pub fn mul(&mut self, a: Node, b: Node) -> Node {
        self.binary(Binary::Mul, a, b)
    }

    pub fn div(&mut self, a: Node, b: Node) -> Node {
        self.binary(Binary::Div, a, b)
    }

    pub fn neg(&mut self, a: Node) -> Node {
        self.unary(Unary::Neg, a)
    }

    pub fn sqrt(&mut self, a: Node) -> Node {
        self.unary(Unary::Sqrt, a)
    }

    pub fn powi(&mut self, a: Node, exponent: i32) -> Node {
        self.unary(Unary::PowInt(exponent), a)
    }

    /// `a * factor`.
    pub fn scale(&mut self, a: Node, factor: f64) -> Node {
        let factor = self.constant(factor);
        self.mul(a, factor)
    }

    /// `a + amount`.
    pub fn offset(&mut self, a: Node, amount: f64) -> Node {
        let amount = self.constant(amount);
        self.add(a, amount)
    }

    pub fn dot(&mut self, a: &[Node], b: &[Node]) -> Node {
        let zero = self.constant(0.0);
        a.iter().zip(b).fold(zero, |sum, (&a, &b)| {
            let product = self.mul(a, b);
            self.add(sum, product)
        })
    }

    pub fn cross(&mut self, a: [Node; 3], b: [Node; 3]) -> [Node; 3] {
        [(1, 2), (2, 0), (0, 1)].map(|(i, j)| self.determinant([a[i], a[j]], [b[i], b[j]]))
    }

    pub fn length(&mut self, vector: &[Node]) -> Node {
        if let &[only] = vector {
            return self.unary(Unary::Abs, only);
        }
        let square = self.dot(vector, vector);
        self.sqrt(square)
    }

    pub(crate) fn determinant(&mut self, a: [Node; 2], b: [Node; 2]) -> Node {
        let (plus, minus) = (self.mul(a[0], b[1]), self.mul(a[1], b[0]));
        self.sub(plus, minus)
    }

    /// Every node that `roots` need, operands first.
    pub fn reachable(&self, roots: &[Node]) -> Vec<Node> {
        self.reachable_through(roots, |_| true)
    }

    /// The expressions `roots` with `arguments[i]` in place of input `i`. Further inputs stay.
    pub fn substitute(
        &mut self,
        roots: &[Node],
        arguments: &[Node],
    ) -> Result<Vec<Node>, TooLarge> {
        Ok(self.substitute_counting(roots, arguments)?.0)
    }

    /// Also returns the number of nodes visited.
    pub(crate) fn substitute_counting(
        &mut self,
        roots: &[Node],
        arguments: &[Node],
    ) -> Result<(Vec<Node>, usize), TooLarge> {
        let changed = arguments
            .iter()
            .enumerate()
            .filter(|&(i, &a)| self.expr(a) != Expr::Input(i));
        let changed = changed.fold(0, |mask, (index, _)| mask | input_bit(index));
        let affected = self.reachable_through(roots, |node| self.input_mask(node) & changed != 0);
        let mut images = FxHashMap::default();
        for &node in &affected {
            let image = |operand| images.get(&operand).copied().unwrap_or(operand);
            let image = match self.expr(node) {
                Expr::Constant(_) | Expr::Slider(_) => node,
                Expr::Input(index) => arguments.get(index).copied().unwrap_or(node),
                Expr::Unary(op, a) => self.unary(op, image(a)),
                Expr::Binary(op, a, b) => self.binary(op, image(a), image(b)),
                Expr::Select(c, yes, no) => self.select(image(c), image(yes), image(no)),
            };
            images.insert(node, image);
            self.check_size()?;
        }
        let roots = roots.iter().map(|root| *images.get(root).unwrap_or(root));
        Ok((roots.collect(), affected.len()))
    }

    /// Copies expressions of another graph into this one.
    pub(crate) fn import(&mut self, from: &Self, roots: &[Node]) -> Vec<Node> {
        let mut images = FxHashMap::<Node, Node>::default();
        for node in from.reachable(roots) {
            let image = match from.expr(node) {
                Expr::Unary(op, a) => self.unary(op, images[&a]),
                Expr::Binary(op, a, b) => self.binary(op, images[&a], images[&b]),
                Expr::Select(c, yes, no) => self.select(images[&c], images[&yes], images[&no]),
                leaf => self.intern(leaf),
            };
            images.insert(node, image);
        }
        roots.iter().map(|root| images[root]).collect()
    }

    pub(crate) fn check_size(&self) -> Result<(), TooLarge> {
        if self.len() > MAX_NODES {
            Err(TooLarge)
        } else {
            Ok(())
        }
    }

    /// Like [`Self::reachable`], but leaves out, and does not look behind, what `wanted` rejects.
    pub(crate) fn reachable_through(
        &self,
        roots: &[Node],
        wanted: impl Fn(Node) -> bool,
    ) -> Vec<Node> {
        let mut seen = FxHashSet::default();
        let mut pending = roots.to_vec();
        let mut found = Vec::new();
        while let Some(node) = pending.pop() {
            if wanted(node) && seen.insert(node) {
                found.push(node);
                pending.extend(self.expr(node).operands());
            }
        }
        found.sort_unstable();
        found
    }

    pub(crate) fn is_total(&self, node: Node) -> bool {
        self.records[node.index()].total
    }

    fn intern(&mut self, expr: Expr) -> Node {
        if let Some(&node) = self.known.get(&expr.into()) {
            return node;
        }
        let (mut inputs, mut total) = match expr {
            Expr::Constant(value) => (0, value.is_finite()),
            Expr::Input(index) => (input_bit(index), true),
            Expr::Slider(_) | Expr::Select(..) => (0, true),
            Expr::Unary(op, _) => (0, op.is_total()),
            Expr::Binary(Binary::Div, _, b) => (0, self.as_constant(b).is_some_and(|b| b != 0.0)),
            Expr::Binary(Binary::BesselJ, n, _) => {
                (0, self.as_constant(n).is_some_and(is_bessel_order))
            }
            Expr::Binary(op, ..) => (0, op.is_total()),
        };
        for operand in expr.operands() {
            inputs |= self.input_mask(operand);
            total &= self.is_total(operand);
        }
        let node = Node(self.records.len() as u32);
        self.records.push(Record {
            expr,
            inputs,
            total,
        });
        self.known.insert(expr.into(), node);
        node
    }
}
