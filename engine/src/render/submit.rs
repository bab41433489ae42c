//! Has the device draw a [`Drawing`], in submissions that are each far shorter than the two
//! seconds after which a driver's watchdog resets the GPU.

use std::time::{Duration, Instant};

use versine_gpu::{FrameId, Frames, Gpu, GraphicsPipeline, Load, Rect, Target, TargetDesc};

use super::drawing::{Drawing, Step, Totals};
use super::prepass::Outcome;
use super::profile::report_gpu_scopes;
use crate::{FrameStats, Result};

/// The rays in a band of rows while their cost is unknown, and the fewest ever.
const FIRST_RAYS: u64 = 1 << 16;
/// The same on a software device, which has no watchdog.
const FIRST_SOFTWARE_RAYS: u64 = 1 << 20;
/// A cheap frame may come before a dear one, so bands grow by this much a frame, and this much in all.
const GROWTH: [u64; 2] = [4, 64];
/// What the slowest band should take.
const BAND_MS: f64 = 100.0;

/// A target, and what it takes to draw on it.
pub(crate) struct Submitter {
    frames: Frames,
    target: Option<Target>,
    pace: Pace,
    gpu: Gpu,
}

/// A tile whose last submission may still be running.
pub(crate) struct InFlight {
    target: Target,
    totals: Totals,
    last: Option<Submission>,
    rays: u64,
    slowest_ms: f64,
    /// The CPU's time for recording and submitting it.
    pub recording: Duration,
}

struct Submission {
    id: FrameId,
    start: Instant,
    /// The same by puffin's clock.
    start_ns: puffin::NanoSecond,
    finishes: bool,
}

impl Submitter {
    /// One with no target yet.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let first = if gpu.info().is_software() {
            FIRST_SOFTWARE_RAYS
        } else {
            FIRST_RAYS
        };
        Ok(Self {
            frames: Frames::new(gpu)?,
            target: None,
            pace: Pace::new(first),
            gpu: gpu.clone(),
        })
    }

    /// Starts on the tile of the picture that has this size and top left corner. It waits for all
    /// submissions but the last.
    pub fn submit(
        &mut self,
        drawing: &Drawing,
        corner: [u32; 2],
        size: [u32; 2],
    ) -> Result<InFlight> {
        puffin::profile_function!();
        let desc = TargetDesc {
            name: "picture",
            size,
            samples: drawing.samples,
        };
        let target = Target::reused(&mut self.target, &self.gpu, &desc)?;
        let row_rays = u64::from(size[0]) * u64::from(drawing.samples);
        let rows = if drawing.is_traced() {
            let rays = self.pace.rays_for(drawing.traced_pipelines());
            (rays / row_rays).clamp(1, size[1].into()) as u32
        } else {
            size[1]
        };

        let mut tile = InFlight {
            target,
            totals: Totals::default(),
            last: None,
            rays: u64::from(rows) * row_rays,
            slowest_ms: 0.0,
            recording: Duration::ZERO,
        };
        for step in steps(drawing, size, rows) {
            self.wait(&mut tile)?;
            let (start, start_ns) = (Instant::now(), puffin::now_ns());
            let mut frame = self.frames.begin()?;
            drawing.record(&step, &mut frame, &tile.target, corner)?;
            tile.last = Some(Submission {
                id: frame.submit()?,
                start,
                start_ns,
                finishes: step.finishes,
            });
            tile.recording += start.elapsed();
        }
        Ok(tile)
    }

    /// Waits for the tile. The next one may be drawn over its target.
    pub fn finish(
        &mut self,
        drawing: &Drawing,
        mut tile: InFlight,
    ) -> Result<(Target, FrameStats, Outcome)> {
        puffin::profile_function!();
        self.wait(&mut tile)?;
        self.pace.learn(tile.rays, tile.slowest_ms);
        let (stats, outcome) = drawing.stats(&tile.totals);
        Ok((tile.target, stats, outcome))
    }

    /// Whether [`Submitter::finish`] would return at once.
    pub fn is_idle(&self) -> bool {
        self.frames.is_idle()
    }

    fn wait(&mut self, tile: &mut InFlight) -> Result<()> {
        if let Some(last) = tile.last.take() {
            let results = self.frames.wait(last.id)?;
            report_gpu_scopes(&results, last.start_ns);
            let ms = tile.totals.add(&results, last.start.elapsed());
            if last.finishes {
                tile.slowest_ms = tile.slowest_ms.max(ms);
            }
        }
        Ok(())
    }
}

/// The runs of triangles, and then the rest in bands of so many rows. A single band joins the
/// last run.
fn steps(drawing: &Drawing, [width, height]: [u32; 2], rows: u32) -> Vec<Step<'_>> {
    let mut steps = drawing.scene_steps();
    match steps.last_mut() {
        Some(last) if rows == height => last.finishes = true,
        _ => steps.extend((0..height).step_by(rows as usize).map(|top| Step {
            load: Load::KeepWithin(Rect {
                x: 0,
                y: top as i32,
                width,
                height: rows,
            }),
            scene: None,
            ends_scene: false,
            finishes: true,
        })),
    }
    steps
}

/// How many rays one submission may trace.
struct Pace<Shaders = GraphicsPipeline> {
    first: u64,
    rays: u64,
    /// What that was found for.
    shaders: Vec<Shaders>,
}

impl<Shaders: PartialEq> Pace<Shaders> {
    fn new(first: u64) -> Self {
        Self {
            first,
            rays: first,
            shaders: Vec::new(),
        }
    }

    fn rays_for(&mut self, shaders: Vec<Shaders>) -> u64 {
        if shaders != self.shaders {
            (self.shaders, self.rays) = (shaders, self.first);
        }
        self.rays
    }

    /// Takes the time of the slowest band of a frame.
    fn learn(&mut self, rays: u64, ms: f64) {
        let affordable = (rays as f64 * BAND_MS / ms) as u64;
        let grown = affordable.min(GROWTH[0] * rays);
        self.rays = grown.clamp(self.first, GROWTH[1] * self.first);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_grow_slowly_shrink_at_once_and_start_again_for_other_shaders() {
        let mut pace = Pace::new(1000);
        let mut frame = |shader: &'static str, ms_per_ray: f64| {
            let rays = pace.rays_for(vec![shader]);
            pace.learn(rays, rays as f64 * ms_per_ray);
            rays
        };
        let free = [0.0; 5].map(|cost| frame("sphere", cost));
        assert_eq!(free, [1000, 4000, 16_000, 64_000, 64_000]);
        let dear = [0.03125, 1.0, 0.0, 0.0].map(|cost| frame("sphere", cost));
        assert_eq!(dear, [64_000, 3200, 1000, 4000]);
        assert_eq!(frame("gyroid", 0.0), 1000);
    }
}
