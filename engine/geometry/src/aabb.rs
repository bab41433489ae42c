//! Axis-aligned boxes, with the arithmetic of intervals.

use std::ops::{Mul, Sub};

use glam::{BVec3, DVec2, DVec3};

use crate::Vector;

/// A closed box. It is empty where `lo` passes `hi`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Aabb<P = DVec3> {
    pub lo: P,
    pub hi: P,
}

/// A box of parameters, with u as x and v as y.
pub type Rect = Aabb<DVec2>;

impl<P: Vector> Aabb<P> {
    /// The box with these opposite corners.
    pub fn between(a: P, b: P) -> Self {
        Self {
            lo: a.lower(b),
            hi: a.upper(b),
        }
    }

    /// `None` if there are no points.
    pub fn around(points: impl IntoIterator<Item = P>) -> Option<Self> {
        let boxes = points.into_iter().map(|point| Self {
            lo: point,
            hi: point,
        });
        boxes.reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            lo: self.lo.lower(other.lo),
            hi: self.hi.upper(other.hi),
        }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self {
            lo: self.lo.upper(other.lo),
            hi: self.hi.lower(other.hi),
        }
    }

    pub fn is_empty(self) -> bool {
        !self.lo.is_at_most(self.hi)
    }

    pub fn size(self) -> P {
        self.hi - self.lo
    }

    pub fn centre(self) -> P {
        (self.lo + self.hi) * 0.5
    }

    /// The nearest point of the box.
    pub fn clamp(self, point: P) -> P {
        point.upper(self.lo).lower(self.hi)
    }

    /// False for NaN.
    pub fn contains(self, point: P) -> bool {
        self.lo.is_at_most(point) && point.is_at_most(self.hi)
    }

    pub fn touches(self, other: Self) -> bool {
        other.contains(self.clamp(other.lo))
    }
}

impl Aabb {
    pub const EMPTY: Self = Self {
        lo: DVec3::INFINITY,
        hi: DVec3::NEG_INFINITY,
    };
    /// Stands in for all of space, and keeps sums and products free of NaN.
    pub const EVERYWHERE: Self = Self {
        lo: DVec3::splat(-1e30),
        hi: DVec3::splat(1e30),
    };

    /// As [`Aabb::around`], but empty if there are no points.
    pub fn enclosing(points: impl IntoIterator<Item = DVec3>) -> Self {
        Self::around(points).unwrap_or(Self::EMPTY)
    }

    pub fn grown(self, margin: f64) -> Self {
        Self {
            lo: self.lo - margin,
            hi: self.hi + margin,
        }
    }

    /// The factors must be above zero. What is unbounded stays so.
    pub fn scaled(self, factors: DVec3) -> Self {
        let ends = |corner: DVec3| {
            DVec3::select(
                corner.abs().cmplt(Self::EVERYWHERE.hi),
                corner * factors,
                corner,
            )
        };
        Self {
            lo: ends(self.lo),
            hi: ends(self.hi),
        }
    }

    pub fn diagonal(self) -> f64 {
        if self.is_empty() {
            0.0
        } else {
            self.size().length()
        }
    }

    pub fn distance_to(self, point: DVec3) -> f64 {
        point.distance(self.clamp(point))
    }

    /// The corner that lies furthest along `direction`.
    pub fn support(self, direction: DVec3) -> DVec3 {
        DVec3::select(direction.cmpgt(DVec3::ZERO), self.hi, self.lo)
    }

    /// Bit k of a corner's index is its side along axis k.
    pub fn corners(self) -> [DVec3; 8] {
        std::array::from_fn(|i| {
            DVec3::select(
                BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0),
                self.hi,
                self.lo,
            )
        })
    }
}

impl Rect {
    /// From the low and high end of u and of v.
    pub fn from_intervals([u, v]: [[f64; 2]; 2]) -> Self {
        Self::between(DVec2::new(u[0], v[0]), DVec2::new(u[1], v[1]))
    }

    pub fn interval(self, axis: usize) -> [f64; 2] {
        [self.lo[axis], self.hi[axis]]
    }
}

impl<P: Vector> Sub for Aabb<P> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            lo: self.lo - other.hi,
            hi: self.hi - other.lo,
        }
    }
}

impl<P: Vector> Mul<Aabb<f64>> for Aabb<P> {
    type Output = Self;

    fn mul(self, factor: Aabb<f64>) -> Self {
        let scaled = |by| Self::between(self.lo * by, self.hi * by);
        scaled(factor.lo).union(scaled(factor.hi))
    }
}
