//! A first guess at a transfer function.

use crate::TransferPoint;

/// Values this near to the background, as a share of the way to the range's end, are clear.
const CLEAR: f64 = 0.04;
/// A side of the background that is shorter than this share of the range holds nothing to show.
const SHORT_SIDE: f64 = 0.2;
/// How far from the background to the range's end a default isosurface lies.
const ISO_SHARE: f64 = 0.3;

/// What sets off the rest of a volume from its commonest value.
pub(crate) struct Guess {
    background: f64,
    /// The ends of the range that are far from it.
    ends: Vec<f64>,
}

impl Guess {
    pub fn new([lo, hi]: [f64; 2], histogram: &[u32]) -> Self {
        let commonest = (0..histogram.len())
            .rev()
            .max_by_key(|&bin| histogram[bin])
            .unwrap_or(0);
        let background = lo + (hi - lo) * (commonest as f64 + 0.5) / histogram.len() as f64;
        let is_far = |end: &f64| (end - background).abs() > SHORT_SIDE * (hi - lo);
        Self {
            background,
            ends: [lo, hi].into_iter().filter(is_far).collect(),
        }
    }

    fn toward(&self, end: f64, share: f64) -> f64 {
        self.background + (end - self.background) * share
    }

    pub fn transfer(&self) -> Vec<TransferPoint> {
        let ramp = |&end: &f64| {
            [(CLEAR, 0.0), (0.4, 0.2), (1.0, 1.0)]
                .map(|(share, opacity)| TransferPoint::new(self.toward(end, share), opacity))
        };
        let mut points: Vec<_> = self.ends.iter().flat_map(ramp).collect();
        points.sort_by(|a, b| a.value.total_cmp(&b.value));
        points
    }

    pub fn isovalues(&self) -> Vec<f64> {
        self.ends
            .iter()
            .map(|&end| self.toward(end, ISO_SHARE))
            .collect()
    }
}
