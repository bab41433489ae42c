//! Equations and distance functions, by a ray for each sample.
//!
//! A compute pass follows the beam of each tile of pixels for as long as intervals prove it empty.
//! Rectangles around the tiles that are left then start the rays from there.

use glam::DVec4;
use versine_gpu::{Blend, Buffer, Depth, GraphicsDesc};
use versine_lang::Arithmetic;

use super::dress::{Routine, Wardrobe, generate};
use super::{Purpose, Sheet, Stage, Technique};
use crate::drawing::{Count, Data, Dispatch, Draw};
use crate::field::{Field, FieldFormula};
use crate::pipelines::{Generated, Recipe};
use crate::scene::Function;
use crate::{Coloring, Method, Normals, Result, Settings};

const TILES_BINDING: u32 = 4;
/// The pixels along a tile, and the tiles along a work group and along a block.
const TILE: u32 = 8;
const GROUP: u32 = 8;
const BLOCK: u32 = 4;
/// The most rays to a pixel.
const MOST_RAYS: u32 = 8;
/// The steps that a ray may take, for a short formula and for a long one.
const STEPS: [usize; 2] = [2048, 512];
/// The most steps times operations for one ray, in between.
const RAY_WORK: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Implicits {
    wardrobe: Wardrobe,
    /// Where the rays of each tile start, for each surface of the last frame.
    tiles: Vec<Buffer>,
}

impl Technique for Implicits {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        let fields = (0..stage.plots.len()).filter_map(|k| Some((k, stage.plots[k].field()?)));
        describe_limits(
            stage.settings,
            fields.clone().count(),
            &mut sheet.stats.notices,
        );
        if stage.purpose != Purpose::Picture {
            return Ok(());
        }
        let mut spare = std::mem::take(&mut self.tiles);
        let [columns, rows] = stage
            .settings
            .size
            .map(|side| u64::from(side.div_ceil(TILE)));
        let bytes = columns * rows * size_of::<f32>() as u64;
        for (shown, field) in fields.filter(|(_, field)| !field.survey.reach.is_empty()) {
            let fitting = spare
                .pop()
                .filter(|tiles| (bytes..4 * bytes).contains(&tiles.size()));
            let tiles =
                fitting.map_or_else(|| Buffer::zeroed(stage.gpu, "tiles", 2 * bytes), Ok)?;
            self.tiles.push(tiles.clone());
            self.draw_field(stage, sheet, shown, field, tiles)?;
        }
        Ok(())
    }
}

impl Implicits {
    fn draw_field(
        &mut self,
        stage: &Stage<'_>,
        sheet: &mut Sheet<'_>,
        shown: usize,
        field: &Field,
        tiles: Buffer,
    ) -> Result<()> {
        let (functions, survey) = (functions(&field.formula), &field.survey);
        let facts = DVec4::new(survey.size(), survey.steepest, survey.usual_slope, 0.0).as_vec4();
        let mut dress = self
            .wardrobe
            .dress(stage, shown, functions, facts, survey.reach)?;
        dress.buffers.push((TILES_BINDING, Data::Resident(tiles)));
        let sizes = [("TILE", TILE), ("GROUP", GROUP), ("BLOCK", BLOCK)];
        let sizes = sizes.map(|(name, size)| (name, format!("{size}u")));
        let kind = field
            .is_distance
            .then(|| ("DISTANCE_FIELD", "1".to_owned()));
        dress
            .generated
            .defines
            .extend(sizes.into_iter().chain(kind));
        sheet.dispatches.push(Dispatch {
            pipeline: sheet
                .pipelines
                .compute("implicit/tiles.comp", &dress.generated)?,
            buffers: dress.buffers.clone(),
            pixels: TILE * GROUP,
        });

        let (mut state, mut draws) = (GraphicsDesc::default(), &mut sheet.traced);
        if stage.plots[shown].plot.is_veil {
            dress.generated.defines.extend([("VEIL", "1".to_owned())]);
            (state.depth, state.blend) = (Depth::Test, Blend::Premultiplied);
            draws = &mut sheet.overlays;
        }
        let rays = stage.samples.min(MOST_RAYS);
        let recipe = Recipe {
            name: "rays",
            files: vec!["implicit/block.vert", "implicit/shade.frag"],
            generated: with_switches(dress.generated, stage.settings, field, rays),
            samples: stage.samples,
        };
        draws.push(Draw {
            name: recipe.name,
            pipeline: sheet.pipelines.get(recipe, state)?,
            buffers: dress.buffers,
            vertices: None,
            count: Count::Rectangles(TILE * BLOCK),
            instances: rays,
        });
        Ok(())
    }
}

fn with_switches(
    mut generated: Generated,
    settings: &Settings,
    field: &Field,
    rays: u32,
) -> Generated {
    let usual = if field.is_distance {
        Method::Sphere
    } else {
        Method::Interval
    };
    let method = match settings.method.unwrap_or(usual) {
        Method::Interval => "TRACE_INTERVAL",
        Method::Gradient => "TRACE_GRADIENT",
        Method::Sphere => "TRACE_SPHERE",
    };
    let switches = [
        (method, true),
        (
            "NORMALS_TETRAHEDRON",
            settings.normals == Normals::Tetrahedron,
        ),
        ("NORMALS_CENTRAL", settings.normals == Normals::Central),
        ("SHADOWS", settings.shadows.unwrap_or(field.is_distance)),
        ("OCCLUSION", settings.occlusion.unwrap_or(field.is_distance)),
    ];
    let chosen = switches.into_iter().filter(|(_, on)| *on);
    generated
        .defines
        .extend(chosen.map(|(name, _)| (name, "1".to_owned())));
    let steps = (RAY_WORK / field.formula.jet.len().max(1)).clamp(STEPS[1], STEPS[0]);
    generated.defines.extend([
        ("RAYS", rays.to_string()),
        ("MOST_STEPS", steps.to_string()),
    ]);
    generated
}

fn describe_limits(settings: &Settings, fields: usize, notices: &mut Vec<String>) {
    let of_triangles = matches!(
        settings.coloring,
        Coloring::Area | Coloring::Density | Coloring::Error
    );
    if fields > 0
        && (of_triangles || settings.wireframe || settings.vectors || settings.parameter_lines > 0)
    {
        notices.push("implicit surfaces have no triangles or parameters, so they are drawn without what shows those".to_owned());
    }
    if fields > 0 && settings.morse.is_some() {
        notices.push(
            "implicit surfaces get level curves, but their critical points are not marked"
                .to_owned(),
        );
    }
}

fn functions(formula: &FieldFormula) -> Vec<Routine> {
    let jet = &formula.jet_nodes;
    vec![
        Routine::new("field_value", 3, &jet[..1], Arithmetic::Fast),
        Routine::new("field_jet", 3, jet, Arithmetic::Fast),
        Routine::new("field_range", 3, &jet[..1], Arithmetic::Interval),
        Routine::new(
            "field_slope",
            6,
            &[jet[0], formula.slope],
            Arithmetic::Interval,
        ),
    ]
}

/// The GLSL that an implicit surface's shaders are given.
pub(super) fn glsl(plot: &Function, formula: &FieldFormula) -> String {
    generate(plot, &functions(formula)).code
}
