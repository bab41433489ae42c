//! Regions as functions that are negative inside and positive outside.

use rustc_hash::FxHashMap;

use crate::{Binary, Expr, Graph, Node, Unary};

impl Graph {
    /// Negative where a condition holds, and continuous. `None` unless it is made of inequalities.
    pub(crate) fn violation(&mut self, condition: Node) -> Option<Node> {
        let mut found = FxHashMap::<Node, Node>::default();
        for node in self.reachable(&[condition]) {
            let of = |operand: Node| found.get(&operand).copied();
            let joined = match self.expr(node) {
                Expr::Constant(truth) => Some(self.constant(1.0 - 2.0 * truth)),
                Expr::Binary(Binary::Less | Binary::LessEqual, a, b) => Some(self.sub(a, b)),
                Expr::Select(test, yes, no) => {
                    let truths = [yes, no].map(|branch| self.as_constant(branch));
                    match (of(test), truths, of(yes), of(no)) {
                        (Some(a), [Some(0.0), Some(1.0)], ..) => Some(self.neg(a)),
                        (Some(a), [_, Some(0.0)], Some(b), _) => {
                            Some(self.binary(Binary::Max, a, b))
                        }
                        (Some(a), [Some(1.0), _], _, Some(b)) => {
                            Some(self.binary(Binary::Min, a, b))
                        }
                        _ => None,
                    }
                }
                _ => None,
            };
            found.extend(joined.map(|joined| (node, joined)));
        }
        found.get(&condition).copied()
    }

    /// The same region, with a wall where a root, a logarithm or an inverse sine loses its value.
    pub(crate) fn walled(&mut self, value: Node) -> Node {
        // Under a choice, what has no value may not be asked for one.
        let mut choices = self.reachable(&[value]);
        choices.retain(|&node| matches!(self.expr(node), Expr::Select(..)));
        let chosen = self.reachable(&choices);
        let (mut images, mut walls) = (FxHashMap::<Node, Node>::default(), Vec::new());
        for node in self.reachable_through(&[value], |own| chosen.binary_search(&own).is_err()) {
            let image = |operand: Node| images.get(&operand).copied().unwrap_or(operand);
            let expr = self.expr(node);
            let Some(first) = expr.operands().next() else {
                continue;
            };
            let mut argument = image(first);
            if let Some([lo, hi]) = self.domain_of(expr)
                && self.input_mask(argument) != 0
                && !self.is_never_negative(argument, hi)
            {
                for (end, sign, limit) in [(lo, -1.0, Binary::Max), (hi, 1.0, Binary::Min)] {
                    if end.is_finite() {
                        let beyond = self.offset(image(first), -end);
                        walls.push(self.scale(beyond, sign));
                        let end = self.constant(end);
                        argument = self.binary(limit, argument, end);
                    }
                }
            }
            let rebuilt = match expr {
                Expr::Unary(op, _) => self.unary(op, argument),
                Expr::Binary(op, _, b) => self.binary(op, argument, image(b)),
                _ => node,
            };
            images.insert(node, rebuilt);
        }
        let inside = images.get(&value).copied().unwrap_or(value);
        (walls.into_iter()).fold(inside, |all, wall| self.binary(Binary::Max, all, wall))
    }

    /// The first operands for which an operation has a value, if those are not all.
    fn domain_of(&self, expr: Expr) -> Option<[f64; 2]> {
        match expr {
            Expr::Unary(Unary::Sqrt, _) => Some([0.0, f64::INFINITY]),
            Expr::Unary(Unary::Log, _) => Some([1e-30, f64::INFINITY]),
            Expr::Unary(Unary::Asin | Unary::Acos, _) => Some([-1.0, 1.0]),
            Expr::Binary(Binary::Pow, _, power) => (self.as_constant(power))
                .filter(|power| *power > 0.0 && power.fract() != 0.0)
                .map(|_| [0.0, f64::INFINITY]),
            _ => None,
        }
    }

    /// A sum of squares needs no wall, and one would show as a line where the sum is zero.
    fn is_never_negative(&self, argument: Node, limit: f64) -> bool {
        let mut out = [crate::Interval::EMPTY];
        let slider = |node: &Node| match self.expr(*node) {
            Expr::Slider(index) => Some(index + 1),
            _ => None,
        };
        let sliders = self.reachable(&[argument]).iter().filter_map(slider).max();
        let everywhere = [crate::Interval::new(-1e6, 1e6); 3];
        let holds = |value: f64| {
            let bound =
                crate::Tape::new(self, &[argument]).bind(&vec![value; sliders.unwrap_or(0)]);
            bound.enclose(&everywhere, &mut out);
            out[0].lo > -1e-200
        };
        limit.is_infinite() && [-1.5, 1.5].into_iter().all(holds)
    }
}
