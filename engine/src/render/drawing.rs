//! A frame as plain data: what to draw, ready to record any number of times.

use std::sync::Arc;
use std::time::Duration;

use bytemuck::NoUninit;
use glam::{Vec2, Vec4};
use versine_gpu::{
    Buffer, ComputePipeline, Counter, Frame, FrameResults, Gpu, GraphicsPipeline, Inputs, Load,
    Pass, Slice, Statistics, Target, Texture,
};

use super::canvas::SPRITES;
use super::capture::{Corner, PlacedSegment, Uncaptured};
use super::layers::{Blending, DEPTHS_BINDING};
use super::prepass::{Outcome, Prepass, Report};
use super::uniforms::{VIEW_BINDING, ViewBlock};
use crate::{Camera, Error, FrameStats, Result};

/// The name of the statistics query and the timed scope around the scene without its overlays.
const SCENE: &str = "scene";
/// The timed scope around all that the device does for a picture.
const PICTURE: &str = "picture";
/// The timed scope around the passes in which shaders decide levels.
const PLANNING: &str = "plan";
/// Less than this is not worth a buffer of its own.
const LEAST_KEPT: u64 = 1024;
/// A submission ends after about this many vertices, unless that makes too many of them.
const RUN_VERTICES: u64 = 1 << 21;
const MOST_RUNS: u64 = 32;

#[derive(Clone)]
pub(crate) enum Data {
    /// Uploaded with each frame.
    Bytes(Arc<[u8]>),
    Resident(Buffer),
    Part(Slice),
    /// For a binding that is a sampler.
    Texture(Texture),
}

impl Data {
    pub fn of<T: NoUninit>(items: &[T]) -> Self {
        Self::Bytes(bytemuck::cast_slice(items).into())
    }

    /// Moves it to the device for many frames, and returns the bytes that took.
    pub fn keep(&mut self, gpu: &Gpu, name: &str) -> Result<u64> {
        let size = self.uploaded_bytes();
        match self {
            Self::Bytes(bytes) if size >= LEAST_KEPT => {
                *self = Self::Resident(Buffer::mapped(gpu, name, bytes)?);
                Ok(size)
            }
            _ => Ok(0),
        }
    }

    /// What each use of it sends.
    pub fn uploaded_bytes(&self) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            _ => 0,
        }
    }

    pub fn slice(&self, upload: impl FnOnce(&[u8]) -> versine_gpu::Result<Slice>) -> Result<Slice> {
        Ok(match self {
            Self::Bytes(bytes) => upload(bytes)?,
            Self::Resident(buffer) => buffer.as_ref().clone(),
            Self::Part(slice) => slice.clone(),
            Self::Texture(_) => return Err(Error::Device("a texture is no buffer".to_owned())),
        })
    }

    fn bind(
        &self,
        inputs: Inputs,
        binding: u32,
        upload: impl FnOnce(&[u8]) -> versine_gpu::Result<Slice>,
    ) -> Result<Inputs> {
        Ok(match self {
            Self::Texture(texture) => inputs.texture(binding, texture),
            _ => inputs.buffer(binding, &self.slice(upload)?),
        })
    }
}

#[derive(Clone)]
pub(crate) enum Count {
    Vertices(u32),
    Indices(Data),
    /// Vertices and instances, as a prepass has written them.
    Indirect(Slice),
    /// Columns and rows of task groups.
    Tasks([u32; 2]),
    /// Their three counts, as a prepass has written them.
    IndirectTasks(Slice),
    /// Six vertices for each square of the target with a side of this many pixels.
    Rectangles(u32),
}

/// A compute pass over the target.
pub(crate) struct Dispatch {
    pub pipeline: ComputePipeline,
    /// Besides the view, by binding.
    pub buffers: Vec<(u32, Data)>,
    /// The side of the square that one work group covers.
    pub pixels: u32,
}

#[derive(Clone)]
pub(crate) struct Draw {
    /// Names its timed scope.
    pub name: &'static str,
    pub pipeline: GraphicsPipeline,
    /// Besides the view, by binding.
    pub buffers: Vec<(u32, Data)>,
    pub vertices: Option<Data>,
    pub count: Count,
    pub instances: u32,
}

/// What techniques have asked of the device.
#[derive(Default)]
pub(crate) struct Passes {
    /// These decide what the scene's draws make.
    pub prepasses: Vec<Prepass>,
    pub reports: Vec<Report>,
    /// These run before anything is drawn.
    pub dispatches: Vec<Dispatch>,
    /// These count in the statistics.
    pub scene: Vec<Draw>,
    /// Rectangles that only start rays, and so do not count.
    pub traced: Vec<Draw>,
    /// It follows those, if they have left translucent layers.
    pub blending: Option<Blending>,
    pub overlays: Vec<Draw>,
    /// In a capture, the segments of curves that the CPU has placed.
    pub segments: Vec<PlacedSegment>,
    /// In a capture, by plot and span, the side of each chart whose faces may be culled.
    pub hidden_sides: Vec<([u32; 2], f32)>,
    /// In a capture without transform feedback, the triangles that would have been drawn.
    pub planned: Vec<[Corner; 3]>,
    /// The same where shaders plan them.
    pub uncaptured: Vec<Uncaptured>,
    /// Whether a resting frame should follow, if nothing moves on.
    pub is_provisional: bool,
    /// Whether the target's colours are not multiplied by their alpha.
    pub has_straight_alpha: bool,
}

/// All the CPU's work on a frame, done. It may be recorded on another thread.
pub(crate) struct Drawing {
    pub view: ViewBlock,
    pub background: [f32; 4],
    pub passes: Passes,
    /// What is known before the device has run.
    pub stats: FrameStats,
    /// The picture's size in pixels.
    pub size: [u32; 2],
    /// The samples that its target must have.
    pub samples: u32,
    /// The camera, as it was fitted.
    pub camera: Camera,
}

/// The part of a drawing that goes into one submission.
pub(crate) struct Step<'a> {
    /// The step that clears the target also runs the prepasses and dispatches.
    pub load: Load,
    pub scene: Option<&'a [Draw]>,
    /// Whether the scene ends here, so that its reports can be read.
    pub ends_scene: bool,
    /// Whether the rays and the overlays follow.
    pub finishes: bool,
}

/// What the device has reported of the steps so far.
#[derive(Default)]
pub(crate) struct Totals {
    waited: Duration,
    gpu_ms: Option<f64>,
    counters: Option<Statistics>,
    readbacks: Vec<Vec<u32>>,
}

impl Totals {
    /// Returns the step's milliseconds: the device's if it tells them, or else those `waited`.
    pub fn add(&mut self, results: &FrameResults, waited: Duration) -> f64 {
        self.waited += waited;
        self.readbacks.extend_from_slice(&results.readbacks);
        if let Some(counters) = results.statistics(SCENE) {
            *self.counters.get_or_insert_default() += counters;
        }
        let Some(ms) = results.scope_ns(PICTURE).map(|ns| ns as f64 / 1e6) else {
            return waited.as_secs_f64() * 1e3;
        };
        *self.gpu_ms.get_or_insert(0.0) += ms;
        ms
    }
}

impl Drawing {
    /// Whether its pixels may each take long.
    pub(crate) fn is_traced(&self) -> bool {
        self.passes.traced.iter().any(|draw| draw.name != SPRITES)
            || !self.passes.dispatches.is_empty()
    }

    /// Those that [`Step::finishes`] draws with. Rays that blend are among the overlays.
    pub(crate) fn traced_pipelines(&self) -> Vec<GraphicsPipeline> {
        let draws = self.passes.traced.iter().chain(&self.passes.overlays);
        draws.map(|draw| draw.pipeline.clone()).collect()
    }

    /// At least one step, which together draw the triangles.
    pub(crate) fn scene_steps(&self) -> Vec<Step<'_>> {
        let runs: Vec<&[Draw]> = in_runs(&self.passes.scene).collect();
        let step = |(k, &draws)| Step {
            load: if k == 0 {
                Load::Clear(self.background)
            } else {
                Load::Keep
            },
            scene: Some(draws),
            ends_scene: k + 1 == runs.len(),
            finishes: false,
        };
        runs.iter().enumerate().map(step).collect()
    }

    pub(crate) fn record_prepasses(&self, frame: &mut Frame<'_>) -> Result<()> {
        if !self.passes.prepasses.is_empty() {
            frame.begin_scope(PLANNING);
            (self.passes.prepasses.iter()).try_for_each(|pass| pass.record(frame, &self.view))?;
            frame.end_scope();
        }
        Ok(())
    }

    pub(crate) fn record_reports(&self, frame: &mut Frame<'_>) -> Result<()> {
        Ok(
            (self.passes.reports.iter())
                .try_for_each(|report| frame.read_back(&report.counters))?,
        )
    }

    /// What recording it sends to the device.
    pub(crate) fn uploaded_bytes(&self) -> u64 {
        let draws = || {
            self.passes
                .scene
                .iter()
                .chain(&self.passes.traced)
                .chain(&self.passes.overlays)
        };
        let bound = (draws().map(|draw| &draw.buffers))
            .chain(
                self.passes
                    .dispatches
                    .iter()
                    .map(|dispatch| &dispatch.buffers),
            )
            .flat_map(|buffers| buffers.iter().map(|(_, data)| data));
        let indices = draws().filter_map(|draw| match &draw.count {
            Count::Indices(indices) => Some(indices),
            _ => None,
        });
        let all = bound
            .chain(draws().flat_map(|draw| &draw.vertices))
            .chain(indices);
        let views = 3 + self.passes.dispatches.len() + self.passes.prepasses.len();
        (all.map(Data::uploaded_bytes))
            .chain(self.passes.prepasses.iter().map(Prepass::uploaded_bytes))
            .sum::<u64>()
            + (views * size_of::<ViewBlock>()) as u64
    }

    /// Records a step of the tile that has the target's size and its top left at `corner`.
    pub(crate) fn record(
        &self,
        step: &Step<'_>,
        frame: &mut Frame<'_>,
        target: &Target,
        corner: [u32; 2],
    ) -> Result<()> {
        puffin::profile_function!();
        let [picture, tile, corner] =
            [self.size, target.size(), corner].map(|pair| Vec2::from(pair.map(|n| n as f32)));
        let (scale, shift) = (picture / tile, (picture - 2.0 * corner) / tile - 1.0);
        let view = ViewBlock {
            tile: Vec4::new(scale.x, scale.y, shift.x, shift.y),
            ..self.view
        };

        frame.begin_scope(PICTURE);
        let is_first = matches!(step.load, Load::Clear(_));
        let blending = self.passes.blending.as_ref();
        if is_first {
            self.record_prepasses(frame)?;
            blending.map_or(Ok(()), |own| frame.zero(&own.heads))?;
        }
        for dispatch in self.passes.dispatches.iter().filter(|_| is_first) {
            let inputs = inputs_for(frame, &view, &dispatch.buffers)?;
            let [columns, rows] = target.size().map(|side| side.div_ceil(dispatch.pixels));
            frame.dispatch(&dispatch.pipeline, &inputs, [columns, rows, 1])?;
        }
        let mut pass = frame.begin_pass("draws", target, step.load)?;
        if let Some(draws) = step.scene {
            // Mesh pipelines have counters of their own.
            let of_kind = |is_mesh: bool| {
                draws
                    .iter()
                    .filter(move |draw| draw.pipeline.is_mesh() == is_mesh)
            };
            if of_kind(true).next().is_some() {
                pass.begin_mesh_statistics(SCENE)?;
                record_draws(&mut pass, &view, of_kind(true))?;
                pass.end_statistics();
            }
            pass.begin_statistics(SCENE)?;
            record_draws(&mut pass, &view, of_kind(false))?;
            pass.end_statistics();
        }
        if step.finishes {
            record_draws(&mut pass, &view, &self.passes.traced)?;
            if let Some(blending) = blending {
                pass.end();
                let load = if is_first { Load::Keep } else { step.load };
                let (mut over, depths) = frame.begin_color_pass("layers", target, load)?;
                let mut draw = blending.draw.clone();
                draw.buffers.push((DEPTHS_BINDING, Data::Texture(depths)));
                record_draws(&mut over, &view, [&draw])?;
                over.end();
                pass = frame.begin_pass("overlays", target, load)?;
            }
            record_draws(&mut pass, &view, &self.passes.overlays)?;
        }
        pass.end();
        if step.ends_scene {
            self.record_reports(frame)?;
        }
        if let Some(blending) = blending.filter(|_| step.finishes) {
            frame.read_back(&blending.report.counters)?;
        }
        frame.end_scope();
        Ok(())
    }

    /// Its statistics, completed from all its steps.
    pub(crate) fn stats(&self, totals: &Totals) -> (FrameStats, Outcome) {
        let mut stats = self.stats.clone();
        let digest = |(report, words): (&Report, &Vec<u32>)| (report.digest)(words, &mut stats);
        let of_layers = self.passes.blending.as_ref().map(|own| &own.report);
        let outcome = (self.passes.reports.iter())
            .zip(&totals.readbacks)
            .chain(of_layers.zip(totals.readbacks.last()))
            .map(digest)
            .max();
        stats.gpu_ms = totals.gpu_ms;
        stats.frame_ms = stats.plan_ms + totals.waited.as_secs_f64() * 1e3;
        if let Some(counters) = totals.counters {
            stats.statistics = counters
                .iter()
                .map(|(counter, count)| (counter.name().to_owned(), count))
                .collect();
            let has_meshes = self.passes.scene.iter().any(|draw| draw.pipeline.is_mesh());
            let of_meshes = if has_meshes {
                counters.get(Counter::MeshPrimitives)
            } else {
                Some(0)
            };
            let counted = counters.get(Counter::ClippingInvocations).zip(of_meshes);
            stats.triangles = counted.map_or(stats.triangles, |(a, b)| a + b);
        }
        (stats, outcome.unwrap_or_default())
    }
}

pub(crate) fn inputs_for(
    frame: &mut Frame<'_>,
    view: &ViewBlock,
    buffers: &[(u32, Data)],
) -> Result<Inputs> {
    let mut inputs = Inputs::new().buffer(VIEW_BINDING, &frame.upload(&[*view])?);
    for (binding, data) in buffers {
        inputs = data.bind(inputs, *binding, |bytes| frame.upload(bytes))?;
    }
    Ok(inputs)
}

/// At least one run of draws. A device that sorts triangles into tiles may hold all those of a
/// pass at once, which for a large point cloud is several times the memory of the points.
fn in_runs(draws: &[Draw]) -> impl Iterator<Item = &[Draw]> {
    let vertices = |draw: &Draw| match &draw.count {
        Count::Vertices(count) => u64::from(*count) * u64::from(draw.instances),
        Count::Indices(Data::Resident(indices)) => indices.size() / 4 * u64::from(draw.instances),
        _ => 0,
    };
    let most = RUN_VERTICES.max(draws.iter().map(vertices).sum::<u64>() / MOST_RUNS);
    let mut held = 0;
    let runs = draws.split_inclusive(move |draw| {
        held = vertices(draw) + if held < most { held } else { 0 };
        held >= most
    });
    runs.chain(draws.is_empty().then_some(draws))
}

pub(crate) fn record_draws<'a>(
    pass: &mut Pass<'_, '_>,
    view: &ViewBlock,
    draws: impl IntoIterator<Item = &'a Draw>,
) -> Result<()> {
    let draws = Vec::from_iter(draws);
    let shared = Inputs::new().buffer(VIEW_BINDING, &pass.upload(&[*view])?);
    for run in draws.chunk_by(|a, b| a.name == b.name) {
        pass.begin_scope(run[0].name);
        for draw in run {
            let mut inputs = shared.clone();
            for (binding, data) in &draw.buffers {
                inputs = data.bind(inputs, *binding, |bytes| pass.upload(bytes))?;
            }
            if let Some(vertices) = &draw.vertices {
                inputs = inputs.vertices(&vertices.slice(|bytes| pass.upload(bytes))?);
            }
            match &draw.count {
                Count::Vertices(count) => {
                    pass.draw(&draw.pipeline, &inputs, 0..*count, 0..draw.instances)?
                }
                Count::Rectangles(side) => {
                    let size = view.picture.truncate().truncate() / view.tile.truncate().truncate();
                    let count = (size.round() / *side as f32).ceil().element_product() as u32;
                    pass.draw(&draw.pipeline, &inputs, 0..6 * count, 0..draw.instances)?
                }
                Count::Indirect(command) => pass.draw_indirect(&draw.pipeline, &inputs, command)?,
                Count::Tasks(groups) => pass.draw_tasks(&draw.pipeline, &inputs, *groups)?,
                Count::IndirectTasks(command) => {
                    pass.draw_tasks_indirect(&draw.pipeline, &inputs, command)?
                }
                Count::Indices(indices) => {
                    let indices = indices.slice(|bytes| pass.upload(bytes))?;
                    pass.draw_indexed(&draw.pipeline, &inputs, &indices, 0..draw.instances)?;
                }
            }
        }
        pass.end_scope();
    }
    Ok(())
}
