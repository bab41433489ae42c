//! Reduced Groebner bases, ideal membership and elimination.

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
    pub fn order(&self) -> Order {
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

    /// The remainder by the basis, which is the same for polynomials equal modulo the ideal.
    pub fn normal_form(&self, polynomial: &Polynomial, budget: &mut Budget) -> Result<Polynomial> {
        Ok(polynomial
            .divide(&self.polynomials, self.order, budget)?
            .remainder)
    }

    /// Whether `polynomial` is in the ideal.
    pub fn contains(&self, polynomial: &Polynomial, budget: &mut Budget) -> Result<bool> {
        Ok(self.normal_form(polynomial, budget)?.is_zero())
    }
}

/// The grevlex basis of the polynomials in the ideal that lack the first `count` variables.
/// The other variables keep their numbers.
pub fn eliminate(generators: &[Polynomial], count: usize, budget: &mut Budget) -> Result<Basis> {
    let mut polynomials = Basis::new(generators, Order::Elimination(count), budget)?.polynomials;
    polynomials.retain(|member| lacks_first(member.numerator(), count));
    Ok(Basis {
        order: Order::Grevlex,
        polynomials,
    })
}

/// Whether none of the first `count` variables occurs.
pub(crate) fn lacks_first(polynomial: &WholePolynomial, count: usize) -> bool {
    variables_in(polynomial.support()).all(|variable| variable >= count)
}
