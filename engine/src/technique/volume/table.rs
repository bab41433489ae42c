//! The transfer function, integrated beforehand over every step from one value to another, so
//! that a thin peak between two samples is not missed.

use glam::{DVec4, Vec4};

use crate::paint::Scale;
use crate::sampled::{Volume, transfer_at, transfer_color};

pub(super) const SIDE: usize = 256;
/// The samples of the function from one entry to the next.
const PARTS: usize = 8;

pub(super) struct Table {
    /// The shares of the scalars' range at the first and the last entry.
    pub range: [f64; 2],
    /// The colour times the opacity, and the opacity: at each entry, and summed up to it.
    entries: Vec<DVec4>,
    sums: Vec<DVec4>,
}

impl Table {
    pub fn new(volume: &Volume, scale: &Scale) -> Self {
        let points = &volume.transfer;
        let [least, most] = volume.scalars.extremes.unwrap_or(scale.range);
        // Beyond these, either nothing changes or there are no values.
        let lo = points
            .first()
            .map_or(least, |first| first.value)
            .min(scale.range[0])
            .max(least);
        let hi = points
            .last()
            .map_or(most, |last| last.value)
            .max(scale.range[1])
            .min(most);
        let span = (hi - lo).max(1e-6 * (volume.scalars.range[1] - volume.scalars.range[0]));
        let at = |entry: f64| {
            let value = lo.min(most) + span * entry / (SIDE - 1) as f64;
            let color = transfer_color(points, value, scale.color(value));
            Vec4::from(color.to_floats()).as_dvec4().with_w(1.0) * transfer_at(points, value)
        };
        let mut sums = vec![DVec4::ZERO];
        for entry in 0..SIDE - 1 {
            let parts =
                (0..PARTS).map(|part| at(entry as f64 + (part as f64 + 0.5) / PARTS as f64));
            sums.push(sums[entry] + parts.sum::<DVec4>() / PARTS as f64);
        }
        Self {
            range: [0.0, span].map(|step| volume.scalars.share(lo.min(most) + step)),
            entries: (0..SIDE).map(|entry| at(entry as f64)).collect(),
            sums,
        }
    }

    pub fn entries_per_share(&self) -> f64 {
        (SIDE - 1) as f64 / (self.range[1] - self.range[0])
    }

    fn mean(&self, from: usize, to: usize) -> DVec4 {
        if from == to {
            self.entries[from]
        } else {
            (self.sums[to] - self.sums[from]) / (to as f64 - from as f64)
        }
    }

    /// Whether anything between two shares has opacity.
    pub fn shows(&self, shares: [f32; 2]) -> bool {
        let entry = |share: f32| {
            (((f64::from(share) - self.range[0]) * self.entries_per_share() + 0.5) as usize)
                .min(SIDE - 1)
        };
        let [from, to] = shares.map(entry);
        self.mean(from, to).w > 0.0
    }

    pub fn texels(&self) -> Vec<[f32; 4]> {
        let texel = |k: usize| {
            let mean = self.mean(k % SIDE, k / SIDE).max(DVec4::ZERO);
            (mean / mean.w.max(1e-30))
                .min(DVec4::ONE)
                .with_w(mean.w)
                .as_vec4()
                .into()
        };
        (0..SIDE * SIDE).map(texel).collect()
    }
}
