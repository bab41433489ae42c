//! NURBS curves, of which Bezier, B-spline and Hermite curves are special cases.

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

    /// One segment, of the degree that the number of points implies.
    pub fn bezier(controls: Controls<P>, interval: [f64; 2]) -> Result<Self, SplineError> {
        let degree = controls.points().len().saturating_sub(1);
        Self::new(Knots::bezier(degree, &interval)?, controls)
    }

    /// A closed curve on [`Knots::periodic`]. The first points are repeated at the end here.
    pub fn periodic(knots: Knots, controls: &Controls<P>) -> Result<Self, SplineError> {
        let distinct = knots.points() - knots.degree();
        controls.expect(distinct)?;
        let wrapped = controls.select((0..knots.points()).map(|k| k % distinct));
        Self::new(knots, wrapped)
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

    /// The cubics through each `(parameter, point, derivative)`.
    pub fn hermite(keys: &[(f64, P, P)]) -> Result<Self, SplineError> {
        let breaks: Vec<f64> = keys.iter().map(|key| key.0).collect();
        let knots = Knots::bezier(3, &breaks)?;
        let mut points = vec![keys[0].1];
        for (&(t0, from, leaving), &(t1, to, arriving)) in keys.iter().zip(&keys[1..]) {
            let third = (t1 - t0) / 3.0;
            points.extend([from + leaving * third, to - arriving * third, to]);
        }
        Self::new(knots, Controls::new(points)?)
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

    /// The same curve with one more knot, strictly inside the domain.
    pub fn with_knot(&self, at: f64) -> Result<Self, SplineError> {
        let knots = refine::knots_with(&self.knots, at)?;
        let net = refine::row_with(&self.knots, &self.controls.net(), at);
        Self::new(knots, Controls::from_net(&net))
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
