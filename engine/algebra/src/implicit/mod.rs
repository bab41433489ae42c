//! Implicitization: from a rational map to the equations of its image.

pub(crate) mod elimination;
mod interpolation;
mod lift;
mod prime_field;
mod rational_map;
mod samples;

pub(crate) use interpolation::Interpolation;
#[cfg(test)]
pub(crate) use prime_field::PrimeField;
pub(crate) use rational_map::RationalMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::order::Order;
use crate::polynomial::Polynomial;
use crate::race::race;
use crate::rational_function::RationalFunction;

/// The equations of the smallest variety that contains the image of a map.
///
/// `coordinates` are x, y and z as functions of the variables 0 and 1, or of one of them for a
/// curve. The equations are in the variables of [`Variables::xyz`](crate::Variables::xyz). A
/// surface has one, which is irreducible. A curve or a point has several: the reduced grevlex basis
/// of its ideal. Each has coprime whole coefficients and a positive leading one in [`Order::Lex`].
pub fn implicitize(
    coordinates: &[RationalFunction; 3],
    budget: &mut Budget,
) -> Result<Vec<Polynomial>> {
    let map = RationalMap::new(coordinates, budget)?;
    let plain = elimination::start(coordinates, &map, budget)?;
    let basis = race(
        Interpolation::new(&map, budget)?,
        plain,
        elimination::extract,
        budget,
    )?;
    let equations = basis
        .into_iter()
        .map(|member| member.sorted(Order::Lex).with_positive_lead());
    Ok(equations.map(Polynomial::from_whole).collect())
}
