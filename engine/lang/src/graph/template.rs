//! Expressions with their numbers taken out, so that formulas of one shape give the same code.

use rustc_hash::FxHashMap;

use super::shape::{in_order, shapes};
use super::{Binary, Expr, Graph, Node};

pub struct Template {
    /// It has a slider for each place where a number stood. Its order follows from its shape alone.
    pub graph: Graph,
    pub roots: Vec<Node>,
    /// What each of those sliders stands for.
    pub sliders: Vec<Argument>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Argument {
    Number(f64),
    /// One of the original sliders.
    Slider(usize),
}

impl Template {
    pub fn new(graph: &Graph, roots: &[Node]) -> Self {
        let shapes = shapes(graph, roots, |_| false);
        let mut template = Self {
            graph: Graph::new(),
            roots: Vec::new(),
            sliders: Vec::new(),
        };
        let mut images = FxHashMap::default();
        for &root in roots {
            let mut pending = vec![root];
            while let Some(&node) = pending.last() {
                let expr = in_order(graph.expr(node), &shapes);
                let is_missing =
                    |own: &Node| graph.as_constant(*own).is_none() && !images.contains_key(own);
                if let Some(operand) = expr.operands().find(is_missing) {
                    pending.push(operand);
                    continue;
                }
                if is_missing(&node) {
                    let image = template.copy(graph, expr, &images);
                    images.insert(node, image);
                }
                pending.pop();
            }
            let image = template.operand(graph, root, &images);
            template.roots.push(image);
        }
        template
    }

    fn copy(&mut self, graph: &Graph, expr: Expr, images: &FxHashMap<Node, Node>) -> Node {
        let mut image = |operand: Node| self.operand(graph, operand, images);
        let expr = match expr {
            Expr::Slider(index) => return self.slider(Argument::Slider(index)),
            Expr::Unary(op, a) => Expr::Unary(op, image(a)),
            // With its order in the code, a Bessel function needs no loop.
            Expr::Binary(op @ Binary::BesselJ, n, x) if let Some(order) = graph.as_constant(n) => {
                let x = image(x);
                Expr::Binary(op, self.graph.constant(order), x)
            }
            Expr::Binary(op, a, b) => match graph.as_constant(b) {
                // A divisor that could be anything would make intervals look for a pole.
                Some(divisor) if op == Binary::Div && is_ordinary(divisor) => Expr::Binary(
                    Binary::Mul,
                    image(a),
                    self.slider(Argument::Number(divisor.recip())),
                ),
                _ => Expr::Binary(op, image(a), image(b)),
            },
            Expr::Select(condition, yes, no) => {
                Expr::Select(image(condition), image(yes), image(no))
            }
            Expr::Constant(_) | Expr::Input(_) => expr,
        };
        self.graph.intern(expr)
    }

    /// Each use of a number gets its own slider, as two that are equal here may differ elsewhere.
    fn operand(&mut self, graph: &Graph, node: Node, images: &FxHashMap<Node, Node>) -> Node {
        match graph.as_constant(node) {
            Some(number) if is_ordinary(number) => self.slider(Argument::Number(number)),
            Some(number) => self.graph.constant(number),
            None => images[&node],
        }
    }

    fn slider(&mut self, argument: Argument) -> Node {
        self.sliders.push(argument);
        self.graph.slider(self.sliders.len() - 1)
    }
}

/// Zeros spare shaders much work, and a uniform cannot hold what `f32` cannot.
fn is_ordinary(number: f64) -> bool {
    (1e-30..1e30).contains(&number.abs())
}
