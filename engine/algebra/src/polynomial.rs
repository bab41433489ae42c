//! Polynomials over the rationals.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::accumulator::Accumulator;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::monomial::{MAX_VARIABLES, Monomial};
use crate::order::Order;
use crate::whole::{Term, WholePolynomial};

/// A polynomial with exact rational coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    /// In lex order.
    numerator: WholePolynomial,
    /// Positive, and coprime to the numerator.
    denominator: IBig,
}

impl Polynomial {
    /// A single term.
    pub fn term(coefficient: RBig, monomial: Monomial) -> Self {
        let (numerator, denominator) = coefficient.into_parts();
        Self {
            numerator: WholePolynomial::term(numerator, monomial),
            denominator: denominator.into(),
        }
    }

    /// A constant.
    pub fn constant(value: RBig) -> Self {
        Self::term(value, Monomial::ONE)
    }

    /// The variable with this number.
    pub fn variable(index: usize) -> Result<Self> {
        if index >= MAX_VARIABLES {
            return Err(Error::VariableLimit);
        }
        Ok(Self::term(RBig::ONE, Monomial::power(index, 1)))
    }

    pub(crate) fn from_whole(whole: WholePolynomial) -> Self {
        Self {
            numerator: whole.sorted(Order::Lex),
            denominator: IBig::ONE,
        }
    }

    /// The multiple of a primitive polynomial with a positive lead that leads with 1.
    pub(crate) fn monic(primitive: &WholePolynomial) -> Self {
        Self {
            numerator: primitive.clone().sorted(Order::Lex),
            denominator: primitive
                .lead()
                .map_or(IBig::ONE, |lead| lead.coefficient.clone()),
        }
    }

    fn in_lowest_terms(
        numerator: WholePolynomial,
        denominator: IBig,
        budget: &mut Budget,
    ) -> Result<Self> {
        let common = budget.content([&denominator].into_iter().chain(numerator.coefficients()))?;
        Ok(Self {
            numerator: numerator.div_exact(&common, budget)?,
            denominator: budget.div(&denominator, &common)?,
        })
    }

    pub(crate) fn numerator(&self) -> &WholePolynomial {
        &self.numerator
    }

    pub(crate) fn denominator(&self) -> &IBig {
        &self.denominator
    }

    /// The coefficients and monomials, the largest in `order` first.
    pub fn terms(&self, order: Order) -> Vec<(RBig, Monomial)> {
        let sorted = self.numerator.clone().sorted(order);
        sorted
            .terms()
            .iter()
            .map(|term| (self.coefficient(term), term.monomial))
            .collect()
    }

    /// The coefficient that a term of the numerator stands for.
    pub(crate) fn coefficient(&self, term: &Term) -> RBig {
        RBig::from_parts(term.coefficient.clone(), (&self.denominator).unsigned_abs())
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.numerator.terms().len()
    }

    /// The total degree, which is 0 for the zero polynomial.
    pub fn degree(&self) -> u16 {
        self.numerator.degree()
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<RBig> {
        let numerator = self.numerator.as_constant()?;
        Some(RBig::from_parts(
            numerator,
            (&self.denominator).unsigned_abs(),
        ))
    }

    /// The sum of any number of polynomials, in time that grows with their total size.
    pub fn sum<'a>(
        parts: impl IntoIterator<Item = &'a Self, IntoIter: Clone>,
        budget: &mut Budget,
    ) -> Result<Self> {
        let parts = parts.into_iter();
        let mut denominator = IBig::ONE;
        for part in parts.clone() {
            let common = budget.gcd(&denominator, &part.denominator)?;
            let missing = budget.div(&part.denominator, &common)?;
            denominator = budget.mul(&denominator, &missing)?;
        }
        let mut sum = Accumulator::default();
        for part in parts {
            let factor = budget.div(&denominator, &part.denominator)?;
            sum.add(&factor, &Monomial::ONE, part.numerator.terms(), budget)?;
        }
        Self::in_lowest_terms(sum.finish(Order::Lex), denominator, budget)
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
        Self::sum([self, other], budget)
    }

    /// `self - other`.
    pub fn sub(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        self.add(&other.neg(), budget)
    }

    /// `self * other`.
    pub fn mul(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let numerator = self.numerator.mul(&other.numerator, budget)?;
        let denominator = budget.mul(&self.denominator, &other.denominator)?;
        Self::in_lowest_terms(numerator, denominator, budget)
    }

    /// `self^exponent`, where `0^0` is 1.
    pub fn pow(&self, exponent: u64, budget: &mut Budget) -> Result<Self> {
        let denominator = WholePolynomial::constant(self.denominator.clone());
        Ok(Self {
            numerator: self.numerator.pow(exponent, budget)?,
            denominator: denominator
                .pow(exponent, budget)?
                .as_constant()
                .unwrap_or(IBig::ONE),
        })
    }

    /// The multiple with coprime whole coefficients whose leading one in `order` is positive.
    pub fn primitive(&self, order: Order, budget: &mut Budget) -> Result<Self> {
        Ok(Self::from_whole(
            self.numerator.clone().sorted(order).primitive(budget)?,
        ))
    }
}
