//! Expressions as text, for messages.

use super::{Binary, Expr, Graph, Node, Unary};

/// Operands that lie deeper are left out.
const DEPTH: u32 = 4;

impl Graph {
    /// `node` much as a source would spell it, given the names of the inputs and the sliders.
    pub fn text(&self, node: Node, inputs: &[&str], sliders: &[&str]) -> String {
        self.spell(node, [inputs, sliders], DEPTH).0
    }

    /// Also returns how tightly the text binds.
    fn spell(&self, node: Node, names: [&[&str]; 2], depth: u32) -> (String, u8) {
        const ATOM: u8 = 5;
        let part = |operand: Node, least: u8| match self.spell(operand, names, depth - 1) {
            (text, binding) if binding < least => format!("({text})"),
            (text, _) => text,
        };
        let name = |list: usize, index: usize| (*names[list].get(index).unwrap_or(&"?")).to_owned();
        match self.expr(node) {
            Expr::Constant(value) => (value.to_string(), if value < 0.0 { 2 } else { ATOM }),
            Expr::Input(index) => (name(0, index), ATOM),
            Expr::Slider(index) => (name(1, index), ATOM),
            _ if depth == 0 => ("...".to_owned(), ATOM),
            Expr::Unary(Unary::Neg, a) => (format!("-{}", part(a, 3)), 2),
            Expr::Unary(Unary::PowInt(n), a) => (format!("{}^{n}", part(a, ATOM)), 4),
            Expr::Unary(Unary::Sinc(order), a) => (
                format!("sinc{}({})", "'".repeat(order as usize), part(a, 0)),
                ATOM,
            ),
            Expr::Unary(Unary::Polygamma(order), a) => {
                (format!("polygamma({order}, {})", part(a, 0)), ATOM)
            }
            Expr::Unary(op, a) => (format!("{}({})", op.name(), part(a, 0)), ATOM),
            Expr::Select(condition, yes, no) => {
                let [condition, yes, no] = [condition, yes, no].map(|node| part(node, 1));
                (format!("if {condition} then {yes} else {no}"), 0)
            }
            Expr::Binary(op, a, b) => {
                let (sign, binding, right) = match op {
                    Binary::Less => (" < ", 1, 2),
                    Binary::LessEqual => (" <= ", 1, 2),
                    Binary::Equal => (" == ", 1, 2),
                    Binary::Add => (" + ", 2, 2),
                    Binary::Sub => (" - ", 2, 3),
                    Binary::Mul => ("*", 3, 3),
                    Binary::Div => ("/", 3, 4),
                    Binary::Pow => return (format!("{}^{}", part(a, ATOM), part(b, ATOM)), 4),
                    Binary::Atan2 | Binary::Mod | Binary::Min | Binary::Max | Binary::BesselJ => {
                        let call = format!("{}({}, {})", op.name(), part(a, 0), part(b, 0));
                        return (call, ATOM);
                    }
                };
                // The graph keeps factors last, and people write them first.
                let swap = op == Binary::Mul && self.input_mask(b) == 0;
                let (a, b) = if swap { (b, a) } else { (a, b) };
                let text = format!("{}{sign}{}", part(a, binding), part(b, right));
                (text, binding)
            }
        }
    }
}
