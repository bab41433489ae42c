//! Homogeneous points, in which a rational spline is a polynomial one.

use std::ops::{Add, Mul, Sub};

use glam::{DVec3, DVec4};

use crate::Vector;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Weighted<P = DVec3> {
    /// The point times its weight.
    pub scaled: P,
    pub weight: f64,
}

impl<P: Vector> Weighted<P> {
    #[inline]
    pub fn new(point: P, weight: f64) -> Self {
        Self {
            scaled: point * weight,
            weight,
        }
    }

    #[inline]
    pub fn point(self) -> P {
        self.scaled / self.weight
    }
}

impl<P: Vector> Add for Weighted<P> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            scaled: self.scaled + other.scaled,
            weight: self.weight + other.weight,
        }
    }
}

impl<P: Vector> Sub for Weighted<P> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self {
            scaled: self.scaled - other.scaled,
            weight: self.weight - other.weight,
        }
    }
}

impl<P: Vector> Mul<f64> for Weighted<P> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self {
            scaled: self.scaled * factor,
            weight: self.weight * factor,
        }
    }
}

impl From<Weighted> for DVec4 {
    fn from(point: Weighted) -> Self {
        point.scaled.extend(point.weight)
    }
}
