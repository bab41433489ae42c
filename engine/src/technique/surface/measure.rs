//! Applies the chosen measure, path and culling to each chart of a group.

use std::ops::Range;
use std::sync::Arc;

use crate::bounds::Bounds;
use crate::chart::Chart;
use crate::scene::Group;
use crate::technique::Stage;
use crate::tessellation::lattice::Rect;
use crate::tessellation::paper::{Grid, Rule};
use crate::tessellation::{Forest, Gauge, Patch, Placement, fit_budget, heights};
use crate::uniforms::light_direction;
use crate::{FrameStats, Measure, Path};

/// The most triangles in a frame.
const BUDGET: u64 = 12_000_000;
/// Under the volume, area and curvature measures a plot has about this many patches each way,
/// unless the settings say, and never more than the second number.
const BASE_GRID: usize = 16;
const FINEST_BASE_GRID: usize = 256;

#[derive(Default)]
pub(super) struct Measures {
    /// One for each plot of the group.
    plots: Vec<Memory>,
}

#[derive(Default)]
struct Memory {
    forest: Forest,
    grids: Vec<(Arc<Chart>, Grid)>,
}

impl Measures {
    /// The patches of each chart. The group's plots take their grids from `first_grid` on.
    pub fn patches(
        &mut self,
        stage: &Stage<'_>,
        group: &Group<'_>,
        first_grid: usize,
        stats: &mut FrameStats,
    ) -> Vec<Vec<Patch>> {
        puffin::profile_function!();
        let (settings, runs) = (stage.settings, group.runs());
        self.plots.resize_with(runs.len(), Default::default);
        let (gauge, sides) = (
            stage.gauge(),
            hidden_sides(stage, group, &mut stats.notices),
        );

        let (mut patches, mut whole_grid) = (Vec::new(), None);
        for (k, (run, memory)) in runs.iter().zip(&mut self.plots).enumerate() {
            let charts = &group.atlas.charts()[run.clone()];
            let gauge_of = |chart: usize| {
                gauge
                    .clone()
                    .hiding(sides.get(run.start + chart).copied().flatten())
            };
            let grid = settings
                .grid
                .get(first_grid + k)
                .or(settings.grid.last())
                .copied();
            let relief = charts[0].map.relief();
            if relief.is_some() && settings.measure != Measure::Pixel {
                let notice = "terrain is always tessellated by the pixel measure";
                stats.notices.push(notice.to_owned());
            }
            patches.extend(
                if let (Some(relief), Path::Uniform) = (relief, stage.path) {
                    let (own, cells) = heights::uniform(relief, grid);
                    whole_grid = Some(cells);
                    vec![own]
                } else if stage.path == Path::Uniform {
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
                } else if settings.measure == Measure::Pixel || relief.is_some() {
                    memory.forest.patches(charts, gauge_of)
                } else {
                    memory.by_paper(charts, grid, gauge_of, &rule(stage, group))
                },
            );
            describe_limits(
                group,
                run.clone(),
                &patches[run.clone()],
                &mut stats.notices,
            );
        }

        if let Some(excess) = fit_budget(&mut patches, BUDGET) {
            let most = BUDGET / 1_000_000;
            stats.notices.push(format!("this view is over the budget of {most} million triangles, so errors may be about {excess:.1} times larger than asked"));
        }
        if let Some(cells) = whole_grid {
            stats.grid.push(cells);
        } else if stage.path == Path::Uniform {
            stats.grid.extend(
                runs.iter()
                    .flat_map(|run| &patches[run.start])
                    .map(|patch| patch.inner),
            );
        }
        patches
    }
}

impl Memory {
    fn by_paper(
        &mut self,
        charts: &[Arc<Chart>],
        grid: Option<[u32; 2]>,
        gauge_of: impl Fn(usize) -> Gauge,
        rule: &Rule,
    ) -> Vec<Vec<Patch>> {
        let each = |whole: usize| whole.div_ceil(charts.len().isqrt().max(1)) as u32;
        let counts = grid
            .unwrap_or([each(BASE_GRID); 2])
            .map(|count| count.min(each(FINEST_BASE_GRID)));
        let mut known = std::mem::take(&mut self.grids).into_iter();
        let renewed = |chart: &Arc<Chart>| {
            let same = known
                .next()
                .filter(|(old, grid)| Arc::ptr_eq(old, chart) && grid.counts == counts);
            same.unwrap_or_else(|| (Arc::clone(chart), Grid::new(chart, counts)))
        };
        self.grids = charts.iter().map(renewed).collect();
        self.grids
            .iter()
            .enumerate()
            .map(|(k, (_, grid))| grid.patches(&gauge_of(k), rule))
            .collect()
    }
}

/// For each chart, the side whose faces are culled, where that is asked for and safe. May be empty.
fn hidden_sides(
    stage: &Stage<'_>,
    group: &Group<'_>,
    notices: &mut Vec<String>,
) -> Vec<Option<f32>> {
    let closed = |chart: usize| {
        group
            .posed(chart)
            .plot
            .as_function()
            .is_some_and(|function| function.declared.closed)
    };
    let asked = |chart: usize| {
        stage.path != Path::Uniform
            && stage
                .settings
                .cull
                .map_or_else(|| closed(chart), |cull| cull.backface)
    };
    if !group.runs().iter().any(|run| asked(run.start)) {
        return Vec::new();
    }
    let sides = group.atlas.hidden_sides(&stage.deciding_lens);
    for run in group.runs().into_iter().filter(|run| asked(run.start)) {
        let name = group.posed(run.start).plot.name();
        let flaw = sides[run].iter().find_map(|side| side.err().flatten());
        notices
            .extend(flaw.map(|flaw| format!("back faces of `{name}` are drawn, since it {flaw}")));
    }
    sides
        .iter()
        .enumerate()
        .map(|(chart, side)| side.ok().filter(|_| asked(chart)))
        .collect()
}

fn rule(stage: &Stage<'_>, group: &Group<'_>) -> Rule {
    let (settings, lens) = (stage.settings, stage.deciding_lens);
    let reach = group
        .atlas
        .charts()
        .iter()
        .map(|chart| chart.survey.reach)
        .fold(Bounds::EMPTY, Bounds::union);
    Rule {
        measure: settings.measure,
        threshold: settings
            .threshold
            .unwrap_or(settings.measure.default_threshold()),
        exponent: settings.exponent,
        reductions: settings.reductions,
        far: settings.far,
        radius: reach.diagonal() / 2.0,
        lens,
        light: settings
            .lights
            .first()
            .map_or(-lens.axis(2), |light| light_direction(&lens, light)),
    }
}

fn describe_limits(
    group: &Group<'_>,
    run: Range<usize>,
    patches: &[Vec<Patch>],
    notices: &mut Vec<String>,
) {
    let (name, chart) = (
        group.posed(run.start).plot.name(),
        group.atlas.chart(run.start),
    );
    if patches.iter().flatten().any(|patch| patch.unbounded) {
        notices.push(format!("`{name}` has jumps, rims, singular points or endless detail in view, where the tolerance is not promised"));
    }
    if chart.cuts_poles {
        let cut = (0..3).filter(|&axis| chart.clip.size()[axis] < Bounds::EVERYWHERE.size()[axis]);
        let bounds = chart.bounds();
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
