//! The curves of a model. Each Bezier span is a chart with one range.

use std::sync::Arc;

use glam::{DVec3, Vec4};
use rayon::prelude::*;
use versine_geometry::spline::{CurveSpan, SplineModel, Wire};
use versine_geometry::{Aabb, Jet};
use versine_lang::Regularity;

use crate::surface::chart::{Chart, Enclosure, Map, Ranges};

/// Five samples resolve a polynomial of up to this degree.
const RESOLVED_DEGREE: f64 = 3.01;
/// The tessellator finds a span's shape by itself, so its survey only gives a scale.
const SURVEY_ROW: usize = 3;

pub(crate) struct Wires {
    /// The spans of all curves, in order.
    pub charts: Vec<Arc<Chart>>,
    strands: Vec<Arc<Strand>>,
}

/// The spans of one curve.
struct Strand {
    wire: Arc<Wire>,
    spans: Vec<(Arc<WireSpan>, Arc<Chart>)>,
}

struct WireSpan {
    bezier: CurveSpan,
    /// The heaviest weight over the lightest.
    unevenness: f64,
    centre: DVec3,
}

impl Wires {
    /// Curves that `earlier` shares with the model are not worked out again.
    pub(super) fn new(model: &SplineModel, centre: DVec3, earlier: Option<&Self>) -> Self {
        let strand = |(index, wire): (usize, &Arc<Wire>)| {
            let known = earlier
                .and_then(|earlier| earlier.strands.get(index))
                .filter(|known| Arc::ptr_eq(&known.wire, wire));
            known.map_or_else(|| Arc::new(Strand::new(wire, centre)), Arc::clone)
        };
        let wires = model.wires().par_iter().with_min_len(64);
        let strands: Vec<Arc<Strand>> = wires.enumerate().map(strand).collect();
        let spans = strands.iter().flat_map(|strand| &strand.spans);
        Self {
            charts: spans.map(|(_, chart)| Arc::clone(chart)).collect(),
            strands,
        }
    }

    /// The homogeneous control points of each span, as the GPU gets them.
    pub fn nets(&self) -> impl Iterator<Item = impl Iterator<Item = Vec4>> {
        let spans = self.strands.iter().flat_map(|strand| &strand.spans);
        spans.map(|(span, _)| {
            span.bezier.net().iter().map(|point| {
                let offset = (point.point() - span.centre) * point.weight;
                offset.extend(point.weight).as_vec4()
            })
        })
    }
}

impl Strand {
    fn new(wire: &Arc<Wire>, centre: DVec3) -> Self {
        let with_chart = |bezier: CurveSpan| {
            let weights = || bezier.net().iter().map(|point| point.weight);
            let span = Arc::new(WireSpan {
                unevenness: weights().fold(0.0, f64::max) / weights().fold(f64::MAX, f64::min),
                bezier,
                centre,
            });
            let chart = Chart::new(Box::new(Arc::clone(&span)), &[[0.0, 1.0]], SURVEY_ROW);
            (span, Arc::new(chart))
        };
        Self {
            wire: Arc::clone(wire),
            spans: wire.curve.spans().into_iter().map(with_chart).collect(),
        }
    }
}

impl WireSpan {
    fn knot(&self, share: f64) -> f64 {
        let [lo, hi] = self.bezier.interval();
        lo * (1.0 - share) + hi * share
    }

    fn knot_length(&self) -> f64 {
        let [lo, hi] = self.bezier.interval();
        hi - lo
    }
}

impl Map for Arc<WireSpan> {
    fn position(&self, [share, _]: [f64; 2]) -> DVec3 {
        self.bezier.jet(self.knot(share)).position
    }

    fn positions(&self, us: &[f64], _: &[f64], out: &mut [f64]) {
        self.position_grid(us, &[0.0], out);
    }

    fn position_grid(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        for (column, &u) in us.iter().enumerate() {
            let position = self.position([u, 0.0]);
            for row in 0..3 * vs.len() {
                out[row * us.len() + column] = position[row / vs.len()];
            }
        }
    }

    fn jets(&self, us: &[f64], _: &[f64], out: &mut [Jet]) {
        let length = self.knot_length();
        for (column, &u) in us.iter().enumerate() {
            let own = self.bezier.jet(self.knot(u));
            let jet = Jet {
                position: own.position,
                du: own.dt * length,
                duu: own.dtt * (length * length),
                ..Jet::default()
            };
            let rows = out[column..].iter_mut().step_by(us.len());
            rows.for_each(|out| *out = jet);
        }
    }

    fn enclose(&self, [[lo, hi], _]: Ranges) -> Enclosure {
        let found = self.bezier.enclose([self.knot(lo), self.knot(hi)]);
        let scaled = |Aabb { lo, hi }: Aabb, power: i32| {
            let factor = self.knot_length().powi(power);
            Aabb::enclosing([lo * factor, hi * factor])
        };
        let zero = Aabb::enclosing([DVec3::ZERO]);
        // Uneven weights squeeze the curve's turns into part of the span.
        let squeeze = if self.bezier.is_rational() {
            2.0 * self.unevenness
        } else {
            1.0
        };
        let degrees = (hi - lo) * squeeze * self.bezier.degree() as f64;
        Enclosure {
            bounds: scaled(found.position, 0),
            first: [scaled(found.first, 1), zero],
            second: [scaled(found.second, 2), zero, zero],
            regularity: Regularity {
                unresolved: u8::from(degrees > RESOLVED_DEGREE),
                ..Regularity::default()
            },
        }
    }

    fn enclose_position(&self, ranges: Ranges) -> (Aabb, Regularity) {
        let found = self.enclose(ranges);
        (found.bounds, found.regularity)
    }

    fn centre(&self) -> DVec3 {
        self.centre
    }

    fn outer_parameters(&self, [share, _]: [f64; 2]) -> [f64; 2] {
        [self.knot(share), 0.0]
    }
}
