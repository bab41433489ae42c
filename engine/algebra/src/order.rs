//! Monomial orders.

use std::array;
use std::cmp::Ordering;
use std::str::FromStr;

use crate::error::Error;
use crate::monomial::{Monomial, SLOTS};

/// A monomial order. Variable 0 is the largest in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// By the first exponent that differs.
    Lex,
    /// By total degree, then as `Lex`.
    Grlex,
    /// By total degree, then the smaller last exponent that differs wins.
    Grevlex,
    /// `Grevlex` on this many first variables, then `Grevlex` on the rest.
    Elimination(usize),
}

/// Stands for a monomial in comparisons: keys compare as their monomials do.
pub(crate) type Key = [u128; 4];

impl Order {
    /// Compares two monomials.
    pub fn compare(self, a: &Monomial, b: &Monomial) -> Ordering {
        self.key(a).cmp(&self.key(b))
    }

    pub(crate) fn key(self, monomial: &Monomial) -> Key {
        let exponents = monomial.exponents();
        let mut digits = [0; SLOTS + 1];
        match self {
            Self::Lex => digits[..SLOTS].copy_from_slice(exponents),
            Self::Grlex => {
                digits[0] = monomial.degree();
                digits[1..].copy_from_slice(exponents);
            }
            Self::Grevlex => grevlex_digits(exponents, &mut digits),
            Self::Elimination(count) => {
                let (first, rest) = exponents.split_at(count.min(SLOTS));
                grevlex_digits(first, &mut digits);
                grevlex_digits(rest, &mut digits[first.len()..]);
            }
        }
        array::from_fn(|word| {
            let digits = digits[8 * word..][..8].iter();
            digits.fold(0, |key, &digit| key << 16 | u128::from(digit))
        })
    }
}

/// Writes as many digits as there are exponents: the degree settles the first exponent.
#[inline]
fn grevlex_digits(exponents: &[u16], digits: &mut [u16]) {
    digits[0] = exponents.iter().sum();
    for (digit, exponent) in digits[1..].iter_mut().zip(exponents.iter().skip(1).rev()) {
        *digit = !exponent;
    }
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.to_ascii_lowercase().as_str() {
            "lex" => Ok(Self::Lex),
            "grlex" | "deglex" => Ok(Self::Grlex),
            "grevlex" | "degrevlex" => Ok(Self::Grevlex),
            _ => Err(Error::NotAnOrder(name.into())),
        }
    }
}
