//! A mesh of f = 0 by marching tetrahedra, refined where intervals cannot rule out a feature or
//! the triangles stray. Tetrahedra always meet face to face, so the mesh has no cracks.

mod judge;
mod lattice;

use glam::{DVec3, IVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use versine_geometry::Aabb;
use versine_geometry::tetra::oriented_edges;

use self::judge::{Judge, Verdict};
use self::lattice::{Bisection, Tetrahedron};
use super::figure::ImplicitSurface;
use super::function::ScalarFunction;
use crate::scene::Posed;
use crate::{Mesh, MeshVertex, Result};

/// The most tetrahedra that are kept.
const MOST_TETRAHEDRA: usize = 3_000_000;
/// The most that are judged, times the operations of the formula.
const MOST_WORK: usize = 1_500_000_000;

/// From the corner where f is positive to the other.
type LatticeEdge = [IVec3; 2];

impl ImplicitSurface {
    /// Adds the surface to `mesh`. False if the limits on work ended the refinement early.
    pub fn add_to(&self, mesh: &mut Mesh, posed: &Posed, deviation: f64) -> Result<bool> {
        puffin::profile_function!();
        let signed = self
            .formula
            .signed(&mut self.formulas.function.program().graph)?;
        let formula = signed.as_ref().unwrap_or(&self.formula);
        let function = &ScalarFunction::new(formula, &self.sliders, self.function.domain);
        // Uneven margins keep planes of symmetry, where zeros like to lie, off the lattice.
        let margin = self.survey.reach.size() * DVec3::new(0.0131, 0.0173, 0.0197);
        let (lo, hi) = (
            self.survey.reach.lo - margin,
            self.survey.reach.hi + margin / 3.0,
        );
        let bounds = Aabb { lo, hi }.intersection(function.domain);

        let mut lattice = Bisection::new(bounds);
        let judge = Judge {
            function,
            deviation,
            size: bounds.diagonal(),
        };
        let (tetrahedra, finished) = refine(&mut lattice, &judge);
        let polygons: Vec<Vec<LatticeEdge>> = tetrahedra
            .into_par_iter()
            .filter_map(|tetrahedron| polygon(&lattice, function, &tetrahedron))
            .collect();
        // A closed surface faces the side that the corners of its box are on.
        let outside = bounds.corners().map(|corner| function.value(corner));
        let builder = MeshBuilder {
            lattice: &lattice,
            function,
            deviation,
            plot: posed.first_chart,
            inverted: outside.iter().all(|&value| value < 0.0 || value.is_nan()),
        };
        let before = mesh.triangles.len();
        let (name, is_whole) = (posed.plot.name(), builder.add(&polygons, mesh));
        if mesh.triangles.len() == before {
            mesh.notices.push(format!(
                "`{name}` does not change sign, so no mesh of it can be made"
            ));
        } else if !is_whole {
            mesh.notices.push(format!(
                "`{name}` has jumps, rims or poles, at which the deviation is not promised"
            ));
        }
        Ok(finished || mesh.triangles.len() == before)
    }
}

/// The tetrahedra that may hold the surface, and whether all of them are fine.
fn refine(lattice: &mut Bisection, judge: &Judge<'_>) -> (Vec<Tetrahedron>, bool) {
    let (mut fresh, mut kept) = (lattice.first(), Vec::<Tetrahedron>::new());
    let (mut work, mut finished) = (0, true);
    while !fresh.is_empty() {
        work += fresh.len() * judge.function.length;
        let verdict = |tetrahedron: &Tetrahedron| {
            let corners = tetrahedron.corners.map(|site| lattice.position(site));
            if finished {
                judge.verdict(corners)
            } else if judge
                .function
                .range(Aabb::enclosing(corners))
                .0
                .contains(0.0)
            {
                Verdict::Fine
            } else {
                Verdict::Empty
            }
        };
        let verdicts: Vec<Verdict> = fresh.par_iter().map(verdict).collect();
        let judged = |wanted: Verdict| {
            let pairs = fresh.iter().zip(&verdicts);
            pairs.filter_map(move |(one, verdict)| (*verdict == wanted).then_some(one))
        };
        let coarse = judged(Verdict::Coarse).count();
        let next = kept.len() + judged(Verdict::Fine).count() + 2 * coarse;
        finished &= coarse == 0 || (next <= MOST_TETRAHEDRA && work <= MOST_WORK);
        for tetrahedron in judged(Verdict::Coarse).filter(|one| finished && one.can_split()) {
            lattice.bisect(tetrahedron.midpoint());
        }

        let newest = kept.len();
        kept.extend(judged(Verdict::Coarse).chain(judged(Verdict::Fine)));
        fresh = split_off(lattice, &mut kept, newest);
        if fresh.is_empty() {
            // Those that were fine may since have been drawn into a neighbour's bisection.
            fresh = split_off(lattice, &mut kept, 0);
        }
    }
    (kept, finished)
}

/// Takes out those from `first` on that are split, and returns their halves.
fn split_off(lattice: &Bisection, kept: &mut Vec<Tetrahedron>, first: usize) -> Vec<Tetrahedron> {
    kept.extract_if(first.., |tetrahedron| lattice.is_split(tetrahedron))
        .flat_map(|tetrahedron| tetrahedron.halves())
        .collect()
}

/// The crossed edges of a tetrahedron that has any, counter-clockwise from the positive side. An
/// undefined corner counts as not positive.
fn polygon(
    lattice: &Bisection,
    function: &ScalarFunction,
    tetrahedron: &Tetrahedron,
) -> Option<Vec<LatticeEdge>> {
    let is_positive = |site: IVec3| function.value(lattice.position(site)) > 0.0;
    let edges = oriented_edges(
        tetrahedron.corners,
        is_positive,
        |site| site.as_dvec3(),
        1.0,
    );
    (!edges.is_empty()).then_some(edges)
}

struct MeshBuilder<'a> {
    lattice: &'a Bisection,
    function: &'a ScalarFunction,
    deviation: f64,
    plot: usize,
    /// Whether the mesh faces the negative side.
    inverted: bool,
}

impl MeshBuilder<'_> {
    /// False if the surface ends somewhere inside the box.
    fn add(&self, polygons: &[Vec<LatticeEdge>], mesh: &mut Mesh) -> bool {
        let (mut numbers, mut edges) = (FxHashMap::<LatticeEdge, usize>::default(), Vec::new());
        for &edge in polygons.iter().flatten() {
            numbers.entry(edge).or_insert_with(|| {
                edges.push(edge);
                edges.len() - 1
            });
        }
        let vertices: Vec<_> = edges
            .into_par_iter()
            .map(|edge| self.vertex(edge))
            .collect();
        let mut indices = vec![None; vertices.len()];
        for polygon in polygons {
            for k in 2..polygon.len() {
                let order = if self.inverted {
                    [0, k, k - 1]
                } else {
                    [0, k - 1, k]
                };
                let corners = order.map(|k| numbers[&polygon[k]]);
                if let [Some(a), Some(b), Some(c)] = corners.map(|k| vertices[k]) {
                    let triangle =
                        [(corners[0], a), (corners[1], b), (corners[2], c)].map(|(k, vertex)| {
                            *indices[k].get_or_insert_with(|| {
                                mesh.vertices.push(vertex);
                                mesh.vertices.len() as u32 - 1
                            })
                        });
                    mesh.triangles.push(triangle);
                }
            }
        }
        vertices.iter().all(Option::is_some)
    }

    fn vertex(&self, edge: LatticeEdge) -> Option<MeshVertex> {
        let ends = edge.map(|site| self.lattice.position(site));
        let share = self
            .function
            .crossing(ends, ends.map(|end| self.function.value(end)))?;
        // Vertices around one corner stay apart, even when they are rounded to `f32` in a file.
        let margin = (0.05 * self.deviation / ends[0].distance(ends[1])).min(0.1);
        let position = ends[0].lerp(ends[1], share.clamp(margin, 1.0 - margin));
        let rising = (self.function.jet(position).1.try_normalize())
            .unwrap_or_else(|| (ends[0] - ends[1]).normalize_or(DVec3::Z));
        let mut vertex = MeshVertex::new(position, [0.0; 2], self.plot);
        vertex.normal = (if self.inverted { -rising } else { rising })
            .as_vec3()
            .into();
        Some(vertex)
    }
}
