//! Charts together with the places where their borders meet.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;
use versine_geometry::Aabb;

use super::solid::Solid;
use super::{Chart, joints, overlap};
use crate::base::lens::Lens;
use crate::surface::tessellation::Vertex;
use crate::surface::tessellation::lattice::{FULL, Rect, Side, Site};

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
    pub reversed: bool,
    pub shift: u32,
}

impl Joint {
    /// From this border's coordinate to the other's.
    pub(super) fn forth(self, along: u32) -> u32 {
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
pub(crate) struct Edge {
    pub joints: SmallVec<[Joint; 1]>,
    /// Whether the whole border is one point, as at a sphere's pole.
    pub collapsed: bool,
}

/// The charts that are shown together.
pub(crate) struct Atlas {
    charts: Vec<Arc<Chart>>,
    edges: Vec<[Edge; 4]>,
    /// Whether the GPU gets the same bits on both sides of a joint by itself.
    exact: bool,
    solids: OnceLock<Vec<Solid>>,
    layers: OnceLock<Vec<u32>>,
    rounding: OnceLock<Option<(Aabb, f64)>>,
}

impl Atlas {
    /// Finds the joints by probing.
    pub fn new(charts: Vec<Arc<Chart>>) -> Self {
        puffin::profile_function!();
        let edges = joints::probe(&charts);
        Self {
            exact: false,
            ..Self::with_exact_joints(charts, edges)
        }
    }

    pub fn with_exact_joints(charts: Vec<Arc<Chart>>, edges: Vec<[Edge; 4]>) -> Self {
        Self {
            charts,
            edges,
            exact: true,
            solids: OnceLock::new(),
            layers: OnceLock::new(),
            rounding: OnceLock::new(),
        }
    }

    /// For each chart, how far in front of others on the same ground it is drawn.
    pub fn layers(&self) -> &[u32] {
        self.layers.get_or_init(|| overlap::layers(&self.charts))
    }

    /// If all charts are smooth, a box around them and how far `f32` may move a vertex.
    pub fn rounding(&self) -> Option<(Aabb, f64)> {
        let with = |(hull, rounding): (Aabb, f64), chart: &Arc<Chart>| {
            let own = chart.smooth()?;
            Some((hull.union(own.hull), rounding.max(own.rounding)))
        };
        *(self.rounding).get_or_init(|| self.charts.iter().try_fold((Aabb::EMPTY, 0.0), with))
    }

    /// Whether the CPU has to place a site for all charts there to agree on it.
    pub fn needs_placing(&self, chart: usize, site: Site) -> bool {
        if self.exact {
            borders_at(chart, site).any(|border| self.is_collapsed(border))
        } else {
            self.is_joined(chart, site)
        }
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
        let (owner, home) = self.first_image(chart, site);
        Vertex::Placed {
            at: self.charts[chart].rounded_parameters(site.map(f64::from)),
            position: self.charts[owner].placed(home).1,
        }
    }

    /// Of all the names of an edge along `axis`, the one that places its points. Its ends keep
    /// their order. `None` for an edge that is a single point.
    pub fn first_edge(
        &self,
        chart: usize,
        ends: [Site; 2],
        axis: usize,
    ) -> Option<(usize, [Site; 2])> {
        let Some(border) = borders_at(chart, ends[0]).find(|own| own.side.along == axis) else {
            return Some((chart, ends));
        };
        // An end at a joint's start has two images, and the middle has one.
        let middle = ends[0][axis].midpoint(ends[1][axis]);
        let image = |joint: &Joint| {
            let (Border { chart, side }, way) = (joint.other, if joint.reversed { -1 } else { 1 });
            let along = |end: Site| {
                i64::from(joint.forth(middle)) + way * (i64::from(end[axis]) - i64::from(middle))
            };
            (
                chart,
                ends.map(|end| {
                    side.site(
                        along(end).clamp(0, FULL.into()) as u32,
                        side.level(Rect::WHOLE),
                    )
                }),
            )
        };
        let images = self.joints(border).iter().map(image).chain([(chart, ends)]);
        let first = images.min_by_key(|&(chart, [a, b])| (chart, a.min(b), a.max(b)));
        first.filter(|_| !self.is_collapsed(border))
    }

    /// The sign of normal · sight on the faces of a chart that its own surface hides, where the
    /// surface is closed, has two sides, and the eye is clearly on one of them. The normal is that of
    /// a counter-clockwise triangle.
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

    /// The same for the side that the eye sees less of, on any surface that has two.
    pub fn back_sides(&self, lens: &Lens) -> Vec<Option<f32>> {
        let mut sides = vec![None; self.charts.len()];
        for solid in self.solids() {
            let back = solid.back_side(self, lens);
            for &(chart, outward) in &solid.charts {
                sides[chart] = back.map(|side| side * outward);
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

    /// Of all the sites of one point, the one that places it.
    pub fn first_image(&self, chart: usize, site: Site) -> (usize, Site) {
        let mut images = SmallVec::<[(usize, Site); 8]>::from_slice(&[(chart, site)]);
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
}

fn borders_at(chart: usize, site: Site) -> impl Iterator<Item = Border> {
    let on = move |side: &Side| site[1 - side.along] == side.level(Rect::WHOLE);
    Side::ALL
        .into_iter()
        .filter(on)
        .map(move |side| Border { chart, side })
}
