//! The paper's weighted error (section 4.5.1), for half-edge collapses or optimised vertices.

use glam::DVec3;

use super::boundary::area_vector;
use super::collapser::{Measure, Proposals};
use super::lifted::LiftedQuadrics;
use super::link::{Cavity, Marks};
use super::shrinking::{Freedom, Merge, Shrinking};
use super::{ErrorWeights, shape};
use crate::collapse::Edge;
use crate::tetra::barycentric;

/// Angle, length, boundary, compactness and valence.
type Terms = [f64; 5];
/// The first terms are errors, which add up from collapse to collapse.
const ACCUMULATED: usize = 3;
/// A term that never exceeds this at the start is rounding, and is not magnified.
const ROUNDING: f64 = 1e-6;

pub struct WeightedError {
    /// The weights, each over the greatest value of its term in the input.
    factors: Terms,
    /// The sum over the worst chain of collapses into each vertex.
    carried: Vec<[f64; ACCUMULATED]>,
    /// Without it, collapses are of half-edges.
    placer: Option<LiftedQuadrics>,
    cavity: Cavity<4>,
}

fn angle(a: DVec3, b: DVec3) -> f64 {
    match a == DVec3::ZERO || b == DVec3::ZERO {
        true => 0.0,
        false => a.cross(b).length().atan2(a.dot(b)),
    }
}

impl WeightedError {
    pub fn new(mesh: &Shrinking, weights: ErrorWeights, placer: Option<LiftedQuadrics>) -> Self {
        let mut measure = Self {
            factors: [0.0; 5],
            carried: vec![[0.0; ACCUMULATED]; mesh.vertices.len()],
            placer,
            cavity: Cavity::default(),
        };
        let (mut greatest, mut ring) = ([ROUNDING; 5], Vec::new());
        let marks = Marks::new(mesh.vertices.len());
        for vertex in 0..mesh.vertices.len() as u32 {
            ring.clear();
            marks.neighbours(&mesh.cells, vertex, &mut ring);
            for edge in ring.iter().filter(|&&b| b > vertex).map(|&b| [vertex, b]) {
                let Ok(freedom) = mesh.freedom(edge) else {
                    continue;
                };
                measure.for_each_merge(mesh, edge, freedom, |_, terms| {
                    if let Some(terms) = terms {
                        greatest = std::array::from_fn(|k| greatest[k].max(terms[k]));
                    }
                });
            }
        }
        let weights = weights.to_array();
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        measure.factors = std::array::from_fn(|k| weights[k] / total / greatest[k]);
        measure
    }

    /// A merge that the shapes or the boundary forbid has no terms.
    fn for_each_merge(
        &mut self,
        mesh: &Shrinking,
        edge: Edge,
        freedom: Freedom,
        mut visit: impl FnMut(Merge, Option<Terms>),
    ) {
        let proposals = match &mut self.placer {
            Some(placer) => placer.propose(mesh, edge, freedom),
            None => (freedom.ends().map(|end| (0.0, mesh.onto(edge, end)))).collect(),
        };
        self.cavity.gather(&mesh.cells, edge);
        let Cavity { sides, hinge } = &self.cavity;
        let mut standing = None;
        for (_, merge) in proposals {
            let moved = (mesh.boundary.check(mesh, &merge))
                .and_then(|()| shape::check(mesh, &merge, &self.cavity));
            let terms = moved.ok().map(|moved| {
                let standing = standing.get_or_insert_with(|| {
                    [&sides[0], &sides[1], hinge].map(|cells| shape::least(mesh, cells))
                });
                let before = standing[0].min(standing[1]).min(standing[2]);
                let after = match mesh.moves(&merge, merge.end) {
                    true => moved,
                    false => moved.min(standing[merge.end]),
                };
                let compactness = (before / after.max(f64::MIN_POSITIVE)).sqrt();
                let [angle, length, boundary] = self.errors(mesh, &merge);
                let valence = (sides[0].len() + sides[1].len()) as f64;
                [angle, length, boundary, compactness, valence]
            });
            visit(merge, terms);
        }
    }

    /// The field is sampled at the ends of the edge, and the boundary by how far its faces turn.
    fn errors(&self, mesh: &Shrinking, merge: &Merge) -> [f64; ACCUMULATED] {
        let [mut turn, mut length, mut bend] = [0.0_f64; ACCUMULATED];
        for end in (0..2).filter(|&end| mesh.moves(merge, end)) {
            let before = mesh.sample(merge.edge[end]);
            let after = self.vector_after(mesh, merge, end);
            turn = turn.max(angle(before.vector, after));
            length = length.max(before.vector.distance(after));
            for ([_, a, b], _) in mesh.boundary.fan(merge.edge[end]) {
                if ![a, b].contains(&merge.edge[1 - end]) {
                    let area = |apex| area_vector([apex, mesh.position(a), mesh.position(b)]);
                    bend = bend.max(angle(area(before.position), area(merge.sample.position)));
                }
            }
        }
        let [a, b] = merge.edge.map(|end| self.carried[end as usize]);
        std::array::from_fn(|k| [turn, length, bend][k] + a[k].max(b[k]))
    }

    /// The new field where an end was, from the cell that holds it or else misses it least.
    fn vector_after(&self, mesh: &Shrinking, merge: &Merge, end: usize) -> DVec3 {
        let (point, sides) = (mesh.position(merge.edge[end]), &self.cavity.sides);
        let mut best = (f64::NEG_INFINITY, merge.sample.vector);
        for &[_, a, b, c] in sides[end].iter().chain(&sides[1 - end]) {
            let samples = [merge.sample, mesh.sample(a), mesh.sample(b), mesh.sample(c)];
            let Some(weights) = barycentric(samples.map(|sample| sample.position), point) else {
                continue;
            };
            let least = weights.into_iter().fold(1.0, f64::min);
            if least > best.0 {
                best = (least, (0..4).map(|k| samples[k].vector * weights[k]).sum());
            }
            if least > -1e-12 {
                break;
            }
        }
        best.1
    }
}

impl Measure for WeightedError {
    fn propose(&mut self, mesh: &Shrinking, edge: Edge, freedom: Freedom) -> Proposals {
        let (mut proposals, factors) = (Proposals::new(), self.factors);
        let weigh = |terms: Terms| (0..5).map(|k| terms[k] * factors[k]).sum();
        self.for_each_merge(mesh, edge, freedom, |merge, terms| {
            proposals.push((terms.map_or(f64::INFINITY, weigh), merge));
        });
        proposals
    }

    fn record(&mut self, mesh: &Shrinking, merge: &Merge) {
        self.cavity.gather(&mesh.cells, merge.edge);
        self.carried[merge.kept() as usize] = self.errors(mesh, merge);
        if let Some(placer) = &mut self.placer {
            placer.record(mesh, merge);
        }
    }
}
