//! The interval back end for GLSL. It calls the `iv_` functions of `shaders/common/intervals.glsl`.
//!
//! A range is a `vec2`. What depends on no input stays a `float`, and counts as exact. Only nodes
//! that can jump or be undefined carry a state, so a polynomial pays nothing for them.

use super::{Arithmetic, Emitter, with_order};
use crate::{Binary, Expr, Node, Unary};

impl Emitter<'_> {
    pub(super) fn range_step(&mut self, node: Node) -> String {
        let (graph, expr) = (self.graph, self.graph.expr(node));
        let (name, mut state) = match expr {
            Expr::Input(index) => (format!("p[{index}]"), None),
            Expr::Constant(_) | Expr::Slider(_) => (self.range(node), None),
            Expr::Select(condition, yes, no) => {
                let [own, sy, sn] = [condition, yes, no]
                    .map(|node| self.state(node).unwrap_or_else(|| "0u".to_owned()));
                let own = self.local("uint", own);
                let [c, y, n] = [condition, yes, no].map(|node| self.range(node));
                let call = format!("iv_select({c}, {y}, {n}, {sy}, {sn}, {own})");
                (self.local("vec2", call), Some(own))
            }
            Expr::Unary(op, a) => {
                let own = self.inherited(expr, !op.is_regular());
                let state = own.as_deref().filter(|_| !op.is_regular());
                (self.unary_range(op, a, state), own)
            }
            Expr::Binary(op, a, b) => {
                let by_number = op == Binary::Div
                    && graph.as_constant(b).is_some_and(|b| (b as f32).is_normal());
                let irregular = !op.is_regular() && !by_number;
                let own = self.inherited(expr, irregular);
                let state = own.as_deref().filter(|_| irregular);
                (self.binary_range(op, [a, b], state), own)
            }
        };
        if self.arithmetic == Arithmetic::Resolving
            && let Some(doubt) = self.doubt(node)
        {
            let inherited = state.map_or_else(String::new, |state| state + " | ");
            state = Some(self.local("uint", inherited + &doubt));
        }
        self.states.extend(state.map(|state| (node, state)));
        name
    }

    pub(super) fn return_state(&mut self, outputs: &[Node]) {
        let resolves = self.arithmetic == Arithmetic::Resolving;
        let told = outputs.iter().take(if resolves { usize::MAX } else { 1 });
        let told: Vec<String> = told.filter_map(|&node| self.state(node)).collect();
        let state = if told.is_empty() {
            "0u".to_owned()
        } else {
            told.join(" | ")
        };
        self.line(format!("return {state};"));
    }

    /// The bits that say where a node's own operator is not resolved by samples. The rules are
    /// those of `eval::enclosure`.
    fn doubt(&mut self, node: Node) -> Option<String> {
        use Unary::*;
        let (mut blamed, mut arguments) = (node, Vec::new());
        let expr = self.graph.expr(node);
        let rule = match expr {
            Expr::Unary(Sin | Cos | Sinc(_), _) => "wave",
            Expr::Unary(Sqrt | Log | Cbrt, _) => "spread",
            Expr::Unary(Exp, _) => "exp",
            Expr::Unary(Sinh | Cosh, _) => "growth",
            Expr::Unary(Tan, _) => "tan",
            Expr::Unary(Asin | Acos | Atanh, _) => "unit",
            Expr::Unary(Acosh, _) => "acosh",
            Expr::Unary(Atan | Tanh | Asinh | Erf | Erfc, _) => "sigmoid",
            Expr::Unary(Gamma, _) => "gamma",
            Expr::Unary(Polygamma(_), _) => "polygamma",
            Expr::Unary(PowInt(n), _) if !(0..5).contains(&n) => {
                arguments.push(format!("{n}.0"));
                "whole_power"
            }
            Expr::Binary(Binary::Div, _, divisor) => {
                blamed = divisor;
                "quotient"
            }
            Expr::Binary(Binary::Pow, ..) => "pow",
            Expr::Binary(Binary::Atan2, ..) => "atan2",
            Expr::Binary(Binary::BesselJ, ..) => "bessel",
            Expr::Unary(Neg | Abs | Sign | Floor | Ceil | Round | Fract | PowInt(_), _)
            | Expr::Binary(..)
            | Expr::Select(..)
            | Expr::Input(_)
            | Expr::Constant(_)
            | Expr::Slider(_) => return None,
        };
        let inputs = self.graph.input_mask(blamed);
        arguments.splice(..0, expr.operands().map(|operand| self.range(operand)));
        let arguments = arguments.join(", ");
        (inputs != 0).then(|| format!("iv_doubt(doubts_{rule}({arguments}), {inputs}u)"))
    }

    pub(super) fn range(&mut self, node: Node) -> String {
        let operand = self.operand(node);
        if self.graph.input_mask(node) == 0 {
            format!("vec2({operand})")
        } else {
            operand
        }
    }

    /// `None` where nothing can go wrong.
    pub(super) fn state(&mut self, node: Node) -> Option<String> {
        if self.graph.input_mask(node) != 0 || self.graph.is_total(node) {
            return self.states.get(&node).cloned();
        }
        Some(format!("iv_state_of({})", self.operand(node)))
    }

    /// The operands' states together. With `own`, in a new local that the operator may add to.
    fn inherited(&mut self, expr: Expr, own: bool) -> Option<String> {
        let mut parts: Vec<String> = expr
            .operands()
            .filter_map(|operand| self.state(operand))
            .collect();
        parts.dedup();
        match parts.len() {
            0 | 1 if !own => parts.pop(),
            0 => Some(self.local("uint", "0u".to_owned())),
            _ => Some(self.local("uint", parts.join(" | "))),
        }
    }

    fn unary_range(&mut self, op: Unary, a: Node, state: Option<&str>) -> String {
        let x = self.range(a);
        match op {
            Unary::Sin | Unary::Cos => {
                if !self.waves.contains_key(&a) {
                    let both = self.local("vec4", format!("iv_sincos({x})"));
                    self.waves.insert(a, both);
                }
                self.waves[&a].clone() + if op == Unary::Sin { ".xy" } else { ".zw" }
            }
            Unary::PowInt(2) => self.call("square", &[&x], None),
            Unary::PowInt(n) => {
                let size = n.unsigned_abs();
                let base = if size % 2 == 0 {
                    self.call("abs", &[&x], None)
                } else {
                    x
                };
                let ends = self.whole_power("vec2", base, size);
                let power = self.call("rounded", &[&ends, &format!("{size}.0")], None);
                if n < 0 {
                    self.call("div", &["vec2(1.0)", &power], state)
                } else {
                    power
                }
            }
            _ => self.call(op.name(), &[&with_order(op, &x)], state),
        }
    }

    fn binary_range(&mut self, op: Binary, [a, b]: [Node; 2], state: Option<&str>) -> String {
        let is_number = |node| self.graph.input_mask(node) == 0;
        let (function, x, y) = match op {
            Binary::Mul if is_number(a) => ("scale", self.range(b), self.operand(a)),
            Binary::Mul if is_number(b) => ("scale", self.range(a), self.operand(b)),
            Binary::Div if state.is_none() => ("shrink", self.range(a), self.operand(b)),
            _ => (op.name(), self.range(a), self.range(b)),
        };
        self.call(function, &[&x, &y], state)
    }

    fn call(&mut self, function: &str, arguments: &[&str], state: Option<&str>) -> String {
        let arguments: Vec<&str> = arguments.iter().copied().chain(state).collect();
        self.local("vec2", format!("iv_{function}({})", arguments.join(", ")))
    }
}
