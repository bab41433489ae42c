//! Pieces of a trimming curve along which neither u nor v turns back.
//!
//! Every part of such a piece lies in the box of its two ends, so bisection answers each question
//! about it, and stops as soon as that box settles the matter.

use glam::DVec2;

use super::outline::Segment;
use crate::Rect;
use crate::spline::Weighted;
use crate::spline::casteljau::{Scratch, evaluate, narrow};

/// Halvings that exhaust an `f64` parameter.
const STEPS: usize = 54;
/// A turn this near another, or an end, overshoots by less than rounding.
const NEAREST_TURN: f64 = 1e-9;
/// Slopes below this share of the steepest are rounding.
const FLAT: f64 = 1e-14;

#[derive(Clone, Debug)]
pub(super) struct MonotoneSpan {
    net: Vec<Weighted<DVec2>>,
    /// Exactly those of its neighbours.
    pub ends: [DVec2; 2],
    pub starts_at_corner: bool,
}

impl MonotoneSpan {
    /// Cuts a segment wherever u or v turns.
    pub fn split(segment: &Segment, starts_at_corner: bool) -> Vec<Self> {
        let mut cuts = [turns(segment, 0), turns(segment, 1)].concat();
        cuts.retain(|at| (NEAREST_TURN..1.0 - NEAREST_TURN).contains(at));
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| *later - *earlier < NEAREST_TURN);
        cuts.push(1.0);
        let (whole, bounds) = (segment.net(), segment.bounds());
        let (mut from, mut start) = (0.0, segment.points[0]);
        let span = |to: f64| {
            let mut net = whole.clone();
            narrow(&mut net, 1, [from, to]);
            let end = if to < 1.0 {
                bounds.clamp(net[net.len() - 1].point())
            } else {
                segment.end()
            };
            let span = Self {
                net,
                ends: [start, end],
                starts_at_corner: starts_at_corner && from == 0.0,
            };
            (from, start) = (to, end);
            span
        };
        cuts.into_iter().map(span).collect()
    }

    pub fn bounds(&self) -> Rect {
        Rect::between(self.ends[0], self.ends[1])
    }

    /// Whether it passes at a larger u than `point`. Its ends lie on either side of the point's v.
    pub fn passes_right_of(&self, point: DVec2) -> bool {
        let (mut range, mut ends) = ([0.0, 1.0], self.ends);
        let starts_below = ends[0].y <= point.y;
        for _ in 0..STEPS {
            if (ends[0].x > point.x) == (ends[1].x > point.x) {
                break;
            }
            let middle = (range[0] + range[1]) / 2.0;
            let here = self.at(middle);
            let side = usize::from((here.y <= point.y) != starts_below);
            (range[side], ends[side]) = (middle, here);
        }
        ends[0].x > point.x
    }

    /// A parameter at which it is in `rect`, to rounding.
    pub fn meets(&self, rect: Rect) -> Option<f64> {
        if let Some(end) = self.ends.iter().position(|&end| rect.contains(end)) {
            return Some(end as f64);
        }
        let (mut range, mut ends) = ([0.0, 1.0], self.ends);
        for _ in 0..STEPS {
            let middle = (range[0] + range[1]) / 2.0;
            let here = self.at(middle);
            if rect.contains(here) {
                return Some(middle);
            }
            // The boxes of the halves share only `here`, so at most one touches the rectangle.
            let half = ends
                .iter()
                .position(|&end| Rect::between(end, here).touches(rect))?;
            (range[1 - half], ends[1 - half]) = (middle, here);
        }
        Some(range[0])
    }

    /// The control points of the part in `rect`, given a parameter from [`Self::meets`].
    pub fn hull_within(&self, rect: Rect, met: f64) -> Scratch<DVec2> {
        let range = [0, 1].map(|end| {
            let (mut inside, mut outside) = (met, end as f64);
            if !rect.contains(self.ends[end]) {
                for _ in 0..STEPS {
                    let middle = (inside + outside) / 2.0;
                    if rect.contains(self.at(middle)) {
                        inside = middle;
                    } else {
                        outside = middle;
                    }
                }
            }
            outside
        });
        let mut net = Scratch::from_slice(&self.net);
        narrow(&mut net, 1, range);
        net.iter().map(|point| point.point()).collect()
    }

    fn at(&self, parameter: f64) -> DVec2 {
        self.bounds().clamp(evaluate(&self.net, parameter).point())
    }
}

/// Where one coordinate changes direction.
fn turns(segment: &Segment, axis: usize) -> Vec<f64> {
    if segment.points.is_sorted_by_key(|point| point[axis])
        || segment.points.is_sorted_by_key(|point| -point[axis])
    {
        return Vec::new();
    }
    let slope = slope_numerator(segment, axis);
    let noise = FLAT * slope.iter().fold(0.0, |most, term| term.abs().max(most));
    let (mut found, mut was_rising) = (Vec::new(), None);
    // Stretches are halved, from left to right, until the coefficients on each agree in sign.
    let mut stretches = vec![(0.0, 1.0, slope)];
    while let Some((lo, hi, terms)) = stretches.pop() {
        let rises = terms.iter().any(|&term| term > noise);
        let falls = terms.iter().any(|&term| term < -noise);
        if rises && falls && hi - lo > f64::EPSILON {
            let middle = (lo + hi) / 2.0;
            for (lo, hi, half) in [(middle, hi, [0.5, 1.0]), (lo, middle, [0.0, 0.5])] {
                let mut part = terms.clone();
                narrow(&mut part, 1, half);
                stretches.push((lo, hi, part));
            }
        } else if rises != falls && was_rising.replace(rises) == Some(falls) {
            found.push(lo);
        }
    }
    found
}

/// The Bezier coefficients of x'w - xw', which has the sign of the derivative of x / w.
fn slope_numerator(Segment { points, weights }: &Segment, axis: usize) -> Vec<f64> {
    let degree = points.len() - 1;
    let choose = binomials(degree);
    let mut terms = vec![0.0; 2 * degree - 1];
    for j in 1..=degree {
        for i in 0..j {
            let factor = (j - i) as f64 * choose[i] * choose[j] * weights[i] * weights[j];
            terms[i + j - 1] += factor * (points[j][axis] - points[i][axis]);
        }
    }
    terms
        .iter()
        .zip(binomials(2 * degree - 2))
        .map(|(term, choose)| term / choose)
        .collect()
}

fn binomials(n: usize) -> Vec<f64> {
    let mut row = vec![1.0];
    for k in 0..n {
        row.push(row[k] * (n - k) as f64 / (k + 1) as f64);
    }
    row
}
