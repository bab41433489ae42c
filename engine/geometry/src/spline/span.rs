//! The Bezier pieces of a spline. They take its parameters, and derive by them.

use glam::DVec3;

use super::basis::Family;
use super::jet::{Tensor, curve_jet};
use super::{CurveJet, Weighted};
use crate::Jet;
use crate::{Rect, Vector};

#[derive(Clone, Debug, PartialEq)]
pub struct CurveSpan<P = DVec3> {
    interval: [f64; 2],
    net: Vec<Weighted<P>>,
    rational: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SurfaceSpan<P = DVec3> {
    domain: Rect,
    degrees: [usize; 2],
    net: Vec<Weighted<P>>,
    rational: bool,
}

/// All spans of a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct SpanGrid<P = DVec3> {
    /// The ends of the spans in u and in v.
    pub breaks: [Vec<f64>; 2],
    /// Row by row, u running fastest.
    pub spans: Vec<SurfaceSpan<P>>,
}

impl<P: Vector> CurveSpan<P> {
    pub(super) fn new(interval: [f64; 2], net: Vec<Weighted<P>>) -> Self {
        Self {
            interval,
            rational: has_weights(&net),
            net,
        }
    }

    pub fn interval(&self) -> [f64; 2] {
        self.interval
    }

    pub fn degree(&self) -> usize {
        self.net.len() - 1
    }

    pub fn net(&self) -> &[Weighted<P>] {
        &self.net
    }

    pub fn is_rational(&self) -> bool {
        self.rational
    }

    pub fn jet(&self, at: f64) -> CurveJet<P> {
        let family = Family::Bernstein {
            degree: self.degree(),
            interval: self.interval,
        };
        curve_jet(family, self.rational, |k| self.net[k], at)
    }
}

impl<P: Vector> SurfaceSpan<P> {
    pub(super) fn new(domain: Rect, degrees: [usize; 2], net: Vec<Weighted<P>>) -> Self {
        Self {
            domain,
            degrees,
            rational: has_weights(&net),
            net,
        }
    }

    pub fn domain(&self) -> Rect {
        self.domain
    }

    pub fn degrees(&self) -> [usize; 2] {
        self.degrees
    }

    /// Row by row, u running fastest.
    pub fn net(&self) -> &[Weighted<P>] {
        &self.net
    }

    pub fn is_rational(&self) -> bool {
        self.rational
    }

    pub fn jet(&self, at: [f64; 2]) -> Jet<P> {
        self.tensor().jet(at)
    }

    /// The jets on the grid `us` × `vs`, for as many whole rows as `out` holds. Allocates nothing.
    pub fn jets(&self, us: &[f64], vs: &[f64], out: &mut [Jet<P>]) {
        self.tensor().jets(us, vs, out);
    }

    fn tensor(&self) -> Tensor<'_, impl Fn(usize, usize) -> Weighted<P>> {
        let family = |axis: usize| Family::Bernstein {
            degree: self.degrees[axis],
            interval: self.domain.interval(axis),
        };
        let width = self.degrees[0] + 1;
        Tensor {
            families: [family(0), family(1)],
            rational: self.rational,
            net: move |column, row| self.net[row * width + column],
        }
    }
}

fn has_weights<P>(net: &[Weighted<P>]) -> bool {
    net.iter().any(|point| point.weight != 1.0)
}
