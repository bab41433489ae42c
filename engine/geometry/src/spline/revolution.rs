//! Surfaces of revolution, with their area and volume. Angles are in radians.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3};

use super::knots::check_breaks;
use super::quadrature::integrate;
use super::{Controls, Curve, Knots, MAX_MAGNITUDE, SplineError, Surface, even_samples};
use crate::{Aabb, Vector};

/// An angle this near a full turn is one: 2π may have been through an `f32`.
const TURN_SLACK: f64 = 1e-6;
/// Ends that are nearer than this share of a profile's size meet.
const CLOSED: f64 = 1e-6;
const WORST_ERROR: f64 = 1e-6;

/// A line to turn about, anticlockwise when its direction points at the viewer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    origin: DVec3,
    direction: DVec3,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measures {
    /// What the profile sweeps, without lids or the faces of a partial turn.
    pub area: f64,
    /// What a closed profile's inside sweeps. An open one is closed by flat lids to the axis.
    pub volume: f64,
    /// The estimated relative error of both.
    pub error: f64,
}

impl Axis {
    pub fn new(origin: DVec3, direction: DVec3) -> Result<Self, SplineError> {
        match direction.try_normalize() {
            Some(direction) if origin.is_within(MAX_MAGNITUDE) => Ok(Self { origin, direction }),
            _ => Err(SplineError::Axis),
        }
    }

    /// A vector's part across the axis, and its length along it.
    fn split(self, vector: DVec3) -> (DVec3, f64) {
        let height = vector.dot(self.direction);
        (vector - self.direction * height, height)
    }
}

/// The exact surface. u goes round, from 0 to the angle's size, and equals the angle turned at its
/// knots. v is the profile's parameter. The two sides of a full turn are identical.
pub fn revolve(profile: &Curve, axis: Axis, angle: f64) -> Result<Surface, SplineError> {
    let sweep = sweep(angle)?;
    let arcs = (sweep / FRAC_PI_2 - TURN_SLACK).ceil().max(1.0) as usize;
    let half_arc = sweep.copysign(angle) / (2 * arcs) as f64;
    let (mut points, mut weights) = (Vec::new(), Vec::new());
    for (row, &point) in profile.controls().points().iter().enumerate() {
        let radial = axis.split(point - axis.origin).0;
        let sideways = axis.direction.cross(radial);
        for column in 0..=2 * arcs {
            let turned = if sweep == TAU {
                column % (2 * arcs)
            } else {
                column
            };
            let (sin, cos) = (half_arc * turned as f64).sin_cos();
            // The middle point of an arc lies where the tangents at its ends meet.
            let weight = if column % 2 == 1 { half_arc.cos() } else { 1.0 };
            points.push(point + radial * (cos / weight - 1.0) + sideways * (sin / weight));
            weights.push(weight * profile.controls().weight(row));
        }
    }
    let breaks: Vec<f64> = even_samples([0.0, sweep], arcs).collect();
    let knots = [Knots::bezier(2, &breaks)?, profile.knots().clone()];
    Surface::new(knots, Controls::rational(points, weights)?)
}

/// A point's radius and height, and their derivatives.
pub(super) fn meridian(profile: &Curve, axis: Axis, at: f64) -> [DVec2; 2] {
    let jet = profile.jet(at);
    let (radial, height) = axis.split(jet.position - axis.origin);
    let (drift, climb) = axis.split(jet.dt);
    let widening = radial.normalize_or_zero().dot(drift);
    [
        DVec2::new(radial.length(), height),
        DVec2::new(widening, climb),
    ]
}

/// The measures of any profile, graph or not. `profile(t)` is `(radius, height)` and its derivative.
/// `breaks` holds the ends of its range and any known kinks, in increasing order.
pub fn measure_profile(
    profile: impl Fn(f64) -> [DVec2; 2],
    breaks: &[f64],
    angle: f64,
) -> Result<Measures, SplineError> {
    let sweep = sweep(angle)?;
    check_breaks(breaks)?;
    let ends = [breaks[0], breaks[breaks.len() - 1]];
    let outline = even_samples(ends, 61).map(|at| profile(at)[0]);
    let size = Aabb::around(outline.filter(|point| point.is_finite()))
        .unwrap_or_default()
        .size();
    let closed = profile(ends[0])[0].distance(profile(ends[1])[0]) <= CLOSED * size.length();
    let density = |at: f64| {
        let [point, slope] = profile(at);
        let radius = point.x.abs();
        // Green's theorem. Beyond the axis a closed profile comes back the other way, whereas an
        // open one carries on, and in both cases the parts have to add up.
        let square = radius * if closed { point.x } else { radius };
        DVec2::new(radius * slope.length(), square * slope.y / 2.0)
    };
    let (sums, error) = integrate(density, breaks)?;
    if error > WORST_ERROR {
        return Err(SplineError::Diverges);
    }
    Ok(Measures {
        area: sweep * sums.x,
        volume: sweep * sums.y.abs(),
        error,
    })
}

fn sweep(angle: f64) -> Result<f64, SplineError> {
    match angle.abs() {
        size if (size - TAU).abs() <= TURN_SLACK => Ok(TAU),
        size if size > 0.0 && size < TAU => Ok(size),
        _ => Err(SplineError::Angle(angle)),
    }
}
