//! Control points with their weights.

use glam::DVec3;

use super::{MAX_MAGNITUDE, SplineError, Weighted};
use crate::{Aabb, Vector};

const MIN_WEIGHT: f64 = 1e-30;

/// Finite points with positive weights, kept as given so that a file can be written back exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct Controls<P = DVec3> {
    points: Vec<P>,
    /// `None` if all are 1.
    weights: Option<Vec<f64>>,
}

impl<P: Vector> Controls<P> {
    pub fn new(points: Vec<P>) -> Result<Self, SplineError> {
        for (index, &point) in points.iter().enumerate() {
            check_point(index, point)?;
        }
        Ok(Self {
            points,
            weights: None,
        })
    }

    /// The points are not multiplied by their weights.
    pub fn rational(points: Vec<P>, weights: Vec<f64>) -> Result<Self, SplineError> {
        if weights.len() != points.len() {
            return Err(SplineError::WeightCount {
                expected: points.len(),
                found: weights.len(),
            });
        }
        for (index, &weight) in weights.iter().enumerate() {
            check_weight(index, weight)?;
        }
        Ok(Self {
            weights: unless_ones(weights),
            ..Self::new(points)?
        })
    }

    pub fn points(&self) -> &[P] {
        &self.points
    }

    pub fn weight(&self, index: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[index])
    }

    /// Whether any weight differs from 1.
    pub fn is_rational(&self) -> bool {
        self.weights.is_some()
    }

    /// The box around the points, and so around the spline.
    pub fn bounds(&self) -> Aabb<P> {
        Aabb::around(self.points.iter().copied()).unwrap_or_default()
    }

    #[inline]
    pub(super) fn weighted(&self, index: usize) -> Weighted<P> {
        Weighted::new(self.points[index], self.weight(index))
    }

    pub(super) fn net(&self) -> Vec<Weighted<P>> {
        (0..self.points.len()).map(|k| self.weighted(k)).collect()
    }

    /// `net` has to consist of convex combinations of valid control points.
    pub(super) fn from_net(net: &[Weighted<P>]) -> Self {
        Self {
            points: net.iter().map(|point| point.point()).collect(),
            weights: unless_ones(net.iter().map(|point| point.weight).collect()),
        }
    }

    pub(super) fn expect(&self, expected: usize) -> Result<(), SplineError> {
        let found = self.points.len();
        if found != expected {
            return Err(SplineError::PointCount { expected, found });
        }
        Ok(())
    }

    pub(super) fn set_point(&mut self, index: usize, point: P) -> Result<(), SplineError> {
        check_point(index, point)?;
        *self.points.get_mut(index).ok_or(SplineError::NoSuchPoint)? = point;
        Ok(())
    }

    pub(super) fn set_weight(&mut self, index: usize, weight: f64) -> Result<(), SplineError> {
        check_weight(index, weight)?;
        let count = self.points.len();
        if index >= count {
            return Err(SplineError::NoSuchPoint);
        }
        let mut weights = self.weights.take().unwrap_or_else(|| vec![1.0; count]);
        weights[index] = weight;
        self.weights = unless_ones(weights);
        Ok(())
    }
}

fn unless_ones(weights: Vec<f64>) -> Option<Vec<f64>> {
    weights
        .iter()
        .any(|&weight| weight != 1.0)
        .then_some(weights)
}

fn check_point(index: usize, point: impl Vector) -> Result<(), SplineError> {
    if !point.is_within(MAX_MAGNITUDE) {
        return Err(SplineError::Point { index });
    }
    Ok(())
}

fn check_weight(index: usize, value: f64) -> Result<(), SplineError> {
    if !(MIN_WEIGHT..=MAX_MAGNITUDE).contains(&value) {
        return Err(SplineError::Weight { index, value });
    }
    Ok(())
}
