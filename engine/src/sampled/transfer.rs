//! Transfer functions: from a value to opacity and colour, and a first guess at one.

use crate::{Color, TransferPoint};

/// Values this near to the background, as a share of the way to the range's end, are clear.
const CLEAR: f64 = 0.04;
/// A side of the background that is shorter than this share of the range holds nothing to show.
const SHORT_SIDE: f64 = 0.2;
/// How far from the background to the range's end a default isosurface lies.
const ISO_SHARE: f64 = 0.3;

/// The points on either side of a value, and how far it is from the first to the second.
fn around(points: &[TransferPoint], value: f64) -> Option<([TransferPoint; 2], f64)> {
    let above = points.partition_point(|point| point.value <= value);
    let below = *points.get(above.saturating_sub(1))?;
    let above = points.get(above).copied().unwrap_or(below);
    let span = above.value - below.value;
    Some((
        [below, above],
        if span > 0.0 {
            (value - below.value) / span
        } else {
            0.0
        },
    ))
}

/// The opacity that a transfer function gives a value.
pub fn transfer_at(points: &[TransferPoint], value: f64) -> f64 {
    around(points, value).map_or(0.0, |([a, b], t)| a.opacity + (b.opacity - a.opacity) * t)
}

/// `mapped` is the colour map's colour for the value, which points without a colour stand for.
pub fn transfer_color(points: &[TransferPoint], value: f64, mapped: Color) -> Color {
    around(points, value).map_or(mapped, |(ends, t)| {
        let [a, b] = ends.map(|end| end.color.unwrap_or(mapped).0.map(f64::from));
        let [r, g, b] = [0, 1, 2].map(|k| (a[k] + (b[k] - a[k]) * t).round() as u8);
        Color::rgb(r, g, b)
    })
}

/// What sets off the rest of a volume from its commonest value.
pub(super) struct Guess {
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
