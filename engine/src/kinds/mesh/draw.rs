//! Triangle meshes and their hulls. Triangles stay on the device until others are chosen.

use std::sync::Arc;

use glam::Vec3;
use rustc_hash::FxHashMap;
use versine_gpu::{Buffer, Feature, PolygonMode};

use super::MeshModel;
use super::figure::{MeshColor, PosedMesh, Selection};
use super::vertices::{ShadedVertex, VertexData};
use crate::Result;
use crate::render::bindings::PlotBindings;
use crate::render::cache::FrameCache;
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::PipelineKey;
use crate::render::technique::{DrawList, FrameContext, Purpose, Technique, decal};
use crate::scene::Quantity;

/// Triangles in one draw. Its indices and buffers then stay within every device's limits.
const BATCH: usize = 1 << 20;

/// The triangles, the crease angle and the property that an upload was made for.
type UploadKey = (Selection, f64, Option<usize>);

struct MeshBuffers {
    model: Arc<MeshModel>,
    order: UploadKey,
    is_morph: bool,
    triangles: u64,
    /// Vertices and indices.
    batches: Vec<[Buffer; 2]>,
}

/// One pass over an upload.
#[derive(Clone, Copy)]
enum MeshPass {
    Surface,
    Wires,
    HullBack,
    HullFront,
    HullEdges,
}

#[derive(Default)]
pub(super) struct Meshes {
    uploads: FrameCache<Arc<MeshBuffers>>,
}

impl Technique for Meshes {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        if frame.purpose != Purpose::Picture {
            return Ok(());
        }

        for (shown, posed) in frame.plots.iter().enumerate() {
            if let Some(figure) = posed.figure::<PosedMesh>()
                && posed.defect().is_none()
            {
                self.draw_mesh(frame, shown, &figure, list)?;
                let notices = figure.shortcomings(frame.settings).into_iter();
                let name = posed.plot.name();
                (list.stats.notices).extend(notices.map(|text| format!("`{name}` {text}")));
            }
        }
        self.uploads.end_frame();
        Ok(())
    }
}

impl Meshes {
    fn draw_mesh(
        &mut self,
        frame: &FrameContext<'_>,
        shown: usize,
        figure: &PosedMesh,
        list: &mut DrawList<'_>,
    ) -> Result<()> {
        puffin::profile_function!();
        let (settings, model) = (frame.settings, &figure.model);
        // An unknown property belongs to another plot, or it would have been reported by now.
        let tint = Quantity::of(&settings.coloring, frame.lens.up)
            .and_then(|quantity| figure.tint(&quantity, settings).ok())
            .unwrap_or(MeshColor::Plain);
        let property = match tint {
            MeshColor::Property(k) => Some(k),
            _ => None,
        };
        let (selection, share) = figure.selection(&frame.deciding_lens, settings);
        let bindings = Self::bindings(frame, shown, model, tint, share);
        let upload = self.upload(
            frame,
            model,
            (selection, settings.mesh.crease_angle, property),
        )?;
        list.stats.triangles += upload.triangles;
        MeshPass::Surface.draw(frame, &bindings, &upload, list)?;

        if frame.draws_wires(&mut list.stats) {
            MeshPass::Wires.draw(frame, &bindings, &upload, list)?;
        }
        if let Some(selection) = figure.hull(settings) {
            let hull = self.upload(frame, model, (selection, 0.0, None))?;
            let edges = frame
                .gpu
                .info()
                .has(Feature::LineMode)
                .then_some(MeshPass::HullEdges);
            for pass in [MeshPass::HullBack, MeshPass::HullFront]
                .into_iter()
                .chain(edges)
            {
                pass.draw(frame, &bindings, &hull, list)?;
            }
        }
        Ok(())
    }

    fn bindings(
        frame: &FrameContext<'_>,
        shown: usize,
        model: &MeshModel,
        tint: MeshColor,
        share: f64,
    ) -> PlotBindings {
        let mut bindings = PlotBindings::new(frame, shown);
        bindings.set_origin(frame.lens.reach_to(model.centre()).as_vec3());
        // Heights from the centre, and fractions, keep a narrow range of large values apart.
        let (switch, [start, step], up) = match tint {
            MeshColor::Plain => ("PLAIN", [0.0, 1.0], Vec3::ZERO),
            MeshColor::Own => ("OWN_COLORS", [0.0, 1.0], Vec3::ZERO),
            MeshColor::Property(k) => ("FRACTIONS", model.span(k), Vec3::ZERO),
            MeshColor::Height(axis) => {
                let k = axis.index();
                ("HEIGHTS", [model.centre()[k], 1.0], Vec3::AXES[k])
            }
        };
        if let Some(scale) = &frame.paint.scale {
            bindings.set_color_range(scale.range.map(|end| (end - start) / step));
        }
        bindings.values = vec![up.extend(share as f32)];
        bindings.switch(switch, true);
        bindings
    }

    fn upload(
        &mut self,
        frame: &FrameContext<'_>,
        model: &Arc<MeshModel>,
        order: UploadKey,
    ) -> Result<Arc<MeshBuffers>> {
        let fits = |own: &Arc<MeshBuffers>| Arc::ptr_eq(&own.model, model) && own.order == order;
        let make = || {
            let vertex_data = model.vertex_data(order.0, order.1, order.2);
            Ok(Arc::new(MeshBuffers {
                model: Arc::clone(model),
                order,
                is_morph: vertex_data.is_morph,
                triangles: vertex_data.triangles.len() as u64,
                batches: batches(frame, &vertex_data)?,
            }))
        };
        self.uploads.get(fits, make).cloned()
    }
}

fn batches(frame: &FrameContext<'_>, vertex_data: &VertexData) -> Result<Vec<[Buffer; 2]>> {
    let send = |vertices: &[ShadedVertex], indices: &[u32]| {
        Ok([
            Buffer::from_data(frame.gpu, "mesh vertices", vertices)?,
            Buffer::from_data(frame.gpu, "mesh indices", indices)?,
        ])
    };
    let stride = 1 + usize::from(vertex_data.is_morph);
    let batch = |triangles: &[[u32; 3]]| {
        if triangles.len() == vertex_data.triangles.len() {
            return send(&vertex_data.vertices, triangles.as_flattened());
        }
        let (mut vertices, mut numbers) = (Vec::new(), FxHashMap::default());
        let number = |&vertex: &u32| {
            *numbers.entry(vertex).or_insert_with(|| {
                vertices
                    .extend_from_slice(&vertex_data.vertices[vertex as usize * stride..][..stride]);
                (vertices.len() / stride - 1) as u32
            })
        };
        let indices: Vec<u32> = triangles.as_flattened().iter().map(number).collect();
        send(&vertices, &indices)
    };
    vertex_data.triangles.chunks(BATCH).map(batch).collect()
}

impl MeshPass {
    /// All but the surface are overlays, and do not count as triangles.
    fn draw(
        self,
        frame: &FrameContext<'_>,
        bindings: &PlotBindings,
        upload: &MeshBuffers,
        list: &mut DrawList<'_>,
    ) -> Result<()> {
        let (name, switch, polygon_mode) = match self {
            Self::Surface => ("mesh", "SURFACE", PolygonMode::Fill),
            Self::Wires => ("mesh wireframe", "WIRES", PolygonMode::Line),
            Self::HullBack => ("hull", "HULL_BACK", PolygonMode::Fill),
            Self::HullFront => ("hull", "HULL_FRONT", PolygonMode::Fill),
            Self::HullEdges => ("hull edges", "HULL_EDGES", PolygonMode::Line),
        };
        let mut generated = bindings.generated();
        let switches = [switch]
            .into_iter()
            .chain(upload.is_morph.then_some("MORPH"));
        (generated.defines).extend(switches.map(|name| (name, "1".to_owned())));
        let (style, defines) = frame.surface_style(&mut list.stats);
        (generated.defines).extend(
            defines
                .into_iter()
                .filter(|_| matches!(self, Self::Surface)),
        );
        let key = PipelineKey {
            name,
            files: vec!["mesh/mesh.vert", "mesh/mesh.frag"],
            generated,
            samples: frame.samples,
        };
        let (state, draws) = match self {
            Self::Surface => (style, &mut list.passes.scene),
            // A hull lies in the flat parts of its mesh, as edges do in their faces.
            _ => (decal(polygon_mode), &mut list.passes.overlays),
        };
        let pipeline = list.pipelines.get(key, state)?;
        draws.extend(upload.batches.iter().map(|[vertices, indices]| Draw {
            name,
            pipeline: pipeline.clone(),
            buffers: bindings.buffers(),
            vertices: Some(Data::Resident(vertices.clone())),
            count: Count::Indices(Data::Resident(indices.clone())),
            instances: 1,
        }));
        Ok(())
    }
}
