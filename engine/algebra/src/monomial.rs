//! Products of variables.

use std::array;

use crate::error::{Error, Result};

/// The most variables of a polynomial.
pub const MAX_VARIABLES: usize = 30;

/// The highest total degree. Twice this fits an exponent, so products are checked afterwards.
pub const MAX_DEGREE: u16 = 30_000;

/// The number of exponents. The last is kept for homogenizing.
pub(crate) const SLOTS: usize = MAX_VARIABLES + 1;

/// A product of variables.
// The exponents, then their sum. A fixed size lets the loops below compile to vector instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Monomial([u16; SLOTS + 1]);

impl Monomial {
    /// The empty product.
    pub const ONE: Self = Self([0; SLOTS + 1]);

    pub(crate) fn power(variable: usize, exponent: u16) -> Self {
        Self::ONE.with_exponent(variable, exponent)
    }

    /// The exponent of a variable.
    pub fn exponent(&self, variable: usize) -> u16 {
        self.exponents().get(variable).copied().unwrap_or(0)
    }

    /// The sum of the exponents.
    pub fn degree(&self) -> u16 {
        self.0[SLOTS]
    }

    pub(crate) fn exponents(&self) -> &[u16] {
        &self.0[..SLOTS]
    }

    /// The variables that occur, as bits.
    pub(crate) fn support(&self) -> u32 {
        let exponents = self.exponents().iter().rev();
        exponents.fold(0, |bits, &exponent| bits << 1 | u32::from(exponent > 0))
    }

    pub(crate) fn with_exponent(mut self, variable: usize, exponent: u16) -> Self {
        self.0[SLOTS] = self.degree() - self.0[variable] + exponent;
        self.0[variable] = exponent;
        self
    }

    #[inline]
    pub(crate) fn mul(&self, other: &Self) -> Result<Self> {
        if self.degree() + other.degree() > MAX_DEGREE {
            return Err(Error::DegreeLimit);
        }
        Ok(Self(array::from_fn(|i| self.0[i].wrapping_add(other.0[i]))))
    }

    /// The quotient by a monomial that divides this one.
    pub(crate) fn div(&self, divisor: &Self) -> Self {
        Self(array::from_fn(|i| self.0[i] - divisor.0[i]))
    }

    /// Whether `other` is a multiple of this monomial.
    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        let pairs = self.0.iter().zip(&other.0);
        pairs.fold(0, |excess, (a, b)| excess | a.saturating_sub(*b)) == 0
    }

    pub(crate) fn lcm(&self, other: &Self) -> Self {
        let mut lcm = Self(array::from_fn(|i| self.0[i].max(other.0[i])));
        lcm.0[SLOTS] = lcm.exponents().iter().sum();
        lcm
    }
}

/// The variables of a set of bits, from the first.
pub(crate) fn variables_in(support: u32) -> impl Iterator<Item = usize> {
    (0..SLOTS).filter(move |variable| support >> variable & 1 == 1)
}
