//! The trait for a way of drawing, what it is told of a frame, and where it puts its draws.

use std::sync::Arc;

use versine_gpu::{Blend, Depth, DepthBias, Feature, Gpu, GraphicsDesc, PolygonMode};

use super::canvas::Canvas;
use super::drawing::Passes;
use super::layers::Lists;
use super::pipelines::{Defines, Pipelines};
use crate::base::lens::Lens;
use crate::scene::Posed;
use crate::scene::level_curves::LevelCurves;
use crate::scene::paint::Paint;
use crate::surface::tessellation::Gauge;
use crate::{
    Coloring, Error, FrameStats, Monitor, Path, PlannerKind, Result, Settings, TriangleStyle,
};

/// Looks at the shown plots, and adds draws for those that are its own.
pub(crate) trait Technique: Send {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()>;

    fn order(&self) -> DrawOrder {
        DrawOrder::Surfaces
    }

    /// Waits for work that it has left to another thread.
    fn finish_background(&mut self) {}
}

/// What blends has to follow what it lies over. Within each, techniques go in the order of the kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DrawOrder {
    Surfaces,
    Strokes,
    Volumes,
}

/// What a frame may take over from those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameKind {
    /// Nothing that shows: it depends on its scene and settings alone.
    Still,
    /// The same, and it has another thread prepare for a motion.
    Resting,
    /// Whatever keeps the promise, so that it never waits for work that can be done in the background.
    Moving,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Picture,
    /// The triangles and segments of charts go to a buffer, and nothing else is drawn.
    Capture,
    /// The one plot that is shown writes the depth of each ray in place of a colour.
    Depth,
}

/// What a frame is to show.
pub(crate) struct FrameContext<'a> {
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
    pub levels: Option<&'a LevelCurves>,
    /// Whether formulas that differ only in their numbers get the same shaders.
    pub shares_code: bool,
    /// Through this another thread may call the frame off.
    pub monitor: Option<&'a Arc<Monitor>>,
    /// Where translucent fragments go, if the picture has any.
    pub layers: Option<&'a Lists>,
    /// The defines of shading.glsl.
    pub lighting: &'a [(&'static str, String)],
}

/// Where the frame is put together.
pub(crate) struct DrawList<'a> {
    pub pipelines: &'a mut Pipelines,
    pub canvas: Canvas<'a>,
    pub passes: Passes,
    pub stats: FrameStats,
}

/// The state for what lies in a surface that is already drawn, such as its edges.
pub(crate) fn decal(polygon_mode: PolygonMode) -> GraphicsDesc<'static> {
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

impl FrameContext<'_> {
    /// Fails once the frame is called off. What was planned for it by then may be incomplete.
    pub fn go_on(&self) -> Result<()> {
        match self.monitor {
            Some(monitor) if monitor.is_cancelled() => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// Whether the edges of triangles are to be drawn. A device that cannot gets a notice.
    pub fn draws_wires(&self, stats: &mut FrameStats) -> bool {
        let is_asked = self.settings.wireframe && self.purpose == Purpose::Picture;
        let can = self.gpu.info().has(Feature::LineMode);
        if is_asked && !can {
            stats.note("this device cannot draw wireframes");
        }
        is_asked && can
    }

    /// How the triangles of surfaces are rasterised, and the defines for that. A device that cannot gets a notice.
    pub fn surface_style(&self, stats: &mut FrameStats) -> (GraphicsDesc<'static>, Defines) {
        let (polygon_mode, feature) = match self.settings.triangles {
            TriangleStyle::Wire if self.purpose == Purpose::Picture => {
                (PolygonMode::Line, Feature::LineMode)
            }
            TriangleStyle::Points if self.purpose == Purpose::Picture => {
                (PolygonMode::Point, Feature::PointMode)
            }
            _ => return Default::default(),
        };
        if !self.gpu.info().has(feature) {
            stats.note(&format!(
                "this device cannot draw triangles as {}, so they are solid",
                self.settings.triangles
            ));
            return Default::default();
        }
        let size = (polygon_mode == PolygonMode::Point).then(|| ("POINT_SIZE", "2.0".to_owned()));
        (
            GraphicsDesc {
                polygon_mode,
                ..GraphicsDesc::default()
            },
            [("UNFILLED", "1".to_owned())]
                .into_iter()
                .chain(size)
                .collect(),
        )
    }

    /// `None` for a plot that is drawn opaque.
    pub fn opacity_of(&self, posed: &Posed) -> Option<f64> {
        self.layers.and_then(|_| posed.opacity(self.settings))
    }

    /// Whether patches that are culled are drawn all the same, to show the test that did it.
    pub fn shows_culled(&self) -> bool {
        self.settings.coloring == Coloring::PatchTest && self.purpose == Purpose::Picture
    }

    /// The pixel tolerance, culling by the frustum if the settings do.
    pub fn gauge(&self) -> Gauge {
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
