//! A frame's query pools: timestamps and pipeline statistics.

use std::sync::Arc;

use ash::vk;

use crate::{
    Counter, Feature, FrameId, FrameResults, Result, Scope, Statistics,
    commands::Commands,
    device::Device,
    error::{Trying, ensure},
    handle::Owned,
};

/// The most scopes in a frame, and the most statistics queries.
const CAPACITY: usize = 128;

pub(crate) struct Queries {
    pub timer: Timer,
    pub statistics: Spans,
    /// The invocations and the primitives of mesh pipelines, which are two kinds of query.
    pub of_meshes: [Spans; 2],
}

impl Queries {
    pub fn new(device: &Arc<Device>) -> Result<Self> {
        use Counter::*;
        use vk::QueryType as Type;
        let has_meshes = device.has(Feature::MeshShader);
        let is_counted = |counter: &Counter| match counter {
            GeometryInvocations | GeometryPrimitives => device.has(Feature::Geometry),
            TessControlPatches | TessEvaluationInvocations => device.has(Feature::Tessellation),
            TaskInvocations | MeshInvocations | MeshPrimitives => device.adapter.counts_meshes,
            _ => true,
        };
        let pool = |name: &str, kind, count: usize, flags| {
            let info = vk::QueryPoolCreateInfo::default()
                .query_type(kind)
                .query_count(count as u32)
                .pipeline_statistics(vk::QueryPipelineStatisticFlags::from_raw(flags));
            Pool::new(device, name, &info)
        };
        let spans = |kind, counters: &[Counter], is_possible: bool| -> Result<Spans> {
            let counters: Vec<_> = counters.iter().copied().filter(is_counted).collect();
            let flags = counters
                .iter()
                .filter(|_| kind == Type::PIPELINE_STATISTICS);
            let flags = flags.map(|&counter| 1 << counter as u32).sum();
            let is_wanted = is_possible && device.has(Feature::Statistics) && !counters.is_empty();
            Ok(Spans {
                pool: is_wanted
                    .then(|| pool("statistics", kind, CAPACITY, flags))
                    .transpose()?,
                counters,
                names: Vec::new(),
                is_open: false,
            })
        };
        let timestamps = || pool("timestamps", Type::TIMESTAMP, 2 * CAPACITY, 0);
        Ok(Self {
            timer: Timer {
                pool: device
                    .has(Feature::Timestamps)
                    .then(timestamps)
                    .transpose()?,
                scopes: Vec::new(),
                open: Vec::new(),
            },
            statistics: spans(
                Type::PIPELINE_STATISTICS,
                &Counter::ALL[..TaskInvocations as usize],
                true,
            )?,
            of_meshes: [
                spans(
                    Type::PIPELINE_STATISTICS,
                    &[FragmentInvocations, TaskInvocations, MeshInvocations],
                    has_meshes,
                )?,
                spans(
                    Type::MESH_PRIMITIVES_GENERATED_EXT,
                    &[MeshPrimitives],
                    has_meshes,
                )?,
            ],
        })
    }

    fn all_spans(&mut self) -> impl Iterator<Item = &mut Spans> {
        [&mut self.statistics]
            .into_iter()
            .chain(&mut self.of_meshes)
    }

    pub fn end_statistics(&mut self, commands: &Commands) {
        self.all_spans().for_each(|spans| spans.end(commands));
    }

    /// Must be the first thing recorded. Opens the scope of the whole frame.
    pub fn begin_frame(&mut self, commands: &Commands) {
        for spans in self.all_spans() {
            spans.names.clear();
            spans.is_open = false;
            spans.pool.iter().for_each(|pool| pool.reset(commands));
        }
        self.timer.scopes.clear();
        self.timer.open.clear();
        self.timer.pool.iter().for_each(|pool| pool.reset(commands));
        self.timer.begin(commands, "frame");
    }

    /// Ends whatever is open, since the results of an open query never arrive.
    pub fn end_frame(&mut self, commands: &Commands) {
        self.timer.end_down_to(commands, 0);
    }

    /// The results of a frame whose fence has signalled.
    pub fn read(&self, id: FrameId, readbacks: Vec<Vec<u32>>) -> Result<FrameResults> {
        // The first is the frame itself.
        let scopes = self.timer.read()?.into_iter().skip(1);
        let all = [&self.statistics].into_iter().chain(&self.of_meshes);
        Ok(FrameResults {
            id,
            scopes: scopes.collect(),
            statistics: all.map(Spans::read).collect::<Result<Vec<_>>>()?.concat(),
            readbacks,
        })
    }
}

/// Nested scopes, each a debug label between two timestamps. The outermost is the frame.
pub(crate) struct Timer {
    pool: Option<Pool>,
    /// The name and depth of scope `i`, whose queries are `2i` and `2i + 1`.
    scopes: Vec<(String, usize)>,
    /// The index of each open scope that is being timed.
    open: Vec<Option<usize>>,
}

impl Timer {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Scopes beyond the capacity are labelled but not timed.
    pub fn begin(&mut self, commands: &Commands, name: &str) {
        commands.begin_label(name);
        let index = Some(self.scopes.len()).filter(|&index| index < CAPACITY);
        if let (Some(pool), Some(index)) = (&self.pool, index) {
            pool.write_timestamp(commands, 2 * index);
            let depth = self.depth().saturating_sub(1);
            self.scopes.push((name.into(), depth));
        }
        self.open.push(index);
    }

    /// Ends the innermost scope, unless only `floor` are open.
    pub fn end(&mut self, commands: &Commands, floor: usize) {
        if self.depth() > floor {
            if let (Some(pool), Some(index)) = (&self.pool, self.open.pop().flatten()) {
                pool.write_timestamp(commands, 2 * index + 1);
            }
            commands.end_label();
        }
    }

    pub fn end_down_to(&mut self, commands: &Commands, depth: usize) {
        while self.depth() > depth {
            self.end(commands, depth);
        }
    }

    fn read(&self) -> Result<Vec<Scope>> {
        let Some(pool) = &self.pool else {
            return Ok(Vec::new());
        };
        let ticks = pool.read::<1>(2 * self.scopes.len())?;
        let adapter = &pool.handle.device.adapter;
        let (bits, period) = (adapter.timestamp_bits, adapter.limits.timestamp_period);
        let between =
            |from: usize, to: usize| elapsed_ns(ticks[from][0], ticks[to][0], bits, period);
        let scope = |(index, (name, depth)): (usize, &(String, usize))| Scope {
            name: name.clone(),
            depth: *depth,
            start_ns: between(0, 2 * index),
            duration_ns: between(2 * index, 2 * index + 1),
        };
        Ok(self.scopes.iter().enumerate().map(scope).collect())
    }
}

/// The time between two readings of a counter that wraps at `bits` bits, from 1 to 64. Readings
/// that are out of order give 0.
pub(crate) fn elapsed_ns(from: u64, to: u64, bits: u32, period_ns: f32) -> u64 {
    let unused = 64 - bits.clamp(1, 64);
    let ticks = ((to.wrapping_sub(from) << unused) as i64) >> unused;
    (ticks.max(0) as f64 * f64::from(period_ns)).round() as u64
}

/// Named statistics queries, which cannot nest. Without a pool they do nothing.
pub(crate) struct Spans {
    pool: Option<Pool>,
    counters: Vec<Counter>,
    names: Vec<String>,
    is_open: bool,
}

impl Spans {
    pub fn begin(&mut self, commands: &Commands, name: &str) -> Result<()> {
        let index = self.names.len();
        ensure!(!self.is_open, "query {name} begins inside another");
        ensure!(
            index < CAPACITY,
            "a frame holds at most {CAPACITY} statistics queries"
        );
        if let Some(Pool { handle, .. }) = &self.pool {
            let (device, flags) = (&handle.device.raw, vk::QueryControlFlags::empty());
            // SAFETY: the query is in range, reset and unused, and no other of its type is active.
            unsafe { device.cmd_begin_query(commands.raw, handle.raw, index as u32, flags) };
        }
        self.names.push(name.into());
        self.is_open = true;
        Ok(())
    }

    /// Ends the open query, if any, which must have begun on this side of any rendering.
    pub fn end(&mut self, commands: &Commands) {
        if let (true, Some(Pool { handle, .. })) = (self.is_open, &self.pool) {
            let index = self.names.len() as u32 - 1;
            // SAFETY: this is the active query.
            unsafe { (handle.device.raw).cmd_end_query(commands.raw, handle.raw, index) };
        }
        self.is_open = false;
    }

    fn read(&self) -> Result<Vec<(String, Statistics)>> {
        let values = match &self.pool {
            Some(pool) => pool.read::<{ Counter::ALL.len() }>(self.names.len())?,
            None => Vec::new(),
        };
        let statistics = |values: [u64; Counter::ALL.len()]| {
            let mut statistics = Statistics::default();
            for (&counter, value) in self.counters.iter().zip(values) {
                statistics.0[counter as usize] = Some(value);
            }
            statistics
        };
        Ok(self
            .names
            .iter()
            .cloned()
            .zip(values.into_iter().map(statistics))
            .collect())
    }
}

struct Pool {
    handle: Owned<vk::QueryPool>,
    count: u32,
}

impl Pool {
    fn new(device: &Arc<Device>, name: &str, info: &vk::QueryPoolCreateInfo<'_>) -> Result<Self> {
        // SAFETY: pools are made only for enabled features.
        let raw = unsafe { device.raw.create_query_pool(info, None) }.trying("create queries")?;
        Ok(Self {
            handle: Owned::new(device, raw, name),
            count: info.query_count,
        })
    }

    fn reset(&self, commands: &Commands) {
        let device = &self.handle.device.raw;
        // SAFETY: recording has just begun, so no query is active.
        unsafe { device.cmd_reset_query_pool(commands.raw, self.handle.raw, 0, self.count) }
    }

    /// Both ends of a scope wait for earlier work, so that scopes do not overlap.
    fn write_timestamp(&self, commands: &Commands, index: usize) {
        let (device, stage) = (
            &self.handle.device.raw,
            vk::PipelineStageFlags::BOTTOM_OF_PIPE,
        );
        // SAFETY: the query is in range, reset, and written once.
        unsafe { device.cmd_write_timestamp(commands.raw, stage, self.handle.raw, index as u32) }
    }

    /// The first `count` results, of at most `N` values each.
    fn read<const N: usize>(&self, count: usize) -> Result<Vec<[u64; N]>> {
        let mut values = vec![[0; N]; count];
        if count > 0 {
            // Each query has ended and the fence has signalled, so `WAIT` cannot block for long.
            let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
            let device = &self.handle.device.raw;
            // SAFETY: the queries exist, and each element has room for a whole result.
            unsafe { device.get_query_pool_results(self.handle.raw, 0, &mut values, flags) }
                .trying("read queries")?;
        }
        Ok(values)
    }
}
