//! Draws one frame after another with two in flight, so that preparing one overlaps drawing the other.

use std::sync::Arc;

use versine_gpu::{Feature, Gpu, Target};

use crate::planner::{FrameRequest, Planner};
use crate::render::drawing::Drawing;
use crate::render::prepass::Outcome;
use crate::render::submit::{InFlight, Submitter};
use crate::render::technique::Purpose;
use crate::{
    Camera, FrameKind, FrameStats, MeasuredError, Mesh, Monitor, Result, Scene, Settings,
    ShaderFiles,
};

/// What the window draws with, and what `compare` times a motion with.
pub struct Animator {
    pub(crate) planner: Planner,
    /// They take turns.
    submitters: [Submitter; 2],
    /// With the number of its submitter.
    pending: Option<(Planned, InFlight, usize)>,
    next: usize,
    gpu: Gpu,
}

/// A frame that the CPU has prepared.
pub struct Planned {
    drawing: Drawing,
    scene: Scene,
    settings: Settings,
    kind: FrameKind,
}

/// A frame that the device has drawn.
pub struct Finished {
    /// The frame after the next is drawn over it.
    pub target: Target,
    /// As it was fitted.
    pub camera: Camera,
    /// Its `frame_ms` leaves out the wait behind other frames, where the device has timestamps.
    pub stats: FrameStats,
    /// Whether a resting frame should follow, if nothing moves on.
    pub is_provisional: bool,
}

impl Animator {
    /// One with nothing compiled yet.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            planner: Planner::new(gpu),
            submitters: [Submitter::new(gpu)?, Submitter::new(gpu)?],
            pending: None,
            next: 0,
            gpu: gpu.clone(),
        })
    }

    /// The same for a window, where changing a number in a formula then compiles nothing.
    pub fn for_editing(gpu: &Gpu) -> Result<Self> {
        let mut animator = Self::new(gpu)?;
        animator.planner.expects_edits = true;
        Ok(animator)
    }

    /// From now on, planning fails with [`Error::Cancelled`](crate::Error::Cancelled) once this is cancelled.
    pub fn watch(&mut self, monitor: &Arc<Monitor>) {
        self.planner.monitor = Some(Arc::clone(monitor));
    }

    /// Draws with these from now on, unless the last frame's shaders do not compile from them. Then
    /// each frame has a notice with the compiler's message.
    pub fn offer_shaders(&mut self, files: &ShaderFiles) {
        self.planner.offer_shaders(files);
    }

    /// Prepares a frame while the last one may still be drawn.
    pub fn plan(&mut self, scene: &Scene, settings: &Settings, kind: FrameKind) -> Result<Planned> {
        Ok(Planned {
            drawing: self.planner.plan(picture(scene, settings, kind), false)?,
            scene: scene.clone(),
            settings: settings.clone(),
            kind,
        })
    }

    /// Starts drawing a frame, and hands the one before it to `take` once that is finished.
    pub fn submit<T>(
        &mut self,
        planned: Planned,
        take: impl FnOnce(Finished) -> Result<T>,
    ) -> Result<Option<T>> {
        let (info, submitter) = (self.gpu.info(), self.next);
        let has_queries = info.has(Feature::Statistics) || info.has(Feature::Timestamps);
        // Behind the last, such a frame would only hold that one back. Rays are waited for in bands.
        let waits =
            (has_queries && info.quirks.queries_wait_for_idle) || planned.drawing.is_traced();
        let start = |own: &mut Self| {
            own.submitters[submitter].submit(&planned.drawing, [0, 0], planned.drawing.size)
        };
        let early = (!waits).then(|| start(self)).transpose()?;
        let taken = self.finish()?.map(take).transpose()?;
        let tile = early.map_or_else(|| start(self), Ok)?;
        (self.pending, self.next) = (Some((planned, tile, submitter)), 1 - submitter);
        Ok(taken)
    }

    /// Waits for the last frame that was submitted, if it has not been handed over.
    pub fn finish(&mut self) -> Result<Option<Finished>> {
        (self.pending.take())
            .map(|pending| self.complete(pending))
            .transpose()
    }

    /// Lets another on the same device draw on its targets. Neither may have a frame in flight, before or after.
    pub fn lend_targets<T>(&mut self, other: &mut Self, work: impl FnOnce(&mut Self) -> T) -> T {
        let swap = |a: &mut Self, b: &mut Self| {
            std::mem::swap(&mut a.submitters, &mut b.submitters);
            std::mem::swap(&mut a.next, &mut b.next);
        };
        swap(self, other);
        let done = work(other);
        swap(self, other);
        done
    }

    /// Whether [`Animator::finish`] would return at once.
    pub fn is_idle(&self) -> bool {
        self.submitters.iter().all(Submitter::is_idle)
    }

    /// Waits for the work that moving frames have left to other threads, as a pause in the window does.
    pub fn finish_background(&mut self) {
        self.planner.finish_background();
    }

    /// The triangles that the device makes if this is the next frame of a motion, and their error.
    pub fn capture(&mut self, scene: &Scene, settings: &Settings) -> Result<(Mesh, MeasuredError)> {
        let capture = self.planner.capture(scene, settings, FrameKind::Moving)?;
        Ok((capture.mesh(), capture.error()))
    }

    /// The error alone.
    pub fn verify(&mut self, scene: &Scene, settings: &Settings) -> Result<MeasuredError> {
        Ok(self
            .planner
            .capture(scene, settings, FrameKind::Moving)?
            .error())
    }

    /// A frame for which shaders had too little room is drawn again, and pays for every attempt.
    fn complete(
        &mut self,
        (planned, tile, submitter): (Planned, InFlight, usize),
    ) -> Result<Finished> {
        let (submitter, mut earlier) = (&mut self.submitters[submitter], None::<FrameStats>);
        let mut finish = |submitter: &mut Submitter, drawing: Drawing, tile: InFlight| {
            let recording_ms = tile.recording.as_secs_f64() * 1e3;
            let (target, mut stats, outcome) = submitter.finish(&drawing, tile)?;
            stats.frame_ms =
                (stats.gpu_ms).map_or(stats.frame_ms, |ms| stats.plan_ms + recording_ms + ms);
            if let Some(earlier) = &earlier {
                stats.frame_ms += earlier.frame_ms;
                stats.plan_ms += earlier.plan_ms;
                stats.compile_ms += earlier.compile_ms;
                stats.background_ms += earlier.background_ms;
                stats.uploaded_bytes += earlier.uploaded_bytes;
            }
            earlier = (outcome != Outcome::Complete).then(|| stats.clone());
            let finished = Finished {
                target,
                camera: drawing.camera,
                stats,
                is_provisional: drawing.passes.is_provisional,
            };
            Ok((finished, outcome))
        };
        let (finished, outcome) = finish(submitter, planned.drawing, tile)?;
        if outcome == Outcome::Complete {
            return Ok(finished);
        }
        let request = picture(&planned.scene, &planned.settings, planned.kind);
        self.planner.until_complete(request, outcome, |drawing| {
            let tile = submitter.submit(&drawing, [0, 0], drawing.size)?;
            finish(submitter, drawing, tile)
        })
    }
}

fn picture<'a>(scene: &'a Scene, settings: &'a Settings, kind: FrameKind) -> FrameRequest<'a> {
    FrameRequest {
        scene,
        settings,
        purpose: Purpose::Picture,
        kind,
    }
}
