//! A plot's generated code and uniforms: what its shaders need besides geometry.

use std::sync::Arc;

use glam::{DVec4, UVec4, Vec4};
use versine_lang::{Arithmetic, GlslFunction, Node, Tape, emit_glsl};

use super::Stage;
use crate::bounds::Bounds;
use crate::drawing::Data;
use crate::paint::plain_color;
use crate::pipelines::Generated;
use crate::scene::{Function, Posed};
use crate::uniforms::{
    COLORMAP_BINDING, PLOT_BINDING, PlotBlock, VALUES_BINDING, colormap_stops, usual_lighting,
};
use crate::{Coloring, Colormap, Error, Result};

/// The least that every device allows in a uniform block, in vectors.
const MOST_VALUE_VECTORS: usize = 1024;

/// A function to generate.
#[derive(PartialEq)]
pub(super) struct Routine {
    pub name: &'static str,
    pub inputs: usize,
    pub outputs: Vec<Node>,
    pub arithmetic: Arithmetic,
}

impl Routine {
    pub fn new(
        name: &'static str,
        inputs: usize,
        outputs: &[Node],
        arithmetic: Arithmetic,
    ) -> Self {
        Self {
            name,
            inputs,
            outputs: outputs.to_vec(),
            arithmetic,
        }
    }
}

pub(super) struct Code {
    pub text: Arc<str>,
    values: Tape,
    count: usize,
}

impl Code {
    /// What `UNIFORM` reads, at a plot's sliders.
    pub fn values(&self, posed: &Posed) -> Vec<Vec4> {
        let mut values = vec![0.0; 4 * self.count.div_ceil(4).max(1)];
        (self.values.bind(&posed.sliders)).point(&[], &mut values[..self.count]);
        let vectors = values.as_chunks().0.iter();
        vectors.map(|&own| DVec4::from(own).as_vec4()).collect()
    }
}

/// Remembers the code last generated for each plot.
#[derive(Default)]
pub(super) struct Wardrobe {
    entries: Vec<(Arc<Function>, Vec<Routine>, Arc<Code>)>,
}

#[derive(Clone)]
pub(super) struct Dress {
    pub generated: Generated,
    pub buffers: Vec<(u32, Data)>,
    /// What the first buffer holds.
    block: PlotBlock,
    /// What the second holds.
    values: Vec<Vec4>,
}

impl Dress {
    /// Draws the plot nearer by a [`Lens::depth_step`](crate::lens::Lens::depth_step).
    pub fn lift(&mut self, step: f64) {
        self.block.scale.w = step as f32;
        self.buffers[0].1 = Data::of(&[self.block]);
    }

    /// Sets the values at the ends of the colour map, for a shader that has them in other units.
    pub fn set_color_range(&mut self, [lo, hi]: [f64; 2]) {
        (self.block.scale.x, self.block.scale.y) = (lo as f32, (hi - lo).recip() as f32);
        self.buffers[0].1 = Data::of(&[self.block]);
    }

    /// Fills `values` in plot.glsl, which a plot without a formula has to itself.
    pub fn set_values(&mut self, values: &[Vec4]) {
        self.generated.defines[0].1 = values.len().to_string();
        self.buffers[1].1 = Data::of(values);
        self.values = values.to_vec();
    }

    /// Appends to `values`, and returns where the new ones start.
    pub fn add_values(&mut self, posed: &Posed, more: &[Vec4]) -> Result<usize> {
        let (start, values) = (self.values.len(), [&self.values, more].concat());
        check_values(posed, &values)?;
        self.set_values(&values);
        Ok(start)
    }

    /// The same for the shaders that plan it. They get `code` if it has a formula, and no
    /// change of its looks compiles them again.
    pub fn for_planning(&self, posed: &Posed, code: Option<&Code>) -> Result<Self> {
        let mut dress = self.clone();
        let shapes = [
            "VALUE_VECTORS",
            "DEGREE_U",
            "DEGREE_V",
            "RATIONAL",
            "TERRAIN",
        ];
        (dress.generated.defines).retain(|(name, _)| shapes.contains(name));
        if let Some(code) = code {
            (dress.generated.code, dress.values) = (Arc::clone(&code.text), Vec::new());
            dress.add_values(posed, &code.values(posed))?;
        }
        dress
            .buffers
            .retain(|(binding, _)| *binding != COLORMAP_BINDING);
        Ok(dress)
    }

    /// Sets the offset from the target that the plot's own coordinates start at.
    pub fn place(&mut self, origin: glam::Vec3) {
        self.block.origin = origin.extend(0.0);
        self.buffers[0].1 = Data::of(&[self.block]);
    }
}

impl Wardrobe {
    /// Dresses the `shown`-th plot of the stage. `functions` are those of its geometry.
    pub fn dress(
        &mut self,
        stage: &Stage<'_>,
        shown: usize,
        mut functions: Vec<Routine>,
        domain: Vec4,
        clip: Bounds,
    ) -> Result<Dress> {
        let (posed, settings) = (&stage.plots[shown], stage.settings);
        let on_plot =
            |name, nodes: &[Node]| Routine::new(name, posed.inputs(), nodes, Arithmetic::Fast);
        let mut switches = Vec::new();
        if let Some(scalar) = &stage.paint.scalars[shown] {
            functions.push(on_plot("plot_paint", &scalar.nodes));
            switches.push(if scalar.nodes.len() == 1 {
                "PAINT_VALUE"
            } else {
                "PAINT_RGB"
            });
        }
        if let Some(nodes) = stage.levels.and_then(|levels| levels.nodes[shown].clone()) {
            functions.push(on_plot("plot_level", &nodes));
            switches.push("LEVEL_CURVES");
        }
        switches.extend((settings.coloring == Coloring::Density).then_some("PAINT_DENSITY"));
        switches.extend((settings.coloring == Coloring::Error).then_some("PAINT_ERROR"));
        // No slider may call for another shader.
        let may_run_off = (posed.plot.as_function()).is_some_and(|function| function.may_run_off);
        switches.extend((may_run_off || clip != Bounds::EVERYWHERE).then_some("CLIPPED"));
        switches.extend((settings.parameter_lines > 0).then_some("PARAMETER_LINES"));

        let code = self.code(stage, posed, functions);
        let values = (code.as_ref()).map_or_else(|| vec![Vec4::ZERO], |code| code.values(posed));
        check_values(posed, &values)?;

        let scale = stage.paint.scale.as_ref();
        let [lo, hi] = scale.map_or([0.0, 1.0], |scale| scale.range);
        let spacing = stage.levels.map_or(1.0, |levels| levels.spacing);
        let block = PlotBlock {
            domain,
            origin: Vec4::ZERO,
            clip_lo: stage.lens.offset(clip.lo).extend(0.0),
            clip_hi: stage.lens.offset(clip.hi).extend(0.0),
            color: plain_color(posed, settings).to_floats().into(),
            scale: Vec4::new(
                lo as f32,
                (hi - lo).recip() as f32,
                spacing.recip() as f32,
                0.0,
            ),
            counts: UVec4::new(posed.index as u32, settings.parameter_lines, 0, 0),
        };
        let stops = colormap_stops(scale.map_or(Colormap::Viridis, |scale| scale.colormap));
        let mut defines = vec![
            ("VALUE_VECTORS", values.len().to_string()),
            ("LIGHTS", settings.lights.len().to_string()),
        ];
        defines.extend(usual_lighting(settings));
        defines.extend(switches.into_iter().map(|name| (name, "1".to_owned())));
        Ok(Dress {
            block,
            generated: Generated {
                code: code.map_or_else(Arc::default, |code| Arc::clone(&code.text)),
                defines,
            },
            buffers: vec![
                (PLOT_BINDING, Data::of(&[block])),
                (VALUES_BINDING, Data::of(&values)),
                (COLORMAP_BINDING, Data::of(&stops)),
            ],
            values,
        })
    }

    /// `None` for a plot that has no formula.
    pub fn code(
        &mut self,
        stage: &Stage<'_>,
        posed: &Posed,
        functions: Vec<Routine>,
    ) -> Option<Arc<Code>> {
        let shown = || {
            stage
                .plots
                .iter()
                .filter_map(|posed| posed.plot.as_function())
        };
        (self.entries).retain(|(plot, ..)| shown().any(|function| Arc::ptr_eq(function, plot)));
        let plot = posed.plot.as_function()?;
        self.entries
            .retain(|(known, made_from, _)| !Arc::ptr_eq(known, plot) || *made_from == functions);
        if let Some((.., code)) = self
            .entries
            .iter()
            .find(|(known, ..)| Arc::ptr_eq(known, plot))
        {
            return Some(Arc::clone(code));
        }
        let glsl = generate(plot, &functions);
        let values = Tape::new(&plot.program().graph, &glsl.uniforms);
        let code = Arc::new(Code {
            text: glsl.code.into(),
            values,
            count: glsl.uniforms.len(),
        });
        self.entries
            .push((Arc::clone(plot), functions, Arc::clone(&code)));
        Some(code)
    }
}

fn check_values(posed: &Posed, values: &[Vec4]) -> Result<()> {
    let (name, count, most) = (posed.plot.name(), 4 * values.len(), 4 * MOST_VALUE_VECTORS);
    let excess =
        || format!("`{name}` has {count} terms that depend on sliders alone; the limit is {most}");
    (count <= most)
        .then_some(())
        .ok_or_else(|| Error::Invalid(excess()))
}

pub(super) fn generate(plot: &Function, functions: &[Routine]) -> versine_lang::Glsl {
    puffin::profile_function!();
    let asked = functions.iter().map(|function| GlslFunction {
        name: function.name,
        inputs: function.inputs,
        outputs: &function.outputs,
        arithmetic: function.arithmetic,
    });
    emit_glsl(&plot.program().graph, &asked.collect::<Vec<_>>())
}
