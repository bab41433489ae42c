//! The CPU's half of a frame: from a scene and its settings to a [`Drawing`].

use std::time::Instant;

use versine_gpu::{Feature, Gpu};

use crate::capture::Capture;
use crate::drawing::Drawing;
use crate::lens::Lens;
use crate::overlay::{self, Canvas, Glyphs, Levels, Morse};
use crate::paint::Paint;
use crate::pipelines::Pipelines;
use crate::prepass::Outcome;
use crate::renderer::has_charts;
use crate::scene::{Posed, bounds_of, measures_of};
use crate::technique::{self, Purpose, Sheet, Stage, Technique};
use crate::uniforms::ViewBlock;
use crate::{Error, FrameStats, Path, PlannerKind, Result, Scene, Settings};

/// Each attempt at a frame makes room for four times as much, so this many reach any limit.
const MOST_ATTEMPTS: usize = 16;

/// What a frame may take over from those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    /// Nothing that shows: it depends on its scene and settings alone.
    Still,
    /// The same, and it has another thread prepare for a motion.
    Resting,
    /// Whatever keeps the promise, so that it never waits for work that can be done in the background.
    Moving,
}

/// What to plan.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub scene: &'a Scene,
    pub settings: &'a Settings,
    pub purpose: Purpose,
    pub kind: FrameKind,
}

/// Plans frames for one device, and keeps what the next frame may need again.
pub(crate) struct Planner {
    gpu: Gpu,
    pipelines: Pipelines,
    techniques: Vec<Box<dyn Technique>>,
    glyphs: Glyphs,
    morse: Morse,
}

impl Planner {
    /// A planner with nothing compiled yet.
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            pipelines: Pipelines::new(gpu),
            techniques: technique::all(),
            glyphs: Glyphs::default(),
            morse: Morse::default(),
        }
    }

    /// Drops its pipelines, and from now on reads `text` in place of a shader file.
    pub fn replace_shader(&mut self, file: &str, text: &str) {
        self.pipelines.replace(file, text);
    }

    /// Waits for what techniques have left to other threads.
    pub fn finish_background(&mut self) {
        self.techniques
            .iter_mut()
            .for_each(|technique| technique.finish_background());
    }

    /// Plans a frame and has `draw` try it, until shaders have had room for all of it. `last` is how
    /// an earlier attempt turned out, if there was one.
    pub fn until_complete<T>(
        &mut self,
        request: Request<'_>,
        mut last: Outcome,
        mut draw: impl FnMut(Drawing) -> Result<(T, Outcome)>,
    ) -> Result<T> {
        for _ in 0..MOST_ATTEMPTS {
            match draw(self.plan(request, last == Outcome::Refused)?)? {
                (drawn, Outcome::Complete) => return Ok(drawn),
                (_, outcome) => last = last.max(outcome),
            }
        }
        Err(Error::Device(
            "shaders found no end of patches to plan".to_owned(),
        ))
    }

    /// Compiles what is missing, and does all the CPU's work on a frame.
    pub fn plan(&mut self, request: Request<'_>, is_refused: bool) -> Result<Drawing> {
        let Request {
            scene,
            settings,
            purpose,
            kind,
        } = request;
        puffin::profile_function!();
        let start = Instant::now();
        settings.validate()?;
        // Only the device knows the vertices, so a frame that shows them has it make them first.
        let vertices =
            (settings.vectors && purpose == Purpose::Picture && has_charts(scene, settings))
                .then(|| Capture::of(&self.gpu.clone(), self, scene, settings, kind))
                .transpose()?;
        let settings = &*scene.interpreted(settings);
        let (camera, plots) = (scene.camera(settings)?, scene.pose(settings)?);
        let lens = lens_for(&camera, settings, &plots);
        let mut stats = FrameStats::new(self.gpu.info(), settings.path, settings.measure);
        stats.notices = scene.defects(settings)?.0;
        stats.path = self.path(settings.path, &mut stats.notices);
        let samples = self.samples(settings.msaa, &mut stats.notices);
        match measures_of(&plots, settings) {
            Ok(found) => (stats.area, stats.volume) = found.map(<(f64, f64)>::from).unzip(),
            Err(error) => stats.notices.push(error.to_string()),
        }

        let paint = Paint::new(&plots, settings, camera.up)?;
        stats.color_range = paint
            .scale
            .as_ref()
            .filter(|scale| !scale.logarithmic)
            .map(|scale| scale.range);
        let levels = Levels::new(&plots, settings, camera.up)?;
        let stage = Stage {
            gpu: &self.gpu,
            purpose,
            kind,
            planner: if is_refused {
                PlannerKind::Cpu
            } else {
                settings.planner
            },
            settings,
            path: stats.path,
            samples,
            plots: &plots,
            lens,
            deciding_lens: settings
                .frozen_camera
                .map_or(lens, |frozen| lens_for(&frozen, settings, &plots)),
            paint: &paint,
            levels: levels.as_ref(),
        };
        let canvas = Canvas::new(lens, settings, &mut self.glyphs);
        let mut sheet = Sheet {
            pipelines: &mut self.pipelines,
            prepasses: Vec::new(),
            reports: Vec::new(),
            dispatches: Vec::new(),
            scene: Vec::new(),
            traced: Vec::new(),
            overlays: Vec::new(),
            segments: Vec::new(),
            planned: Vec::new(),
            uncaptured: Vec::new(),
            is_provisional: false,
            canvas,
            stats,
        };
        for technique in &mut self.techniques {
            technique.draw(&stage, &mut sheet)?;
        }
        if let Some(capture) = &vertices {
            overlay::draw_vectors(capture, &mut sheet.canvas, &mut sheet.stats);
        }
        if purpose == Purpose::Picture {
            overlay::annotate(&stage, camera.up, &mut self.morse, &mut sheet)?;
        }

        let Sheet {
            prepasses,
            reports,
            dispatches,
            scene,
            traced,
            overlays,
            segments,
            planned,
            uncaptured,
            is_provisional,
            mut stats,
            ..
        } = sheet;
        stats.compile_ms = self.pipelines.end_frame().as_secs_f64() * 1e3
            + vertices.map_or(0.0, |own| own.compile_ms);
        let (view, background) = (
            ViewBlock::new(&lens, settings),
            settings.background.premultiplied(),
        );
        let mut drawing = Drawing {
            view,
            background,
            prepasses,
            reports,
            dispatches,
            scene,
            traced,
            overlays,
            segments,
            planned,
            uncaptured,
            is_provisional,
            stats,
            size: settings.size,
            samples,
            camera,
        };
        drawing.stats.uploaded_bytes += drawing.uploaded_bytes();
        drawing.stats.plan_ms =
            (start.elapsed().as_secs_f64() * 1e3 - drawing.stats.compile_ms).max(0.0);
        Ok(drawing)
    }

    fn path(&self, wanted: Path, notices: &mut Vec<String>) -> Path {
        let usable = |path: &Path| match path {
            Path::Tessellation => self.gpu.info().has(Feature::Tessellation),
            Path::Geometry => self.gpu.info().has(Feature::Geometry),
            Path::Uniform => true,
        };
        let taken = [wanted, Path::Tessellation, Path::Geometry]
            .into_iter()
            .find(usable)
            .unwrap_or(Path::Uniform);
        if taken != wanted {
            notices.push(format!(
                "this device has no {wanted} stage, so the {taken} path was used"
            ));
        }
        taken
    }

    fn samples(&self, wanted: Option<u32>, notices: &mut Vec<String>) -> u32 {
        let info = self.gpu.info();
        let most = wanted.unwrap_or(if info.is_software() { 1 } else { 4 });
        let taken = info
            .limits
            .sample_counts
            .iter()
            .copied()
            .filter(|&count| count <= most)
            .max()
            .unwrap_or(1);
        if wanted.is_some_and(|wanted| wanted != taken) {
            notices.push(format!(
                "this device cannot take {most} samples per pixel, so it took {taken}"
            ));
        }
        taken
    }
}

pub(crate) fn lens_for(camera: &crate::Camera, settings: &Settings, plots: &[Posed]) -> Lens {
    let lens = Lens::new(camera, settings.size);
    if lens.perspective {
        lens
    } else {
        lens.holding(bounds_of(plots))
    }
}
