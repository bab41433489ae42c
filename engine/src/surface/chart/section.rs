//! The curve that a chart makes of a straight line in its domain, through jumps, creases and rims.
//!
//! It is sampled in `f64`, as finely as its slope needs and with no regard to the lattice. Where the
//! piece of the formula changes, bisection finds the limit from each side.

use std::cell::OnceCell;

use glam::{DVec2, DVec3};
use versine_geometry::Aabb;
use versine_geometry::mesh::share_along;

use super::Chart;

/// In tolerances: how near the samples' polyline keeps to the curve, how near a limit counts as
/// reached, and the widest gap that is no jump.
const FLAT: f64 = 0.15;
const CONVERGED: f64 = 0.01;
const JOINED: f64 = 0.1;
/// Every line is halved at least so often, and a crossing at least and at most so often.
const LEAST_DEPTH: u32 = 3;
const BISECTIONS: [u32; 2] = [14, 62];
/// After so many halvings, samples no longer have to keep pace with the parameter.
const SHAPE_DEPTH: u32 = 7;
/// Points closer than this share of the line may be one.
const ADJACENT: f64 = 1.0 / 4096.0;
/// What one line may cost.
const MOST_SAMPLES: u32 = 1000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct SectionPoint {
    /// Of the way along the line.
    pub share: f64,
    pub position: DVec3,
    /// Whether the curve leads here from the point before.
    pub is_joined: bool,
    /// Whether a piece of the formula ends here.
    pub is_singular: bool,
}

/// The points that are drawn, in order.
pub(crate) struct Section {
    pub ends: [DVec2; 2],
    pub points: Vec<SectionPoint>,
    /// False if it has more detail than may be followed.
    pub is_complete: bool,
}

#[derive(Clone, Copy)]
struct Sample {
    share: f64,
    position: DVec3,
    piece: u64,
    is_drawn: bool,
}

struct Tracer<'a> {
    chart: &'a Chart,
    scale: &'a dyn Fn(DVec3) -> f64,
    limits: Aabb,
    samples: u32,
    /// Whether the last point continues to the next.
    is_open_ended: bool,
    section: Section,
}

impl Chart {
    /// `scale` gives the tolerances in a model unit at a point.
    pub fn section(&self, ends: [DVec2; 2], scale: &dyn Fn(DVec3) -> f64) -> Section {
        let mut tracer = Tracer {
            chart: self,
            scale,
            limits: self.traced_limits(),
            samples: 0,
            is_open_ended: false,
            section: Section {
                ends,
                points: Vec::new(),
                is_complete: true,
            },
        };
        let [first, last] = [0.0, 1.0].map(|share| tracer.sample(share));
        tracer.push(first, false);
        tracer.follow(first, last, 0);
        tracer.push(last, false);
        tracer.section.is_complete = tracer.samples < MOST_SAMPLES;
        tracer.section.drop_lone_points();
        tracer.section
    }

    /// A pole is followed this far, and shaders clip the rest.
    pub fn traced_limits(&self) -> Aabb {
        self.clip.grown(0.05 * self.survey.size)
    }
}

impl Sample {
    fn is_like(&self, other: &Self) -> bool {
        (self.piece, self.is_drawn) == (other.piece, other.is_drawn)
    }
}

impl Tracer<'_> {
    fn sample(&mut self, share: f64) -> Sample {
        self.samples += 1;
        let at = self.section.at(share).to_array();
        let inside = self.chart.inside(at);
        let (mut position, piece) = self.chart.map.smooth_piece(inside);
        if inside != at {
            position = self.chart.closed_position(at);
        }
        Sample {
            share,
            position,
            piece,
            is_drawn: self.limits.contains(position),
        }
    }

    /// The share halfway, unless `f64` has no parameters between the two.
    fn halfway(&self, a: &Sample, b: &Sample) -> Option<f64> {
        let share = a.share.midpoint(b.share);
        let at = self.section.at(share);
        (at != self.section.at(a.share) && at != self.section.at(b.share)).then_some(share)
    }

    fn apart(&self, a: DVec3, b: DVec3) -> f64 {
        a.distance(b) * (self.scale)(a)
    }

    /// Adds the points between two samples.
    fn follow(&mut self, mut from: Sample, to: Sample, depth: u32) {
        while !from.is_like(&to) && self.samples < MOST_SAMPLES {
            let [before, after] = self.crossing(from, to);
            self.follow_piece(from, before, depth);
            self.push(before, true);
            self.is_open_ended = false;
            self.push(after, true);
            from = after;
        }
        if from.is_like(&to) {
            self.follow_piece(from, to, depth);
        } else {
            self.is_open_ended = false;
        }
    }

    /// The same where both lie on one piece.
    fn follow_piece(&mut self, from: Sample, to: Sample, depth: u32) {
        let may_go_on = depth < BISECTIONS[1] && self.samples < MOST_SAMPLES;
        let Some(share) = self.halfway(&from, &to).filter(|_| may_go_on) else {
            return;
        };
        let middle = self.sample(share);
        let ends = [from.position, to.position];
        // So far down, only the shape matters. It is known once the samples spread along the chord.
        let along = match depth {
            ..SHAPE_DEPTH => 0.5,
            _ => share_along(middle.position, ends[0], ends[1]).clamp(0.25, 0.75),
        };
        let bends =
            middle.is_drawn && self.apart(middle.position, ends[0].lerp(ends[1], along)) > FLAT;
        let is_long = to.share - from.share > 2.0 / f64::from(1 << LEAST_DEPTH);
        if is_long || bends || !middle.is_like(&from) {
            self.follow(from, middle, depth + 1);
            self.push(middle, false);
            self.follow(middle, to, depth + 1);
        } else {
            self.push(middle, false);
        }
    }

    /// The end of the piece of `from`, and the start of the next. A side is left as soon as it has
    /// settled, since a formula such as (1 - cos x) / x² is only noise further in.
    fn crossing(&mut self, from: Sample, to: Sample) -> [Sample; 2] {
        let (mut bracket, mut settled) = ([from, to], [None; 2]);
        for step in 1..=BISECTIONS[1] {
            let Some(share) = self.halfway(&bracket[0], &bracket[1]) else {
                break;
            };
            let middle = self.sample(share);
            let side = usize::from(!middle.is_like(&from));
            // A thin piece may turn up between the two.
            settled[side].take_if(|own: &mut Sample| !own.is_like(&middle));
            bracket[side] = middle;
            let width = bracket[1].share - bracket[0].share;
            if width > 1.0 / f64::from(1 << BISECTIONS[0]) || step % 2 == 1 {
                continue;
            }
            for (side, outward) in [(0, -width), (1, width)] {
                let own = bracket[side];
                if settled[side].is_none() && self.has_settled(own, outward, [from, to]) {
                    settled[side] = Some(own);
                }
            }
            if let [Some(before), Some(after)] = settled {
                return [before, after];
            }
        }
        let limits =
            (self.chart.map).one_sided_limits(bracket.map(|own| self.section.at(own.share).into()));
        [0, 1].map(|side| {
            let (mut own, limit) = (bracket[side], limits[side]);
            if own.is_drawn && self.limits.contains(limit) {
                own.position = limit;
            }
            settled[side].unwrap_or(own)
        })
    }

    fn has_settled(&mut self, own: Sample, outward: f64, [from, to]: [Sample; 2]) -> bool {
        !own.is_drawn
            || (from.share..=to.share).contains(&(own.share + outward)) && {
                let further = self.sample(own.share + outward);
                // In the last digits a step may not move a parameter at all.
                let [here, there] = [own, further].map(|sample| self.section.at(sample.share));
                let moves = here.cmpne(there) == self.section.ends[0].cmpne(self.section.ends[1]);
                moves
                    && further.is_like(&own)
                    && self.apart(own.position, further.position) <= CONVERGED
            }
    }

    fn push(&mut self, sample: Sample, is_singular: bool) {
        let is_joined = std::mem::replace(&mut self.is_open_ended, sample.is_drawn);
        if !sample.is_drawn {
            return;
        }
        let mut point = SectionPoint {
            share: sample.share,
            position: sample.position,
            is_joined,
            is_singular,
        };
        if let Some(&last) = self.section.points.last()
            && (is_singular || last.is_singular)
            && point.share - last.share <= ADJACENT
            && self.apart(last.position, point.position) <= JOINED
        {
            // The two are one. An end of the line wins, as neighbours share it, and then a limit.
            let keeps_last = last.share == 0.0 || (point.share < 1.0 && last.is_singular);
            if last.share > 0.0 || point.share < 1.0 {
                point = SectionPoint {
                    is_joined: last.is_joined,
                    is_singular: true,
                    ..if keeps_last { last } else { point }
                };
                self.section.points.pop();
            }
        }
        self.section.points.push(point);
    }
}

impl Section {
    pub fn at(&self, share: f64) -> DVec2 {
        let [from, to] = self.ends;
        if share == 1.0 {
            to
        } else {
            from + (to - from) * share
        }
    }

    /// The pairs of points that the curve joins.
    pub fn segments(&self) -> impl Iterator<Item = [SectionPoint; 2]> {
        self.points
            .array_windows()
            .copied()
            .filter(|[_, to]| to.is_joined)
    }

    /// A piece with no length, such as the zero of `sign`, is no part of a surface.
    fn drop_lone_points(&mut self) {
        let points = std::mem::take(&mut self.points);
        let is_kept = |&(k, point): &(usize, &SectionPoint)| {
            let leads_on = points.get(k + 1).is_some_and(|next| next.is_joined);
            point.is_joined || leads_on || point.share == 0.0 || point.share == 1.0
        };
        self.points = points
            .iter()
            .enumerate()
            .filter(is_kept)
            .map(|(_, &point)| point)
            .collect();
    }

    /// Keeps only the points that it needs to stay within `error` tolerances (Douglas and Peucker).
    pub fn simplify(&mut self, chart: &Chart, scale: &dyn Fn(DVec3) -> f64, error: f64) {
        let points = &self.points;
        let is_fixed = |k: usize| {
            points[k].is_singular
                || !points[k].is_joined
                || points.get(k + 1).is_none_or(|next| !next.is_joined)
        };
        let scales: Vec<f64> = points.iter().map(|own| scale(own.position)).collect();
        let may_slide = vec![OnceCell::new(); points.len()];
        let miss = |k: usize, [a, b]: [SectionPoint; 2]| {
            let (own, scale) = (points[k], scales[k]);
            let from =
                |along: f64| own.position.distance(a.position.lerp(b.position, along)) * scale;
            let at_equal_share = from((own.share - a.share) / (b.share - a.share));
            let slides = || chart.may_slide(self.at(own.share), 1.4 * scale);
            if at_equal_share > error && *may_slide[k].get_or_init(slides) {
                from(share_along(own.position, a.position, b.position))
            } else {
                at_equal_share
            }
        };
        let mut kept: Vec<usize> = (0..points.len()).filter(|&k| is_fixed(k)).collect();
        let mut open: Vec<[usize; 2]> = kept.array_windows().copied().collect();
        while let Some([first, last]) = open.pop() {
            let misses = (first + 1..last).map(|k| (miss(k, [points[first], points[last]]), k));
            if let Some((_, k)) = misses
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|worst| worst.0 > error)
            {
                kept.push(k);
                open.extend([[first, k], [k, last]]);
            }
        }
        kept.sort_unstable();
        self.points = kept.into_iter().map(|k| points[k]).collect();
    }
}
