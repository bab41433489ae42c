//! Applies the chosen measure, path and culling to each chart.

use std::sync::Arc;

use crate::bounds::Bounds;
use crate::chart::{Atlas, Chart};
use crate::technique::Stage;
use crate::tessellation::lattice::Rect;
use crate::tessellation::paper::{Grid, Rule};
use crate::tessellation::{Forest, Gauge, Patch, Placement, fit_budget};
use crate::uniforms::light_direction;
use crate::{FrameStats, Measure, Path};

/// The most triangles in a frame.
const BUDGET: u64 = 12_000_000;
/// The patches each way under the volume, area and curvature measures, unless the settings say.
const BASE_GRID: [u32; 2] = [16, 16];
const FINEST_BASE_GRID: u32 = 256;

#[derive(Default)]
pub(super) struct Measures {
    forest: Forest,
    grids: Vec<(Arc<Chart>, Grid)>,
}

impl Measures {
    /// The patches of each chart of the atlas. `shown` gives their places among the stage's plots.
    pub fn patches(
        &mut self,
        stage: &Stage<'_>,
        shown: &[usize],
        atlas: &Atlas,
        stats: &mut FrameStats,
    ) -> Vec<Vec<Patch>> {
        puffin::profile_function!();
        self.forest.keep(atlas.charts().iter());
        self.grids
            .retain(|(known, _)| atlas.charts().iter().any(|chart| Arc::ptr_eq(chart, known)));
        let (settings, gauges) = (
            stage.settings,
            gauges(stage, shown, atlas, &mut stats.notices),
        );

        let mut patches = Vec::new();
        for (k, chart) in atlas.charts().iter().enumerate() {
            let grid = settings.grid.get(k).or(settings.grid.last()).copied();
            let own = if stage.path == Path::Uniform {
                let levels = grid.unwrap_or_else(|| self.forest.refine(chart, &gauges[k]).uniform);
                let breaks =
                    chart.may_break(Rect::WHOLE) && chart.breaks_between_samples(Rect::WHOLE);
                vec![Patch::new(
                    Rect::WHOLE,
                    levels,
                    if breaks {
                        Placement::Cut
                    } else {
                        Placement::Device
                    },
                )]
            } else if settings.measure == Measure::Pixel {
                self.forest.refine(chart, &gauges[k]).patches
            } else {
                let counts = grid
                    .unwrap_or(BASE_GRID)
                    .map(|count| count.min(FINEST_BASE_GRID));
                self.grid(chart, counts)
                    .patches(&gauges[k], &rule(stage, atlas))
            };
            describe_limits(
                stage.plots[shown[k]].plot.name(),
                chart,
                &own,
                &mut stats.notices,
            );
            patches.push(own);
        }

        if let Some(excess) = fit_budget(&mut patches, BUDGET) {
            stats.notices.push(format!(
                "this view is over the budget of {} million triangles, so errors may be about {excess:.1} times larger than asked",
                BUDGET / 1_000_000
            ));
        }
        if stage.path == Path::Uniform {
            stats.grid = patches.iter().flatten().map(|patch| patch.inner).collect();
        }
        patches
    }

    fn grid(&mut self, chart: &Arc<Chart>, counts: [u32; 2]) -> &Grid {
        self.grids
            .retain(|(known, grid)| !Arc::ptr_eq(known, chart) || grid.counts == counts);
        let place = self
            .grids
            .iter()
            .position(|(known, _)| Arc::ptr_eq(known, chart))
            .unwrap_or_else(|| {
                self.grids
                    .push((Arc::clone(chart), Grid::new(chart, counts)));
                self.grids.len() - 1
            });
        &self.grids[place].1
    }
}

/// Each chart's gauge, which hides its back faces where that is asked for and safe.
fn gauges(
    stage: &Stage<'_>,
    shown: &[usize],
    atlas: &Atlas,
    notices: &mut Vec<String>,
) -> Vec<Gauge> {
    let plot = |k: usize| &stage.plots[shown[k]].plot;
    let asked = |k: usize| {
        stage.path != Path::Uniform
            && stage
                .settings
                .cull
                .map_or(plot(k).declared.closed, |cull| cull.backface)
    };
    if !(0..shown.len()).any(asked) {
        return vec![stage.gauge(); shown.len()];
    }
    let gauge = |(k, side): (usize, Result<f32, Option<&str>>)| {
        if let (true, Err(Some(flaw))) = (asked(k), side) {
            notices.push(format!(
                "back faces of `{}` are drawn, since it {flaw}",
                plot(k).name()
            ));
        }
        stage.gauge().hiding(side.ok().filter(|_| asked(k)))
    };
    atlas
        .hidden_sides(&stage.deciding_lens)
        .into_iter()
        .enumerate()
        .map(gauge)
        .collect()
}

fn rule(stage: &Stage<'_>, atlas: &Atlas) -> Rule {
    let (settings, lens) = (stage.settings, stage.deciding_lens);
    let reach = atlas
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

fn describe_limits(name: &str, chart: &Chart, patches: &[Patch], notices: &mut Vec<String>) {
    if patches.iter().any(|patch| patch.unbounded) {
        notices.push(format!("`{name}` has jumps, rims, singular points or endless detail in view, where the tolerance is not promised"));
    }
    if chart.cuts_poles {
        let cut = (0..3).filter(|&axis| chart.clip.size()[axis] < Bounds::EVERYWHERE.size()[axis]);
        let limits = |axis: usize| {
            let bounds = chart.bounds();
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
