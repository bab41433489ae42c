//! Surfaces, graphs, splines and terrain: patches from a measure, drawn on one of three paths.

mod joints;
mod measure;
mod paths;
mod shaders;
mod sides;
mod spans;
mod terrain;
mod textures;

use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;
use versine_gpu::{Facing, Feature};
use versine_lang::{Arithmetic, Node};

use self::sides::Sides;
use super::dress::{Dress, Routine, Wardrobe, generate};
use super::{Purpose, Sheet, Stage, Technique};
use crate::capture::planned;
use crate::chart::{Atlas, Chart};
use crate::data::terrain::Land;
use crate::drawing::Data;
use crate::scene::{Function, Group};
use crate::spline::Quilt;
use crate::tessellation::{DEPTH_ALLOWANCE, Layout};
use crate::uniforms::{VIEW_BINDING, ViewBlock};
use crate::{Path, PlannerKind, Result};

#[derive(Default)]
pub(super) struct Surfaces {
    formulas: Option<Arc<Atlas>>,
    /// The two planners of each group.
    planners: Vec<(shaders::ShaderPlanner, measure::Measures)>,
    wardrobe: Wardrobe,
    joints: joints::Joints,
    nets: spans::Nets,
    terrains: terrain::Terrains,
    textures: textures::Textures,
    grids: paths::Grids,
}

/// Charts that one set of shaders draws.
struct Batch {
    dress: Dress,
    /// The same as a frozen camera sees it. Planning from there gives the same bits in every frame.
    frozen: Option<Dress>,
    /// Their places in the atlas.
    charts: Arc<[usize]>,
    /// Those of all their plot's charts. A chart's span is its place among these.
    run: Range<usize>,
}

/// One group's part of a frame.
struct Job<'a> {
    stage: &'a Stage<'a>,
    group: &'a Group<'a>,
    batches: Vec<Batch>,
    sides: Sides,
    /// The place of its first plot in the settings' list of grids.
    first_grid: usize,
}

impl Technique for Surfaces {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        let groups = Group::all(stage.plots, &mut self.formulas);
        self.planners.resize_with(groups.len(), Default::default);

        self.nets.keep(stage.plots);
        self.terrains.keep(stage.plots);
        let mut first_grid = 0;
        for (k, group) in groups.iter().enumerate() {
            let mut batches = self.all_batches(stage, group)?;
            if stage.lens != stage.deciding_lens {
                let lens = stage.deciding_lens;
                let view = (
                    VIEW_BINDING,
                    Data::of(&[ViewBlock::new(&lens, stage.settings)]),
                );
                for (batch, mut frozen) in batches
                    .iter_mut()
                    .zip(self.all_batches(&Stage { lens, ..*stage }, group)?)
                {
                    frozen.dress.buffers.push(view.clone());
                    batch.frozen = Some(frozen.dress);
                }
            }
            let job = Job {
                stage,
                group,
                batches,
                sides: Sides::of(stage, group, &mut sheet.stats.notices),
                first_grid,
            };
            first_grid += group.runs().len();
            let (shaders, measures) = &mut self.planners[k];
            if shaders.draw(&job, &mut self.terrains, sheet)? {
                sheet.stats.planner = PlannerKind::Gpu;
            } else {
                plan_on_cpu(&job, measures, &mut self.grids, sheet)?;
            }
        }
        self.grids.end_frame(stage.path);
        self.textures.end_frame();
        Ok(())
    }

    fn finish_background(&mut self) {
        (self.planners.iter_mut()).for_each(|(shaders, _)| shaders.finish_background());
    }
}

fn plan_on_cpu(
    job: &Job<'_>,
    measures: &mut measure::Measures,
    grids: &mut paths::Grids,
    sheet: &mut Sheet<'_>,
) -> Result<()> {
    let (stage, atlas) = (job.stage, &job.group.atlas);
    let patches = measures.patches(job, &mut sheet.stats);
    let layouts = Layout::of(atlas, &patches);
    sheet.stats.patches += patches.iter().map(|own| own.len() as u64).sum::<u64>();
    paths::Counts::of(&layouts).add_to(&mut sheet.stats);
    for batch in &job.batches {
        if job.is_uncaptured() {
            job.add_planned(batch, &layouts, sheet);
            continue;
        }
        let mut parts = batch.parts(&layouts);
        let depth = |span: u32| {
            patches[batch.chart(span)]
                .first()
                .map_or(0.0, |patch| patch.depth)
        };
        parts.sort_by(|a, b| depth(a.0).total_cmp(&depth(b.0)));
        let mut sources = Vec::new();
        if stage.path == Path::Uniform {
            // One grid has no patches to cull, so the rasteriser drops its hidden faces.
            for culled in [None, Some(Facing::Front), Some(Facing::Back)] {
                let mut own = parts.clone();
                own.retain(|&(span, _)| job.sides.hidden_facing(batch.chart(span)) == culled);
                sources.extend(grids.sources(stage, &own, culled)?);
            }
        } else {
            sources = paths::Amplifier::of(stage).sources(&parts);
        }
        paths::draw(stage, sheet, &sources, &batch.dress)?;
    }
    Ok(())
}

impl Batch {
    fn chart(&self, span: u32) -> usize {
        self.run.start + span as usize
    }

    /// The layout of each of its charts, with that chart's span.
    fn parts<'a>(&self, layouts: &'a [Layout]) -> Vec<(u32, &'a Layout)> {
        parts_of(&self.charts, self.run.start, layouts)
    }
}

fn parts_of<'a>(charts: &[usize], first: usize, layouts: &'a [Layout]) -> Vec<(u32, &'a Layout)> {
    let part = |&chart: &usize| Some(((chart - first) as u32, layouts.get(chart)?));
    charts.iter().filter_map(part).collect()
}

impl Job<'_> {
    /// Whether triangles are to be captured on a device that cannot.
    fn is_uncaptured(&self) -> bool {
        let stage = self.stage;
        stage.purpose == Purpose::Capture && !stage.gpu.info().has(Feature::TransformFeedback)
    }

    /// The number by which a capture knows a batch's plot.
    fn plot_of(&self, batch: &Batch) -> u32 {
        self.group.posed(batch.run.start).index as u32
    }

    fn add_planned(&self, batch: &Batch, layouts: &[Layout], sheet: &mut Sheet<'_>) {
        for (span, layout) in batch.parts(layouts) {
            let (chart, names) = (
                self.group.atlas.chart(batch.chart(span)),
                [self.plot_of(batch), span],
            );
            (sheet.planned).extend(planned(layout, chart, names, &self.stage.lens));
        }
    }
}

/// `plot.domain` in plot.glsl.
fn domain_of(chart: &Chart) -> Vec4 {
    let [[u0, u1], [v0, v1]] = chart.domain;
    Vec4::from([u0, v0, u1 - u0, v1 - v0].map(|number| number as f32))
}

impl Surfaces {
    fn all_batches(&mut self, stage: &Stage<'_>, group: &Group<'_>) -> Result<Vec<Batch>> {
        let mut batches = Vec::new();
        for run in group.runs() {
            batches.extend(self.batches(stage, group, run)?);
        }
        Ok(batches)
    }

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
        let routines = posed
            .plot
            .as_function()
            .map_or_else(Vec::new, |function| routines(function));
        let mut dress =
            self.wardrobe
                .dress(stage, shown, routines, domain_of(chart), chart.clip)?;
        self.textures.lay(stage, posed, &mut dress)?;
        if let Some(quilt) = posed.figure::<Quilt>() {
            return self.nets.batches(stage, shown, &quilt, &dress);
        }
        if let Some(land) = posed.figure::<Land>() {
            self.terrains.dress(stage, &land, &mut dress)?;
        } else {
            // Where charts cover the same ground, a later one is drawn just in front.
            let layer = f64::from(group.atlas.layers()[run.start]);
            dress.lift((stage.lens).depth_step(layer * DEPTH_ALLOWANCE * stage.settings.tolerance));
            self.joints.dress(stage, group, run.start, &mut dress)?;
        }
        let charts = [run.start].into();
        Ok(vec![Batch {
            dress,
            frozen: None,
            charts,
            run,
        }])
    }
}

fn routines(function: &Function) -> Vec<Routine> {
    let Some(jet) = function.formula.as_ref().map(|formula| &formula.jet_nodes) else {
        return Vec::new();
    };
    let mut routines = vec![
        position_routine(jet),
        Routine::new("chart_tangents", 2, &jet[3..9], Arithmetic::Fast),
    ];
    let map = function.texture_map.iter();
    routines.extend(map.map(|map| Routine::new("plot_texture_map", 2, map, Arithmetic::Fast)));
    routines
}

fn position_routine(jet: &[Node]) -> Routine {
    Routine::new("chart_position", 2, &jet[..3], Arithmetic::Precise)
}

/// The GLSL that a surface's shaders are given.
pub(crate) fn glsl(function: &Function) -> String {
    generate(function, &routines(function)).code
}
