//! Axis-aligned boxes, with the arithmetic of intervals.

use std::ops::{Mul, Sub};

use glam::{DVec2, DVec3};

use crate::Vector;

/// A closed box that is not empty.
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

    pub fn contains(self, point: P) -> bool {
        self.clamp(point) == point
    }

    pub fn touches(self, other: Self) -> bool {
        other.contains(self.clamp(other.lo))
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
