//! Boxes around a part of a span and around its derivatives, which hold up to rounding.
//!
//! A Bezier polynomial lies in the hull of its net, and its derivatives in the hulls of the net's
//! differences. Differences are taken before narrowing, as they would cancel on a tiny part.
//! Rational spans follow by the quotient rule on intervals, about the part's own centre so that
//! the boxes do not grow with the distance from the origin.

use glam::DVec3;

use super::casteljau::{Scratch, narrow};
use super::{CurveSpan, SurfaceSpan, Weighted};
use crate::{Aabb, Rect, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurveEnclosure<P = DVec3> {
    pub position: Aabb<P>,
    pub first: Aabb<P>,
    pub second: Aabb<P>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SurfaceEnclosure<P = DVec3> {
    pub position: Aabb<P>,
    /// On du and dv.
    pub first: [Aabb<P>; 2],
    /// On duu, duv and dvv.
    pub second: [Aabb<P>; 3],
}

impl<P: Vector> CurveSpan<P> {
    /// Over the part of `interval` that lies in the span.
    pub fn enclose(&self, interval: [f64; 2]) -> CurveEnclosure<P> {
        let net = Net::new(self.net(), self.degree() + 1);
        let part = [shares(self.interval(), interval), [0.0, 1.0]];
        let lengths = [self.interval()[1] - self.interval()[0], 1.0];
        let SurfaceEnclosure {
            position,
            first,
            second,
        } = net.enclose(lengths, part, self.is_rational());
        CurveEnclosure {
            position,
            first: first[0],
            second: second[0],
        }
    }
}

impl<P: Vector> SurfaceSpan<P> {
    /// Over the part of `rect` that lies in the span. Up to bicubics it allocates nothing.
    pub fn enclose(&self, rect: Rect) -> SurfaceEnclosure<P> {
        let net = Net::new(self.net(), self.degrees()[0] + 1);
        net.enclose(
            self.domain().size().into(),
            self.part(rect),
            self.is_rational(),
        )
    }

    /// The same for the position alone.
    pub fn enclose_position(&self, rect: Rect) -> Aabb<P> {
        let mut net = Net::new(self.net(), self.degrees()[0] + 1);
        net.narrow(self.part(rect));
        net.hull(Weighted::point)
    }

    fn part(&self, rect: Rect) -> [[f64; 2]; 2] {
        [0, 1].map(|axis| shares(self.domain().interval(axis), rect.interval(axis)))
    }
}

fn shares([lo, hi]: [f64; 2], part: [f64; 2]) -> [f64; 2] {
    let [a, b] = part.map(|at| ((at - lo) / (hi - lo)).clamp(0.0, 1.0));
    [a.min(b), a.max(b)]
}

/// With no points it stands for zero.
struct Net<P> {
    points: Scratch<Weighted<P>>,
    width: usize,
}

impl<P: Vector> Net<P> {
    fn new(points: &[Weighted<P>], width: usize) -> Self {
        Self {
            points: Scratch::from_slice(points),
            width,
        }
    }

    fn enclose(
        mut self,
        lengths: [f64; 2],
        part: [[f64; 2]; 2],
        rational: bool,
    ) -> SurfaceEnclosure<P> {
        let (u, v) = (self.by_u(lengths[0]), self.by_v(lengths[1]));
        let (uu, uv, vv) = (u.by_u(lengths[0]), u.by_v(lengths[1]), v.by_v(lengths[1]));
        let mut derived = [u, v, uu, uv, vv];
        self.narrow(part);
        derived.iter_mut().for_each(|net| net.narrow(part));
        let position = self.hull(Weighted::point);
        if !rational {
            let [u, v, uu, uv, vv] = derived.each_ref().map(|net| net.hull(|point| point.scaled));
            return SurfaceEnclosure {
                position,
                first: [u, v],
                second: [uu, uv, vv],
            };
        }

        let centre = position.centre();
        let offset = Aabb::between(position.lo - centre, position.hi - centre);
        let weight = self.hull(|point| point.weight);
        let inverse = Aabb::between(weight.lo.recip(), weight.hi.recip());
        let [(u, wu), (v, wv), (uu, _), (uv, _), (vv, _)] = derived.each_ref().map(|net| {
            let weight = net.hull(|point| point.weight);
            let centred = net.hull(|point| point.scaled - centre * point.weight);
            (centred - offset * weight, weight)
        });
        let (du, dv) = (u * inverse, v * inverse);
        let second = [
            uu - du * wu - du * wu,
            uv - du * wv - dv * wu,
            vv - dv * wv - dv * wv,
        ];
        SurfaceEnclosure {
            position,
            first: [du, dv],
            second: second.map(|rest| rest * inverse),
        }
    }

    fn by_u(&self, length: f64) -> Self {
        let width = self.width.saturating_sub(1);
        let mut points = Scratch::new();
        for row in self.points.chunks(self.width.max(1)) {
            points.extend(
                row.windows(2)
                    .map(|pair| (pair[1] - pair[0]) * (width as f64 / length)),
            );
        }
        Self { points, width }
    }

    fn by_v(&self, length: f64) -> Self {
        let rate = ((self.points.len() / self.width.max(1)) as f64 - 1.0) / length;
        let pairs = self.points.iter().zip(self.points.iter().skip(self.width));
        Self {
            points: pairs.map(|(&a, &b)| (b - a) * rate).collect(),
            width: self.width,
        }
    }

    fn narrow(&mut self, [u, v]: [[f64; 2]; 2]) {
        if self.points.is_empty() {
            return;
        }
        narrow(&mut self.points, self.width, v);
        for row in self.points.chunks_mut(self.width) {
            narrow(row, 1, u);
        }
    }

    fn hull<T: Vector>(&self, value: impl Fn(Weighted<P>) -> T) -> Aabb<T> {
        Aabb::around(self.points.iter().map(|&point| value(point))).unwrap_or_default()
    }
}
