//! From residues modulo many primes back to fractions.

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;

use super::prime_field::PrimeField;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::words;

/// Bits of the modulus left unused, so that arbitrary residues seldom pass for fractions.
const SPARE_BITS: usize = 10;

/// A vector of fractions, known modulo a product of primes.
pub(super) struct Lift {
    modulus: IBig,
    residues: Vec<IBig>,
}

impl Lift {
    pub fn new() -> Self {
        Self {
            modulus: IBig::ONE,
            residues: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.residues.len() * (size_of::<IBig>() + 8 * words(&self.modulus))
    }

    /// Adds the vector modulo one more prime, by the Chinese remainder theorem.
    pub fn extend(&mut self, image: &[u32], field: PrimeField, budget: &mut Budget) -> Result<()> {
        self.residues.resize(image.len(), IBig::ZERO);
        let inverse = field.inverse(field.residue(&self.modulus));
        for (residue, &wanted) in self.residues.iter_mut().zip(image) {
            budget.spend(50 + 5 * words(residue))?;
            let digit = field.mul(field.sub(wanted, field.residue(residue)), inverse);
            *residue += budget.mul(&self.modulus, &digit.into())?;
        }
        self.modulus = budget.mul(&self.modulus, &field.prime.into())?;
        Ok(())
    }

    /// Small numerators that fit the residues, followed by their common denominator.
    pub fn reconstruct(&self, budget: &mut Budget) -> Result<Option<Vec<IBig>>> {
        let bound = IBig::ONE << (self.modulus.bit_len().saturating_sub(SPARE_BITS) / 2);
        let mut denominator = IBig::ONE;
        let mut numerators: Vec<IBig> = Vec::new();
        for residue in &self.residues {
            // With the denominator so far taken out, most entries are whole and cost one step.
            let scaled = budget.mul(residue, &denominator)?;
            let (numerator, extra) = self.fraction(scaled, &bound, budget)?;
            if !extra.is_one() {
                denominator = budget.mul(&denominator, &extra)?;
                if denominator > bound {
                    return Ok(None);
                }
                for earlier in &mut numerators {
                    *earlier = budget.mul(earlier, &extra)?;
                }
            }
            numerators.push(numerator);
        }
        numerators.push(denominator);
        Ok(Some(numerators))
    }

    /// A numerator within `bound` and a positive denominator for `residue`, by Euclid's algorithm.
    fn fraction(&self, residue: IBig, bound: &IBig, budget: &mut Budget) -> Result<(IBig, IBig)> {
        let mut previous = (self.modulus.clone(), IBig::ZERO);
        let mut current = (residue, IBig::ONE);
        while current.0 > *bound {
            let quotient = budget.div(&previous.0, &current.0)?;
            previous.0 -= budget.mul(&quotient, &current.0)?;
            previous.1 -= budget.mul(&quotient, &current.1)?;
            std::mem::swap(&mut previous, &mut current);
        }
        let (numerator, denominator) = current;
        Ok((numerator * denominator.signum(), denominator.abs()))
    }
}
