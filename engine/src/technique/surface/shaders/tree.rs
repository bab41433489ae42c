//! The pixel measure in compute passes: grow a tree of cells from the seeds, merge it into patches, and
//! lay those out as pieces for one indirect draw a batch. See shaders/levels.

use std::sync::{Arc, Mutex};

use bytemuck::Zeroable;

use super::kept::{Keeper, Prepared};
use super::tally::{BatchTally, GROUP_SIZE, ROUNDS, Round, Scratch, Tally, TallyBuffer};
use super::{TALLY_BINDING, add_pass, are_at_hand, deciding, is_terrain, which};
use crate::capture::Uncaptured;
use crate::drawing::Data;
use crate::memo::locked;
use crate::pipelines::{Generated, Kernel};
use crate::prepass::{Groups, Outcome, Prepass, Report};
use crate::technique::Sheet;
use crate::technique::dress::Dress;
use crate::technique::surface::Job;
use crate::technique::surface::measure::{describe_excess, describe_limits, unbounded_notice};
use crate::technique::surface::paths::{self, Amplifier, PIECES_BINDING};
use crate::tessellation::{BUDGET, Piece, seeds};
use crate::{FrameStats, Result};

const NODES_BINDING: u32 = 9;
const DEMANDS_BINDING: u32 = 10;
const QUEUE_BINDING: u32 = 11;
const CHARTS_BINDING: u32 = 12;
const JOINTS_BINDING: u32 = 13;

/// The size of a node's table in levels/demand.glsl.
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
    keeper: Keeper,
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
    /// `dresses` are those of the batches, for planning. Returns false if the CPU has to plan.
    pub fn draw(
        &mut self,
        job: &Job<'_>,
        dresses: &[Dress],
        sheet: &mut Sheet<'_>,
    ) -> Result<bool> {
        let (stage, is_terrain) = (job.stage, is_terrain(job));
        let aligned = Vec::from_iter(is_terrain.then(|| ("ALIGNED_MARKS", "1".to_owned())));
        let file = if is_terrain {
            "terrain/assess.comp"
        } else {
            "levels/assess.comp"
        };
        let assessing: Vec<Kernel> = dresses
            .iter()
            .map(|own| (file, own.generated.clone()))
            .collect();
        let generated = Generated {
            defines: aligned.clone(),
            ..Generated::default()
        };
        let following = [
            "levels/merge.comp",
            "levels/gather.comp",
            "levels/count.comp",
            "levels/write.comp",
        ]
        .map(|file| (file, generated.clone()));
        if !are_at_hand(job, sheet, assessing.iter().chain(&following))? {
            return Ok(false);
        }

        let prepared = self.keeper.prepared(job, sheet)?;
        let Some(room) = locked(&self.room).provide(prepared) else {
            return Ok(false);
        };
        let [tally, nodes, demands, queue, pieces] = &mut self.scratch;
        let (gpu, node_room) = (stage.gpu, u64::from(room.nodes));
        let tally = TallyBuffer::new(tally, gpu, dresses.len())?;
        let nodes = nodes.of(gpu, "nodes", node_room * size_of::<seeds::Node>() as u64)?;
        let demands = demands.of(
            gpu,
            "demands",
            DEMAND_BYTES * if is_terrain { 1 } else { node_room },
        )?;
        let queue = queue.of(gpu, "queue", 4 * node_room)?;
        let piece_bytes = |count: u32| u64::from(count) * size_of::<Piece>() as u64;
        let pieces = pieces.of(gpu, "pieces", piece_bytes(room.pieces.iter().sum()))?;

        let amplifier = Amplifier::of(stage);
        let (start, batches) = first_tally(job, prepared, &room, amplifier);
        sheet.prepasses.extend([
            Prepass::Copy(start.with(&batches), tally.0.clone()),
            Prepass::Copy(prepared.nodes.clone(), nodes.clone()),
            Prepass::Copy(prepared.queue.clone(), queue.clone()),
        ]);
        let shared = [
            (TALLY_BINDING, Data::Part(tally.0.clone())),
            (NODES_BINDING, Data::Part(nodes)),
            (DEMANDS_BINDING, Data::Part(demands)),
            (QUEUE_BINDING, Data::Part(queue)),
            (CHARTS_BINDING, prepared.charts.clone()),
            (JOINTS_BINDING, prepared.joints.clone()),
            (PIECES_BINDING, Data::Part(pieces.clone())),
        ];
        let deciding = [deciding(job, Zeroable::zeroed())];
        let [merging, gathering, counting, writing] = &following;
        for (k, (kernel, dress)) in assessing.iter().zip(dresses).enumerate() {
            let (mut rounds, own) = (
                tally.rounds(k, room.rounds)?,
                [&shared[..], &[which(k)]].concat(),
            );
            let buffers = [&dress.buffers[..], &own, &deciding].concat();
            add_pass(sheet, kernel, buffers, Groups::Counted(rounds.clone()))?;
            rounds.reverse();
            add_pass(sheet, merging, own, Groups::Counted(rounds))?;
        }
        let (by_node, by_patch) = (tally.node_groups()?, tally.patch_groups()?);
        for (kernel, groups) in [
            (gathering, by_node),
            (counting, by_patch.clone()),
            (writing, by_patch),
        ] {
            add_pass(
                sheet,
                kernel,
                shared.to_vec(),
                Groups::Counted(vec![groups]),
            )?;
        }

        for (k, (batch, own)) in job.batches.iter().zip(&batches).enumerate() {
            let (command, pieces) = (
                tally.command(k)?,
                pieces.part(piece_bytes(own.first_piece), piece_bytes(own.room))?,
            );
            if job.is_uncaptured() {
                job.add_planned(batch, &prepared.partition.layouts, sheet);
                sheet.uncaptured.push(Uncaptured {
                    command,
                    pieces,
                    plot: job.plot_of(batch),
                    charts: job.group.atlas.charts()[batch.run.clone()].to_vec(),
                });
                continue;
            }
            let mut planned = amplifier.indirect(pieces, command);
            planned.defines.extend(aligned.clone());
            paths::draw(stage, sheet, &[planned], &batch.dress)?;
            paths::draw(stage, sheet, &prepared.hosted[k].0, &batch.dress)?;
        }
        describe(job, prepared, &mut sheet.stats);
        sheet
            .reports
            .push(report(job, &tally, room, Arc::clone(&self.room)));
        Ok(true)
    }

    pub fn finish_background(&mut self) {
        self.keeper.finish_background();
    }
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
        batches.push(BatchTally {
            first_piece,
            room,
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
        is_tessellated: amplifier.is_tessellator.into(),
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
    let digest = move |words: &[u32], stats: &mut FrameStats| {
        let (tally, batches) = Tally::read(words);
        tally.add_to(stats);
        let unbounded = batches
            .iter()
            .zip(&notices)
            .filter(|(batch, _)| batch.is_unbounded != 0);
        unbounded.for_each(|(_, notice)| stats.note(notice));
        locked(&room).learn(&had, &tally, batches)
    };
    Report {
        counters: tally.0.clone(),
        digest: Box::new(digest),
    }
}
