//! The change of order of Faugere, Gianni, Lazard and Mora, for finitely many solutions.
//!
//! Monomials are taken in the new order. One whose normal form is a linear combination of the
//! earlier normal forms leads a member of the new basis.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::reduce::{Reducer, cancelling_factors, reduce};
use crate::accumulator::Accumulator;
use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::{Monomial, variables_in};
use crate::order::Order;
use crate::race::Method;
use crate::staircase::Staircase;
use crate::whole::WholePolynomial;

/// A polynomial in the new order and its normal form by the grevlex basis.
#[derive(Clone)]
struct Row {
    polynomial: WholePolynomial,
    normal_form: WholePolynomial,
}

impl Row {
    fn primitive(self, budget: &mut Budget) -> Result<Self> {
        let numbers = self
            .polynomial
            .coefficients()
            .chain(self.normal_form.coefficients());
        let content = budget.content(numbers)?;
        Ok(Self {
            polynomial: self.polynomial.div_exact(&content, budget)?,
            normal_form: self.normal_form.div_exact(&content, budget)?,
        })
    }

    fn bytes(&self) -> usize {
        self.polynomial.bytes() + self.normal_form.bytes()
    }
}

pub(super) struct Fglm {
    target: Order,
    grevlex: Vec<Reducer>,
    staircase: Staircase,
    /// For each standard monomial, the row of a multiple of it.
    standard: FxHashMap<Monomial, Row>,
    /// Rows in echelon form, by the lead of their normal forms.
    pivots: FxHashMap<Monomial, Row>,
    bytes: usize,
    basis: Vec<WholePolynomial>,
}

impl Fglm {
    /// `None` unless the variables that occur in the grevlex basis take finitely many values.
    pub fn new(basis: &[WholePolynomial], target: Order) -> Option<Self> {
        let support = basis.iter().fold(0, |bits, member| bits | member.support());
        let grevlex: Vec<_> = basis
            .iter()
            .filter_map(|p| Reducer::new(p.clone(), 0))
            .collect();
        let is_bounded =
            |variable: usize| grevlex.iter().any(|g| g.lead.support() == 1u32 << variable);
        variables_in(support).all(is_bounded).then(|| Self {
            target,
            grevlex,
            staircase: Staircase::new(target, support),
            standard: FxHashMap::default(),
            pivots: FxHashMap::default(),
            bytes: 0,
            basis: Vec::new(),
        })
    }

    /// The row of a multiple of `monomial`, from that of a divisor where there is one.
    fn row_of(&self, monomial: Monomial, budget: &mut Budget) -> Result<Row> {
        let one = Row {
            polynomial: WholePolynomial::one(),
            normal_form: WholePolynomial::one(),
        };
        // The last variable is the least likely to lead out of the old standard monomials.
        let variable = variables_in(monomial.support()).last();
        let shift = variable.map_or(Monomial::ONE, |variable| Monomial::power(variable, 1));
        let divisor = self.standard.get(&monomial.div(&shift)).unwrap_or(&one);

        let mut sum = Accumulator::default();
        sum.add(&IBig::ONE, &shift, divisor.normal_form.terms(), budget)?;
        let reducers: Vec<_> = self.grevlex.iter().collect();
        let remainder = reduce(sum, &reducers, Order::Grevlex, budget)?;
        let multiplier = WholePolynomial::term(remainder.scale, shift).sorted(self.target);
        let polynomial = multiplier.mul(&divisor.polynomial, budget)?;
        Row {
            polynomial,
            normal_form: remainder.polynomial,
        }
        .primitive(budget)
    }

    fn eliminate(&self, mut row: Row, budget: &mut Budget) -> Result<Row> {
        while let Some(lead) = row.normal_form.lead()
            && let Some(pivot) = self.pivots.get(&lead.monomial)
            && let Some(pivot_lead) = pivot.normal_form.lead()
        {
            let [a, b] = cancelling_factors(&lead.coefficient, &pivot_lead.coefficient, budget)?;
            let polynomial = row.polynomial.combine(&a, &pivot.polynomial, &b, budget)?;
            let normal_form = row
                .normal_form
                .combine(&a, &pivot.normal_form, &b, budget)?;
            row = Row {
                polynomial,
                normal_form,
            }
            .primitive(budget)?;
        }
        Ok(row)
    }
}

impl Method for Fglm {
    fn step(&mut self, budget: &mut Budget) -> Result<Option<Vec<WholePolynomial>>> {
        let Some(monomial) = self.staircase.next(budget)? else {
            return Ok(Some(self.basis.drain(..).rev().collect()));
        };
        let row = self.row_of(monomial, budget)?;
        let reduced = self.eliminate(row.clone(), budget)?;
        self.bytes += row.bytes() + reduced.bytes();
        budget.hold(self.bytes)?;
        if let Some(lead) = reduced.normal_form.lead() {
            self.staircase.mark_standard(&monomial)?;
            self.standard.insert(monomial, row);
            self.pivots.insert(lead.monomial, reduced);
        } else {
            self.staircase.mark_leading(monomial);
            self.basis.push(reduced.polynomial.with_positive_lead());
        }
        Ok(None)
    }
}
