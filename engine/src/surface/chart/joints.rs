//! Finds by probing where the borders of formulas meet: periodic seams, poles, and other charts.

use std::sync::Arc;

use glam::DVec3;
use versine_geometry::Aabb;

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
    let curves: Vec<(Border, Aabb)> = (0..charts.len())
        .flat_map(borders)
        .filter(|&border| !prober.collapses(border))
        .map(|border| (border, prober.bounds(border)))
        .collect();
    let edge = |border: Border| {
        let collapsed = curves.iter().all(|curve| curve.0 != border);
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
        chart.closed_position(
            chart.parameters(side.site(along, side.level(Rect::WHOLE)).map(f64::from)),
        )
    }

    fn gap(&self, border: Border) -> f64 {
        TOUCHING * self.0[border.chart].survey.size
    }

    /// Holds every point that touches it.
    fn bounds(&self, border: Border) -> Aabb {
        let (side, level) = (border.side, border.side.level(Rect::WHOLE));
        let rect = Rect {
            lo: side.site(0, level),
            hi: side.site(FULL, level),
        };
        self.0[border.chart]
            .enclose_position(rect)
            .0
            .grown(self.gap(border))
    }

    fn collapses(&self, border: Border) -> bool {
        let start = self.point(border, 0);
        probes().all(|along| self.point(border, along).distance(start) <= self.gap(border))
    }

    fn joints(&self, border: Border, others: &[(Border, Aabb)]) -> Vec<Joint> {
        let own: Vec<(u32, DVec3)> = probes()
            .map(|along| (along, self.point(border, along)))
            .collect();
        let Some(&(_, first)) = own.iter().find(|(_, point)| point.is_finite()) else {
            return Vec::new();
        };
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
        let near = others.iter().filter(|(_, bounds)| bounds.contains(first));
        let all = near.flat_map(|&(other, _)| {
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
