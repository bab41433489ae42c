//! Surfaces and graphs: patches from a measure, drawn on one of three paths.

mod measure;
mod paths;

use std::sync::Arc;

use glam::Vec4;
use versine_lang::Arithmetic;

use super::dress::{Function, Wardrobe, generate};
use super::{Purpose, Sheet, Stage, Technique};
use crate::Result;
use crate::chart::Atlas;
use crate::overlay::draw_vectors;
use crate::scene::Plot;
use crate::tessellation::Layout;

#[derive(Default)]
pub(super) struct Surfaces {
    atlas: Option<Atlas>,
    measures: measure::Measures,
    wardrobe: Wardrobe,
    paths: paths::Paths,
}

impl Technique for Surfaces {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        let (shown, charts): (Vec<usize>, Vec<_>) = (0..stage.plots.len())
            .filter_map(|k| Some((k, Arc::clone(stage.plots[k].surface()?))))
            .unzip();
        self.atlas.take_if(|atlas| {
            !atlas
                .charts()
                .iter()
                .map(Arc::as_ptr)
                .eq(charts.iter().map(Arc::as_ptr))
        });
        let atlas = self.atlas.get_or_insert_with(|| Atlas::new(charts));

        let patches = self
            .measures
            .patches(stage, &shown, atlas, &mut sheet.stats);
        let layouts = Layout::of(atlas, &patches);
        sheet.stats.patches += patches.iter().map(|own| own.len() as u64).sum::<u64>();
        self.paths.begin_frame();
        for ((&shown, chart), layout) in shown.iter().zip(atlas.charts()).zip(&layouts) {
            sheet.stats.triangles += layout.triangle_count();
            sheet.stats.seam_triangles += layout.seam_triangles.len() as u64;
            let [[u0, u1], [v0, v1]] = chart.domain;
            let domain = Vec4::from([u0, v0, u1 - u0, v1 - v0].map(|number| number as f32));
            let dress = self.wardrobe.dress(
                stage,
                shown,
                functions(&stage.plots[shown].plot),
                domain,
                chart.clip,
            )?;
            self.paths.draw(stage, sheet, layout, &dress)?;
            if stage.settings.vectors && stage.purpose == Purpose::Picture {
                draw_vectors(chart, layout, &mut sheet.canvas, &mut sheet.stats.notices);
            }
        }
        Ok(())
    }
}

fn functions(plot: &Plot) -> Vec<Function> {
    let Some(jet) = plot.formula.as_ref().map(|formula| &formula.jet_nodes) else {
        return Vec::new();
    };
    vec![
        Function::new("chart_position", 2, &jet[..3], Arithmetic::Precise),
        Function::new("chart_tangents", 2, &jet[3..9], Arithmetic::Fast),
    ]
}

/// The GLSL that a surface's shaders are given.
pub(crate) fn glsl(plot: &Plot) -> String {
    generate(plot, &functions(plot)).code
}
