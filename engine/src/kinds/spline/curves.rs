//! The curves of spline files, which the device evaluates from a buffer of control points. The CPU
//! places their segments where `f32` is not enough.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use versine_gpu::{Blend, Buffer, Depth, Feature, GraphicsDesc, Topology, VertexRate};

use super::BezierModel;
use crate::kinds::parametric::curves::draw_curves;
use crate::render::bindings::PlotBindings;
use crate::render::cache::reuse;
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::PipelineKey;
use crate::render::technique::{DrawList, DrawOrder, FrameContext, Purpose, Technique};
use crate::surface::tessellation::lattice::FULL;
use crate::surface::tessellation::{Forest, Patch};
use crate::{Coloring, Path, Result};

/// In pixels, at an overlay scale of 1.
const WIDTH: f64 = 3.0;
const POINTS_BINDING: u32 = 5;
/// The segments that one run of the geometry stage makes. Their 20 components a corner stay within
/// the 1024 that every device allows.
const GEOMETRY_STEPS: u32 = 8;

/// The inputs of piece.vert and segment.vert.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct CurvePiece {
    first_point: u32,
    degree: u32,
    steps: u32,
    span: u32,
    range: [f32; 2],
}

/// The control points of one model on the device.
struct CurveBuffers {
    bezier: Arc<BezierModel>,
    points: Buffer,
    /// The first point and the degree of each span.
    spans: Vec<[u32; 2]>,
}

/// The stages that make the segments.
struct Route {
    name: &'static str,
    files: &'static [&'static str],
    topology: Topology,
    most_steps: u32,
}

/// What is kept of each model that has curves.
#[derive(Default)]
pub(super) struct SplineCurves(Vec<(Forest, Option<CurveBuffers>)>);

impl Technique for SplineCurves {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        puffin::profile_function!();
        let uses_device =
            frame.purpose == Purpose::Picture || frame.gpu.info().has(Feature::TransformFeedback);
        let with_curves =
            (frame.plots.iter().enumerate()).filter(|(_, posed)| !posed.curves().is_empty());
        let own =
            with_curves.filter_map(|(shown, posed)| Some((shown, posed.figure::<BezierModel>()?)));
        self.0.resize_with(own.clone().count(), Default::default);
        for ((shown, bezier), (forest, slot)) in own.zip(&mut self.0) {
            let mut on_device = Vec::new();
            draw_curves(frame, list, shown, forest, WIDTH, |span, patch| {
                on_device.extend(uses_device.then_some((span, patch)));
                uses_device
            });
            if uses_device {
                let fits = |known: &CurveBuffers| Arc::ptr_eq(&known.bezier, &bezier);
                let buffers = reuse(slot, fits, || CurveBuffers::new(frame, Arc::clone(&bezier)))?;
                buffers.draw(frame, list, shown, &on_device)?;
            }
        }
        Ok(())
    }

    fn order(&self) -> DrawOrder {
        DrawOrder::Strokes
    }
}

impl Route {
    fn of(frame: &FrameContext<'_>) -> Self {
        let info = frame.gpu.info();
        match frame.path {
            Path::Tessellation if info.has(Feature::Geometry) => Self {
                name: "isoline curves",
                files: &[
                    "spline/curve/piece.vert",
                    "spline/curve/isoline.tesc",
                    "spline/curve/isoline.tese",
                    "spline/curve/isoline.geom",
                ],
                topology: Topology::Patches(1),
                most_steps: info.limits.max_tessellation_level,
            },
            Path::Geometry => Self {
                name: "geometry curves",
                files: &["spline/curve/piece.vert", "spline/curve/piece.geom"],
                topology: Topology::Points,
                most_steps: GEOMETRY_STEPS,
            },
            _ => Self {
                name: "instanced curves",
                files: &["spline/curve/segment.vert"],
                topology: Topology::TriangleStrip,
                most_steps: 1,
            },
        }
    }
}

impl CurveBuffers {
    pub fn new(frame: &FrameContext<'_>, bezier: Arc<BezierModel>) -> Result<Self> {
        let (mut points, mut spans) = (Vec::new(), Vec::new());
        for net in bezier.wires.nets() {
            let first = points.len() as u32;
            points.extend(net);
            spans.push([first, points.len() as u32 - first - 1]);
        }
        Ok(Self {
            points: Buffer::from_data(frame.gpu, "control points of curves", &points)?,
            spans,
            bezier,
        })
    }

    /// Draws patches of the `shown`-th plot, each given with the index of its span.
    pub fn draw(
        &self,
        frame: &FrameContext<'_>,
        list: &mut DrawList<'_>,
        shown: usize,
        patches: &[(usize, Patch)],
    ) -> Result<()> {
        let route = Route::of(frame);
        if frame.path == Path::Tessellation && route.most_steps == 1 {
            let notice = "this device has no geometry stage to widen isolines, so the vertex stage drew the curves";
            list.stats.notices.push(notice.to_owned());
        }
        let pieces = self.pieces(patches, route.most_steps);
        let vertices = Data::of(&pieces);

        let mut bindings = PlotBindings::new(frame, shown);
        bindings.set_origin(frame.lens.offset(self.bezier.centre));
        bindings.set_depth_bias(frame.lens.depth_step(WIDTH * frame.settings.overlay_scale));
        let points = Data::Resident(self.points.clone());
        bindings.bind(POINTS_BINDING, points);
        bindings.define("STROKE_WIDTH", format!("{WIDTH:?}"));
        bindings.define("PIECE_VERTICES", 4 * GEOMETRY_STEPS);
        bindings.switch("PAINT_HEIGHT", frame.settings.coloring == Coloring::Height);

        let is_picture = frame.purpose == Purpose::Picture;
        let passes: &[_] = if is_picture {
            &[
                ("STROKE_CORE", "true", Depth::TestAndWrite),
                ("STROKE_CORE", "false", Depth::Test),
            ]
        } else {
            &[("CAPTURE", "1", Depth::Off)]
        };
        for &(switch, value, depth) in passes {
            let mut generated = bindings.generated();
            generated.defines.push((switch, value.to_owned()));
            let fragment = is_picture.then_some("spline/curve/stroke.frag");
            let key = PipelineKey {
                name: route.name,
                files: route.files.iter().copied().chain(fragment).collect(),
                generated,
                samples: if is_picture { frame.samples } else { 1 },
            };
            let state = GraphicsDesc {
                topology: route.topology,
                vertex_rate: VertexRate::Instance,
                depth,
                blend: Blend::Premultiplied,
                ..GraphicsDesc::default()
            };
            let draw = Draw {
                name: route.name,
                pipeline: list.pipelines.get(key, state)?,
                buffers: bindings.buffers(),
                vertices: Some(vertices.clone()),
                count: Count::Vertices(match route.topology {
                    Topology::TriangleStrip => 3 + u32::from(is_picture),
                    _ => 1,
                }),
                instances: pieces.len() as u32,
            };
            // Strokes are made of triangles, which must not count as the scene's.
            let draws = if is_picture {
                &mut list.passes.overlays
            } else {
                &mut list.passes.scene
            };
            draws.extend((!pieces.is_empty()).then_some(draw));
        }
        Ok(())
    }

    fn pieces(&self, patches: &[(usize, Patch)], most_steps: u32) -> Vec<CurvePiece> {
        let mut pieces = Vec::new();
        for &(span, patch) in patches {
            let ruler = patch.rect.ruler(0, patch.inner[0]);
            let [first_point, degree] = self.spans[span];
            for first in (0..ruler.steps).step_by(most_steps as usize) {
                let last = ruler.steps.min(first + most_steps);
                pieces.push(CurvePiece {
                    first_point,
                    degree,
                    steps: last - first,
                    // A plot's curves are numbered after its surfaces.
                    span: (self.bezier.spans.len() + span) as u32,
                    range: [first, last].map(|mark| ruler.at(mark) as f32 / FULL as f32),
                });
            }
        }
        pieces
    }
}
