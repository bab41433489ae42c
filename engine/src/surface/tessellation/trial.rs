//! Tries a [`Polygon`] on a cell, and measures it against the surface both ways.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicU32, Ordering};

use glam::{DVec2, DVec3};
use versine_geometry::Aabb;
use versine_geometry::mesh::distance_squared;

use super::Gauge;
use super::fill::Fill;
use super::lattice::{Rect, Side, Site};
use super::polygon::{OutlinePoint, Polygon, trace_edge};
use crate::surface::chart::{Chart, SLIDING_REACH};

/// In tolerances: the error at equal parameters, and the distance where a triangle may slide. Both
/// leave room for the other triangles that a neighbour's vertices bring.
const MOST_ERROR: f64 = 0.8;
const MOST_DISTANCE: f64 = 1.1;
/// Beyond this error at equal parameters, the distances are in doubt too.
const MOST_FINAL_ERROR: f64 = 4.0;
/// A polygon with more corners is better off split.
const MOST_CORNERS: usize = 40;
/// So is one with more points that need a search for the surface.
const MOST_SEARCHES: usize = 80;
/// The rectangles in which to look for what samples miss.
const MOST_RECTS: usize = 400;
/// Off the lattice, where the thin pieces of `sign` and `==` lie.
const SHARES: [f64; 3] = [0.0413, 0.4871, 0.9623];

/// The polygons that one tree may try.
const MOST_TRIALS: u32 = 1 << 15;

/// Counts a tree's trials. Whether they run out does not depend on the order of the threads.
#[derive(Default)]
pub(super) struct Trials(AtomicU32);

impl Trials {
    pub fn have_run_out(&self) -> bool {
        self.0.load(Ordering::Relaxed) > MOST_TRIALS
    }

    pub fn hold(&self, chart: &Chart, gauge: &Gauge, rect: Rect, is_speck: bool) -> bool {
        self.0.fetch_add(1, Ordering::Relaxed);
        polygon_holds(chart, gauge, rect, is_speck)
    }
}

struct Trial<'a> {
    chart: &'a Chart,
    gauge: &'a Gauge,
    rect: Rect,
    window: [DVec2; 2],
    triangles: Vec<[DVec3; 3]>,
    /// The triangle that the last true point was near.
    hint: usize,
    /// Around the points where pieces of the formula end.
    singular: Aabb,
}

/// Whether the triangles of a rectangle's polygon keep the promise. A `speck` is excused what only
/// intervals suspect, as they are infinite all along the diagonal of sin(x - y) / (x - y).
fn polygon_holds(chart: &Chart, gauge: &Gauge, rect: Rect, is_speck: bool) -> bool {
    let corners = |side: Side| {
        [rect.lo, rect.hi]
            .map(|end| side.site(end[side.along], side.level(rect)))
            .into()
    };
    // After one side that is too much, the others are not worth tracing.
    let is_hopeless = Cell::new(false);
    let trace = |ends: [Site; 2], _| {
        let section = (!is_hopeless.get()).then(|| trace_edge(chart, gauge, ends))?;
        is_hopeless.set(!section.is_complete || 2 * section.points.len() > MOST_CORNERS);
        Some(section).filter(|_| !is_hopeless.get())
    };
    let polygon = Polygon::around(chart, rect, corners, trace);
    if is_hopeless.get() || polygon.points.len() > MOST_CORNERS {
        return false;
    }
    let (points, triangles) = (&polygon.points, Fill::new(&polygon, chart, gauge).quickly());
    let [a, b] = [rect.lo, rect.hi].map(|site| DVec2::from(chart.placed(site).0));
    let mut trial = Trial {
        chart,
        gauge,
        rect,
        window: [a.min(b), a.max(b)],
        triangles: triangles
            .iter()
            .map(|corners| corners.map(|k| points[k].position))
            .collect(),
        hint: 0,
        singular: Aabb::enclosing(
            points
                .iter()
                .filter(|own| own.site.is_none())
                .map(|own| own.position),
        ),
    };
    let mut sliding = Vec::new();
    let is_near = |corners: &[usize; 3]| {
        keeps_parameters(
            chart,
            gauge,
            corners.map(|k| &points[k]),
            MOST_ERROR,
            &mut sliding,
        )
    };
    triangles.iter().all(is_near)
        && sliding.len() <= MOST_SEARCHES
        && trial.covers_grid()
        && trial.covers_middle_lines()
        && trial.covers_corners(points)
        && sliding
            .into_iter()
            .all(|(at, drawn)| trial.is_near_surface(at, drawn))
        && trial.covers_what_may_hide(is_speck)
}

/// The triangles to draw, and whether they still hold. Neighbours have added points since the trial.
pub(super) fn final_triangles(
    chart: &Chart,
    gauge: &Gauge,
    polygon: &Polygon,
) -> (Vec<[usize; 3]>, bool) {
    let fill = Fill::new(polygon, chart, gauge);
    let hold = |all: &[[usize; 3]], most: f64| {
        all.iter().all(|corners| {
            keeps_parameters(
                chart,
                gauge,
                corners.map(|k| &fill.points[k]),
                most,
                &mut Vec::new(),
            )
        })
    };
    let quick = fill.quickly();
    if hold(&quick, MOST_ERROR) {
        return (quick, true);
    }
    let careful = fill.carefully();
    let holds = hold(&careful, MOST_FINAL_ERROR);
    (careful, holds)
}

/// Whether a triangle keeps within `most` tolerances wherever it may not slide. `sliding` gets the parameters
/// and positions of points that may be far from the surface.
fn keeps_parameters(
    chart: &Chart,
    gauge: &Gauge,
    corners: [&OutlinePoint; 3],
    most: f64,
    sliding: &mut Vec<(DVec2, DVec3)>,
) -> bool {
    let point = |weights: [u8; 3]| {
        let [a, b, c] = weights.map(|weight| f64::from(weight) / 6.0);
        let [p, q, r] = corners;
        (
            p.at * a + q.at * b + r.at * c,
            p.position * a + q.position * b + r.position * c,
        )
    };
    let scale = gauge.scale_near(point([2; 3]).1);
    let error = |(at, drawn): (DVec2, DVec3)| match chart.clip.contains(drawn) {
        true => (chart.closed_position(at.into()).distance(drawn) * scale).min(f64::MAX),
        false => 0.0,
    };
    // The stricter the test, the less room it leaves for sliding.
    let may_slide = |at: DVec2| chart.may_slide(at, scale / most.min(1.5));

    for own in [[3, 3, 0], [0, 3, 3], [3, 0, 3], [2, 2, 2]].map(point) {
        let error = error(own);
        if error > most && !may_slide(own.0) {
            return false;
        }

        sliding.extend((error > MOST_DISTANCE).then_some(own));
    }
    // The error may peak near a corner, or just where sliding has to end.
    let sixths = (0..6)
        .flat_map(|i| (0..6).map(move |j| (i, j)))
        .filter(|(i, j)| (1..=6).contains(&(i + j)));
    let mut others = sixths.map(|(i, j)| point([i, j, 6 - i - j]));
    others.all(|own| error(own) <= most || may_slide(own.0))
}

impl Trial<'_> {
    fn covers(&mut self, truth: DVec3) -> bool {
        if !self.chart.clip.contains(truth) {
            return true;
        }
        let most = (MOST_DISTANCE / self.gauge.scale_near(truth)).powi(2);
        let mut order = (self.hint..self.triangles.len()).chain(0..self.hint);
        let near = order.find(|&k| distance_squared(truth, self.triangles[k]) <= most);
        self.hint = near.unwrap_or(self.hint);
        near.is_some()
    }

    /// Where a chart is far faster than usual, a small cell has room for much.
    fn covers_grid(&mut self) -> bool {
        const ROW: usize = 9;
        let shares: [f64; ROW] = std::array::from_fn(|k| (k as f64 + SHARES[1]) / ROW as f64);
        let points: [DVec3; ROW * ROW] = samples(self.chart, self.rect, shares);
        points.into_iter().all(|point| self.covers(point))
    }

    fn covers_middle_lines(&mut self) -> bool {
        let [lo, hi] = self.window;
        let middle = lo.lerp(hi, SHARES[1]);
        self.covers_line([lo.with_y(middle.y), hi.with_y(middle.y)])
            && self.covers_line([lo.with_x(middle.x), hi.with_x(middle.x)])
    }

    /// A piece may have a corner between two places where it ends on the outline. That is sought on the
    /// line halfway between them.
    fn covers_corners(&mut self, points: &[OutlinePoint]) -> bool {
        let [lo, hi] = self.window;
        let is_end = |own: &&OutlinePoint| own.pieces[0] != own.pieces[1];
        let mut ends: Vec<DVec2> = points
            .iter()
            .filter(is_end)
            .map(|own| (own.at - lo) / (hi - lo).max(DVec2::splat(f64::MIN_POSITIVE)))
            .collect();
        ends.dedup_by(|a, b| a.distance(*b) < 0.01);
        let pairs = if ends.len() > 2 {
            ends.len()
        } else {
            ends.len() / 2
        };
        (0..pairs).all(|k| {
            let [a, b] = [ends[k], ends[(k + 1) % ends.len()]];
            let (middle, across) = (a.midpoint(b), (b - a).perp());
            // A jump may run along a side.
            let [first, last] = [SHARES[0], SHARES[2]].map(DVec2::splat);
            let line =
                [-0.5, 0.5].map(|way| lo + (hi - lo) * (middle + way * across).clamp(first, last));
            self.covers_line(line)
        })
    }

    fn covers_line(&mut self, ends: [DVec2; 2]) -> bool {
        let section = self
            .chart
            .section(ends, &|point| self.gauge.scale_near(point));
        let limits = section
            .points
            .iter()
            .filter(|own| own.is_singular)
            .map(|own| own.position);
        self.singular = self.singular.union(Aabb::enclosing(limits));
        section.is_complete
            && section.segments().all(|[a, b]| {
                [a.position, a.position.midpoint(b.position), b.position]
                    .into_iter()
                    .all(|point| self.covers(point))
            })
    }

    fn is_near_surface(&self, at: DVec2, drawn: DVec3) -> bool {
        let scale = self.gauge.scale_near(drawn);
        let margin = self.chart.unit_steps() * SLIDING_REACH / scale;
        let window = self
            .chart
            .window(self.window[0] - margin, self.window[1] + margin);
        let nearest = self.chart.nearest(drawn, at, window, scale, MOST_DISTANCE);
        nearest.is_some_and(|truth| truth.distance(drawn) * scale <= MOST_DISTANCE)
    }

    /// Samples ever smaller rectangles, until intervals show that nothing lies between the samples.
    fn covers_what_may_hide(&mut self, is_speck: bool) -> bool {
        let (chart, mut open) = (self.chart, VecDeque::from([self.rect]));
        for _ in 0..if is_speck { MOST_RECTS / 8 } else { MOST_RECTS } {
            let Some(rect) = open.pop_front() else {
                return true;
            };
            let (bounds, regularity) = chart.enclose_position(rect);
            let bounds = bounds.intersection(chart.clip);
            if bounds.is_empty() {
                continue;
            }
            let points: [DVec3; 9] = samples(chart, rect, SHARES);
            if !points.iter().all(|&point| self.covers(point)) {
                return false;
            }
            let seen = Aabb::enclosing(
                points
                    .into_iter()
                    .filter(|&point| chart.clip.contains(point)),
            );
            let scale = self.gauge.scale_near(if seen.is_empty() {
                bounds.centre()
            } else {
                seen.centre()
            });
            let known = seen
                .union(self.singular)
                .grown(MOST_DISTANCE / scale + 0.25 * seen.diagonal());
            let hides = !known.contains(bounds.lo) || !known.contains(bounds.hi);
            let sizes = chart.nominal_lengths(rect).map(|length| length * scale);
            let doubts = regularity.rough() | regularity.unresolved;
            let splits = |&axis: &usize| {
                doubts >> axis & 1 == 1
                    && chart.can_split(rect, axis)
                    && (hides || sizes[axis] > 2.0 * SLIDING_REACH)
            };
            let longer = usize::from(sizes[1] > sizes[0]);
            open.extend(
                [longer, 1 - longer]
                    .into_iter()
                    .find(splits)
                    .into_iter()
                    .flat_map(|axis| rect.halves(axis)),
            );
        }
        open.is_empty() || is_speck
    }
}

/// Between rounded parameters, as the polygon is.
fn samples<const ROW: usize, const ALL: usize>(
    chart: &Chart,
    rect: Rect,
    shares: [f64; ROW],
) -> [DVec3; ALL] {
    let window = [rect.lo, rect.hi].map(|site| {
        chart
            .rounded_parameters(site.map(f64::from))
            .map(f64::from)
            .into()
    });
    chart.grid(window, shares).map(|(_, position)| position)
}

/// The even steps in which a smooth edge keeps as near its chords as a polygon's sides do.
pub(super) fn steps_along(chart: &Chart, gauge: &Gauge, [a, b]: [DVec2; 2]) -> u32 {
    let point = |share: f64| chart.position(chart.parameters(a.lerp(b, share).into()));
    let mut steps = 1_u32;
    loop {
        let error = |step: u32| {
            let [from, to] = [step, step + 1].map(|k| f64::from(k) / f64::from(steps));
            let ends = [point(from), point(to)];
            let miss = |share: f64| {
                let truth = point(from + (to - from) * share);
                truth.distance(ends[0].lerp(ends[1], share)) * gauge.scale_near(truth)
            };
            [0.25, 0.5, 0.75].map(miss).into_iter().fold(0.0, f64::max)
        };
        let excess = (0..steps).map(error).fold(0.0, f64::max) / (0.8 * MOST_ERROR);
        if excess <= 1.0 || steps >= 64 {
            return steps;
        }
        steps = (f64::from(steps) * excess.sqrt().min(8.0)).ceil() as u32;
    }
}
