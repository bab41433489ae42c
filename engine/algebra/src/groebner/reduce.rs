//! Reduction without fractions: where a division would be needed, all else is multiplied instead.

use std::collections::BinaryHeap;

use dashu_int::IBig;

use crate::accumulator::Accumulator;
use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::order::Order;
use crate::whole::{Term, WholePolynomial};

/// A polynomial that is not zero, ready to reduce others.
pub(super) struct Reducer {
    pub polynomial: WholePolynomial,
    pub lead: Monomial,
    /// The degree that it would have if the generators had been homogenized.
    pub sugar: u32,
    pub bytes: usize,
}

impl Reducer {
    pub fn new(polynomial: WholePolynomial, sugar: u32) -> Option<Self> {
        let lead = polynomial.lead()?.monomial;
        Some(Self {
            lead,
            sugar,
            bytes: polynomial.bytes(),
            polynomial,
        })
    }

    pub fn lead_coefficient(&self) -> &IBig {
        &self.polynomial.terms()[0].coefficient
    }

    pub fn tail(&self) -> &[Term] {
        &self.polynomial.terms()[1..]
    }

    /// The sugar of the multiple that leads with `monomial`.
    pub fn sugar_at(&self, monomial: &Monomial) -> u32 {
        self.sugar + u32::from(monomial.degree() - self.lead.degree())
    }
}

pub(super) struct Remainder {
    /// The remainder over the rationals, times `scale`.
    pub polynomial: WholePolynomial,
    pub scale: IBig,
    /// The highest sugar among the multiples taken away.
    pub sugar: u32,
}

/// Reduces every term of `sum`, each by the first of `reducers` that fits.
pub(super) fn reduce(
    mut sum: Accumulator,
    reducers: &[&Reducer],
    order: Order,
    budget: &mut Budget,
) -> Result<Remainder> {
    let (mut scale, mut sugar) = (IBig::ONE, 0);
    // Only terms that have a reducer wait here; the others just gather their coefficients.
    let mut reducible = BinaryHeap::new();
    let mut examined = 0;
    loop {
        for (position, term) in sum.terms().iter().enumerate().skip(examined) {
            budget.spend(3 * reducers.len())?;
            if let Some(index) = reducers.iter().position(|r| r.lead.divides(&term.monomial)) {
                reducible.push((order.key(&term.monomial), position, index));
            }
        }
        examined = sum.terms().len();
        let Some((_, position, index)) = reducible.pop() else {
            return Ok(Remainder {
                polynomial: sum.finish(order),
                scale,
                sugar,
            });
        };
        let coefficient = sum.take(position);
        if coefficient.is_zero() {
            continue;
        }
        let (reducer, monomial) = (reducers[index], sum.terms()[position].monomial);
        let [own, others] = cancelling_factors(&coefficient, reducer.lead_coefficient(), budget)?;
        if !own.is_one() {
            sum.scale(&own, budget)?;
            scale = budget.mul(&scale, &own)?;
        }
        sum.add(
            &others,
            &monomial.div(&reducer.lead),
            reducer.tail(),
            budget,
        )?;
        sugar = sugar.max(reducer.sugar_at(&monomial));
    }
}

/// The smallest `[p, q]` with `p * a + q * b = 0`, for `a` and `b` that are not zero.
pub(super) fn cancelling_factors(a: &IBig, b: &IBig, budget: &mut Budget) -> Result<[IBig; 2]> {
    let common = budget.gcd(a, b)?;
    Ok([budget.div(b, &common)?, -budget.div(a, &common)?])
}
