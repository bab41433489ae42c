//! Quadratic functions of an offset, in three and four dimensions.

use glam::{DMat3, DMat4, DVec3, DVec4};

/// Pulls a minimum towards the origin, relative to the mean curvature, where the valley is level.
const DAMPING: f64 = 1e-3;

macro_rules! quadric {
    ($name:ident, $vector:ty, $matrix:ty) => {
        /// `x·Ax + 2 b·x + c`. Each is kept about its own vertex, where little cancels.
        #[derive(Clone, Copy, Debug)]
        pub struct $name {
            pub a: $matrix,
            pub b: $vector,
            pub c: f64,
        }

        impl $name {
            pub const ZERO: Self = Self {
                a: <$matrix>::ZERO,
                b: <$vector>::ZERO,
                c: 0.0,
            };

            /// Adds the squared distance from a plane through the origin, times the normal's square.
            pub fn add_plane(&mut self, normal: $vector) {
                for (k, component) in normal.to_array().into_iter().enumerate() {
                    *self.a.col_mut(k) += normal * component;
                }
            }

            #[inline]
            pub fn at(&self, x: $vector) -> f64 {
                (x.dot(self.a * x + 2.0 * self.b) + self.c).max(0.0)
            }

            /// The same function, about another origin.
            #[inline]
            pub fn about(&self, origin: $vector) -> Self {
                let b = self.a * origin + self.b;
                let c = origin.dot(b + self.b) + self.c;
                Self { a: self.a, b, c }
            }

            #[inline]
            pub fn plus(&self, other: &Self) -> Self {
                Self {
                    a: self.a + other.a,
                    b: self.b + other.b,
                    c: self.c + other.c,
                }
            }

            #[inline]
            pub fn lowest(&self) -> $vector {
                let trace = self.a.diagonal().element_sum();
                if trace < f64::MIN_POSITIVE {
                    return <$vector>::ZERO;
                }
                let damped = self.a * trace.recip() + <$matrix>::IDENTITY * DAMPING;
                damped.inverse() * self.b * -trace.recip()
            }

            /// The multiple of `direction` at which it is lowest, from -1/2 to 1/2.
            #[inline]
            pub fn lowest_along(&self, direction: $vector) -> f64 {
                let damping =
                    DAMPING * self.a.diagonal().element_sum() * direction.length_squared();
                let curvature = direction.dot(self.a * direction) + 1e-6 * damping;
                (-self.b.dot(direction) / curvature.max(f64::MIN_POSITIVE)).clamp(-0.5, 0.5)
            }
        }
    };
}

quadric!(Quadric3, DVec3, DMat3);
quadric!(Quadric4, DVec4, DMat4);
