//! Simplification by quadric error (Platis 2005, section 2.2.4.7).
//!
//! Planes are weighted by area, and each boundary edge adds a plane across its face. The new vertex
//! goes to the minimum in space. Where that would flip a face, it tries the minimum on the edge,
//! the middle and the ends.

mod quadric;
mod within;

use glam::{DVec3, Vec3};
use quadric::Quadric;
pub use within::simplify_within;

use super::TriangleMesh;
use super::edge_star::EdgeStar;
use super::surface::{Kind, Reduction, Surface};
use super::triangle::area_normal;
use crate::collapse::{Collapser, Complex, Edge, Progress, Reach, Refusal, collapse_edges};

/// Of a boundary edge's plane, in squares of the edge's length.
const BOUNDARY_WEIGHT: f64 = 10.0;
/// A collapse costs at least as much as an error of the root of this share of its edge. On a flat
/// part short edges then go first, and no vertex gathers a great fan.
const LENGTH_COST: f64 = 1e-12;
/// The cosine of the most that a face may turn.
const LEAST_COSINE: f64 = 0.2;
/// The squared sine of the smallest angle that a collapse may leave at the new vertex.
const SLIVER: f64 = 1e-10;
/// A patch is flat if its normals add up to this share of its area.
const FLAT: f32 = 0.9;

const FLIP: Refusal = Refusal("would flip a face");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SimplifyOptions {
    /// Keeps every boundary vertex where it is.
    pub lock_boundary: bool,
    /// Records the way back.
    pub progressive: bool,
}

/// Reduces the mesh to at most `faces` triangles, if its topology allows. Seams are closed first.
pub fn simplify(
    mesh: &TriangleMesh,
    faces: usize,
    options: SimplifyOptions,
    progress: Progress,
) -> Reduction {
    let mut simplifier = Simplifier::new(mesh, options);
    let stop = collapse_edges(&mut simplifier, faces, progress);
    drop(simplifier.patches);
    simplifier.surface.finish(mesh, stop)
}

/// The part of the input that a vertex stands for.
#[derive(Clone, Copy, Default)]
#[repr(C, align(32))]
struct Patch {
    quadric: Quadric,
    /// The sum of its faces' normals, each as long as its area, and the sum of the areas.
    normal: Vec3,
    area: f32,
}

struct Simplifier {
    surface: Surface,
    patches: Vec<Patch>,
    /// One over the square of the diagonal, which makes areas and costs free of units.
    scale: f64,
    star: EdgeStar,
}

/// An edge seen from its first end.
struct Merger {
    quadric: Quadric,
    along: DVec3,
    /// The offset of the end that may not move, if there is one.
    pinned: Option<DVec3>,
}

impl Simplifier {
    fn new(mesh: &TriangleMesh, options: SimplifyOptions) -> Self {
        let complex = Complex::new(mesh.positions.len(), mesh.stitched_triangles(0.0));
        let scale = mesh.diagonal().powi(-2).min(f64::MAX);
        let mut patches = vec![Patch::default(); mesh.positions.len()];
        for (_, cell) in complex.cells() {
            let normal = area_normal(mesh.corners(cell)) * scale;
            let area = normal.length();
            let quadric = Quadric::plane(normal, area.max(f64::MIN_POSITIVE).recip());
            for vertex in cell {
                let patch = &mut patches[vertex as usize];
                *patch = patch.plus(&Patch {
                    quadric,
                    normal: normal.as_vec3(),
                    area: area as f32,
                });
            }
        }
        let mut surface =
            Surface::new(mesh, complex, options.progressive, |[vertex, end], cell| {
                let along = mesh.positions[end as usize] - mesh.positions[vertex as usize];
                let across = area_normal(mesh.corners(cell))
                    .normalize_or_zero()
                    .cross(along);
                let quadric = &mut patches[vertex as usize].quadric;
                *quadric = quadric.plus(&Quadric::plane(across, BOUNDARY_WEIGHT * scale));
            });
        if options.lock_boundary {
            surface
                .kinds
                .iter_mut()
                .filter(|kind| **kind == Kind::Boundary)
                .for_each(|kind| *kind = Kind::Fixed);
        }
        Self {
            surface,
            patches,
            scale,
            star: EdgeStar::default(),
        }
    }

    #[inline(always)]
    fn merger(&self, [a, b]: Edge) -> Merger {
        let along = self.surface.position(b) - self.surface.position(a);
        let quadric = self.patches[a as usize]
            .quadric
            .plus(&self.patches[b as usize].quadric.about(-along));
        let kinds = [a, b].map(|end| self.surface.kind(end));
        let pinned = (kinds[0] != kinds[1]).then(|| {
            if kinds[0] > kinds[1] {
                DVec3::ZERO
            } else {
                along
            }
        });
        Merger {
            quadric,
            along,
            pinned,
        }
    }

    /// Whether every face of the star that was read last stays upright with the ends at `position`.
    fn keeps_faces(&self, edge: Edge, position: DVec3) -> bool {
        // Small turns add up, so on a flat patch a face is also held to the input's normal.
        let [a, b] = edge.map(|end| &self.patches[end as usize]);
        let sum = (a.normal + b.normal) / (a.area + b.area);
        let up = if sum.length_squared() > FLAT * FLAT {
            sum.as_dvec3()
        } else {
            DVec3::ZERO
        };
        edge.into_iter()
            .zip(self.star.lasting())
            .all(|(end, faces)| {
                let shift = position - self.surface.position(end);
                faces.iter().all(|&(_, corners)| {
                    let [u, v] = corners.map(|corner| self.surface.position(corner) - position);
                    let (before, after) = ((u + shift).cross(v + shift), u.cross(v));
                    let (old, new) = (before.length_squared(), after.length_squared());
                    let is_sliver = |normal: f64, u: DVec3, v: DVec3| {
                        normal <= SLIVER * u.length_squared() * v.length_squared()
                    };
                    let (turn, rise) = (before.dot(after), after.dot(up));
                    let is_upright = turn * turn.abs() > LEAST_COSINE * LEAST_COSINE * old * new
                        && !is_sliver(new, u, v);
                    let is_sinking = rise * rise.abs() < LEAST_COSINE * LEAST_COSINE * new
                        && rise / new.sqrt() < before.dot(up) / old.sqrt() - 0.05;
                    // A face without area has no side to flip from.
                    is_upright && !is_sinking
                        || is_sliver(old, u + shift, v + shift)
                            && (rise >= 0.0 || is_sliver(new, u, v))
                })
            })
    }
}

impl Patch {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self {
            quadric: self.quadric.plus(&other.quadric),
            normal: self.normal + other.normal,
            area: self.area + other.area,
        }
    }
}

impl Merger {
    /// The offset of the best place, and the quadric's value there.
    #[inline(always)]
    fn best(&self) -> (DVec3, f64) {
        match self.pinned {
            Some(offset) => (offset, self.quadric.at(offset)),
            None => self
                .quadric
                .minimum_near(self.quadric.minimum_towards(self.along)),
        }
    }

    #[inline(always)]
    fn cost(&self, value: f64) -> f64 {
        value.max(0.0) + LENGTH_COST * self.quadric.weight() * self.along.length_squared()
    }
}

impl Collapser for Simplifier {
    type Plan = (Edge, DVec3);

    fn reach(&self) -> Reach {
        Reach::Ends
    }

    fn vertex_count(&self) -> usize {
        self.patches.len()
    }

    fn cell_count(&self) -> usize {
        self.surface.complex.cell_count()
    }

    fn neighbours(&self, vertex: u32, out: &mut Vec<u32>) {
        self.surface.neighbours(vertex, out);
    }

    #[inline]
    fn cost(&mut self, edge: Edge) -> Result<f64, Refusal> {
        let merger = self.merger(edge);
        Ok(merger.cost(merger.best().1) * self.scale)
    }

    fn plan(&mut self, edge: Edge) -> Result<(f64, Self::Plan), Refusal> {
        self.surface.read_star(edge, &mut self.star)?;
        let merger = self.merger(edge);
        let attempt = |(offset, value): (DVec3, f64)| {
            let [a, b] = edge.map(|end| self.surface.position(end));
            let position = if offset == merger.along {
                b
            } else {
                a + offset
            };
            self.keeps_faces(edge, position)
                .then(|| (merger.cost(value) * self.scale, (edge, position)))
        };
        let fallback = || {
            let offsets = [
                merger.quadric.minimum_towards(merger.along),
                merger.along / 2.0,
                DVec3::ZERO,
                merger.along,
            ];
            let free = offsets.into_iter().filter(|_| merger.pinned.is_none());
            free.filter_map(|offset| attempt((offset, merger.quadric.at(offset))))
                .min_by(|a, b| a.0.total_cmp(&b.0))
        };
        attempt(merger.best()).or_else(fallback).ok_or(FLIP)
    }

    fn apply(&mut self, (edge, position): Self::Plan) -> u32 {
        // The neighbours' patches are needed next. Reading them all now overlaps the waits for memory.
        let rim = self
            .star
            .lasting()
            .into_iter()
            .flatten()
            .map(|(_, corners)| &self.patches[corners[0] as usize]);
        std::hint::black_box(
            rim.map(|patch| patch.quadric.weight() + f64::from(patch.area))
                .sum::<f64>(),
        );
        let [a, b] = edge.map(|end| {
            let patch = &self.patches[end as usize];
            Patch {
                quadric: patch.quadric.about(position - self.surface.position(end)),
                ..*patch
            }
        });
        let kept = self.surface.collapse(edge, position);
        self.patches[kept as usize] = a.plus(&b);
        kept
    }
}
