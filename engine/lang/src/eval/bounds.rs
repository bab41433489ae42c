//! Bounds on an expression that hold wherever it is evaluated.

use rustc_hash::FxHashMap;

use super::Interval;
use super::enclosure::Enclosure;
use super::scalar::Arithmetic;
use crate::{Expr, Graph, Node};

/// Operands beyond this many count as any number, so that a question takes constant time.
const MAX_OPERANDS: usize = 256;

impl Graph {
    /// Holds every value of `root`, for any inputs and with each slider within `slider(index)`.
    pub(crate) fn bounds(&self, root: Node, slider: impl Fn(usize) -> Interval) -> Interval {
        let anything = Enclosure::regular(Interval::ALL);
        let mut known = FxHashMap::from_iter([(root, anything)]);
        let (mut nearest, mut next) = (vec![root], 0);
        while next < nearest.len().min(MAX_OPERANDS) {
            let operands = self.expr(nearest[next]).operands();
            nearest.extend(operands.filter(|&operand| known.insert(operand, anything).is_none()));
            next += 1;
        }
        nearest.truncate(next);
        nearest.sort_unstable();
        for node in nearest {
            let enclosure = match self.expr(node) {
                Expr::Constant(value) => Enclosure::uniform(value),
                Expr::Input(_) => anything,
                Expr::Slider(index) => Enclosure::regular(slider(index)),
                Expr::Unary(op, a) => Enclosure::unary(op, known[&a], 0),
                Expr::Binary(op, a, b) => Enclosure::binary(op, known[&a], known[&b], 0),
                Expr::Select(c, yes, no) => {
                    Enclosure::select(known[&c], known[&yes], known[&no], 0)
                }
            };
            known.insert(node, enclosure);
        }
        known[&root].range
    }
}
