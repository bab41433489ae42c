//! Draws the scene into targets that the window shows, with two frames in flight. It runs on a worker.

use std::sync::Arc;

use anyhow::Result;
use glam::DVec3;
use versine_engine::internal::{Animator, Finished};
use versine_engine::{Camera, FrameKind, FrameStats, Monitor, Scene, Settings, ShaderFiles};
use versine_gpu::{Frames, Gpu, Target, TargetDesc};

use super::trace;

/// One side of the view, drawn.
pub struct Picture {
    /// On the window's device.
    pub target: Target,
    pub camera: Camera,
    /// A position times this is in the space of the camera.
    pub stretch: DVec3,
    pub stats: FrameStats,
    /// Whether a resting frame should follow, if nothing moves on.
    pub is_provisional: bool,
}

pub struct Painter {
    sides: Vec<(Animator, Display)>,
    drawing_gpu: Gpu,
    window_gpu: Gpu,
    /// What the trace calls its pictures.
    name: &'static str,
}

/// Holds a copy of a side's last whole picture, since the animator's are half drawn at times.
struct Display {
    name: &'static str,
    index: usize,
    shown: Option<Target>,
    /// Of the picture that is due.
    stretch: DVec3,
    copies: Frames,
    gpu: Gpu,
}

impl Painter {
    /// The two may be one device.
    pub fn new(drawing_gpu: &Gpu, window_gpu: &Gpu) -> Self {
        Self {
            sides: Vec::new(),
            drawing_gpu: drawing_gpu.clone(),
            window_gpu: window_gpu.clone(),
            name: "picture",
        }
    }

    /// Another on the window's device, which a slow frame of this one does not hold up.
    pub fn for_previews(&self) -> Self {
        Self {
            name: "preview",
            ..Self::new(&self.window_gpu, &self.window_gpu)
        }
    }

    /// Starts a picture for each of `sides`, and returns those of the last call if they were still due.
    pub fn start(
        &mut self,
        scene: &Scene,
        sides: &[Settings],
        kind: FrameKind,
        shader_files: &ShaderFiles,
        monitor: &Arc<Monitor>,
    ) -> Result<Vec<Picture>> {
        puffin::profile_function!();
        while self.sides.len() < sides.len() {
            let display = Display {
                name: self.name,
                index: self.sides.len(),
                shown: None,
                stretch: DVec3::ONE,
                copies: Frames::new(&self.window_gpu)?,
                gpu: self.window_gpu.clone(),
            };
            self.sides
                .push((Animator::for_editing(&self.drawing_gpu)?, display));
        }
        // All are planned first, so that a mistake leaves every picture as it was.
        let plans = (self.sides.iter_mut().zip(sides)).map(|((animator, _), settings)| {
            animator.watch(monitor);
            animator.offer_shaders(shader_files);
            animator.plan(scene, settings, kind)
        });
        let mut plans = plans.collect::<Result<Vec<_>, _>>()?.into_iter();
        let stretch = sides.first().map_or(Ok([1.0; 3]), |own| scene.scale(own))?;
        let mut earlier = Vec::new();
        for (animator, display) in &mut self.sides {
            earlier.extend(match plans.next() {
                Some(planned) => animator.submit(planned, |finished| display.show(finished))?,
                None => animator
                    .finish()?
                    .map(|own| display.show(own))
                    .transpose()?,
            });
            display.stretch = stretch.into();
        }
        self.sides.truncate(sides.len());
        Ok(earlier)
    }

    /// Waits for the pictures that were started last.
    pub fn finish(&mut self) -> Result<Vec<Picture>> {
        puffin::profile_function!();
        // Every side is waited for, so that none is left a frame behind.
        let finish = |(animator, display): &mut (Animator, Display)| {
            animator.finish()?.map(|own| display.show(own)).transpose()
        };
        let pictures: Vec<_> = self.sides.iter_mut().map(finish).collect();
        Ok(pictures
            .into_iter()
            .filter_map(Result::transpose)
            .collect::<Result<_, _>>()?)
    }

    /// Whether [`Painter::finish`] would return at once.
    pub fn is_idle(&self) -> bool {
        self.sides.iter().all(|(animator, _)| animator.is_idle())
    }
}

impl Display {
    fn show(&mut self, finished: Finished) -> versine_engine::Result<Picture> {
        let (size @ [width, height], stats) = (finished.target.size(), finished.stats);
        let desc = TargetDesc {
            name: "view",
            size,
            samples: 1,
        };
        let target = Target::reused(&mut self.shown, &self.gpu, &desc)?;
        target.copy_from(&finished.target, &mut self.copies)?;
        if self.name == "picture" {
            trace::event(format_args!("planner {} {}", self.index, stats.planner));
            trace::event(format_args!("measure {} {}", self.index, stats.measure));
            for notice in &stats.notices {
                trace::event(format_args!("notice {}", notice.replace('\n', " ")));
            }
        }
        trace::event(format_args!(
            "{} {} {} {width} {height} {} {:.3}",
            self.name, self.index, stats.path, stats.triangles, stats.compile_ms
        ));
        Ok(Picture {
            target,
            camera: finished.camera,
            stretch: self.stretch,
            stats,
            is_provisional: finished.is_provisional,
        })
    }
}
