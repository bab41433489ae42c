//! The GPU planner: shaders decide levels and culling, and the CPU sends them a camera.

mod kept;
mod tally;
mod tiles;
mod tree;

use versine_lang::Arithmetic;

use super::Job;
use super::terrain::Terrains;
use crate::data::terrain::Land;
use crate::drawing::Data;
use crate::pipelines::Kernel;
use crate::planner::FrameKind;
use crate::prepass::{Groups, Prepass};
use crate::scene::Function;
use crate::spline::Quilt;
use crate::technique::Sheet;
use crate::technique::dress::{Routine, Wardrobe};
use crate::tessellation::paper::RuleBlock;
use crate::{Measure, Path, PlannerKind, Result};

const DECIDING_BINDING: u32 = 7;
const TALLY_BINDING: u32 = 8;
const BATCH_BINDING: u32 = 15;
/// The most storage buffers that one of the shaders binds.
const STORAGE_BUFFERS: u32 = 9;
/// The operations in the longest formula, with its derivatives, whose bounds drivers compile in
/// reasonable time.
const LONGEST_FORMULA: usize = 1500;
/// Beyond these sizes, squares of lengths leave the range of `f32`.
const SIZES: std::ops::Range<f64> = 1e-12..1e15;
/// A span whose weights are more uneven needs more cells than shaders should split it into.
const MOST_SQUEEZE: f64 = 64.0;

/// The planner of one group.
#[derive(Default)]
pub(super) struct ShaderPlanner {
    /// The derivatives and bounds of each formula.
    jets: Wardrobe,
    tree: tree::Tree,
    tiles: tiles::Tiles,
}

impl ShaderPlanner {
    /// Adds the group's passes and draws, or returns false if the CPU has to plan it.
    pub fn draw(
        &mut self,
        job: &Job<'_>,
        terrains: &mut Terrains,
        sheet: &mut Sheet<'_>,
    ) -> Result<bool> {
        if !is_possible(job) {
            return Ok(false);
        }
        puffin::profile_function!();
        let mut dresses = Vec::new();
        for batch in &job.batches {
            let posed = job.group.posed(batch.run.start);
            let routines = (posed.plot.as_function()).map_or_else(Vec::new, |own| routines(own));
            let code = self.jets.code(job.stage, posed, routines);
            let mut dress = (batch.frozen.as_ref().unwrap_or(&batch.dress))
                .for_planning(posed, code.as_deref())?;
            if let Some(land) = posed.figure::<Land>() {
                let Some(errors) = terrains.errors(job.stage, &land.relief.pyramid)? else {
                    return Ok(false);
                };
                dress.buffers.push(errors);
            }
            dresses.push(dress);
        }
        if job.stage.settings.measure == Measure::Pixel || is_terrain(job) {
            self.tree.draw(job, &dresses, sheet)
        } else {
            self.tiles.draw(job, &dresses, sheet)
        }
    }

    pub fn finish_background(&mut self) {
        self.tree.finish_background();
    }
}

fn is_terrain(job: &Job<'_>) -> bool {
    job.group.atlas.chart(0).map.relief().is_some()
}

fn is_possible(job: &Job<'_>) -> bool {
    let (stage, group) = (job.stage, job.group);
    let suits = |run: &std::ops::Range<usize>| {
        let posed = group.posed(run.start);
        let formula = (posed.plot.as_function()).and_then(|function| function.formula.as_ref());
        formula.is_none_or(|formula| formula.jets.len() <= LONGEST_FORMULA)
            && (posed.figure::<Quilt>()).is_none_or(|quilt| quilt.squeeze <= MOST_SQUEEZE)
            && SIZES.contains(&posed.size())
    };
    stage.planner == PlannerKind::Gpu
        && stage.path != Path::Uniform
        && stage.gpu.info().limits.max_storage_buffers >= STORAGE_BUFFERS
        && group.runs().iter().all(suits)
}

fn routines(function: &Function) -> Vec<Routine> {
    let both = function.formula.iter().flat_map(|formula| {
        let jet = &formula.jet_nodes;
        [
            Routine::new("chart_jet", 2, jet, Arithmetic::Fast),
            Routine::new(
                "chart_bounds",
                2,
                &[&jet[..3], &jet[9..]].concat(),
                Arithmetic::Resolving,
            ),
        ]
    });
    both.collect()
}

/// `Deciding` in levels/gauge.glsl.
fn deciding(job: &Job<'_>, rule: RuleBlock) -> (u32, Data) {
    let gauge = job.stage.gauge().block();
    let parts = [
        bytemuck::bytes_of(&gauge),
        bytemuck::bytes_of(&rule),
        bytemuck::cast_slice(&job.sides.table()),
    ]
    .concat();
    (DECIDING_BINDING, Data::Bytes(parts.into()))
}

/// `Which` in levels/batch.glsl.
fn which(batch: usize) -> (u32, Data) {
    (BATCH_BINDING, Data::of(&[batch as u32]))
}

/// Whether the frame can have these. A moving one goes without, while another thread compiles them.
fn are_at_hand<'a>(
    job: &Job<'_>,
    sheet: &mut Sheet<'_>,
    kernels: impl Iterator<Item = &'a Kernel>,
) -> Result<bool> {
    if job.stage.kind != FrameKind::Moving {
        return sheet.pipelines.build_all(kernels).map(|()| true);
    }
    let are_ready = sheet.pipelines.has_or_starts(kernels);
    sheet.is_provisional |= !are_ready;
    Ok(are_ready)
}

fn add_pass(
    sheet: &mut Sheet<'_>,
    (file, generated): &Kernel,
    buffers: Vec<(u32, Data)>,
    groups: Groups,
) -> Result<()> {
    sheet.prepasses.push(Prepass::Compute {
        pipeline: sheet.pipelines.compute(file, generated)?,
        buffers,
        groups,
    });
    Ok(())
}
