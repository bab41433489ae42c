//! The CPU's half of a frame: from a scene and its settings to a [`Drawing`].

use std::sync::Arc;
use std::time::Instant;

use versine_gpu::{Feature, Gpu};

use crate::kinds::all_techniques;
use crate::overlay::Morse;
use crate::render::canvas::Canvas;
use crate::render::capture::Capture;
use crate::render::drawing::{Drawing, Passes};
use crate::render::glyphs::Glyphs;
use crate::render::layers::LayerStore;
use crate::render::pipelines::Pipelines;
use crate::render::prepass::Outcome;
use crate::render::technique::{DrawList, FrameContext, Purpose, Technique};
use crate::render::uniforms::{ViewBlock, lighting_defines};
use crate::scene::level_curves::LevelCurves;
use crate::scene::paint::Paint;
use crate::scene::{lens_for, stretch_notice, swept_by, why_blank};
use crate::{
    Error, FrameKind, FrameStats, Monitor, Path, PlannerKind, Result, Scene, Settings, ShaderFiles,
    overlay,
};

/// Each attempt at a frame makes room for four times as much, so this many reach any limit.
const MOST_ATTEMPTS: usize = 16;

/// Up to so many plots keep their numbers in their shaders, which compile and run a little faster.
const MOST_OWN_SHADERS: usize = 4;

/// What to plan.
#[derive(Clone, Copy)]
pub(crate) struct FrameRequest<'a> {
    pub scene: &'a Scene,
    pub settings: &'a Settings,
    pub purpose: Purpose,
    pub kind: FrameKind,
}

/// Plans frames for one device, and keeps what the next frame may need again.
pub(crate) struct Planner {
    gpu: Gpu,
    pub pipelines: Pipelines,
    /// The shader files that were last offered, and why they were not taken.
    rejected: Option<(ShaderFiles, String)>,
    techniques: Vec<Box<dyn Technique>>,
    glyphs: Glyphs,
    morse: Morse,
    pub layers: LayerStore,
    /// Whether someone may be changing the numbers in a formula.
    pub expects_edits: bool,
    /// Through this another thread may call frames off.
    pub monitor: Option<Arc<Monitor>>,
}

impl Planner {
    /// A planner with nothing compiled yet.
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            pipelines: Pipelines::new(gpu),
            rejected: None,
            techniques: all_techniques(),
            glyphs: Glyphs::default(),
            morse: Morse::default(),
            layers: LayerStore::new(false),
            expects_edits: false,
            monitor: None,
        }
    }

    /// Another with the same shader files, and nothing compiled yet.
    pub fn fresh(&self) -> Self {
        let mut fresh = Self::new(&self.gpu);
        fresh.pipelines.files = self.pipelines.files.clone();
        fresh
    }

    /// Takes other shader files, unless the last frame could not be drawn with them. Frames then say why.
    pub fn offer_shaders(&mut self, files: &ShaderFiles) {
        if self
            .rejected
            .as_ref()
            .is_some_and(|(known, _)| known == files)
        {
            return;
        }
        self.rejected = None;
        if *files != self.pipelines.files {
            match self.pipelines.try_files(files) {
                Ok(()) => self.pipelines.replace(files.clone()),
                Err(error) => {
                    self.rejected = Some((
                        files.clone(),
                        format!("the last good shaders are still in use.\n{error}"),
                    ))
                }
            }
        }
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
        request: FrameRequest<'_>,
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

    /// The triangles and segments that the device makes for a frame.
    pub fn capture(
        &mut self,
        scene: &Scene,
        settings: &Settings,
        kind: FrameKind,
    ) -> Result<Capture> {
        if !scene.is_tessellated(settings) {
            let lack = "only parametric surfaces, graphs and curves are drawn with triangles or segments, and the scene shows none";
            return Err(Error::Invalid(lack.to_owned()));
        }
        let request = FrameRequest {
            scene,
            settings,
            purpose: Purpose::Capture,
            kind,
        };
        let (gpu, plots, mut compile_ms) = (self.gpu.clone(), scene.stage(settings)?, 0.0);
        let capture = self.until_complete(request, Outcome::Complete, |drawing| {
            compile_ms += drawing.stats.compile_ms;
            Capture::of(&gpu, drawing, &plots, settings)
        })?;
        Ok(Capture {
            compile_ms,
            ..capture
        })
    }

    /// Compiles what is missing, and does all the CPU's work on a frame.
    pub fn plan(&mut self, request: FrameRequest<'_>, is_refused: bool) -> Result<Drawing> {
        let FrameRequest {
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
            (settings.vectors && purpose == Purpose::Picture && scene.has_charts(settings))
                .then(|| self.capture(scene, settings, kind))
                .transpose()?;
        let settings = &*scene.interpreted(settings);
        let (camera, plots) = (scene.camera(settings)?, scene.stage(settings)?);
        let lens = lens_for(&camera, settings, &plots);
        let mut stats = FrameStats::new(self.gpu.info(), settings.path, settings.measure);
        stats.notices = scene.defects(settings)?.0;
        stats.notices.extend(why_blank(&plots, &lens, settings));
        stats.notices.extend(stretch_notice(&plots, settings));
        stats
            .notices
            .extend(self.rejected.iter().map(|(_, why)| why.clone()));
        stats.path = self.path(settings.path, &mut stats.notices);
        let samples = self.samples(settings.msaa, &mut stats.notices);
        match swept_by(&plots) {
            Ok(found) => (stats.area, stats.volume) = found.map(<(f64, f64)>::from).unzip(),
            Err(error) => stats.notices.push(error.to_string()),
        }

        let paint = Paint::new(&plots, settings, camera.up)?;
        stats.color_range = paint
            .scale
            .as_ref()
            .filter(|scale| !scale.logarithmic)
            .map(|scale| scale.range);
        let levels = LevelCurves::new(&plots, settings, camera.up)?;
        let layers = (purpose == Purpose::Picture)
            .then(|| self.layers.lists(&self.gpu, &plots, settings, &mut stats));
        let layers = layers.transpose()?.flatten();
        let frame = FrameContext {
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
            shares_code: self.expects_edits || plots.len() > MOST_OWN_SHADERS,
            monitor: self.monitor.as_ref(),
            layers: layers.as_ref(),
            lighting: &lighting_defines(settings),
        };
        let mut list = DrawList {
            pipelines: &mut self.pipelines,
            canvas: Canvas::new(lens, settings, &mut self.glyphs),
            passes: Passes::default(),
            stats,
        };
        for technique in &mut self.techniques {
            frame.go_on()?;
            technique.draw(&frame, &mut list)?;
        }
        if let Some(capture) = &vertices {
            overlay::draw_vectors(capture, &mut list.canvas, &mut list.stats);
        }
        if purpose == Purpose::Picture {
            overlay::annotate(&frame, camera.up, &mut self.morse, &mut list)?;
        }

        let DrawList {
            mut passes,
            mut stats,
            ..
        } = list;
        let blending = |lists| {
            self.layers
                .blending(&self.gpu, lists, &mut self.pipelines, samples)
        };
        passes.blending = layers.map(blending).transpose()?;
        stats.compile_ms = self.pipelines.end_frame().as_secs_f64() * 1e3
            + vertices.map_or(0.0, |own| own.compile_ms);
        let mut drawing = Drawing {
            view: ViewBlock::new(&lens, settings),
            background: settings.background.premultiplied(),
            passes,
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
        let taken = [wanted, Path::Tessellation, Path::Geometry]
            .into_iter()
            .find(|&path| has_path(&self.gpu, path))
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

/// Whether a device has the stages of a path.
pub(crate) fn has_path(gpu: &Gpu, path: Path) -> bool {
    match path {
        Path::Tessellation => gpu.info().has(Feature::Tessellation),
        Path::Geometry => gpu.info().has(Feature::Geometry),
        Path::Mesh => gpu.info().has(Feature::MeshShader),
        Path::Uniform => true,
    }
}
