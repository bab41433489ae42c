//! Evenly spaced parameters.

use super::casteljau::mix;

/// `steps + 1` even parameters. The first and last are exactly the ends of the interval.
pub fn even_samples([lo, hi]: [f64; 2], steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |k| mix(lo, hi, k as f64 / steps.max(1) as f64))
}
