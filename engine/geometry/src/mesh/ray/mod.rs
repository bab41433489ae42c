//! Rays against triangle meshes.

mod slivers;
mod walk;

use glam::{DVec2, DVec3};
pub use walk::HullWalk;

use super::TriangleMesh;
use crate::Aabb;

/// The points `origin + t direction` for t from 0 to `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
    pub end: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub t: f64,
    /// Of several that are hit at the same t, the one with the lowest index.
    pub triangle: u32,
}

/// They are the same if the ray meets the mesh once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hits {
    pub first: Hit,
    pub last: Hit,
}

impl Ray {
    pub fn new(origin: DVec3, direction: DVec3) -> Self {
        Self {
            origin,
            direction,
            end: f64::INFINITY,
        }
    }

    pub fn segment(from: DVec3, to: DVec3) -> Self {
        Self {
            origin: from,
            direction: to - from,
            end: 1.0,
        }
    }

    pub fn at(&self, t: f64) -> DVec3 {
        self.origin + self.direction * t
    }

    pub(super) fn covers(&self, t: f64) -> bool {
        (0.0..=self.end).contains(&t)
    }

    /// By testing every triangle.
    pub fn hits_by_brute_force(&self, mesh: &TriangleMesh) -> Option<Hits> {
        let (space, mut hits) = (RaySpace::new(self), None);
        for (triangle, corners) in (0..).zip(mesh.faces()) {
            if let Some(t) = space.crossing(corners).filter(|&t| self.covers(t)) {
                Hit { t, triangle }.add_to(&mut hits);
            }
        }
        hits
    }
}

impl Hit {
    /// `heading` is 1 to favour early hits, and -1 to favour late ones.
    pub(super) fn beats(self, other: Self, heading: f64) -> bool {
        (heading * self.t, self.triangle) < (heading * other.t, other.triangle)
    }

    fn add_to(self, hits: &mut Option<Hits>) {
        let Hits { first, last } = hits.get_or_insert(Hits {
            first: self,
            last: self,
        });
        if self.beats(*first, 1.0) {
            *first = self;
        }
        if self.beats(*last, -1.0) {
            *last = self;
        }
    }
}

/// Space sheared so that a ray's line is the z axis, with t as z (Woop, Benthin and Wald 2013).
/// Both faces of an edge then compute the same number for it, and no ray slips between them.
pub(super) struct RaySpace {
    origin: DVec3,
    rows: [DVec3; 3],
    inverse: DVec3,
}

impl RaySpace {
    pub fn new(ray: &Ray) -> Self {
        let (direction, z) = (ray.direction, ray.direction.abs().max_position());
        let across = |axis: usize| {
            DVec3::AXES[axis % 3] - DVec3::AXES[z] * (direction[axis % 3] / direction[z])
        };
        // Finite, so that an origin on a box's side gives no NaN.
        let inverse = direction.recip().clamp(DVec3::MIN, DVec3::MAX);
        Self {
            origin: ray.origin,
            rows: [across(z + 1), across(z + 2), DVec3::AXES[z] / direction[z]],
            inverse,
        }
    }

    #[inline]
    fn coordinates(&self, corners: [DVec3; 3], row: usize) -> DVec3 {
        corners
            .map(|corner| (corner - self.origin).dot(self.rows[row]))
            .into()
    }

    /// Where the point lies beside the line.
    #[inline]
    fn across(&self, point: DVec3) -> DVec2 {
        let offset = point - self.origin;
        DVec2::new(offset.dot(self.rows[0]), offset.dot(self.rows[1]))
    }

    /// The line's unscaled barycentric coordinates, if it passes through the triangle.
    #[inline(always)]
    fn weights(&self, corners: [DVec3; 3]) -> Option<DVec3> {
        let straddles =
            |values: &DVec3| values.cmple(DVec3::ZERO).any() & values.cmpge(DVec3::ZERO).any();
        let x = Some(self.coordinates(corners, 0)).filter(straddles)?;
        let y = Some(self.coordinates(corners, 1)).filter(straddles)?;
        let weights = x.cross(y);
        (weights.cmpge(DVec3::ZERO).all() || weights.cmple(DVec3::ZERO).all()).then_some(weights)
    }

    /// Where the whole line meets the triangle, on either side. A line in its plane does not.
    #[inline(always)]
    pub fn crossing(&self, corners: [DVec3; 3]) -> Option<f64> {
        let weights = self.weights(corners)?;
        // Summed so that the winding changes no bit. Adding zero turns -0 into 0.
        let sum = |terms: DVec3| terms.x + (terms.y + terms.z);
        Some(sum(weights * self.coordinates(corners, 2)) / sum(weights) + 0.0)
            .filter(|t| t.is_finite())
    }

    /// The values of t between which the line is in the box. The first is the larger if it misses.
    #[inline]
    pub fn span(&self, bounds: Aabb) -> [f64; 2] {
        let (lo, hi) = (
            (bounds.lo - self.origin) * self.inverse,
            (bounds.hi - self.origin) * self.inverse,
        );
        [lo.min(hi).max_element(), lo.max(hi).min_element()]
    }
}
