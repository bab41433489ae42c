//! The verdict on one cell: how to draw it whole, and whether to look at its halves.

use glam::DVec3;
use versine_geometry::Aabb;

use super::cell::{Cell, SAMPLES};
use super::demand::{Bend, Demand};
use super::gauge::Reading;
use super::lattice::Rect;
use super::lineage::{CURVE_CELL, Lineage};
use super::trial::Trials;
use super::{Gauge, Patch, Placement, Unseen};
use crate::surface::chart::{Chart, WIDEST_SAMPLED};

/// Halving a cell has to promise at least this many triangles saved.
const WORTHWHILE: f32 = 7.0;
/// Less will do where the bound is loose, since it also keeps the cell's neighbours from merging.
const WORTH_RESOLVING: f32 = 1.0;
/// After this many forks every further one doubles that price, which keeps planning a small part
/// of a frame with many triangles.
const FREE_FORKS: u32 = 7;

/// Those that a smooth cell beside a rough one is always allowed.
const OWN_FORKS: u32 = 4;
/// Trouble that has forked this often lies along a curve. At a point, it is followed to the end.
const CURVE_FORKS: u32 = 6;
/// In tolerances, the size below which cells on such a curve are specks.
const SPECK: f64 = 4.0;
/// Below `CURVE_CELL` they still fork so often, since a steep cell is larger than it seems.
const TINY_FORKS: u32 = 3;
/// Beside a rough place bounds stay loose, so a cell of up to this many tolerances may be traced.
const BESIDE_TROUBLE: f64 = 32.0;
/// Bounds that are loose after so many forks are loose over an area.
const AREA_FORKS: u32 = 8;
/// Beyond a chart's limit.
const SPARE_FORKS: u32 = 6;
/// The steps across a crease, for each tolerance by which it stands out.
const CREASE_STEPS: f64 = 1.5;
/// In steps of `f32`.
const THINNEST_SEED: u32 = 2048;
/// The most columns or rows in a cell whose error cannot be bounded.
const ROUGH_LEVEL: u32 = 8;

/// A patch of more cells than this may have at most `DENSEST` per square tolerance.
const ALWAYS_ALLOWED_CELLS: f64 = 1024.0;
const DENSEST: f64 = 8.0;
/// The same for a small patch beside a rough place, of which there are many.
const ALLOWED_BESIDE_TROUBLE: f64 = 128.0;

/// A polygon is tried on no cell whose bounds are this many times its size.
const LOOSE: f64 = 4.0;
/// A sliver whose sides are closer than this many tolerances needs no tracing.
const THIN_SLIVER: f64 = 0.25;

/// The most triangles in a patch that the CPU has to trim or trace.
const MOST_TRIMMED: f32 = 64.0;

/// One way to draw a rectangle as a single patch.
#[derive(Clone, Debug)]
pub(super) struct Whole {
    pub patch: Patch,
    pub demand: Option<Demand>,
    /// Whether the demand also holds for triangles that reach beyond the rectangle.
    pub mergeable: bool,
}

/// The same before its levels are rounded, which most cells that are split never need.
pub(super) enum Offer {
    Meeting {
        demand: Demand,
        placement: Placement,
        mergeable: bool,
    },
    Fixed(Patch),
}

impl Offer {
    pub fn meeting(demand: Demand, placement: Placement, mergeable: bool) -> Self {
        Self::Meeting {
            demand,
            placement,
            mergeable,
        }
    }

    pub fn rounded(self) -> Whole {
        match self {
            Self::Meeting {
                demand,
                placement,
                mergeable,
            } => Whole {
                patch: Patch::new(demand.rect(), demand.levels(), placement),
                demand: Some(demand),
                mergeable,
            },
            Self::Fixed(patch) => Whole {
                patch,
                demand: None,
                mergeable: false,
            },
        }
    }
}

pub(super) enum Assessment {
    Unseen(Unseen),
    /// Shaders take over.
    Seed,
    Settled(Whole),
    /// The axis along which halving may pay, and the way to draw it whole, if there is one.
    Split(usize, Option<Offer>),
}

/// With `delegates`, what is smooth and within the precision of `f32` is left to shaders.
/// Without `trials`, nothing is drawn as a polygon.
pub(super) fn assess(
    chart: &Chart,
    gauge: &Gauge,
    cell: &Cell,
    lineage: Lineage,
    delegates: bool,
    trials: Option<&Trials>,
) -> Assessment {
    if let Some(reason) = gauge.misses(cell) {
        return Assessment::Unseen(reason);
    }
    let case = Case {
        chart,
        gauge,
        cell,
        lineage,
        trials,
        reading: gauge.read(cell),
    };
    // In a thin strip or a speck beside a rough place, bounds in `f32` are too loose to plan by.
    let is_thin = |axis: usize| cell.rect.length(axis) / chart.blur[axis] < THINNEST_SEED;
    let delegates = delegates
        && !case.reading.needs_f64
        && !(lineage.was_rough && (is_thin(0) || is_thin(1) || case.is_within(SPECK)));
    if cell.rough != 0 && chart.map.is_trimmed() {
        case.trimmed()
    } else if cell.rough != 0 {
        case.rough().unwrap_or(Assessment::Unseen(Unseen::Empty))
    } else if cell.unresolved != 0 || case.reading.looming {
        match case.bounded() {
            Assessment::Settled(whole) if delegates && whole.demand.is_some() => Assessment::Seed,
            verdict => verdict,
        }
    } else if delegates {
        Assessment::Seed
    } else {
        case.sampled()
    }
}

struct Case<'a> {
    chart: &'a Chart,
    gauge: &'a Gauge,
    cell: &'a Cell,
    lineage: Lineage,
    trials: Option<&'a Trials>,
    reading: Reading,
}

impl Case<'_> {
    fn verdict(&self, offer: Offer, split: Option<usize>) -> Assessment {
        match split {
            Some(axis) => Assessment::Split(axis, Some(offer)),
            None => Assessment::Settled(self.curbed(offer.rounded())),
        }
    }

    /// The samples show all there is.
    fn sampled(&self) -> Assessment {
        let demand = Demand::of(self.cell.rect, &self.reading.bends);
        let ideal = demand.ideal();
        if self.gauge.faces_away(&self.reading, ideal) {
            return Assessment::Unseen(Unseen::FacingAway);
        }
        let refine = self.wastes(ideal, ideal) && self.may_fork(ideal);
        let split = if refine {
            self.pick(self.chart.axes, self.cell.bendier_axis())
        } else {
            None
        };
        self.verdict(Offer::meeting(demand, self.placement(), true), split)
    }

    /// The chart is smooth, but only interval bounds can be trusted.
    fn bounded(&self) -> Assessment {
        let cell = self.cell;
        let sampled = Demand::of(cell.rect, &self.reading.bends);
        let (bound, mergeable) = self.interval_demand();
        let (wanted, seen) = (bound.ideal(), sampled.ideal());
        let by_samples = || {
            let is_fewer =
                |levels: &[f32; 2]| LOOSE as f32 * triangles(*levels) < triangles(wanted);
            Some(seen)
                .filter(is_fewer)
                .and_then(|seen| self.levels_by_samples(seen))
                .filter(is_fewer)
        };
        // Around a pole that cancels out, a few flat cells get their bounds only further down.
        let is_worth_more = || {
            self.forks() < self.chart.most_forks + SPARE_FORKS
                && cell.unevenness() * self.reading.scale < THIN_SLIVER
                && self.lineage.uneven_forks > 0
                && by_samples().is_none()
        };
        let may_fork = self.may_fork(seen) || is_worth_more();
        let split = if !self.wastes(wanted, seen) || !may_fork || self.hugs_a_curve() {
            None
        } else if self.reading.looming {
            // Samples may all fall on cusps, where the speed is zero.
            let nominal = self.nominal_lengths();
            let [wide, tall] = [0, 1].map(|axis| match cell.unresolved >> axis & 1 {
                0 => cell.lengths[axis],
                _ => cell.lengths[axis].max(nominal[axis]),
            });
            self.pick(self.chart.axes, usize::from(tall > wide))
        } else {
            self.pick(self.chart.axes, self.doubtful_axis())
        };
        // Where refining has to stop, a bound that is still far off would only waste triangles.
        let hopeless = triangles(wanted) > 16.0 * triangles(seen) + 64.0;
        if (split.is_some() || hopeless || self.hugs_a_curve())
            && self.is_beside_trouble(seen)
            && let Some(traced) = self.traced()
        {
            return traced;
        }
        if split.is_none()
            && let Some(levels) = by_samples()
        {
            let patch = Patch::new(
                cell.rect,
                levels.map(|level| level.ceil() as u32),
                self.placement(),
            );
            return self.verdict(Offer::Fixed(patch), None);
        }
        let offer = if split.is_none() && (hopeless || self.hugs_a_curve()) {
            Offer::Fixed(self.unbounded(sampled.levels(), self.placement()))
        } else {
            Offer::meeting(bound, self.placement(), mergeable)
        };
        self.verdict(offer, split)
    }

    /// Where bounds stay loose over a wide area, as for a high power, they only have to show that nothing
    /// stands out of a small cell. A crease between its samples shows in their positions.
    fn levels_by_samples(&self, seen: [f32; 2]) -> Option<[f32; 2]> {
        let (cell, scale) = (self.cell, self.reading.scale);
        let size = cell.hull().diagonal() * scale;
        let is_one_of_many = self.forks() >= AREA_FORKS && size <= 2.0 * BESIDE_TROUBLE;
        let is_tight = |bounds: Aabb| bounds.diagonal() * scale <= 2.0 * size + SPECK;
        let is_contained = || {
            is_tight(cell.bounds)
                || is_tight(self.chart.map.narrow_bounds(self.chart.ranges(cell.rect)))
        };
        let crease = (CREASE_STEPS * cell.unevenness() * scale) as f32;
        let levels = seen.map(|level| level.max(crease).max(1.0));
        (is_one_of_many
            && !self.reading.looming
            && triangles(levels) <= MOST_TRIMMED
            && is_contained())
        .then_some(levels)
    }

    /// The chart is smooth, and a trimming curve crosses the cell.
    fn trimmed(&self) -> Assessment {
        let (cell, scale) = (self.cell, self.reading.scale);
        let trusted = cell.unresolved == 0 && !self.reading.looming;
        let demand = if trusted {
            Demand::of(cell.rect, &self.reading.bends)
        } else {
            self.interval_demand().0
        };
        // Triangles are cut along chords of the curve, which miss it by at most twice its stray.
        let straight = cell
            .trim_stray
            .is_some_and(|stray| 2.0 * stray * scale <= 1.0);
        let speck = cell.lengths[0].max(cell.lengths[1]) * scale <= 1.0;
        let done = speck || (straight && triangles(demand.ideal()) <= MOST_TRIMMED);
        let longer = usize::from(cell.lengths[1] > cell.lengths[0]);
        let split = self
            .pick(0b11, longer)
            .filter(|_| !done && self.may_fork([1.0; 2]));
        match split {
            Some(axis) => Assessment::Split(axis, None),
            None => {
                // Cutting would lose a strip that passes between its corners.
                let is_lost = speck && cell.trim_stray.is_none() && !self.keeps_a_corner();
                let placement = if is_lost {
                    Placement::Host
                } else {
                    Placement::Cut
                };
                self.verdict(Offer::meeting(demand, placement, false), None)
            }
        }
    }

    fn keeps_a_corner(&self) -> bool {
        let Rect { lo, hi } = self.cell.rect;
        let is_kept = |site: [u32; 2]| {
            self.chart
                .position(self.chart.parameters(site.map(f64::from)))
                .is_finite()
        };
        [lo, hi, [lo[0], hi[1]], [hi[0], lo[1]]]
            .into_iter()
            .any(is_kept)
    }

    /// The chart may jump, crease or end. `None` where nothing of it is within its limits.
    fn rough(&self) -> Option<Assessment> {
        let cell = self.cell;
        let weights = self.gauge.weights_in(cell.bounds);
        let crease = cell.crease_limit.map(|limit| 2.0 * limit.dot(weights));
        if crease.iter().all(|&level| level <= 3.0) {
            let patch = Patch::new(
                cell.rect,
                crease.map(|level| level.ceil() as u32),
                self.placement(),
            );
            return Some(self.verdict(Offer::Fixed(patch), None));
        }

        // However rough it is, so small a part cannot miss.
        let is_defined = || cell.samples.iter().all(|own| own.offset.is_finite());
        if !cell.clipped && cell.bounds.size().dot(weights) <= THIN_SLIVER && is_defined() {
            let patch = Patch::new(cell.rect, [1; 2], Placement::Host);
            return Some(self.verdict(Offer::Fixed(patch), None));
        }

        let along_curve = self.lineage.rough_forks >= CURVE_FORKS;
        let beyond_clip = |sample: &super::cell::Sample| {
            sample.offset.is_finite()
                && !self
                    .chart
                    .clip
                    .contains(cell.origin + sample.offset.as_dvec3())
        };
        if along_curve && cell.samples.iter().all(beyond_clip) {
            return None;
        }
        let sliver = [0, 1].map(|axis| !self.chart.can_split(cell.rect, axis));
        let needs_tracing = |axis: usize| {
            let is_steep = sliver[axis] && cell.lengths[axis] * self.reading.scale > THIN_SLIVER;
            // Intervals may suspect a whole band, where two sides of a `min` run close together.
            let is_band =
                self.lineage.rough_forks >= CURVE_FORKS && self.nominal_size()[axis] <= SPECK;
            cell.rough == 1 << axis
                && !self.chart.is_curve()
                && (is_steep || (is_band && !sliver[axis]))
        };
        let is_strip = needs_tracing(0) || needs_tracing(1);
        let is_narrow = cell
            .rect
            .shares()
            .iter()
            .all(|&share| share <= WIDEST_SAMPLED);
        if (is_strip || (cell.rough == 0b11 && is_narrow))
            && let Some(traced) = self.traced()
        {
            return Some(traced);
        }

        let settled = cell.rough == 0b11 && self.hugs_a_curve();
        let lengths = self.nominal_lengths();
        let axes = if is_strip { 0b11 } else { cell.rough };
        let split = self.pick(axes, usize::from(lengths[1] > lengths[0]));
        let split = split
            .or_else(|| self.pick(cell.unresolved, 0))
            .filter(|_| !settled && self.may_fork([1.0; 2]));
        if let Some(axis) = split {
            return Some(Assessment::Split(axis, None));
        }

        // Across a sliver nothing can be done. Along it the samples still hold.
        let keep = |part: [f32; 4], kept: bool| if kept { part } else { [0.0; 4] };
        let bends = self.reading.bends.map(|bend| Bend {
            uu: keep(bend.uu, !sliver[0]),
            uv: keep(bend.uv, !sliver[0] && !sliver[1]),
            vv: keep(bend.vv, !sliver[1]),
        });
        let levels = Demand::of(cell.rect, &bends).levels();
        let placement = if cell.broken {
            Placement::Cut
        } else {
            Placement::Host
        };
        let mut patch = self.unbounded(levels.map(|level| level.min(ROUGH_LEVEL)), placement);
        if cell.rough != 0b11 && sliver[cell.rough as usize - 1] {
            patch = Patch::new(cell.rect, levels, placement);
            patch.unbounded = cell.lengths[cell.rough as usize - 1] * self.reading.scale > 1.0;
        }
        patch.unbounded &= cell
            .lengths
            .iter()
            .any(|length| length * self.reading.scale > THIN_SLIVER);
        Some(self.verdict(Offer::Fixed(patch), None))
    }

    /// Whether a smooth cell is worth trying as a polygon. `seen` is the grid that its samples ask for.
    fn is_beside_trouble(&self, seen: [f32; 2]) -> bool {
        let (chart, cell, lineage) = (self.chart, self.cell, self.lineage);
        let is_stuck =
            |axis: usize| cell.unresolved >> axis & 1 == 1 && !chart.can_split(cell.rect, axis);
        let middle = || {
            chart
                .parameters([0, 1].map(|axis| cell.rect.middle(axis).into()))
                .into()
        };
        // Detail without end, as in sin(1 / r), forks again and again.
        let is_rare =
            lineage.tiny_forks <= TINY_FORKS && lineage.forks - lineage.rough_forks <= CURVE_FORKS;
        lineage.was_rough
            && !chart.has_sampled_bounds
            && is_rare
            && !self.reading.looming
            && (self.is_within(BESIDE_TROUBLE) || is_stuck(0) || is_stuck(1))
            && (triangles(seen) <= MOST_TRIMMED || chart.may_slide(middle(), self.reading.scale))
    }

    /// The cell as one polygon, if that keeps the promise.
    fn traced(&self) -> Option<Assessment> {
        let (chart, rect) = (self.chart, self.cell.rect);
        let is_small = self.is_within(SPECK);
        let is_speck =
            is_small && (self.lineage.rough_forks >= CURVE_FORKS || self.lineage.tiny_forks > 0);
        // Bounds far beyond the cell would leave room for anything, however good the polygon is.
        let [wide, tall] = self.nominal_lengths();
        let is_loose = !chart.cuts_poles
            && self.cell.bounds.diagonal() > LOOSE * (self.cell.radius + wide + tall);
        let is_sliver = !chart.can_split(rect, 0) || !chart.can_split(rect, 1);
        let may_hold =
            chart.is_singular && !chart.is_curve() && (is_small || is_sliver || !is_loose);
        let holds = may_hold && self.trials?.hold(chart, self.gauge, rect, is_speck);
        holds.then(|| {
            self.verdict(
                Offer::Fixed(Patch::new(rect, [1; 2], Placement::Traced)),
                None,
            )
        })
    }

    /// Stops a patch from chasing detail far below a pixel, as in sin(1 / x) near zero.
    fn curbed(&self, mut whole: Whole) -> Whole {
        let cells = f64::from(whole.patch.inner[0]) * f64::from(whole.patch.inner[1]);
        if cells > ALLOWED_BESIDE_TROUBLE && cells > self.most_cells() {
            whole.patch.coarsen(cells / self.most_cells());
            (whole.patch.unbounded, whole.demand, whole.mergeable) = (true, None, false);
        }
        whole
    }

    fn most_cells(&self) -> f64 {
        let [wide, tall] = self.nominal_size();
        let is_beside = self.lineage.was_rough && wide.max(tall) <= BESIDE_TROUBLE;
        let least = if is_beside {
            ALLOWED_BESIDE_TROUBLE
        } else {
            ALWAYS_ALLOWED_CELLS
        };
        least.max(DENSEST * wide.max(1.0) * tall.max(1.0))
    }

    /// A patch drawn as well as the samples allow, with no promise.
    fn unbounded(&self, levels: [u32; 2], placement: Placement) -> Patch {
        let mut patch = Patch::new(
            self.cell.rect,
            if self.hugs_a_curve() { [1; 2] } else { levels },
            placement,
        );
        // A flat speck, such as the middle of sin(r) / r, is not worth a notice.
        patch.unbounded =
            !self.is_within(SPECK) || self.cell.unevenness() * self.reading.scale > 1.0;
        patch
    }

    /// The demand by interval bounds, and whether it holds beyond the cell.
    fn interval_demand(&self) -> (Demand, bool) {
        let cell = self.cell;
        let weights = self.gauge.weights_in(cell.bounds);
        let spare = 1.0 - (cell.rounding * self.reading.scale).min(0.5);
        let demand = |weights: DVec3, spare: f64| {
            // A weight of zero must silence an infinite bound.
            let part = |limit: DVec3| limit.min(DVec3::splat(1e30)).dot(weights) / spare;
            Demand::of(cell.rect, &[Bend::at_most(cell.sag_limit.map(part))])
        };
        let curved = demand(weights, spare);

        // A coordinate that hardly varies cannot miss by more than it varies, however it ripples.
        let swings = cell.bounds.size() * weights;
        let slight = swings.cmplt(DVec3::splat(0.9 * spare));
        let left = spare - DVec3::select(slight, swings, DVec3::ZERO).element_sum();
        if slight.any() && left > 0.05 && !cell.clipped {
            let calm = demand(DVec3::select(slight, DVec3::ZERO, weights), left);
            if triangles(calm.ideal()) + WORTHWHILE < triangles(curved.ideal()) {
                return (calm, false);
            }
        }
        (curved, true)
    }

    /// Whether a grid of `levels` has notably more triangles than the samples call for on
    /// average. `seen` is the grid that the worst of them calls for.
    fn wastes(&self, levels: [f32; 2], seen: [f32; 2]) -> bool {
        let Reading { bends, shown, .. } = &self.reading;
        let errors = bends
            .iter()
            .zip(shown)
            .map(|(bend, &shown)| if shown { bend.error_at(seen) } else { 0.0 });
        let used = errors.sum::<f32>() / SAMPLES as f32;
        // With one row, the count only grows with the root of the error.
        let used = if seen[0].min(seen[1]) <= 1.0 {
            used.sqrt()
        } else {
            used
        };
        let waste = triangles(levels) - (triangles(seen) * used.min(1.0)).max(2.0);
        waste > self.price()
    }

    /// The triangles that halving this cell has to promise.
    fn price(&self) -> f32 {
        let least = if self.cell.unresolved == 0 {
            WORTHWHILE
        } else {
            WORTH_RESOLVING
        };
        least + WORTHWHILE * ((1_u64 << self.forks().saturating_sub(FREE_FORKS).min(32)) - 1) as f32
    }

    /// Trouble at a point has a smooth cell beside it at every level. After a few forks of their own,
    /// those share one allowance.
    fn forks(&self) -> u32 {
        let Lineage {
            forks,
            uneven_forks,
            rough_forks,
            ..
        } = self.lineage;
        let shares = self.cell.rough == 0 && forks - rough_forks >= OWN_FORKS;
        forks + if shares { uneven_forks } else { 0 }
    }

    /// Past the chart's limit, only triangles that the samples really ask for justify a fork, and
    /// the few cells next to the eye.
    fn may_fork(&self, seen: [f32; 2]) -> bool {
        let (forks, limit) = (self.forks(), self.chart.most_forks);
        let earned = || triangles(seen).min(self.most_cells() as f32) > self.price();
        forks < limit
            || (forks < 2 * limit && self.cell.rough == 0 && (self.reading.looming || earned()))
    }

    /// The axis along which the interval bound is in most doubt.
    fn doubtful_axis(&self) -> usize {
        match self.cell.unresolved {
            0b01 => 0,
            0b10 => 1,
            _ => self.cell.bendier_axis(),
        }
    }

    /// The `preferred` axis if it is among `axes` and can be split, or else the other one.
    fn pick(&self, axes: u8, preferred: usize) -> Option<usize> {
        let allowed =
            |axis: &usize| axes >> axis & 1 == 1 && self.chart.can_split(self.cell.rect, *axis);
        [preferred, 1 - preferred].into_iter().find(allowed)
    }

    fn nominal_lengths(&self) -> [f64; 2] {
        self.chart.nominal_lengths(self.cell.rect)
    }

    fn nominal_size(&self) -> [f64; 2] {
        self.cell.nominal_size(self.chart, self.gauge)
    }

    /// Whether this is one of many cells at a rough place, and as small as those get.
    fn hugs_a_curve(&self) -> bool {
        let is_many = self.cell.rough == 0 || self.lineage.rough_forks >= CURVE_FORKS;
        is_many && self.lineage.tiny_forks >= TINY_FORKS && self.is_within(CURVE_CELL)
    }

    fn is_within(&self, tolerances: f64) -> bool {
        self.nominal_size().iter().all(|&size| size <= tolerances)
    }

    fn placement(&self) -> Placement {
        if self.reading.needs_f64 {
            Placement::Host
        } else {
            Placement::Device
        }
    }
}

fn triangles(levels: [f32; 2]) -> f32 {
    2.0 * levels[0] * levels[1]
}
