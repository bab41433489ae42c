//! Arithmetic modulo a prime.

use dashu_int::IBig;

/// With primes below 2^28, this many products add up without overflow.
const PRODUCTS_PER_SUM: usize = 255;

#[derive(Clone, Copy)]
pub(crate) struct PrimeField {
    pub prime: u32,
}

impl PrimeField {
    /// The cost of [`PrimeField::next`].
    pub const SEARCH_COST: usize = 50_000;

    /// The field of the largest prime below 2^28.
    pub const FIRST: Self = Self {
        prime: (1 << 28) - 57,
    };

    /// The field of the next smaller prime. Coefficients reach their limit long before the primes
    /// become small.
    pub fn next(self) -> Self {
        let is_prime = |n: &u32| {
            (3..=n.isqrt())
                .step_by(2)
                .all(|factor| !n.is_multiple_of(factor))
        };
        let prime = (3..self.prime - 1).rev().step_by(2).find(is_prime);
        prime.map_or(Self::FIRST, |prime| Self { prime })
    }

    pub fn reduce(self, value: u64) -> u32 {
        (value % u64::from(self.prime)) as u32
    }

    pub fn residue(self, number: &IBig) -> u32 {
        let prime = i64::from(self.prime);
        (number % prime).rem_euclid(prime) as u32
    }

    pub fn sub(self, a: u32, b: u32) -> u32 {
        if a >= b { a - b } else { a + self.prime - b }
    }

    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    pub fn pow(self, base: u32, exponent: u32) -> u32 {
        (0..u32::BITS - exponent.leading_zeros())
            .rev()
            .fold(1, |power, bit| {
                let square = self.mul(power, power);
                if exponent >> bit & 1 == 1 {
                    self.mul(square, base)
                } else {
                    square
                }
            })
    }

    pub fn inverse(self, a: u32) -> u32 {
        self.pow(a, self.prime - 2)
    }

    /// The dot product of two slices of the same length.
    pub fn dot(self, a: &[u32], b: &[u32]) -> u32 {
        let chunks = a.chunks(PRODUCTS_PER_SUM).zip(b.chunks(PRODUCTS_PER_SUM));
        chunks.fold(0, |sum, (a, b)| {
            let products = a
                .iter()
                .zip(b)
                .map(|(&a, &b)| u64::from(a).wrapping_mul(b.into()));
            self.reduce(products.fold(sum.into(), u64::wrapping_add))
        })
    }
}
