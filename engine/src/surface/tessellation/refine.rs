//! The pixel measure: a tree of cells, cut where it gives the fewest triangles.
//!
//! Cells are halved while that may pay, and on the way back up two halves are drawn as one patch
//! wherever that turns out cheaper. The tree only saves evaluating the chart again: the result
//! depends on the gauge alone, never on earlier frames.

use std::sync::Arc;

use rayon::prelude::*;

use super::assess::{Assessment, Offer, Whole, assess};
use super::cell::Cell;
use super::demand::Demand;
use super::lattice::Rect;
use super::lineage::Lineage;
use super::trial::Trials;
use super::{Gauge, Patch, Placement, Unseen};

use crate::surface::chart::Chart;
use crate::{Culled, Monitor};

/// Below this many forks a subtree is worth a task of its own.
const PARALLEL_FORKS: u32 = 7;

/// The cells of one plot's charts, at one setting of its sliders.
#[derive(Default)]
pub(crate) struct Forest {
    /// A chart that has never been in view has no root.
    trees: Vec<(Arc<Chart>, Option<Box<Node>>)>,
    /// Once this is cancelled, no cell is looked at, and the patches are of no use.
    pub monitor: Option<Arc<Monitor>>,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub cell: Cell,
    /// The axis that was split, and the two parts.
    pub parts: Option<(usize, Box<[Node; 2]>)>,
    pub choice: Choice,
}

/// What all the cells of one tree are judged by.
#[derive(Clone, Copy)]
struct Criteria<'a> {
    chart: &'a Chart,
    gauge: &'a Gauge,
    delegates: bool,
    trials: Option<&'a Trials>,
    monitor: Option<&'a Monitor>,
}

#[derive(Clone, Debug)]
pub(super) enum Choice {
    Unseen(Unseen),
    Seed,
    Whole(Patch),
    Parts,
}

/// The best way found to draw a subtree.
#[derive(Default)]
struct Optimum {
    cost: f32,
    demand: Option<Demand>,
    /// Whether the demand covers the whole rectangle, so that one grid may span it.
    mergeable: bool,
    needs_f64: bool,
}

impl Forest {
    /// The patches of each chart, the nearest first, so that the depth test spares shading the rest.
    pub fn patches(
        &mut self,
        charts: &[Arc<Chart>],
        gauge_of: impl Fn(usize) -> Gauge + Sync,
        culled: &mut Culled,
    ) -> Vec<Vec<Patch>> {
        if let [chart] = charts
            && let Some(own) = chart.map.subdivision()
        {
            return vec![own.adaptive(&gauge_of(0), culled)];
        }
        let found = self.refine(
            charts,
            |k| Some(gauge_of(k)),
            false,
            |root, gauge, _| {
                puffin::profile_scope!("collect patches");
                let (mut patches, mut culled) = (Vec::new(), Culled::default());
                root.collect(gauge, &mut patches, &mut culled);
                patches.sort_by(|a, b| a.depth.total_cmp(&b.depth));
                (patches, culled)
            },
        );
        let own = |found: Option<(Vec<Patch>, Culled)>| {
            culled.frustum += u64::from(found.is_none());
            let (patches, own) = found.unwrap_or_default();
            culled.add(own);
            patches
        };
        found.into_iter().map(own).collect()
    }

    /// The cheapest grid that, laid on every chart, is nowhere coarser than the patches have to be.
    pub fn uniform_grid(&mut self, charts: &[Arc<Chart>], gauge: &Gauge) -> [u32; 2] {
        let mut all = Demand::none(Rect::WHOLE);
        self.refine(
            charts,
            |_| Some(gauge.clone()),
            false,
            |_, _, outcome| outcome.demand,
        )
        .iter()
        .flatten()
        .flatten()
        .for_each(|demand| all.include(demand));
        all.levels()
    }

    /// Grows the trees only as far as shaders cannot, and hands each root to `read`.
    pub(super) fn down_to_seeds<T: Send>(
        &mut self,
        charts: &[Arc<Chart>],
        gauge_of: impl Fn(usize) -> Option<Gauge> + Sync,
        read: impl Fn(&Node, &Gauge) -> T + Sync,
    ) -> Vec<Option<T>> {
        self.refine(charts, gauge_of, true, |root, gauge, _| read(root, gauge))
    }

    /// `None` for a chart that has no gauge, or lies outside its view.
    fn refine<T: Send>(
        &mut self,
        charts: &[Arc<Chart>],
        gauge_of: impl Fn(usize) -> Option<Gauge> + Sync,
        delegates: bool,
        read: impl Fn(&Node, &Gauge, Optimum) -> T + Sync,
    ) -> Vec<Option<T>> {
        puffin::profile_function!();
        self.trees.truncate(charts.len());
        self.trees.extend(
            charts[self.trees.len()..]
                .iter()
                .map(|chart| (Arc::clone(chart), None)),
        );
        let grow = |(k, (known, root)): (usize, &mut (Arc<Chart>, Option<Box<Node>>))| {
            let (chart, lineage) = (&charts[k], Lineage::default());
            if !Arc::ptr_eq(known, chart) {
                (*known, *root) = (Arc::clone(chart), None);
            }
            let gauge = &gauge_of(k).filter(|gauge| !gauge.misses_box(chart.hull))?;
            let root = root.get_or_insert_with(|| Box::new(Node::new(chart, Rect::WHOLE)));
            let mut settle = |trials| {
                puffin::profile_scope!("assess, split and merge");
                let judge = Criteria {
                    chart,
                    gauge,
                    delegates,
                    trials,
                    monitor: self.monitor.as_deref(),
                };
                root.settle(judge, judge.assess(&root.cell, lineage), lineage)
            };
            let trials = Trials::default();
            let mut outcome = settle(Some(&trials));
            if trials.have_run_out() {
                outcome = settle(None);
            }
            Some(read(root, gauge, outcome))
        };
        self.trees.par_iter_mut().enumerate().map(grow).collect()
    }
}

impl Criteria<'_> {
    fn assess(self, cell: &Cell, lineage: Lineage) -> Assessment {
        if self.monitor.is_some_and(Monitor::is_cancelled)
            || self.trials.is_some_and(Trials::have_run_out)
        {
            return Assessment::Unseen(Unseen::Empty);
        }
        assess(
            self.chart,
            self.gauge,
            cell,
            lineage,
            self.delegates,
            self.trials,
        )
    }
}

impl Node {
    fn new(chart: &Chart, rect: Rect) -> Self {
        Self {
            cell: Cell::new(chart, rect),
            parts: None,
            choice: Choice::Unseen(Unseen::Empty),
        }
    }

    fn settle(&mut self, judge: Criteria<'_>, assessment: Assessment, lineage: Lineage) -> Optimum {
        let Assessment::Split(axis, own) = assessment else {
            self.parts = None;
            self.choice = match assessment {
                Assessment::Settled(whole) => return self.keep(whole),
                Assessment::Unseen(reason) => Choice::Unseen(reason),
                _ => Choice::Seed,
            };
            return Optimum::default();
        };

        let [first, second] = self.settle_parts(judge, axis, lineage);
        let rect = self.cell.rect;
        let mut demand = Demand::none(rect);
        first
            .demand
            .iter()
            .chain(&second.demand)
            .for_each(|part| demand.include(part));
        let mergeable = first.mergeable && second.mergeable;
        let needs_f64 = first.needs_f64 || second.needs_f64;
        let placement = if needs_f64 {
            Placement::Host
        } else {
            Placement::Device
        };
        // The parts were sampled more densely, so their word counts for more than this cell's.
        let cost = first.cost + second.cost;
        let offer = if mergeable {
            let [columns, rows] = demand.ideal();
            (2.0 * columns * rows <= cost).then(|| Offer::meeting(demand.clone(), placement, true))
        } else {
            own
        };
        match offer.map(Offer::rounded) {
            Some(whole) if whole.patch.cost() <= cost => self.keep(whole),
            _ => {
                self.choice = Choice::Parts;
                Optimum {
                    cost,
                    demand: Some(demand),
                    mergeable,
                    needs_f64,
                }
            }
        }
    }

    fn keep(
        &mut self,
        Whole {
            patch,
            demand,
            mergeable,
        }: Whole,
    ) -> Optimum {
        self.choice = Choice::Whole(patch);
        Optimum {
            cost: patch.cost(),
            demand,
            mergeable,
            needs_f64: patch.placement != Placement::Device,
        }
    }

    fn settle_parts(
        &mut self,
        judge: Criteria<'_>,
        axis: usize,
        mut lineage: Lineage,
    ) -> [Optimum; 2] {
        self.parts.take_if(|(split, _)| *split != axis);
        let (cell, chart) = (&self.cell, judge.chart);
        let (_, parts) = self.parts.get_or_insert_with(|| {
            puffin::profile_scope!("sample and enclose");
            let at = if cell.rough == 1 << axis {
                isolate(chart, cell.rect, axis)
            } else {
                cell.rect.middle(axis)
            };
            (
                axis,
                Box::new(
                    cell.rect
                        .split_at(axis, at)
                        .map(|rect| Node::new(chart, rect)),
                ),
            )
        });
        let [first, second] = &mut **parts;
        lineage.was_rough |= cell.rough != 0;
        let [a, b] = [&first.cell, &second.cell].map(|cell| judge.assess(cell, lineage));
        let forks = [&a, &b]
            .iter()
            .all(|found| matches!(found, Assessment::Split(..)));
        lineage = lineage.below(chart, judge.gauge, cell, [&first.cell, &second.cell], forks);

        let first = move || first.settle(judge, a, lineage);
        let second = move || second.settle(judge, b, lineage);
        if forks && lineage.forks <= PARALLEL_FORKS {
            rayon::join(first, second).into()
        } else {
            [first(), second()]
        }
    }

    fn collect(&self, gauge: &Gauge, patches: &mut Vec<Patch>, culled: &mut Culled) {
        match (&self.choice, &self.parts) {
            (Choice::Whole(patch), _) => patches.push(Patch {
                depth: gauge.depth_of(self.cell.origin),
                ..*patch
            }),
            (Choice::Parts, Some((_, parts))) => parts
                .iter()
                .for_each(|part| part.collect(gauge, patches, culled)),
            (Choice::Unseen(reason), _) => {
                reason.count_in(culled);
                patches.extend(reason.shown(&self.cell, gauge));
            }
            _ => {}
        }
    }
}

/// Where to split a rectangle whose trouble runs straight across `axis`, as in `floor(x)`.
///
/// Splitting right beside the trouble leaves one sliver, where halving would leave twenty strips.
fn isolate(chart: &Chart, whole: Rect, axis: usize) -> u32 {
    let mut rect = whole;
    while chart.can_split(rect, axis) {
        let [first, second] = rect.halves(axis);
        rect = match (chart.is_rough(first), chart.is_rough(second)) {
            (true, false) => first,
            (false, true) => second,
            (true, true) => return rect.middle(axis),
            (false, false) => return whole.middle(axis),
        };
    }
    if rect.lo[axis] > whole.lo[axis] {
        rect.lo[axis]
    } else {
        rect.hi[axis]
    }
}
