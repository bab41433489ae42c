mod construction;
mod editing;
mod evaluation;
mod revolution;
mod shape;
mod trimming;

use std::f64::consts::FRAC_1_SQRT_2;

use fastrand::Rng;
use glam::{DVec2, DVec3};

use super::*;
use crate::Jet;
use crate::Vector;

/// The circle of four arcs, with its plane mapped by `place`.
fn circle<P: Vector>(place: impl Fn(DVec2) -> P) -> Curve<P> {
    let xs = [1.0, 1.0, 0.0, -1.0, -1.0, -1.0, 0.0, 1.0];
    let points = (0..9).map(|k| place(DVec2::new(xs[k % 8], xs[(k + 6) % 8])));
    let weights = (0..9).map(|k| [1.0, FRAC_1_SQRT_2][k % 2]);
    let controls = Controls::rational(points.collect(), weights.collect()).unwrap();
    Curve::new(
        Knots::bezier(2, &[0.0, 1.0, 2.0, 3.0, 4.0]).unwrap(),
        controls,
    )
    .unwrap()
}

fn bezier<P: Vector>(points: Vec<P>, interval: [f64; 2]) -> Curve<P> {
    let knots = Knots::bezier(points.len() - 1, &interval).unwrap();
    Curve::new(knots, Controls::new(points).unwrap()).unwrap()
}

fn between(rng: &mut Rng, [lo, hi]: [f64; 2]) -> f64 {
    lo + (hi - lo) * rng.f64()
}

/// Clamped or not, with repeated knots.
fn random_knots(rng: &mut Rng) -> Knots {
    loop {
        let degree = rng.usize(1..=5);
        let points = degree + rng.usize(1..=5);
        let mut values = vec![between(rng, [-3.0, 3.0])];
        let clamped = rng.bool();
        for k in 1..=points + degree {
            let repeats = rng.u8(..4) == 0 || clamped && (k <= degree || k > points);
            values.push(
                values[k - 1]
                    + if repeats {
                        0.0
                    } else {
                        between(rng, [0.3, 2.0])
                    },
            );
        }
        if let Ok(knots) = Knots::new(degree, points, values) {
            return knots;
        }
    }
}

fn random_controls(rng: &mut Rng, count: usize) -> Controls {
    let points = (0..count)
        .map(|_| DVec3::new(rng.f64(), rng.f64(), rng.f64()) * 4.0 + 7.0)
        .collect();
    let range = if rng.bool() { [0.3, 3.0] } else { [1.0, 1.0] };
    Controls::rational(points, (0..count).map(|_| between(rng, range)).collect()).unwrap()
}

fn random_curve(rng: &mut Rng) -> Curve {
    let knots = random_knots(rng);
    let controls = random_controls(rng, knots.points());
    Curve::new(knots, controls).unwrap()
}

fn random_surface(rng: &mut Rng) -> Surface {
    let knots = [random_knots(rng), random_knots(rng)];
    let controls = random_controls(rng, knots[0].points() * knots[1].points());
    Surface::new(knots, controls).unwrap()
}

fn parts(jet: Jet) -> [DVec3; 6] {
    [jet.position, jet.du, jet.dv, jet.duu, jet.duv, jet.dvv]
}

fn curve_parts(jet: CurveJet) -> [DVec3; 3] {
    [jet.position, jet.dt, jet.dtt]
}

#[track_caller]
fn assert_near(found: &[DVec3], expected: &[DVec3], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (a, b) in found.iter().zip(expected) {
        assert!(a.distance(*b) <= tolerance, "{found:?} is not {expected:?}");
    }
}
