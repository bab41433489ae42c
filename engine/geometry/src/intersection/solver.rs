//! Samples a system in the unit box, counts the work, and finds roots by Newton's method.

use std::cell::Cell;

use glam::{DVec3, DVec4};

use super::System;
use super::linear::{Linear, length};
use super::seeds::Seed;

/// The bound on work.
const MOST_SAMPLES: usize = 1_500_000;
/// Where surfaces only touch, each iteration halves the error, and rounding stops it soon after this.
const TOLERANCE: f64 = 1e-7;
const MOST_ITERATIONS: usize = 40;
/// An iteration has to shrink the error to this share.
const CONTRACTION: f64 = 0.85;
/// A step from a square root overshoots its rim twofold, so a little under half of it stays inside.
const BACKTRACK: f64 = 0.45;

/// A sample at which everything is finite. Its gradients are by the unit box.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub at: DVec4,
    pub position: DVec3,
    pub values: [f64; 3],
    pub gradients: [DVec4; 3],
    pub linear: Linear,
}

/// What Newton's method may do, and when it is done.
#[derive(Clone, Copy)]
pub(super) struct Search {
    /// The furthest that it goes from its start.
    pub reach: f64,
    /// The largest error of a root.
    pub tolerance: f64,
    /// The largest value of each equation at a root.
    pub residuals: [f64; 3],
    /// How many iterations may fail to contract.
    pub patience: usize,
    /// An unknown that keeps its value.
    pub held: Option<usize>,
}

impl Search {
    /// For a start that was predicted over a step of this length.
    pub fn after_step(length: f64) -> Self {
        Self {
            reach: 0.3 * length,
            tolerance: TOLERANCE.min(0.01 * length),
            residuals: [f64::INFINITY; 3],
            patience: 0,
            held: None,
        }
    }
}

pub(super) struct Solver<'a> {
    system: &'a dyn System,
    pub unknowns: usize,
    pub deviation: f64,
    /// The least distance in the unit box that the unknowns can resolve.
    pub resolution: f64,
    ends: [DVec4; 2],
    samples: Cell<usize>,
}

impl<'a> Solver<'a> {
    pub fn new(system: &'a dyn System, deviation: f64) -> Option<Self> {
        let (unknowns, domain) = (system.unknowns(), system.domain());
        let ranges = domain.get(..unknowns).filter(|_| unknowns >= 2)?;
        let is_range = |&[lo, hi]: &[f64; 2]| (hi - lo).is_normal();
        let coarseness = |&[lo, hi]: &[f64; 2]| lo.abs().max(hi.abs()) / (hi - lo).abs();
        let end = |k: usize| std::array::from_fn(|axis| ranges.get(axis).map_or(0.0, |own| own[k]));
        (deviation > 0.0 && deviation.is_finite() && ranges.iter().all(is_range)).then(|| Self {
            system,
            unknowns,
            deviation,
            resolution: 8.0 * f64::EPSILON * ranges.iter().map(coarseness).fold(1.0, f64::max),
            ends: [0, 1].map(|k| DVec4::from_array(end(k))),
            samples: Cell::new(0),
        })
    }

    /// 1 for each unknown, and 0 for the other axes.
    pub fn used(&self) -> DVec4 {
        DVec4::from_array([0, 1, 2, 3].map(|axis| f64::from(axis < self.unknowns)))
    }

    pub fn equations(&self) -> usize {
        self.unknowns - 1
    }

    pub fn samples(&self) -> usize {
        self.samples.get()
    }

    pub fn is_spent(&self) -> bool {
        self.samples() >= MOST_SAMPLES
    }

    /// At the nearest point of the box.
    pub fn point(&self, at: DVec4) -> Option<Point> {
        self.samples.set(self.samples() + 1);
        let (at, [lo, hi]) = (at.max(DVec4::ZERO).min(self.used()), self.ends);
        let own = (lo * (1.0 - at) + hi * at).clamp(lo.min(hi), lo.max(hi));
        let sample = self.system.sample(own.into());
        let gradients = sample.gradients.map(|own| DVec4::from(own) * (hi - lo));
        let is_finite = sample.position.is_finite()
            && sample.values.iter().all(|own| own.is_finite())
            && gradients.iter().all(|own| own.is_finite());
        is_finite.then(|| Point {
            at,
            position: sample.position,
            values: sample.values,
            gradients,
            linear: Linear::new(sample.values, gradients, self.equations()),
        })
    }

    /// A root near a seed.
    pub fn settle(&self, seed: Seed) -> Option<Point> {
        let start = self.point(seed.at)?;
        let search = Search {
            reach: seed.reach,
            tolerance: TOLERANCE,
            // Steps are also short where a gradient is huge, as beside a pole, but values are not small there.
            residuals: (start.gradients).map(|own| 1e-6f64.max(self.resolution) * length(own)),
            patience: 3,
            held: None,
        };
        self.converge(start, search)
    }

    pub fn converge(&self, start: Point, mut search: Search) -> Option<Point> {
        // The distance in space for each unit of the last step.
        let (mut point, mut speed) = (start, None);
        for _ in 0..MOST_ITERATIONS {
            let Linear {
                mut step,
                error,
                tangent,
                ..
            } = point.linear;
            let is_root = error <= search.tolerance.max(self.resolution)
                && (0..self.equations()).all(|k| point.values[k].abs() <= search.residuals[k]);
            let is_placed = speed.map_or(error <= 1e-12, |speed: f64| {
                speed * error <= 0.02 * self.deviation
            });
            if is_root && is_placed {
                return Some(point);
            }
            if let Some(axis) = search.held {
                step -= tangent? * (step[axis] / tangent?[axis]);
                step[axis] = 0.0;
            }
            if search.patience > 0 {
                step = step.clamp_length_max(0.5 * search.reach);
            }
            let is_near = step.is_finite() && (point.at + step).distance(start.at) <= search.reach;
            let next = [1.0, BACKTRACK]
                .into_iter()
                .filter(|_| is_near)
                .find_map(|share| self.point(point.at + share * step));
            let contracts = next.is_some_and(|next| next.linear.error < CONTRACTION * error);
            if !contracts {
                // Rounding allows no better.
                if is_root {
                    return Some(point);
                }
                search.patience = search.patience.checked_sub(1)?;
            }
            let next = next?;
            speed = Some(next.position.distance(point.position) / next.at.distance(point.at));
            point = next;
        }
        None
    }
}
