//! How far a chart reaches, and where to cut it if it runs off to infinity.

use glam::{DVec2, DVec3};
use versine_geometry::Aabb;

use super::{Binding, Chart};
use crate::base::quantile::quantile;
use crate::surface::tessellation::lattice::Rect;

/// The rectangles that a search keeps at each level.
const BEAM: usize = 12;
const LEVELS: usize = 17;
/// A graph this many times taller than its body is cut like one with poles.
const RUNAWAY: f64 = 1000.0;

/// With fewer samples of its survey defined, a chart is looked for between them.
const FEWEST_DEFINED: usize = 8;
/// The most rectangles that this search keeps.
const MOST_OCCUPIED: usize = 64;

/// A rectangle with its interval bounds and the point at its middle.
#[derive(Clone, Copy)]
struct Lead {
    rect: Rect,
    bounds: Aabb,
    point: DVec3,
}

/// The furthest that the chart was seen to go in one direction.
struct Extreme {
    point: Option<DVec3>,
    value: f64,
    /// The same halfway through the search.
    early: f64,
    /// Whether interval bounds were still infinite at the end.
    open: bool,
}

/// The drawn points that lie furthest along each axis, each way.
pub(super) fn extremes(chart: &Chart) -> Vec<DVec3> {
    puffin::profile_function!();
    let leads = first_leads(chart);
    let directions = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let found = directions.filter_map(|direction| search(chart, &leads, direction).point);
    found
        .map(|point| point.max(chart.clip.lo).min(chart.clip.hi))
        .collect()
}

/// For a chart that has values on only a speck of its domain, ranges that are proved to hold them all.
pub(super) fn occupied_domain(chart: &Chart) -> Option<Vec<[f64; 2]>> {
    let defined = chart
        .survey
        .jets
        .iter()
        .filter(|jet| jet.position.is_finite());
    if defined.count() >= FEWEST_DEFINED {
        return None;
    }
    let mut rects = vec![Rect::WHOLE];
    for _ in 0..LEVELS {
        if rects.len() <= MOST_OCCUPIED {
            let halves = rects.iter().flat_map(|rect| rect.tiles(parts(chart, 2)));
            rects = halves
                .filter(|&rect| !chart.enclose_position(rect).0.is_empty())
                .collect();
        }
    }
    let around = rects.into_iter().reduce(|a, b| Rect {
        lo: [0, 1].map(|axis| a.lo[axis].min(b.lo[axis])),
        hi: [0, 1].map(|axis| a.hi[axis].max(b.hi[axis])),
    })?;
    let [lo, hi] = [around.lo, around.hi].map(|site| chart.parameters(site.map(f64::from)));
    let ranges = (0..chart.axes.count_ones() as usize).map(|axis| [lo[axis], hi[axis]]);
    (around.shares()[0] * around.shares()[1] < 0.25).then(|| ranges.collect())
}

/// Points where the drawn part ends between two of the survey's samples.
pub(super) fn rim(chart: &Chart) -> Vec<DVec3> {
    let row = chart.survey.row();
    let ([us, vs], jets) = (&chart.survey.parameters, &chart.survey.jets);
    let drawn = |k: usize| chart.clip.contains(jets[k].position);
    let pairs = (0..row).flat_map(move |line| {
        (1..row).flat_map(move |k| {
            [
                [line * row + k - 1, line * row + k],
                [(k - 1) * row + line, k * row + line],
            ]
        })
    });
    let edge = |[a, b]: [usize; 2]| {
        let [mut inside, mut outside] =
            (if drawn(a) { [a, b] } else { [b, a] }).map(|k| DVec2::new(us[k % row], vs[k / row]));
        for _ in 0..LEVELS {
            let middle = inside.midpoint(outside);
            *(if chart.clip.contains(chart.position(middle.into())) {
                &mut inside
            } else {
                &mut outside
            }) = middle;
        }
        chart.position(inside.into())
    };
    pairs
        .filter(|&[a, b]| drawn(a) != drawn(b))
        .map(edge)
        .collect()
}

/// Cuts each direction in which the chart is unbounded, a little beyond the bulk of it.
pub(super) fn clip(chart: &Chart, binding: &Binding) -> Aabb {
    let mut clip = Aabb::EVERYWHERE;
    if let Some([lo, hi]) = binding.heights {
        (clip.lo.z, clip.hi.z) = (lo, hi);
        return clip;
    }
    let limits = chart.enclose_position(Rect::WHOLE).0;
    let tame = |size: f64| limits.is_empty() || limits.size().max_element() < size;
    let [wide, deep] = chart.spans(Rect::WHOLE);
    if tame(if binding.is_graph {
        RUNAWAY * wide.max(deep)
    } else {
        f64::INFINITY
    }) {
        return clip;
    }

    let points = chart
        .survey
        .jets
        .iter()
        .map(|jet| jet.position)
        .filter(|point| point.is_finite());
    let mut coordinates =
        [0, 1, 2].map(|axis| points.clone().map(|point| point[axis]).collect::<Vec<_>>());
    let mut at = |share: f64| {
        DVec3::from([0, 1, 2].map(|axis| quantile(&mut coordinates[axis], share).unwrap_or(0.0)))
    };
    let (core, bulk) = (
        Aabb {
            lo: at(0.35),
            hi: at(0.65),
        },
        Aabb {
            lo: at(0.15),
            hi: at(0.85),
        },
    );
    let size = if binding.is_graph {
        wide.max(deep)
    } else {
        2.0 * bulk.diagonal()
    };

    let (leads, seen) = (first_leads(chart), Aabb::enclosing(chart.rough_outline()));
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
        let direction = sign * DVec3::AXES[axis];
        let centre = core.centre().dot(direction);
        let most = (2.0 * size).max(3.0 * core.size()[axis]);
        let reach = (bulk.support(direction).dot(direction) - centre)
            .max(size / 2.0)
            .min(most);
        if limits.support(direction)[axis] * sign <= centre + reach {
            continue;
        }
        // Loose intervals alone prove nothing: sin(r) / r has them too.
        let Extreme {
            value, early, open, ..
        } = search(chart, &leads, direction);
        let diverges =
            open && value - early > 0.15 * (early - centre).abs() && value > centre + reach;
        let furthest = value.max(sign * seen.support(direction)[axis]);
        if diverges || (binding.is_graph && furthest > centre + RUNAWAY * reach) {
            (if sign > 0.0 {
                &mut clip.hi
            } else {
                &mut clip.lo
            })[axis] = sign * (centre + reach);
        }
    }
    clip
}

fn lead(chart: &Chart, rect: Rect) -> Lead {
    let middle = chart.parameters([0, 1].map(|axis| rect.middle(axis).into()));
    Lead {
        rect,
        bounds: chart.enclose_position(rect).0.intersection(chart.clip),
        point: chart.position(middle),
    }
}

fn parts(chart: &Chart, count: u32) -> [u32; 2] {
    [count, if chart.is_curve() { 1 } else { count }]
}

fn first_leads(chart: &Chart) -> Vec<Lead> {
    Rect::WHOLE
        .tiles(parts(chart, 16))
        .map(|rect| lead(chart, rect))
        .collect()
}

/// Follows the rectangles whose bounds promise most along a coordinate `direction`.
fn search(chart: &Chart, first: &[Lead], direction: DVec3) -> Extreme {
    let hope = |lead: &Lead| lead.bounds.support(direction).dot(direction);
    let seen = |lead: &Lead| {
        if lead.point.is_finite() {
            lead.point.dot(direction)
        } else {
            f64::NEG_INFINITY
        }
    };
    let drawn = |lead: &&Lead| chart.clip.grown(chart.survey.size).contains(lead.point);
    let mut leads = first.to_vec();
    let mut extreme = Extreme {
        point: None,
        value: f64::NEG_INFINITY,
        early: f64::NEG_INFINITY,
        open: false,
    };
    for level in 0..LEVELS {
        for lead in leads.iter().filter(drawn) {
            if seen(lead) > extreme.value {
                (extreme.point, extreme.value) = (Some(lead.point), seen(lead));
            }
        }
        if level <= LEVELS / 2 {
            extreme.early = extreme.value;
        }
        let enough = extreme.value + 1e-3 * chart.survey.size;
        leads.retain(|lead| !lead.bounds.is_empty() && hope(lead) > enough);
        leads.sort_by(|a, b| {
            hope(b)
                .total_cmp(&hope(a))
                .then(seen(b).total_cmp(&seen(a)))
        });
        leads = leads
            .iter()
            .take(BEAM)
            .flat_map(|best| best.rect.tiles(parts(chart, 2)))
            .map(|rect| lead(chart, rect))
            .collect();
    }
    extreme.open = leads
        .iter()
        .any(|lead| !lead.bounds.is_empty() && hope(lead) >= Aabb::EVERYWHERE.hi.x);
    extreme
}
