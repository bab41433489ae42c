//! A bounding volume hierarchy over a mesh, for rays and nearest points.
//!
//! obvhs builds the tree, in `f32`. The queries are in `f64`, on boxes widened beyond that rounding.

use std::borrow::Cow;
use std::time::Duration;

use glam::{DVec3, Vec3};
use obvhs::BvhBuildParams;
use obvhs::bvh2::builder::build_bvh2;
use smallvec::SmallVec;

use super::ray::RaySpace;
use super::triangle::distance_squared;
use super::{Hit, Hits, Ray, TriangleMesh};
use crate::Aabb;

/// In diagonals of the mesh.
const MARGIN: f32 = 2e-7;

#[derive(Clone, Copy)]
struct Node {
    lo: Vec3,
    hi: Vec3,
    /// The first of its two children, or of its `count` triangles if it has any.
    first: u32,
    count: u32,
}

pub struct Bvh<'a> {
    mesh: Cow<'a, TriangleMesh>,
    nodes: Vec<Node>,
    order: Vec<u32>,
    /// The boxes are measured from the centre, in diagonals.
    centre: DVec3,
    unit: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nearest {
    pub distance: f64,
    pub triangle: u32,
}

impl<'a> Bvh<'a> {
    pub fn new(mesh: &'a TriangleMesh) -> Self {
        Self::build(Cow::Borrowed(mesh))
    }

    /// For a tree that is kept beyond the mesh's owner.
    pub fn owning(mesh: TriangleMesh) -> Self {
        Self::build(Cow::Owned(mesh))
    }

    fn build(mesh: Cow<'a, TriangleMesh>) -> Self {
        let bounds = mesh.bounds().unwrap_or_default();
        let (centre, unit) = (
            bounds.centre(),
            Some(bounds.size().length())
                .filter(|&size| size > 0.0)
                .unwrap_or(1.0),
        );
        let enclose = |corners: [DVec3; 3]| {
            let [a, b, c] = corners.map(|corner| ((corner - centre) / unit).as_vec3());
            let [lo, hi] = [a.min(b).min(c) - MARGIN, a.max(b).max(c) + MARGIN]
                .map(|corner| corner.to_array().into());
            obvhs::aabb::Aabb::new(lo, hi)
        };
        let boxes: Vec<_> = mesh.faces().map(enclose).collect();
        let (mut nodes, mut order) = (Vec::new(), Vec::new());
        if !boxes.is_empty() {
            let tree = build_bvh2(
                &boxes,
                BvhBuildParams::fastest_build(),
                &mut Duration::default(),
            );
            drop(boxes);
            let compact = |node: &obvhs::bvh2::node::Bvh2Node| Node {
                lo: node.aabb().min.to_array().into(),
                hi: node.aabb().max.to_array().into(),
                first: node.first_index,
                count: node.prim_count,
            };
            (nodes, order) = (
                tree.nodes.iter().map(compact).collect(),
                tree.primitive_indices,
            );
        }
        Self {
            mesh,
            nodes,
            order,
            centre,
            unit,
        }
    }

    pub fn mesh(&self) -> &TriangleMesh {
        &self.mesh
    }

    #[inline]
    pub(crate) fn corners(&self, triangle: u32) -> [DVec3; 3] {
        self.mesh.corners(self.mesh.triangles[triangle as usize])
    }

    /// Visits triangles, those in boxes of low `rank` first, and skips boxes whose rank is above
    /// the limit. Each visit returns the new limit.
    #[inline]
    fn search(
        &self,
        mut limit: f64,
        rank: impl Fn(Aabb) -> f64,
        mut visit: impl FnMut(u32) -> f64,
    ) {
        let ranked = |index: u32| {
            let node = &self.nodes[index as usize];
            (
                rank(Aabb {
                    lo: node.lo.as_dvec3(),
                    hi: node.hi.as_dvec3(),
                }),
                index,
            )
        };
        let mut pending = SmallVec::<[(f64, u32); 32]>::new();
        let mut next = (!self.nodes.is_empty()).then(|| ranked(0));
        while let Some((rank, index)) = next.take().or_else(|| pending.pop()) {
            if rank > limit {
                continue;
            }
            let Node { first, count, .. } = self.nodes[index as usize];
            if count == 0 {
                let (a, b) = (ranked(first), ranked(first + 1));
                let (near, far) = if a.0 <= b.0 { (a, b) } else { (b, a) };
                if far.0 <= limit {
                    pending.push(far);
                }
                next = Some(near);
            } else {
                self.order[first as usize..][..count as usize]
                    .iter()
                    .for_each(|&triangle| limit = visit(triangle));
            }
        }
    }

    /// Visits every triangle that the ray's whole line meets, and some that it passes near.
    pub(crate) fn along_line(&self, ray: &Ray, mut visit: impl FnMut(u32)) {
        let among_boxes = RaySpace::new(&Ray::new(
            (ray.origin - self.centre) / self.unit,
            ray.direction / ray.direction.abs().max_element(),
        ));
        let rank = |bounds| {
            let [enter, leave] = among_boxes.span(bounds);
            // From far away the rounding of t outgrows the boxes' margin.
            let is_met = enter <= leave + 16.0 * f64::EPSILON * leave.abs();
            if is_met { 0.0 } else { 1.0 }
        };
        self.search(0.0, rank, |triangle| {
            visit(triangle);
            0.0
        });
    }

    pub fn first_hit(&self, ray: &Ray) -> Option<Hit> {
        self.extreme_hit(ray, 1.0)
    }

    pub fn hits(&self, ray: &Ray) -> Option<Hits> {
        Some(Hits {
            first: self.first_hit(ray)?,
            last: self.extreme_hit(ray, -1.0)?,
        })
    }

    fn extreme_hit(&self, ray: &Ray, heading: f64) -> Option<Hit> {
        let (space, mut best) = (RaySpace::new(ray), None::<Hit>);
        let among_boxes = RaySpace::new(&Ray::new(
            (ray.origin - self.centre) / self.unit,
            ray.direction / self.unit,
        ));
        let rank = |bounds| match among_boxes.span(bounds) {
            [enter, leave] if enter <= leave && enter <= ray.end && leave >= 0.0 => {
                if heading > 0.0 { enter } else { -leave }
            }
            _ => f64::INFINITY,
        };
        self.search(f64::MAX, rank, |triangle| {
            let hit = space
                .crossing(self.corners(triangle))
                .filter(|&t| ray.covers(t))
                .map(|t| Hit { t, triangle });
            best = hit
                .filter(|hit| best.is_none_or(|best| hit.beats(best, heading)))
                .or(best);
            best.map_or(f64::MAX, |best| heading * best.t)
        });
        best
    }

    /// The search is faster the nearer the triangle `hint` is. Without triangles the distance is infinite.
    pub fn nearest(&self, point: DVec3, hint: u32) -> Nearest {
        let (mut least, mut nearest) = (f64::INFINITY, hint);
        if (hint as usize) < self.order.len() {
            least = distance_squared(point, self.corners(hint));
        }
        let (among_boxes, scale) = ((point - self.centre) / self.unit, self.unit.powi(-2));
        self.search(
            least * scale,
            |bounds| bounds.clamp(among_boxes).distance_squared(among_boxes),
            |triangle| {
                let squared = distance_squared(point, self.corners(triangle));
                if squared < least {
                    (least, nearest) = (squared, triangle);
                }
                least * scale
            },
        );
        Nearest {
            distance: least.sqrt(),
            triangle: nearest,
        }
    }
}
