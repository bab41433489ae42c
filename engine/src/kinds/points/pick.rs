//! Finds the point under the pointer.

use std::sync::atomic::Ordering;

use glam::DVec3;
use rayon::prelude::*;
use versine_geometry::Jet;

use super::{Cloud, PosedCloud, SMALLEST};
use crate::SurfacePoint;
use crate::base::lens::{Lens, Ray};

/// A smaller point is still hit from this many pixels away.
const LEAST_REACH: f64 = 2.0;
const BATCH: usize = 1 << 14;

impl PosedCloud {
    /// The view depth and the centre of the nearest drawn point that covers the ray.
    pub(super) fn nearest(&self, lens: &Lens, ray: &Ray) -> Option<(f64, SurfacePoint)> {
        puffin::profile_function!();
        let cloud = &*self.cloud;
        let (tested, size) = (
            cloud.fractions(self.tested),
            self.size.map(|size| cloud.fractions(size)),
        );
        let (start, forward) = (
            cloud.points.centre() * lens.stretch - ray.origin,
            lens.axis(2),
        );
        let covers = |(index, offset): (usize, &glam::Vec3)| {
            let from_origin = start + offset.as_dvec3() * lens.stretch;
            let depth = from_origin.dot(forward);
            let pixels = (from_origin - ray.direction * depth).length() * lens.scale_at(depth);
            let within = |diameter: f64| pixels <= (diameter / 2.0).max(LEAST_REACH);
            let share = || {
                size.as_ref().map_or(1.0, |size| {
                    SMALLEST + (1.0 - SMALLEST) * size(index).max(0.0)
                })
            };
            let is_hit = depth > lens.depths[0]
                && within(self.diameter)
                && within(self.diameter * f64::from(share()))
                && self
                    .kept
                    .is_none_or(|[lo, hi]| (lo..=hi).contains(&tested(index)));
            is_hit.then_some((depth, index))
        };
        let offsets = cloud.points.offsets.par_iter().with_min_len(BATCH);
        let (depth, index) = offsets
            .enumerate()
            .filter_map(covers)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        cloud.last_picked.store(index, Ordering::Relaxed);
        let jet = Jet {
            position: cloud.points.position(index),
            ..Jet::default()
        };
        Some((depth, jet.into()))
    }
}

impl Cloud {
    pub(super) fn index_of(&self, position: DVec3) -> Option<usize> {
        let last = self.last_picked.load(Ordering::Relaxed);
        let mut all = [last].into_iter().chain(0..self.points.offsets.len());
        all.find(|&index| self.points.position(index) == position)
    }
}
