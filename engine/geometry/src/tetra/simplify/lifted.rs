//! The paper's two hypersurfaces in four dimensions, and their quadrics (sections 4.4.2 and 4.5.2).
//!
//! A sample is lifted to `(x, y, z, 0) + u (0, fx, fy, fz)`, with `u = 1` for the outer
//! hypersurface and `u = 1/2` for the middle one. A point of each gives back a sample.

use glam::{DVec3, DVec4};

use super::collapser::{Measure, Proposals};
use super::quadric::Quadric4;
use super::shrinking::{Freedom, Merge, Sample, Shrinking};
use crate::collapse::Edge;

const HEIGHTS: [f64; 2] = [1.0, 0.5];
/// How far the two optima may disagree on the coordinates that they share.
const DISAGREEMENT: f64 = 1e-3;
/// The weight of an edge's length. Where the hypersurfaces are flat, it sends short edges first.
const LENGTH: f64 = 1e-10;

#[inline]
fn lift(Sample { position, vector }: Sample, height: f64) -> DVec4 {
    position.extend(0.0) + height * DVec4::new(0.0, vector.x, vector.y, vector.z)
}

/// Equations 4.3, or `None` if the points belong to no one sample.
fn lower([outer, middle]: [DVec4; 2]) -> Option<Sample> {
    let rise = (outer - middle) / (HEIGHTS[0] - HEIGHTS[1]);
    let agree = (outer.x - middle.x).abs() <= DISAGREEMENT
        && (outer.w - middle.w / HEIGHTS[1]).abs() <= DISAGREEMENT;
    agree.then(|| Sample {
        position: DVec3::new(outer.x, outer.y - rise.y, outer.z - rise.z),
        vector: DVec3::new(rise.y, rise.z, outer.w),
    })
}

/// Perpendicular to three vectors, and as long as the volume that they span.
fn cross(vectors: [DVec4; 3]) -> DVec4 {
    let minor = |axes: [usize; 3]| {
        let [a, b, c] = vectors.map(|vector| DVec3::from(axes.map(|axis| vector[axis])));
        a.dot(b.cross(c))
    };
    DVec4::from([[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]].map(minor))
}

pub struct LiftedQuadrics {
    /// Of the outer and the middle hypersurface, about the vertex.
    quadrics: Vec<[Quadric4; 2]>,
}

impl LiftedQuadrics {
    pub fn new(mesh: &Shrinking) -> Self {
        let mut quadrics = vec![[Quadric4::ZERO; 2]; mesh.vertices.len()];
        for (_, cell) in mesh.cells.cells() {
            for (surface, height) in HEIGHTS.into_iter().enumerate() {
                let [a, b, c, d] = cell.map(|corner| lift(mesh.sample(corner), height));
                // Each hyperplane counts by its cell's volume, as a triangle does by its area.
                let normal = cross([b - a, c - a, d - a]);
                let weighted = normal / normal.length().sqrt().max(f64::MIN_POSITIVE);
                for corner in cell {
                    quadrics[corner as usize][surface].add_plane(weighted);
                }
            }
        }
        Self { quadrics }
    }

    fn joint(&self, mesh: &Shrinking, edge: Edge, surface: usize, origin: Sample) -> Quadric4 {
        let [a, b] = edge.map(|end| {
            let offset = lift(origin.less(mesh.sample(end)), HEIGHTS[surface]);
            self.quadrics[end as usize][surface].about(offset)
        });
        a.plus(&b)
    }
}

impl Measure for LiftedQuadrics {
    /// The optimum is not always consistent or allowed, so the edge itself is proposed too.
    fn propose(&mut self, mesh: &Shrinking, edge: Edge, freedom: Freedom) -> Proposals {
        let [a, b] = edge.map(|end| mesh.sample(end));
        let (centre, span) = (a.towards(b, 0.5), b.less(a));
        let outer = self.joint(mesh, edge, 0, centre);
        let length = LENGTH * outer.a.diagonal().element_sum() * span.position.length_squared();
        let with_cost = |merge: Merge| {
            (
                outer.at(lift(merge.sample.less(centre), 1.0)) + length,
                merge,
            )
        };
        let optimum = match freedom {
            Freedom::Anywhere => {
                let middle = self.joint(mesh, edge, 1, centre);
                lower([outer.lowest(), middle.lowest()]).map(|offset| centre.plus(offset))
            }
            _ => None,
        };
        let on_edge = || a.towards(b, 0.5 + outer.lowest_along(lift(span, 1.0)));
        let between = matches!(freedom, Freedom::Anywhere | Freedom::AlongEdge)
            .then(|| optimum.unwrap_or_else(on_edge))
            .map(|sample| Merge {
                edge,
                end: 0,
                sample,
            });
        let ends = freedom.ends().map(|end| mesh.onto(edge, end));
        between.into_iter().chain(ends).map(with_cost).collect()
    }

    fn record(&mut self, mesh: &Shrinking, merge: &Merge) {
        self.quadrics[merge.kept() as usize] =
            [0, 1].map(|surface| self.joint(mesh, merge.edge, surface, merge.sample));
    }
}
