//! Finds by probing where the borders of formulas meet: periodic seams, poles, and other charts.

use std::sync::Arc;

use glam::DVec3;

use super::{Border, Chart, Edge, Joint};
use crate::surface::tessellation::lattice::{FULL, Rect, Side};

/// Borders closer than this share of the chart's size are one. It forgives 3.1415926 for π.
const TOUCHING: f64 = 2e-7;
/// Where borders are compared first. No symmetry of a surface maps these onto each other.
const PROBES: [f64; 7] = [
    0.414_213_6,
    0.031_415_9,
    0.161_803_4,
    0.577_215_7,
    0.693_9,
    0.866_025_4,
    0.991_7,
];
/// Then they are compared at this many even steps.
const STEPS: u32 = 31;

pub(super) fn probe(charts: &[Arc<Chart>]) -> Vec<[Edge; 4]> {
    let prober = Prober(charts);
    let borders = |chart: usize| Side::ALL.map(|side| Border { chart, side });
    let curves: Vec<Border> = (0..charts.len())
        .flat_map(borders)
        .filter(|&border| !prober.collapses(border))
        .collect();
    let edge = |border: Border| {
        let collapsed = !curves.contains(&border);
        Edge {
            joints: if collapsed {
                Default::default()
            } else {
                prober.joints(border, &curves).into()
            },
            collapsed,
        }
    };
    (0..charts.len())
        .map(|chart| borders(chart).map(edge))
        .collect()
}

struct Prober<'a>(&'a [Arc<Chart>]);

impl Prober<'_> {
    fn point(&self, border: Border, along: u32) -> DVec3 {
        let (chart, side) = (&self.0[border.chart], border.side);
        chart.position(chart.parameters(side.site(along, side.level(Rect::WHOLE)).map(f64::from)))
    }

    fn gap(&self, border: Border) -> f64 {
        TOUCHING * self.0[border.chart].survey.size
    }

    fn collapses(&self, border: Border) -> bool {
        let start = self.point(border, 0);
        probes().all(|along| self.point(border, along).distance(start) <= self.gap(border))
    }

    fn joints(&self, border: Border, others: &[Border]) -> Vec<Joint> {
        let own: Vec<(u32, DVec3)> = probes()
            .map(|along| (along, self.point(border, along)))
            .collect();
        if !own.iter().any(|(_, point)| point.is_finite()) {
            return Vec::new();
        }
        let matches = |joint: &Joint| {
            let gap = self.gap(border).min(self.gap(joint.other));
            own.iter().all(|&(along, point)| {
                let other = self.point(joint.other, joint.forth(along));
                point.distance(other) <= gap || (!point.is_finite() && !other.is_finite())
            })
        };
        // Only a closed curve can be glued on from another start.
        let closed = self.point(border, 0).distance(self.point(border, FULL)) <= self.gap(border);
        let shifts = (0..if closed { 4 } else { 1 }).map(|quarters| quarters * (FULL / 4));
        let ways = shifts.flat_map(|shift| [(false, shift), (true, shift)]);
        let all = others.iter().flat_map(|&other| {
            ways.clone().map(move |(reversed, shift)| Joint {
                other,
                reversed,
                shift,
            })
        });
        all.filter(|joint| joint.other != border || joint.reversed || joint.shift != 0)
            .filter(matches)
            .collect()
    }
}

fn probes() -> impl Iterator<Item = u32> {
    let even = (0..=STEPS).map(|k| f64::from(k) / f64::from(STEPS));
    PROBES
        .into_iter()
        .chain(even)
        .map(|share| (share * f64::from(FULL)) as u32)
}
