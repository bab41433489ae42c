//! A rational map over one common denominator, and exact tests on it.

use dashu_int::IBig;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::gcd::split;
use crate::order::Order;
use crate::rational_function::RationalFunction;
use crate::whole::{Term, WholePolynomial};

/// The point (X / W, Y / W, Z / W) as polynomials X, Y, Z, W in the variables 0 and 1.
pub(crate) struct RationalMap(pub [WholePolynomial; 4]);

impl RationalMap {
    pub fn new(coordinates: &[RationalFunction; 3], budget: &mut Budget) -> Result<Self> {
        let mut parts = [(); 4].map(|()| WholePolynomial::one());
        for (axis, coordinate) in coordinates.iter().enumerate() {
            if (coordinate.numerator.support() | coordinate.denominator.support()) > 0b11 {
                return Err(Error::TooManyParameters);
            }
            let [surplus, missing] = split(&parts[3], &coordinate.denominator, budget)?.cofactors;
            for earlier in (0..axis).chain([3]) {
                parts[earlier] = parts[earlier].mul(&missing, budget)?;
            }
            parts[axis] = coordinate.numerator.mul(&surplus, budget)?;
        }
        Ok(Self(parts))
    }

    pub fn denominator(&self) -> &WholePolynomial {
        &self.0[3]
    }

    pub fn degree(&self) -> u16 {
        self.0
            .iter()
            .map(WholePolynomial::degree)
            .max()
            .unwrap_or(0)
    }

    /// Whether the image is a surface: the two tangents are not parallel everywhere.
    pub fn is_surface(&self, budget: &mut Budget) -> Result<bool> {
        let w = self.denominator();
        let mut tangents = Vec::new();
        for part in &self.0[..3] {
            let mut slope = |p| cross([&part.derivative(p), part], [&w.derivative(p), w], budget);
            tangents.push([slope(0)?, slope(1)?]);
        }
        for (a, b) in [(0, 1), (0, 2), (1, 2)] {
            if !cross(tangents[a].each_ref(), tangents[b].each_ref(), budget)?.is_zero() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether substituting the map in `equation` gives exactly zero.
    ///
    /// Cleared of denominators, the result is a polynomial of known degrees in the parameters. It
    /// is zero if it is zero on a grid with one more line each way than those degrees.
    pub fn satisfies(&self, equation: &WholePolynomial, budget: &mut Budget) -> Result<bool> {
        let degree = equation.degree();
        let equation = equation.clone().sorted(Order::Lex);
        let grid = |parameter| {
            let degrees = self
                .0
                .each_ref()
                .map(|part| i64::from(part.degree_in(parameter)));
            let term_degree = |term: &Term| {
                let factors = homogeneous_exponents(term, degree).into_iter().zip(degrees);
                factors
                    .map(|(exponent, degree)| exponent as i64 * degree)
                    .sum()
            };
            let highest: i64 = equation.terms().iter().map(term_degree).max().unwrap_or(0);
            (0..=highest).map(move |line| IBig::from(line - highest / 2))
        };
        let v_lines = grid(1);
        for u in grid(0) {
            let curve = self.0.iter().map(|part| part.at(0, &u, budget));
            let curve = curve.collect::<Result<Vec<_>>>()?;
            for v in v_lines.clone() {
                let mut powers = Vec::new();
                for part in &curve {
                    let value = part.at(1, &v, budget)?.as_constant().unwrap_or_default();
                    powers.push(budget.powers(&value, degree)?);
                }
                if !evaluate(&equation, degree, &powers, budget)?.is_zero() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

fn cross(
    a: [&WholePolynomial; 2],
    b: [&WholePolynomial; 2],
    budget: &mut Budget,
) -> Result<WholePolynomial> {
    a[0].mul(b[1], budget)?
        .sub(&a[1].mul(b[0], budget)?, budget)
}

/// The exponents of X, Y, Z and W in a term made up to `degree`.
fn homogeneous_exponents(term: &Term, degree: u16) -> [usize; 4] {
    let [x, y, z] = [0, 1, 2].map(|axis| term.monomial.exponent(axis));
    [x, y, z, degree - term.monomial.degree()].map(usize::from)
}

/// The value of an equation in lex order, made homogeneous, from the powers of X, Y, Z and W.
fn evaluate(
    equation: &WholePolynomial,
    degree: u16,
    powers: &[Vec<IBig>],
    budget: &mut Budget,
) -> Result<IBig> {
    let same_xy = |a: &Term, b: &Term| a.monomial.exponents()[..2] == b.monomial.exponents()[..2];
    let mut total = IBig::ZERO;
    for run in equation.terms().chunk_by(same_xy) {
        let mut sum = IBig::ZERO;
        for term in run {
            let [_, _, z, w] = homogeneous_exponents(term, degree);
            let zw = budget.mul(&powers[2][z], &powers[3][w])?;
            sum += budget.mul(&term.coefficient, &zw)?;
        }
        let [x, y, ..] = homogeneous_exponents(&run[0], degree);
        let xy = budget.mul(&powers[0][x], &powers[1][y])?;
        total += budget.mul(&sum, &xy)?;
    }
    Ok(total)
}
