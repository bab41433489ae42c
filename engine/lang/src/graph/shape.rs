//! What is left of an expression without its numbers.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Expr, Graph, Node};

/// A hash of each expression, in which all that `is_number` is alike.
pub(super) fn shapes(
    graph: &Graph,
    roots: &[Node],
    is_number: impl Fn(Node) -> bool,
) -> FxHashMap<Node, u64> {
    let mut shapes = FxHashMap::<Node, u64>::default();
    for node in graph.reachable(roots) {
        let shape = match in_order(graph.expr(node), &shapes) {
            _ if is_number(node) => 0,
            Expr::Constant(_) | Expr::Slider(_) => 0,
            Expr::Input(index) => FxBuildHasher.hash_one((1, index)),
            Expr::Unary(op, a) => FxBuildHasher.hash_one((2, op, shapes[&a])),
            Expr::Binary(op, a, b) => FxBuildHasher.hash_one((3, op, shapes[&a], shapes[&b])),
            Expr::Select(c, yes, no) => {
                FxBuildHasher.hash_one((4, [c, yes, no].map(|own| shapes[&own])))
            }
        };
        shapes.insert(node, shape);
    }
    shapes
}

/// A graph orders the operands of a sum by their age, which differs from plot to plot.
pub(super) fn in_order(expr: Expr, shapes: &FxHashMap<Node, u64>) -> Expr {
    match expr {
        Expr::Binary(op, a, b) if op.commutes() && shapes[&a] < shapes[&b] => {
            Expr::Binary(op, b, a)
        }
        _ => expr,
    }
}
