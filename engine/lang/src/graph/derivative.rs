//! Symbolic differentiation. At a jump or a kink the result is that of one side, or their mean.

use std::f64::consts::FRAC_2_SQRT_PI;

use super::{Binary, Expr, Graph, Node, TooLarge, Unary, input_bit};

impl Graph {
    /// The partial derivative of `of` by input `input`. It is a node like any other, so it can be
    /// differentiated again. It may have a value where `of` has none.
    pub fn derivative(&mut self, of: Node, input: usize) -> Result<Node, TooLarge> {
        let zero = self.constant(0.0);
        let missing = self.reachable_through(&[of], |node| {
            self.input_mask(node) & input_bit(input) != 0
                && !self.derivatives.contains_key(&(node, input))
        });
        let known = |graph: &Self, node| *graph.derivatives.get(&(node, input)).unwrap_or(&zero);
        for node in missing {
            let derivative = match self.expr(node) {
                Expr::Input(index) if index == input => self.constant(1.0),
                Expr::Constant(_) | Expr::Input(_) | Expr::Slider(_) => zero,
                Expr::Unary(op, a) => self.unary_rule(op, node, a, known(self, a)),
                Expr::Binary(op, a, b) => {
                    self.binary_rule(op, node, [a, b], [known(self, a), known(self, b)])
                }
                Expr::Select(condition, yes, no) => {
                    self.either(condition, known(self, yes), known(self, no))
                }
            };
            self.derivatives.insert((node, input), derivative);
            self.check_size()?;
        }
        Ok(known(self, of))
    }

    /// The derivative of `value = op(a)`, given that of `a`.
    fn unary_rule(&mut self, op: Unary, value: Node, a: Node, da: Node) -> Node {
        let slope = match op {
            Unary::Neg => self.constant(-1.0),
            Unary::Abs => self.unary(Unary::Sign, a),
            Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round => self.constant(0.0),
            Unary::Fract => self.constant(1.0),
            Unary::Exp => value,
            Unary::Sin => self.unary(Unary::Cos, a),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, a);
                self.neg(sine)
            }
            Unary::Tan => self.square_plus(value, 1.0),
            Unary::Sinh => self.unary(Unary::Cosh, a),
            Unary::Cosh => self.unary(Unary::Sinh, a),
            Unary::Tanh => self.one_minus_square(value),
            Unary::PowInt(n) => {
                let lower = self.powi(a, n.saturating_sub(1));
                self.scale(lower, f64::from(n))
            }
            Unary::Sinc(order) => self.unary(Unary::Sinc(order.saturating_add(1)), a),
            Unary::Erf | Unary::Erfc => {
                let square = self.powi(a, 2);
                let exponent = self.neg(square);
                let bell = self.unary(Unary::Exp, exponent);
                let sign = if op == Unary::Erf { 1.0 } else { -1.0 };
                self.scale(bell, sign * FRAC_2_SQRT_PI)
            }
            Unary::Gamma => {
                let digamma = self.unary(Unary::Polygamma(0), a);
                self.mul(value, digamma)
            }
            Unary::Polygamma(order) => self.unary(Unary::Polygamma(order.saturating_add(1)), a),
            Unary::Log => return self.over(da, a),
            Unary::Sqrt => {
                let half = self.scale(da, 0.5);
                return self.over(half, value);
            }
            Unary::Cbrt => {
                let square = self.powi(value, 2);
                let divisor = self.scale(square, 3.0);
                return self.over(da, divisor);
            }
            Unary::Asin | Unary::Acos => {
                let square = self.one_minus_square(a);
                let divisor = self.sqrt(square);
                let signed = if op == Unary::Acos { self.neg(da) } else { da };
                return self.over(signed, divisor);
            }
            Unary::Asinh | Unary::Acosh => {
                let square = self.square_plus(a, if op == Unary::Asinh { 1.0 } else { -1.0 });
                let divisor = self.sqrt(square);
                return self.over(da, divisor);
            }
            Unary::Atan => {
                let divisor = self.square_plus(a, 1.0);
                return self.over(da, divisor);
            }
            Unary::Atanh => {
                let divisor = self.one_minus_square(a);
                return self.over(da, divisor);
            }
        };
        self.times(slope, da)
    }

    /// The derivative of `value = op(a, b)`, given those of `a` and `b`.
    fn binary_rule(
        &mut self,
        op: Binary,
        value: Node,
        [a, b]: [Node; 2],
        [da, db]: [Node; 2],
    ) -> Node {
        match op {
            Binary::Add | Binary::Sub => self.binary(op, da, db),
            Binary::Mul => {
                let (left, right) = (self.times(da, b), self.times(a, db));
                self.add(left, right)
            }
            Binary::Div => {
                let through_divisor = self.times(value, db);
                let numerator = self.sub(da, through_divisor);
                self.over(numerator, b)
            }
            Binary::Pow => {
                let lowered = self.offset(b, -1.0);
                let lower = self.binary(Binary::Pow, a, lowered);
                let slope = self.mul(b, lower);
                // An exponent that a slider takes to zero must not give 0 * 0^-1.
                let zero = self.constant(0.0);
                let is_flat = self.binary(Binary::Equal, b, zero);
                let by_base = self.select(is_flat, zero, slope);
                let log = self.unary(Unary::Log, a);
                let by_exponent = self.mul(value, log);
                let (left, right) = (self.times(by_base, da), self.times(by_exponent, db));
                self.add(left, right)
            }
            Binary::Atan2 => {
                let (left, right) = (self.times(b, da), self.times(a, db));
                let (numerator, divisor) = (self.sub(left, right), self.dot(&[a, b], &[a, b]));
                self.over(numerator, divisor)
            }
            Binary::Mod => {
                let quotient = self.div(a, b);
                let periods = self.unary(Unary::Floor, quotient);
                let through_period = self.times(periods, db);
                self.sub(da, through_period)
            }
            Binary::Min | Binary::Max => {
                let (low, high) = if op == Binary::Min { (a, b) } else { (b, a) };
                let takes_a = self.binary(Binary::LessEqual, low, high);
                self.either(takes_a, da, db)
            }
            Binary::Less | Binary::LessEqual | Binary::Equal => self.constant(0.0),
            Binary::BesselJ => {
                let [lower, higher] = [-1.0, 1.0].map(|step| {
                    let order = self.offset(a, step);
                    self.binary(op, order, b)
                });
                let slope = if a == Self::ZERO {
                    lower
                } else {
                    let difference = self.sub(lower, higher);
                    self.scale(difference, 0.5)
                };
                self.times(slope, db)
            }
        }
    }

    /// A product in which a zero wins even over an undefined factor: the term is absent.
    fn times(&mut self, a: Node, b: Node) -> Node {
        let zero = self.constant(0.0);
        if a == zero || b == zero {
            zero
        } else {
            self.mul(a, b)
        }
    }

    fn over(&mut self, a: Node, b: Node) -> Node {
        if self.as_constant(a) == Some(0.0) {
            a
        } else {
            self.div(a, b)
        }
    }

    fn either(&mut self, condition: Node, yes: Node, no: Node) -> Node {
        if yes == no {
            yes
        } else {
            self.select(condition, yes, no)
        }
    }

    fn square_plus(&mut self, a: Node, amount: f64) -> Node {
        let square = self.powi(a, 2);
        self.offset(square, amount)
    }

    fn one_minus_square(&mut self, a: Node) -> Node {
        let (one, square) = (self.constant(1.0), self.powi(a, 2));
        self.sub(one, square)
    }
}
