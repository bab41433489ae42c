//! Tensor-product NURBS surfaces, of which Bezier and B-spline surfaces are special cases.

use glam::DVec3;

use super::basis::Family;
use super::error::at_most;
use super::jet::Tensor;
use super::{Controls, Knots, MAX_POINTS, SpanGrid, SplineError, SurfaceSpan, Weighted, refine};
use crate::Jet;
use crate::{Rect, Vector};

/// Axis 0 is u, which runs fastest in the control points, and axis 1 is v.
#[derive(Clone, Debug, PartialEq)]
pub struct Surface<P = DVec3> {
    knots: [Knots; 2],
    pub(super) controls: Controls<P>,
}

impl<P: Vector> Surface<P> {
    pub fn new(knots: [Knots; 2], controls: Controls<P>) -> Result<Self, SplineError> {
        check_size(&knots)?;
        controls.expect(knots[0].points() * knots[1].points())?;
        Ok(Self { knots, controls })
    }

    /// One patch.
    pub fn bezier(
        degrees: [usize; 2],
        controls: Controls<P>,
        domain: Rect,
    ) -> Result<Self, SplineError> {
        let [u, v] = [0, 1].map(|axis| Knots::bezier(degrees[axis], &domain.interval(axis)));
        Self::new([u?, v?], controls)
    }

    pub fn knots(&self) -> &[Knots; 2] {
        &self.knots
    }

    pub fn controls(&self) -> &Controls<P> {
        &self.controls
    }

    pub fn degrees(&self) -> [usize; 2] {
        self.knots.each_ref().map(Knots::degree)
    }

    /// The columns and rows of the control net.
    pub fn size(&self) -> [usize; 2] {
        self.knots.each_ref().map(Knots::points)
    }

    pub fn domain(&self) -> Rect {
        Rect::from_intervals(self.knots.each_ref().map(Knots::domain))
    }

    pub fn position(&self, at: [f64; 2]) -> P {
        self.jet(at).position
    }

    /// At a knot the derivatives are those of the span that starts there.
    pub fn jet(&self, at: [f64; 2]) -> Jet<P> {
        self.tensor().jet(at)
    }

    /// The jets on the grid `us` × `vs`, for as many whole rows as `out` holds. Allocates nothing.
    #[cfg(test)]
    pub(super) fn jets(&self, us: &[f64], vs: &[f64], out: &mut [Jet<P>]) {
        self.tensor().jets(us, vs, out);
    }

    /// The part over `rect`, with its parameters. The whole domain changes nothing.
    pub fn restricted(&self, rect: Rect) -> Result<Self, SplineError> {
        (0..2).try_fold(self.clone(), |part, axis| {
            let (old, interval) = (&self.knots[axis], rect.interval(axis));
            if interval == old.domain() {
                return Ok(part);
            }
            let knots = refine::knots_within(old, interval)?;
            part.refined(axis, knots, |row| refine::row_within(old, row, interval))
        })
    }

    /// The Bezier spans. Neighbours share their edge's control points exactly.
    pub fn spans(&self) -> SpanGrid<P> {
        let ([u, v], degrees) = (&self.knots, self.degrees());
        let width = u.bezier_points();
        let net = refine::along(&self.controls.net(), u.points(), 0, |row| {
            refine::bezier_row(u, row)
        });
        let net = refine::along(&net, width, 1, |column| refine::bezier_row(v, column));
        let breaks = [u.breaks(), v.breaks()];
        let mut spans = Vec::new();
        for (row, vs) in breaks[1].windows(2).enumerate() {
            for (column, us) in breaks[0].windows(2).enumerate() {
                let lines = net[row * degrees[1] * width..]
                    .chunks(width)
                    .take(degrees[1] + 1);
                let points = lines.flat_map(|line| &line[column * degrees[0]..][..=degrees[0]]);
                let domain = Rect::from_intervals([[us[0], us[1]], [vs[0], vs[1]]]);
                spans.push(SurfaceSpan::new(domain, degrees, points.copied().collect()));
            }
        }
        SpanGrid { breaks, spans }
    }

    fn refined(
        &self,
        axis: usize,
        changed: Knots,
        change: impl Fn(&[Weighted<P>]) -> Vec<Weighted<P>>,
    ) -> Result<Self, SplineError> {
        let net = refine::along(&self.controls.net(), self.size()[0], axis, change);
        let mut knots = self.knots.clone();
        knots[axis] = changed;
        Self::new(knots, Controls::from_net(&net))
    }

    fn tensor(&self) -> Tensor<'_, impl Fn(usize, usize) -> Weighted<P>> {
        let width = self.knots[0].points();
        Tensor {
            families: self.knots.each_ref().map(Family::Spline),
            rational: self.controls.is_rational(),
            net: move |column, row| self.controls.weighted(row * width + column),
        }
    }
}

fn check_size([u, v]: &[Knots; 2]) -> Result<(), SplineError> {
    at_most(
        u.points().saturating_mul(v.points()),
        MAX_POINTS,
        "control points",
    )?;
    let converted = u.bezier_points().saturating_mul(v.bezier_points());
    at_most(converted, MAX_POINTS, "control points in Bezier form")
}
