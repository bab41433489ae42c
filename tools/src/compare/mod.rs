//! Brings paths and measures to the same measured error, and times them side by side.

mod plot;
pub(crate) mod report;
mod summary;
pub(crate) mod table;
mod tuning;

use anyhow::Result;
use serde::Serialize;
pub use summary::Spread;
pub(crate) use summary::{median_stats, worst_error};
use tuning::Tuning;
use versine_engine::{FrameStats, Measure, Path, Renderer, Scene, Settings};

use crate::motion::Motion;
use crate::output::progress_bar;
use crate::profiler::end_frame;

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
    pub gpu_ms_spread: Option<Spread>,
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
        let first = renderer.time(scene, &tuning.applied(motion.frame(0)))?;
        entries.push((tuning, error, first, Vec::new()));
        bar.inc(1);
    }
    bar.set_message("timing");
    let last = motion.frames() - 1;
    // The first round is not counted: it brings back the shaders, and lets the driver compile.
    for (round, number) in [last].into_iter().chain(0..=last).enumerate() {
        for (k, (tuning, .., timed)) in entries.iter_mut().enumerate() {
            // Each is a frame behind the last, so that none finds its sliders already worked out.
            let number = (number + k * last) % motion.frames();
            let stats = renderer.time(scene, &tuning.applied(motion.frame(number)))?;
            timed.extend((round > 0).then_some(stats));
            end_frame();
        }
        bar.inc(u64::from(round > 0));
    }

    let run = |(tuning, error, first, timed): (
        Tuning,
        versine_engine::MeasuredError,
        FrameStats,
        Vec<FrameStats>,
    )| {
        let (mut stats, reached) = (median_stats(first, &timed), error.is_within(tolerance));
        stats.error = Some(error);
        if !error.captured {
            stats.notices.push(NOT_CAPTURED.to_owned());
        }
        if !reached {
            stats.notices.push(format!(
                "cannot reach {tolerance} px; the best found is {:.3} px, and {:.3} px in depth",
                error.max_px, error.max_depth_px
            ));
        }
        Run {
            frame_ms_spread: Spread::of(timed.iter().map(|frame| frame.frame_ms))
                .unwrap_or_default(),
            gpu_ms_spread: Spread::of(timed.iter().filter_map(|frame| frame.gpu_ms)),
            threshold: tuning.threshold,
            stats,
            reached,
            tuning,
        }
    };
    Ok(entries.into_iter().map(run).collect())
}
