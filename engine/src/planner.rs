//! The CPU's half of a frame: from a scene and its settings to a [`Drawing`].

use std::time::Instant;

use versine_gpu::{Feature, Gpu};

use crate::drawing::Drawing;
use crate::lens::Lens;
use crate::overlay::{self, Canvas, Glyphs, Levels, Morse};
use crate::paint::Paint;
use crate::pipelines::Pipelines;
use crate::scene::{Posed, bounds_of, measures_of};
use crate::technique::{self, Purpose, Sheet, Stage, Technique};
use crate::uniforms::ViewBlock;
use crate::{FrameStats, Path, Result, Scene, Settings};

/// Plans frames for one device, and keeps what the next frame may need again.
pub struct Planner {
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

    /// Compiles what is missing and decides every triangle. The result depends on the arguments alone.
    pub fn plan(&mut self, scene: &Scene, settings: &Settings) -> Result<Drawing> {
        self.plan_for(Purpose::Picture, scene, settings)
    }

    pub(crate) fn plan_for(
        &mut self,
        purpose: Purpose,
        scene: &Scene,
        settings: &Settings,
    ) -> Result<Drawing> {
        puffin::profile_function!();
        let start = Instant::now();
        settings.validate()?;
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
            dispatches: Vec::new(),
            scene: Vec::new(),
            traced: Vec::new(),
            overlays: Vec::new(),
            segments: Vec::new(),
            planned: Vec::new(),
            canvas,
            stats,
        };
        for technique in &mut self.techniques {
            technique.draw(&stage, &mut sheet)?;
        }
        if purpose == Purpose::Picture {
            overlay::annotate(&stage, camera.up, &mut self.morse, &mut sheet)?;
        }

        let Sheet {
            dispatches,
            scene,
            traced,
            overlays,
            segments,
            planned,
            mut stats,
            ..
        } = sheet;
        let compiling = self.pipelines.end_frame();
        stats.compile_ms = compiling.as_secs_f64() * 1e3;
        stats.plan_ms = start.elapsed().saturating_sub(compiling).as_secs_f64() * 1e3;
        let (view, background) = (
            ViewBlock::new(&lens, settings),
            settings.background.premultiplied(),
        );
        Ok(Drawing {
            view,
            background,
            dispatches,
            scene,
            traced,
            overlays,
            segments,
            planned,
            stats,
            size: settings.size,
            samples,
            camera,
        })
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
