//! The collapses that keep a mesh inside: what they cost, and which are allowed.

use glam::DVec3;

use super::estimate::Estimator;
use super::facet::Facet;
use super::program::{HalfSpace, minimise};
use super::{HullOptions, Priority};
use crate::collapse::{Collapser, Complex, Edge, Reach, Refusal};
use crate::mesh::TriangleMesh;
use crate::mesh::edge_star::EdgeStar;
use crate::mesh::surface::{Kind, Surface};
use crate::mesh::triangle::opposite;

/// A collapse costs at least this share of the cube of its edge, so that short edges go first on a flat part.
const LENGTH_COST: f64 = 1e-9;

const NOT_MANIFOLD: Refusal = Refusal("have an end that is not manifold");
const VALENCE: Refusal = Refusal("would exceed the valence");
const NO_PLACE: Refusal = Refusal("have no place outside all their faces");
const COMPACTNESS: Refusal = Refusal("would lose too much compactness");
const NORMAL: Refusal = Refusal("would turn a face too far");

pub(super) struct Builder {
    pub surface: Surface,
    facets: Vec<Facet>,
    /// For the fast priority.
    estimator: Option<Estimator>,
    options: HullOptions,
    least_cosine: f64,
    /// Makes volumes free of units.
    scale: f64,
    star: EdgeStar,
    spaces: Vec<HalfSpace>,
}

impl Builder {
    /// `solid` is `input`, stitched and wound outward.
    pub fn new(input: &TriangleMesh, solid: TriangleMesh, options: HullOptions) -> Self {
        let facets: Vec<_> = solid.faces().map(Facet::new).collect();
        let complex = Complex::new(input.positions.len(), solid.triangles);
        let surface = Surface::new(input, complex, options.progressive, |_, _| {});
        let diagonal = input.diagonal();
        Self {
            estimator: (options.priority == Priority::Fast)
                .then(|| Estimator::new(&surface, facets.len(), diagonal)),
            surface,
            facets,
            options,
            least_cosine: options.normal_angle.to_radians().cos(),
            scale: diagonal.powi(-3),
            star: EdgeStar::default(),
            spaces: Vec::new(),
        }
    }

    /// Reads the faces around an edge in one tight loop, so that the waits for memory overlap.
    fn fetch(&self, edge: Edge) {
        let mut bits = 0;
        for end in edge {
            for &cell in self.surface.complex.star(end) {
                let facet = &self.facets[cell as usize];
                bits ^= (facet.normal.x + facet.compactness).to_bits();
                bits ^= u64::from(self.surface.complex.cell(cell)[1]);
            }
        }
        std::hint::black_box(bits);
    }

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
        let lasting = || self.star.lasting().into_iter().flatten();
        let cells = lasting()
            .map(|face| face.0)
            .chain(self.star.dying().iter().map(|face| face.0));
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
        let volume = match &self.estimator {
            None => self.check_valence(edge).and_then(|()| self.place(edge))?.1,
            // The edge stays in the queue, to be refused by its plan and tried again later.
            Some(_) if self.check_valence(edge).is_err() => 0.0,
            Some(estimator) => estimator.volume(&self.surface, edge),
        };
        Ok(self.scaled(edge, volume))
    }

    fn plan(&mut self, edge: Edge) -> Result<(f64, Self::Plan), Refusal> {
        self.check_valence(edge)?;
        self.fetch(edge);
        self.surface.read_star(edge, &mut self.star)?;
        let (position, volume) = self.place(edge)?;
        self.check_faces(position)?;
        Ok((self.scaled(edge, volume), (edge, position)))
    }

    fn apply(&mut self, (edge, position): Self::Plan) -> u32 {
        if let Some(estimator) = &mut self.estimator {
            for end in edge {
                estimator.forget(&self.surface, end);
            }
        }
        let kept = self.surface.collapse(edge, position);
        if let Some(estimator) = &mut self.estimator {
            estimator.learn(&self.surface, kept);
            estimator.fetch(&self.surface, kept);
        }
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
