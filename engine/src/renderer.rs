//! Draws scenes without a window.

use versine_gpu::{Feature, Gpu, GpuDesc, Target};

use crate::animator::Animator;
use crate::planner::{FrameRequest, Planner, has_path};
use crate::render::capture::differing_rays;
use crate::render::drawing::Drawing;
use crate::render::layers::LayerStore;
use crate::render::prepass::Outcome;
use crate::render::submit::Submitter;
use crate::render::technique::Purpose;
use crate::scene::{EMPTY, lens_for};
use crate::{
    AxisScale, Color, Error, FrameKind, FrameStats, Image, MeasuredError, Mesh, Path, Result,
    Scene, Settings, ShaderFiles,
};

/// Larger pictures are drawn in tiles, which bounds the memory that a device needs.
const LARGEST_TILE: u32 = 4096;
/// The same where rays are traced, which bounds the dispatches that prepare them.
const LARGEST_TRACED_TILE: u32 = 1280;

/// Which device to open, and how.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeviceOptions {
    /// Its index, or part of its name. By default the best one: discrete first.
    pub device: Option<String>,
    /// Runs Vulkan's validation layer, with its synchronization checks.
    pub validate: bool,
    /// Features to do without, by the names that `versine devices` lists.
    pub without: Vec<String>,
    /// A folder whose [files](ShaderFiles::read) replace built-in shaders.
    pub shader_dir: Option<std::path::PathBuf>,
}

impl DeviceOptions {
    /// Reads its `shader_dir`.
    pub fn shader_files(&self) -> Result<ShaderFiles> {
        (self.shader_dir.as_deref()).map_or_else(|| Ok(ShaderFiles::default()), ShaderFiles::read)
    }

    /// The same for the Vulkan layer.
    #[doc(hidden)]
    pub fn gpu_desc(&self) -> Result<GpuDesc> {
        let feature = |name: &String| {
            name.parse().map_err(|_| {
                Error::unknown(
                    "feature",
                    name,
                    Feature::ALL.iter().map(|feature| feature.name()),
                )
            })
        };
        let desc = GpuDesc {
            device: self
                .device
                .as_deref()
                .and_then(|text| text.parse().ok())
                .unwrap_or_default(),
            validate: self.validate,
            masked: self.without.iter().map(feature).collect::<Result<_>>()?,
            ..GpuDesc::default()
        };
        desc.faults
            .plan(&std::env::var("VERSINE_FAULTS").unwrap_or_default())?;
        Ok(desc)
    }
}

/// A device with its compiled shaders. Keep one for all frames.
pub struct Renderer {
    pub(crate) planner: Planner,
    submitter: Submitter,
    pub(crate) gpu: Gpu,
}

impl Renderer {
    /// Opens a device. It never touches the display.
    pub fn new(options: &DeviceOptions) -> Result<Self> {
        let (files, mut renderer) = (options.shader_files()?, Self::open(&options.gpu_desc()?)?);
        renderer.planner.pipelines.files = files;
        Ok(renderer)
    }

    /// The same from the Vulkan layer's description.
    #[doc(hidden)]
    pub fn open(desc: &GpuDesc) -> Result<Self> {
        puffin::profile_function!();
        let (gpu, ()) = rayon::join(|| Gpu::new(desc), versine_gpu::warm_up_compiler);
        let gpu = gpu?;
        let mut planner = Planner::new(&gpu);
        planner.layers = LayerStore::new(true);
        Ok(Self {
            planner,
            submitter: Submitter::new(&gpu)?,
            gpu,
        })
    }

    /// The device's name.
    pub fn device_name(&self) -> &str {
        &self.gpu.info().name
    }

    /// The name and version of its driver.
    pub fn driver(&self) -> &str {
        &self.gpu.info().driver
    }

    /// The paths whose stages it has, with the uniform one last.
    pub fn paths(&self) -> Vec<Path> {
        let all = [
            Path::Tessellation,
            Path::Geometry,
            Path::Mesh,
            Path::Uniform,
        ];
        all.into_iter()
            .filter(|&path| has_path(&self.gpu, path))
            .collect()
    }

    /// Whether the CPU does its drawing.
    pub fn is_software(&self) -> bool {
        self.gpu.info().is_software()
    }

    /// The bytes that its buffers and images hold on the device.
    pub fn device_memory(&self) -> u64 {
        self.gpu.memory().allocated_bytes
    }

    /// Whether the device was reset or removed. After an error, only a new renderer can then draw.
    pub fn is_lost(&self) -> bool {
        self.gpu.is_lost()
    }

    /// Draws a picture.
    pub fn render(&mut self, scene: &Scene, settings: &Settings) -> Result<(Image, FrameStats)> {
        let (image, mut stats) = self.draw(scene, settings, Purpose::Picture)?;
        let is_background = |pixel: &[u8; 4]| *pixel == settings.background.0 || pixel[3] == 0;
        if image.rgba.as_chunks().0.iter().all(is_background)
            && !stats.notices.iter().any(|notice| notice.starts_with(EMPTY))
            && !scene.defects(settings)?.1
        {
            let why = "all that there is to draw lies beside the view, is clear, or is thinner than a pixel";
            stats.note(&format!("{EMPTY}: {why}"));
        }
        Ok((image, stats))
    }

    fn draw(
        &mut self,
        scene: &Scene,
        settings: &Settings,
        purpose: Purpose,
    ) -> Result<(Image, FrameStats)> {
        let mut image = None;
        let (stats, has_straight_alpha) =
            self.run(scene, settings, purpose, |target, corner| {
                puffin::profile_scope!("read back");
                let image = image.get_or_insert_with(|| Image::blank(settings.size));
                image.paste(&target.read_rgba()?, target.size()[0], corner);
                Ok(())
            })?;
        let mut image = image.unwrap_or_else(|| Image::blank(settings.size));
        if !has_straight_alpha {
            image.divide_by_alpha();
        }
        Ok((image, stats))
    }

    /// Draws a picture only for its statistics, and leaves it on the device.
    pub fn time(&mut self, scene: &Scene, settings: &Settings) -> Result<FrameStats> {
        Ok(self
            .run(scene, settings, Purpose::Picture, |_, _| Ok(()))?
            .0)
    }

    /// Exactly the triangles that the device makes for a picture.
    pub fn capture(&mut self, scene: &Scene, settings: &Settings) -> Result<Mesh> {
        if !self.gpu.info().has(Feature::TransformFeedback) {
            let lack = "has no transform feedback, so its triangles cannot be captured; choose another with --device";
            return Err(Error::Device(format!("{} {lack}", self.device_name())));
        }
        let capture = self.planner.capture(scene, settings, FrameKind::Still)?;
        let mut mesh = capture.mesh();
        let traced = capture
            .plots
            .iter()
            .filter(|posed| posed.figure.is_ray_traced());
        mesh.notices.extend(traced.map(|posed| {
            format!(
                "`{}` is drawn without triangles, and is left out",
                posed.plot.name()
            )
        }));
        Ok(mesh)
    }

    /// Measures those triangles, the segments of curves and the rays of equations against the truth
    /// in `f64`. A scene with none of them is an error.
    pub fn verify(&mut self, scene: &Scene, settings: &Settings) -> Result<MeasuredError> {
        let differing_pixels = self.differing_pixels(scene, settings)?;
        let of_triangles = if differing_pixels.is_none() || scene.is_tessellated(settings) {
            self.planner
                .capture(scene, settings, FrameKind::Still)?
                .error()
        } else {
            MeasuredError {
                captured: true,
                ..MeasuredError::default()
            }
        };
        Ok(MeasuredError {
            differing_pixels,
            ..of_triangles
        })
    }

    /// Each equation is drawn alone, so that nothing hides its faults.
    fn differing_pixels(&mut self, scene: &Scene, settings: &Settings) -> Result<Option<f64>> {
        let mut counts = Vec::new();
        for posed in scene.stage(settings)? {
            let Some(truth) = posed.drawn.ray_depths() else {
                continue;
            };
            let (camera, mut alone) = (scene.camera(settings)?, settings.clone());
            alone.hidden = (0..scene.plots().len())
                .filter(|&own| own != posed.index)
                .collect();
            (alone.msaa, alone.background) = (Some(1), Color::TRANSPARENT);
            alone.set_camera(camera);
            alone.scale = Some(AxisScale::Factors(posed.stretch.into()));
            let (depths, _) = self.draw(scene, &alone, Purpose::Depth)?;
            let lens = lens_for(&camera, &alone, std::slice::from_ref(&posed));
            counts.push(differing_rays(&depths, &lens, &truth, settings.tolerance));
        }
        let [differing, shown] = [0, 1].map(|k| counts.iter().map(|own| own[k]).sum::<usize>());
        Ok((!counts.is_empty()).then(|| differing as f64 / shown.max(1) as f64))
    }

    /// What compiling all the shaders of a picture takes, whichever are at hand.
    #[doc(hidden)]
    pub fn compile_ms(&self, scene: &Scene, settings: &Settings) -> Result<f64> {
        let request = FrameRequest {
            scene,
            settings,
            purpose: Purpose::Picture,
            kind: FrameKind::Still,
        };
        Ok(self.planner.fresh().plan(request, false)?.stats.compile_ms)
    }

    /// Lets an animator use its pipelines, all of which it keeps from now on.
    #[doc(hidden)]
    pub fn lend_pipelines<T>(
        &mut self,
        animator: &mut Animator,
        work: impl FnOnce(&mut Animator) -> T,
    ) -> T {
        self.planner.pipelines.keep_all();
        std::mem::swap(&mut self.planner.pipelines, &mut animator.planner.pipelines);
        let done = work(animator);
        std::mem::swap(&mut self.planner.pipelines, &mut animator.planner.pipelines);
        done
    }

    /// From now on `text` stands in for a shader file.
    #[doc(hidden)]
    pub fn replace_shader(&mut self, file: &str, text: &str) {
        let pipelines = &mut self.planner.pipelines;
        pipelines.replace(pipelines.files.with(file, text));
    }

    /// Draws on the same device as the window does. It has to be dropped before [`Renderer::close`].
    #[doc(hidden)]
    pub fn animator(&self) -> Result<Animator> {
        Animator::new(&self.gpu)
    }

    /// Closes the device. Fails if an allocation leaked, or if validation found anything.
    pub fn close(self) -> Result<()> {
        let log = self.gpu.validation_log();
        drop(self);
        Ok(log.verdict()?)
    }

    /// Draws a still, and hands each tile to `finished` with its corner. Also says whether
    /// their alpha is straight.
    fn run(
        &mut self,
        scene: &Scene,
        settings: &Settings,
        purpose: Purpose,
        mut finished: impl FnMut(&Target, [u32; 2]) -> Result<()>,
    ) -> Result<(FrameStats, bool)> {
        let request = FrameRequest {
            scene,
            settings,
            purpose,
            kind: FrameKind::Still,
        };
        let (submitter, limit, mut compile_ms) = (
            &mut self.submitter,
            self.gpu.info().limits.max_image_size,
            0.0,
        );
        let mut has_straight_alpha = false;
        let stats = self
            .planner
            .until_complete(request, Outcome::Complete, |drawing| {
                compile_ms += drawing.stats.compile_ms;
                has_straight_alpha = drawing.passes.has_straight_alpha;
                draw_tiles(submitter, &drawing, limit, &mut finished)
            })?;
        Ok((
            FrameStats {
                compile_ms,
                ..stats
            },
            has_straight_alpha,
        ))
    }
}

/// No tile is larger than `limit`. It stops at one that is not complete.
fn draw_tiles(
    submitter: &mut Submitter,
    drawing: &Drawing,
    limit: u32,
    mut finished: impl FnMut(&Target, [u32; 2]) -> Result<()>,
) -> Result<(FrameStats, Outcome)> {
    let wanted = if drawing.is_traced() {
        LARGEST_TRACED_TILE
    } else {
        LARGEST_TILE
    };
    let limit = (drawing.passes.blending.as_ref()).map_or(limit, |own| own.tile.min(limit));
    let size = (drawing.size).map(|side| side.div_ceil(side.div_ceil(wanted.min(limit))));
    let starts = |axis: usize| (0..drawing.size[axis]).step_by(size[axis] as usize);
    let (mut stats, mut gpu_ms, mut drawing_ms) = (drawing.stats.clone(), 0.0, 0.0);
    for corner in starts(1).flat_map(|y| starts(0).map(move |x| [x, y])) {
        // Every tile is sent the same triangles, so one tile's counts are the picture's.
        let (tile, target, outcome);
        tile = submitter.submit(drawing, corner, size)?;
        (target, stats, outcome) = submitter.finish(drawing, tile)?;
        if outcome != Outcome::Complete {
            return Ok((stats, outcome));
        }
        drawing_ms += stats.frame_ms - stats.plan_ms;
        gpu_ms += stats.gpu_ms.unwrap_or(0.0);
        finished(&target, corner)?;
    }
    let stats = FrameStats {
        frame_ms: stats.plan_ms + drawing_ms,
        gpu_ms: stats.gpu_ms.map(|_| gpu_ms),
        ..stats
    };
    Ok((stats, Outcome::Complete))
}
