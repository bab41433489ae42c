//! How far two surfaces lie from each other.

use std::collections::BinaryHeap;

use glam::DVec3;

use super::triangle::{area_normal, distance_squared};
use super::{Bvh, TriangleMesh};

/// The search for the largest distance ends when nothing can exceed it by more than this ratio.
const PRECISION: f64 = 1.001;
/// Distances below this share of the diagonal are rounding.
const ROUNDING: f64 = 1e-13;
/// That search halves at most this many pieces, and one more for each triangle.
const HALVINGS: usize = 200_000;
/// The steps of a sequence that covers a square evenly (the R2 sequence, from the plastic number).
const STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

/// From the points of one surface to the nearest points of another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Deviation {
    pub max: f64,
    /// By area.
    pub mean: f64,
    pub rms: f64,
}

impl Deviation {
    /// The mean and RMS come from `samples` points spread evenly by area. The maximum is searched for.
    pub fn of(from: &TriangleMesh, to: &Bvh, samples: usize) -> Self {
        let (area, mut covered, mut taken, mut hint) = (from.area(), 0.0, 0, 0);
        let (mut max, mut sum, mut squares) = (0.0f64, 0.0, 0.0);
        for [a, b, c] in from.faces() {
            covered += if area > 0.0 {
                area_normal([a, b, c]).length() / 2.0 / area
            } else {
                1.0 / from.triangles.len() as f64
            };
            while taken < samples && taken as f64 + 0.5 < covered * samples as f64 {
                let [u, v] = STEPS.map(|step| (0.5 + step * taken as f64).fract());
                let [u, v] = if u + v > 1.0 {
                    [1.0 - u, 1.0 - v]
                } else {
                    [u, v]
                };
                let nearest = to.nearest(a + (b - a) * u + (c - a) * v, hint);
                (hint, taken, max) = (nearest.triangle, taken + 1, max.max(nearest.distance));
                sum += nearest.distance;
                squares += nearest.distance.powi(2);
            }
        }
        let count = taken.max(1) as f64;
        Self {
            max: farthest(from, to, max, f64::INFINITY),
            mean: sum / count,
            rms: (squares / count).sqrt(),
        }
    }

    /// Of both directions, with equal weight. Its maximum is the Hausdorff distance.
    pub fn symmetric(self, back: Self) -> Self {
        Self {
            max: self.max.max(back.max),
            mean: self.mean.midpoint(back.mean),
            rms: self.rms.powi(2).midpoint(back.rms.powi(2)).sqrt(),
        }
    }
}

/// For each position of `from`. It is NaN for one that no triangle uses.
pub fn vertex_distances(from: &TriangleMesh, to: &Bvh) -> Vec<f64> {
    let (mut distances, mut hint) = (vec![f64::NAN; from.positions.len()], 0);
    for &vertex in from.triangles.as_flattened() {
        if distances[vertex as usize].is_nan() {
            let nearest = to.nearest(from.positions[vertex as usize], hint);
            (distances[vertex as usize], hint) = (nearest.distance, nearest.triangle);
        }
    }
    distances
}

/// The symmetric Hausdorff distance, or the first distance that is found above `enough`. It is
/// fastest with the coarser mesh first.
pub fn hausdorff(a: &Bvh, b: &Bvh, enough: f64) -> f64 {
    farthest(b.mesh(), a, farthest(a.mesh(), b, 0.0, enough), enough)
}

/// Branch and bound. The distance to one triangle is convex, so over a piece of a face it is
/// largest at a corner, and that bounds the distance to the mesh. The piece with the highest
/// bound is halved until none can beat the farthest point that is known.
fn farthest(from: &TriangleMesh, to: &Bvh, known: f64, enough: f64) -> f64 {
    if to.mesh().triangles.is_empty() {
        return f64::INFINITY;
    }
    let mut search = Search {
        to,
        known,
        rounding: ROUNDING * from.diagonal(),
        hint: 0,
    };
    // Bounds are not negative, so their bits sort as they do. Pieces are numbered on from the triangles.
    let (mut open, mut pieces) = (BinaryHeap::new(), Vec::new());
    for (index, corners) in from.faces().enumerate() {
        if search.known > enough {
            return search.known;
        }
        open.extend(
            search
                .bound(corners)
                .map(|bound| (bound.to_bits(), index, search.hint)),
        );
    }
    let faces = from.triangles.len();
    for _ in 0..HALVINGS + faces {
        let Some((_, index, hint)) = open
            .pop()
            .filter(|&(bound, ..)| search.matters(f64::from_bits(bound)) && search.known <= enough)
        else {
            break;
        };
        let [a, b, c] = index.checked_sub(faces).map_or_else(
            || from.corners(from.triangles[index]),
            |piece| pieces[piece],
        );
        let turns = [[a, b, c], [b, c, a], [c, a, b]];
        let longest = DVec3::from(turns.map(|[a, b, _]| a.distance_squared(b))).max_position();
        let [a, b, c] = turns[longest];
        search.hint = hint;
        if index < faces {
            [a, b, c]
                .into_iter()
                .for_each(|corner| _ = search.measure(corner));
        }
        let middle = a.midpoint(b);
        search.measure(middle);
        for half in [[a, middle, c], [middle, b, c]] {
            if let Some(bound) = search.bound(half) {
                open.push((bound.to_bits(), faces + pieces.len(), search.hint));
                pieces.push(half);
            }
        }
    }
    search.known
}

struct Search<'a> {
    to: &'a Bvh<'a>,
    /// The largest distance of a point so far.
    known: f64,
    rounding: f64,
    /// The triangle that was nearest last.
    hint: u32,
}

impl Search<'_> {
    fn matters(&self, bound: f64) -> bool {
        bound > self.known * PRECISION + self.rounding
    }

    fn measure(&mut self, point: DVec3) -> f64 {
        let nearest = self.to.nearest(point, self.hint);
        (self.hint, self.known) = (nearest.triangle, self.known.max(nearest.distance));
        nearest.distance
    }

    fn bound_by_hint(&self, piece: [DVec3; 3]) -> f64 {
        let target = self.to.corners(self.hint);
        piece
            .into_iter()
            .map(|corner| distance_squared(corner, target))
            .fold(0.0, f64::max)
            .sqrt()
    }

    /// No point of the piece is farther. `None` if it cannot matter.
    fn bound(&mut self, piece: [DVec3; 3]) -> Option<f64> {
        Some(self.bound_by_hint(piece)).filter(|&bound| self.matters(bound))?;
        self.measure(piece[0] + ((piece[1] - piece[0]) + (piece[2] - piece[0])) / 3.0);
        Some(self.bound_by_hint(piece)).filter(|&bound| self.matters(bound))
    }
}
