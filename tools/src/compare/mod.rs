//! Brings ways of drawing to the same measured error, and times them side by side.

mod contender;
pub(crate) mod csv;
mod figures;
pub(crate) mod plot;
pub(crate) mod report;
mod summary;
pub(crate) mod table;
mod timing;
mod tuning;
mod verdict;

use anyhow::Result;
pub use contender::Contender;
pub(crate) use contender::{Preset, Variation};
pub use report::report_on_view;
use serde::Serialize;
use serde_json::{Map, Value};
pub use summary::Spread;
pub(crate) use summary::{median_stats, worst_error};
pub use timing::{at_rest, play};
use tuning::Tuning;
pub(crate) use verdict::verdict;
use versine_engine::{FrameStats, MeasuredError, Renderer, Scene, Settings};

use crate::motion::Motion;
use crate::output::progress_bar;
use crate::profiler::in_frame;

/// The frames of a motion at which errors are measured.
const VERIFIED_FRAMES: usize = 6;

pub(crate) const NOT_CAPTURED: &str = "this device has no transform feedback, so errors are those of the planned triangles and segments, and were not captured from it";

/// The runs of one scene.
pub(crate) struct Comparison {
    pub title: String,
    pub scene: Scene,
    pub motion: Motion,
    pub runs: Vec<Run>,
}

/// The result of one contender. It serialises to an entry of `"runs"`.
#[derive(Clone, Serialize)]
pub struct Run {
    /// The names of its inputs.
    pub scene: String,
    pub label: String,
    pub variant: Map<String, Value>,
    pub size: [u32; 2],
    pub tolerance: f64,
    /// Medians, with the worst error.
    #[serde(flatten)]
    pub stats: FrameStats,
    /// Whether the measured error keeps the tolerance.
    pub reached: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub threshold: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subdivisions: Option<u32>,
    pub frame_ms_spread: Spread,
    pub plan_ms_spread: Spread,
    pub gpu_ms_spread: Option<Spread>,
    /// The mean time from one finished frame to the next, with two in flight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interval_ms: Option<f64>,
    /// Edges that only one triangle has, where they were counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cracks: Option<usize>,
    #[serde(skip)]
    pub(crate) frames: Vec<FrameStats>,
    #[serde(skip)]
    tuning: Tuning,
}

impl Run {
    /// How it drew a frame.
    pub(crate) fn settings(&self, frame: Settings) -> Result<Settings> {
        self.tuning.applied(frame)
    }
}

impl Comparison {
    pub fn new(
        renderer: &mut Renderer,
        title: &str,
        scene: Scene,
        motion: Motion,
        contenders: &[Contender],
    ) -> Result<Self> {
        let mut runs = compare(renderer, &scene, &motion, contenders)?;
        runs.iter_mut().for_each(|run| run.scene = title.to_owned());
        Ok(Self {
            title: title.to_owned(),
            scene,
            motion,
            runs,
        })
    }
}

/// What was measured of one contender.
struct Entry {
    tuning: Tuning,
    error: MeasuredError,
    compile_ms: f64,
    timed: Vec<FrameStats>,
    interval_ms: Option<f64>,
}

/// Tunes each contender to its tolerance, then draws the motion's frames with each of them in turn,
/// so that a change in the machine's load falls on all alike.
pub fn compare(
    renderer: &mut Renderer,
    scene: &Scene,
    motion: &Motion,
    contenders: &[Contender],
) -> Result<Vec<Run>> {
    let bar = progress_bar("comparing", contenders.len() + motion.frames());
    let (views, mut entries) = (motion.key_frames(VERIFIED_FRAMES), Vec::new());
    for contender in contenders {
        let (label, scene) = (contender.label(), contender.scene.as_ref().unwrap_or(scene));
        bar.set_message(label.clone());
        let (tuning, error) = in_frame!(
            "search",
            &label,
            tuning::tune(renderer, scene, &views, contender)
        )?;
        // Each pays for all of its own shaders, though the paths share some.
        let compile_ms = in_frame!(
            "compile",
            &label,
            renderer.compile_ms(scene, &tuning.applied(motion.frame(0))?)
        )?;
        entries.push(Entry {
            tuning,
            error,
            compile_ms,
            timed: Vec::new(),
            interval_ms: None,
        });
        bar.inc(1);
    }
    bar.set_message("timing");
    timing::time(renderer, scene, motion, &views, &mut entries, &bar)?;
    entries
        .into_iter()
        .map(|entry| entry.summed_up(motion))
        .collect()
}

impl Entry {
    fn summed_up(self, motion: &Motion) -> Result<Run> {
        let (timed, error, contender) = (self.timed, self.error, &self.tuning.contender);
        let settings = self.tuning.applied(motion.frame(0))?;
        let (Some(first), tolerance) = (timed.first(), settings.tolerance) else {
            anyhow::bail!("no frame was timed");
        };
        let (mut stats, reached) = (
            median_stats(first.clone(), &timed),
            error.is_within(tolerance),
        );
        stats.compile_ms = self.compile_ms;
        stats.set_error(error);
        if !error.captured {
            stats.notices.push(NOT_CAPTURED.to_owned());
        }
        let is_given = contender.is_pinned && contender.searched_key().is_some();
        if !reached && !is_given {
            let MeasuredError {
                max_px,
                max_depth_px,
                missing_px,
                stray_px,
                ..
            } = error;
            stats.notices.push(format!(
                "cannot reach {tolerance} px; the best found is {max_px:.3} px, {max_depth_px:.3} px in depth, \
                 {missing_px:.3} px missing and {stray_px:.3} px astray"
            ));
        }
        let spread =
            |time: fn(&FrameStats) -> f64| Spread::of(timed.iter().map(time)).unwrap_or_default();
        let mut variant = Map::new();
        for (key, value) in &contender.variant {
            // Several sliders or ranges have one key.
            let earlier = variant.get(key).and_then(Value::as_str);
            let value =
                earlier.map_or_else(|| value.clone(), |earlier| format!("{earlier};{value}"));
            variant.insert(key.clone(), value.into());
        }
        let is_set_by = |key: &str| contender.searched_key() == Some(key);
        Ok(Run {
            scene: String::new(),
            label: contender.label(),
            variant,
            size: settings.size,
            tolerance,
            frame_ms_spread: spread(|frame| frame.frame_ms),
            plan_ms_spread: spread(|frame| frame.plan_ms),
            gpu_ms_spread: Spread::of(timed.iter().filter_map(|frame| frame.gpu_ms)),
            interval_ms: self.interval_ms,
            threshold: is_set_by("threshold").then(|| {
                settings
                    .threshold
                    .unwrap_or(settings.measure.default_threshold())
            }),
            subdivisions: is_set_by("subdivisions").then_some(settings.subdivisions),
            cracks: None,
            stats,
            reached,
            frames: timed,
            tuning: self.tuning,
        })
    }
}
