//! Brings paths and measures to the same measured error, and times them side by side.

mod plot;
pub(crate) mod report;
mod summary;
pub(crate) mod table;
mod timing;
mod tuning;

use anyhow::Result;
use serde::Serialize;
pub use summary::Spread;
pub(crate) use summary::{median_stats, worst_error};
pub use timing::{at_rest, play};
use tuning::Tuning;
use versine_engine::{FrameStats, Measure, MeasuredError, Path, Renderer, Scene, Settings};

use crate::motion::Motion;
use crate::output::progress_bar;

/// The frames of a motion at which errors are measured.
const VERIFIED_FRAMES: usize = 6;

pub(crate) const NOT_CAPTURED: &str = "this device has no transform feedback, so errors are those of the planned triangles and segments, and were not captured from it";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contender {
    pub path: Path,
    pub measure: Measure,
}

/// The result of one contender. It serialises to an entry of `"runs"`.
#[derive(Clone, Debug, Serialize)]
pub struct Run {
    /// Medians, with the worst error.
    #[serde(flatten)]
    pub stats: FrameStats,
    /// Whether the measured error keeps the tolerance.
    pub reached: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub threshold: Option<f64>,
    pub frame_ms_spread: Spread,
    pub plan_ms_spread: Spread,
    pub gpu_ms_spread: Option<Spread>,
    /// The mean time from one finished frame to the next, with two in flight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interval_ms: Option<f64>,
    #[serde(skip)]
    tuning: Tuning,
}

impl Contender {
    /// Each measure on each adaptive path, and the uniform path once.
    pub fn all(paths: &[Path], measures: &[Measure]) -> Vec<Self> {
        let mut all = Vec::new();
        for &path in paths {
            for &measure in if path == Path::Uniform {
                &[Measure::Pixel]
            } else {
                measures
            } {
                let contender = Self { path, measure };
                all.extend((!all.contains(&contender)).then_some(contender));
            }
        }
        all
    }
}

impl Run {
    pub fn label(&self) -> String {
        let Contender { path, measure } = self.tuning.contender;
        if path == Path::Uniform {
            path.to_string()
        } else {
            format!("{path}, {measure}")
        }
    }

    fn settings(&self, frame: Settings) -> Settings {
        self.tuning.applied(frame)
    }
}

/// What was measured of one contender.
struct Entry {
    tuning: Tuning,
    error: MeasuredError,
    /// With all of its compiling.
    first: FrameStats,
    timed: Vec<FrameStats>,
    interval_ms: Option<f64>,
}

/// Tunes each contender to `tolerance`, then draws the motion's frames with each of them in turn,
/// so that a change in the machine's load falls on all alike.
pub fn compare(
    renderer: &mut Renderer,
    scene: &Scene,
    motion: &Motion,
    contenders: &[Contender],
    tolerance: f64,
) -> Result<Vec<Run>> {
    let bar = progress_bar("comparing", contenders.len() + motion.frames());
    let views = motion.key_frames(VERIFIED_FRAMES);
    let mut entries = Vec::new();
    for &contender in contenders {
        bar.set_message(format!("{}, {}", contender.path, contender.measure));
        let (tuning, error) = tuning::tune(renderer, scene, &views, contender, tolerance)?;
        // Each pays for all of its own shaders, though the paths share some.
        renderer.forget_shaders();
        entries.push(Entry {
            first: renderer.time(scene, &tuning.applied(motion.frame(0)))?,
            tuning,
            error,
            timed: Vec::new(),
            interval_ms: None,
        });
        bar.inc(1);
    }
    bar.set_message("timing");
    timing::time(renderer, scene, motion, &views, &mut entries, &bar)?;
    Ok(entries
        .into_iter()
        .map(|entry| entry.summed_up(tolerance))
        .collect())
}

impl Entry {
    fn summed_up(self, tolerance: f64) -> Run {
        let (timed, error) = (self.timed, self.error);
        let (mut stats, reached) = (median_stats(self.first, &timed), error.is_within(tolerance));
        stats.set_error(error);
        if !error.captured {
            stats.notices.push(NOT_CAPTURED.to_owned());
        }
        if !reached {
            stats.notices.push(format!(
                "cannot reach {tolerance} px; the best found is {:.3} px, {:.3} px in depth, {:.3} px missing and {:.3} px astray", error.max_px, error.max_depth_px, error.missing_px, error.stray_px
            ));
        }
        let spread =
            |time: fn(&FrameStats) -> f64| Spread::of(timed.iter().map(time)).unwrap_or_default();
        Run {
            frame_ms_spread: spread(|frame| frame.frame_ms),
            plan_ms_spread: spread(|frame| frame.plan_ms),
            gpu_ms_spread: Spread::of(timed.iter().filter_map(|frame| frame.gpu_ms)),
            interval_ms: self.interval_ms,
            threshold: self.tuning.threshold,
            stats,
            reached,
            tuning: self.tuning,
        }
    }
}
