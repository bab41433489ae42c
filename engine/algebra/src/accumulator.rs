//! A sum of terms under construction, in no order.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::words;
use crate::order::Order;
use crate::whole::{Term, WholePolynomial};

/// The cost of finding a monomial in the table.
const LOOKUP_COST: usize = 30;

/// The cost of entering a monomial in the table and, later, sorting it.
const ENTRY_COST: usize = 250;

/// The bytes of a term here and in the table, with the slack that both keep to grow into.
const ENTRY_BYTES: usize = 3 * size_of::<Term>();

/// A term keeps its position when others are added, even if it cancels.
#[derive(Default)]
pub(crate) struct Accumulator {
    positions: FxHashMap<Monomial, usize>,
    terms: Vec<Term>,
    coefficient_words: usize,
}

impl Accumulator {
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// Adds `factor * shift * terms`.
    pub fn add(
        &mut self,
        factor: &IBig,
        shift: &Monomial,
        terms: &[Term],
        budget: &mut Budget,
    ) -> Result<()> {
        for term in terms {
            let monomial = term.monomial.mul(shift)?;
            let coefficient = budget.mul(factor, &term.coefficient)?;
            let end = self.terms.len();
            let position = *self.positions.entry(monomial).or_insert(end);
            if let Some(sum) = self.terms.get_mut(position) {
                self.coefficient_words -= words(&sum.coefficient);
                sum.coefficient += coefficient;
                self.coefficient_words += words(&sum.coefficient);
                budget.spend(LOOKUP_COST)?;
            } else {
                self.coefficient_words += words(&coefficient);
                self.terms.push(Term {
                    monomial,
                    coefficient,
                });
                budget.spend(ENTRY_COST)?;
            }
            budget.hold(self.bytes())?;
        }
        Ok(())
    }

    /// Multiplies every term by `factor`.
    pub fn scale(&mut self, factor: &IBig, budget: &mut Budget) -> Result<()> {
        budget.spend(2 * self.terms.len())?;
        for position in 0..self.terms.len() {
            let coefficient = &mut self.terms[position].coefficient;
            if !coefficient.is_zero() {
                self.coefficient_words -= words(coefficient);
                budget.pay_for_product(words(coefficient), words(factor))?;
                *coefficient *= factor;
                self.coefficient_words += words(coefficient);
                budget.hold(self.bytes())?;
            }
        }
        Ok(())
    }

    /// Removes a term and returns its coefficient.
    pub fn take(&mut self, position: usize) -> IBig {
        let coefficient = std::mem::take(&mut self.terms[position].coefficient);
        self.coefficient_words -= words(&coefficient);
        coefficient
    }

    pub fn finish(self, order: Order) -> WholePolynomial {
        WholePolynomial::from_distinct(order, self.terms)
    }

    fn bytes(&self) -> usize {
        self.terms.len() * ENTRY_BYTES + 8 * self.coefficient_words
    }
}
