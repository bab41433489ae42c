//! Adaptive Gauss quadrature of two functions at once.
//!
//! A panel's error is the difference between the five-point rule on it and on its halves. The
//! worst panel is halved first, so that a singular end gets the work that it needs.

use std::collections::BinaryHeap;

use glam::DVec2;

use super::{SplineError, even_samples};

/// The five-point Gauss-Legendre rule on [-1, 1], as nodes and weights.
const RULE: [(f64, f64); 5] = [
    (-0.906_179_845_938_664, 0.236_926_885_056_189_1),
    (-0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
    (0.0, 128.0 / 225.0),
    (0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
    (0.906_179_845_938_664, 0.236_926_885_056_189_1),
];
/// Enough that a narrow feature or a kink is seen at all.
const FIRST_PANELS: usize = 512;
const MOST_SPLITS: usize = 50_000;
const TARGET: f64 = 1e-11;
/// The nodes of a panel narrower than this share of its place would round to its ends.
const NARROWEST: f64 = 256.0 * f64::EPSILON;

#[derive(Clone, Copy)]
struct Panel {
    ends: [f64; 2],
    value: DVec2,
    error: DVec2,
}

/// The integrals, and their estimated error as a share of the integrals of the absolute values.
pub(super) fn integrate(
    function: impl Fn(f64) -> DVec2,
    breaks: &[f64],
) -> Result<(DVec2, f64), SplineError> {
    let rule = |lo: f64, hi: f64| {
        let (middle, half) = ((lo + hi) / 2.0, (hi - lo) / 2.0);
        RULE.iter().try_fold(DVec2::ZERO, |sum, (node, weight)| {
            let at = middle + half * node;
            let sum = sum + function(at) * (weight * half);
            sum.is_finite()
                .then_some(sum)
                .ok_or(SplineError::UndefinedProfile(at))
        })
    };
    let panel = |lo: f64, hi: f64| {
        let middle = (lo + hi) / 2.0;
        let value = rule(lo, middle)? + rule(middle, hi)?;
        Ok(Panel {
            ends: [lo, hi],
            value,
            error: (value - rule(lo, hi)?).abs(),
        })
    };

    let mut panels = Vec::new();
    let steps = FIRST_PANELS.div_ceil(breaks.len() - 1);
    for stretch in breaks.windows(2) {
        let ends = even_samples([stretch[0], stretch[1]], steps);
        for (lo, hi) in ends.clone().zip(ends.skip(1)) {
            panels.push(panel(lo, hi)?);
        }
    }
    let scale: DVec2 = panels.iter().map(|panel| panel.value.abs()).sum();
    let badness =
        |panel: &Panel| (panel.error / scale.max(DVec2::splat(f64::MIN_POSITIVE))).max_element();
    // The bits of numbers that are not negative sort as the numbers do.
    let entry = |index: usize, panel: &Panel| (badness(panel).to_bits(), index);
    let mut queue: BinaryHeap<_> = panels
        .iter()
        .enumerate()
        .map(|(k, panel)| entry(k, panel))
        .collect();
    let mut open_error: f64 = panels.iter().map(badness).sum();
    for _ in 0..MOST_SPLITS {
        let Some((_, worst)) = queue.pop().filter(|_| open_error > TARGET) else {
            break;
        };
        open_error -= badness(&panels[worst]);
        let [lo, hi] = panels[worst].ends;
        if hi - lo <= NARROWEST * lo.abs().max(hi.abs()) {
            continue;
        }
        let middle = (lo + hi) / 2.0;
        panels[worst] = panel(lo, middle)?;
        panels.push(panel(middle, hi)?);
        for index in [worst, panels.len() - 1] {
            open_error += badness(&panels[index]);
            queue.push(entry(index, &panels[index]));
        }
    }
    Ok((
        panels.iter().map(|panel| panel.value).sum(),
        panels.iter().map(badness).sum(),
    ))
}
