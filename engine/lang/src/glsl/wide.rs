//! The back end for numbers beyond the range of `f32`. It calls the `wide_` functions of
//! `shaders/common/wide.glsl`, on a `vec2` of a fraction and an exponent of two.

use super::{Emitter, literal, with_order};
use crate::{Expr, Node, Unary};

impl Emitter<'_> {
    /// Writes the body of a function of `inputs` numbers, and returns its outputs as floats.
    pub(super) fn wide_body(&mut self, inputs: usize, outputs: &[Node]) -> Vec<String> {
        // Terms of sliders alone may leave the range too, so they are worked out here.
        for node in self.graph.reachable(outputs) {
            let name = |own: Node| self.names[&own].as_str();
            let value = match self.graph.expr(node) {
                Expr::Constant(value) if value.is_normal() => {
                    let exponent = value.abs().log2().floor() + 1.0;
                    let fraction = value / 2.0 / (exponent - 1.0).exp2();
                    format!("vec2({}, {exponent:?})", literal(fraction as f32))
                }
                Expr::Constant(value) => format!("wide({})", literal(value as f32)),
                Expr::Slider(_) => format!("wide({})", self.operand(node)),
                Expr::Input(0) if inputs <= 1 => "wide(p)".to_owned(),
                Expr::Input(index) => format!("wide(p[{index}])"),
                Expr::Unary(Unary::PowInt(n), a) => format!("wide_whole_power({}, {n})", name(a)),
                Expr::Unary(op, a) => format!("wide_{}({})", op.name(), with_order(op, name(a))),
                Expr::Binary(op, a, b) => format!("wide_{}({}, {})", op.name(), name(a), name(b)),
                Expr::Select(c, yes, no) => {
                    format!("wide_select({}, {}, {})", name(c), name(yes), name(no))
                }
            };
            let local = self.local("vec2", value);
            self.names.insert(node, local);
        }
        outputs
            .iter()
            .map(|output| format!("narrow({})", self.names[output]))
            .collect()
    }
}
