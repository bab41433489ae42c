//! The curves of spline files, which the device evaluates from a buffer of control points.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::Vec4;
use versine_gpu::{Blend, Buffer, Depth, Feature, GraphicsDesc, Topology, VertexRate};

use crate::bounds::Bounds;
use crate::drawing::{Count, Data, Draw};
use crate::pipelines::Recipe;
use crate::spline::Quilt;
use crate::technique::dress::Wardrobe;
use crate::technique::{Purpose, Sheet, Stage};
use crate::tessellation::Patch;
use crate::tessellation::lattice::FULL;
use crate::{Coloring, Path, Result};

/// In pixels, at an overlay scale of 1.
pub(super) const WIDTH: f64 = 3.0;
const POINTS_BINDING: u32 = 5;
/// The segments that one run of the geometry stage makes. Their 20 components a corner stay within
/// the 1024 that every device allows.
const GEOMETRY_STEPS: u32 = 8;

/// The inputs of piece.vert and segment.vert.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Piece {
    first_point: u32,
    degree: u32,
    steps: u32,
    span: u32,
    range: [f32; 2],
}

/// The control points of one model on the device.
pub(super) struct Net {
    pub quilt: Arc<Quilt>,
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

impl Route {
    fn of(stage: &Stage<'_>) -> Self {
        let info = stage.gpu.info();
        match stage.path {
            Path::Tessellation if info.has(Feature::Geometry) => Self {
                name: "isoline curves",
                files: &[
                    "curve/piece.vert",
                    "curve/isoline.tesc",
                    "curve/isoline.tese",
                    "curve/isoline.geom",
                ],
                topology: Topology::Patches(1),
                most_steps: info.limits.max_tessellation_level,
            },
            Path::Geometry => Self {
                name: "geometry curves",
                files: &["curve/piece.vert", "curve/piece.geom"],
                topology: Topology::Points,
                most_steps: GEOMETRY_STEPS,
            },
            _ => Self {
                name: "instanced curves",
                files: &["curve/segment.vert"],
                topology: Topology::TriangleStrip,
                most_steps: 1,
            },
        }
    }
}

impl Net {
    pub fn new(stage: &Stage<'_>, quilt: Arc<Quilt>) -> Result<Self> {
        let (mut points, mut spans) = (Vec::new(), Vec::new());
        for net in quilt.wires.nets() {
            let first = points.len() as u32;
            points.extend(net);
            spans.push([first, points.len() as u32 - first - 1]);
        }
        Ok(Self {
            points: Buffer::from_data(stage.gpu, "control points of curves", &points)?,
            spans,
            quilt,
        })
    }

    /// Draws patches of the `shown`-th plot, each given with the index of its span.
    pub fn draw(
        &self,
        stage: &Stage<'_>,
        sheet: &mut Sheet<'_>,
        shown: usize,
        patches: &[(usize, Patch)],
    ) -> Result<()> {
        let route = Route::of(stage);
        if stage.path == Path::Tessellation && route.most_steps == 1 {
            let notice = "this device has no geometry stage to widen isolines, so the vertex stage drew the curves";
            sheet.stats.notices.push(notice.to_owned());
        }
        let pieces = self.pieces(patches, route.most_steps);
        let vertices = Data::of(&pieces);

        let (domain, clip) = (Vec4::ZERO, Bounds::EVERYWHERE);
        let mut dress = Wardrobe::default().dress(stage, shown, Vec::new(), domain, clip)?;
        dress.place(stage.lens.offset(self.quilt.centre));
        dress.lift(stage.lens.depth_step(WIDTH * stage.settings.overlay_scale));
        let points = Data::Resident(self.points.clone());
        dress.buffers.push((POINTS_BINDING, points));
        let defines = &mut dress.generated.defines;
        defines.push(("STROKE_WIDTH", format!("{WIDTH:?}")));
        defines.push(("PIECE_VERTICES", (4 * GEOMETRY_STEPS).to_string()));
        if stage.settings.coloring == Coloring::Height {
            defines.push(("PAINT_HEIGHT", "1".to_owned()));
        }

        let is_picture = stage.purpose == Purpose::Picture;
        let passes: &[_] = if is_picture {
            &[
                ("STROKE_CORE", "true", Depth::TestAndWrite),
                ("STROKE_CORE", "false", Depth::Test),
            ]
        } else {
            &[("CAPTURE", "1", Depth::Off)]
        };
        for &(switch, value, depth) in passes {
            let mut generated = dress.generated.clone();
            generated.defines.push((switch, value.to_owned()));
            let fragment = is_picture.then_some("curve/stroke.frag");
            let recipe = Recipe {
                name: route.name,
                files: route.files.iter().copied().chain(fragment).collect(),
                generated,
                samples: if is_picture { stage.samples } else { 1 },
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
                pipeline: sheet.pipelines.get(recipe, state)?,
                buffers: dress.buffers.clone(),
                vertices: Some(vertices.clone()),
                count: Count::Vertices(match route.topology {
                    Topology::TriangleStrip => 3 + u32::from(is_picture),
                    _ => 1,
                }),
                instances: pieces.len() as u32,
            };
            // Strokes are made of triangles, which must not count as the scene's.
            let draws = if is_picture {
                &mut sheet.overlays
            } else {
                &mut sheet.scene
            };
            draws.extend((!pieces.is_empty()).then_some(draw));
        }
        Ok(())
    }

    fn pieces(&self, patches: &[(usize, Patch)], most_steps: u32) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for &(span, patch) in patches {
            let ruler = patch.rect.ruler(0, patch.inner[0]);
            let [first_point, degree] = self.spans[span];
            for first in (0..ruler.steps).step_by(most_steps as usize) {
                let last = ruler.steps.min(first + most_steps);
                pieces.push(Piece {
                    first_point,
                    degree,
                    steps: last - first,
                    // A plot's curves are numbered after its surfaces.
                    span: (self.quilt.spans.len() + span) as u32,
                    range: [first, last].map(|mark| ruler.at(mark) as f32 / FULL as f32),
                });
            }
        }
        pieces
    }
}
