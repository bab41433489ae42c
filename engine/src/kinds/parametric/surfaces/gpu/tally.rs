//! The counters and indirect commands that shaders fill, as parametric/levels/tally.glsl lays them out.

use std::mem::offset_of;

use bytemuck::{Pod, Zeroable};
use versine_gpu::{Buffer, Gpu, Slice};

use crate::render::drawing::Data;
use crate::{FrameStats, Result};

/// How often a cell may be split. A round splits it along both axes, or along one.
pub(super) const ROUNDS: usize = 24;
pub(super) const GROUP_SIZE: u32 = 32;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Round {
    pub groups: [u32; 3],
    pub count: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct BatchTally {
    pub command: [u32; 4],
    pub first_piece: u32,
    pub room: u32,
    pub pieces: u32,
    pub first_chart: u32,
    pub is_unbounded: u32,
    pub rounds: [Round; ROUNDS],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tally {
    pub node_groups: [u32; 3],
    pub nodes: u32,
    pub patch_groups: [u32; 3],
    pub listed: u32,
    pub queued: u32,
    pub is_refused: u32,
    pub leaves_f32: u32,
    pub patches: u32,
    pub triangles: u32,
    pub seam_triangles: u32,
    pub collapsed: u32,
    pub outside: u32,
    pub facing_away: u32,
    pub budget: u32,
    pub most: [u32; 2],
    pub is_tessellated: u32,
    pub rounds: u32,
}

impl Tally {
    /// The start of a buffer, with the batches that follow.
    pub fn read(words: &[u32]) -> (Self, &[BatchTally]) {
        let (own, batches) = words.split_at(size_of::<Self>() / 4);
        (bytemuck::cast_slice(own)[0], bytemuck::cast_slice(batches))
    }

    pub fn with(&self, batches: &[BatchTally]) -> Data {
        Data::Bytes(
            [bytemuck::bytes_of(self), bytemuck::cast_slice(batches)]
                .concat()
                .into(),
        )
    }

    pub fn add_to(&self, stats: &mut FrameStats) {
        stats.patches += u64::from(self.patches);
        stats.triangles += u64::from(self.triangles);
        stats.seam_triangles += u64::from(self.seam_triangles);
        stats.collapsed_in_seams += u64::from(self.collapsed);
        stats.culled.frustum += u64::from(self.outside);
        stats.culled.backface += u64::from(self.facing_away);
    }
}

/// A tally on the device.
pub(super) struct TallyBuffer(pub Slice);

impl TallyBuffer {
    pub fn new(kept: &mut Scratch, gpu: &Gpu, batches: usize) -> Result<Self> {
        kept.of(gpu, "tally", batch_offset(batches)).map(Self)
    }

    pub fn node_groups(&self) -> Result<Slice> {
        Ok(self.0.part(offset_of!(Tally, node_groups) as u64, 12)?)
    }

    pub fn patch_groups(&self) -> Result<Slice> {
        Ok(self.0.part(offset_of!(Tally, patch_groups) as u64, 12)?)
    }

    pub fn command(&self, batch: usize) -> Result<Slice> {
        Ok(self.0.part(batch_offset(batch), 16)?)
    }

    /// The work groups of each of a batch's first rounds.
    pub fn rounds(&self, batch: usize, count: usize) -> Result<Vec<Slice>> {
        let first = batch_offset(batch) + offset_of!(BatchTally, rounds) as u64;
        let round = |k: usize| Ok(self.0.part(first + (k * size_of::<Round>()) as u64, 12)?);
        (0..count).map(round).collect()
    }
}

fn batch_offset(batch: usize) -> u64 {
    (size_of::<Tally>() + batch * size_of::<BatchTally>()) as u64
}

/// A buffer that shaders fill anew in each frame. Frames run in order, so those in flight share it.
#[derive(Default)]
pub(super) struct Scratch(Option<Buffer>);

impl Scratch {
    pub fn of(&mut self, gpu: &Gpu, name: &str, size: u64) -> Result<Slice> {
        let known = self.0.take().filter(|buffer| buffer.size() >= size);
        let buffer = known.map_or_else(|| Buffer::scratch(gpu, name, size), Ok)?;
        Ok(self.0.insert(buffer).as_ref().part(0, size)?)
    }
}
