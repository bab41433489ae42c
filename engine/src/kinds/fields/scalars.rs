//! One array as scalars, and how they are spread.

use super::support::Support;
use crate::base::quantile::quantile;
use crate::scene::Quantity;
use crate::scene::paint::Values;
use crate::{Colormap, Error, Result, TransferPoint};

const BINS: usize = 128;
/// A formula has a pole if the last half percent of its values go this many times as far as the
/// rest. Vectors, whose direction shows anyway, can spare a peak that is merely sharp.
const SCALAR_POLE: f64 = 64.0;
const VECTOR_POLE: f64 = 1.0;
/// By default an average diagonal has this optical depth, and an opaque one stays within these.
const USUAL_DEPTH: f64 = 3.0;
const DEPTHS: [f64; 2] = [3.0, 120.0];

/// One array, or its lengths.
#[derive(Clone)]
pub(crate) struct Scalars {
    pub support: Support,
    pub index: usize,
    pub components: usize,
    /// What the colour scale spans. It is never empty.
    pub range: [f64; 2],
    /// The least and the greatest value, unless there are only holes.
    pub extremes: Option<[f64; 2]>,
    /// Whether it is the same everywhere.
    pub(super) is_level: bool,
    pub(super) histogram: Vec<u32>,
}

impl Scalars {
    /// What shaders get in place of NaN. It is far below any share.
    pub const HOLE: f32 = -1e30;

    pub(super) fn new(support: &Support, index: usize, is_formula: bool) -> Self {
        puffin::profile_function!();
        let (_, components) = support.arrays()[index];
        let (whole, mut samples) = (support.extremes(index), support.samples(index));
        let [mut lo, mut hi] = whole.unwrap_or([0.0, 1.0]);
        if is_formula {
            let [near, far] =
                [0.005, 0.995].map(|share| quantile(&mut samples, share).unwrap_or(0.0));
            let reach = (far - near)
                * if components == 1 {
                    SCALAR_POLE
                } else {
                    VECTOR_POLE
                };
            if reach > 1e-6 * (hi - lo) {
                lo = if near - lo > reach { near } else { lo };
                hi = if hi - far > reach { far } else { hi };
            }
        }
        let is_level = hi - lo <= 1e-6 * lo.abs().max(hi.abs());
        if is_level {
            let room = if lo == 0.0 { 1.0 } else { 0.5 * lo.abs() };
            (lo, hi) = (lo - room, hi + room);
        }
        let mut histogram = vec![0; BINS];
        for value in samples {
            histogram[(((value - lo) / (hi - lo) * BINS as f64) as usize).min(BINS - 1)] += 1;
        }
        Self {
            support: support.clone(),
            index,
            components,
            range: [lo, hi],
            extremes: whole,
            is_level,
            histogram,
        }
    }

    /// How far along the range a value lies.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }

    /// The share as the device holds it.
    pub fn stored(&self, value: f64) -> f32 {
        self.share(value).clamp(-1e6, 1e6) as f32
    }

    /// What it sends through the colour scale.
    pub(super) fn values(&self, quantity: &Quantity, colormap: Colormap) -> Result<Values> {
        let (arrays, [lo, hi]) = (self.support.arrays(), self.range);
        let (own, _) = arrays[self.index];
        if let Quantity::Function(name) = quantity
            && !name.eq_ignore_ascii_case(own)
        {
            let names = arrays.iter().map(|&(name, _)| name);
            return Err(Error::unknown("value", name, names));
        }
        let is_signed =
            lo < 0.0 && hi > 0.0 && (-lo).min(hi) > 0.25 * (-lo).max(hi) && !self.is_level;
        Ok(Values {
            label: Some(match (self.components, self.index) {
                (1, _) => own.to_owned(),
                (_, 0) if self.support.grid().is_some() => "Speed".to_owned(),
                _ => format!("|{own}|"),
            }),
            range: Some(if is_signed {
                [lo.min(-hi), hi.max(-lo)]
            } else {
                self.range
            }),
            colormap: Some(if is_signed {
                Colormap::BlueRed
            } else {
                colormap
            }),
            ..Values::default()
        })
    }

    pub(super) fn usual_density(&self, transfer: &[TransferPoint]) -> f64 {
        let [lo, hi] = self.range;
        let opacity = |bin: usize| {
            TransferPoint::opacity_at(transfer, lo + (hi - lo) * (bin as f64 + 0.5) / BINS as f64)
        };
        let counts = || self.histogram.iter().map(|&count| f64::from(count));
        let mean = counts()
            .enumerate()
            .map(|(bin, count)| count * opacity(bin))
            .sum::<f64>()
            / counts().sum::<f64>().max(1.0);
        (USUAL_DEPTH / mean).clamp(DEPTHS[0], DEPTHS[1]) / self.support.bounds().diagonal()
    }
}
