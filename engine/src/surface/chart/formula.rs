//! A plotted surface, graph or curve, differentiated and ready to evaluate.

use std::sync::Arc;

use glam::DVec3;
use smallvec::{SmallVec, smallvec};
use versine_geometry::{Aabb, Jet};
use versine_lang::{Evaluator, Graph, Interval, Node, Regularity, Tape, TooLarge};

use super::rounding::Rounding;
use super::{Chart, Enclosure, Map, Ranges, WIDEST_SAMPLED, extent, usual_rounding};
use crate::surface::tessellation::lattice::Rect;

/// Samples along each side of a survey. A prime number of gaps does not beat with round frequencies.
const SURVEY_ROW: usize = 32;
/// The operations in a formula of ordinary length, with its derivatives.
const ORDINARY_LENGTH: usize = 1000;

/// The cells on which intervals are tried, and the share of each range that one spans.
const PROBES: u32 = 8;
const PROBE_SHARE: f64 = 1.0 / 512.0;

/// The part of a chart that no slider changes.
pub(crate) struct Formula {
    /// Position, du, dv, duu, duv and dvv, three coordinates each.
    pub jet_nodes: Vec<Node>,
    pub position: Tape,
    pub jets: Tape,
    rounding: Arc<Rounding>,
    /// The position and the tangents, if they may leave the range of `f32`.
    ranging: Option<Tape>,
}

/// What a chart needs besides its formula.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Binding {
    pub sliders: Vec<f64>,
    /// One range for a curve, two for a surface.
    pub domain: Vec<[f64; 2]>,
    pub is_graph: bool,
    /// Where the user cuts a graph.
    pub heights: Option<[f64; 2]>,
}

#[derive(Clone)]
struct Bound {
    position: Evaluator,
    jets: Evaluator,
    spans: [f64; 2],
    /// Whether its terms cancel so much that samples have to narrow its bounds.
    cancels: bool,
    /// With its uniforms. Absent where the formula was found to round no worse than usual.
    rounding: Option<(Arc<Rounding>, Vec<f64>)>,
}

impl Formula {
    pub fn new(graph: &mut Graph, position: &[Node]) -> Result<Self, TooLarge> {
        let mut by = |nodes: &[Node], axis: usize| -> Result<Vec<Node>, TooLarge> {
            nodes
                .iter()
                .map(|&node| graph.derivative(node, axis))
                .collect()
        };
        let (du, dv) = (by(position, 0)?, by(position, 1)?);
        let second = [by(&du, 0)?, by(&du, 1)?, by(&dv, 1)?].concat();
        let jet_nodes = [position, &du, &dv, &second].concat();
        Ok(Self {
            position: Tape::new(graph, position),
            jets: Tape::new(graph, &jet_nodes),
            rounding: Arc::new(Rounding::new(graph, position)),
            ranging: graph
                .may_leave_f32(position)
                .then(|| Tape::new(graph, &jet_nodes[..3 * position.len()])),
            jet_nodes,
        })
    }

    /// The area element and the Gaussian and mean curvature, in a form whose parts stay within `f32`.
    pub fn shape_nodes(&self, graph: &mut Graph) -> [Node; 3] {
        let jet = &self.jet_nodes;
        let [_, du, dv, duu, duv, dvv] =
            std::array::from_fn(|k| [jet[3 * k], jet[3 * k + 1], jet[3 * k + 2]]);
        let (wide, tall) = (graph.length(&du), graph.length(&dv));
        let (along_u, along_v) = (
            du.map(|part| graph.div(part, wide)),
            dv.map(|part| graph.div(part, tall)),
        );
        let across = graph.cross(along_u, along_v);
        let (sine, cosine) = (graph.length(&across), graph.dot(&along_u, &along_v));
        // The second fundamental form on unit tangents.
        let [l, m, n] =
            [(duu, wide, wide), (duv, wide, tall), (dvv, tall, tall)].map(|(second, a, b)| {
                let height = graph.dot(&second, &across);
                [sine, a, b]
                    .into_iter()
                    .fold(height, |value, divisor| graph.div(value, divisor))
            });
        let (product, twist, metric) = (graph.mul(l, n), graph.mul(m, m), graph.mul(sine, sine));
        let (sum, skew) = (graph.add(l, n), graph.mul(m, cosine));
        let (determinant, half_sum) = (graph.sub(product, twist), graph.scale(sum, 0.5));
        let (half_trace, sides) = (graph.sub(half_sum, skew), graph.mul(wide, tall));
        [
            graph.mul(sides, sine),
            graph.div(determinant, metric),
            graph.div(half_trace, metric),
        ]
    }

    pub fn chart(&self, binding: &Binding) -> Chart {
        let chart_of =
            |binding: &Binding| self.chart_within(binding, |chart| extent::clip(chart, binding));
        let whole = chart_of(binding);
        extent::occupied_domain(&whole).map_or(whole, |domain| {
            chart_of(&Binding {
                domain,
                ..binding.clone()
            })
        })
    }

    /// For a formula that is that of `plain` times `factors`. It is cut where that is.
    pub fn stretched_chart(&self, binding: &Binding, plain: &Chart, factors: DVec3) -> Chart {
        let domain = plain.domain[..binding.domain.len()].to_vec();
        self.chart_within(
            &Binding {
                domain,
                ..binding.clone()
            },
            |_| plain.clip.scaled(factors),
        )
    }

    fn chart_within(&self, binding: &Binding, clip: impl FnOnce(&Chart) -> Aabb) -> Chart {
        puffin::profile_function!();
        let span = |axis: usize| {
            binding
                .domain
                .get(axis)
                .map_or(1.0, |[lo, hi]| (hi - lo).abs())
        };
        let mut map = Bound {
            position: self.position.bind(&binding.sliders),
            jets: self.jets.bind(&binding.sliders),
            spans: [span(0), span(1)],
            cancels: false,
            rounding: Some((
                Arc::clone(&self.rounding),
                self.rounding.uniforms(&binding.sliders),
            )),
        };
        map.cancels = map.needs_samples(&binding.domain);
        let mut chart = Chart::new(Box::new(map.clone()), &binding.domain, SURVEY_ROW);
        chart.has_sampled_bounds = map.cancels;
        let doublings = (self.jets.len() / ORDINARY_LENGTH)
            .checked_ilog2()
            .map_or(0, |log| log + 1);
        chart.most_forks = chart.most_forks.saturating_sub(doublings).max(6);
        chart.clip = clip(&chart);
        chart.cuts_poles = binding.heights.is_none() && chart.clip != Aabb::EVERYWHERE;
        chart.survey.settle(chart.clip);
        chart.survey.allow_for_lingering(chart.clip);
        if chart.survey.size == 0.0 {
            // The chart may live between the survey's samples.
            (chart.survey.size, chart.survey.reach) = (chart.bounds().diagonal(), chart.bounds());
        }
        chart.is_wide = (self.ranging.as_ref())
            .is_some_and(|tape| chart.leaves_f32(&tape.bind(&binding.sliders)));
        if !chart.may_break(Rect::WHOLE) && rounds_as_usual(&chart) {
            map.rounding = None;
            chart.map = Box::new(map);
        }
        chart
    }
}

fn rounds_as_usual(chart: &Chart) -> bool {
    let reach = chart.domain.map(|[lo, hi]| lo.abs().max(hi.abs()));
    chart.survey.samples().step_by(41).all(|(at, jet)| {
        let size = jet.position.length() + chart.survey.size / 2.0;
        chart.map.cancellation(at)
            <= Some(usual_rounding(
                size,
                [jet.du.length(), jet.dv.length()],
                reach,
            ))
    })
}

impl Bound {
    fn bounds(&self, of: &Evaluator, ranges: Ranges, out: &mut [Interval]) -> Regularity {
        if self.cancels {
            of.enclose_by_samples(intervals(ranges), out)
        } else {
            of.enclose(&intervals(ranges), out)
        }
    }

    /// Whether intervals doubt most small cells that samples find smooth.
    fn needs_samples(&self, domain: &[[f64; 2]]) -> bool {
        let probe = |k: u32| {
            intervals([0, 1].map(|axis| {
                let [lo, hi] = domain.get(axis).copied().unwrap_or([0.0, 1.0]);
                let share = (f64::from([k, k * 3 % PROBES][axis]) + 0.41) / f64::from(PROBES);
                let from = lo.min(hi) + self.spans[axis] * share;
                [from, from + self.spans[axis] * PROBE_SHARE]
            }))
        };
        let mut out = [Interval::point(0.0); 3];
        let is_in_vain = |ranges: &[Interval; 2]| {
            let is_clear = |found: Regularity| found == Regularity::default();
            !is_clear(self.position.enclose(ranges, &mut out))
                && !out.iter().any(|range| range.is_empty())
                && is_clear(self.position.enclose_by_samples(*ranges, &mut out))
        };
        3 * (0..PROBES).map(probe).filter(is_in_vain).count() > PROBES as usize
    }
}

impl Map for Bound {
    fn position(&self, at: [f64; 2]) -> DVec3 {
        let mut out = [0.0; 3];
        self.position.point(&at, &mut out);
        out.into()
    }

    fn positions(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        self.position.batch(&[us, vs], out);
    }

    fn position_grid(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        self.position.grid(us, vs, out);
    }

    fn jets(&self, us: &[f64], vs: &[f64], out: &mut [Jet]) {
        let count = out.len();
        let mut numbers: SmallVec<[f64; 512]> = smallvec![0.0; Jet::LEN * count];
        self.jets.grid(us, vs, &mut numbers);
        for (sample, jet) in out.iter_mut().enumerate() {
            *jet = Jet::from_fn(|k| numbers[k * count + sample]);
        }
    }

    fn enclose(&self, ranges: Ranges) -> Enclosure {
        let mut out = [Interval::point(0.0); Jet::LEN];
        let mut regularity = self.bounds(&self.jets, ranges, &mut out);
        for (axis, [lo, hi]) in ranges.into_iter().enumerate() {
            regularity.unresolved |= u8::from(hi - lo > WIDEST_SAMPLED * self.spans[axis]) << axis;
        }
        let [bounds, du, dv, duu, duv, dvv] = std::array::from_fn(|k| boxed(&out[3 * k..]));
        Enclosure {
            bounds,
            first: [du, dv],
            second: [duu, duv, dvv],
            regularity,
        }
    }

    fn enclose_position(&self, ranges: Ranges) -> (Aabb, Regularity) {
        let mut out = [Interval::point(0.0); 3];
        let regularity = self.bounds(&self.position, ranges, &mut out);
        (boxed(&out), regularity)
    }

    fn narrow_bounds(&self, ranges: Ranges) -> Aabb {
        let mut out = [Interval::point(0.0); 3];
        self.position
            .enclose_by_samples(intervals(ranges), &mut out);
        boxed(&out)
    }

    fn branch(&self, at: [f64; 2]) -> u64 {
        self.position.branch(&at)
    }

    fn smooth_piece(&self, at: [f64; 2]) -> (DVec3, u64) {
        let mut out = [0.0; 3];
        let piece = self.position.smooth_piece(&at, &mut out);
        (out.into(), piece)
    }

    fn one_sided_limits(&self, [a, b]: [[f64; 2]; 2]) -> [DVec3; 2] {
        let mut out = [[0.0; 2]; 3];
        self.position.one_sided_limits([&a, &b], &mut out);
        [0, 1].map(|side| out.map(|coordinate| coordinate[side]).into())
    }

    fn cancellation(&self, at: [f64; 2]) -> Option<f64> {
        self.rounding
            .as_ref()
            .map(|(rounding, uniforms)| rounding.at(uniforms, at))
    }
}

/// A little wider, so that a domain which ends at a rounded π holds the true one.
fn intervals(ranges: Ranges) -> [Interval; 2] {
    let slack = |end: f64| 4.0 * f64::EPSILON * end.abs();
    ranges.map(|[lo, hi]| Interval {
        lo: lo - slack(lo),
        hi: hi + slack(hi),
    })
}

fn boxed(intervals: &[Interval]) -> Aabb {
    let [x, y, z] = [intervals[0], intervals[1], intervals[2]];
    if x.is_empty() || y.is_empty() || z.is_empty() {
        return Aabb::EMPTY;
    }
    Aabb {
        lo: DVec3::new(x.lo, y.lo, z.lo),
        hi: DVec3::new(x.hi, y.hi, z.hi),
    }
}
