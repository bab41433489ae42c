//! Buchberger's algorithm on primitive polynomials.
//!
//! Two choices keep coefficients small. The oldest member that fits does the reducing, even if its
//! lead has become redundant. And tails are reduced whenever the sugar is about to rise: doing so
//! sooner spreads the huge coefficients of passing members through the whole basis.

use std::cmp::Reverse;

use dashu_int::IBig;

use super::pairs::{Pair, Pairs};
use super::reduce::{Reducer, cancelling_factors, reduce};
use crate::accumulator::Accumulator;
use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::order::{Key, Order};
use crate::race::Method;
use crate::whole::WholePolynomial;

/// A step that runs out of work changes nothing, so it can be taken again.
pub(crate) struct Buchberger {
    order: Order,
    /// The generators not yet taken in, the next one last.
    generators: Vec<Reducer>,
    /// Every member so far, the oldest first; pairs refer to them by position.
    members: Vec<Reducer>,
    /// The members whose leads are minimal.
    active: Vec<usize>,
    /// The active members with a tail that a later member reduces, the smallest lead last.
    unreduced: Vec<usize>,
    pairs: Pairs,
    /// Pairs up to this degree are known to reduce to zero.
    settled_degree: u16,
}

impl Buchberger {
    pub fn new(generators: Vec<WholePolynomial>, order: Order) -> Self {
        let prepare = |generator: WholePolynomial| {
            let sugar = generator.degree().into();
            Reducer::new(generator.sorted(order), sugar)
        };
        let mut generators: Vec<_> = generators.into_iter().filter_map(prepare).collect();
        generators.sort_by_cached_key(|generator| Reverse(priority(generator, order)));
        Self {
            order,
            generators,
            members: Vec::new(),
            active: Vec::new(),
            unreduced: Vec::new(),
            pairs: Pairs::default(),
            settled_degree: 0,
        }
    }

    /// Starts from all the members of the reduced grevlex basis up to `degree`.
    pub fn from_truncated_basis(basis: Vec<WholePolynomial>, degree: u16) -> Self {
        Self {
            settled_degree: degree,
            ..Self::new(basis, Order::Grevlex)
        }
    }

    /// Starts from a primitive Groebner basis, which leaves only the reducing to do.
    pub fn from_basis(
        basis: Vec<WholePolynomial>,
        order: Order,
        budget: &mut Budget,
    ) -> Result<Self> {
        let mut basis: Vec<_> = basis
            .into_iter()
            .filter_map(|p| Reducer::new(p, 0))
            .collect();
        basis.sort_by_cached_key(|member| order.key(&member.lead));
        let mut this = Self::new(Vec::new(), order);
        for member in basis {
            budget.spend(4 * this.members.len())?;
            if !this
                .members
                .iter()
                .any(|kept| kept.lead.divides(&member.lead))
            {
                this.members.push(member);
            }
        }
        this.active = (0..this.members.len()).collect();
        this.unreduced = (0..this.members.len()).rev().collect();
        Ok(this)
    }

    fn s_polynomial(&self, pair: &Pair, budget: &mut Budget) -> Result<Accumulator> {
        let [f, g] = pair.members.map(|member| &self.members[member]);
        let factors = cancelling_factors(f.lead_coefficient(), g.lead_coefficient(), budget)?;
        let mut sum = Accumulator::default();
        for (member, factor) in [f, g].into_iter().zip(&factors) {
            sum.add(factor, &pair.lcm.div(&member.lead), member.tail(), budget)?;
        }
        Ok(sum)
    }

    /// The primitive remainder, unless it is zero.
    fn remainder(
        &self,
        sum: Accumulator,
        reducers: &[&Reducer],
        budget: &mut Budget,
    ) -> Result<Option<Reducer>> {
        budget.spend(500 + 5 * self.members.len())?;
        let remainder = reduce(sum, reducers, self.order, budget)?;
        let polynomial = remainder.polynomial.primitive(budget)?;
        let bytes = self
            .members
            .iter()
            .map(|member| member.bytes)
            .sum::<usize>();
        budget.hold(bytes + polynomial.bytes())?;
        Ok(Reducer::new(polynomial, remainder.sugar))
    }

    fn reduce_tail(&mut self, index: usize, budget: &mut Budget) -> Result<()> {
        let others = self.active.iter().filter(|&&other| other != index);
        let reducers: Vec<_> = others.map(|&other| &self.members[other]).collect();
        let member = &self.members[index];
        if let Some(reduced) = self.remainder(as_sum(member, budget)?, &reducers, budget)? {
            self.members[index] = Reducer {
                sugar: member.sugar,
                ..reduced
            };
        }
        Ok(())
    }

    /// What `sum` adds to the basis. Inserting must not fail halfway, so it is paid for here.
    fn new_member(
        &self,
        sum: Accumulator,
        sugar: u32,
        budget: &mut Budget,
    ) -> Result<Option<Reducer>> {
        let reducers: Vec<_> = self.members.iter().collect();
        let Some(new) = self.remainder(sum, &reducers, budget)? else {
            return Ok(None);
        };
        self.pairs.pay_for_update(self.active.len(), budget)?;
        budget.spend(
            self.active
                .iter()
                .map(|&old| 4 * self.members[old].tail().len())
                .sum(),
        )?;
        Ok(Some(Reducer {
            sugar: sugar.max(new.sugar),
            ..new
        }))
    }

    fn insert(&mut self, new: Reducer) {
        if new.lead.degree() == 0 {
            *self = Self::new(Vec::new(), self.order);
        }
        self.pairs
            .update(&self.members, &self.active, &new, self.order);
        let members = &self.members;
        self.active
            .retain(|&old| !new.lead.divides(&members[old].lead));
        let is_unreduced = |old: &usize| {
            self.unreduced.contains(old)
                || members[*old]
                    .tail()
                    .iter()
                    .any(|term| new.lead.divides(&term.monomial))
        };
        self.unreduced = self.active.iter().copied().filter(is_unreduced).collect();
        self.unreduced
            .sort_by_cached_key(|&old| Reverse(self.order.key(&members[old].lead)));
        self.active.push(members.len());
        self.members.push(new);
    }

    fn basis(&self) -> Vec<WholePolynomial> {
        let mut basis: Vec<_> = self
            .active
            .iter()
            .map(|&member| &self.members[member])
            .collect();
        basis.sort_by_cached_key(|member| Reverse(self.order.key(&member.lead)));
        basis
            .into_iter()
            .map(|member| member.polynomial.clone())
            .collect()
    }
}

impl Method for Buchberger {
    fn step(&mut self, budget: &mut Budget) -> Result<Option<Vec<WholePolynomial>>> {
        let pair = self.pairs.peek();
        let generator = self.generators.last().filter(|generator| {
            pair.is_none_or(|pair| priority(generator, self.order) <= (pair.sugar, pair.key))
        });
        let newest = self.members.last();
        let sugar_stays = pair
            .zip(newest)
            .is_some_and(|(pair, newest)| pair.sugar <= newest.sugar);
        let mut new = None;
        if !sugar_stays && let Some(&index) = self.unreduced.last() {
            self.reduce_tail(index, budget)?;
            self.unreduced.pop();
        } else if let Some(generator) = generator {
            new = self.new_member(as_sum(generator, budget)?, generator.sugar, budget)?;
            self.generators.pop();
        } else if let Some(pair) = pair {
            if pair.lcm.degree() > self.settled_degree {
                new = self.new_member(self.s_polynomial(pair, budget)?, pair.sugar, budget)?;
            }
            self.pairs.pop();
        } else {
            return Ok(Some(self.basis()));
        }
        if let Some(new) = new {
            self.insert(new);
        }
        Ok(None)
    }
}

fn priority(generator: &Reducer, order: Order) -> (u32, Key) {
    (generator.sugar, order.key(&generator.lead))
}

fn as_sum(member: &Reducer, budget: &mut Budget) -> Result<Accumulator> {
    let mut sum = Accumulator::default();
    sum.add(
        &IBig::ONE,
        &Monomial::ONE,
        member.polynomial.terms(),
        budget,
    )?;
    Ok(sum)
}
