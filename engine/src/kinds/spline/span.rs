//! One Bezier span of a face, as a map on the unit square.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec4};
use smallvec::SmallVec;
use versine_geometry::spline::{Coverage, Face, SurfaceSpan, Trim};
use versine_geometry::{Aabb, Jet, Rect};
use versine_lang::Regularity;

use crate::surface::chart::{Enclosure, Map, Ranges};

/// Five samples a side resolve a polynomial of up to this degree.
const RESOLVED_DEGREE: f64 = 3.01;

pub(crate) struct Span {
    pub bezier: SurfaceSpan,
    /// Its homogeneous control points as the GPU gets them, u running fastest.
    pub net: Vec<Vec4>,
    /// Its place in the face's domain: where it starts and how far it reaches, in shares.
    pub share: Vec4,
    /// Absent where all of the span is kept.
    trim: Option<Arc<Trim>>,
    centre: DVec3,
}

impl Span {
    pub(super) fn new(bezier: SurfaceSpan, face: &Face, centre: DVec3) -> Self {
        let (own, whole) = (bezier.domain(), face.surface.domain());
        let [start, reach] =
            [own.lo - whole.lo, own.size()].map(|part| (part / whole.size()).as_vec2());
        Self {
            net: bezier
                .net()
                .iter()
                .map(|point| {
                    ((point.point() - centre) * point.weight)
                        .extend(point.weight)
                        .as_vec4()
                })
                .collect(),
            share: Vec4::new(start.x, start.y, reach.x, reach.y),
            trim: face
                .trim
                .clone()
                .filter(|trim| trim.classify(own) != Coverage::Inside),
            bezier,
            centre,
        }
    }

    /// The area of its knot intervals.
    pub fn knot_area(&self) -> f64 {
        self.bezier.domain().size().element_product()
    }

    /// By how much uneven weights may crowd its turns into part of it.
    pub fn squeeze(&self) -> f64 {
        if !self.bezier.is_rational() {
            return 1.0;
        }
        let weights = self.net.iter().map(|point| point.w);
        2.0 * f64::from(weights.clone().fold(0.0, f32::max) / weights.fold(f32::MAX, f32::min))
    }

    fn knot(&self, axis: usize, share: f64) -> f64 {
        let [lo, hi] = self.bezier.domain().interval(axis);
        lo * (1.0 - share) + hi * share
    }

    fn rect(&self, ranges: Ranges) -> Rect {
        Rect::from_intervals([0, 1].map(|axis| ranges[axis].map(|share| self.knot(axis, share))))
    }

    /// The factors that turn du, dv, duu, duv and dvv from the face's parameters to the square's.
    fn factors(&self) -> [f64; 5] {
        let DVec2 { x: wide, y: tall } = self.bezier.domain().size();
        [wide, tall, wide * wide, wide * tall, tall * tall]
    }

    /// `None` where all is trimmed away.
    fn regularity(&self, ranges: Ranges) -> Option<Regularity> {
        let coverage = self
            .trim
            .as_ref()
            .map_or(Coverage::Inside, |trim| trim.classify(self.rect(ranges)));
        let squeeze = self.squeeze();
        let too_wide = |axis: usize| {
            let [lo, hi] = ranges[axis];
            u8::from((hi - lo) * squeeze * self.bezier.degrees()[axis] as f64 > RESOLVED_DEGREE)
                << axis
        };
        let undefined = if coverage == Coverage::Crossed {
            0b11
        } else {
            0
        };
        (coverage != Coverage::Outside).then(|| Regularity {
            undefined,
            unresolved: too_wide(0) | too_wide(1),
            ..Regularity::default()
        })
    }
}

impl Map for Arc<Span> {
    fn position(&self, at: [f64; 2]) -> DVec3 {
        // A trimming curve often runs along the border, which then goes with what lies just inside.
        let [u, v] = self.outer_parameters(at.map(|share| share.clamp(1e-9, 1.0 - 1e-9)));
        let kept = self.trim.as_ref().is_none_or(|trim| trim.contains(u, v));
        if kept {
            self.bezier.jet(self.outer_parameters(at)).position
        } else {
            DVec3::NAN
        }
    }

    fn positions(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        for (k, (&u, &v)) in us.iter().zip(vs).enumerate() {
            let position = self.bezier.jet(self.outer_parameters([u, v])).position;
            (0..3).for_each(|axis| out[axis * us.len() + k] = position[axis]);
        }
    }

    fn position_grid(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        let mut jets = vec![Jet::default(); us.len() * vs.len()];
        self.jets(us, vs, &mut jets);
        for (k, jet) in jets.iter().enumerate() {
            (0..3).for_each(|axis| out[axis * jets.len() + k] = jet.position[axis]);
        }
    }

    fn jets(&self, us: &[f64], vs: &[f64], out: &mut [Jet]) {
        let knots = |axis: usize, shares: &[f64]| {
            shares
                .iter()
                .map(|&share| self.knot(axis, share))
                .collect::<SmallVec<[f64; 16]>>()
        };
        self.bezier.jets(&knots(0, us), &knots(1, vs), out);
        let [u, v, uu, uv, vv] = self.factors();
        for jet in out {
            (jet.du, jet.dv) = (jet.du * u, jet.dv * v);
            (jet.duu, jet.duv, jet.dvv) = (jet.duu * uu, jet.duv * uv, jet.dvv * vv);
        }
    }

    fn enclose(&self, ranges: Ranges) -> Enclosure {
        let (found, regularity, factors) = (
            self.bezier.enclose(self.rect(ranges)),
            self.regularity(ranges),
            self.factors(),
        );
        Enclosure {
            bounds: regularity.map_or(Aabb::EMPTY, |_| scaled(found.position, 1.0)),
            first: [0, 1].map(|k| scaled(found.first[k], factors[k])),
            second: [0, 1, 2].map(|k| scaled(found.second[k], factors[2 + k])),
            regularity: regularity.unwrap_or_default(),
        }
    }

    fn enclose_position(&self, ranges: Ranges) -> (Aabb, Regularity) {
        let bounds = || scaled(self.bezier.enclose_position(self.rect(ranges)), 1.0);
        self.regularity(ranges)
            .map_or((Aabb::EMPTY, Regularity::default()), |regularity| {
                (bounds(), regularity)
            })
    }

    fn centre(&self) -> DVec3 {
        self.centre
    }

    fn is_trimmed(&self) -> bool {
        self.trim.is_some()
    }

    fn trim_stray(&self, ranges: Ranges) -> Option<[f64; 2]> {
        let stray = self.trim.as_ref()?.stray(self.rect(ranges))?;
        let across = (stray.chord[1] - stray.chord[0])
            .perp()
            .try_normalize()
            .unwrap_or(DVec2::ONE);
        Some((across.abs() * stray.distance / self.bezier.domain().size()).into())
    }

    fn outer_parameters(&self, at: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.knot(axis, at[axis]))
    }
}

fn scaled(Aabb { lo, hi }: Aabb, factor: f64) -> Aabb {
    Aabb {
        lo: lo * factor,
        hi: hi * factor,
    }
}
