//! The CPU planner: applies the chosen measure, path and culling to each chart of a group.

use std::ops::Range;
use std::sync::Arc;

use versine_geometry::Aabb;

use super::Job;
use crate::kinds::parametric::Group;
use crate::render::uniforms::light_direction;
use crate::surface::chart::Chart;
use crate::surface::tessellation::edge_measures::{Rule, TileGrid};
use crate::surface::tessellation::lattice::Rect;
use crate::surface::tessellation::{BUDGET, Forest, Gauge, Patch, Placement, fit_budget};
use crate::{Culled, FrameStats, Measure, Path, Reductions, Spacing};

/// Under the volume, area and curvature measures a plot has about this many patches each way,
/// unless the settings say, and never more than the second number.
const BASE_GRID: usize = 16;
const FINEST_BASE_GRID: usize = 256;

#[derive(Default)]
pub(super) struct CpuPlanner {
    /// One for each plot of the group.
    plots: Vec<Memory>,
}

#[derive(Default)]
struct Memory {
    forest: Forest,
    grids: Vec<(Arc<Chart>, TileGrid)>,
}

impl CpuPlanner {
    /// The patches of each chart.
    pub fn patches(&mut self, job: &Job<'_>, stats: &mut FrameStats) -> Vec<Vec<Patch>> {
        puffin::profile_function!();
        let (frame, group) = (job.frame, job.group);
        let (runs, mut gauge) = (group.runs(), frame.gauge());
        gauge.shows_culled = frame.shows_culled();
        self.plots.resize_with(runs.len(), Default::default);

        let (mut patches, mut whole_grid) = (Vec::new(), None);
        for (run, memory) in runs.iter().zip(&mut self.plots) {
            memory.forest.monitor = frame.monitor.cloned();
            let (charts, grid) = (&group.atlas.charts()[run.clone()], given_grid(job, run));
            let gauge_of = |chart: usize| gauge.clone().hiding(job.sides.hidden(run.start + chart));

            patches.extend(
                if let (Some(subdivision), Path::Uniform) = (group.subdivision(), frame.path) {
                    let (own, cells) = subdivision.uniform(grid);
                    whole_grid = Some(cells);
                    vec![own]
                } else if frame.path == Path::Uniform {
                    let levels = grid.unwrap_or_else(|| memory.forest.uniform_grid(charts, &gauge));
                    let placement = |chart: &Chart| {
                        if chart.breaks(Rect::WHOLE) {
                            Placement::Cut
                        } else {
                            Placement::Device
                        }
                    };
                    charts
                        .iter()
                        .map(|chart| vec![Patch::new(Rect::WHOLE, levels, placement(chart))])
                        .collect()
                } else if job.measure == Measure::Pixel {
                    memory.forest.patches(charts, gauge_of, &mut stats.culled)
                } else {
if frame.settings.spacing != Spacing::Equal {
stats.note("where the CPU plans, a fractional spacing only rounds levels, and the steps are equal");
}
memory.by_edges(job, run, gauge_of, &mut stats.culled)
                },
            );
            let is_unbounded = patches[run.clone()]
                .iter()
                .flatten()
                .any(|patch| patch.unbounded);
            describe_limits(job, run, is_unbounded, stats);
        }

        describe_excess(fit_budget(&mut patches, BUDGET), stats);
        if frame.path == Path::Uniform {
            // The kinds take turns, and the list is in the order of all groups.
            let end = group.first_run + runs.len();
            stats.grid.resize(stats.grid.len().max(end), [0; 2]);
            for (grid, run) in stats.grid[group.first_run..].iter_mut().zip(&runs) {
                *grid = whole_grid.unwrap_or_else(|| patches[run.start][0].inner);
            }
        }
        patches
    }
}

impl Memory {
    fn by_edges(
        &mut self,
        job: &Job<'_>,
        run: &Range<usize>,
        gauge_of: impl Fn(usize) -> Gauge,
        culled: &mut Culled,
    ) -> Vec<Vec<Patch>> {
        let (charts, counts) = (
            &job.group.atlas.charts()[run.clone()],
            tile_counts(job, run),
        );
        let mut known = std::mem::take(&mut self.grids).into_iter();
        let renewed = |chart: &Arc<Chart>| {
            let same = known
                .next()
                .filter(|(old, grid)| Arc::ptr_eq(old, chart) && grid.counts == counts);
            same.unwrap_or_else(|| (Arc::clone(chart), TileGrid::new(chart, counts)))
        };
        self.grids = charts.iter().map(renewed).collect();
        let rule = rule(job);
        let patches = |(k, (_, grid)): (usize, &(_, TileGrid))| {
            let back_side = job.sides.back(run.start + k);
            grid.patches(&gauge_of(k), &Rule { back_side, ..rule }, culled)
        };
        self.grids.iter().enumerate().map(patches).collect()
    }
}

/// What the settings say of the grid of the plot that has these charts.
fn given_grid(job: &Job<'_>, run: &Range<usize>) -> Option<[u32; 2]> {
    let grids = &job.frame.settings.grid;
    // Only a group of formulas has several plots, and those have a chart each.
    grids
        .get(job.group.first_run + run.start)
        .or(grids.last())
        .copied()
}

/// The columns and rows of patches on each of a plot's charts, under the edge measures.
pub(super) fn tile_counts(job: &Job<'_>, run: &Range<usize>) -> [u32; 2] {
    let each = |whole: usize| whole.div_ceil(run.len().isqrt().max(1)) as u32;
    // Fixed levels on a spline are those of its own Bezier patches.
    let is_per_span =
        job.measure == Measure::Fixed && job.group.posed(run.start).plot.as_function().is_none();
    let usual = if is_per_span { 1 } else { each(BASE_GRID) };
    (given_grid(job, run).unwrap_or([usual; 2])).map(|count| count.min(each(FINEST_BASE_GRID)))
}

pub(super) fn rule(job: &Job<'_>) -> Rule {
    let (frame, group) = (job.frame, job.group);
    let (settings, lens) = (frame.settings, frame.deciding_lens);
    let reach = group
        .atlas
        .charts()
        .iter()
        .map(|chart| chart.survey.reach)
        .fold(Aabb::EMPTY, Aabb::union);
    Rule {
        measure: settings.measure,
        threshold: match settings.measure {
            Measure::Fixed => settings.subdivisions.into(),
            measure => settings.threshold.unwrap_or(measure.default_threshold()),
        },
        spacing: settings.spacing,
        exponent: settings.exponent,
        reductions: if settings.measure.has_threshold() {
            settings.reductions
        } else {
            Reductions::default()
        },
        far: settings.far,
        radius: reach.diagonal() / 2.0,
        lens,
        light: settings
            .lights
            .first()
            .map_or(-lens.axis(2), |light| light_direction(&lens, light)),
        back_side: None,
    }
}

pub(super) fn describe_excess(excess: Option<f64>, stats: &mut FrameStats) {
    let most = BUDGET / 1_000_000;
    stats.notices.extend(excess.map(|excess| format!("this view is over the budget of {most} million triangles, so errors may be about {excess:.1} times larger than asked")));
}

pub(super) fn unbounded_notice(group: &Group<'_>, chart: usize) -> String {
    let name = group.posed(chart).plot.name();
    format!(
        "`{name}` has more detail in view than can be followed, and there the tolerance is not promised"
    )
}

/// Adds the notices of the plot that has these charts.
pub(super) fn describe_limits(
    job: &Job<'_>,
    run: &Range<usize>,
    is_unbounded: bool,
    stats: &mut FrameStats,
) {
    let (name, chart) = (
        job.group.posed(run.start).plot.name(),
        job.group.atlas.chart(run.start),
    );
    let notices = &mut stats.notices;
    notices.extend(is_unbounded.then(|| unbounded_notice(job.group, run.start)));
    if chart.cuts_poles {
        let cut = (0..3).filter(|&axis| chart.clip.size()[axis] < Aabb::EVERYWHERE.size()[axis]);
        let bounds = job.group.posed(run.start).figure.bounds();
        let limits = |axis: usize| {
            format!(
                "{} from {:.3} to {:.3}",
                ["x", "y", "z"][axis],
                bounds.lo[axis],
                bounds.hi[axis]
            )
        };
        notices.push(format!(
            "`{name}` runs off to infinity, and is shown for {}",
            cut.map(limits).collect::<Vec<_>>().join(", ")
        ));
    }
}
