//! A walk up through the monomials that no leading monomial found so far divides.

use std::collections::BTreeMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::{Monomial, variables_in};
use crate::order::{Key, Order};

/// Each monomial from [`Staircase::next`] is handed back as standard or as leading.
pub(crate) struct Staircase {
    order: Order,
    support: u32,
    frontier: BTreeMap<Key, Monomial>,
    leads: Vec<Monomial>,
}

impl Staircase {
    /// Starts at 1 and uses the variables in the bits of `support`.
    pub fn new(order: Order, support: u32) -> Self {
        let frontier = [(order.key(&Monomial::ONE), Monomial::ONE)].into();
        Self {
            order,
            support,
            frontier,
            leads: Vec::new(),
        }
    }

    pub fn next(&mut self, budget: &mut Budget) -> Result<Option<Monomial>> {
        budget.hold(self.frontier.len() * 2 * size_of::<(Key, Monomial)>())?;
        while let Some((_, monomial)) = self.frontier.pop_first() {
            budget.spend(200 + 4 * self.leads.len())?;
            if !self.leads.iter().any(|lead| lead.divides(&monomial)) {
                return Ok(Some(monomial));
            }
        }
        Ok(None)
    }

    pub fn mark_standard(&mut self, monomial: &Monomial) -> Result<()> {
        for variable in variables_in(self.support) {
            let multiple = monomial.mul(&Monomial::power(variable, 1))?;
            self.frontier.insert(self.order.key(&multiple), multiple);
        }
        Ok(())
    }

    pub fn mark_leading(&mut self, monomial: Monomial) {
        self.leads.push(monomial);
    }

    /// The leading monomials, the smallest first.
    pub fn leads(&self) -> &[Monomial] {
        &self.leads
    }
}
