//! Marching tetrahedra: the polygon in which a level set meets one tetrahedron.

use glam::DVec3;

/// Six tetrahedra around a cube's diagonal, which match those of its neighbours. Bit k of a corner
/// is its side along axis k, and each runs from the first corner to the last along three edges.
pub const CUBE_TETRAHEDRA: [[usize; 4]; 6] = [
    [0, 1, 3, 7],
    [0, 1, 5, 7],
    [0, 2, 3, 7],
    [0, 2, 6, 7],
    [0, 4, 5, 7],
    [0, 4, 6, 7],
];

/// The edges that lead from a high corner to a low one, in order around their polygon.
pub fn crossed_edges<T: Copy>(corners: [T; 4], is_high: impl Fn(T) -> bool) -> Vec<[T; 2]> {
    let (above, below): (Vec<T>, Vec<T>) = corners.into_iter().partition(|&k| is_high(k));
    match (&above[..], &below[..]) {
        (&[a], _) => below.iter().map(|&b| [a, b]).collect(),
        (_, &[b]) => above.iter().map(|&a| [a, b]).collect(),
        (&[a, b], &[c, d]) => vec![[a, c], [a, d], [b, d], [b, c]],
        _ => Vec::new(),
    }
}

/// The same, counter-clockwise from the high side if `facing` is positive, and else from the low
/// one. The first edge stays first, so a fan from it has the same diagonal either way.
pub fn oriented_edges<T: Copy>(
    corners: [T; 4],
    is_high: impl Fn(T) -> bool,
    position: impl Fn(T) -> DVec3,
    facing: f64,
) -> Vec<[T; 2]> {
    let mut edges = crossed_edges(corners, is_high);
    if let [a, b, c, ..] = edges[..] {
        let [a, b, c] = [a, b, c].map(|edge| edge.map(&position));
        let toward = |other: [DVec3; 2]| (other[0] - a[0]) + (other[1] - a[1]);
        if toward(b).cross(toward(c)).dot(a[0] - a[1]) * facing < 0.0 {
            edges[1..].reverse();
        }
    }
    edges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Aabb;
    use crate::tetra::signed_volume;

    #[test]
    fn the_six_fill_a_cube_and_every_polygon_faces_the_side_asked_for() {
        let cube = Aabb::between(DVec3::ZERO, DVec3::ONE).corners();
        for corners in CUBE_TETRAHEDRA {
            assert!((signed_volume(corners.map(|k| cube[k])).abs() - 1.0 / 6.0).abs() < 1e-15);
            for (signs, facing) in (1..15).flat_map(|signs| [(signs, 1.0), (signs, -1.0)]) {
                let is_high = |k: usize| signs >> k & 1 == 1;
                let edges = oriented_edges([0, 1, 2, 3], is_high, |k| cube[corners[k]], facing);
                let ends: Vec<_> = edges
                    .iter()
                    .map(|edge| edge.map(|k| cube[corners[k]]))
                    .collect();
                assert!(ends.len() >= 3);
                for k in 2..ends.len() {
                    let [a, b, c] = [0, k - 1, k].map(|k| ends[k][0].midpoint(ends[k][1]));
                    assert!((b - a).cross(c - a).dot(ends[k][0] - ends[k][1]) * facing > 0.0);
                }
            }
        }
    }
}
