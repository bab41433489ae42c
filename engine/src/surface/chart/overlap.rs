//! Finds charts that cover the same stretch of a surface, as those of an atlas do.

use std::sync::Arc;

use glam::{DMat2, DVec2, DVec3};

use super::Chart;

/// One in this many of a survey's samples is looked for on the other chart.
const STRIDE: usize = 53;
/// Two surfaces that merely cross may share a sample or two by symmetry.
const ENOUGH: usize = 3;
const NEWTON_STEPS: usize = 6;

/// For each chart a layer that is above that of every earlier chart that it overlaps.
pub(super) fn layers(charts: &[Arc<Chart>]) -> Vec<u32> {
    let mut layers: Vec<u32> = Vec::new();
    for chart in charts {
        let below = charts
            .iter()
            .zip(&layers)
            .filter(|(other, _)| lies_on(chart, other) || lies_on(other, chart));
        layers.push(below.map(|(_, layer)| layer + 1).max().unwrap_or(0));
    }
    layers
}

fn lies_on(chart: &Chart, other: &Chart) -> bool {
    let near = other.survey.reach.grown(0.01 * other.survey.size);
    let samples = chart
        .survey
        .inner()
        .step_by(STRIDE)
        .map(|k| &chart.survey.jets[k])
        .filter(|jet| near.contains(jet.position));
    samples
        .filter(|jet| touches(other, jet.position, jet.normal()))
        .nth(ENOUGH - 1)
        .is_some()
}

fn touches(chart: &Chart, point: DVec3, normal: DVec3) -> bool {
    let distances = chart
        .survey
        .samples()
        .map(|(at, jet)| (at, jet.position.distance_squared(point)));
    let Some((start, _)) = distances
        .filter(|(_, distance)| distance.is_finite())
        .min_by(|a, b| a.1.total_cmp(&b.1))
    else {
        return false;
    };
    let [lo, hi] =
        [f64::min, f64::max].map(|end| DVec2::from(chart.domain.map(|[a, b]| end(a, b))));
    let (mut at, mut jet) = (DVec2::from(start), chart.jet(start));
    for _ in 0..NEWTON_STEPS {
        let (miss, skew) = (point - jet.position, jet.du.dot(jet.dv));
        let metric =
            DMat2::from_cols_array(&[jet.du.length_squared(), skew, skew, jet.dv.length_squared()]);
        at = (at + metric.inverse() * DVec2::new(miss.dot(jet.du), miss.dot(jet.dv)))
            .max(lo)
            .min(hi);
        jet = chart.jet(at.into());
    }
    jet.position.distance(point) < 1e-5 * chart.survey.size
        && jet.normal().dot(normal).abs() > 0.9999
}
