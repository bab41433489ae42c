//! Triangles between the points of a [`Polygon`], with each piece of the formula kept to itself.

use std::cmp::Ordering;

use super::Gauge;
use super::polygon::{OutlinePoint, Polygon, SIDE_ERROR};
use crate::surface::chart::Chart;

/// The search for the best triangles takes time by the cube of this.
const MOST_SEARCHED: usize = 48;
/// In that search, what a diagonal along a side, a triangle across a crease and a tolerance of error
/// cost, against a tolerance of length.
const PRICES: [f64; 3] = [1e12, 1e8, 1e3];

/// Its triangles are counter-clockwise in (u, v). Those of a collapsed piece have no area.
pub(super) struct Fill<'a> {
    pub points: &'a [OutlinePoint],
    chart: &'a Chart,
    gauge: &'a Gauge,
}

impl<'a> Fill<'a> {
    pub fn new(polygon: &'a Polygon, chart: &'a Chart, gauge: &'a Gauge) -> Self {
        Self {
            points: &polygon.points,
            chart,
            gauge,
        }
    }

    pub fn quickly(&self) -> Vec<[usize; 3]> {
        self.of_each_sheet(|ring| self.clip_ears(ring))
    }

    pub fn carefully(&self) -> Vec<[usize; 3]> {
        self.of_each_sheet(|ring| {
            if ring.len() <= MOST_SEARCHED {
                self.cheapest(&ring)
            } else {
                self.clip_ears(ring)
            }
        })
    }

    fn of_each_sheet(&self, fill: impl Fn(Vec<usize>) -> Vec<[usize; 3]>) -> Vec<[usize; 3]> {
        let is_drawn = |corners: &[usize; 3]| {
            let is_flat = corners
                .iter()
                .fold(!0, |sides, &k| sides & self.points[k].sides)
                != 0;
            // Where a jump ends inside the rectangle, both its sides are on one sheet.
            let is_wall = |&k: &usize| {
                self.points[k].faces_jump && corners.contains(&((k + 1) % self.points.len()))
            };
            !is_flat && !corners.iter().any(is_wall)
        };
        self.sheets()
            .into_iter()
            .flat_map(fill)
            .filter(is_drawn)
            .collect()
    }

    /// The points of each connected part, in order.
    fn sheets(&self) -> Vec<Vec<usize>> {
        let mut sheets: Vec<(Vec<u64>, Vec<usize>)> = Vec::new();
        for (k, point) in self.points.iter().enumerate() {
            let (mut pieces, mut ring) =
                (Vec::from_iter(point.pieces.into_iter().flatten()), vec![k]);
            let own = pieces.clone();
            for (others, points) in
                sheets.extract_if(.., |sheet| own.iter().any(|piece| sheet.0.contains(piece)))
            {
                pieces.extend(others.into_iter().filter(|piece| !own.contains(piece)));
                ring.extend(points);
            }
            sheets.push((pieces, ring));
        }
        let in_order = |(_, mut ring): (_, Vec<usize>)| {
            ring.sort_unstable();
            ring
        };
        sheets.into_iter().map(in_order).collect()
    }

    /// The error at a share of the way along a diagonal, where it is more than a side may have.
    fn excess(&self, [a, b]: [usize; 2], share: f64) -> f64 {
        let [a, b] = [a, b].map(|k| &self.points[k]);
        let (at, drawn) = (a.at.lerp(b.at, share), a.position.lerp(b.position, share));
        let scale = self.gauge.scale_near(drawn);
        let error = self.chart.position(at.into()).distance(drawn) * scale;
        if error > SIDE_ERROR && !self.chart.may_slide(at, 1.25 * scale) {
            error.min(1e3)
        } else {
            0.0
        }
    }

    fn spans_pieces(&self, corners: [usize; 3]) -> bool {
        let [a, b, c] = corners.map(|k| self.points[k].pieces);
        !a.iter()
            .any(|piece| piece.is_some() && b.contains(piece) && c.contains(piece))
    }

    fn share_a_side(&self, [a, b]: [usize; 2]) -> bool {
        self.points[a].sides & self.points[b].sides != 0
    }

    /// Cuts off the ear with the shortest diagonal each time. Those within one piece go first, which
    /// leaves an edge along each crease, and then those with the least error.
    fn clip_ears(&self, mut ring: Vec<usize>) -> Vec<[usize; 3]> {
        let ear = |ring: &[usize], k: usize| {
            [ring.len() - 1, 0, 1].map(|step| ring[(k + step) % ring.len()])
        };
        let rank = |corners @ [a, _, c]: [usize; 3]| {
            let is_along_side = self.share_a_side([a, c]);
            let excess = if is_along_side {
                0.0
            } else {
                self.excess([a, c], 0.5)
            };
            let length = self.points[a].position.distance(self.points[c].position);
            (is_along_side, self.spans_pieces(corners), excess, length)
        };
        let mut ranks: Vec<_> = (0..ring.len()).map(|k| rank(ear(&ring, k))).collect();
        let mut triangles = Vec::new();
        while ring.len() >= 3 {
            let order =
                |a: &usize, b: &usize| ranks[*a].partial_cmp(&ranks[*b]).unwrap_or(Ordering::Equal);
            let best = (0..ring.len()).min_by(order).unwrap_or(0);
            triangles.push(ear(&ring, best));
            ring.remove(best);
            ranks.remove(best);
            for k in [best + ring.len() - 1, best].map(|k| k % ring.len()) {
                ranks[k] = rank(ear(&ring, k));
            }
        }
        triangles
    }

    /// The triangulation of least cost, by dynamic programming over the ring's chords.
    fn cheapest(&self, ring: &[usize]) -> Vec<[usize; 3]> {
        let count = ring.len();
        let diagonal = |ends @ [a, b]: [usize; 2]| {
            if self.share_a_side(ends) {
                return PRICES[0];
            }
            let [from, to] = [a, b].map(|k| self.points[k].position);
            let excess = [0.17, 0.33, 0.5, 0.67, 0.83].map(|share| self.excess(ends, share));
            PRICES[2] * excess.into_iter().fold(0.0, f64::max)
                + from.distance(to) * self.gauge.scale_near(from)
        };
        // For each chord, the cost of all that it cuts off, and the third corner of its triangle.
        let mut best = vec![vec![(0.0, 0); count]; count];
        for (first, last) in
            (2..count).flat_map(|gap| (0..count - gap).map(move |first| (first, first + gap)))
        {
            let through = |middle: usize| {
                let spans = self.spans_pieces([first, middle, last].map(|k| ring[k]));
                (
                    best[first][middle].0
                        + best[middle][last].0
                        + PRICES[1] * f64::from(u8::from(spans)),
                    middle,
                )
            };
            let (cost, middle) = (first + 1..last)
                .map(through)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or_default();
            let is_outline = last - first == count - 1;
            best[first][last] = (
                cost + if is_outline {
                    0.0
                } else {
                    diagonal([ring[first], ring[last]])
                },
                middle,
            );
        }
        let (mut open, mut triangles) = (vec![[0, count - 1]], Vec::new());
        while let Some([first, last]) = open.pop() {
            if last - first >= 2 {
                let middle = best[first][last].1;
                triangles.push([first, middle, last].map(|k| ring[k]));
                open.extend([[first, middle], [middle, last]]);
            }
        }
        triangles
    }
}
