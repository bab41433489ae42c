//! Equations and distance functions, by a ray for each sample.
//!
//! A compute pass follows the beam of each tile of pixels for as long as intervals prove it empty.
//! Rectangles around the tiles that are left then start the rays from there.

use glam::DVec4;
use versine_gpu::{Blend, Buffer, Depth, GraphicsDesc};
use versine_lang::Arithmetic;

use super::Implicit;
use super::figure::ImplicitSurface;
use super::formula::ImplicitFormula;
use crate::render::bindings::PlotBindings;
use crate::render::code::{CodeCache, ShaderFunction};
use crate::render::drawing::{Count, Data, Dispatch, Draw};
use crate::render::layers::MOST_SAMPLES;
use crate::render::pipelines::PipelineKey;
use crate::render::technique::{DrawList, FrameContext, Purpose, Technique};
use crate::{Coloring, Method, Normals, Result, Settings};

const TILES_BINDING: u32 = 4;
/// The pixels along a tile, and the tiles along a work group and along a block.
const TILE: u32 = 8;
const GROUP: u32 = 8;
const BLOCK: u32 = 4;
/// The steps that a ray may take, for a short formula and for a long one.
const STEPS: [usize; 2] = [2048, 512];
/// A step calls two functions, and lavapipe ends all loops after 65,535 turns.
const RAY_TURNS: usize = 16_384;
/// The most steps times operations for one ray, in between.
const RAY_WORK: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Implicits {
    codes: CodeCache,
    /// Where the rays of each tile start, for each surface of the last frame.
    tiles: Vec<Buffer>,
}

impl Technique for Implicits {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        puffin::profile_function!();
        let fields = (0..frame.plots.len())
            .filter_map(|k| Some((k, frame.plots[k].figure::<ImplicitSurface>()?)));
        describe_limits(
            frame.settings,
            fields.clone().count(),
            &mut list.stats.notices,
        );
        if frame.purpose == Purpose::Capture {
            return Ok(());
        }
        let mut spare = std::mem::take(&mut self.tiles);
        let [columns, rows] = frame
            .settings
            .size
            .map(|side| u64::from(side.div_ceil(TILE)));
        let bytes = columns * rows * size_of::<f32>() as u64;
        for (shown, field) in fields.filter(|(_, field)| !field.survey.reach.is_empty()) {
            let fitting = spare
                .pop()
                .filter(|tiles| (bytes..4 * bytes).contains(&tiles.size()));
            let tiles =
                fitting.map_or_else(|| Buffer::zeroed(frame.gpu, "tiles", 2 * bytes), Ok)?;
            self.tiles.push(tiles.clone());
            self.draw_field(frame, list, shown, &field, tiles)?;
        }
        Ok(())
    }
}

impl Implicits {
    fn draw_field(
        &mut self,
        frame: &FrameContext<'_>,
        list: &mut DrawList<'_>,
        shown: usize,
        field: &ImplicitSurface,
        tiles: Buffer,
    ) -> Result<()> {
        let (posed, survey) = (&frame.plots[shown], &field.survey);
        let facts = DVec4::new(survey.size(), survey.steepest, survey.usual_slope, 0.0).as_vec4();
        let functions = shader_functions(&field.formula);
        let mut bindings = PlotBindings::of_formula(frame, shown, &mut self.codes, functions)?;
        bindings.set_limits(frame, posed, facts, survey.reach);
        bindings.bind(TILES_BINDING, Data::Resident(tiles));
        for (name, size) in [("TILE", TILE), ("GROUP", GROUP), ("BLOCK", BLOCK)] {
            bindings.define(name, format!("{size}u"));
        }
        bindings.switch("DISTANCE_FIELD", field.is_distance);
        list.passes.dispatches.push(Dispatch {
            pipeline: list
                .pipelines
                .compute("implicit/tiles.comp", &bindings.generated())?,
            buffers: bindings.buffers(),
            pixels: TILE * GROUP,
        });

        let (mut state, mut draws) = (GraphicsDesc::default(), &mut list.passes.traced);
        bindings.switch("WRITES_DEPTH", frame.purpose == Purpose::Depth);
        if frame.purpose == Purpose::Picture
            && (posed.plot.content::<Implicit>()).is_some_and(|own| own.is_translucent)
        {
            bindings.switch("STRIPED", true);
            (state.depth, state.blend) = (Depth::Test, Blend::Premultiplied);
            draws = &mut list.passes.overlays;
        }
        let rays = frame.samples.min(MOST_SAMPLES);
        add_switches(
            &mut bindings,
            frame.settings,
            field,
            rays,
            frame.opacity_of(posed).is_some(),
        );
        let key = PipelineKey {
            name: "rays",
            files: vec!["implicit/block.vert", "implicit/shade.frag"],
            generated: bindings.generated(),
            samples: frame.samples,
        };
        draws.push(Draw {
            name: key.name,
            pipeline: list.pipelines.get(key, state)?,
            buffers: bindings.buffers(),
            vertices: None,
            count: Count::Rectangles(TILE * BLOCK),
            instances: rays,
        });
        Ok(())
    }
}

fn add_switches(
    bindings: &mut PlotBindings,
    settings: &Settings,
    field: &ImplicitSurface,
    rays: u32,
    is_layered: bool,
) {
    let usual = if field.is_distance {
        Method::Sphere
    } else {
        Method::Interval
    };
    let method = match settings.method.unwrap_or(usual) {
        // Only intervals can start again just behind a sheet.
        _ if is_layered => "TRACE_INTERVAL",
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
    for (name, on) in switches {
        bindings.switch(name, on);
    }

    // A distance function is continuous, whatever choices it is made of.
    bindings.define("MAY_JUMP", field.formula.may_jump && !field.is_distance);
    bindings.define("RAYS", rays);
    bindings.define("MOST_STEPS", most_steps(&field.formula));
}

fn describe_limits(settings: &Settings, fields: usize, notices: &mut Vec<String>) {
    let of_triangles = settings.coloring == Coloring::Area
        || settings.coloring.shows_triangles()
        || settings.triangles != crate::TriangleStyle::Solid;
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

fn most_steps(formula: &ImplicitFormula) -> usize {
    (RAY_WORK / formula.jet.len().max(1)).clamp(STEPS[1], STEPS[0])
}

pub(super) fn shader_functions(formula: &ImplicitFormula) -> Vec<ShaderFunction> {
    let jet = &formula.jet_nodes;
    let function = |name, inputs, outputs: &[_], arithmetic| ShaderFunction {
        turns: RAY_TURNS / most_steps(formula),
        ..ShaderFunction::new(name, inputs, outputs, arithmetic)
    };
    vec![
        function("field_value", 3, &jet[..1], Arithmetic::Fast),
        function("field_jet", 3, jet, Arithmetic::Fast),
        function("field_range", 3, &jet[..1], Arithmetic::Interval),
        function(
            "field_slope",
            6,
            &[jet[0], formula.slope],
            Arithmetic::Interval,
        ),
    ]
}
