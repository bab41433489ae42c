//! Reduced Groebner bases.

mod buchberger;
mod conversion;
mod fglm;
mod pairs;
mod reduce;

pub(crate) use buchberger::Buchberger;
pub(crate) use conversion::Conversion;

use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::variables_in;
use crate::order::Order;
use crate::polynomial::Polynomial;
use crate::race::{Method, race};
use crate::variables::Variables;
use crate::whole::WholePolynomial;

/// The reduced Groebner basis of an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    order: Order,
    polynomials: Vec<Polynomial>,
}

impl Basis {
    /// The basis of the ideal that `generators` span.
    pub fn new(generators: &[Polynomial], order: Order, budget: &mut Budget) -> Result<Self> {
        let generators: Vec<_> = generators.iter().map(|p| p.numerator().clone()).collect();
        let mut plain = Buchberger::new(generators.clone(), order);
        let basis = match order {
            Order::Grevlex | Order::Grlex => plain.run(budget)?,
            Order::Lex | Order::Elimination(_) => race(
                Conversion::new(generators, order),
                plain,
                |basis| basis,
                budget,
            )?,
        };
        Ok(Self {
            order,
            polynomials: basis.iter().map(Polynomial::monic).collect(),
        })
    }

    /// The order that this is a basis for.
    #[cfg(test)]
    pub(crate) fn order(&self) -> Order {
        self.order
    }

    /// The members: monic, the largest leading monomial first. The zero ideal has none.
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }

    /// The members as text.
    pub fn lines(&self, variables: &Variables) -> Vec<String> {
        self.polynomials
            .iter()
            .map(|member| member.to_text(variables, self.order))
            .collect()
    }
}

/// Whether none of the first `count` variables occurs.
pub(crate) fn lacks_first(polynomial: &WholePolynomial, count: usize) -> bool {
    variables_in(polynomial.support()).all(|variable| variable >= count)
}
