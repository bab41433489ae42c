//! Whole-number arithmetic that is paid for from a budget.

use dashu_base::{Abs, Gcd};
use dashu_int::IBig;

use crate::budget::Budget;
use crate::error::{Error, Result};

/// One operation cannot be interrupted, so this is what keeps cancelling prompt.
pub(crate) const MAX_BITS: usize = 1 << 20;

/// The cost of any operation, however small its numbers: mostly allocation.
const CALL_COST: usize = 30;

pub(crate) fn words(number: &IBig) -> usize {
    number.as_sign_words().1.len()
}

impl Budget<'_> {
    #[inline]
    pub(crate) fn mul(&mut self, a: &IBig, b: &IBig) -> Result<IBig> {
        self.pay_for_product(words(a), words(b))?;
        Ok(a * b)
    }

    /// The powers of `base` with the exponents from 0 to `highest`.
    pub(crate) fn powers(&mut self, base: &IBig, highest: u16) -> Result<Vec<IBig>> {
        let mut powers = vec![IBig::ONE];
        for exponent in 0..usize::from(highest) {
            let power = self.mul(&powers[exponent], base)?;
            self.hold(4 * words(&power) * exponent)?;
            powers.push(power);
        }
        Ok(powers)
    }

    /// The quotient, rounded towards zero, by a `divisor` that is not zero.
    pub(crate) fn div(&mut self, dividend: &IBig, divisor: &IBig) -> Result<IBig> {
        let quotient_words = words(dividend).saturating_sub(words(divisor)) + 1;
        self.spend(2 * CALL_COST + quotient_words * (words(divisor) + 8))?;
        Ok(dividend / divisor)
    }

    /// The greatest common divisor, never negative.
    pub(crate) fn gcd(&mut self, a: &IBig, b: &IBig) -> Result<IBig> {
        if a.is_zero() || b.is_zero() {
            return Ok((a + b).abs());
        }
        self.pay_for_gcd(words(a), words(b))?;
        Ok(a.gcd(b).into())
    }

    /// The greatest common divisor of all `numbers`, or zero for none.
    pub(crate) fn content<'n>(&mut self, numbers: impl Iterator<Item = &'n IBig>) -> Result<IBig> {
        let mut content = IBig::ZERO;
        for number in numbers {
            // Most numbers are multiples already, and a division is much cheaper than a gcd.
            let rest = if content.is_zero() {
                number.clone()
            } else {
                let quotient_words = words(number).saturating_sub(words(&content)) + 1;
                self.spend(2 * CALL_COST + quotient_words * (words(&content) + 8))?;
                number % &content
            };
            content = self.gcd(&content, &rest)?;
            if content.is_one() {
                break;
            }
        }
        Ok(content)
    }

    #[inline]
    pub(crate) fn pay_for_product(&mut self, a_words: usize, b_words: usize) -> Result<()> {
        if a_words + b_words > MAX_BITS / 64 {
            return Err(Error::CoefficientLimit);
        }
        self.spend(CALL_COST + (a_words + 1) * (b_words + 1))
    }

    pub(crate) fn pay_for_gcd(&mut self, a_words: usize, b_words: usize) -> Result<()> {
        if a_words.max(b_words) > MAX_BITS / 64 {
            return Err(Error::CoefficientLimit);
        }
        self.spend(CALL_COST + a_words.min(b_words) * (200 + 4 * a_words.max(b_words)))
    }
}
