//! Divides the domains of an atlas between shaders and the CPU, which keeps what needs a cut or `f64`.

use std::sync::Arc;

use super::lattice::Rect;
use super::refine::{Choice, Node};
use super::{BUDGET, Forest, Gauge, Layout, Patch, Placement, Vantage, fit_budget};
use crate::Culled;
use crate::surface::chart::{Atlas, Chart};

/// Two seeds stay apart if rounding takes more than this share of what it may in either, since the one
/// that they would make has to allow for the worse throughout.
const SLIGHT_ROUNDING: f64 = 0.04;

/// How one rectangle is drawn.
#[derive(Clone, Debug)]
pub(super) enum Cover {
    Nothing,
    Hosted,
    /// With how far `f32` may move a vertex, and whether that is slight.
    Seed(f64, bool),
    /// The axis, and each part with its rectangle.
    Split(usize, Box<[(Rect, Cover); 2]>),
}

pub(crate) struct Partition {
    /// For each chart.
    pub(super) covers: Vec<(Rect, Cover)>,
    /// For each chart, those of the CPU and the seeds. Empty if shaders have everything.
    pub patches: Vec<Vec<Patch>>,
    pub layouts: Vec<Layout>,
    pub culled: Culled,
    /// By how many times the budget may have grown the error, if it did.
    pub excess: Option<f64>,
    /// The least distance that any cell was planned for.
    nearest: f64,
    /// The charts that were left to shaders without a look at their cells.
    uncut: Vec<usize>,
}

impl Partition {
    /// Whether shaders can have everything. This is quick enough for every frame.
    pub fn is_needless(atlas: &Atlas, gauge: &Gauge) -> bool {
        puffin::profile_function!();
        let is_far = |(hull, rounding)| rounding <= gauge.allowed_rounding(hull);
        atlas.chart(0).map.subdivision().is_some()
            || atlas.rounding().is_some_and(|all| {
                is_far(all) || atlas.charts().iter().all(|own| suits_shaders(own, gauge))
            })
    }

    /// Whether `f32` is still enough for the charts that shaders have whole.
    pub fn holds_for(&self, atlas: &Atlas, gauge: &Gauge) -> bool {
        (self.uncut.iter()).all(|&chart| suits_shaders(atlas.chart(chart), gauge))
    }

    /// Every chart as one seed.
    pub fn whole(atlas: &Atlas) -> Self {
        Self {
            covers: atlas.charts().iter().map(|chart| one_seed(chart)).collect(),
            patches: Vec::new(),
            layouts: Vec::new(),
            culled: Culled::default(),
            excess: None,
            uncut: Vec::new(),
            nearest: f64::INFINITY,
        }
    }

    /// For the cameras of a vantage, and with how far those reach.
    pub fn for_all(atlas: &Atlas, vantage: Vantage) -> (Self, Vantage) {
        let gauge = Gauge::from_all(vantage);
        let partition = Self::new(atlas, &mut Forest::default(), |_| gauge.clone());
        let vantage = vantage.reaching(partition.nearest);
        (partition, vantage)
    }

    pub fn new(
        atlas: &Atlas,
        forest: &mut Forest,
        gauge_of: impl Fn(usize) -> Gauge + Sync,
    ) -> Self {
        puffin::profile_function!();
        let charts = atlas.charts();
        let is_seed = |(k, chart): (usize, &Arc<Chart>)| suits_shaders(chart, &gauge_of(k));
        let are_seeds: Vec<bool> = charts.iter().enumerate().map(is_seed).collect();
        let found = forest.down_to_seeds(
            charts,
            |k| (!are_seeds[k]).then(|| gauge_of(k)),
            |root, gauge| {
                let mut walk = Walk::new(gauge);
                let cover = walk.cover(root);
                (cover, walk.hosted, walk.culled, walk.nearest)
            },
        );

        let mut all = Self::whole(atlas);
        for (k, found) in found.into_iter().enumerate() {
            let mut patches = Vec::new();
            if let Some((cover, hosted, culled, nearest)) = found {
                (all.covers[k].1, patches) = (cover, hosted);
                all.culled.add(culled);
                all.nearest = all.nearest.min(nearest);
            } else if are_seeds[k] {
                all.uncut.push(k);
            } else {
                all.covers[k].1 = Cover::Nothing;
                all.culled.frustum += 1;
            }
            patches.sort_by(|a, b| a.depth.total_cmp(&b.depth));
            add_seeds(&all.covers[k], &mut patches);
            all.patches.push(patches);
        }
        all.excess = fit_budget(&mut all.patches, BUDGET);
        all.layouts = Layout::of(atlas, &all.patches, &gauge_of(0));
        all
    }
}

fn suits_shaders(chart: &Chart, gauge: &Gauge) -> bool {
    chart.rounds_within(|bounds| gauge.allowed_rounding(bounds))
}

fn one_seed(chart: &Chart) -> (Rect, Cover) {
    match chart.map.subdivision() {
        Some(own) => (own.extent(), Cover::Seed(0.0, true)),
        None => {
            let cancellation = chart.smooth().map_or(0.0, |own| own.cancellation);
            (Rect::WHOLE, Cover::Seed(cancellation, true))
        }
    }
}

fn add_seeds((rect, cover): &(Rect, Cover), patches: &mut Vec<Patch>) {
    match cover {
        Cover::Seed(..) => patches.push(Patch::new(*rect, [1; 2], Placement::Seed)),
        Cover::Split(_, parts) => parts.iter().for_each(|part| add_seeds(part, patches)),
        Cover::Nothing | Cover::Hosted => {}
    }
}

/// Reads one tree.
struct Walk<'a> {
    gauge: &'a Gauge,
    hosted: Vec<Patch>,
    culled: Culled,
    nearest: f64,
}

impl<'a> Walk<'a> {
    fn new(gauge: &'a Gauge) -> Self {
        Self {
            gauge,
            hosted: Vec::new(),
            culled: Culled::default(),
            nearest: f64::INFINITY,
        }
    }

    fn cover(&mut self, node: &Node) -> Cover {
        let (cell, gauge) = (&node.cell, self.gauge);
        let mut leaf = |cover| {
            self.nearest = self.nearest.min(gauge.distance_to(cell.hull()));
            cover
        };
        match (&node.choice, &node.parts) {
            (Choice::Whole(patch), _) => {
                let depth = gauge.depth_of(cell.origin);
                self.hosted.push(Patch { depth, ..*patch });
                leaf(Cover::Hosted)
            }
            (Choice::Seed, _) => {
                let slight = SLIGHT_ROUNDING * gauge.allowed_rounding(cell.hull());
                leaf(Cover::Seed(cell.rounding, cell.rounding <= slight))
            }
            (Choice::Parts, Some((axis, parts))) => {
                match (parts.each_ref()).map(|part| (part.cell.rect, self.cover(part))) {
                    [(_, Cover::Nothing), (_, Cover::Nothing)] => Cover::Nothing,
                    [(_, Cover::Seed(a, true)), (_, Cover::Seed(b, true))] => {
                        Cover::Seed(a.max(b), true)
                    }
                    parts => Cover::Split(*axis, Box::new(parts)),
                }
            }
            (Choice::Unseen(reason), _) => {
                reason.count_in(&mut self.culled);
                Cover::Nothing
            }
            (Choice::Parts, None) => Cover::Nothing,
        }
    }
}
