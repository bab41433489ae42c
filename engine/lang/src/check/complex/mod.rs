//! Complex arithmetic, written out in real and imaginary parts.
//!
//! Every branch cut comes from one `atan2`, so the back ends see it as they see any other jump.
//!
//! A number also carries its modulus, so that `abs(a/b)` is `abs(a)/abs(b)`. Near a pole, intervals
//! can tell that this is large. From the parts of the quotient they cannot.

mod functions;

use super::term::Term;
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
    /// The modulus or its negative, if there is a better form than the root of the parts' squares.
    size: Option<Node>,
}

pub(super) fn from_parts(graph: &mut Graph, re: Node, im: Node) -> Term {
    Complex::new(re, im).term(graph)
}

pub(super) fn imaginary_unit(graph: &mut Graph) -> Term {
    Complex::one(graph).times_i(graph).term(graph)
}

/// `None` unless both are numbers, real or complex, and `op` is `+ - * /` or `^`.
pub(super) fn arithmetic(graph: &mut Graph, op: Binary, a: &Term, b: &Term) -> Option<Term> {
    let (a, b) = (Complex::of(a)?, Complex::of(b)?);
    let result = match op {
        Binary::Add | Binary::Sub => a.each(graph, op, b),
        Binary::Mul => a.mul(graph, b),
        Binary::Div => a.div(graph, b),
        Binary::Pow => a.pow(graph, b),
        _ => return None,
    };
    Some(result.term(graph))
}

/// `None` if the built-in `name` does not take these arguments as complex numbers.
pub(super) fn call(graph: &mut Graph, name: &str, arguments: &[Term]) -> Option<Term> {
    let numbers = arguments.iter().map(Complex::of);
    let numbers: Vec<Complex> = numbers.collect::<Option<_>>()?;
    Some(match (name, numbers.as_slice()) {
        ("re", &[z]) => Term::real(z.re),
        ("im", &[z]) => Term::real(z.im),
        ("arg", &[z]) => Term::real(z.arg(graph)),
        ("abs", &[z]) => Term::real(z.abs(graph)),
        ("conj", [_]) if arguments[0].ty.is_number() => arguments[0].clone(),
        ("pow", &[z, exponent]) => z.pow(graph, exponent).term(graph),
        ("log", &[z, base]) => {
            let of_base = base.log(graph);
            z.log(graph).div(graph, of_base).term(graph)
        }
        (_, &[z]) => z.elementary(graph, name)?.term(graph),
        _ => return None,
    })
}

impl Complex {
    fn new(re: Node, im: Node) -> Self {
        Self { re, im, size: None }
    }

    fn with_size(self, size: Node) -> Self {
        let size = Some(size);
        Self { size, ..self }
    }

    fn of(term: &Term) -> Option<Self> {
        match (term.ty, term.nodes.as_slice()) {
            (Type::Complex, &[re, im, size]) => Some(Self::new(re, im).with_size(size)),
            (Type::Real | Type::Int, &[re]) => Some(Self::real(re)),
            _ => None,
        }
    }

    fn term(self, graph: &mut Graph) -> Term {
        Term {
            ty: Type::Complex,
            nodes: vec![self.re, self.im, self.size(graph)],
        }
    }

    fn real(re: Node) -> Self {
        Self::new(re, Graph::ZERO)
    }

    fn one(graph: &mut Graph) -> Self {
        Self::real(graph.constant(1.0))
    }

    fn polar(graph: &mut Graph, radius: Node, angle: Node) -> Self {
        let [re, im] = [Unary::Cos, Unary::Sin].map(|op| graph.unary(op, angle));
        // It is 1 wherever the angle has a value.
        let unit = graph.powi(angle, 0);
        (Self::new(re, im).with_size(unit)).scaled(graph, Binary::Mul, radius)
    }

    fn is_real(self) -> bool {
        self.im == Graph::ZERO
    }

    fn size(self, graph: &mut Graph) -> Node {
        match self.size {
            _ if self.is_real() => self.re,
            Some(size) => size,
            None => graph.length(&[self.re, self.im]),
        }
    }

    /// With the size of the product or quotient of two numbers.
    fn sized_as(self, graph: &mut Graph, op: Binary, operands: [Self; 2]) -> Self {
        let [a, b] = operands.map(|z| z.size(graph));
        self.with_size(graph.binary(op, a, b))
    }

    fn each(self, graph: &mut Graph, op: Binary, other: Self) -> Self {
        let re = graph.binary(op, self.re, other.re);
        Self::new(re, graph.binary(op, self.im, other.im))
    }

    /// Multiplied or divided by a real.
    fn scaled(self, graph: &mut Graph, op: Binary, by: Node) -> Self {
        (self.each(graph, op, Self::new(by, by))).sized_as(graph, op, [self, Self::real(by)])
    }

    fn offset(self, graph: &mut Graph, amount: f64) -> Self {
        Self::new(graph.offset(self.re, amount), self.im)
    }

    fn conj(self, graph: &mut Graph) -> Self {
        let im = graph.neg(self.im);
        Self { im, ..self }
    }

    fn neg(self, graph: &mut Graph) -> Self {
        let [re, im] = [self.re, self.im].map(|part| graph.neg(part));
        Self { re, im, ..self }
    }

    fn times_i(self, graph: &mut Graph) -> Self {
        let re = graph.neg(self.im);
        Self::new(re, self.re).with_size(self.size(graph))
    }

    fn over_i(self, graph: &mut Graph) -> Self {
        let im = graph.neg(self.re);
        Self::new(self.im, im).with_size(self.size(graph))
    }

    fn abs_squared(self, graph: &mut Graph) -> Node {
        graph.dot(&[self.re, self.im], &[self.re, self.im])
    }

    fn abs(self, graph: &mut Graph) -> Node {
        let size = self.size(graph);
        graph.unary(Unary::Abs, size)
    }

    fn arg(self, graph: &mut Graph) -> Node {
        graph.binary(Binary::Atan2, self.im, self.re)
    }

    fn mul(self, graph: &mut Graph, other: Self) -> Self {
        if other.is_real() {
            return self.scaled(graph, Binary::Mul, other.re);
        }
        if self.is_real() {
            return other.scaled(graph, Binary::Mul, self.re);
        }
        let re = graph.determinant([self.re, self.im], [other.im, other.re]);
        let im = graph.dot(&[self.re, self.im], &[other.im, other.re]);
        Self::new(re, im).sized_as(graph, Binary::Mul, [self, other])
    }

    fn div(self, graph: &mut Graph, other: Self) -> Self {
        if other.is_real() {
            return self.scaled(graph, Binary::Div, other.re);
        }
        let (conjugate, square) = (other.conj(graph), other.abs_squared(graph));
        let quotient = self
            .mul(graph, conjugate)
            .scaled(graph, Binary::Div, square);
        quotient.sized_as(graph, Binary::Div, [self, other])
    }

    fn reciprocal(self, graph: &mut Graph) -> Self {
        Self::one(graph).div(graph, self)
    }

    fn pow(self, graph: &mut Graph, exponent: Self) -> Self {
        if !exponent.is_real() {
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
}
