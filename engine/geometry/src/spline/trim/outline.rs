//! Turns a loop into Bezier segments that meet exactly.

use glam::DVec2;

use super::Loop;
use crate::Rect;
use crate::spline::Weighted;

/// A gap up to this share of the loop's size is welded. A wider one is bridged by a line.
const WELD: f64 = 1e-5;
/// A segment within this share of the domain from its border is meant to lie on it. Exporters
/// round their parameters to five or six digits.
const BORDER: f64 = 1e-5;
/// A segment below this share of the loop's size is a point.
const SPECK: f64 = 1e-12;
/// A control point nearer to its neighbour than this share of the segment gives no direction.
const REPEATED: f64 = 1e-6;

/// A rational Bezier curve with its points unweighted, so that they can be set exactly.
pub(super) struct Segment {
    pub points: Vec<DVec2>,
    pub weights: Vec<f64>,
}

/// Each segment starts where the one before ends, and the first where the last ends.
pub(super) fn outline(path: &Loop, domain: Rect) -> Vec<Segment> {
    let size = path.bounds().size();
    let mut segments = Vec::new();
    for link in path.chain() {
        let spans = path.pieces()[link.piece].spans();
        let mut nets: Vec<_> = spans.iter().map(|span| span.net().to_vec()).collect();
        if link.backward {
            nets.reverse();
            nets.iter_mut().for_each(|net| net.reverse());
        }
        segments.extend(nets.iter().map(|net| Segment {
            points: net.iter().map(|point| point.point()).collect(),
            weights: net.iter().map(|point| point.weight).collect(),
        }));
        if link.gap.abs().cmpgt(size * WELD).any()
            && let Some(end) = segments.last().map(Segment::end)
        {
            segments.push(Segment {
                points: vec![end, end + link.gap],
                weights: vec![1.0; 2],
            });
        }
    }
    segments
        .iter_mut()
        .for_each(|segment| segment.snap_to_border(domain));
    segments.retain(|segment| segment.bounds().size().cmpgt(size * SPECK).any());
    for k in 0..segments.len() {
        let next = (k + 1) % segments.len();
        let start = segments[next].points[0];
        // Whichever end lies on the border stays, so that its segment does too.
        let pinned = start.cmpeq(domain.lo) | start.cmpeq(domain.hi);
        let joint = DVec2::select(pinned, start, segments[k].end());
        let last = segments[k].points.len() - 1;
        segments[k].points[last] = joint;
        segments[next].points[0] = joint;
    }
    segments
}

impl Segment {
    pub fn end(&self) -> DVec2 {
        self.points[self.points.len() - 1]
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.points.iter().copied()).unwrap_or_default()
    }

    pub fn net(&self) -> Vec<Weighted<DVec2>> {
        let pairs = self.points.iter().zip(&self.weights);
        pairs
            .map(|(&point, &weight)| Weighted::new(point, weight))
            .collect()
    }

    /// The direction of travel at the start and at the end.
    pub fn directions(&self) -> [DVec2; 2] {
        let least = REPEATED * self.bounds().size().length();
        let is_step = |step: &DVec2| step.length() > least;
        let leaving = self
            .points
            .iter()
            .map(|&point| point - self.points[0])
            .find(is_step);
        let arriving = self
            .points
            .iter()
            .rev()
            .map(|&point| self.end() - point)
            .find(is_step);
        [leaving, arriving].map(Option::unwrap_or_default)
    }

    fn snap_to_border(&mut self, domain: Rect) {
        let (bounds, reach) = (self.bounds(), domain.size() * BORDER);
        for axis in 0..2 {
            let [lo, hi] = domain.interval(axis);
            let (side, hugs) = if bounds.centre()[axis] < domain.centre()[axis] {
                (lo, bounds.hi[axis] <= lo + reach[axis])
            } else {
                (hi, bounds.lo[axis] >= hi - reach[axis])
            };
            for point in self.points.iter_mut().filter(|_| hugs) {
                if (point[axis] - side).abs() <= reach[axis] {
                    point[axis] = side;
                }
            }
        }
    }
}
