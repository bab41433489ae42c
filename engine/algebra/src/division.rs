//! Division by a list of polynomials, with quotients.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::words;
use crate::order::{Key, Order};
use crate::polynomial::Polynomial;
use crate::whole::WholePolynomial;

/// The cost of finding or entering a term in the tree.
const TREE_COST: usize = 150;

/// The bytes of a term in the tree, without its digits.
const TERM_BYTES: usize = 256;

/// `dividend = quotients[0] * divisors[0] + ... + remainder`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Division {
    /// One for each divisor.
    pub quotients: Vec<Polynomial>,
    /// No term of it is a multiple of a divisor's leading term.
    pub remainder: Polynomial,
}

impl Polynomial {
    /// Divides, always by the first divisor that fits. Zero divisors are passed over.
    pub fn divide(&self, divisors: &[Self], order: Order, budget: &mut Budget) -> Result<Division> {
        let divisors = divisors
            .iter()
            .map(|divisor| paid_terms(divisor, order, budget));
        let divisors = divisors.collect::<Result<Vec<_>>>()?;
        let mut rest = Dividend {
            order,
            terms: BTreeMap::new(),
            bytes: 0,
        };
        rest.add(
            &RBig::ONE,
            &Monomial::ONE,
            &paid_terms(self, order, budget)?,
            budget,
        )?;

        let mut quotients = vec![Vec::new(); divisors.len()];
        let mut remainder = Vec::new();
        while let Some((_, (coefficient, monomial))) = rest.terms.pop_last() {
            budget.spend(TREE_COST + 4 * divisors.len())?;
            if coefficient.is_zero() {
                continue;
            }
            let fit = divisors
                .iter()
                .zip(&mut quotients)
                .find_map(|(divisor, quotient)| {
                    let (lead, tail) = divisor.split_first()?;
                    lead.1.divides(&monomial).then_some((lead, tail, quotient))
                });
            let Some((lead, tail, quotient)) = fit else {
                remainder.push(Self::term(coefficient, monomial));
                continue;
            };
            budget.pay_for_gcd(size(&coefficient), size(&lead.0))?;
            let (factor, shift) = (coefficient / &lead.0, monomial.div(&lead.1));
            rest.bytes += 8 * size(&factor);
            rest.add(&-&factor, &shift, tail, budget)?;
            quotient.push(Self::term(factor, shift));
        }
        let quotients = quotients.iter().map(|terms| Self::sum(terms, budget));
        Ok(Division {
            quotients: quotients.collect::<Result<_>>()?,
            remainder: Self::sum(&remainder, budget)?,
        })
    }
}

/// What is left to divide.
struct Dividend {
    order: Order,
    terms: BTreeMap<Key, (RBig, Monomial)>,
    /// Counts the terms taken out too, which live on in the results.
    bytes: usize,
}

impl Dividend {
    fn add(
        &mut self,
        factor: &RBig,
        shift: &Monomial,
        terms: &[(RBig, Monomial)],
        budget: &mut Budget,
    ) -> Result<()> {
        for (coefficient, monomial) in terms {
            let monomial = monomial.mul(shift)?;
            let (sum, _) = self
                .terms
                .entry(self.order.key(&monomial))
                .or_insert_with(|| {
                    self.bytes += TERM_BYTES;
                    (RBig::ZERO, monomial)
                });
            let before = size(sum);
            budget.spend(TREE_COST)?;
            budget.pay_for_gcd(before, size(factor) + size(coefficient))?;
            budget.pay_for_product(size(factor), size(coefficient))?;
            *sum += factor * coefficient;
            self.bytes += 8 * size(sum).saturating_sub(before);
            budget.hold(self.bytes)?;
        }
        Ok(())
    }
}

fn size(fraction: &RBig) -> usize {
    words(fraction.numerator()) + fraction.denominator().as_words().len()
}

fn paid_terms(
    polynomial: &Polynomial,
    order: Order,
    budget: &mut Budget,
) -> Result<Vec<(RBig, Monomial)>> {
    let sorted = polynomial.numerator().clone().sorted(order);
    let terms = sorted.terms().iter().map(|term| {
        budget.pay_for_gcd(words(&term.coefficient), words(polynomial.denominator()))?;
        Ok((polynomial.coefficient(term), term.monomial))
    });
    terms.collect()
}

/// The quotient, if it is a polynomial with whole coefficients.
pub(crate) fn exact_quotient(
    dividend: &WholePolynomial,
    divisor: &WholePolynomial,
    budget: &mut Budget,
) -> Result<Option<WholePolynomial>> {
    if divisor.is_one() {
        return Ok(Some(dividend.clone()));
    }
    let [dividend, divisor] = [dividend, divisor].map(|p| Polynomial::from_whole(p.clone()));
    let Division {
        quotients,
        remainder,
    } = dividend.divide(&[divisor], Order::Lex, budget)?;
    let exact = |quotient: &&Polynomial| remainder.is_zero() && quotient.denominator().is_one();
    Ok(quotients
        .first()
        .filter(exact)
        .map(|quotient| quotient.numerator().clone()))
}
