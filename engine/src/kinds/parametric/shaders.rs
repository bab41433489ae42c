//! What the shaders that plan and draw surfaces are given of a formula.

use std::ops::Range;
use std::sync::Arc;

use versine_lang::Arithmetic;

use super::figure::PosedChart;
use super::joints::Joints;
use super::surfaces::{Batch, ChartShaders, Textures, domain_of};
use super::{Group, Parametric};
use crate::Result;
use crate::base::stats::DEPTH_ALLOWANCE;
use crate::render::bindings::PlotBindings;
use crate::render::code::{CodeCache, ShaderFunction};
use crate::render::technique::FrameContext;
use crate::scene::Posed;
use crate::surface::chart::{Atlas, Formula};

/// The lines of the longest code for derivatives and bounds that drivers compile in reasonable time.
const LONGEST_CODE: usize = 3000;

#[derive(Default)]
pub(super) struct FormulaShaders {
    atlas: Option<Arc<Atlas>>,
    drawing: CodeCache,
    planning: CodeCache,
    joints: Joints,
}

impl ChartShaders for FormulaShaders {
    fn groups<'a>(&mut self, plots: &'a [Posed]) -> Vec<Group<'a>> {
        Vec::from_iter(Group::of_formulas(plots, &mut self.atlas))
    }

    fn batches(
        &mut self,
        frame: &FrameContext<'_>,
        group: &Group<'_>,
        run: Range<usize>,
        textures: &mut Textures,
    ) -> Result<Vec<Batch>> {
        let (shown, posed, chart) = (
            group.owner(run.start),
            group.posed(run.start),
            group.atlas.chart(run.start),
        );
        let (Some(content), Some(figure)) = (
            posed.plot.content::<Parametric>(),
            posed.figure::<PosedChart>(),
        ) else {
            return Ok(Vec::new());
        };
        let mut bindings = PlotBindings::of_formula(
            frame,
            shown,
            &mut self.drawing,
            content.drawing_functions(&figure.formula, chart.is_wide),
        )?;
        bindings.set_limits(frame, posed, domain_of(chart), chart.clip);
        let is_mapped = content.texture_map.is_some();
        textures.bind(frame, content.texture.as_ref(), is_mapped, &mut bindings)?;
        // Where charts cover the same ground, a later one is drawn just in front.
        let pixels =
            f64::from(group.atlas.layers()[run.start]) * DEPTH_ALLOWANCE * frame.settings.tolerance;
        bindings.set_depth_bias(frame.lens.depth_step(pixels));
        self.joints.bind(frame, group, run.start, &mut bindings)?;
        Ok(vec![Batch::new(bindings, [run.start].into(), run)])
    }

    fn prepare_planning(
        &mut self,
        frame: &FrameContext<'_>,
        posed: &Posed,
        bindings: &mut PlotBindings,
    ) -> Result<bool> {
        let needs_cpu =
            (posed.charts().iter()).any(|chart| chart.is_wide || chart.has_sampled_bounds);
        let Some(figure) = posed.figure::<PosedChart>().filter(|_| !needs_cpu) else {
            return Ok(false);
        };
        let code = self
            .planning
            .get(frame, posed, planning_functions(&figure.formula))?;
        if code.lines > LONGEST_CODE {
            return Ok(false);
        }
        bindings.set_code(posed, &code)?;
        Ok(true)
    }

    fn end_frame(&mut self) {
        self.joints.end_frame();
    }
}

pub(super) fn position_function(formula: &Formula, is_wide: bool) -> ShaderFunction {
    let arithmetic = if is_wide {
        Arithmetic::Wide
    } else {
        Arithmetic::Precise
    };
    ShaderFunction::new("chart_position", 2, &formula.jet_nodes[..3], arithmetic)
}

impl Parametric {
    pub(super) fn drawing_functions(
        &self,
        formula: &Formula,
        is_wide: bool,
    ) -> Vec<ShaderFunction> {
        let arithmetic = if is_wide {
            Arithmetic::Wide
        } else {
            Arithmetic::Fast
        };
        let fast = |name, nodes| ShaderFunction::new(name, 2, nodes, arithmetic);
        let mut functions = vec![
            position_function(formula, is_wide),
            fast("chart_tangents", &formula.jet_nodes[3..9]),
        ];
        functions.extend(
            self.texture_map
                .iter()
                .map(|map| fast("plot_texture_map", map)),
        );
        functions
    }
}

/// The derivatives and their bounds.
fn planning_functions(formula: &Formula) -> Vec<ShaderFunction> {
    let jet = &formula.jet_nodes;
    let bounded = [&jet[..3], &jet[9..]].concat();
    vec![
        ShaderFunction::new("chart_jet", 2, jet, Arithmetic::Fast),
        ShaderFunction::new("chart_bounds", 2, &bounded, Arithmetic::Resolving),
    ]
}
