//! What a plot's shaders are given besides geometry: defines, uniforms, buffers and generated code.

use std::sync::Arc;

use glam::{DVec4, UVec4, Vec3, Vec4};
use versine_geometry::Aabb;
use versine_lang::{Arithmetic, Node};

use super::code::{Code, CodeCache, ShaderFunction, most_values};
use super::drawing::Data;
use super::pipelines::{Defines, Generated};
use super::technique::FrameContext;
use super::uniforms::{COLORMAP_BINDING, PLOT_BINDING, PlotBlock, VALUES_BINDING, colormap_stops};
use crate::scene::Posed;
use crate::scene::paint::plain_color;
use crate::{Coloring, Colormap, Error, Result};

#[derive(Clone)]
pub(crate) struct PlotBindings {
    /// What shaders get by `#include "generated"`.
    pub code: Arc<str>,
    /// `values` in plot.glsl. A formula's come first.
    pub values: Vec<Vec4>,
    most_values: usize,
    block: PlotBlock,
    colormap: Option<Data>,
    /// The defines that bear on where vertices lie, and those that bear only on colour.
    shape: Defines,
    shading: Defines,
    resources: Vec<(u32, Data)>,
}

impl PlotBindings {
    /// For the `shown`-th plot of a frame, with no formula.
    pub fn new(frame: &FrameContext<'_>, shown: usize) -> Self {
        let (posed, settings) = (&frame.plots[shown], frame.settings);
        let scale = frame.paint.scale.as_ref();
        let spacing = frame.levels.map_or(1.0, |levels| levels.spacing);
        let stops = colormap_stops(scale.map_or(Colormap::Viridis, |scale| scale.colormap));
        let material = posed.plot.as_function().and_then(|own| own.material);
        let mut bindings = Self {
            code: Arc::default(),
            values: vec![Vec4::ZERO],
            most_values: most_values(frame),
            block: PlotBlock {
                domain: Vec4::ZERO,
                origin: Vec4::ZERO,
                clip_lo: frame.lens.offset(Aabb::EVERYWHERE.lo).extend(0.0),
                clip_hi: frame.lens.offset(Aabb::EVERYWHERE.hi).extend(0.0),
                color: plain_color(posed, settings).to_floats().into(),
                scale: Vec4::new(0.0, 0.0, spacing.recip() as f32, 0.0),
                counts: UVec4::new(posed.index as u32, settings.parameter_lines, 0, 0),
                material: material.map_or(Vec4::ZERO, |own| {
                    DVec4::from(own.coefficients(settings)).as_vec4()
                }),
            },
            colormap: Some(Data::of(&stops)),
            shape: Vec::new(),
            shading: frame.lighting.to_vec(),
            resources: Vec::new(),
        };
        bindings.set_color_range(scale.map_or([0.0, 1.0], |scale| scale.range));
        if let Some((opacity, lists)) = frame.opacity_of(posed).zip(frame.layers) {
            bindings.block.color.w = opacity as f32;
            bindings.resources.extend(lists.buffers());
            bindings.switch("LAYERED", true);
        }
        bindings.switch("OWN_MATERIAL", material.is_some());
        bindings.switch("PAINT_DENSITY", settings.coloring == Coloring::Density);
        bindings.switch("PAINT_ERROR", settings.coloring == Coloring::Error);
        bindings.switch("PAINT_LEVEL", settings.coloring == Coloring::PatchLevel);
        bindings.switch("PAINT_PATCH", settings.coloring == Coloring::Patch);
        bindings.switch("PAINT_TEST", settings.coloring == Coloring::PatchTest);
        bindings.switch("PARAMETER_LINES", settings.parameter_lines > 0);
        bindings
    }

    /// The same with the code of its formula: the `functions` of its geometry, and those for its
    /// colour and its level curves.
    pub fn of_formula(
        frame: &FrameContext<'_>,
        shown: usize,
        codes: &mut CodeCache,
        mut functions: Vec<ShaderFunction>,
    ) -> Result<Self> {
        let (posed, mut bindings) = (&frame.plots[shown], Self::new(frame, shown));
        let inputs = posed.figure.arguments().unwrap_or(0);
        let on_plot = |name, nodes: &[Node], is_wide: bool| {
            let is_wide = is_wide || posed.charts().iter().any(|chart| chart.is_wide);
            let arithmetic = if is_wide {
                Arithmetic::Wide
            } else {
                Arithmetic::Fast
            };
            ShaderFunction::new(name, inputs, nodes, arithmetic)
        };
        if let Some(scalar) = &frame.paint.scalars[shown] {
            let is_wide =
                (posed.charts().iter()).any(|chart| scalar.leaves_f32(chart, &posed.sliders));
            functions.push(on_plot("plot_paint", &scalar.nodes, is_wide));
            bindings.switch("PAINT_VALUE", scalar.nodes.len() == 1);
            bindings.switch("PAINT_RGB", scalar.nodes.len() != 1);
        }
        if let Some(nodes) = frame.levels.and_then(|levels| levels.nodes[shown].as_ref()) {
            functions.push(on_plot("plot_level", nodes, false));
            bindings.switch("LEVEL_CURVES", true);
        }
        bindings.set_code(posed, &*codes.get(frame, posed, functions)?)?;
        Ok(bindings)
    }

    /// Replaces the code, and the values with those that it reads.
    pub fn set_code(&mut self, posed: &Posed, code: &Code) -> Result<()> {
        (self.code, self.values) = (Arc::clone(&code.text), Vec::new());
        self.add_values(posed, &code.values(posed)).map(drop)
    }

    /// Appends to `values`, and returns where the new ones start.
    pub fn add_values(&mut self, posed: &Posed, more: &[Vec4]) -> Result<usize> {
        let start = self.values.len();
        self.values.extend_from_slice(more);
        let (count, most) = (4 * self.values.len(), self.most_values);
        if count > most {
            let name = posed.plot.name();
            return Err(Error::Invalid(format!(
                "`{name}` has {count} terms that depend on sliders alone; the limit is {most}"
            )));
        }
        Ok(start)
    }

    /// Sets `plot.domain`, and the box outside which nothing is drawn.
    pub fn set_limits(
        &mut self,
        frame: &FrameContext<'_>,
        posed: &Posed,
        domain: Vec4,
        clip: Aabb,
    ) {
        self.block.domain = domain;
        self.block.clip_lo = frame.lens.offset(clip.lo).extend(0.0);
        self.block.clip_hi = frame.lens.offset(clip.hi).extend(0.0);
        // No slider may call for another shader.
        let may_run_off = (posed.plot.as_function()).is_some_and(|function| function.may_run_off);
        self.switch("CLIPPED", may_run_off || clip != Aabb::EVERYWHERE);
    }

    /// Sets the offset from the target that the plot's own coordinates start at.
    pub fn set_origin(&mut self, origin: Vec3) {
        self.block.origin = origin.extend(0.0);
    }

    /// Draws the plot nearer by a [`Lens::depth_step`](crate::base::lens::Lens::depth_step).
    pub fn set_depth_bias(&mut self, step: f64) {
        self.block.scale.w = step as f32;
    }

    /// Sets the values at the ends of the colour map, for a shader that has them in other units.
    pub fn set_color_range(&mut self, [lo, hi]: [f64; 2]) {
        (self.block.scale.x, self.block.scale.y) = (lo as f32, (hi - lo).recip() as f32);
    }

    pub fn define(&mut self, name: &'static str, value: impl ToString) {
        self.shading.push((name, value.to_string()));
    }

    /// Defines `name` if it is `on`.
    pub fn switch(&mut self, name: &'static str, on: bool) {
        if on {
            self.define(name, 1);
        }
    }

    /// A define that the shaders which plan it get too.
    pub fn define_shape(&mut self, name: &'static str, value: impl ToString) {
        self.shape.push((name, value.to_string()));
    }

    pub fn bind(&mut self, binding: u32, data: Data) {
        self.resources.push((binding, data));
    }

    /// For the shaders that plan it, which no change of its colours may compile again.
    pub fn without_shading(&self) -> Self {
        Self {
            code: Arc::clone(&self.code),
            values: self.values.clone(),
            most_values: self.most_values,
            block: self.block,
            colormap: None,
            shape: self.shape.clone(),
            shading: Vec::new(),
            resources: self.resources.clone(),
        }
    }

    pub fn generated(&self) -> Generated {
        let count = ("VALUE_VECTORS", self.values.len().to_string());
        Generated {
            code: Arc::clone(&self.code),
            defines: [&[count], &self.shape[..], &self.shading].concat(),
        }
    }

    /// All but the view, by binding.
    pub fn buffers(&self) -> Vec<(u32, Data)> {
        let blocks = [
            (PLOT_BINDING, Data::of(&[self.block])),
            (VALUES_BINDING, Data::of(&self.values)),
        ];
        let colormap = (self.colormap.clone()).map(|stops| (COLORMAP_BINDING, stops));
        (blocks
            .into_iter()
            .chain(colormap)
            .chain(self.resources.iter().cloned()))
        .collect()
    }
}
