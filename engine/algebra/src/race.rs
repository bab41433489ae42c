//! Runs a specialised method and plain Buchberger in turns until one has the answer.
//!
//! The specialised methods win by far on dense input and lose by far on some sparse input of high
//! degree, such as `z = x^50 + y^50`, and nothing cheap tells the two apart. Turns are measured in
//! work, so the winner is the same on every run.

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::groebner::Buchberger;
use crate::whole::WholePolynomial;

/// Buchberger's first turn, in which it settles most small problems alone.
const HEAD_START: u64 = 400_000;

/// How many times longer the specialised method's turns are than Buchberger's.
const ADVANTAGE: u64 = 5;

/// A computation of a reduced Groebner basis in short steps.
pub(crate) trait Method {
    /// Works on, and returns the basis once it is known: primitive, the largest lead first.
    fn step(&mut self, budget: &mut Budget) -> Result<Option<Vec<WholePolynomial>>>;

    fn run(&mut self, budget: &mut Budget) -> Result<Vec<WholePolynomial>> {
        loop {
            if let Some(basis) = self.step(budget)? {
                return Ok(basis);
            }
        }
    }
}

/// `extract` turns the basis from `plain` into the answer that `special` gives.
pub(crate) fn race(
    mut special: impl Method,
    mut plain: Buchberger,
    extract: impl Fn(Vec<WholePolynomial>) -> Vec<WholePolynomial>,
    budget: &mut Budget,
) -> Result<Vec<WholePolynomial>> {
    let mut turn = ADVANTAGE * HEAD_START;
    loop {
        match budget.capped(turn / ADVANTAGE, |budget| plain.run(budget)) {
            Err(Error::WorkLimit(_)) => {}
            Err(error) if error.is_overgrowth() => {
                drop(plain);
                return special.run(budget);
            }
            result => return result.map(extract),
        }
        let start = budget.work();
        while budget.work() - start < turn {
            match special.step(budget) {
                Ok(None) => {}
                Ok(Some(basis)) => return Ok(basis),
                Err(error) if error.is_overgrowth() => {
                    drop(special);
                    return plain.run(budget).map(extract);
                }
                Err(error) => return Err(error),
            }
        }
        turn = (budget.work() - start).saturating_add(turn / 2);
    }
}
