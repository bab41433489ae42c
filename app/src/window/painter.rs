//! Draws the scene into targets that the window shows. It runs on a worker.

use std::time::Instant;

use anyhow::Result;
use versine_engine::internal::{Drawing, Planner, report_gpu_scopes};
use versine_engine::{Camera, FrameStats, Scene, Settings};
use versine_gpu::{DeviceChoice, Frames, Gpu, GpuDesc, Target, TargetDesc};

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
    frames: Frames,
    drawing_gpu: Gpu,
    /// Where the pictures are copied to, if the window has a device of its own.
    window_gpu: Option<Gpu>,
}

struct Side {
    planner: Planner,
    drawn: Option<Target>,
    copy: Option<Target>,
}

/// A software device compiles a pipeline at its first draw, and may take long over a frame. On the
/// window's own queue either would hold up typing, so such a device is opened twice.
pub fn second_device(window_gpu: &Gpu, desc: GpuDesc) -> Result<Option<Gpu>> {
    // The variable lets a machine without a GPU test what one with a GPU does.
    let wanted =
        window_gpu.info().is_software() && std::env::var_os("VERSINE_WINDOW_ONE_DEVICE").is_none();
    let device = DeviceChoice::Index(window_gpu.info().index);
    Ok(wanted
        .then(|| Gpu::new(&GpuDesc { device, ..desc }))
        .transpose()?)
}

impl Painter {
    /// Draws on `second` where there is one, and on the window's device otherwise.
    pub fn new(window_gpu: &Gpu, second: Option<Gpu>) -> Result<Self> {
        let (drawing_gpu, window_gpu) = match second {
            Some(second) => (second, Some(window_gpu.clone())),
            None => (window_gpu.clone(), None),
        };
        Ok(Self {
            sides: Vec::new(),
            frames: Frames::new(&drawing_gpu)?,
            drawing_gpu,
            window_gpu,
        })
    }

    /// A picture for each of `sides`.
    pub fn paint(&mut self, scene: &Scene, sides: &[Settings]) -> Result<Vec<Picture>> {
        puffin::profile_function!();
        let side = || Side {
            planner: Planner::new(&self.drawing_gpu),
            drawn: None,
            copy: None,
        };
        self.sides.resize_with(sides.len(), side);
        // All are planned first, so that an error leaves every target as it was.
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
        let side = &mut self.sides[index];
        let mut target = fitting(
            &mut side.drawn,
            &self.drawing_gpu,
            drawing.size,
            drawing.samples,
        )?;
        let (start, submitted) = (Instant::now(), puffin::now_ns());
        let mut frame = self.frames.begin()?;
        drawing.record(&mut frame, &target, [0, 0])?;
        let id = frame.submit()?;
        let results = self.frames.wait(id)?;
        report_gpu_scopes(&results, submitted);
        let mut stats = drawing.stats(&results);
        if stats.gpu_ms.is_none() {
            stats.frame_ms += start.elapsed().as_secs_f64() * 1e3;
        }
        if let Some(gpu) = &self.window_gpu {
            puffin::profile_scope!("copy to the window's device");
            let pixels = target.read_rgba()?;
            target = fitting(&mut side.copy, gpu, drawing.size, 1)?;
            target.write_rgba(&pixels)?;
        }
        let (
            [width, height],
            FrameStats {
                path,
                triangles,
                compile_ms,
                ..
            },
        ) = (drawing.size, &stats);
        trace::event(format_args!(
            "picture {index} {path} {width} {height} {triangles} {compile_ms:.3}"
        ));
        Ok(Picture {
            target,
            camera: drawing.camera,
            stats,
        })
    }
}

/// The kept target if it fits, or else a new one in its place.
fn fitting(kept: &mut Option<Target>, gpu: &Gpu, size: [u32; 2], samples: u32) -> Result<Target> {
    let usable = kept
        .take()
        .filter(|target| target.size() == size && target.samples() == samples);
    let target = usable.map_or_else(
        || {
            Target::new(
                gpu,
                &TargetDesc {
                    name: "view",
                    size,
                    samples,
                },
            )
        },
        Ok,
    )?;
    Ok(kept.insert(target).clone())
}
