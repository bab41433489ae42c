//! The GPU planner: shaders decide levels and culling, and the CPU sends them a camera.

mod seeds;
mod tally;
mod tiles;
mod tree;

use super::{ChartShaders, Job};
use crate::render::drawing::Data;
use crate::render::pipelines::{ComputeKey, Defines};
use crate::render::prepass::{Groups, Prepass};
use crate::render::technique::DrawList;
use crate::surface::tessellation::edge_measures::RuleBlock;
use crate::{FrameKind, Measure, Path, PlannerKind, Result};

const DECIDING_BINDING: u32 = 7;
const TALLY_BINDING: u32 = 8;
const BATCH_BINDING: u32 = 15;
/// The most storage buffers that one of the shaders binds.
const STORAGE_BUFFERS: u32 = 9;

/// Beyond these sizes, squares of lengths leave the range of `f32`.
const SIZES: std::ops::Range<f64> = 1e-12..1e15;

/// The planner of one group.
#[derive(Default)]
pub(super) struct GpuPlanner {
    tree: tree::Tree,
    tiles: tiles::Tiles,
}

impl GpuPlanner {
    /// Adds the group's passes and draws, or returns false if the CPU has to plan it.
    pub fn draw<S: ChartShaders>(
        &mut self,
        job: &Job<'_>,
        shaders: &mut S,
        list: &mut DrawList<'_>,
    ) -> Result<bool> {
        if !is_possible(job) {
            return Ok(false);
        }
        puffin::profile_function!();
        let mut planning = Vec::new();
        for batch in &job.batches {
            let posed = job.group.posed(batch.run.start);
            let mut bindings = (batch.frozen.as_ref().unwrap_or(&batch.bindings)).without_shading();
            if !shaders.prepare_planning(job.frame, posed, &mut bindings)? {
                return Ok(false);
            }
            planning.push(bindings);
        }
        if job.measure == Measure::Pixel {
            self.tree.draw(job, S::ASSESS, &planning, list)
        } else {
            self.tiles.draw(job, &planning, list)
        }
    }

    pub fn finish_background(&mut self) {
        self.tree.finish_background();
    }
}

fn is_possible(job: &Job<'_>) -> bool {
    let (frame, group) = (job.frame, job.group);
    let suits = |run: &std::ops::Range<usize>| SIZES.contains(&group.posed(run.start).drawn.size());
    frame.planner == PlannerKind::Gpu
        && frame.path != Path::Uniform
        && frame.gpu.info().limits.max_storage_buffers >= STORAGE_BUFFERS
        && group.runs().iter().all(suits)
}

/// `Deciding` in parametric/levels/gauge.glsl.
fn deciding(job: &Job<'_>, rule: RuleBlock) -> (u32, Data) {
    let gauge = job.frame.gauge().block();
    let parts = [
        bytemuck::bytes_of(&gauge),
        bytemuck::bytes_of(&rule),
        bytemuck::cast_slice(&job.sides.table()),
    ]
    .concat();
    (DECIDING_BINDING, Data::Bytes(parts.into()))
}

fn culling_defines(job: &Job<'_>) -> Defines {
    Vec::from_iter(
        job.frame
            .shows_culled()
            .then(|| ("SHOWS_CULLED", "1".to_owned())),
    )
}

/// `Which` in parametric/levels/batch.glsl.
fn which(batch: usize) -> (u32, Data) {
    (BATCH_BINDING, Data::of(&[batch as u32]))
}

/// Whether the frame can have these. A moving one goes without, while another thread compiles them.
fn are_at_hand<'a>(
    job: &Job<'_>,
    list: &mut DrawList<'_>,
    kernels: impl Iterator<Item = &'a ComputeKey>,
) -> Result<bool> {
    if job.frame.kind != FrameKind::Moving {
        return list.pipelines.build_all(kernels).map(|()| true);
    }
    let are_ready = list.pipelines.has_or_starts(kernels);
    list.passes.is_provisional |= !are_ready;
    Ok(are_ready)
}

fn add_pass(
    list: &mut DrawList<'_>,
    (file, generated): &ComputeKey,
    buffers: Vec<(u32, Data)>,
    groups: Groups,
) -> Result<()> {
    list.passes.prepasses.push(Prepass::Compute {
        pipeline: list.pipelines.compute(file, generated)?,
        buffers,
        groups,
    });
    Ok(())
}
