//! Rays clipped against half-spaces in rational numbers. The tests of the command use it too.

use dashu_ratio::RBig;
use glam::DVec3;

pub type Exact = [RBig; 3];

pub fn exact(vector: DVec3) -> Exact {
    vector.to_array().map(|x| RBig::try_from(x).unwrap())
}

pub fn rounded(value: &RBig) -> f64 {
    value.to_f64().value()
}

fn volume([a, b, c, d]: [&Exact; 4]) -> RBig {
    let [u, v, w] = [b, c, d].map(|p| [0, 1, 2].map(|k| &p[k] - &a[k]));
    let minor = |i: usize, j: usize| &v[i] * &w[j] - &v[j] * &w[i];
    &u[0] * minor(1, 2) - &u[1] * minor(0, 2) + &u[2] * minor(0, 1)
}

/// The barycentric coordinates along a line, each as `at_origin + t slope`.
pub struct Weights {
    pub at_origin: [RBig; 4],
    pub slopes: [RBig; 4],
}

impl Weights {
    /// None unless the cell has a positive volume.
    pub fn along(origin: DVec3, direction: DVec3, corners: [DVec3; 4]) -> Option<Self> {
        let (corners, origin, direction) = (corners.map(exact), exact(origin), exact(direction));
        let whole = Some(volume(corners.each_ref())).filter(|whole| *whole > RBig::ZERO)?;
        let weight = |k: usize, point: &Exact| {
            let mut corners = corners.each_ref();
            corners[k] = point;
            volume(corners) / &whole
        };
        let ahead = [0, 1, 2].map(|k| &origin[k] + &direction[k]);
        let at_origin = [0, 1, 2, 3].map(|k| weight(k, &origin));
        let slopes = [0, 1, 2, 3].map(|k| weight(k, &ahead) - &at_origin[k]);
        Some(Self { at_origin, slopes })
    }

    /// The values of t between which no weight is negative.
    pub fn interval(&self) -> Option<[RBig; 2]> {
        let planes = || self.at_origin.iter().zip(&self.slopes);
        let roots = |sign| {
            let facing = planes().filter(move |(_, slope)| (*slope).cmp(&RBig::ZERO) == sign);
            facing.map(|(start, slope)| -start / slope)
        };
        let entry = roots(std::cmp::Ordering::Greater).max()?;
        let exit = roots(std::cmp::Ordering::Less).min()?;
        let is_beside = planes().any(|(start, slope)| slope.is_zero() && *start < RBig::ZERO);
        (entry <= exit && !is_beside).then_some([entry, exit])
    }
}

/// Spares the exact test for cells that lie well to one side of a plane through the line.
fn is_far(origin: DVec3, direction: DVec3, corners: [DVec3; 4]) -> bool {
    let offsets = corners.map(|corner| corner - origin);
    let margin = 1e-12 * offsets.iter().map(|offset| offset.length()).sum::<f64>();
    let edges = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];
    let along = direction.normalize();
    edges.into_iter().any(|(a, b)| {
        let normal = (corners[a] - corners[b]).cross(along).normalize_or_zero();
        let heights = offsets.map(|offset| offset.dot(normal));
        normal.dot(along).abs() < 1e-13
            && (heights.iter().all(|&h| h > margin) || heights.iter().all(|&h| h < -margin))
    })
}

/// The disjoint intervals of t, from 0 to `end`, in which a ray is in any of the closed cells.
pub fn stretches(
    (origin, direction, end): (DVec3, DVec3, f64),
    cells: impl Iterator<Item = [DVec3; 4]>,
) -> Vec<[f64; 2]> {
    let clip = |[entry, exit]: [RBig; 2]| {
        let exit = RBig::try_from(end).map_or(exit.clone(), |end| end.min(exit));
        Some([entry.max(RBig::ZERO), exit]).filter(|[entry, exit]| entry <= exit)
    };
    let mut intervals: Vec<_> = cells
        .filter(|&corners| !is_far(origin, direction, corners))
        .filter_map(|corners| clip(Weights::along(origin, direction, corners)?.interval()?))
        .collect();
    intervals.sort();
    let mut merged: Vec<[RBig; 2]> = Vec::new();
    for [entry, exit] in intervals {
        match merged.last_mut() {
            Some([_, reached]) if entry <= *reached => *reached = exit.max(reached.clone()),
            _ => merged.push([entry, exit]),
        }
    }
    let round = |ends: &[RBig; 2]| ends.each_ref().map(rounded);
    merged.iter().map(round).collect()
}
