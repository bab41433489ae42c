//! Progressive hulls (Sander and others 2000; Platis 2005, chapter 3).
//!
//! Each collapse puts its vertex outside the planes of all faces around the edge, so every level
//! encloses the next finer one. Of those places it takes the one that adds the least volume.

mod orient;
mod program;

use glam::DVec3;
use program::{HalfSpace, minimise};

use super::TriangleMesh;
use super::surface::{EdgeStar, Kind, Reduction, Surface};
use super::triangle::{area_normal, compactness, opposite};
use crate::collapse::{Collapser, Complex, Edge, Goal, Progress, Reach, Refusal, collapse_edges};

/// A face that is less compact has no normal to speak of.
const DEGENERATE: f64 = 1e-10;
/// A collapse costs at least this share of the cube of its edge, so that short edges go first on a flat part.
const LENGTH_COST: f64 = 1e-9;

const NOT_MANIFOLD: Refusal = Refusal("have an end that is not manifold");
const VALENCE: Refusal = Refusal("would exceed the valence");
const NO_PLACE: Refusal = Refusal("have no place outside all their faces");
const COMPACTNESS: Refusal = Refusal("would lose too much compactness");
const NORMAL: Refusal = Refusal("would turn a face too far");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Priority {
    /// The volume that the collapse adds.
    #[default]
    Exact,
    /// The volume between the faces around the edge and the centroid of their rim. The linear
    /// program is solved only for the edges that come up.
    Fast,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HullOptions {
    pub priority: Priority,
    /// The most faces around a new vertex.
    pub valence: usize,
    /// The share of its compactness that the worst face around an edge has to keep.
    pub compactness: f64,
    /// The most that a face may turn in one collapse, in degrees.
    pub normal_angle: f64,
    /// Records the way back, which is the nested hulls.
    pub progressive: bool,
}

impl Default for HullOptions {
    fn default() -> Self {
        Self {
            priority: Priority::Exact,
            valence: 12,
            compactness: 0.8,
            normal_angle: 45.0,
            progressive: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum HullError {
    #[error("a hull needs triangles, but the mesh has none")]
    Empty,
    #[error("a hull needs a closed mesh, but this one has {0} boundary edges")]
    Open(usize),
    #[error("a hull needs a mesh with an inside, but at {0} edges the faces cannot be wound alike")]
    Unorientable(usize),
}

#[derive(Clone, Debug)]
pub struct Hull {
    /// It is wound outward, however the input was.
    pub reduction: Reduction,
    /// What the input encloses.
    pub input_volume: f64,
}

impl Hull {
    /// As a share of the input's volume.
    pub fn added_volume(&self) -> f64 {
        self.reduction.mesh.volume() / self.input_volume - 1.0
    }
}

/// A mesh around this one with at most `faces` triangles, if the conditions allow.
pub fn hull(
    mesh: &TriangleMesh,
    faces: usize,
    options: HullOptions,
    progress: Progress,
) -> Result<Hull, HullError> {
    let solid = TriangleMesh::new(mesh.positions.clone(), orient::outward(mesh)?);
    let (input_volume, facets) = (solid.volume(), solid.faces().map(Facet::new).collect());
    let complex = Complex::new(mesh.positions.len(), solid.triangles);
    let mut builder = Builder {
        surface: Surface::new(mesh, complex, options.progressive, |_, _| {}),
        facets,
        options,
        least_cosine: options.normal_angle.to_radians().cos(),
        scale: mesh.diagonal().powi(-3),
        star: EdgeStar::default(),
        spaces: Vec::new(),
    };
    let stop = collapse_edges(&mut builder, Goal::cells(faces), progress);
    Ok(Hull {
        reduction: builder.surface.finish(mesh, stop),
        input_volume,
    })
}

#[derive(Clone, Copy)]
struct Facet {
    /// Of unit length, or zero.
    normal: DVec3,
    twice_area: f64,
    compactness: f64,
}

impl Facet {
    fn new(corners: [DVec3; 3]) -> Self {
        let (normal, compactness) = (area_normal(corners), compactness(corners));
        let twice_area = normal.length();
        Self {
            normal: if compactness > DEGENERATE {
                normal / twice_area
            } else {
                DVec3::ZERO
            },
            twice_area,
            compactness,
        }
    }
}

struct Builder {
    surface: Surface,
    facets: Vec<Facet>,
    options: HullOptions,
    least_cosine: f64,
    /// Makes volumes free of units.
    scale: f64,
    star: EdgeStar,
    spaces: Vec<HalfSpace>,
}

impl Builder {
    /// Visits each face around the edge once, with an end that it has and the corners after that end.
    #[inline]
    fn each_face(surface: &Surface, [a, b]: Edge, mut visit: impl FnMut(u32, u32, [u32; 2])) {
        for end in [a, b] {
            for &cell in surface.complex.star(end) {
                let [next, last] = opposite(surface.complex.cell(cell), end);
                if (next != a) & (last != a) {
                    visit(cell, end, [next, last]);
                }
            }
        }
    }

    /// The best place for the new vertex, and six times the volume that it adds.
    fn place(&mut self, edge: Edge) -> Result<(DVec3, f64), Refusal> {
        let middle = self
            .surface
            .position(edge[0])
            .midpoint(self.surface.position(edge[1]));
        let (mut slope, mut constant, mut size) = (DVec3::ZERO, 0.0, 0.0f64);
        self.spaces.clear();
        Self::each_face(&self.surface, edge, |cell, end, [next, _]| {
            let Facet {
                normal, twice_area, ..
            } = self.facets[cell as usize];
            let offset = normal.dot(self.surface.position(end) - middle);
            self.spaces.push(HalfSpace { normal, offset });
            slope += normal * twice_area;
            constant += offset * twice_area;
            size = size.max(self.surface.position(next).distance_squared(middle));
        });
        let offset = minimise(slope, &self.spaces, size.sqrt()).ok_or(NO_PLACE)?;
        Ok((middle + offset, slope.dot(offset) - constant))
    }

    /// Of the vertices around the edge, measured from its first end.
    fn centroid(&self, edge: Edge) -> DVec3 {
        let a = self.surface.position(edge[0]);
        let (mut sum, mut count) = (DVec3::ZERO, 0.0);
        Self::each_face(&self.surface, edge, |_, _, [next, last]| {
            if (next != edge[1]) & (last != edge[1]) {
                sum += self.surface.position(next) - a;
                count += 1.0;
            }
        });
        sum / f64::max(count, 1.0)
    }

    /// Six times the volume of the tetrahedra between the faces and that centroid.
    fn estimate(&self, edge: Edge) -> f64 {
        let [a, b] = edge.map(|end| self.surface.position(end));
        let (from_a, mut volume) = (self.centroid(edge), 0.0);
        let from_b = from_a + (a - b);
        Self::each_face(&self.surface, edge, |cell, end, _| {
            let facet = &self.facets[cell as usize];
            volume += facet.twice_area
                * facet
                    .normal
                    .dot(if end == edge[0] { from_a } else { from_b })
                    .abs();
        });
        volume
    }

    fn scaled(&self, [a, b]: Edge, volume: f64) -> f64 {
        let length = self.surface.position(a).distance(self.surface.position(b));
        (volume.max(0.0) + LENGTH_COST * length.powi(3)) * self.scale
    }

    fn check_valence(&self, edge: Edge) -> Result<(), Refusal> {
        let [a, b] = edge.map(|end| self.surface.complex.star(end).len());
        if (a + b).saturating_sub(4) > self.options.valence {
            Err(VALENCE)
        } else {
            Ok(())
        }
    }

    /// The conditions on the faces of the star that was read last.
    fn check_faces(&self, position: DVec3) -> Result<(), Refusal> {
        let lasting = || self.star.lasting.iter().flatten();
        let cells = lasting()
            .map(|face| face.0)
            .chain(self.star.dying.iter().map(|face| face.0));
        let worst = cells
            .map(|cell| self.facets[cell as usize].compactness)
            .fold(1.0, f64::min);
        for &(cell, [next, last]) in lasting() {
            let (old, new) = (
                self.facets[cell as usize],
                Facet::new([
                    position,
                    self.surface.position(next),
                    self.surface.position(last),
                ]),
            );
            if new.compactness < self.options.compactness * worst {
                return Err(COMPACTNESS);
            } else if old.normal != DVec3::ZERO && old.normal.dot(new.normal) <= self.least_cosine {
                return Err(NORMAL);
            }
        }
        Ok(())
    }
}

impl Collapser for Builder {
    type Plan = (Edge, DVec3);

    fn reach(&self) -> Reach {
        match self.options.priority {
            Priority::Exact => Reach::Star,
            // An estimate that has aged is caught by the plan, which knows the true volume.
            Priority::Fast => Reach::Ends,
        }
    }

    fn vertex_count(&self) -> usize {
        self.surface.complex.vertex_count()
    }

    fn cell_count(&self) -> usize {
        self.surface.complex.cell_count()
    }

    fn neighbours(&self, vertex: u32, out: &mut Vec<u32>) {
        self.surface.neighbours(vertex, out);
    }

    fn cost(&mut self, edge: Edge) -> Result<f64, Refusal> {
        if edge
            .iter()
            .any(|&end| self.surface.kind(end) != Kind::Inner)
        {
            return Err(NOT_MANIFOLD);
        }
        let volume = match self.options.priority {
            Priority::Exact => self.check_valence(edge).and_then(|()| self.place(edge))?.1,
            // The edge stays in the queue, to be refused by its plan and tried again later.
            Priority::Fast if self.check_valence(edge).is_err() => 0.0,
            Priority::Fast => self.estimate(edge),
        };
        Ok(self.scaled(edge, volume))
    }

    fn plan(&mut self, edge: Edge) -> Result<(f64, Self::Plan), Refusal> {
        self.check_valence(edge)?;
        self.surface.read_star(edge, &mut self.star)?;
        let (position, volume) = self.place(edge)?;
        self.check_faces(position)?;
        Ok((self.scaled(edge, volume), (edge, position)))
    }

    fn apply(&mut self, (edge, position): Self::Plan) -> u32 {
        let kept = self.surface.collapse(edge, position);
        for &cell in self.surface.complex.star(kept) {
            self.facets[cell as usize] = Facet::new(
                self.surface
                    .vertices
                    .corners(self.surface.complex.cell(cell)),
            );
        }
        kept
    }
}
