//! Lex and elimination bases by way of the grevlex basis, which is far cheaper to find.
//!
//! With finitely many solutions, linear algebra changes the order. Otherwise the grevlex basis is
//! homogenized, so that Buchberger's algorithm advances degree by degree without detours.

use super::buchberger::Buchberger;
use super::fglm::Fglm;
use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::MAX_VARIABLES;
use crate::order::Order;
use crate::race::Method;
use crate::whole::WholePolynomial;

/// The variable that makes polynomials homogeneous. As the last one, it leaves the lex and
/// elimination orders of their terms as they are.
const HOMOGENIZER: usize = MAX_VARIABLES;

pub(crate) struct Conversion {
    target: Order,
    algorithm: Algorithm,
}

enum Algorithm {
    Grevlex(Buchberger),
    Linear(Fglm),
    Homogeneous(Buchberger),
}

impl Conversion {
    pub fn new(generators: Vec<WholePolynomial>, target: Order) -> Self {
        Self {
            target,
            algorithm: Algorithm::Grevlex(Buchberger::new(generators, Order::Grevlex)),
        }
    }

    fn after_grevlex(&self, basis: &[WholePolynomial]) -> Algorithm {
        if let Some(fglm) = Fglm::new(basis, self.target) {
            return Algorithm::Linear(fglm);
        }
        let homogenize = |member: &WholePolynomial| {
            let degree = member.degree();
            member.map_monomials(self.target, |m| {
                m.with_exponent(HOMOGENIZER, degree - m.degree())
            })
        };
        Algorithm::Homogeneous(Buchberger::new(
            basis.iter().map(homogenize).collect(),
            self.target,
        ))
    }
}

impl Method for Conversion {
    fn step(&mut self, budget: &mut Budget) -> Result<Option<Vec<WholePolynomial>>> {
        match &mut self.algorithm {
            Algorithm::Grevlex(buchberger) => {
                if let Some(basis) = buchberger.step(budget)? {
                    self.algorithm = self.after_grevlex(&basis);
                }
                Ok(None)
            }
            Algorithm::Linear(fglm) => fglm.step(budget),
            Algorithm::Homogeneous(buchberger) => {
                let Some(basis) = buchberger.step(budget)? else {
                    return Ok(None);
                };
                let restore = |member: &WholePolynomial| {
                    member.map_monomials(self.target, |m| m.with_exponent(HOMOGENIZER, 0))
                };
                let basis = basis.iter().map(restore).collect();
                Buchberger::from_basis(basis, self.target, budget)?
                    .run(budget)
                    .map(Some)
            }
        }
    }
}
