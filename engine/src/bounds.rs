//! Axis-aligned boxes.

use glam::{BVec3, DVec3};

/// A box whose sides may be infinitely far away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub lo: DVec3,
    pub hi: DVec3,
}

impl Bounds {
    pub const EMPTY: Self = Self {
        lo: DVec3::INFINITY,
        hi: DVec3::NEG_INFINITY,
    };
    /// Stands in for all of space, and keeps sums and products free of NaN.
    pub const EVERYWHERE: Self = Self {
        lo: DVec3::splat(-1e30),
        hi: DVec3::splat(1e30),
    };

    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, point| {
            all.union(Self {
                lo: point,
                hi: point,
            })
        })
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            lo: self.lo.min(other.lo),
            hi: self.hi.max(other.hi),
        }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self {
            lo: self.lo.max(other.lo),
            hi: self.hi.min(other.hi),
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self {
            lo: self.lo - margin,
            hi: self.hi + margin,
        }
    }

    pub fn is_empty(self) -> bool {
        !self.lo.cmple(self.hi).all()
    }

    /// False for a point that is not finite.
    pub fn contains(self, point: DVec3) -> bool {
        point.cmpge(self.lo).all() && point.cmple(self.hi).all()
    }

    pub fn centre(self) -> DVec3 {
        (self.lo + self.hi) / 2.0
    }

    pub fn size(self) -> DVec3 {
        self.hi - self.lo
    }

    pub fn diagonal(self) -> f64 {
        if self.is_empty() {
            0.0
        } else {
            self.size().length()
        }
    }

    pub fn distance_to(self, point: DVec3) -> f64 {
        point.distance(point.max(self.lo).min(self.hi))
    }

    /// The corner that lies furthest along `direction`.
    pub fn support(self, direction: DVec3) -> DVec3 {
        DVec3::select(direction.cmpgt(DVec3::ZERO), self.hi, self.lo)
    }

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
