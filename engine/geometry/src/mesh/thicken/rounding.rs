//! Keeps vertices apart in a file, whose reader may join those at the same position.

use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashMap;

use super::{ThickenError, ThickenOptions};
use crate::Aabb;
use crate::mesh::TriangleMesh;

/// Rounding changes a thickness by under two steps of the lattice. It cannot close one of the first
/// number of steps, and changes one of the second by less than [`LARGEST_CHANGE`].
const LEAST_STEPS: [f64; 2] = [4.0, 200.0];
/// Of the volume.
const LARGEST_CHANGE: f64 = 0.01;
/// The solid stays within this many thicknesses of the surface.
const MARGIN: f64 = 8.0;

/// Points that can be stored exactly.
pub(super) struct Lattice {
    steps: DVec3,
    /// What to say if it is too coarse.
    error: ThickenError,
}

impl Lattice {
    pub fn new(surface: Aabb, options: &ThickenOptions) -> Result<Self, ThickenError> {
        let bounds = surface.grown(MARGIN * options.thickness);
        let largest = bounds.lo.abs().max(bounds.hi.abs());
        if largest.max_element() > f64::from(f32::MAX) / 4.0 {
            return Err(ThickenError::TooLarge);
        }
        let unit = |size: f64, epsilon: f64| size.log2().floor().exp2() * epsilon;
        let single = f64::from(f32::EPSILON);
        let finest = unit(bounds.size().max_element(), single).max(f64::from(f32::MIN_POSITIVE));
        let epsilon = if options.single_precision {
            single
        } else {
            f64::EPSILON
        };
        // The factor allows for vertices that are moved apart.
        let steps = largest.map(|size| unit(1.001 * size, epsilon).max(finest));
        let [least, safe] = LEAST_STEPS.map(|count| count * steps.max_element());
        let error = if options.single_precision && options.thickness >= LEAST_STEPS[1] * finest {
            ThickenError::TooFar(safe)
        } else {
            ThickenError::TooThin(safe)
        };
        (options.thickness >= least)
            .then_some(Self { steps, error })
            .ok_or(error)
    }

    pub fn round(&self, solid: &mut TriangleMesh) -> Result<(), ThickenError> {
        let volume = solid.volume();
        round_apart(&mut solid.positions, self.steps);
        let is_kept = (solid.volume() - volume).abs() <= LARGEST_CHANGE * volume.abs();
        is_kept.then_some(()).ok_or(self.error)
    }
}

/// Moves each position to a point of the lattice that no other has.
fn round_apart(positions: &mut [DVec3], steps: DVec3) {
    // For each point that is taken, how many of those around it were tried.
    let mut taken: FxHashMap<I64Vec3, u32> = FxHashMap::default();
    for position in positions {
        let nearest = (*position / steps).round().as_i64vec3();
        let mut point = nearest;
        while taken.contains_key(&point) {
            let tried = taken.entry(nearest).or_default();
            *tried += 1;
            point = nearest + nearby(*tried);
        }
        taken.insert(point, 0);
        *position = point.as_dvec3() * steps;
    }
}

/// A different point of the lattice for each number, within about its cube root of the origin.
fn nearby(number: u32) -> I64Vec3 {
    let along = |axis: u32| {
        let bits = (0..10).map(|bit| i64::from(number >> (3 * bit + axis) & 1) * (-2i64).pow(bit));
        bits.sum()
    };
    I64Vec3::new(along(0), along(1), along(2))
}
