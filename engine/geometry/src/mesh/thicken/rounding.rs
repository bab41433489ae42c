//! Keeps vertices apart in a file, whose reader may join those at the same position.

use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashMap;

use super::{ThickenError, ThickenOptions};
use crate::Aabb;

/// The least thickness, in steps of the lattice. Rounding changes it by one step at most.
const LEAST_STEPS: f64 = 40.0;
/// The solid stays within this many thicknesses of the surface.
const MARGIN: f64 = 8.0;

/// The spacing along each axis of a lattice whose points can be stored exactly.
pub(super) fn steps(surface: Aabb, options: &ThickenOptions) -> Result<DVec3, ThickenError> {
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
    // The margin allows for vertices that are moved apart.
    let steps = largest.map(|size| unit(1.001 * size, epsilon).max(finest));
    let least = LEAST_STEPS * steps.max_element();
    if options.thickness >= least {
        Ok(steps)
    } else if options.single_precision && options.thickness >= LEAST_STEPS * finest {
        Err(ThickenError::TooFar(1.05 * least))
    } else {
        Err(ThickenError::TooThin(1.05 * least))
    }
}

/// Moves each position to a point of the lattice that no other has.
pub(super) fn round_apart(positions: &mut [DVec3], steps: DVec3) {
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
