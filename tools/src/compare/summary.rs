//! One set of figures from many frames.

use serde::Serialize;
use versine_engine::{FrameStats, MeasuredError};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Spread {
    pub min: f64,
    pub median: f64,
    pub max: f64,
}

impl Spread {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut sorted: Vec<f64> = values.into_iter().collect();
        sorted.sort_by(f64::total_cmp);
        let (min, max) = (*sorted.first()?, *sorted.last()?);
        Some(Self {
            min,
            median: sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2]),
            max,
        })
    }
}

/// The number of the median frame by triangles.
pub(super) fn median_frame(timed: &[FrameStats]) -> Option<usize> {
    let mut numbers: Vec<usize> = (0..timed.len()).collect();
    numbers.sort_by_key(|&number| timed[number].triangles);
    numbers.get(timed.len() / 2).copied()
}

/// The counts of the median frame by triangles, median times, the compile time of the `first`
/// frame, all the time in the background, and every notice once.
pub(crate) fn median_stats(first: FrameStats, timed: &[FrameStats]) -> FrameStats {
    let Some(middle) = median_frame(timed) else {
        return first;
    };
    let median = |time: fn(&FrameStats) -> Option<f64>| {
        Spread::of(timed.iter().filter_map(time)).map(|spread| spread.median)
    };

    let mut stats = timed[middle].clone();
    stats.frame_ms = median(|frame| Some(frame.frame_ms)).unwrap_or(stats.frame_ms);
    stats.plan_ms = median(|frame| Some(frame.plan_ms)).unwrap_or(stats.plan_ms);
    stats.gpu_ms = median(|frame| frame.gpu_ms);
    stats.background_ms = timed.iter().map(|frame| frame.background_ms).sum();
    stats.compile_ms = first.compile_ms;
    for notice in timed.iter().flat_map(|frame| &frame.notices) {
        if !stats.notices.contains(notice) && stats.notices.len() < 20 {
            stats.notices.push(notice.clone());
        }
    }
    stats
}

pub(crate) fn worst_error(
    errors: impl IntoIterator<Item = MeasuredError>,
) -> Option<MeasuredError> {
    errors.into_iter().reduce(|mut worst, error| {
        worst.max_px = worst.max_px.max(error.max_px);
        worst.p999_px = worst.p999_px.max(error.p999_px);
        worst.max_depth_px = worst.max_depth_px.max(error.max_depth_px);
        worst.missing_px = worst.missing_px.max(error.missing_px);
        worst.stray_px = worst.stray_px.max(error.stray_px);
        let shares = worst
            .differing_pixels
            .into_iter()
            .chain(error.differing_pixels);
        worst.differing_pixels = shares.reduce(f64::max);
        worst
    })
}
