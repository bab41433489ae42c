//! Quotients of polynomials.

use dashu_ratio::RBig;

use crate::budget::Budget;
use crate::decimal::parse_decimal;
use crate::error::{Error, Result};
use crate::gcd::{Split, split};
use crate::polynomial::Polynomial;
use crate::whole::WholePolynomial;

/// A quotient of polynomials, always in lowest terms, so equal functions compare equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalFunction {
    pub(crate) numerator: WholePolynomial,
    /// Its leading coefficient is positive.
    pub(crate) denominator: WholePolynomial,
}

impl From<&Polynomial> for RationalFunction {
    fn from(polynomial: &Polynomial) -> Self {
        Self {
            numerator: polynomial.numerator().clone(),
            denominator: WholePolynomial::constant(polynomial.denominator().clone()),
        }
    }
}

impl RationalFunction {
    /// A constant.
    pub fn constant(value: RBig) -> Self {
        Self::from(&Polynomial::constant(value))
    }

    /// The exact value of text such as `12`, `-0.1` or `2.5e-3`.
    pub fn from_decimal(text: &str) -> Result<Self> {
        parse_decimal(text).map(Self::constant)
    }

    /// The variable with this number. A map's parameters are 0 and 1.
    pub fn variable(index: usize) -> Result<Self> {
        Ok(Self::from(&Polynomial::variable(index)?))
    }

    /// Whether this is the constant 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<RBig> {
        let (numerator, denominator) = (&self.numerator, &self.denominator);
        Some(RBig::from_parts_signed(
            numerator.as_constant()?,
            denominator.as_constant()?,
        ))
    }

    /// The value, if it is a whole number that [`RationalFunction::pow`] takes.
    pub fn as_whole(&self) -> Option<i64> {
        let value = self
            .numerator
            .as_constant()
            .filter(|_| self.denominator.is_one())?;
        value.try_into().ok()
    }

    /// `-self`.
    pub fn neg(&self) -> Self {
        Self {
            numerator: self.numerator.clone().neg(),
            denominator: self.denominator.clone(),
        }
    }

    /// `self + other`.
    pub fn add(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let Split {
            gcd: shared,
            cofactors: [own, others],
        } = split(&self.denominator, &other.denominator, budget)?;
        let left = self.numerator.mul(&others, budget)?;
        let sum = left.add(&other.numerator.mul(&own, budget)?, budget)?;
        // Only a factor that both denominators have can cancel.
        let [numerator, shared] = split(&sum, &shared, budget)?.cofactors;
        Ok(Self {
            numerator,
            denominator: shared.mul(&own, budget)?.mul(&others, budget)?,
        })
    }

    /// `self - other`.
    pub fn sub(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        self.add(&other.neg(), budget)
    }

    /// `self * other`.
    pub fn mul(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let [a, d] = split(&self.numerator, &other.denominator, budget)?.cofactors;
        let [c, b] = split(&other.numerator, &self.denominator, budget)?.cofactors;
        Ok(Self {
            numerator: a.mul(&c, budget)?,
            denominator: b.mul(&d, budget)?,
        })
    }

    /// `self / other`.
    pub fn div(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        self.mul(&other.reciprocal()?, budget)
    }

    /// `self^exponent`, where `0^0` is 1.
    pub fn pow(&self, exponent: i64, budget: &mut Budget) -> Result<Self> {
        let base = if exponent < 0 {
            &self.reciprocal()?
        } else {
            self
        };
        Ok(Self {
            numerator: base.numerator.pow(exponent.unsigned_abs(), budget)?,
            denominator: base.denominator.pow(exponent.unsigned_abs(), budget)?,
        })
    }

    fn reciprocal(&self) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let (numerator, denominator) = (self.denominator.clone(), self.numerator.clone());
        Ok(Self {
            numerator: if denominator.leads_negative() {
                numerator.neg()
            } else {
                numerator
            },
            denominator: denominator.with_positive_lead(),
        })
    }
}
