//! Implicitization: from a rational chart to the equations of its image.

mod chart;
pub(crate) mod elimination;
mod field;
mod interpolation;
mod lift;
mod samples;

pub(crate) use chart::Chart;
#[cfg(test)]
pub(crate) use field::Field;
pub(crate) use interpolation::Interpolation;

use crate::budget::Budget;
use crate::error::Result;
use crate::order::Order;
use crate::polynomial::Polynomial;
use crate::race::race;
use crate::rational_function::RationalFunction;

/// The equations of the smallest variety that contains the image of a chart.
///
/// `coordinates` are x, y and z as functions of the variables 0 and 1, or of one of them for a
/// curve. The equations are in the variables of [`Variables::xyz`](crate::Variables::xyz). A
/// surface has one, which is irreducible. A curve or a point has several: the reduced grevlex basis
/// of its ideal. Each has coprime whole coefficients and a positive leading one in [`Order::Lex`].
pub fn implicitize(
    coordinates: &[RationalFunction; 3],
    budget: &mut Budget,
) -> Result<Vec<Polynomial>> {
    let chart = Chart::new(coordinates, budget)?;
    let plain = elimination::start(coordinates, &chart, budget)?;
    let basis = race(
        Interpolation::new(&chart, budget)?,
        plain,
        elimination::extract,
        budget,
    )?;
    let equations = basis
        .into_iter()
        .map(|member| member.sorted(Order::Lex).with_positive_lead());
    Ok(equations.map(Polynomial::from_whole).collect())
}
