//! Closed intervals with outward rounding.
//!
//! Bounds move outward by a relative amount, so an exact zero stays zero and `sqrt(2*u)` on
//! `[0, 1]` is known to be defined. Underflow is therefore followed as `f64` does it.

use std::f64::consts::FRAC_2_PI;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::Unary;

/// A bound on the error of the system's elementary functions.
pub(super) const LIBRARY_ULPS: f64 = 8.0;

/// The reals from `lo` to `hi`. Either may be infinite. The arithmetic operators expect intervals
/// that are not empty.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
}

// Unlike `f64::min` and `f64::max`, these are one instruction each.
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Interval {
    pub const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);
    pub const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    #[inline]
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    /// One value, or none if it is NaN.
    #[inline]
    pub fn point(value: f64) -> Self {
        if value.is_nan() {
            Self::EMPTY
        } else {
            Self::new(lesser(value, f64::MAX), greater(value, f64::MIN))
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.lo
            .partial_cmp(&self.hi)
            .is_none_or(std::cmp::Ordering::is_gt)
    }

    #[inline]
    pub fn contains(self, value: f64) -> bool {
        self.lo <= value && value <= self.hi
    }

    #[inline]
    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    /// The smallest interval that holds both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        let common = Self::new(greater(self.lo, other.lo), lesser(self.hi, other.hi));
        if common.is_empty() {
            Self::EMPTY
        } else {
            common
        }
    }

    #[inline]
    pub fn abs(self) -> Self {
        Self::new(
            greater(greater(self.lo, -self.hi), 0.0),
            greater(-self.lo, self.hi),
        )
    }

    /// Moves both ends out by at least `ulps`. An end that overflowed comes back to the largest
    /// number, so that sums never meet infinities of opposite signs.
    #[inline]
    pub(super) fn widened(self, ulps: f64) -> Self {
        let (shrink, grow) = (1.0 - ulps * f64::EPSILON, 1.0 + ulps * f64::EPSILON);
        Self::new(
            lesser(lesser(self.lo * shrink, self.lo * grow), f64::MAX),
            greater(greater(self.hi * shrink, self.hi * grow), f64::MIN),
        )
    }

    /// The image under a function that is monotonic here, not yet widened.
    #[inline]
    pub(super) fn ends(self, function: impl Fn(f64) -> f64) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let (a, b) = (function(self.lo), function(self.hi));
        Self::new(lesser(a, b), greater(a, b))
    }

    /// The image under a function that is monotonic in each argument here, not yet widened.
    #[inline]
    pub(super) fn corners(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let [a, b] = [function(self.lo, other.lo), function(self.lo, other.hi)];
        let [c, d] = [function(self.hi, other.lo), function(self.hi, other.hi)];
        Self::new(
            lesser(lesser(a, b), lesser(c, d)),
            greater(greater(a, b), greater(c, d)),
        )
    }

    #[inline]
    pub(super) fn powi(self, n: i32) -> Self {
        let base = if n % 2 == 0 { self.abs() } else { self };
        if n == 2 {
            return Self::new(base.lo * base.lo, base.hi * base.hi).widened(1.0);
        }
        if n < 0 && n % 2 != 0 && base.contains(0.0) {
            return Self::ALL;
        }
        base.ends(|x| Unary::PowInt(n).apply(x))
            .widened(f64::from(n).abs() + 1.0)
    }

    pub(super) fn sin_cos(self) -> (Self, Self) {
        let unit = Self::new(-1.0, 1.0);
        // The extremes lie at whole numbers of quarter turns.
        let quarters = Self::new(self.lo * FRAC_2_PI, self.hi * FRAC_2_PI).widened(2.0);
        if quarters.width() >= 4.0 || quarters.abs().hi > 1e14 {
            return (unit, unit);
        }
        let (from, to) = (self.lo.sin_cos(), self.hi.sin_cos());
        let between = |a, b| Self::new(lesser(a, b), greater(a, b)).widened(LIBRARY_ULPS);
        let (mut sin, mut cos) = (between(from.0, to.0), between(from.1, to.1));
        for quarter in quarters.lo as i64..=quarters.hi as i64 {
            match quarter.rem_euclid(4) {
                _ if !quarters.contains(quarter as f64) => {}
                0 => cos.hi = 1.0,
                1 => sin.hi = 1.0,
                2 => cos.lo = -1.0,
                _ => sin.lo = -1.0,
            }
        }
        (sin.intersection(unit), cos.intersection(unit))
    }
}

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.lo + other.lo, self.hi + other.hi).widened(1.0)
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.lo - other.hi, self.hi - other.lo).widened(1.0)
    }
}

/// An infinite end is a limit and not a member, so `0 * inf` is 0.
fn zero_if_nan(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value }
}

impl Mul for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.corners(other, |a, b| zero_if_nan(a * b)).widened(1.0)
    }
}

impl Div for Interval {
    type Output = Self;

    /// A divisor that only touches zero leaves the quotient bounded on one side.
    #[inline]
    fn div(self, other: Self) -> Self {
        let divisor = match (other.lo, other.hi) {
            (lo, hi) if lo >= 0.0 && hi > 0.0 => Self::new(lo.abs(), hi),
            (lo, hi) if lo < 0.0 && hi <= 0.0 => Self::new(lo, -hi.abs()),
            _ => return Self::ALL,
        };
        self.corners(divisor, |a, b| zero_if_nan(a / b))
            .widened(1.0)
    }
}
