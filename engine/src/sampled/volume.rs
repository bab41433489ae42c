//! A scalar array as fog, isosurfaces and slices.

use std::sync::Arc;

use glam::DVec3;
use versine_geometry::data::{Array, Grid};

use super::transfer::{Guess, transfer_at};
use crate::bounds::Bounds;
use crate::chart::quantile;
use crate::paint::Values;
use crate::scene::{Figure, Quantity};
use crate::{
    Color, Colormap, CuttingPlane, DrawAs, Error, Result, Settings, TransferPoint, VolumeSettings,
};

const BINS: usize = 128;
/// About how many values decide the histogram and the range without outliers.
const SAMPLES: usize = 100_000;
/// A formula has a pole if the last half percent of its values go this many times as far as the
/// rest. Vectors, whose direction shows anyway, can spare a peak that is merely sharp.
const SCALAR_POLE: f64 = 64.0;
const VECTOR_POLE: f64 = 1.0;
/// By default an average diagonal has this optical depth, and an opaque one stays within these.
const USUAL_DEPTH: f64 = 3.0;
const DEPTHS: [f64; 2] = [3.0, 120.0];

/// One array of a grid, or its lengths, and how the values are spread.
pub(crate) struct Scalars {
    pub grid: Arc<Grid>,
    pub index: usize,
    /// What the colour scale spans. It is never empty.
    pub range: [f64; 2],
    /// The least and the greatest value, unless there are only holes.
    pub extremes: Option<[f64; 2]>,
    /// Whether it is the same everywhere.
    is_level: bool,
    pub(super) histogram: Vec<u32>,
}

/// A volume as it is to be drawn.
pub(crate) struct Volume {
    pub scalars: Arc<Scalars>,
    pub has_fog: bool,
    pub transfer: Vec<TransferPoint>,
    pub density: f64,
    pub isovalues: Vec<f64>,
    pub slices: Vec<CuttingPlane>,
    /// Of the isosurfaces, in place of their values'.
    pub color: Option<Color>,
}

impl Scalars {
    pub(super) fn new(grid: &Arc<Grid>, index: usize, is_formula: bool) -> Self {
        puffin::profile_function!();
        let array = &grid.arrays[index];
        let (nodes, whole) = (grid.lattice.node_count(), array.range());
        // A prime stride visits every row and column alike.
        let picked = (0..nodes.min(SAMPLES)).map(|k| {
            if nodes > SAMPLES {
                (k as u64 * 1_000_000_007 % nodes as u64) as usize
            } else {
                k
            }
        });
        let value = |node: usize| match array.components {
            1 => array.values[node].into(),
            count => array.values[node * count..][..count]
                .iter()
                .map(|&part| f64::from(part).powi(2))
                .sum::<f64>()
                .sqrt(),
        };
        let mut samples: Vec<f64> = picked
            .map(value)
            .filter(|value| value.is_finite())
            .collect();

        let [mut lo, mut hi] = whole.unwrap_or([0.0, 1.0]);
        if is_formula {
            let [near, far] =
                [0.005, 0.995].map(|share| quantile(&mut samples, share).unwrap_or(0.0));
            let reach = (far - near)
                * if array.components == 1 {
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
            grid: Arc::clone(grid),
            index,
            range: [lo, hi],
            extremes: whole,
            is_level,
            histogram,
        }
    }

    pub fn array(&self) -> &Array {
        &self.grid.arrays[self.index]
    }

    /// How far along the range a value lies.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }

    /// What it sends through the colour scale.
    pub(super) fn values(&self, quantity: &Quantity, colormap: Colormap) -> Result<Values> {
        let (array, [lo, hi]) = (self.array(), self.range);
        if let Quantity::Function(name) = quantity
            && !name.eq_ignore_ascii_case(&array.name)
        {
            let names = self.grid.arrays.iter().map(|array| array.name.as_str());
            return Err(Error::unknown("value", name, names));
        }
        let is_signed =
            lo < 0.0 && hi > 0.0 && (-lo).min(hi) > 0.25 * (-lo).max(hi) && !self.is_level;
        Ok(Values {
            label: Some(match (array.components, self.index) {
                (1, _) => array.name.clone(),
                (_, 0) => "Speed".to_owned(),
                _ => format!("|{}|", array.name),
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

    fn usual_density(&self, transfer: &[TransferPoint]) -> f64 {
        let [lo, hi] = self.range;
        let opacity =
            |bin: usize| transfer_at(transfer, lo + (hi - lo) * (bin as f64 + 0.5) / BINS as f64);
        let counts = || self.histogram.iter().map(|&count| f64::from(count));
        let mean = counts()
            .enumerate()
            .map(|(bin, count)| count * opacity(bin))
            .sum::<f64>()
            / counts().sum::<f64>().max(1.0);
        (USUAL_DEPTH / mean).clamp(DEPTHS[0], DEPTHS[1])
            / super::bounds_of(&self.grid.lattice).diagonal()
    }
}

impl Volume {
    pub(super) fn new(
        scalars: Arc<Scalars>,
        way: Option<DrawAs>,
        color: Option<Color>,
        asked: &VolumeSettings,
    ) -> Self {
        let guess = Guess::new(scalars.range, &scalars.histogram);
        let usual = if scalars.is_level {
            vec![TransferPoint::new(scalars.range[0], 1.0)]
        } else {
            guess.transfer()
        };
        let (mut isovalues, mut slices) = (asked.isovalues.clone(), asked.slices.clone());
        if isovalues.is_empty() && way == Some(DrawAs::Isosurface) {
            isovalues = guess.isovalues();
        }
        if slices.is_empty() && way == Some(DrawAs::Slices) {
            slices = DVec3::AXES
                .map(|axis| CuttingPlane::new(axis.into()))
                .into();
        }
        Self {
            has_fog: way == Some(DrawAs::Volume) || (isovalues.is_empty() && slices.is_empty()),
            density: asked
                .density
                .unwrap_or_else(|| scalars.usual_density(&usual)),
            transfer: if asked.transfer.is_empty() {
                usual
            } else {
                asked.transfer.clone()
            },
            scalars,
            isovalues,
            slices,
            color,
        }
    }
}

impl Figure for Volume {
    fn bounds(&self) -> Bounds {
        super::bounds_of(&self.scalars.grid.lattice)
    }

    fn defect(&self) -> Option<&'static str> {
        if self.scalars.grid.lattice.flat_axis().is_some() {
            return Some("is flat, and has no volume to draw");
        }
        self.scalars
            .extremes
            .is_none()
            .then_some("is undefined everywhere")
    }

    fn values(&self, quantity: &Quantity, _: &Settings) -> Result<Option<Values>> {
        let is_plain = self.color.is_some() && !self.has_fog && self.slices.is_empty();
        let values = self.scalars.values(quantity, Colormap::Viridis)?;
        Ok((!is_plain).then_some(values))
    }
}
