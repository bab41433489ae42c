//! Greatest common divisors of polynomials, by the method of Char, Geddes and Gonnet.
//!
//! A large number is put for one variable, the gcd of the results is taken, and its digits in that
//! base are read as coefficients. With a base above twice the height of either polynomial, a
//! candidate that divides both is their gcd. If it does not, a larger base is tried.

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;

use crate::budget::Budget;
use crate::division::exact_quotient;
use crate::error::Result;
use crate::monomial::{Monomial, variables_in};
use crate::order::Order;
use crate::whole::{Term, WholePolynomial};

/// Two polynomials as `gcd * cofactors[0]` and `gcd * cofactors[1]`.
pub(crate) struct Split {
    /// Its leading coefficient is positive.
    pub gcd: WholePolynomial,
    pub cofactors: [WholePolynomial; 2],
}

/// Splits off the gcd of two polynomials in lex order, of which one at most is zero.
pub(crate) fn split(
    a: &WholePolynomial,
    b: &WholePolynomial,
    budget: &mut Budget,
) -> Result<Split> {
    budget.spend((a.bytes() + b.bytes()) / 2)?;
    let content = budget.content(b.coefficients().chain(a.coefficients()))?;
    let a = a.clone().div_exact(&content, budget)?;
    let b = b.clone().div_exact(&content, budget)?;
    let Split { gcd, cofactors } = split_without_content(a, b, budget)?;
    Ok(Split {
        gcd: gcd.mul(&WholePolynomial::constant(content), budget)?,
        cofactors,
    })
}

fn split_without_content(
    a: WholePolynomial,
    b: WholePolynomial,
    budget: &mut Budget,
) -> Result<Split> {
    if a.is_zero() || b.is_zero() {
        let sign = |p: &WholePolynomial| p.lead().map(|lead| lead.coefficient.signum());
        let cofactors = [&a, &b].map(|p| WholePolynomial::constant(sign(p).unwrap_or_default()));
        let gcd = if a.is_zero() { b } else { a }.with_positive_lead();
        return Ok(Split { gcd, cofactors });
    }
    let Some(variable) = variables_in(a.support() & b.support()).next() else {
        return Ok(Split {
            gcd: WholePolynomial::one(),
            cofactors: [a, b],
        });
    };
    let degree = a.degree_in(variable).min(b.degree_in(variable));
    // The margin makes small accidental factors of the two values harmless.
    let mut base = 2 * height(&a).min(height(&b)) + 1001;
    loop {
        let (a_value, b_value) = (
            a.at(variable, &base, budget)?,
            b.at(variable, &base, budget)?,
        );
        let value = split(&a_value, &b_value, budget)?.gcd;
        if let Some(candidate) = from_digits(&value, &base, variable, degree, budget)? {
            let gcd = candidate.primitive(budget)?;
            if let Some(a_cofactor) = exact_quotient(&a, &gcd, budget)?
                && let Some(b_cofactor) = exact_quotient(&b, &gcd, budget)?
            {
                return Ok(Split {
                    gcd,
                    cofactors: [a_cofactor, b_cofactor],
                });
            }
        }
        base = (&base << (base.bit_len() / 2)) + 1;
    }
}

fn height(polynomial: &WholePolynomial) -> IBig {
    polynomial
        .coefficients()
        .map(Abs::abs)
        .max()
        .unwrap_or_default()
}

/// The polynomial of at most `degree` in `variable` that is `value` at `base` and has coefficients
/// within half of `base`, if there is one.
fn from_digits(
    value: &WholePolynomial,
    base: &IBig,
    variable: usize,
    degree: u16,
    budget: &mut Budget,
) -> Result<Option<WholePolynomial>> {
    let half = base >> 1;
    let mut terms = Vec::new();
    for term in value.terms() {
        let mut rest = term.coefficient.clone();
        let mut exponent = 0;
        while !rest.is_zero() {
            if exponent > degree {
                return Ok(None);
            }
            let nearest = budget.div(&(&rest + &half * rest.signum()), base)?;
            terms.push(Term {
                monomial: term.monomial.mul(&Monomial::power(variable, exponent))?,
                coefficient: rest - budget.mul(&nearest, base)?,
            });
            budget.hold(size_of_val(terms.as_slice()))?;
            rest = nearest;
            exponent += 1;
        }
    }
    Ok(Some(WholePolynomial::from_distinct(Order::Lex, terms)))
}
