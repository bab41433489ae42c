//! Which part of a surface's domain is kept.
//!
//! Loops are closed exactly, cut into monotone Bezier spans and put into trees of boxes. Queries
//! work on the spans themselves, so they are exact to rounding at any scale.

mod loops;
mod monotone;
mod outline;
mod ring;
mod tree;

use glam::DVec2;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use loops::{Link, Loop, Region};
use ring::Ring;
use tree::BoxTree;

use super::error::at_most;
use super::{MAX_MAGNITUDE, MAX_POINTS, MAX_TRIM_PARTS, SplineError};
use crate::{Rect, Vector};

/// The union of some regions. Points and rectangles are first taken into the domain.
#[derive(Clone, Debug)]
pub struct Trim {
    domain: Rect,
    regions: Vec<Region>,
    /// The regions that have no outer loop.
    unbounded: Vec<usize>,
    rings: Vec<Ring>,
    tree: BoxTree,
    corners: Vec<DVec2>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Inside,
    Outside,
    /// A loop touches the rectangle, if only its outline.
    Crossed,
}

/// How far the arc in a rectangle is from straight, in (u, v).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stray {
    /// No point of the arc is farther from the chord.
    pub distance: f64,
    /// Where the arc enters and leaves. Without an arc, both are the rectangle's centre.
    pub chord: [DVec2; 2],
}

impl PartialEq for Trim {
    fn eq(&self, other: &Self) -> bool {
        self.domain == other.domain && self.regions == other.regions
    }
}

impl Trim {
    /// `domain` is that of the surface.
    pub fn new(domain: Rect, regions: Vec<Region>) -> Result<Self, SplineError> {
        if !(domain.lo.cmplt(domain.hi).all() && domain.centre().is_within(MAX_MAGNITUDE)) {
            return Err(SplineError::EmptyDomain);
        }
        let loops = || regions.iter().flat_map(Region::loops);
        at_most(loops().count(), MAX_TRIM_PARTS, "trimming loops")?;
        let points = loops()
            .flat_map(Loop::pieces)
            .map(|piece| piece.knots().bezier_points());
        at_most(
            points.sum(),
            MAX_POINTS,
            "control points in the trimming loops",
        )?;

        let mut rings = rings(&regions, domain);
        tree::cluster(&mut rings, |ring| ring.tree.bounds());
        let boxes: Vec<Rect> = rings.iter().map(|ring| ring.tree.bounds()).collect();
        let corners = rings.iter().flat_map(Ring::corners);
        Ok(Self {
            domain,
            unbounded: (0..regions.len())
                .filter(|&k| regions[k].outer.is_none())
                .collect(),
            regions,
            tree: BoxTree::new(&boxes),
            corners: corners.filter(|&corner| domain.contains(corner)).collect(),
            rings,
        })
    }

    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// Where loops turn sharply. A place where one merely joins the domain's border is not listed:
    /// there it leaves the surface as any arc leaves a rectangle.
    pub fn corners(&self) -> &[DVec2] {
        &self.corners
    }

    /// A point on the domain's border goes with the points just inside it.
    pub fn contains(&self, u: f64, v: f64) -> bool {
        // A point on a loop counts as lying at slightly larger u and v, which suits the low sides.
        let point = DVec2::new(u, v)
            .max(self.domain.lo)
            .min(self.domain.hi.map(f64::next_down));
        let mut within = SmallVec::<[usize; 8]>::from_slice(&self.unbounded);
        let mut pierced = SmallVec::<[usize; 8]>::new();
        self.tree.any_touching(Rect::between(point, point), |k| {
            let ring = &self.rings[k];
            if ring.surrounds(point) {
                within.extend_from_slice(&ring.encloses);
                pierced.extend_from_slice(&ring.pierces);
            }
            false
        });
        within.iter().any(|region| !pierced.contains(region))
    }

    /// `Inside` and `Outside` hold for the whole closed rectangle.
    pub fn classify(&self, rect: Rect) -> Coverage {
        let rect = self.within_domain(rect);
        if self.any_span(rect, |_, _, _| true) {
            Coverage::Crossed
        } else if self.contains(rect.centre().x, rect.centre().y) {
            Coverage::Inside
        } else {
            Coverage::Outside
        }
    }

    /// `None` where the rectangle holds a corner, a whole loop or more than one arc.
    pub fn stray(&self, rect: Rect) -> Option<Stray> {
        let rect = self.within_domain(rect);
        let mut parts = SmallVec::<[(&Ring, usize, f64); 8]>::new();
        let mut entry = None;
        let tangled = self.any_span(rect, |ring, index, met| {
            let span = &ring.spans[index];
            parts.push((ring, index, met));
            if !parts
                .iter()
                .take(1)
                .all(|first| std::ptr::eq(first.0, ring))
            {
                true
            } else if ring.continues_at(index) && rect.contains(span.ends[0]) {
                span.starts_at_corner
            } else {
                entry.replace(parts.len() - 1).is_some()
            }
        });
        if tangled {
            return None;
        }
        if parts.is_empty() {
            return Some(Stray {
                distance: 0.0,
                chord: [rect.centre(); 2],
            });
        }
        // The arc may run through the start of its loop.
        parts.rotate_left(entry?);
        let hull: SmallVec<[DVec2; 32]> = parts
            .iter()
            .flat_map(|&(ring, index, met)| ring.spans[index].hull_within(rect, met))
            .collect();
        let chord = [*hull.first()?, *hull.last()?];
        let distance = hull
            .iter()
            .map(|&point| distance_from(chord, point))
            .fold(0.0, f64::max);
        Some(Stray { distance, chord })
    }

    fn within_domain(&self, rect: Rect) -> Rect {
        Rect::between(self.domain.clamp(rect.lo), self.domain.clamp(rect.hi))
    }

    /// Shows `visit` the spans that cut `rect`, each with a parameter there, until it returns true.
    fn any_span<'a>(
        &'a self,
        rect: Rect,
        mut visit: impl FnMut(&'a Ring, usize, f64) -> bool,
    ) -> bool {
        self.tree.any_touching(rect, |k| {
            let ring = &self.rings[k];
            ring.tree.any_touching(rect, |index| {
                ring.cuts[index]
                    && ring.spans[index]
                        .meets(rect)
                        .is_some_and(|met| visit(ring, index, met))
            })
        })
    }
}

/// A loop that serves several regions becomes one ring, or it would count as several arcs.
fn rings(regions: &[Region], domain: Rect) -> Vec<Ring> {
    let mut rings: Vec<Ring> = Vec::new();
    let mut seen: FxHashMap<[u64; 4], Vec<(&Loop, usize)>> = FxHashMap::default();
    for (index, region) in regions.iter().enumerate() {
        for (place, path) in region.loops().enumerate() {
            let Rect { lo, hi } = path.bounds();
            let alike = seen
                .entry([lo.x, lo.y, hi.x, hi.y].map(f64::to_bits))
                .or_default();
            let known = alike
                .iter()
                .find(|entry| entry.0 == path)
                .map(|entry| entry.1);
            let ring = known.unwrap_or_else(|| {
                alike.push((path, rings.len()));
                rings.push(Ring::new(path, domain));
                rings.len() - 1
            });
            if place == 0 && region.outer.is_some() {
                rings[ring].encloses.push(index);
            } else {
                rings[ring].pierces.push(index);
            }
        }
    }
    rings
}

fn distance_from([start, end]: [DVec2; 2], point: DVec2) -> f64 {
    let (along, offset) = (end - start, point - start);
    let share = offset.dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
    offset.distance(along * share.clamp(0.0, 1.0))
}
