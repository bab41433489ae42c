//! Implicitization by eliminating the parameters from the graph of the map.
//!
//! The variables are u, v, t, x, y, z. The generator `t * denominator - 1` rules out the zeros of
//! the denominator, and with them the base points, above which the graph would be all of space.

use dashu_int::IBig;

use super::rational_map::RationalMap;
use crate::budget::Budget;
use crate::error::Result;
use crate::groebner::{Buchberger, lacks_first};
use crate::monomial::Monomial;
use crate::order::Order;
use crate::rational_function::RationalFunction;
use crate::whole::WholePolynomial;

const T: usize = 2;
const X: usize = 3;

pub(crate) fn start(
    coordinates: &[RationalFunction; 3],
    map: &RationalMap,
    budget: &mut Budget,
) -> Result<Buchberger> {
    let one = WholePolynomial::one();
    let quotients = coordinates.iter().map(|c| (&c.numerator, &c.denominator));
    let mut generators = Vec::new();
    for (index, (numerator, denominator)) in
        (T..).zip([(&one, map.denominator())].into_iter().chain(quotients))
    {
        let variable = WholePolynomial::term(IBig::ONE, Monomial::power(index, 1));
        generators.push(denominator.mul(&variable, budget)?.sub(numerator, budget)?);
    }
    Ok(Buchberger::new(generators, Order::Elimination(X)))
}

/// The members without parameters, with x, y and z renumbered from 0.
pub(crate) fn extract(basis: Vec<WholePolynomial>) -> Vec<WholePolynomial> {
    let renumber = |old: &Monomial| {
        (0..3).fold(Monomial::ONE, |new, axis| {
            new.with_exponent(axis, old.exponent(X + axis))
        })
    };
    let equations = basis.iter().filter(|member| lacks_first(member, X));
    equations
        .map(|equation| equation.map_monomials(Order::Grevlex, renumber))
        .collect()
}
