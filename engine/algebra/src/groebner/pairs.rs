//! The pairs whose S-polynomials are still to be reduced, thinned by the criteria of Gebauer and
//! Moeller and served by least sugar, then least lcm.

use std::cmp::Reverse;

use super::reduce::Reducer;
use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::order::{Key, Order};

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub members: [usize; 2],
    pub lcm: Monomial,
    pub sugar: u32,
    pub key: Key,
}

/// Sorted, with the next pair last.
#[derive(Default)]
pub(super) struct Pairs(Vec<Pair>);

impl Pairs {
    pub fn peek(&self) -> Option<&Pair> {
        self.0.last()
    }

    pub fn pop(&mut self) {
        self.0.pop();
    }

    /// Pays in advance for [`Pairs::update`] with this many active members.
    pub fn pay_for_update(&self, active: usize, budget: &mut Budget) -> Result<()> {
        budget.hold((self.0.len() + active) * size_of::<Pair>())?;
        budget.spend(30 * self.0.len() + active * (150 + active))
    }

    /// Takes account of `new`, which is about to be appended to `members`.
    pub fn update(&mut self, members: &[Reducer], active: &[usize], new: &Reducer, order: Order) {
        // An old pair follows from the two that its members form with the new one.
        self.0.retain(|pair| {
            !new.lead.divides(&pair.lcm)
                || pair
                    .members
                    .iter()
                    .any(|&old| members[old].lead.lcm(&new.lead) == pair.lcm)
        });

        let coprime = |pair: &Pair| {
            pair.lcm.degree() == members[pair.members[0]].lead.degree() + new.lead.degree()
        };
        let pair_with = |&old: &usize| {
            let lcm = members[old].lead.lcm(&new.lead);
            let sugar = members[old].sugar_at(&lcm).max(new.sugar_at(&lcm));
            Pair {
                members: [old, members.len()],
                lcm,
                sugar,
                key: order.key(&lcm),
            }
        };
        let mut candidates: Vec<_> = active.iter().map(pair_with).collect();
        // Divisors come before their multiples. A coprime pair reduces to zero, and comes first
        // among equals so that it takes them with it.
        candidates.sort_by_key(|pair| (pair.lcm.degree(), !coprime(pair), pair.sugar));
        let mut minimal: Vec<Pair> = Vec::new();
        for pair in candidates {
            if !minimal.iter().any(|kept| kept.lcm.divides(&pair.lcm)) {
                minimal.push(pair);
            }
        }
        self.0
            .extend(minimal.into_iter().filter(|pair| !coprime(pair)));
        self.0.sort_by_key(|pair| Reverse((pair.sugar, pair.key)));
    }
}
