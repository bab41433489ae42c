//! Triangle meshes and their hulls. Triangles stay on the device until others are chosen.

use std::sync::Arc;

use glam::{Vec3, Vec4};
use rustc_hash::FxHashMap;
use versine_gpu::{Buffer, Feature, GraphicsDesc, PolygonMode};

use super::dress::{Dress, Wardrobe};
use super::{Kept, Purpose, Sheet, Stage, Technique, coating};
use crate::Result;
use crate::bounds::Bounds;
use crate::drawing::{Count, Data, Draw};
use crate::model::{Cut, Look, Model, Showing, Skin, Tint};
use crate::pipelines::Recipe;
use crate::scene::Quantity;

/// Triangles in one draw. Its indices and buffers then stay within every device's limits.
const BATCH: usize = 1 << 20;

/// The triangles, the crease angle and the property that an upload was made for.
type Order = (Cut, f64, Option<usize>);

struct Upload {
    model: Arc<Model>,
    order: Order,
    is_morph: bool,
    triangles: u64,
    /// Vertices and indices.
    batches: Vec<[Buffer; 2]>,
}

/// One pass over an upload.
#[derive(Clone, Copy)]
enum Coat {
    Surface,
    Wires,
    HullBack,
    HullFront,
    HullEdges,
}

#[derive(Default)]
pub(super) struct Meshes {
    wardrobe: Wardrobe,
    uploads: Kept<Arc<Upload>>,
}

impl Technique for Meshes {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        if stage.purpose != Purpose::Picture {
            return Ok(());
        }

        for (shown, posed) in stage.plots.iter().enumerate() {
            if let Some(showing) = posed.figure::<Showing>()
                && posed.defect().is_none()
            {
                self.draw_mesh(stage, shown, &showing, sheet)?;
                let notices = showing.shortcomings(stage.settings).into_iter();
                let name = posed.plot.name();
                (sheet.stats.notices).extend(notices.map(|text| format!("`{name}` {text}")));
            }
        }
        self.uploads.end_frame();
        Ok(())
    }
}

impl Meshes {
    fn draw_mesh(
        &mut self,
        stage: &Stage<'_>,
        shown: usize,
        showing: &Showing,
        sheet: &mut Sheet<'_>,
    ) -> Result<()> {
        puffin::profile_function!();
        let (settings, model) = (stage.settings, &showing.model);
        // An unknown property belongs to another plot, or it would have been reported by now.
        let tint = Quantity::of(&settings.coloring, stage.lens.up)
            .and_then(|quantity| showing.tint(&quantity, settings).ok())
            .unwrap_or(Tint::Plain);
        let property = match tint {
            Tint::Property(k) => Some(k),
            _ => None,
        };
        let (cut, share) = showing.cut(&stage.deciding_lens, settings);
        let dress = self.dress(stage, shown, model, tint, share)?;
        let upload = self.upload(stage, model, (cut, settings.mesh.crease_angle, property))?;
        sheet.stats.triangles += upload.triangles;
        Coat::Surface.lay(stage, &dress, &upload, sheet)?;

        if stage.draws_wires(&mut sheet.stats) {
            Coat::Wires.lay(stage, &dress, &upload, sheet)?;
        }
        if let Some(cut) = showing.hull(settings) {
            let hull = self.upload(stage, model, (cut, 0.0, None))?;
            let edges = stage
                .gpu
                .info()
                .has(Feature::LineMode)
                .then_some(Coat::HullEdges);
            for coat in [Coat::HullBack, Coat::HullFront].into_iter().chain(edges) {
                coat.lay(stage, &dress, &hull, sheet)?;
            }
        }
        Ok(())
    }

    fn dress(
        &mut self,
        stage: &Stage<'_>,
        shown: usize,
        model: &Model,
        tint: Tint,
        share: f64,
    ) -> Result<Dress> {
        let mut dress =
            (self.wardrobe).dress(stage, shown, Vec::new(), Vec4::ZERO, Bounds::EVERYWHERE)?;
        dress.place(stage.lens.offset(model.centre()));
        // Heights from the centre, and fractions, keep a narrow range of large values apart.
        let (switch, [start, step], up) = match tint {
            Tint::Plain => ("PLAIN", [0.0, 1.0], Vec3::ZERO),
            Tint::Own => ("OWN_COLORS", [0.0, 1.0], Vec3::ZERO),
            Tint::Property(k) => ("FRACTIONS", model.span(k), Vec3::ZERO),
            Tint::Height(axis) => {
                let k = axis.index();
                ("HEIGHTS", [model.centre()[k], 1.0], Vec3::AXES[k])
            }
        };
        if let Some(scale) = &stage.paint.scale {
            dress.set_color_range(scale.range.map(|end| (end - start) / step));
        }
        dress.set_values(&[up.extend(share as f32)]);
        dress.generated.defines.push((switch, "1".to_owned()));
        Ok(dress)
    }

    fn upload(
        &mut self,
        stage: &Stage<'_>,
        model: &Arc<Model>,
        order: Order,
    ) -> Result<Arc<Upload>> {
        let fits = |own: &Arc<Upload>| Arc::ptr_eq(&own.model, model) && own.order == order;
        let make = || {
            let skin = model.skin(order.0, order.1, order.2);
            Ok(Arc::new(Upload {
                model: Arc::clone(model),
                order,
                is_morph: skin.is_morph,
                triangles: skin.triangles.len() as u64,
                batches: batches(stage, &skin)?,
            }))
        };
        self.uploads.get(fits, make).cloned()
    }
}

fn batches(stage: &Stage<'_>, skin: &Skin) -> Result<Vec<[Buffer; 2]>> {
    let send = |looks: &[Look], indices: &[u32]| {
        Ok([
            Buffer::from_data(stage.gpu, "mesh vertices", looks)?,
            Buffer::from_data(stage.gpu, "mesh indices", indices)?,
        ])
    };
    let stride = 1 + usize::from(skin.is_morph);
    let batch = |triangles: &[[u32; 3]]| {
        if triangles.len() == skin.triangles.len() {
            return send(&skin.looks, triangles.as_flattened());
        }
        let (mut looks, mut numbers) = (Vec::new(), FxHashMap::default());
        let number = |&vertex: &u32| {
            *numbers.entry(vertex).or_insert_with(|| {
                looks.extend_from_slice(&skin.looks[vertex as usize * stride..][..stride]);
                (looks.len() / stride - 1) as u32
            })
        };
        let indices: Vec<u32> = triangles.as_flattened().iter().map(number).collect();
        send(&looks, &indices)
    };
    skin.triangles.chunks(BATCH).map(batch).collect()
}

impl Coat {
    /// All but the surface are overlays, and do not count as triangles.
    fn lay(
        self,
        stage: &Stage<'_>,
        dress: &Dress,
        upload: &Upload,
        sheet: &mut Sheet<'_>,
    ) -> Result<()> {
        let (name, switch, polygon_mode) = match self {
            Self::Surface => ("mesh", "SURFACE", PolygonMode::Fill),
            Self::Wires => ("mesh wireframe", "WIRES", PolygonMode::Line),
            Self::HullBack => ("hull", "HULL_BACK", PolygonMode::Fill),
            Self::HullFront => ("hull", "HULL_FRONT", PolygonMode::Fill),
            Self::HullEdges => ("hull edges", "HULL_EDGES", PolygonMode::Line),
        };
        let mut generated = dress.generated.clone();
        let switches = [switch]
            .into_iter()
            .chain(upload.is_morph.then_some("MORPH"));
        (generated.defines).extend(switches.map(|name| (name, "1".to_owned())));
        let recipe = Recipe {
            name,
            files: vec!["mesh/mesh.vert", "mesh/mesh.frag"],
            generated,
            samples: stage.samples,
        };
        let (state, draws) = match self {
            Self::Surface => (GraphicsDesc::default(), &mut sheet.scene),
            // A hull lies in the flat parts of its mesh, as edges do in their faces.
            _ => (coating(polygon_mode), &mut sheet.overlays),
        };
        let pipeline = sheet.pipelines.get(recipe, state)?;
        draws.extend(upload.batches.iter().map(|[vertices, indices]| Draw {
            name,
            pipeline: pipeline.clone(),
            buffers: dress.buffers.clone(),
            vertices: Some(Data::Resident(vertices.clone())),
            count: Count::Indices(Data::Resident(indices.clone())),
            instances: 1,
        }));
        Ok(())
    }
}
