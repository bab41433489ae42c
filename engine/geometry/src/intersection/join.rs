//! Makes curves of the pieces that were followed. In space, a chart's seams and poles join them, and
//! what the chart covers twice is one.

use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashMap;

use crate::Aabb;
use crate::mesh::{Bvh, TriangleMesh};

/// An end is joined to at most one of this many others at its place.
const MOST_ENDS: usize = 32;

pub(super) fn join(mut pieces: Vec<Vec<DVec3>>, deviation: f64) -> Vec<Vec<DVec3>> {
    pieces
        .iter_mut()
        .for_each(|piece| thin(piece, 0.05 * deviation));
    pieces.retain(|piece| size(piece) > 0.25 * deviation);
    drop_repeats(&mut pieces, 0.5 * deviation);
    let mates = mates(&pieces, 0.5 * deviation);
    let mut curves = Vec::new();
    // Open curves come first, from their free ends. What then remains is closed.
    let free = (0..mates.len()).filter(|&end| mates[end].is_none());
    for first in free.chain(0..mates.len()) {
        let (mut curve, mut next) = (Vec::new(), Some(first));
        while let Some(end) = next.filter(|end| !pieces[end / 2].is_empty()) {
            let mut piece = std::mem::take(&mut pieces[end / 2]);
            if end % 2 == 1 {
                piece.reverse();
            }
            curve.pop();
            curve.extend(piece);
            next = mates[end ^ 1];
        }
        if let (Some(_), [start, .., last]) = (next, curve.as_mut_slice()) {
            *last = *start;
        }
        if size(&curve) > deviation {
            curves.push(curve);
        }
    }
    curves
}

fn size(points: &[DVec3]) -> f64 {
    Aabb::around(points.iter().copied()).map_or(0.0, Aabb::diagonal)
}

/// Drops the points that crowd where steps were short. The ends stay.
fn thin(piece: &mut Vec<DVec3>, spacing: f64) {
    let last = piece.last().copied();
    piece.dedup_by(|point, kept| point.distance(*kept) < spacing);
    if let ([_, .., end], Some(last)) = (piece.as_mut_slice(), last) {
        *end = last;
    }
}

/// Drops each piece that lies on one longer piece or on several.
fn drop_repeats(pieces: &mut Vec<Vec<DVec3>>, tolerance: f64) {
    let length = |piece: &[DVec3]| {
        piece
            .windows(2)
            .map(|own| own[0].distance(own[1]))
            .sum::<f64>()
    };
    pieces.sort_by_cached_key(|piece| std::cmp::Reverse(length(piece).to_bits()));
    // As in a binary counter, trees of like size are merged, so that there are few.
    let mut trees: Vec<Bvh> = Vec::new();
    pieces.retain(|piece| {
        let is_covered = |point: &DVec3| {
            trees
                .iter()
                .any(|tree| tree.nearest(*point, 0).distance <= tolerance)
        };
        if piece.iter().all(is_covered) {
            return false;
        }
        let segments = (1..piece.len() as u32).map(|k| [k - 1, k, k]);
        let mut all = TriangleMesh::new(piece.clone(), segments.collect());
        while let Some(tree) =
            trees.pop_if(|tree| tree.mesh().triangles.len() < 2 * all.triangles.len())
        {
            let first = all.positions.len() as u32;
            all.positions.extend(&tree.mesh().positions);
            (all.triangles).extend(
                tree.mesh()
                    .triangles
                    .iter()
                    .map(|own| own.map(|k| first + k)),
            );
        }
        trees.push(Bvh::owning(all));
        true
    });
}

/// For each end, the end that continues it most straightly. Piece `k` has the ends `2k` and `2k + 1`.
fn mates(pieces: &[Vec<DVec3>], tolerance: f64) -> Vec<Option<usize>> {
    let ends: Vec<(DVec3, DVec3)> = (pieces.iter())
        .flat_map(|piece| {
            [
                end(piece.iter(), tolerance),
                end(piece.iter().rev(), tolerance),
            ]
        })
        .collect();
    let cell = |point: DVec3| (point / (2.0 * tolerance)).floor().as_i64vec3();
    let (mut cells, mut pairs) = (FxHashMap::<I64Vec3, Vec<usize>>::default(), Vec::new());
    for (one, &(position, inward)) in ends.iter().enumerate() {
        let mut near = Aabb::between(position - tolerance, position + tolerance)
            .corners()
            .map(cell)
            .to_vec();
        near.sort_unstable_by_key(I64Vec3::to_array);
        near.dedup();
        let others = near.iter().filter_map(|cell| cells.get(cell)).flatten();
        for &other in others.take(MOST_ENDS) {
            let gap = position.distance(ends[other].0);
            if gap <= tolerance {
                // A piece that has closed stays so.
                let is_closed = gap == 0.0 && other == one ^ 1;
                pairs.push((
                    if is_closed {
                        -2.0
                    } else {
                        inward.dot(ends[other].1)
                    },
                    one,
                    other,
                ));
            }
        }
        cells.entry(cell(position)).or_default().push(one);
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut mates = vec![None; ends.len()];
    for (_, one, other) in pairs {
        if mates[one].is_none() && mates[other].is_none() {
            (mates[one], mates[other]) = (Some(other), Some(one));
        }
    }
    mates
}

/// The first of the points, and the direction in which they leave it.
fn end<'a>(mut points: impl Iterator<Item = &'a DVec3>, tolerance: f64) -> (DVec3, DVec3) {
    let first = points.next().copied().unwrap_or_default();
    let away = points.find(|point| point.distance(first) > tolerance);
    (
        first,
        away.map_or(DVec3::ZERO, |&point| (point - first).normalize()),
    )
}
