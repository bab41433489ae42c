//! Knot vectors.

use super::error::at_most;
use super::{MAX_DEGREE, MAX_MAGNITUDE, MAX_POINTS, SplineError};
use crate::Vector;

/// A degree with a valid knot vector. Inside the domain no knot occurs more often than the degree,
/// so every spline is continuous.
#[derive(Clone, Debug, PartialEq)]
pub struct Knots {
    degree: usize,
    values: Vec<f64>,
}

impl Knots {
    /// Any knots, clamped or not, for `points` control points.
    pub fn new(degree: usize, points: usize, values: Vec<f64>) -> Result<Self, SplineError> {
        check_size(degree, points)?;
        if values.len() != points + degree + 1 {
            return Err(SplineError::KnotCount {
                points,
                degree,
                found: values.len(),
            });
        }
        if let Some(index) = values
            .iter()
            .position(|knot| !knot.is_within(MAX_MAGNITUDE))
        {
            return Err(SplineError::Knot { index });
        }
        if let Some(index) = (1..values.len()).find(|&k| values[k] < values[k - 1]) {
            let (value, previous) = (values[index], values[index - 1]);
            return Err(SplineError::KnotOrder {
                index,
                value,
                previous,
            });
        }
        let (lo, hi) = (values[degree], values[points]);
        if lo == hi {
            return Err(SplineError::EmptyDomain);
        }
        for run in values.chunk_by(|a, b| a == b) {
            let (value, found) = (run[0], run.len());
            let most = degree + usize::from(value <= lo || value >= hi);
            if found > most {
                return Err(SplineError::Multiplicity { value, found, most });
            }
        }
        let knots = Self { degree, values };
        at_most(
            knots.bezier_points(),
            MAX_POINTS,
            "control points in Bezier form",
        )?;
        Ok(knots)
    }

    /// Bezier segments that meet at `breaks` and share their end points.
    pub fn bezier(degree: usize, breaks: &[f64]) -> Result<Self, SplineError> {
        check_breaks(breaks)?;
        let points = (breaks.len() - 1).saturating_mul(degree).saturating_add(1);
        check_size(degree, points)?;
        let mut values = vec![breaks[0]];
        values.extend(
            breaks
                .iter()
                .flat_map(|&at| std::iter::repeat_n(at, degree)),
        );
        values.extend(breaks.last());
        Self::new(degree, points, values)
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of control points that go with these knots.
    pub fn points(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    pub fn domain(&self) -> [f64; 2] {
        [self.values[self.degree], self.values[self.points()]]
    }

    /// The distinct knots of the domain: the ends of the Bezier spans.
    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.values[self.degree..=self.points()].to_vec();
        breaks.dedup();
        breaks
    }

    pub(super) fn bezier_points(&self) -> usize {
        (self.breaks().len() - 1) * self.degree + 1
    }

    /// The index of the knot that starts the span of `at`. The end belongs to the last span.
    pub(super) fn span(&self, at: f64) -> usize {
        let end = self.domain()[1];
        self.last_knot(|knot| knot <= at && knot < end)
    }

    /// The same, but a knot belongs to the span that it ends.
    pub(super) fn span_before(&self, at: f64) -> usize {
        self.last_knot(|knot| knot < at)
    }

    fn last_knot(&self, holds: impl Fn(f64) -> bool) -> usize {
        let inner = &self.values[self.degree + 1..self.points()];
        self.degree + inner.partition_point(|&knot| holds(knot))
    }
}

fn check_size(degree: usize, points: usize) -> Result<(), SplineError> {
    if !(1..=MAX_DEGREE).contains(&degree) {
        return Err(SplineError::Degree(degree));
    }
    if points <= degree {
        return Err(SplineError::TooFewPoints {
            degree,
            found: points,
        });
    }
    at_most(points, MAX_POINTS, "control points")
}

pub(super) fn check_breaks(breaks: &[f64]) -> Result<(), SplineError> {
    if breaks.len() < 2 || !breaks.is_sorted_by(|a, b| a < b) {
        return Err(SplineError::Breaks);
    }
    Ok(())
}
