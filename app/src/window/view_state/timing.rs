//! The times of recent frames, and figures of them that hold still long enough to be read.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use versine_engine::FrameStats;
use versine_tools::Spread;

/// How many frame times the plot holds.
pub const HISTORY: usize = 120;
/// Medians are taken over this time, and renewed twice within it.
const SPAN: Duration = Duration::from_secs(1);

/// In milliseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Times {
    pub frame: f64,
    pub plan: f64,
    pub gpu: Option<f64>,
}

#[derive(Default)]
pub struct Timing {
    /// The frame times for the plot, each for every side.
    pub history: VecDeque<Vec<f64>>,
    /// For each side.
    pub medians: Vec<Times>,
    /// Frames a second, while they keep coming.
    pub rate: Option<f64>,
    recent: VecDeque<(Instant, Vec<Times>)>,
    renewed: Option<Instant>,
}

impl Times {
    pub fn of(stats: &FrameStats) -> Self {
        Self {
            frame: stats.frame_ms,
            plan: stats.plan_ms,
            gpu: stats.gpu_ms,
        }
    }
}

impl Timing {
    /// With `follows`, the frame was started as soon as the last was done, however long ago that is.
    pub fn add(&mut self, now: Instant, sides: Vec<Times>, follows: bool) {
        self.history
            .push_back(sides.iter().map(|own| own.frame).collect());
        self.history
            .drain(..self.history.len().saturating_sub(HISTORY));
        let count = sides.len();
        let stale = self
            .recent
            .iter()
            .take_while(|(time, _)| now - *time > SPAN)
            .count();
        self.recent
            .drain(..stale.min(self.recent.len().saturating_sub(follows.into())));
        self.recent.push_back((now, sides));
        if self.renewed.is_some_and(|time| now - time < SPAN / 2) && self.medians.len() == count {
            return;
        }
        let median = |side: usize, time: fn(&Times) -> Option<f64>| {
            Spread::of(
                self.recent
                    .iter()
                    .filter_map(|(_, sides)| time(sides.get(side)?)),
            )
            .map(|spread| spread.median)
        };
        let of_side = |side: usize| Times {
            frame: median(side, |own| Some(own.frame)).unwrap_or_default(),
            plan: median(side, |own| Some(own.plan)).unwrap_or_default(),
            gpu: median(side, |own| own.gpu),
        };
        (self.medians, self.renewed) = ((0..count).map(of_side).collect(), Some(now));
        let elapsed = (now - self.recent[0].0).as_secs_f64();
        self.rate = (follows && elapsed > 0.0).then(|| (self.recent.len() - 1) as f64 / elapsed);
    }

    /// The frames so far say nothing of those to come.
    pub fn restart(&mut self) {
        (self.recent, self.renewed, self.rate) = (VecDeque::new(), None, None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_medians_of_the_last_second_and_hold_for_half_of_one() {
        let (start, mut timing, mut shown) = (Instant::now(), Timing::default(), Vec::new());
        for k in 0..=150 {
            let frame = if k % 10 == 0 {
                90.0
            } else if k < 75 {
                5.0
            } else {
                8.0
            };
            timing.add(
                start + Duration::from_millis(20 * k),
                vec![Times {
                    frame,
                    ..Times::default()
                }],
                true,
            );
            shown.push(timing.medians[0].frame);
        }
        assert!(
            shown[25..75].iter().all(|&own| own == 5.0)
                && shown[125..].iter().all(|&own| own == 8.0)
        );
        assert_eq!(timing.rate, Some(50.0));
    }

    #[test]
    fn frames_of_over_a_second_have_a_rate_too() {
        let (start, mut timing) = (Instant::now(), Timing::default());
        for k in 0..3 {
            timing.add(
                start + Duration::from_secs(4 * k),
                vec![Times::default()],
                true,
            );
        }
        assert_eq!(timing.rate, Some(0.25));
    }
}
