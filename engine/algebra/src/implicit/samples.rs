//! Linear relations among monomials in x, y, z at points of a map, modulo a prime.
//!
//! The matrix of values is kept as L U and grows by one monomial and one point at a time. A zero
//! pivot means that the relation which holds at all earlier points holds at the new one too.

use super::prime_field::PrimeField;
use super::rational_map::RationalMap;
use crate::budget::Budget;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::words;

/// A point as the powers of its coordinates, which are found as they are needed.
struct Point([Vec<u32>; 3]);

impl Point {
    fn value(&mut self, monomial: &Monomial, field: PrimeField) -> u32 {
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let (powers, exponent) = (&mut self.0[axis], usize::from(monomial.exponent(axis)));
            while powers.len() <= exponent {
                powers.push(field.mul(powers[powers.len() - 1], powers[1]));
            }
            powers[exponent]
        });
        field.mul(field.mul(x, y), z)
    }
}

pub(super) struct Samples {
    field: PrimeField,
    /// The terms of X, Y, Z and W as a coefficient and the exponents of u and v.
    map: [Vec<(u32, [u32; 2])>; 4],
    random: u64,
    points: Vec<Point>,
    independent: Vec<Monomial>,
    /// The rows of L and the columns of U, without the diagonal, so that all sums run along memory.
    lower: Vec<Vec<u32>>,
    upper: Vec<Vec<u32>>,
    inverse_pivots: Vec<u32>,
}

impl Samples {
    /// `None` if the prime divides the map's denominator.
    pub fn new(map: &RationalMap, field: PrimeField, budget: &mut Budget) -> Result<Option<Self>> {
        let mut parts = [const { Vec::new() }; 4];
        for (part, terms) in map.0.iter().zip(&mut parts) {
            for term in part.terms() {
                budget.spend(50 + 5 * words(&term.coefficient))?;
                let exponents = [0, 1].map(|parameter| term.monomial.exponent(parameter).into());
                terms.push((field.residue(&term.coefficient), exponents));
            }
        }
        Ok(parts[3]
            .iter()
            .any(|&(coefficient, _)| coefficient != 0)
            .then(|| Self {
                field,
                map: parts,
                random: field.prime.into(),
                points: Vec::new(),
                independent: Vec::new(),
                lower: Vec::new(),
                upper: Vec::new(),
                inverse_pivots: Vec::new(),
            }))
    }

    /// The monomials taken in so far. They are independent over the rationals too, for certain.
    pub fn independent(&self) -> &[Monomial] {
        &self.independent
    }

    /// Takes `monomial` in, or returns the coefficients `c` with which
    /// `monomial + c[0] * independent[0] + ...` is zero at all the points.
    pub fn offer(&mut self, monomial: Monomial, budget: &mut Budget) -> Result<Option<Vec<u32>>> {
        let (field, size) = (self.field, self.independent.len());
        budget.hold(4 * size * (size + 3 * usize::from(monomial.degree())))?;
        budget.spend(size * (size / 2 + 80))?;
        let mut point = self.next_point(budget)?;
        let (mut column, mut row) = (Vec::with_capacity(size), Vec::with_capacity(size));
        for i in 0..size {
            let value = self.points[i].value(&monomial, field);
            column.push(field.sub(value, field.dot(&self.lower[i], &column)));
            let value = point.value(&self.independent[i], field);
            let rest = field.sub(value, field.dot(&self.upper[i], &row));
            row.push(field.mul(rest, self.inverse_pivots[i]));
        }
        let pivot = field.sub(point.value(&monomial, field), field.dot(&row, &column));
        if pivot == 0 {
            budget.spend(3 * size * size)?;
            return Ok(Some(self.solve_upper(column)));
        }
        self.points.push(point);
        self.independent.push(monomial);
        self.lower.push(row);
        self.upper.push(column);
        self.inverse_pivots.push(field.inverse(pivot));
        Ok(None)
    }

    /// The `c` with `U c + column = 0`.
    fn solve_upper(&self, mut column: Vec<u32>) -> Vec<u32> {
        let field = self.field;
        for i in (0..column.len()).rev() {
            let solved = field.mul(column[i], self.inverse_pivots[i]);
            column[i] = field.sub(0, solved);
            for (entry, &above) in column.iter_mut().zip(&self.upper[i]) {
                *entry = field.sub(*entry, field.mul(solved, above));
            }
        }
        column
    }

    fn next_point(&mut self, budget: &mut Budget) -> Result<Point> {
        let field = self.field;
        loop {
            budget.spend(600 + 80 * self.map.iter().map(Vec::len).sum::<usize>())?;
            let [u, v] = [(); 2].map(|()| field.reduce(self.next_random()));
            let [x, y, z, w] = self.map.each_ref().map(|terms| {
                let values = terms.iter().map(|&(coefficient, [i, j])| {
                    u64::from(field.mul(coefficient, field.mul(field.pow(u, i), field.pow(v, j))))
                });
                field.reduce(values.sum())
            });
            if w != 0 {
                let scale = field.inverse(w);
                return Ok(Point([x, y, z].map(|part| vec![1, field.mul(part, scale)])));
            }
        }
    }

    /// The high half of a linear congruential sequence.
    fn next_random(&mut self) -> u64 {
        self.random = self
            .random
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        self.random >> 32
    }
}
