//! The principal values of functions of one complex number.

use std::f64::consts::{LN_2, LN_10, PI, TAU};

use super::Complex;
use crate::graph::BERNOULLI;
use crate::{Binary, Graph, Node, Unary};

impl Complex {
    pub(super) fn exp(self, graph: &mut Graph) -> Self {
        let radius = graph.unary(Unary::Exp, self.re);
        Self::polar(graph, radius, self.im)
    }

    pub(super) fn log(self, graph: &mut Graph) -> Self {
        let size = self.abs(graph);
        Self::new(graph.unary(Unary::Log, size), self.arg(graph))
    }

    fn sqrt(self, graph: &mut Graph) -> Self {
        let half = Self::real(graph.constant(0.5));
        self.pow(graph, half)
    }

    fn sin(self, graph: &mut Graph) -> Self {
        let [re, im] = [Unary::Sin, Unary::Cos].map(|op| graph.unary(op, self.re));
        self.with_growth(graph, Self::new(re, im))
    }

    fn cos(self, graph: &mut Graph) -> Self {
        let [re, im] = [Unary::Cos, Unary::Sin].map(|op| graph.unary(op, self.re));
        self.with_growth(graph, Self::new(re, im)).conj(graph)
    }

    /// The parts of `waves` times `cosh` and `sinh` of the imaginary part.
    fn with_growth(self, graph: &mut Graph, waves: Self) -> Self {
        let [re, im] = [Unary::Cosh, Unary::Sinh].map(|op| graph.unary(op, self.im));
        let size = graph.length(&[waves.re, im]);
        (waves.each(graph, Binary::Mul, Self::new(re, im))).with_size(size)
    }

    /// Over `cosh(im)^2` throughout, so that it neither cancels nor overflows.
    fn tan(self, graph: &mut Graph) -> Self {
        let [sin, cos] = [Unary::Sin, Unary::Cos].map(|op| graph.unary(op, self.re));
        let [cosh, tanh] = [Unary::Cosh, Unary::Tanh].map(|op| graph.unary(op, self.im));
        let [sin, cos] = [sin, cos].map(|wave| graph.div(wave, cosh));
        let [above, below] = [sin, cos].map(|wave| Self::new(wave, tanh));
        let (re, square) = (graph.mul(sin, cos), below.abs_squared(graph));
        let quotient = Self::new(re, tanh).scaled(graph, Binary::Div, square);
        quotient.sized_as(graph, Binary::Div, [above, below])
    }

    fn cot(self, graph: &mut Graph) -> Self {
        let sin = self.sin(graph);
        self.cos(graph).div(graph, sin)
    }

    /// `sqrt(1 - z)` and `sqrt(1 + z)`, from which Kahan builds the inverse functions.
    fn roots_about_one(self, graph: &mut Graph) -> [Self; 2] {
        [self.neg(graph), self].map(|z| z.offset(graph, 1.0).sqrt(graph))
    }

    fn asin(self, graph: &mut Graph) -> Self {
        let [below, above] = self.roots_about_one(graph);
        let cos = below.mul(graph, above).re;
        let sinh = below.conj(graph).mul(graph, above).im;
        let re = graph.binary(Binary::Atan2, self.re, cos);
        Self::new(re, graph.unary(Unary::Asinh, sinh))
    }

    fn acos(self, graph: &mut Graph) -> Self {
        let [below, above] = self.roots_about_one(graph);
        let half = graph.binary(Binary::Atan2, below.re, above.re);
        let sinh = above.conj(graph).mul(graph, below).im;
        Self::new(graph.scale(half, 2.0), graph.unary(Unary::Asinh, sinh))
    }

    fn acosh(self, graph: &mut Graph) -> Self {
        let [below, above] = [-1.0, 1.0].map(|amount| self.offset(graph, amount).sqrt(graph));
        let half = graph.binary(Binary::Atan2, below.im, above.re);
        let sinh = below.conj(graph).mul(graph, above).re;
        Self::new(graph.unary(Unary::Asinh, sinh), graph.scale(half, 2.0))
    }

    fn atanh(self, graph: &mut Graph) -> Self {
        let [below, above] = [self.neg(graph), self].map(|z| z.offset(graph, 1.0).log(graph));
        (above.each(graph, Binary::Sub, below)).over(graph, 2.0)
    }

    fn select(self, graph: &mut Graph, condition: Node, otherwise: Self) -> Self {
        let [yes, no] = [self, otherwise].map(|z| [z.re, z.im, z.size(graph)]);
        let [re, im, size] = [0, 1, 2].map(|k| graph.select(condition, yes[k], no[k]));
        Self::new(re, im).with_size(size)
    }

    /// By reflection left of 1/2, where no pole is near the seam.
    fn gamma(self, graph: &mut Graph) -> Self {
        let [half, pi] = [0.5, PI].map(|value| graph.constant(value));
        let is_left = graph.binary(Binary::Less, self.re, half);
        // The conjugate of 1 - z meets z at the seam, which keeps intervals narrow there.
        let mirrored = self.neg(graph).offset(graph, 1.0);
        let re = graph.select(is_left, mirrored.re, self.re);
        let right = Self::new(re, self.im).stirling(graph);
        let sine = self.scaled(graph, Binary::Mul, pi).sin(graph);
        // Reciprocals square their divisors, so these two are taken apart.
        let cosecant = sine.over(graph, PI).reciprocal(graph);
        let inverse = right.conj(graph).reciprocal(graph);
        cosecant.mul(graph, inverse).select(graph, is_left, right)
    }

    /// The gamma function right of 1/2, from Stirling's series further to the right.
    fn stirling(self, graph: &mut Graph) -> Self {
        const SHIFT: u32 = 6;
        let t = self.offset(graph, SHIFT.into());
        let inverse = t.reciprocal(graph);
        let square = inverse.mul(graph, inverse);
        let mut series = Self::real(Graph::ZERO);
        for (index, bernoulli) in BERNOULLI[..6].iter().enumerate().rev() {
            let k = 2.0 * (index + 1) as f64;
            series = (series.mul(graph, square)).offset(graph, bernoulli / (k * (k - 1.0)));
        }
        let series = (series.mul(graph, inverse)).offset(graph, 0.5 * (TAU.ln() - 1.0));
        let less_one = t.log(graph).offset(graph, -1.0);
        let leading = t.offset(graph, -0.5).mul(graph, less_one);
        let shifted = leading.each(graph, Binary::Add, series).exp(graph);
        (0..SHIFT).fold(shifted, |value, k| {
            let factor = self.offset(graph, k.into());
            value.div(graph, factor)
        })
    }

    fn over(self, graph: &mut Graph, divisor: f64) -> Self {
        let divisor = graph.constant(divisor);
        self.scaled(graph, Binary::Div, divisor)
    }

    pub(super) fn elementary(self, graph: &mut Graph, name: &str) -> Option<Self> {
        let turned = self.times_i(graph);
        Some(match name {
            "conj" => self.conj(graph),
            "exp" => self.exp(graph),
            "log" | "ln" => self.log(graph),
            "log2" => self.log(graph).over(graph, LN_2),
            "log10" => self.log(graph).over(graph, LN_10),
            "sqrt" => self.sqrt(graph),
            "sin" => self.sin(graph),
            "cos" => self.cos(graph),
            "tan" => self.tan(graph),
            "sec" => self.cos(graph).reciprocal(graph),
            "csc" => self.sin(graph).reciprocal(graph),
            "cot" => self.cot(graph),
            "sinh" => turned.sin(graph).over_i(graph),
            "cosh" => turned.cos(graph),
            "tanh" => turned.tan(graph).over_i(graph),
            "sech" => turned.cos(graph).reciprocal(graph),
            "csch" => turned.sin(graph).reciprocal(graph).times_i(graph),
            "coth" => turned.cot(graph).times_i(graph),
            "asin" => self.asin(graph),
            "acos" => self.acos(graph),
            "atan" => turned.atanh(graph).over_i(graph),
            "asinh" => turned.asin(graph).over_i(graph),
            "acosh" => self.acosh(graph),
            "atanh" => self.atanh(graph),
            "gamma" => self.gamma(graph),
            _ => return None,
        })
    }
}
