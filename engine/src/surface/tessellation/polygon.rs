//! The outline of a rectangle in which a chart jumps, creases, ends or is infinitely steep.
//!
//! Its sides are traced in `f64`. What is traced along an edge depends on that edge alone, so
//! neighbours agree on it.

use glam::{DVec2, DVec3};

use super::Gauge;
use super::lattice::{Rect, Side, Site};
use crate::surface::chart::{Chart, Section, SectionPoint};

/// In tolerances, how far a side's chords may miss it. The inside needs the rest.
pub(super) const SIDE_ERROR: f64 = 0.55;
/// Points of a side that are closer than this share of an edge have the same parameters.
const SAME_PLACE: f64 = 1.0 / 2048.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct OutlinePoint {
    pub at: DVec2,
    pub position: DVec3,
    /// Present at the end of an edge.
    pub site: Option<Site>,
    /// The sides of the rectangle that it lies on, as bits.
    pub sides: u8,
    /// The pieces of the formula before and after it, where the outline is drawn.
    pub pieces: [Option<u64>; 2],
    /// Whether the next point lies straight across a jump.
    pub faces_jump: bool,
}

/// The drawn points around a rectangle, counter-clockwise.
pub(super) struct Polygon {
    pub points: Vec<OutlinePoint>,
}

/// The curve along an edge, the same whichever way round it is asked for.
pub(super) fn trace_edge(chart: &Chart, gauge: &Gauge, [a, b]: [Site; 2]) -> Section {
    let scale = |point: DVec3| gauge.scale_near(point);
    let ends = [a.min(b), a.max(b)].map(|site| DVec2::from(chart.placed(site).0));
    let mut section = chart.section(ends, &scale);
    if section.is_complete {
        section.simplify(chart, &scale, SIDE_ERROR);
    }
    if a > b {
        section.ends.reverse();
        section.points.reverse();
        let mut is_joined = false;
        for point in &mut section.points {
            point.share = 1.0 - point.share;
            std::mem::swap(&mut point.is_joined, &mut is_joined);
        }
    }
    section
}

impl Polygon {
    /// `marks` gives the sites along a side from its low end, and `trace` the curve between two of
    /// them, or `None` where a neighbour needs a straight edge.
    pub fn around(
        chart: &Chart,
        rect: Rect,
        marks: impl Fn(Side) -> Vec<Site>,
        trace: impl Fn([Site; 2], Side) -> Option<Section>,
    ) -> Self {
        let mut polygon = Self { points: Vec::new() };
        let limits = chart.traced_limits();
        for (along, high) in [(0, false), (1, true), (0, true), (1, false)] {
            let side = Side { along, high };
            let mut sites = marks(side);
            if (along == 0) == high {
                sites.reverse();
            }
            for &ends in sites.array_windows() {
                let placed = ends.map(|site| chart.placed(site));
                let straight = [0_u8, 1].map(|k| SectionPoint {
                    share: k.into(),
                    position: placed[usize::from(k)].1,
                    is_joined: k == 1,
                    is_singular: false,
                });
                let points = match trace(ends, side) {
                    Some(section) => section.points,
                    None if straight.iter().all(|end| limits.contains(end.position)) => {
                        straight.into()
                    }
                    None => Vec::new(),
                };
                polygon.add_edge(
                    chart,
                    rect,
                    side,
                    ends,
                    placed.map(|own| own.0.into()),
                    &points,
                );
            }
        }
        if let [first, .., last] = &mut polygon.points[..]
            && first.site.is_some()
            && first.site == last.site
        {
            first.pieces[0] = last.pieces[0];
            polygon.points.pop();
        }
        polygon
    }

    fn add_edge(
        &mut self,
        chart: &Chart,
        rect: Rect,
        side: Side,
        ends: [Site; 2],
        [from, to]: [DVec2; 2],
        points: &[SectionPoint],
    ) {
        let at = |share: f64| from + (to - from) * share;
        for (k, point) in points.iter().enumerate() {
            let next = points.get(k + 1);
            let piece = |next: &SectionPoint| {
                chart
                    .map
                    .smooth_piece(chart.inside(at(point.share.midpoint(next.share)).into()))
                    .1
            };
            let after = next.filter(|next| next.is_joined).map(piece);
            let faces_jump =
                next.is_some_and(|next| !next.is_joined && next.share - point.share <= SAME_PLACE);
            let site = match point.share {
                0.0 if k == 0 => Some(ends[0]),
                1.0 if next.is_none() => Some(ends[1]),
                _ => None,
            };
            if let Some(last) = self
                .points
                .last_mut()
                .filter(|last| site.is_some() && last.site == site)
            {
                (last.pieces[1], last.faces_jump) = (after, faces_jump);
                continue;
            }
            let holds = |other: &&Side| {
                site.map_or(**other == side, |site| {
                    site[1 - other.along] == other.level(rect)
                })
            };
            self.points.push(OutlinePoint {
                at: at(point.share),
                position: point.position,
                site,
                sides: Side::ALL
                    .iter()
                    .filter(holds)
                    .map(|own| 1 << own.index())
                    .sum(),
                pieces: [self.points.last().and_then(|last| last.pieces[1]), after],
                faces_jump,
            });
        }
    }
}
