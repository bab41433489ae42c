//! The ways of drawing. Each looks at the shown plots and adds draws for those that are its own.

mod cells;
mod control_net;
mod curve;
mod dress;
mod flow;
mod implicit;
mod kept;
mod mesh;
mod picture;
mod points;
mod sampled;
mod surface;
mod volume;

pub use control_net::pick_control_point;

use kept::Kept;
use versine_gpu::{Blend, Depth, DepthBias, Feature, Gpu, GraphicsDesc, PolygonMode};

use crate::capture::{Corner, PlacedSegment, Uncaptured};
use crate::drawing::{Dispatch, Draw};
use crate::lens::Lens;
use crate::overlay::{Canvas, Levels};
use crate::paint::Paint;
use crate::pipelines::Pipelines;
use crate::planner::FrameKind;
use crate::prepass::{Prepass, Report};
use crate::scene::Posed;
use crate::tessellation::Gauge;
use crate::{FrameStats, Path, PlannerKind, Result, Scene, Settings};

pub(crate) fn all() -> Vec<Box<dyn Technique>> {
    vec![
        Box::<surface::Surfaces>::default(),
        Box::<mesh::Meshes>::default(),
        Box::<points::Points>::default(),
        Box::<picture::Pictures>::default(),
        Box::<implicit::Implicits>::default(),
        Box::<curve::Curves>::default(),
        Box::new(control_net::ControlNets),
        Box::<flow::Flows>::default(),
        // Fog lies over all that is opaque, so it comes last.
        Box::<cells::Tetrahedra>::default(),
        Box::<volume::Volumes>::default(),
    ]
}

/// The code that is generated for the shaders of each plot that has any.
pub fn generated_glsl(scene: &Scene, settings: &Settings) -> Result<String> {
    let mut text = String::new();
    for (index, plot) in scene.plots().enumerate() {
        let Some(plot) = plot.as_function().filter(|plot| !plot.is_sampled(settings)) else {
            continue;
        };
        let code = match plot.drawn_as(settings) {
            Some(_) => implicit::glsl(plot, &*plot.field_formula()?),
            None if plot.kind != crate::PlotKind::Curve => surface::glsl(plot),
            None => continue,
        };
        text += &format!("// plot {index}\n{code}\n");
    }
    Ok(text)
}

pub(crate) trait Technique: Send {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()>;

    /// Waits for work that it has left to another thread.
    fn finish_background(&mut self) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Picture,
    /// The triangles and segments of charts go to a buffer, and nothing else is drawn.
    Capture,
}

/// What a frame is to show.
pub(crate) struct Stage<'a> {
    pub gpu: &'a Gpu,
    pub purpose: Purpose,
    pub kind: FrameKind,
    /// The one of the settings, unless shaders have refused this frame.
    pub planner: PlannerKind,
    pub settings: &'a Settings,
    /// What the device can do of what the settings ask.
    pub path: Path,
    pub samples: u32,
    pub plots: &'a [Posed],
    pub lens: Lens,
    /// The lens that levels and culling go by. It differs while the camera is frozen.
    pub deciding_lens: Lens,
    pub paint: &'a Paint,
    pub levels: Option<&'a Levels>,
}

/// Where the frame is put together.
pub(crate) struct Sheet<'a> {
    pub pipelines: &'a mut Pipelines,
    /// These decide what the scene's draws make.
    pub prepasses: Vec<Prepass>,
    pub reports: Vec<Report>,
    /// These run before anything is drawn.
    pub dispatches: Vec<Dispatch>,
    /// These count in the statistics.
    pub scene: Vec<Draw>,
    /// Rectangles that only start rays, and so do not count.
    pub traced: Vec<Draw>,
    pub overlays: Vec<Draw>,
    /// In a capture, the segments of curves that the CPU has placed.
    pub segments: Vec<PlacedSegment>,
    /// In a capture without transform feedback, the triangles that would have been drawn.
    pub planned: Vec<[Corner; 3]>,
    /// The same where shaders plan them.
    pub uncaptured: Vec<Uncaptured>,
    /// Whether a resting frame should follow, if nothing moves on.
    pub is_provisional: bool,
    pub canvas: Canvas<'a>,
    pub stats: FrameStats,
}

/// The state for what lies in a surface that is already drawn, such as its edges.
fn coating(polygon_mode: PolygonMode) -> GraphicsDesc<'static> {
    GraphicsDesc {
        polygon_mode,
        depth: Depth::Test,
        depth_bias: Some(DepthBias {
            constant: 16.0,
            slope: 1.0,
        }),
        blend: Blend::Premultiplied,
        ..GraphicsDesc::default()
    }
}

impl Stage<'_> {
    /// Whether the edges of triangles are to be drawn. A device that cannot gets a notice.
    fn draws_wires(&self, stats: &mut FrameStats) -> bool {
        let is_asked = self.settings.wireframe && self.purpose == Purpose::Picture;
        let can = self.gpu.info().has(Feature::LineMode);
        if is_asked && !can {
            stats.note("this device cannot draw wireframes");
        }
        is_asked && can
    }

    /// The pixel tolerance, culling by the frustum if the settings do.
    fn gauge(&self) -> Gauge {
        let lens = self.deciding_lens;
        let gauge = Gauge::on_screen(lens, self.settings.tolerance);
        let culls = self.settings.cull.is_none_or(|cull| cull.frustum);
        if culls {
            gauge.within(-lens.size / 2.0, lens.size / 2.0)
        } else {
            gauge
        }
    }
}
