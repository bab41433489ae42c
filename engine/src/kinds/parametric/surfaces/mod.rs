//! Draws charts of any kind: patches from a measure, filled on one of three paths.

mod cpu;
mod gpu;
mod paths;
mod sides;
mod textures;

use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;
use versine_gpu::{Facing, Feature};

use self::cpu::CpuPlanner;
use self::gpu::GpuPlanner;
use self::paths::GridIndices;
use self::sides::Sides;
use super::Group;
use crate::base::lens::Lens;
use crate::render::bindings::PlotBindings;
use crate::render::capture::planned;
use crate::render::drawing::Data;
use crate::render::technique::{DrawList, FrameContext, Purpose, Technique};
use crate::render::uniforms::{VIEW_BINDING, ViewBlock};
use crate::scene::Posed;
use crate::surface::chart::Chart;
use crate::surface::tessellation::Layout;
use crate::{Measure, Path, PlannerKind, Result, Settings};

pub(crate) use textures::Textures;

/// How one kind's charts reach the shaders. parametric/chart.glsl chooses its GLSL by a define.
pub(crate) trait ChartShaders: Default + Send {
    /// The compute shader that judges its cells under the pixel measure.
    const ASSESS: &'static str = "parametric/levels/assess.comp";

    /// Those of its kind among the shown plots.
    fn groups<'a>(&mut self, plots: &'a [Posed]) -> Vec<Group<'a>>;

    /// The charts of one plot, sorted by the shaders that draw them.
    fn batches(
        &mut self,
        frame: &FrameContext<'_>,
        group: &Group<'_>,
        run: Range<usize>,
        textures: &mut Textures,
    ) -> Result<Vec<Batch>>;

    /// Adds what planning reads to a batch's bindings. False if the CPU has to plan it.
    fn prepare_planning(
        &mut self,
        frame: &FrameContext<'_>,
        posed: &Posed,
        bindings: &mut PlotBindings,
    ) -> Result<bool>;

    /// What the settings ask in vain of each of its groups.
    fn notice(_settings: &Settings) -> Option<&'static str> {
        None
    }

    /// Drops what this frame has not used.
    fn end_frame(&mut self);
}

/// The technique for the surfaces of one kind.
#[derive(Default)]
pub(crate) struct Surfaces<S> {
    shaders: S,
    /// The two planners of each group.
    planners: Vec<(GpuPlanner, CpuPlanner)>,
    textures: Textures,
    grids: GridIndices,
}

/// Charts that one set of shaders draws.
pub(crate) struct Batch {
    bindings: PlotBindings,
    /// The same as a frozen camera sees it. Planning from there gives the same bits in every frame.
    frozen: Option<PlotBindings>,
    /// Their places in the atlas.
    charts: Arc<[usize]>,
    /// Those of all their plot's charts. A chart's span is its place among these.
    run: Range<usize>,
}

/// One group's part of a frame.
struct Job<'a> {
    frame: &'a FrameContext<'a>,
    group: &'a Group<'a>,
    batches: Vec<Batch>,
    sides: Sides,
    /// That of the settings, unless its chart chooses its own patches.
    measure: Measure,
}

impl<S: ChartShaders> Technique for Surfaces<S> {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        puffin::profile_function!();
        let groups = self.shaders.groups(frame.plots);
        self.planners.resize_with(groups.len(), Default::default);
        for (k, group) in groups.iter().enumerate() {
            let measure = group
                .subdivision()
                .map_or(frame.settings.measure, |_| Measure::Pixel);
            let job = Job {
                frame,
                group,
                batches: self.batches(frame, group)?,
                sides: Sides::of(frame, group, measure, &mut list.stats.notices),
                measure,
            };
            (list.stats.notices).extend(S::notice(frame.settings).map(str::to_owned));
            if frame.purpose == Purpose::Capture {
                list.passes.hidden_sides.extend(job.hidden_sides());
            }
            let (on_gpu, on_cpu) = &mut self.planners[k];
            if on_gpu.draw(&job, &mut self.shaders, list)? {
                list.stats.planner = PlannerKind::Gpu;
            } else {
                plan_on_cpu(&job, on_cpu, &mut self.grids, list)?;
            }
        }
        self.shaders.end_frame();
        self.grids.end_frame(frame.path);
        self.textures.end_frame();
        Ok(())
    }

    fn finish_background(&mut self) {
        (self.planners.iter_mut()).for_each(|(on_gpu, _)| on_gpu.finish_background());
    }
}

impl<S: ChartShaders> Surfaces<S> {
    fn batches(&mut self, frame: &FrameContext<'_>, group: &Group<'_>) -> Result<Vec<Batch>> {
        let mut seen_through = |lens: Lens| -> Result<Vec<Batch>> {
            let (frame, mut batches) = (FrameContext { lens, ..*frame }, Vec::new());
            for run in group.runs() {
                batches.extend(
                    self.shaders
                        .batches(&frame, group, run, &mut self.textures)?,
                );
            }
            Ok(batches)
        };
        let mut batches = seen_through(frame.lens)?;
        if frame.lens != frame.deciding_lens {
            let view = Data::of(&[ViewBlock::new(&frame.deciding_lens, frame.settings)]);
            for (batch, mut frozen) in batches.iter_mut().zip(seen_through(frame.deciding_lens)?) {
                frozen.bindings.bind(VIEW_BINDING, view.clone());
                batch.frozen = Some(frozen.bindings);
            }
        }
        Ok(batches)
    }
}

fn plan_on_cpu(
    job: &Job<'_>,
    planner: &mut CpuPlanner,
    grids: &mut GridIndices,
    list: &mut DrawList<'_>,
) -> Result<()> {
    let (frame, atlas) = (job.frame, &job.group.atlas);
    let patches = planner.patches(job, &mut list.stats);
    frame.go_on()?;
    let layouts = Layout::of(atlas, &patches, &frame.gauge());
    for chart in (0..layouts.len()).filter(|&own| layouts[own].is_unbounded) {
        list.stats.note(&cpu::unbounded_notice(job.group, chart));
    }
    list.stats.patches += patches.iter().map(|own| own.len() as u64).sum::<u64>();
    paths::Counts::of(&layouts).add_to(&mut list.stats);
    for batch in &job.batches {
        if job.is_uncaptured() {
            job.add_planned(batch, &layouts, list);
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
        if frame.path == Path::Uniform {
            // One grid has no patches to cull, so the rasteriser drops its hidden faces.
            for culled in [None, Some(Facing::Front), Some(Facing::Back)] {
                let mut own = parts.clone();
                own.retain(|&(span, _)| job.sides.hidden_facing(batch.chart(span)) == culled);
                sources.extend(grids.sources(frame, &own, culled)?);
            }
        } else {
            sources = paths::Amplifier::of(frame).sources(&parts);
        }
        paths::draw(frame, list, &sources, &batch.bindings)?;
    }
    Ok(())
}

impl Batch {
    pub fn new(bindings: PlotBindings, charts: Arc<[usize]>, run: Range<usize>) -> Self {
        Self {
            bindings,
            frozen: None,
            charts,
            run,
        }
    }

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
        let frame = self.frame;
        frame.purpose == Purpose::Capture && !frame.gpu.info().has(Feature::TransformFeedback)
    }

    /// The number by which a capture knows a batch's plot.
    fn plot_of(&self, batch: &Batch) -> u32 {
        self.group.posed(batch.run.start).index as u32
    }

    fn hidden_sides(&self) -> impl Iterator<Item = ([u32; 2], f32)> {
        self.batches.iter().flat_map(move |batch| {
            batch.charts.iter().filter_map(move |&chart| {
                let span = (chart - batch.run.start) as u32;
                Some(([self.plot_of(batch), span], self.sides.hidden(chart)?))
            })
        })
    }

    fn add_planned(&self, batch: &Batch, layouts: &[Layout], list: &mut DrawList<'_>) {
        for (span, layout) in batch.parts(layouts) {
            let (chart, names) = (
                self.group.atlas.chart(batch.chart(span)),
                [self.plot_of(batch), span],
            );
            (list.passes.planned).extend(planned(layout, chart, names, &self.frame.lens));
        }
    }
}

/// `plot.domain` in plot.glsl.
pub(super) fn domain_of(chart: &Chart) -> Vec4 {
    let [[u0, u1], [v0, v1]] = chart.domain;
    Vec4::from([u0, v0, u1 - u0, v1 - v0].map(|number| number as f32))
}

/// What the shaders of a file's group start from.
pub(crate) fn file_bindings(
    frame: &FrameContext<'_>,
    group: &Group<'_>,
    textures: &mut Textures,
) -> Result<PlotBindings> {
    let (mut bindings, chart) = (
        PlotBindings::new(frame, group.owner(0)),
        group.atlas.chart(0),
    );
    bindings.set_limits(frame, group.posed(0), domain_of(chart), chart.clip);
    textures.bind(frame, None, false, &mut bindings)?;
    Ok(bindings)
}
