//! Cuts triangles where a chart jumps, runs off to a pole, or ends.
//!
//! An edge whose ends lie on different branches of the formula is bisected from each end, and
//! each side of the triangle is closed off at the last point that is still its own.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::Vertex;
use super::lattice::Site;
use crate::surface::chart::Chart;

/// A gap below this share of the chart's size is a change of branch, and no jump.
const SMALLEST_JUMP: f64 = 1e-4;
/// Harmless changes of branch that are followed along one edge.
const MOST_CROSSINGS: usize = 4;
/// Bisections beyond the lattice, toward a rim such as that of `sqrt`, whose slope is infinite.
const RIM_STEPS: usize = 16;
/// A trimmed surface has no infinite slope, so this share of an edge is close enough.
const FINEST_TRIM: f64 = 1e-4;

/// A point on an edge, in lattice coordinates.
#[derive(Clone, Copy)]
struct EdgeSample {
    site: DVec2,
    position: DVec3,
    /// `None` where the chart is undefined.
    branch: Option<u64>,
}

/// How far each end of a broken edge reaches. An undefined end reaches nowhere.
pub(super) type Break = [Option<Vertex>; 2];

/// Returns the triangles that are left, and appends their new corners to `vertices`.
pub(super) fn cut(
    chart: &Chart,
    sites: &[Site],
    vertices: &mut Vec<Vertex>,
    triangles: &[[u32; 3]],
) -> Vec<[u32; 3]> {
    let probes: Vec<EdgeSample> = sites.iter().map(|&site| probe_site(chart, site)).collect();
    let mut breaks: FxHashMap<[Site; 2], Option<[Option<u32>; 2]>> = FxHashMap::default();
    let mut kept = Vec::new();
    for &corners in triangles {
        let edges = [0, 1, 2].map(|k| {
            let ends = [corners[k] as usize, corners[(k + 1) % 3] as usize];
            // Both triangles of an edge have to bisect it the same way round.
            let reversed = sites[ends[0]] > sites[ends[1]];
            let [a, b] = if reversed { [ends[1], ends[0]] } else { ends };
            let found = breaks.entry([sites[a], sites[b]]).or_insert_with(|| {
                let mut add = |vertex| {
                    vertices.push(vertex);
                    vertices.len() as u32 - 1
                };
                break_between(chart, probes[a], probes[b])
                    .map(|exits| exits.map(|exit| exit.map(&mut add)))
            });
            found.map(|[a, b]| if reversed { [b, a] } else { [a, b] })
        });
        pieces(corners, edges, &mut kept);
    }
    let position = |k: u32| vertices[k as usize].resolve(chart).1;
    let visible = |corners: &[u32; 3]| {
        let points = corners.map(position);
        let hull = versine_geometry::Aabb::enclosing(points);
        let distinct = points[0] != points[1] && points[1] != points[2] && points[2] != points[0];
        distinct
            && points
                .iter()
                .all(|p| p.abs().max_element() < 1e30 && p.is_finite())
            && !hull.intersection(chart.clip).is_empty()
    };
    kept.retain(visible);
    kept
}

/// Where the edge between two sites breaks, if it does.
pub(super) fn break_on(chart: &Chart, [a, b]: [Site; 2]) -> Option<Break> {
    break_between(chart, probe_site(chart, a), probe_site(chart, b))
}

/// Closes off each run of corners between two broken edges.
fn pieces(corners: [u32; 3], edges: [Option<[Option<u32>; 2]>; 3], kept: &mut Vec<[u32; 3]>) {
    if edges.iter().all(Option::is_none) {
        return kept.push(corners);
    }
    for (k, edge) in edges.iter().enumerate() {
        let Some([_, Some(entry)]) = *edge else {
            continue;
        };
        let mut outline = vec![entry];
        for next in (1..=3).map(|step| (k + step) % 3) {
            outline.push(corners[next]);
            if let Some([exit, _]) = edges[next] {
                outline.extend(exit);
                break;
            }
        }
        // The second corner is never on the cut, so a fan from it stays on its own side. Where
        // the cut ends inside the triangle it is the corner across from the slit.
        let slit = outline.len() == 5;
        outline.rotate_left(if slit { 2 } else { 1 });
        let fan = outline[1..]
            .windows(2)
            .enumerate()
            .filter(|&(k, _)| !(slit && k == 1));
        kept.extend(fan.map(|(_, pair)| [outline[0], pair[0], pair[1]]));
    }
}

fn break_between(chart: &Chart, a: EdgeSample, b: EdgeSample) -> Option<Break> {
    if a.branch == b.branch && a.branch.is_some() {
        return None;
    }
    let exits = [reach(chart, a, b), reach(chart, b, a)];
    if let [Some(from_a), Some(from_b)] = exits {
        let passed = (from_b.site - from_a.site).dot(b.site - a.site) < 0.0;
        if passed || !is_jump(chart, from_a, from_b) {
            return None;
        }
    }
    let vertex = |exit: EdgeSample| Vertex::Placed {
        at: chart.rounded_parameters(exit.site.into()),
        position: exit.position,
    };
    Some(exits.map(|exit| exit.map(vertex)))
}

/// The last point that is joined to `from` on the way to `to`.
fn reach(chart: &Chart, mut from: EdgeSample, to: EdgeSample) -> Option<EdgeSample> {
    from.branch?;
    let limits = chart.clip.grown(chart.survey.size);
    for _ in 0..MOST_CROSSINGS {
        if from.branch == to.branch {
            return Some(to);
        }
        let (mut inside, mut outside, mut shares) = (from, to, [0.0, 1.0]);
        // Probes stay on the lattice, and so keep clear of points where even f64 is mostly noise.
        let finest = if chart.map.is_trimmed() {
            FINEST_TRIM
        } else {
            0.0
        };
        while (outside.site - inside.site).abs().max_element() > 1.0
            && shares[1] - shares[0] > finest
        {
            let share = (shares[0] + shares[1]) / 2.0;
            let middle = probe(chart, from.site.lerp(to.site, share).round(), true);
            if middle.branch == from.branch && limits.contains(middle.position) {
                (inside, shares[0]) = (middle, share);
            } else {
                (outside, shares[1]) = (middle, share);
            }
        }
        if to.branch.is_none() && outside.branch.is_none() && !chart.map.is_trimmed() {
            return Some(approach_rim(chart, inside, outside));
        }
        if is_jump(chart, inside, outside) || outside.branch == from.branch {
            return Some(inside);
        }
        from = outside;
    }
    Some(from)
}

/// Moves `inside` closer to the rim than parameters in `f32` can say.
fn approach_rim(chart: &Chart, inside: EdgeSample, outside: EdgeSample) -> EdgeSample {
    let (mut near, mut far) = (inside, outside);
    for _ in 0..RIM_STEPS {
        let middle = probe(chart, (near.site + far.site) / 2.0, false);
        *(if middle.branch.is_some() {
            &mut near
        } else {
            &mut far
        }) = middle;
    }
    // Toward a pole, or where rounding takes over as in (1 - cos x) / x², the steps do not shrink.
    let earlier = probe(
        chart,
        inside.site + 4.0 * (inside.site - outside.site),
        false,
    );
    let last_step = earlier.position.distance(inside.position);
    let settles = near.position.distance(inside.position) <= 3.0 * last_step
        && chart.clip.contains(near.position);
    if settles {
        EdgeSample {
            position: near.position,
            ..inside
        }
    } else {
        inside
    }
}

fn is_jump(chart: &Chart, a: EdgeSample, b: EdgeSample) -> bool {
    let are_apart = |[a, b]: [DVec3; 2]| {
        let gap = a.distance(b);
        gap.is_nan() || gap > SMALLEST_JUMP * chart.survey.size
    };
    // However steep it is, a continuous surface has one limit.
    let limits = || {
        let pair = [a, b].map(|own| chart.rounded_parameters(own.site.into()).map(f64::from));
        chart.map.one_sided_limits(pair)
    };
    are_apart([a.position, b.position])
        && (!a.position.is_finite() || !b.position.is_finite() || are_apart(limits()))
}

fn probe_site(chart: &Chart, site: Site) -> EdgeSample {
    probe(chart, DVec2::from(site.map(f64::from)), true)
}

fn probe(chart: &Chart, site: DVec2, rounded: bool) -> EdgeSample {
    let at = if rounded {
        chart.rounded_parameters(site.into()).map(f64::from)
    } else {
        chart.parameters(site.into())
    };
    let position = chart.closed_position(at);
    EdgeSample {
        site,
        position,
        branch: position
            .is_finite()
            .then(|| chart.map.branch(chart.inside(at))),
    }
}
