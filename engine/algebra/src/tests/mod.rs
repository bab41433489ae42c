//! Tests, and what they share.

mod arithmetic;
mod bases;
mod implicit;
mod limits;
mod parsing;

use crate::{Budget, Monomial, Order, Polynomial, Rational, RationalFunction, Variables};
use crate::{parse_polynomial, parse_system};

const ORDERS: [Order; 5] = [
    Order::Lex,
    Order::Grlex,
    Order::Grevlex,
    Order::Elimination(1),
    Order::Elimination(2),
];

impl Monomial {
    /// The monomial with these exponents for the variables 0, 1, ...
    fn new(exponents: &[u16]) -> crate::Result<Self> {
        let mut powers = exponents.iter().enumerate();
        powers.try_fold(Self::ONE, |product, (variable, &exponent)| {
            product.mul(&Self::power(variable, exponent))
        })
    }
}

/// A seeded xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 8) as usize % bound
    }

    fn monomial(&mut self, variables: usize, degree: usize) -> Monomial {
        let mut exponents = vec![0; variables];
        for _ in 0..self.below(degree + 1).max(self.below(degree + 1)) {
            exponents[self.below(variables)] += 1;
        }
        Monomial::new(&exponents).unwrap()
    }

    /// A polynomial that is not zero, with at most this degree and this many terms.
    fn polynomial(&mut self, variables: usize, degree: usize, terms: usize) -> Polynomial {
        let term = |_| {
            let coefficient =
                Rational::from(self.below(13) as i32 - 6) / Rational::from(1 + self.below(3));
            Polynomial::term(coefficient, self.monomial(variables, degree))
        };
        let terms: Vec<_> = (0..terms).map(term).collect();
        let sum = Polynomial::sum(&terms, &mut Budget::default()).unwrap();
        if sum.is_zero() {
            self.polynomial(variables, degree, terms.len())
        } else {
            sum
        }
    }
}

fn xyz(text: &str) -> Polynomial {
    parse_polynomial(text, &Variables::xyz()).unwrap()
}

fn system(names: &str, texts: &[&str]) -> Vec<Polynomial> {
    parse_system(texts, Some(&names.parse().unwrap()))
        .unwrap()
        .polynomials
}

/// `numerator` or `numerator : denominator`, in u and v.
fn quotient(text: &str) -> RationalFunction {
    let (numerator, denominator) = text.split_once(':').unwrap_or((text, "1"));
    let parts = system("u,v", &[numerator, denominator]);
    RationalFunction::from(&parts[0])
        .div(&(&parts[1]).into(), &mut Budget::default())
        .unwrap()
}

fn cyclic(n: usize) -> Vec<Polynomial> {
    let run = |start: usize, length: usize| {
        (start..start + length)
            .map(|i| format!("x{} ", i % n))
            .collect::<String>()
    };
    let sum = |length| {
        (0..n)
            .map(|start| run(start, length))
            .collect::<Vec<_>>()
            .join("+")
    };
    let texts: Vec<_> = (1..n).map(sum).chain([run(0, n) + "= 1"]).collect();
    parse_system(&texts, None).unwrap().polynomials
}
