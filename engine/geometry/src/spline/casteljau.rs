//! De Casteljau's algorithm on Bezier coefficients over [0, 1].

use std::ops::{Add, Mul, Sub};

use smallvec::SmallVec;

/// Room for a bicubic net without allocating.
pub(super) type Scratch<T> = SmallVec<[T; 16]>;

pub(super) trait Linear:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self>
{
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Linear for T {}

/// Exact at both ends, and wherever `a` and `b` agree.
#[inline]
pub(super) fn mix<T: Linear>(a: T, b: T, share: f64) -> T {
    if share < 0.5 {
        a + (b - a) * share
    } else {
        b + (a - b) * (1.0 - share)
    }
}

pub(super) fn evaluate<T: Linear>(coefficients: &[T], at: f64) -> T {
    let mut work = Scratch::from_slice(coefficients);
    narrow(&mut work, 1, [at, 1.0]);
    work[0]
}

/// Makes the coefficients those of the part from `lo` to `hi`. Neighbours are `stride` apart, so
/// that all columns of a net are narrowed at once.
#[inline]
pub(super) fn narrow<T: Linear>(net: &mut [T], stride: usize, [lo, hi]: [f64; 2]) {
    let order = net.len() / stride;
    if hi < 1.0 {
        for round in 1..order {
            for k in (round * stride..net.len()).rev() {
                net[k] = mix(net[k - stride], net[k], hi);
            }
        }
    }
    if lo > 0.0 {
        let share = lo / hi;
        for round in 1..order {
            for k in 0..net.len() - round * stride {
                net[k] = mix(net[k], net[k + stride], share);
            }
        }
    }
}
