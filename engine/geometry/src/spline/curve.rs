//! NURBS curves, of which Bezier and B-spline curves are special cases.

use glam::DVec3;

use super::basis::Family;
use super::jet::curve_jet;
use super::{Controls, CurveJet, CurveSpan, Knots, SplineError, refine};
use crate::Vector;

#[derive(Clone, Debug, PartialEq)]
pub struct Curve<P = DVec3> {
    knots: Knots,
    pub(super) controls: Controls<P>,
}

impl<P: Vector> Curve<P> {
    pub fn new(knots: Knots, controls: Controls<P>) -> Result<Self, SplineError> {
        controls.expect(knots.points())?;
        Ok(Self { knots, controls })
    }

    /// Straight lines that reach the k-th point at the parameter k.
    pub fn polyline(points: Vec<P>) -> Result<Self, SplineError> {
        if points.len() < 2 {
            return Err(SplineError::TooFewPoints {
                degree: 1,
                found: points.len(),
            });
        }
        let breaks: Vec<f64> = (0..points.len()).map(|k| k as f64).collect();
        Self::new(Knots::bezier(1, &breaks)?, Controls::new(points)?)
    }

    pub fn knots(&self) -> &Knots {
        &self.knots
    }

    pub fn controls(&self) -> &Controls<P> {
        &self.controls
    }

    pub fn domain(&self) -> [f64; 2] {
        self.knots.domain()
    }

    pub fn position(&self, at: f64) -> P {
        self.jet(at).position
    }

    /// At a knot the derivatives are those of the span that starts there.
    pub fn jet(&self, at: f64) -> CurveJet<P> {
        let net = |k| self.controls.weighted(k);
        curve_jet(
            Family::Spline(&self.knots),
            self.controls.is_rational(),
            net,
            at,
        )
    }

    /// The part over `interval`, with its parameters. The whole domain changes nothing.
    pub fn restricted(&self, interval: [f64; 2]) -> Result<Self, SplineError> {
        if interval == self.domain() {
            return Ok(self.clone());
        }
        let knots = refine::knots_within(&self.knots, interval)?;
        let net = refine::row_within(&self.knots, &self.controls.net(), interval);
        Self::new(knots, Controls::from_net(&net))
    }

    /// The Bezier spans in order. Neighbours share their end point exactly.
    pub fn spans(&self) -> Vec<CurveSpan<P>> {
        let net = refine::bezier_row(&self.knots, &self.controls.net());
        let (breaks, degree) = (self.knots.breaks(), self.knots.degree());
        let nets = net.windows(degree + 1).step_by(degree);
        let spans = breaks.windows(2).zip(nets);
        spans
            .map(|(ends, net)| CurveSpan::new([ends[0], ends[1]], net.to_vec()))
            .collect()
    }
}
