//! Profiles that come in several curves.

use std::collections::{HashMap, VecDeque};

use super::revolution::meridian;
use super::{Axis, Curve, Measures, SplineError, measure_profile};
use crate::Aabb;

/// Ends meet where they round to the same multiple of this share of the drawing's size.
const MEETING: f64 = 1e-7;

/// A curve's index, and whether it is run through backwards.
type Link = (usize, bool);

/// The measures of several profiles together. Curves that meet end to end count as one, so the
/// inner arcs of a ring take volume away, whichever way each of them runs.
pub fn measure_joined(curves: &[&Curve], axis: Axis, angle: f64) -> Result<Measures, SplineError> {
    let mut total = Measures {
        area: 0.0,
        volume: 0.0,
        error: 0.0,
    };
    for chain in chains(curves) {
        // Link k takes the parameters from k to k + 1.
        let ends = |(index, backwards): Link| {
            let [lo, hi] = curves[index].domain();
            if backwards { [hi, lo] } else { [lo, hi] }
        };
        let mut breaks = Vec::new();
        for (k, &link) in chain.iter().enumerate() {
            let ([from, to], knots) = (ends(link), curves[link.0].knots().breaks());
            let place = |knot: &f64| k as f64 + ((knot - from) / (to - from)).abs();
            breaks.extend(knots.iter().map(place));
        }
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        let profile = |at: f64| {
            let k = (at as usize).min(chain.len() - 1);
            let [from, to] = ends(chain[k]);
            let own = from + (to - from) * (at - k as f64);
            let [point, slope] = meridian(curves[chain[k].0], axis, own);
            [point, slope * (to - from)]
        };
        let own = measure_profile(profile, &breaks, angle)?;
        total.area += own.area;
        total.volume += own.volume;
        total.error = total.error.max(own.error);
    }
    Ok(total)
}

fn chains(curves: &[&Curve]) -> Vec<VecDeque<Link>> {
    let bounds = curves.iter().map(|curve| curve.controls().bounds());
    let step = MEETING
        * bounds
            .reduce(Aabb::union)
            .unwrap_or_default()
            .size()
            .length();
    let place = |curve: &Curve, at: f64| (curve.position(at) / step).round().as_i64vec3();
    let ends: Vec<_> = curves
        .iter()
        .map(|curve| curve.domain().map(|at| place(curve, at)))
        .collect();
    // The links that start at each place.
    let mut starts: HashMap<_, Vec<Link>> = HashMap::new();
    for (index, [first, last]) in ends.iter().enumerate() {
        starts.entry(*first).or_default().push((index, false));
        starts.entry(*last).or_default().push((index, true));
    }

    let (mut chains, mut taken) = (Vec::new(), vec![false; curves.len()]);
    for first in 0..curves.len() {
        if std::mem::replace(&mut taken[first], true) {
            continue;
        }
        let mut chain = VecDeque::from([(first, false)]);
        for onward in [true, false] {
            let mut at = ends[first][usize::from(onward)];
            while let Some((index, backwards)) = starts.get_mut(&at).and_then(Vec::pop) {
                if std::mem::replace(&mut taken[index], true) {
                    continue;
                }
                at = ends[index][usize::from(!backwards)];
                if onward {
                    chain.push_back((index, backwards));
                } else {
                    chain.push_front((index, !backwards));
                }
            }
        }
        chains.push(chain);
    }
    chains
}
