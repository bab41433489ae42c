//! Why a spline cannot be built.

use super::{MAX_DEGREE, MAX_MAGNITUDE};

/// Indices count from 0, and messages from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SplineError {
    #[error("the degree is {0}, but must be from 1 to {MAX_DEGREE}")]
    Degree(usize),
    #[error("degree {degree} needs at least {} control points, but there are {found}", degree + 1)]
    TooFewPoints { degree: usize, found: usize },
    #[error("expected {expected} control points, but found {found}")]
    PointCount { expected: usize, found: usize },
    #[error("expected {expected} weights, one for each control point, but found {found}")]
    WeightCount { expected: usize, found: usize },
    #[error("{points} control points of degree {degree} need {} knots, but there are {found}", points + degree + 1)]
    KnotCount {
        points: usize,
        degree: usize,
        found: usize,
    },
    #[error("knots must not decrease, but knot {} is {value} after {previous}", index + 1)]
    KnotOrder {
        index: usize,
        value: f64,
        previous: f64,
    },
    #[error("the knot {value} occurs {found} times, but may occur at most {most} times there")]
    Multiplicity {
        value: f64,
        found: usize,
        most: usize,
    },
    #[error("knot {} is not a number within ±{MAX_MAGNITUDE:e}", index + 1)]
    Knot { index: usize },
    #[error("the ends of the segments must be two or more increasing numbers")]
    Breaks,
    #[error("the range of the parameter is empty")]
    EmptyDomain,
    #[error("{value} is not inside the range of the parameter, {} to {}", domain[0], domain[1])]
    OutsideDomain { value: f64, domain: [f64; 2] },
    #[error("control point {} has a coordinate that is not a number within ±{MAX_MAGNITUDE:e}", index + 1)]
    Point { index: usize },
    #[error("the weight of control point {} is {value:?}, but must be positive, from {:e} to {MAX_MAGNITUDE:e}", index + 1, 1e-30)]
    Weight { index: usize, value: f64 },
    #[error("there are more than {most} {what}")]
    TooMany { what: &'static str, most: usize },
    #[error("there is no such control point")]
    NoSuchPoint,
    #[error("a trimming loop has no curves")]
    EmptyLoop,
    #[error("the axis needs a finite origin and a direction that is not zero")]
    Axis,
    #[error("the angle is {0} radians, but must be more than zero and at most a full turn in size")]
    Angle(f64),
    #[error("the profile or its slope is undefined at {0}")]
    UndefinedProfile(f64),
    #[error("the area and volume do not settle: the profile has a pole or is too rough")]
    Diverges,
}

pub(super) fn at_most(count: usize, most: usize, what: &'static str) -> Result<(), SplineError> {
    if count > most {
        return Err(SplineError::TooMany { what, most });
    }
    Ok(())
}
