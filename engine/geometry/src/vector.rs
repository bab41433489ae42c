//! What a map can take as its values: one to four numbers.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Sub};

use glam::{DVec2, DVec3, DVec4};

/// `f64`, `DVec2`, `DVec3` or `DVec4`. The default is zero.
pub trait Vector:
    Copy
    + Debug
    + Default
    + PartialEq
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// The smaller of each pair of components.
    fn lower(self, other: Self) -> Self;
    /// The larger of each pair of components.
    fn upper(self, other: Self) -> Self;
    /// Whether no component is above the other's. False for NaN.
    fn is_at_most(self, other: Self) -> bool;
    /// Whether every component lies within `limit` of zero. NaN does not.
    fn is_within(self, limit: f64) -> bool;
}

impl Vector for f64 {
    #[inline]
    fn lower(self, other: Self) -> Self {
        self.min(other)
    }

    #[inline]
    fn upper(self, other: Self) -> Self {
        self.max(other)
    }

    #[inline]
    fn is_at_most(self, other: Self) -> bool {
        self <= other
    }

    fn is_within(self, limit: f64) -> bool {
        self.abs() <= limit
    }
}

macro_rules! glam_vectors {
    ($($name:ty),*) => {$(
        impl Vector for $name {
            #[inline]
            fn lower(self, other: Self) -> Self {
                self.min(other)
            }

            #[inline]
            fn upper(self, other: Self) -> Self {
                self.max(other)
            }

            #[inline]
            fn is_at_most(self, other: Self) -> bool {
                self.cmple(other).all()
            }

            fn is_within(self, limit: f64) -> bool {
                self.abs().cmple(Self::splat(limit)).all()
            }
        }
    )*};
}

glam_vectors!(DVec2, DVec3, DVec4);
