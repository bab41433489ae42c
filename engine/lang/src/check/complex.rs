//! Complex arithmetic and elementary functions, written out in real and imaginary parts.
//!
//! Every branch cut comes from one `atan2`, so the back ends see it as they see any other jump.

use std::f64::consts::{LN_2, LN_10, PI, TAU};

use super::term::Term;
use crate::graph::BERNOULLI;
use crate::syntax::ast::Type;
use crate::{Binary, Graph, Node, Unary};

/// The functions that take a number apart. They take reals too.
pub(super) const PARTS: [&str; 4] = ["re", "im", "arg", "conj"];

/// Beyond this, repeated multiplication is less accurate than the polar form.
const MAX_WHOLE_EXPONENT: f64 = 1024.0;

#[derive(Clone, Copy)]
struct Complex {
    re: Node,
    im: Node,
}

impl From<Complex> for Term {
    fn from(z: Complex) -> Self {
        Self {
            ty: Type::Complex,
            nodes: vec![z.re, z.im],
        }
    }
}

pub(super) fn imaginary_unit(graph: &mut Graph) -> Term {
    let (re, im) = (graph.constant(0.0), graph.constant(1.0));
    Complex { re, im }.into()
}

/// `None` unless both are numbers, real or complex, and `op` is `+ - * /` or `^`.
pub(super) fn arithmetic(graph: &mut Graph, op: Binary, a: &Term, b: &Term) -> Option<Term> {
    let (a, b) = (Complex::of(graph, a)?, Complex::of(graph, b)?);
    let result = match op {
        Binary::Add | Binary::Sub => a.each(graph, op, b),
        Binary::Mul => a.mul(graph, b),
        Binary::Div => a.div(graph, b),
        Binary::Pow => a.pow(graph, b),
        _ => return None,
    };
    Some(result.into())
}

/// `None` if the built-in `name` does not take these arguments as complex numbers.
pub(super) fn call(graph: &mut Graph, name: &str, arguments: &[Term]) -> Option<Term> {
    let numbers = arguments.iter().map(|term| Complex::of(graph, term));
    let numbers: Vec<Complex> = numbers.collect::<Option<_>>()?;
    Some(match (name, numbers.as_slice()) {
        ("re", &[z]) => Term::real(z.re),
        ("im", &[z]) => Term::real(z.im),
        ("arg", &[z]) => Term::real(z.arg(graph)),
        ("abs", &[z]) => Term::real(z.abs(graph)),
        ("conj", [_]) if arguments[0].ty.is_number() => arguments[0].clone(),
        ("pow", &[z, exponent]) => z.pow(graph, exponent).into(),
        ("log", &[z, base]) => {
            let of_base = base.log(graph);
            z.log(graph).div(graph, of_base).into()
        }
        (_, &[z]) => z.elementary(graph, name)?.into(),
        _ => return None,
    })
}

impl Complex {
    fn of(graph: &mut Graph, term: &Term) -> Option<Self> {
        match (term.ty, term.nodes.as_slice()) {
            (Type::Complex, &[re, im]) => Some(Self { re, im }),
            (Type::Real | Type::Int, &[re]) => Some(Self::real(graph, re)),
            _ => None,
        }
    }

    fn real(graph: &mut Graph, re: Node) -> Self {
        let im = graph.constant(0.0);
        Self { re, im }
    }

    fn one(graph: &mut Graph) -> Self {
        let one = graph.constant(1.0);
        Self::real(graph, one)
    }

    fn polar(graph: &mut Graph, radius: Node, angle: Node) -> Self {
        let [re, im] = [Unary::Cos, Unary::Sin].map(|op| graph.unary(op, angle));
        Self { re, im }.scaled(graph, Binary::Mul, radius)
    }

    fn is_real(self, graph: &Graph) -> bool {
        graph.as_constant(self.im) == Some(0.0)
    }

    fn each(self, graph: &mut Graph, op: Binary, other: Self) -> Self {
        Self {
            re: graph.binary(op, self.re, other.re),
            im: graph.binary(op, self.im, other.im),
        }
    }

    /// Multiplied or divided by a real.
    fn scaled(self, graph: &mut Graph, op: Binary, by: Node) -> Self {
        self.each(graph, op, Self { re: by, im: by })
    }

    fn offset(self, graph: &mut Graph, amount: f64) -> Self {
        let re = graph.offset(self.re, amount);
        Self { re, ..self }
    }

    fn conj(self, graph: &mut Graph) -> Self {
        let im = graph.neg(self.im);
        Self { im, ..self }
    }

    fn neg(self, graph: &mut Graph) -> Self {
        let [re, im] = [self.re, self.im].map(|part| graph.neg(part));
        Self { re, im }
    }

    fn times_i(self, graph: &mut Graph) -> Self {
        let re = graph.neg(self.im);
        Self { re, im: self.re }
    }

    fn over_i(self, graph: &mut Graph) -> Self {
        let im = graph.neg(self.re);
        Self { re: self.im, im }
    }

    fn abs_squared(self, graph: &mut Graph) -> Node {
        graph.dot(&[self.re, self.im], &[self.re, self.im])
    }

    fn abs(self, graph: &mut Graph) -> Node {
        if self.is_real(graph) {
            return graph.unary(Unary::Abs, self.re);
        }
        graph.length(&[self.re, self.im])
    }

    fn arg(self, graph: &mut Graph) -> Node {
        graph.binary(Binary::Atan2, self.im, self.re)
    }

    fn mul(self, graph: &mut Graph, other: Self) -> Self {
        if other.is_real(graph) {
            return self.scaled(graph, Binary::Mul, other.re);
        }
        if self.is_real(graph) {
            return other.scaled(graph, Binary::Mul, self.re);
        }
        Self {
            re: graph.determinant([self.re, self.im], [other.im, other.re]),
            im: graph.dot(&[self.re, self.im], &[other.im, other.re]),
        }
    }

    fn div(self, graph: &mut Graph, other: Self) -> Self {
        if other.is_real(graph) {
            return self.scaled(graph, Binary::Div, other.re);
        }
        let (conjugate, size) = (other.conj(graph), other.abs_squared(graph));
        self.mul(graph, conjugate).scaled(graph, Binary::Div, size)
    }

    fn reciprocal(self, graph: &mut Graph) -> Self {
        Self::one(graph).div(graph, self)
    }

    fn pow(self, graph: &mut Graph, exponent: Self) -> Self {
        if !exponent.is_real(graph) {
            return self.log(graph).mul(graph, exponent).exp(graph);
        }
        match graph.as_constant(exponent.re) {
            Some(n) if n != 0.0 && n.fract() == 0.0 && n.abs() <= MAX_WHOLE_EXPONENT => {
                let base = if n < 0.0 {
                    self.reciprocal(graph)
                } else {
                    self
                };
                base.whole_power(graph, n.abs() as u32)
            }
            _ => {
                let (size, angle) = (self.abs(graph), self.arg(graph));
                let radius = graph.binary(Binary::Pow, size, exponent.re);
                let angle = graph.mul(angle, exponent.re);
                Self::polar(graph, radius, angle)
            }
        }
    }

    /// `n` is at least 1.
    fn whole_power(self, graph: &mut Graph, n: u32) -> Self {
        (0..n.ilog2()).rev().fold(self, |power, bit| {
            let square = power.mul(graph, power);
            if n >> bit & 1 == 1 {
                square.mul(graph, self)
            } else {
                square
            }
        })
    }

    fn exp(self, graph: &mut Graph) -> Self {
        let radius = graph.unary(Unary::Exp, self.re);
        Self::polar(graph, radius, self.im)
    }

    fn log(self, graph: &mut Graph) -> Self {
        let size = self.abs(graph);
        Self {
            re: graph.unary(Unary::Log, size),
            im: self.arg(graph),
        }
    }

    fn sqrt(self, graph: &mut Graph) -> Self {
        let half = graph.constant(0.5);
        let half = Self::real(graph, half);
        self.pow(graph, half)
    }

    fn sin(self, graph: &mut Graph) -> Self {
        let [re, im] = [Unary::Sin, Unary::Cos].map(|op| graph.unary(op, self.re));
        self.with_growth(graph, Self { re, im })
    }

    fn cos(self, graph: &mut Graph) -> Self {
        let [re, im] = [Unary::Cos, Unary::Sin].map(|op| graph.unary(op, self.re));
        self.with_growth(graph, Self { re, im }).conj(graph)
    }

    /// The parts of `waves` times `cosh` and `sinh` of the imaginary part.
    fn with_growth(self, graph: &mut Graph, waves: Self) -> Self {
        let [re, im] = [Unary::Cosh, Unary::Sinh].map(|op| graph.unary(op, self.im));
        waves.each(graph, Binary::Mul, Self { re, im })
    }

    /// Over `cosh(im)^2` throughout, so that it neither cancels nor overflows.
    fn tan(self, graph: &mut Graph) -> Self {
        let [sin, cos] = [Unary::Sin, Unary::Cos].map(|op| graph.unary(op, self.re));
        let [cosh, tanh] = [Unary::Cosh, Unary::Tanh].map(|op| graph.unary(op, self.im));
        let [sin, cos] = [sin, cos].map(|wave| graph.div(wave, cosh));
        let (re, size) = (graph.mul(sin, cos), graph.dot(&[cos, tanh], &[cos, tanh]));
        Self { re, im: tanh }.scaled(graph, Binary::Div, size)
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
        Self {
            re: graph.binary(Binary::Atan2, self.re, cos),
            im: graph.unary(Unary::Asinh, sinh),
        }
    }

    fn acos(self, graph: &mut Graph) -> Self {
        let [below, above] = self.roots_about_one(graph);
        let half = graph.binary(Binary::Atan2, below.re, above.re);
        let sinh = above.conj(graph).mul(graph, below).im;
        Self {
            re: graph.scale(half, 2.0),
            im: graph.unary(Unary::Asinh, sinh),
        }
    }

    fn acosh(self, graph: &mut Graph) -> Self {
        let [below, above] = [-1.0, 1.0].map(|amount| self.offset(graph, amount).sqrt(graph));
        let half = graph.binary(Binary::Atan2, below.im, above.re);
        let sinh = below.conj(graph).mul(graph, above).re;
        Self {
            re: graph.unary(Unary::Asinh, sinh),
            im: graph.scale(half, 2.0),
        }
    }

    fn atanh(self, graph: &mut Graph) -> Self {
        let [below, above] = [self.neg(graph), self].map(|z| z.offset(graph, 1.0).log(graph));
        (above.each(graph, Binary::Sub, below)).over(graph, 2.0)
    }

    fn select(self, graph: &mut Graph, condition: Node, otherwise: Self) -> Self {
        Self {
            re: graph.select(condition, self.re, otherwise.re),
            im: graph.select(condition, self.im, otherwise.im),
        }
    }

    /// By reflection left of 1/2, where no pole is near the seam.
    fn gamma(self, graph: &mut Graph) -> Self {
        let [half, pi] = [0.5, PI].map(|value| graph.constant(value));
        let is_left = graph.binary(Binary::Less, self.re, half);
        let mirrored = self.neg(graph).offset(graph, 1.0);
        let right = mirrored.select(graph, is_left, self).stirling(graph);
        let sine = self.scaled(graph, Binary::Mul, pi).sin(graph);
        // Reciprocals square their divisors, so these two are taken apart.
        let (sine, inverse) = (
            sine.over(graph, PI).reciprocal(graph),
            right.reciprocal(graph),
        );
        sine.mul(graph, inverse).select(graph, is_left, right)
    }

    /// The gamma function right of 1/2, from Stirling's series further to the right.
    fn stirling(self, graph: &mut Graph) -> Self {
        const SHIFT: u32 = 6;
        let t = self.offset(graph, SHIFT.into());
        let inverse = t.reciprocal(graph);
        let square = inverse.mul(graph, inverse);
        let mut series = Self::real(graph, Graph::ZERO);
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

    fn elementary(self, graph: &mut Graph, name: &str) -> Option<Self> {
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
