//! Surfaces, graphs, splines and terrain: patches from a measure, drawn on one of three paths.

mod measure;
mod paths;
mod spans;
mod terrain;
mod textures;

use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;
use versine_gpu::Feature;
use versine_lang::Arithmetic;

use super::dress::{Dress, Routine, Wardrobe, generate};
use super::{Purpose, Sheet, Stage, Technique};
use crate::Result;
use crate::capture::planned;
use crate::chart::Atlas;
use crate::data::terrain::Land;
use crate::overlay::draw_vectors;
use crate::scene::{Function, Group};
use crate::spline::Quilt;
use crate::tessellation::{DEPTH_ALLOWANCE, Layout};

#[derive(Default)]
pub(super) struct Surfaces {
    formulas: Option<Arc<Atlas>>,
    /// One for each group.
    measures: Vec<measure::Measures>,
    wardrobe: Wardrobe,
    nets: spans::Nets,
    terrains: terrain::Terrains,
    textures: textures::Textures,
    paths: paths::Paths,
}

impl Technique for Surfaces {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        let groups = Group::all(stage.plots, &mut self.formulas);
        self.measures.resize_with(groups.len(), Default::default);

        self.nets.keep(stage.plots);
        self.terrains.keep(stage.plots);
        let mut first_grid = 0;
        for (k, group) in groups.iter().enumerate() {
            let patches = self.measures[k].patches(stage, group, first_grid, &mut sheet.stats);
            let layouts = Layout::of(&group.atlas, &patches);
            sheet.stats.patches += patches.iter().map(|own| own.len() as u64).sum::<u64>();
            for (chart, layout) in group.atlas.charts().iter().zip(&layouts) {
                sheet.stats.triangles += layout.triangle_count();
                sheet.stats.seam_triangles += layout.seam_triangles.len() as u64;
                if stage.settings.vectors && stage.purpose == Purpose::Picture {
                    draw_vectors(chart, layout, &mut sheet.canvas, &mut sheet.stats.notices);
                }
            }
            for run in group.runs() {
                first_grid += 1;
                if stage.purpose == Purpose::Capture
                    && !stage.gpu.info().has(Feature::TransformFeedback)
                {
                    let plot = group.posed(run.start).index as u32;
                    for (span, chart) in (0..).zip(run) {
                        let own = group.atlas.chart(chart);
                        sheet.planned.extend(planned(
                            &layouts[chart],
                            own,
                            [plot, span],
                            &stage.lens,
                        ));
                    }
                    continue;
                }
                for (dress, mut charts) in self.batches(stage, group, run)? {
                    let depth =
                        |chart: usize| patches[chart].first().map_or(0.0, |patch| patch.depth);
                    charts.sort_by(|a, b| depth(a.1).total_cmp(&depth(b.1)));
                    let parts: Vec<_> = charts
                        .into_iter()
                        .map(|(span, chart)| (span, &layouts[chart]))
                        .collect();
                    self.paths.draw(stage, sheet, &parts, &dress)?;
                }
            }
        }
        self.paths.end_frame(stage.path);
        self.textures.end_frame();
        Ok(())
    }
}

/// Charts that one set of shaders draws: each with its place among its plot's, and in its atlas.
type Batch = (Dress, Vec<(u32, usize)>);

impl Surfaces {
    fn batches(
        &mut self,
        stage: &Stage<'_>,
        group: &Group<'_>,
        run: Range<usize>,
    ) -> Result<Vec<Batch>> {
        let (shown, posed, chart) = (
            group.owner(run.start),
            group.posed(run.start),
            group.atlas.chart(run.start),
        );
        let [[u0, u1], [v0, v1]] = chart.domain;
        let domain = Vec4::from([u0, v0, u1 - u0, v1 - v0].map(|number| number as f32));
        let routines = posed
            .plot
            .as_function()
            .map_or_else(Vec::new, |function| routines(function));
        let mut dress = self
            .wardrobe
            .dress(stage, shown, routines, domain, chart.clip)?;
        self.textures.lay(stage, posed, &mut dress)?;
        if let Some(quilt) = posed.figure::<Quilt>() {
            return self.nets.batches(stage, shown, &quilt, &dress);
        }
        if let Some(land) = posed.figure::<Land>() {
            self.terrains.dress(stage, &land, &mut dress)?;
            return Ok(vec![(dress, vec![(0, run.start)])]);
        }
        // Where charts cover the same ground, a later one is drawn just in front.
        let layer = group.atlas.layers()[run.start];
        dress.lift(
            stage
                .lens
                .depth_step(f64::from(layer) * DEPTH_ALLOWANCE * stage.settings.tolerance),
        );
        Ok(vec![(dress, vec![(0, run.start)])])
    }
}

fn routines(function: &Function) -> Vec<Routine> {
    let Some(jet) = function.formula.as_ref().map(|formula| &formula.jet_nodes) else {
        return Vec::new();
    };
    let mut routines = vec![
        Routine::new("chart_position", 2, &jet[..3], Arithmetic::Precise),
        Routine::new("chart_tangents", 2, &jet[3..9], Arithmetic::Fast),
    ];
    let map = function.texture_map.iter();
    routines.extend(map.map(|map| Routine::new("plot_texture_map", 2, map, Arithmetic::Fast)));
    routines
}

/// The GLSL that a surface's shaders are given.
pub(crate) fn glsl(function: &Function) -> String {
    generate(function, &routines(function)).code
}
