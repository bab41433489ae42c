//! Finds where the borders of charts meet: periodic seams, poles, and joints between charts.

use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::solid::Solid;
use super::{Chart, Survey};
use crate::lens::Lens;
use crate::tessellation::Vertex;
use crate::tessellation::lattice::{FULL, Rect, Side, Site};

/// Borders closer than this share of the chart's size are one. It forgives 3.1415926 for π.
const TOUCHING: f64 = 2e-7;
/// Where borders are compared. Irrational, so that no symmetry of the surface can fool the test.
const PROBES: [f64; 7] = [
    0.414_213_56,
    0.031_415_93,
    0.161_803_4,
    0.577_215_66,
    0.707_106_78,
    0.866_025_4,
    0.991_7,
];
/// A point glued to more places than this is left at the first of them.
const MOST_IMAGES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Border {
    pub chart: usize,
    pub side: Side,
}

/// A border that traces the same curve, perhaps in reverse, and perhaps from another start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Joint {
    pub other: Border,
    reversed: bool,
    shift: u32,
}

impl Joint {
    /// From this border's coordinate to the other's.
    fn forth(self, along: u32) -> u32 {
        let along = if self.reversed { FULL - along } else { along };
        if self.shift == 0 {
            along
        } else {
            (along + self.shift) % FULL
        }
    }

    /// The way back, without wrapping round.
    pub fn back(self, along: i64) -> i64 {
        let along = along - i64::from(self.shift);
        if self.reversed {
            i64::from(FULL) - along
        } else {
            along
        }
    }

    /// Whether du × dv points to the same side of the surface on both sides of the joint.
    pub(super) fn keeps_orientation(self, own: Side) -> bool {
        let runs_counter_clockwise = |side: Side| (side.along == 1) == side.high;
        (runs_counter_clockwise(own) == runs_counter_clockwise(self.other.side)) == self.reversed
    }
}

#[derive(Clone, Debug, Default)]
struct Edge {
    joints: Vec<Joint>,
    /// Whether the whole border is one point, as at a sphere's pole.
    collapsed: bool,
}

/// The charts that are shown together.
pub(crate) struct Atlas {
    charts: Vec<Arc<Chart>>,
    edges: Vec<[Edge; 4]>,
    solids: OnceLock<Vec<Solid>>,
}

impl Atlas {
    pub fn new(charts: Vec<Arc<Chart>>) -> Self {
        puffin::profile_function!();
        let mut atlas = Self {
            edges: vec![Default::default(); charts.len()],
            charts,
            solids: OnceLock::new(),
        };
        let borders =
            (0..atlas.charts.len()).flat_map(|chart| Side::ALL.map(|side| Border { chart, side }));
        let (collapsed, curves): (Vec<Border>, Vec<Border>) =
            borders.partition(|&border| atlas.collapses(border));
        for border in collapsed {
            atlas.edges[border.chart][border.side.index()].collapsed = true;
        }
        for &border in &curves {
            atlas.edges[border.chart][border.side.index()].joints =
                atlas.find_joints(border, &curves);
        }
        atlas
    }

    pub fn charts(&self) -> &[Arc<Chart>] {
        &self.charts
    }

    pub fn chart(&self, index: usize) -> &Chart {
        &self.charts[index]
    }

    pub fn joints(&self, border: Border) -> &[Joint] {
        &self.edges[border.chart][border.side.index()].joints
    }

    pub fn is_collapsed(&self, border: Border) -> bool {
        self.edges[border.chart][border.side.index()].collapsed
    }

    /// Whether the same point of the surface has another site too.
    pub fn is_joined(&self, chart: usize, site: Site) -> bool {
        borders_at(chart, site)
            .any(|border| self.is_collapsed(border) || !self.joints(border).is_empty())
    }

    /// The vertex at a site. All sites of one point get the very same position.
    pub fn place(&self, chart: usize, site: Site) -> Vertex {
        let at =
            |chart: usize, site: Site| self.charts[chart].rounded_parameters(site.map(f64::from));
        let (owner, home) = if self.is_joined(chart, site) {
            self.first_image(chart, site)
        } else {
            (chart, site)
        };
        let position = self.charts[owner].position(at(owner, home).map(f64::from));
        Vertex::Placed {
            at: at(chart, site),
            position,
        }
    }

    /// The sign of normal · sight on the faces of a chart that its own surface hides, where the
    /// surface is closed, has two sides, and the eye is clearly on one of them.
    pub fn hidden_sides(&self, lens: &Lens) -> Vec<Result<f32, Option<&'static str>>> {
        let mut sides = vec![Err(None); self.charts.len()];
        for solid in self.solids() {
            let eye_side = solid.eye_side(self, lens);
            for &(chart, outward) in &solid.charts {
                sides[chart] = eye_side.map(|side| side * outward);
            }
        }
        sides
    }

    /// For each chart, 1 or -1: the turn that makes joined charts agree and closed ones face out.
    pub fn orientations(&self) -> Vec<f32> {
        let mut signs = vec![1.0; self.charts.len()];
        for &(chart, outward) in self.solids().iter().flat_map(|solid| &solid.charts) {
            signs[chart] = outward;
        }
        signs
    }

    fn solids(&self) -> &[Solid] {
        self.solids.get_or_init(|| Solid::all(self))
    }

    fn first_image(&self, chart: usize, site: Site) -> (usize, Site) {
        let mut images = vec![(chart, site)];
        let mut next = 0;
        while let Some(&(chart, site)) = images.get(next).filter(|_| next < MOST_IMAGES) {
            next += 1;
            for border in borders_at(chart, site) {
                let ends = [0, FULL]
                    .map(|end| (border, end))
                    .into_iter()
                    .filter(|_| self.is_collapsed(border));
                let glued = self
                    .joints(border)
                    .iter()
                    .map(|joint| (joint.other, joint.forth(site[border.side.along])));
                for (Border { chart, side }, along) in ends.chain(glued) {
                    let image = (chart, side.site(along, side.level(Rect::WHOLE)));
                    if !images.contains(&image) {
                        images.push(image);
                    }
                }
            }
        }
        images.into_iter().min().unwrap_or((chart, site))
    }

    fn point(&self, border: Border, along: u32) -> DVec3 {
        let (chart, side) = (&self.charts[border.chart], border.side);
        chart.position(chart.parameters(side.site(along, side.level(Rect::WHOLE)).map(f64::from)))
    }

    fn gap(&self, border: Border) -> f64 {
        TOUCHING * self.charts[border.chart].survey.size
    }

    fn collapses(&self, border: Border) -> bool {
        let start = self.point(border, 0);
        fine_probes().all(|along| self.point(border, along).distance(start) <= self.gap(border))
    }

    fn find_joints(&self, border: Border, others: &[Border]) -> Vec<Joint> {
        let own: Vec<(u32, DVec3)> = fine_probes()
            .map(|along| (along, self.point(border, along)))
            .collect();
        let matches = |joint: &Joint| {
            let gap = self.gap(border).min(self.gap(joint.other));
            let meets = |&(along, point): &(u32, DVec3)| {
                let other = self.point(joint.other, joint.forth(along));
                point.distance(other) <= gap || (!point.is_finite() && !other.is_finite())
            };
            own.iter().all(meets)
        };
        if !own.iter().any(|(_, point)| point.is_finite()) {
            return Vec::new();
        }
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

/// The irrational probes first, since they refute a false match at once, then an even row.
fn fine_probes() -> impl Iterator<Item = u32> {
    let even = (0..Survey::ROW).map(|k| k as f64 / (Survey::ROW - 1) as f64);
    PROBES
        .into_iter()
        .chain(even)
        .map(|share| (share * f64::from(FULL)) as u32)
}

fn borders_at(chart: usize, site: Site) -> impl Iterator<Item = Border> {
    let on = move |side: &Side| site[1 - side.along] == side.level(Rect::WHOLE);
    Side::ALL
        .into_iter()
        .filter(on)
        .map(move |side| Border { chart, side })
}
