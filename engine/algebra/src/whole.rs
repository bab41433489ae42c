//! Polynomials with whole coefficients. The heavy work is done on these, since every operation on
//! a fraction costs a gcd.

use std::cmp::Reverse;

use dashu_int::IBig;

use crate::accumulator::Accumulator;
use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::words;
use crate::order::Order;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub monomial: Monomial,
    pub coefficient: IBig,
}

/// Terms with distinct monomials and no zero coefficient, the largest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WholePolynomial {
    order: Order,
    terms: Vec<Term>,
}

impl WholePolynomial {
    /// Sorts terms whose monomials are distinct.
    pub fn from_distinct(order: Order, mut terms: Vec<Term>) -> Self {
        terms.retain(|term| !term.coefficient.is_zero());
        terms.sort_by_cached_key(|term| Reverse(order.key(&term.monomial)));
        terms.shrink_to_fit();
        Self { order, terms }
    }

    /// A single term, in lex order.
    pub fn term(coefficient: IBig, monomial: Monomial) -> Self {
        Self::from_distinct(
            Order::Lex,
            vec![Term {
                monomial,
                coefficient,
            }],
        )
    }

    pub fn constant(value: IBig) -> Self {
        Self::term(value, Monomial::ONE)
    }

    pub fn one() -> Self {
        Self::constant(IBig::ONE)
    }

    pub fn sorted(self, order: Order) -> Self {
        if order == self.order {
            self
        } else {
            Self::from_distinct(order, self.terms)
        }
    }

    /// Replaces the monomials by their images, which must be distinct.
    pub fn map_monomials(&self, order: Order, image: impl Fn(&Monomial) -> Monomial) -> Self {
        let terms = self.terms.iter().map(|term| Term {
            monomial: image(&term.monomial),
            coefficient: term.coefficient.clone(),
        });
        Self::from_distinct(order, terms.collect())
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.terms.iter().map(|term| &term.monomial)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &IBig> {
        self.terms.iter().map(|term| &term.coefficient)
    }

    pub fn lead(&self) -> Option<&Term> {
        self.terms.first()
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_one(&self) -> bool {
        self.as_constant().is_some_and(|value| value.is_one())
    }

    pub fn leads_negative(&self) -> bool {
        self.lead()
            .is_some_and(|lead| lead.coefficient < IBig::ZERO)
    }

    pub fn as_constant(&self) -> Option<IBig> {
        match self.lead() {
            None => Some(IBig::ZERO),
            Some(lead) => (lead.monomial.degree() == 0).then(|| lead.coefficient.clone()),
        }
    }

    pub fn degree(&self) -> u16 {
        self.monomials().map(Monomial::degree).max().unwrap_or(0)
    }

    pub fn degree_in(&self, variable: usize) -> u16 {
        self.monomials()
            .map(|monomial| monomial.exponent(variable))
            .max()
            .unwrap_or(0)
    }

    /// The variables that occur, as bits.
    pub fn support(&self) -> u32 {
        self.monomials()
            .fold(0, |bits, monomial| bits | monomial.support())
    }

    pub fn bytes(&self) -> usize {
        self.coefficients()
            .map(|coefficient| size_of::<Term>() + 8 * words(coefficient))
            .sum()
    }

    pub fn neg(mut self) -> Self {
        for term in &mut self.terms {
            term.coefficient = -std::mem::take(&mut term.coefficient);
        }
        self
    }

    /// `a * self + b * other`.
    pub fn combine(&self, a: &IBig, other: &Self, b: &IBig, budget: &mut Budget) -> Result<Self> {
        let mut sum = Accumulator::default();
        sum.add(a, &Monomial::ONE, &self.terms, budget)?;
        sum.add(b, &Monomial::ONE, &other.terms, budget)?;
        Ok(sum.finish(self.order))
    }

    pub fn add(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        self.combine(&IBig::ONE, other, &IBig::ONE, budget)
    }

    pub fn sub(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        self.combine(&IBig::ONE, other, &IBig::NEG_ONE, budget)
    }

    pub fn mul(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let mut product = Accumulator::default();
        for term in &other.terms {
            product.add(&term.coefficient, &term.monomial, &self.terms, budget)?;
        }
        Ok(product.finish(self.order))
    }

    pub fn pow(&self, exponent: u64, budget: &mut Budget) -> Result<Self> {
        let mut power = Self::one().sorted(self.order);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.mul(&power, budget)?;
            if exponent >> bit & 1 == 1 {
                power = power.mul(self, budget)?;
            }
        }
        Ok(power)
    }

    /// Divides by a number that divides every coefficient.
    pub fn div_exact(mut self, divisor: &IBig, budget: &mut Budget) -> Result<Self> {
        if !divisor.is_one() {
            for term in &mut self.terms {
                term.coefficient = budget.div(&term.coefficient, divisor)?;
            }
        }
        Ok(self)
    }

    pub fn with_positive_lead(self) -> Self {
        if self.leads_negative() {
            self.neg()
        } else {
            self
        }
    }

    /// The multiple with coprime coefficients and a positive leading one.
    pub fn primitive(self, budget: &mut Budget) -> Result<Self> {
        let content = budget.content(self.coefficients())?;
        Ok(self.div_exact(&content, budget)?.with_positive_lead())
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let terms = self.terms.iter().filter_map(|term| {
            let exponent = term.monomial.exponent(variable);
            Some(Term {
                monomial: term
                    .monomial
                    .with_exponent(variable, exponent.checked_sub(1)?),
                coefficient: &term.coefficient * exponent,
            })
        });
        Self::from_distinct(self.order, terms.collect())
    }

    /// Puts `value` for a variable.
    pub fn at(&self, variable: usize, value: &IBig, budget: &mut Budget) -> Result<Self> {
        let powers = budget.powers(value, self.degree_in(variable))?;
        let mut sum = Accumulator::default();
        for term in &self.terms {
            let power = &powers[usize::from(term.monomial.exponent(variable))];
            let monomial = term.monomial.with_exponent(variable, 0);
            let rest = Term {
                monomial,
                coefficient: term.coefficient.clone(),
            };
            sum.add(power, &Monomial::ONE, &[rest], budget)?;
        }
        Ok(sum.finish(self.order))
    }
}
