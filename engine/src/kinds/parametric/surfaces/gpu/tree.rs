//! The pixel measure in compute passes: grow a tree of cells from the seeds, merge it into patches, and
//! lay those out as pieces for one indirect draw a batch. See shaders/parametric/levels.

use std::sync::{Arc, Mutex};

use bytemuck::Zeroable;
use versine_gpu::Slice;

use super::seeds::{Prepared, SeedCache};
use super::tally::{BatchTally, GROUP_SIZE, ROUNDS, Round, Scratch, Tally, TallyBuffer};
use super::{TALLY_BINDING, add_pass, are_at_hand, culling_defines, deciding, which};
use crate::base::memo::locked;
use crate::kinds::parametric::surfaces::cpu::{describe_excess, describe_limits, unbounded_notice};
use crate::kinds::parametric::surfaces::paths::{Amplifier, MOST_MESH_PIECES, PIECES_BINDING};
use crate::kinds::parametric::surfaces::{Job, paths};
use crate::render::bindings::PlotBindings;
use crate::render::capture::Uncaptured;
use crate::render::drawing::Data;
use crate::render::pipelines::{ComputeKey, Defines, Generated};
use crate::render::prepass::{Groups, Outcome, Prepass, Report};
use crate::render::technique::DrawList;
use crate::surface::tessellation::seeds::SeedNode;
use crate::surface::tessellation::{BUDGET, Piece};
use crate::{FrameStats, Path, Result};

const NODES_BINDING: u32 = 9;
const DEMANDS_BINDING: u32 = 10;
const QUEUE_BINDING: u32 = 11;
const CHARTS_BINDING: u32 = 12;
const JOINTS_BINDING: u32 = 13;

/// The size of a node's table in parametric/levels/demand.glsl.
const DEMAND_BYTES: u64 = 128;
/// The nodes, and the pieces of a batch, that there is room for at first.
const FIRST_ROOM: u32 = 1 << 14;
/// The rounds that run at first, and those that a frame has to spare.
const FIRST_ROUNDS: usize = 10;
const SPARE_ROUNDS: usize = 2;
/// With these, the largest buffers are the least that every device can bind.
const MOST_NODES: u32 = 1 << 20;
const MOST_PIECES: u32 = 1 << 21;

#[derive(Default)]
pub(super) struct Tree {
    seeds: SeedCache,
    /// Finished frames raise it.
    room: Arc<Mutex<Room>>,
    scratch: [Scratch; 5],
}

#[derive(Clone, Default)]
struct Room {
    nodes: u32,
    rounds: usize,
    /// For each batch.
    pieces: Vec<u32>,
}

impl Tree {
    /// `assess` names the shader that judges cells, and `planning` has the bindings of each batch.
    /// Returns false if the CPU has to plan.
    pub fn draw(
        &mut self,
        job: &Job<'_>,
        assess: &'static str,
        planning: &[PlotBindings],
        list: &mut DrawList<'_>,
    ) -> Result<bool> {
        let kernels = TreeKernels::new(job, assess, planning);
        if !are_at_hand(
            job,
            list,
            kernels.assessing.iter().chain(&kernels.following),
        )? {
            return Ok(false);
        }
        let prepared = self.seeds.prepared(job, list)?;
        let Some(room) = locked(&self.room).provide(prepared) else {
            return Ok(false);
        };
        let buffers = TreeBuffers::new(&mut self.scratch, job, &room)?;
        let amplifier = Amplifier::of(job.frame);
        let (start, batches) = first_tally(job, prepared, &room, amplifier);
        list.passes.prepasses.extend([
            Prepass::Copy(start.with(&batches), buffers.tally.0.clone()),
            Prepass::Copy(prepared.nodes.clone(), buffers.nodes.clone()),
            Prepass::Copy(prepared.queue.clone(), buffers.queue.clone()),
        ]);
        kernels.add_passes(
            job,
            planning,
            &buffers.bound(prepared),
            (&buffers.tally, room.rounds),
            list,
        )?;

        for (k, (batch, own)) in job.batches.iter().zip(&batches).enumerate() {
            let command = buffers.tally.command(k)?;
            let pieces =
                (buffers.pieces).part(piece_bytes(own.first_piece), piece_bytes(own.room))?;
            if job.is_uncaptured() {
                job.add_planned(batch, &prepared.partition.layouts, list);
                list.passes.uncaptured.push(Uncaptured {
                    command,
                    pieces,
                    plot: job.plot_of(batch),
                    charts: job.group.atlas.charts()[batch.run.clone()].to_vec(),
                });
                continue;
            }
            let mut planned = amplifier.indirect(pieces, command)?;
            planned.defines.extend(mark_defines(job));
            paths::draw(job.frame, list, &[planned], &batch.bindings)?;
            paths::draw(job.frame, list, &prepared.hosted[k].0, &batch.bindings)?;
        }
        describe(job, prepared, &mut list.stats);
        (list.passes.reports).push(report(job, &buffers.tally, room, Arc::clone(&self.room)));
        Ok(true)
    }

    pub fn finish_background(&mut self) {
        self.seeds.finish_background();
    }
}

/// The compute shaders: one that assesses each batch, and those that serve all.
struct TreeKernels {
    assessing: Vec<ComputeKey>,
    following: [ComputeKey; 4],
}

impl TreeKernels {
    fn new(job: &Job<'_>, assess: &'static str, planning: &[PlotBindings]) -> Self {
        let generated = Generated {
            defines: [mark_defines(job), culling_defines(job)].concat(),
            ..Generated::default()
        };
        let following = [
            "parametric/levels/merge.comp",
            "parametric/levels/gather.comp",
            "parametric/levels/count.comp",
            "parametric/levels/write.comp",
        ];
        Self {
            assessing: planning
                .iter()
                .map(|own| (assess, own.generated()))
                .collect(),
            following: following.map(|file| (file, generated.clone())),
        }
    }

    fn add_passes(
        &self,
        job: &Job<'_>,
        planning: &[PlotBindings],
        shared: &[(u32, Data)],
        (tally, rounds): (&TallyBuffer, usize),
        list: &mut DrawList<'_>,
    ) -> Result<()> {
        let deciding = [deciding(job, Zeroable::zeroed())];
        let [merging, gathering, counting, writing] = &self.following;
        for (k, (kernel, bindings)) in self.assessing.iter().zip(planning).enumerate() {
            let (mut rounds, own) = (tally.rounds(k, rounds)?, [shared, &[which(k)]].concat());
            let buffers = [&bindings.buffers()[..], &own, &deciding].concat();
            add_pass(list, kernel, buffers, Groups::Counted(rounds.clone()))?;
            rounds.reverse();
            add_pass(list, merging, own, Groups::Counted(rounds))?;
        }
        let (by_node, by_patch) = (tally.node_groups()?, tally.patch_groups()?);
        for (kernel, groups) in [
            (gathering, by_node),
            (counting, by_patch.clone()),
            (writing, by_patch),
        ] {
            add_pass(list, kernel, shared.to_vec(), Groups::Counted(vec![groups]))?;
        }
        Ok(())
    }
}

/// What shaders fill in one frame.
struct TreeBuffers {
    tally: TallyBuffer,
    nodes: Slice,
    demands: Slice,
    queue: Slice,
    pieces: Slice,
}

impl TreeBuffers {
    fn new(
        [tally, nodes, demands, queue, pieces]: &mut [Scratch; 5],
        job: &Job<'_>,
        room: &Room,
    ) -> Result<Self> {
        let (gpu, count) = (job.frame.gpu, u64::from(room.nodes));
        // A chart that chooses its own patches needs no tables of demand.
        let tables = job.group.subdivision().map_or(count, |_| 1);
        Ok(Self {
            tally: TallyBuffer::new(tally, gpu, job.batches.len())?,
            nodes: nodes.of(gpu, "nodes", count * size_of::<SeedNode>() as u64)?,
            demands: demands.of(gpu, "demands", tables * DEMAND_BYTES)?,
            queue: queue.of(gpu, "queue", 4 * count)?,
            pieces: pieces.of(gpu, "pieces", piece_bytes(room.pieces.iter().sum()))?,
        })
    }

    fn bound(&self, prepared: &Prepared) -> [(u32, Data); 7] {
        [
            (TALLY_BINDING, Data::Part(self.tally.0.clone())),
            (NODES_BINDING, Data::Part(self.nodes.clone())),
            (DEMANDS_BINDING, Data::Part(self.demands.clone())),
            (QUEUE_BINDING, Data::Part(self.queue.clone())),
            (CHARTS_BINDING, prepared.charts.clone()),
            (JOINTS_BINDING, prepared.joints.clone()),
            (PIECES_BINDING, Data::Part(self.pieces.clone())),
        ]
    }
}

fn piece_bytes(count: u32) -> u64 {
    u64::from(count) * size_of::<Piece>() as u64
}

fn mark_defines(job: &Job<'_>) -> Defines {
    Vec::from_iter((job.group.subdivision()).map(|_| ("ALIGNED_MARKS", "1".to_owned())))
}

impl Room {
    /// What the next frame gets. `None` if not even its seeds fit.
    fn provide(&mut self, prepared: &Prepared) -> Option<Self> {
        let batches = prepared.ends.len();
        self.rounds = self.rounds.max(FIRST_ROUNDS);
        self.nodes = (self.nodes.max(FIRST_ROOM))
            .max(roomy(prepared.node_count))
            .min(MOST_NODES);
        if self.pieces.len() != batches {
            self.pieces =
                vec![FIRST_ROOM.min(MOST_PIECES / (batches as u32).next_power_of_two()); batches];
        }
        (prepared.node_count <= self.nodes).then(|| self.clone())
    }

    /// Makes room ahead of need, so that a motion seldom draws a frame twice. `had` is what a frame had.
    fn learn(&mut self, had: &Self, tally: &Tally, batches: &[BatchTally]) -> Outcome {
        if tally.leaves_f32 != 0 {
            return Outcome::Refused;
        }
        let is_cut_short = tally.nodes > had.nodes;
        let nodes = if is_cut_short {
            4 * had.nodes
        } else {
            roomy(tally.nodes)
        };
        self.nodes = self.nodes.max(nodes).min(MOST_NODES);
        let used = |batch: &BatchTally| batch.rounds.iter().filter(|round| round.count > 0).count();
        let used = batches.iter().map(used).max().unwrap_or(0);
        let rounds = used
            + if used > had.rounds {
                2 * SPARE_ROUNDS
            } else {
                SPARE_ROUNDS
            };
        self.rounds = self.rounds.max(rounds).min(ROUNDS);
        let needed: Vec<u32> = batches.iter().map(|batch| batch.pieces).collect();
        let total = |counts: &[u32]| counts.iter().map(|&count| u64::from(count)).sum::<u64>();
        if self.pieces.len() == needed.len() {
            let grown = self
                .pieces
                .iter()
                .zip(&needed)
                .map(|(&room, &need)| room.max(roomy(need)));
            let choices = [grown.collect(), needed.clone()];
            let fitting = choices
                .into_iter()
                .find(|own| total(own) <= MOST_PIECES.into());
            self.pieces = fitting.unwrap_or_else(|| self.pieces.clone());
        }
        if (is_cut_short && had.nodes < MOST_NODES) || (!is_cut_short && used > had.rounds) {
            Outcome::Cramped
        } else if is_cut_short || tally.is_refused != 0 || total(&needed) > MOST_PIECES.into() {
            Outcome::Refused
        } else if batches.iter().any(|batch| batch.pieces > batch.room) {
            Outcome::Cramped
        } else {
            Outcome::Complete
        }
    }
}

fn roomy(count: u32) -> u32 {
    (count.min(MOST_PIECES) * 3 / 2).next_power_of_two()
}

fn first_tally(
    job: &Job<'_>,
    prepared: &Prepared,
    room: &Room,
    amplifier: Amplifier,
) -> (Tally, Vec<BatchTally>) {
    let groups = |items: u32| [items.div_ceil(GROUP_SIZE), 1, 1];
    let round = |count: u32, end: u32| Round {
        groups: groups(count),
        count,
        end,
    };
    let (mut batches, mut queued, mut first_piece) = (Vec::new(), 0, 0);
    for ((batch, &end), &room) in job.batches.iter().zip(&prepared.ends).zip(&room.pieces) {
        let mut rounds = [round(0, 0); ROUNDS];
        rounds[0] = round(end - queued, end);
        let is_mesh = amplifier.path == Path::Mesh;
        batches.push(BatchTally {
            command: [0, 0, is_mesh.into(), is_mesh.into()],
            first_piece,
            room: if is_mesh {
                room.min(MOST_MESH_PIECES)
            } else {
                room
            },
            first_chart: batch.run.start as u32,
            rounds,
            ..Zeroable::zeroed()
        });
        (queued, first_piece) = (end, first_piece + room);
    }
    let tally = Tally {
        node_groups: groups(prepared.node_count),
        nodes: prepared.node_count,
        patch_groups: groups(0),
        queued,
        budget: BUDGET as u32,
        rounds: room.rounds as u32,
        most: amplifier.most,
        is_tessellated: amplifier.is_tessellator().into(),
        ..Zeroable::zeroed()
    };
    (tally, batches)
}

/// Adds what the CPU knows of the frame.
fn describe(job: &Job<'_>, prepared: &Prepared, stats: &mut FrameStats) {
    prepared.counts.add_to(stats);
    stats.patches += prepared.patches;
    stats.culled.add(prepared.partition.culled);
    for run in job.group.runs() {
        let mut own = job.batches.iter().zip(&prepared.hosted);
        let is_unbounded = own.any(|(batch, (_, is_unbounded))| batch.run == run && *is_unbounded);
        describe_limits(job, &run, is_unbounded, stats);
    }
    describe_excess(prepared.partition.excess, stats);
}

fn report(job: &Job<'_>, tally: &TallyBuffer, had: Room, room: Arc<Mutex<Room>>) -> Report {
    let notices = job
        .batches
        .iter()
        .map(|batch| unbounded_notice(job.group, batch.run.start));
    let notices: Vec<String> = notices.collect();
    let is_mesh = job.frame.path == Path::Mesh;
    let digest = move |words: &[u32], stats: &mut FrameStats| {
        let (tally, batches) = Tally::read(words);
        tally.add_to(stats);
        let unbounded = batches
            .iter()
            .zip(&notices)
            .filter(|(batch, _)| batch.is_unbounded != 0);
        unbounded.for_each(|(_, notice)| stats.note(notice));
        if is_mesh && batches.iter().any(|batch| batch.pieces > MOST_MESH_PIECES) {
            return Outcome::Refused;
        }
        locked(&room).learn(&had, &tally, batches)
    };
    Report {
        counters: tally.0.clone(),
        digest: Box::new(digest),
    }
}
