//! One loop, made ready for queries.

use glam::DVec2;

use super::Loop;
use super::monotone::MonotoneSpan;
use super::outline::outline;
use super::tree::BoxTree;
use crate::Rect;

/// A change of direction above this, in radians on a square domain, is a corner. Smaller kinks
/// count toward how far a curve strays.
const CORNER: f64 = 0.02;

#[derive(Clone, Debug)]
pub(super) struct Ring {
    pub spans: Vec<MonotoneSpan>,
    pub tree: BoxTree,
    /// The regions of which it is the outer loop.
    pub encloses: Vec<usize>,
    /// The regions of which it is a hole.
    pub pierces: Vec<usize>,
    /// Whether each span enters the domain, and does not just run along or outside its border.
    pub cuts: Vec<bool>,
}

impl Ring {
    pub fn new(path: &Loop, domain: Rect) -> Self {
        let segments = outline(path, domain);
        let mut spans = Vec::new();
        for (before, segment) in segments.last().into_iter().chain(&segments).zip(&segments) {
            let [from, to] =
                [before.directions()[1], segment.directions()[0]].map(|way| way / domain.size());
            let turn = from.perp_dot(to).atan2(from.dot(to));
            spans.extend(MonotoneSpan::split(segment, turn.abs() > CORNER));
        }
        let boxes: Vec<Rect> = spans.iter().map(MonotoneSpan::bounds).collect();
        let enters =
            |bounds: &Rect| bounds.hi.cmpgt(domain.lo).all() && bounds.lo.cmplt(domain.hi).all();
        Self {
            tree: BoxTree::new(&boxes),
            cuts: boxes.iter().map(enters).collect(),
            spans,
            encloses: Vec::new(),
            pierces: Vec::new(),
        }
    }

    /// Whether a ray toward larger u crosses it an odd number of times.
    pub fn surrounds(&self, point: DVec2) -> bool {
        let mut inside = false;
        self.tree.descend(|run, bounds| {
            if point.y < bounds.lo.y || point.y >= bounds.hi.y || point.x >= bounds.hi.x {
                return false;
            }
            let (first, last) = (&self.spans[run.start], &self.spans[run.end - 1]);
            let straddles = (first.ends[0].y <= point.y) != (last.ends[1].y <= point.y);
            // The ends of a run that lies wholly to the right tell the parity of its crossings.
            if point.x < bounds.lo.x {
                inside ^= straddles;
                return false;
            }
            inside ^= run.len() == 1 && straddles && first.passes_right_of(point);
            true
        });
        inside
    }

    /// Whether a span and the one before it both cut the domain.
    pub fn continues_at(&self, span: usize) -> bool {
        self.cuts[span] && self.cuts[(span + self.cuts.len() - 1) % self.cuts.len()]
    }

    pub fn corners(&self) -> impl Iterator<Item = DVec2> {
        let spans = self.spans.iter().enumerate();
        let corners = spans.filter(|&(k, span)| span.starts_at_corner && self.continues_at(k));
        corners.map(|(_, span)| span.ends[0])
    }
}
