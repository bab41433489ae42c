//! Draws the scene into targets that the window shows. It runs on a worker.

use anyhow::Result;
use versine_engine::internal::{Drawing, Easel, Planner};
use versine_engine::{Camera, FrameStats, Scene, Settings};
use versine_gpu::{Gpu, Target, TargetDesc};

use super::trace;

/// One side of the view, drawn.
pub struct Picture {
    /// On the window's device.
    pub target: Target,
    pub camera: Camera,
    pub stats: FrameStats,
}

pub struct Painter {
    sides: Vec<Side>,
    drawing_gpu: Gpu,
    window_gpu: Gpu,
}

struct Side {
    planner: Planner,
    easel: Easel,
    /// A copy of the last whole picture, since the easel's is half drawn at times.
    shown: Option<Target>,
}

impl Painter {
    /// The two may be one device.
    pub fn new(drawing_gpu: &Gpu, window_gpu: &Gpu) -> Self {
        Self {
            sides: Vec::new(),
            drawing_gpu: drawing_gpu.clone(),
            window_gpu: window_gpu.clone(),
        }
    }

    /// A picture for each of `sides`.
    pub fn paint(&mut self, scene: &Scene, sides: &[Settings]) -> Result<Vec<Picture>> {
        puffin::profile_function!();
        self.sides.truncate(sides.len());
        while self.sides.len() < sides.len() {
            self.sides.push(Side {
                planner: Planner::new(&self.drawing_gpu),
                easel: Easel::new(&self.drawing_gpu)?,
                shown: None,
            });
        }
        // All are planned first, so that a mistake leaves every picture as it was.
        let plans = self
            .sides
            .iter_mut()
            .zip(sides)
            .map(|(side, settings)| side.planner.plan(scene, settings));
        let drawings = plans.collect::<Result<Vec<_>, _>>()?;
        drawings
            .iter()
            .enumerate()
            .map(|(side, drawing)| self.draw(side, drawing))
            .collect()
    }

    fn draw(&mut self, index: usize, drawing: &Drawing) -> Result<Picture> {
        let (side, size @ [width, height]) = (&mut self.sides[index], drawing.size);
        let (drawn, mut stats) = side.easel.draw(drawing, [0, 0], size)?;
        // The device's own time leaves out the wait behind the window's frames.
        stats.frame_ms = stats.gpu_ms.map_or(stats.frame_ms, |ms| stats.plan_ms + ms);
        let desc = TargetDesc {
            name: "view",
            size,
            samples: 1,
        };
        let target = Target::reused(&mut side.shown, &self.window_gpu, &desc)?;
        target.copy_from(&drawn)?;
        trace::event(format_args!(
            "picture {index} {} {width} {height} {} {:.3}",
            stats.path, stats.triangles, stats.compile_ms
        ));
        Ok(Picture {
            target,
            camera: drawing.camera,
            stats,
        })
    }
}
