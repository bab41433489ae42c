//! The point that is nearest to several planes.

use std::ops::Add;

use glam::{DMat3, DVec3};

/// Directions that hold a smaller share of the planes' weight hardly move a point.
const DAMPING: f64 = 0.01;
const STEPS: usize = 4;

/// The weighted sum of squared distances from planes.
#[derive(Clone, Copy)]
pub(super) struct Planes {
    quadratic: DMat3,
    linear: DVec3,
    constant: f64,
    weight: f64,
}

impl Planes {
    pub const NONE: Self = Self {
        quadratic: DMat3::ZERO,
        linear: DVec3::ZERO,
        constant: 0.0,
        weight: 0.0,
    };

    /// The points whose product with the unit `normal` is `level`.
    pub fn one(normal: DVec3, level: f64, weight: f64) -> Self {
        let scaled = normal * weight;
        Self {
            quadratic: DMat3::from_cols(scaled * normal.x, scaled * normal.y, scaled * normal.z),
            linear: scaled * level,
            constant: weight * level * level,
            weight,
        }
    }

    /// The same planes in coordinates in which the old origin is at `origin`.
    pub fn moved(self, origin: DVec3) -> Self {
        let shift = self.quadratic * origin;
        Self {
            linear: self.linear + shift,
            constant: self.constant + origin.dot(2.0 * self.linear + shift),
            ..self
        }
    }

    /// The least squares point. Where the planes leave it free, it stays by `start`.
    pub fn nearest(&self, start: DVec3) -> DVec3 {
        if self.weight <= 0.0 {
            return start;
        }
        let damped = self.quadratic / self.weight + DMat3::IDENTITY * DAMPING;
        let inverse = damped.inverse();
        (0..STEPS).fold(start, |point, _| {
            point + inverse * ((self.linear - self.quadratic * point) / self.weight)
        })
    }

    /// The root mean square of a point's distances.
    pub fn distance(&self, point: DVec3) -> f64 {
        let squares = point.dot(self.quadratic * point - 2.0 * self.linear) + self.constant;
        (squares / self.weight).max(0.0).sqrt()
    }
}

impl Add for Planes {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            quadratic: self.quadratic + other.quadratic,
            linear: self.linear + other.linear,
            constant: self.constant + other.constant,
            weight: self.weight + other.weight,
        }
    }
}
