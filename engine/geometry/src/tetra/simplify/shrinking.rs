//! A field while its edges collapse, with positions and vectors scaled to a range of 1.

use glam::DVec3;

use super::FieldOptions;
use super::boundary::Boundary;
use super::link::Cavity;
use super::zeros::Zeros;
use super::{shape, zeros};
use crate::Aabb;
use crate::collapse::{Complex, Edge, Refusal};
use crate::tetra::critical::vectors_with_exact_zeros;
use crate::tetra::progressive::Step;
use crate::tetra::{TetField, TetMesh};

/// A position with its vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub position: DVec3,
    pub vector: DVec3,
}

impl Sample {
    pub fn plus(self, offset: Self) -> Self {
        Self {
            position: self.position + offset.position,
            vector: self.vector + offset.vector,
        }
    }

    pub fn less(self, origin: Self) -> Self {
        Self {
            position: self.position - origin.position,
            vector: self.vector - origin.vector,
        }
    }

    /// Exact in each component on which the two agree.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self {
            position: self.position + (other.position - self.position) * share,
            vector: self.vector + (other.vector - self.vector) * share,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Vector,
    Zero,
    /// Its vector is stored as zero.
    Hole,
}

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub sample: Sample,
    /// The least square of compactness that a changed cell around it may have.
    pub flattest: f64,
    pub content: Content,
    pub is_on_boundary: bool,
    /// It has so many cells that none of its edges collapses.
    pub is_hub: bool,
    /// Stays as it is, though others may collapse into it.
    pub is_pinned: bool,
    /// A curve or surface of zeros passes through one of its cells.
    pub is_by_zeros: bool,
}

impl Vertex {
    /// Whether it may take another vector.
    pub fn is_adjustable(&self) -> bool {
        !self.is_pinned && self.content == Content::Vector
    }

    fn may_join(&self, other: &Self) -> bool {
        !self.is_pinned
            && (other.is_on_boundary || !self.is_on_boundary)
            && (self.content == other.content || self.content == Content::Vector)
    }
}

/// Where the ends of an edge may meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    /// At this end, 0 or 1.
    OneEnd(usize),
    EitherEnd,
    AlongEdge,
    Anywhere,
}

impl Freedom {
    pub fn ends(self) -> std::ops::Range<usize> {
        match self {
            Self::OneEnd(end) => end..end + 1,
            _ => 0..2,
        }
    }
}

/// A proposed collapse.
#[derive(Clone, Copy, Debug)]
pub struct Merge {
    pub edge: Edge,
    /// The end that remains, 0 or 1.
    pub end: usize,
    pub sample: Sample,
}

impl Merge {
    pub fn kept(&self) -> u32 {
        self.edge[self.end]
    }

    pub fn gone(&self) -> u32 {
        self.edge[1 - self.end]
    }
}

pub struct Shrinking<'a> {
    pub vertices: Vec<Vertex>,
    pub cells: Complex<4>,
    pub boundary: Boundary,
    pub zeros: Zeros,
    is_boundary_locked: bool,
    input: &'a TetField,
    /// The input, scaled.
    initial: Vec<Sample>,
    length_unit: f64,
    vector_unit: f64,
}

impl<'a> Shrinking<'a> {
    /// `None` without cells or vectors.
    pub fn new(input: &'a TetField, options: &FieldOptions) -> Option<Self> {
        let (array, bounds) = (input.vectors()?, input.mesh.bounds()?);
        let mut vectors = vectors_with_exact_zeros(&input.mesh, array);
        let length_unit = bounds.size().max_element().max(f64::MIN_POSITIVE);
        let vector_unit = spread(&vectors);
        vectors.iter_mut().for_each(|vector| *vector /= vector_unit);
        let scaled = |position: &DVec3| (position - bounds.centre()) / length_unit;
        let mesh = TetMesh {
            positions: input.mesh.positions.iter().map(scaled).collect(),
            cells: input.mesh.cells.clone(),
        };
        let mut vertices: Vec<_> = (mesh.positions.iter().zip(&vectors))
            .map(|(&position, &vector)| unconstrained(position, vector))
            .collect();
        // Far from the origin, rounding has bent what was flat.
        let rounding = 1e-9 + 1e-13 * bounds.centre().abs().max_element() / length_unit;
        let angle = options.boundary_angle.to_radians();
        shape::set_limits(&mesh, &mut vertices);
        zeros::pin_rims_of_holes(&mesh, &mut vertices);
        let boundary = Boundary::new(&mesh, angle + rounding, &mut vertices);
        for vertex in &mut vertices {
            vertex.is_pinned |= options.lock_boundary && vertex.is_on_boundary;
        }
        Some(Self {
            boundary,
            zeros: Zeros::new(&mesh, &vectors, rounding, &mut vertices),
            cells: Complex::new(vertices.len(), mesh.cells),
            initial: vertices.iter().map(|vertex| vertex.sample).collect(),
            vertices,
            is_boundary_locked: options.lock_boundary,
            input,
            length_unit,
            vector_unit,
        })
    }

    #[inline]
    pub fn vertex(&self, index: u32) -> &Vertex {
        &self.vertices[index as usize]
    }

    #[inline]
    pub fn sample(&self, index: u32) -> Sample {
        self.vertex(index).sample
    }

    #[inline]
    pub fn position(&self, index: u32) -> DVec3 {
        self.sample(index).position
    }

    #[inline]
    pub fn vector(&self, index: u32) -> DVec3 {
        self.sample(index).vector
    }

    pub fn freedom(&self, edge: Edge) -> Result<Freedom, Refusal> {
        let [a, b] = edge.map(|end| self.vertex(end));
        if a.is_hub || b.is_hub {
            return Err(shape::CROWDS);
        }
        if a.is_on_boundary && b.is_on_boundary && !self.boundary.has(edge) {
            return Err(Refusal("would pinch the boundary"));
        }
        match (b.may_join(a), a.may_join(b)) {
            (false, false) if self.is_boundary_locked && (a.is_on_boundary || b.is_on_boundary) => {
                Err(Refusal("would move the locked boundary"))
            }
            (false, false) if a.is_pinned || b.is_pinned => {
                Err(Refusal("hold a critical point, a hole or a seam in place"))
            }
            (false, false) => Err(zeros::MOVES_WALL),
            (true, false) => Ok(Freedom::OneEnd(0)),
            (false, true) => Ok(Freedom::OneEnd(1)),
            _ if !a.is_adjustable() => Ok(Freedom::EitherEnd),
            _ if a.is_on_boundary => Ok(Freedom::AlongEdge),
            _ => Ok(Freedom::Anywhere),
        }
    }

    /// The half-edge collapse that keeps this end as it is.
    pub fn onto(&self, edge: Edge, end: usize) -> Merge {
        let sample = self.sample(edge[end]);
        Merge { edge, end, sample }
    }

    /// Whether a merge takes this end of its edge elsewhere.
    #[inline]
    pub fn moves(&self, merge: &Merge, end: usize) -> bool {
        end != merge.end || self.position(merge.kept()) != merge.sample.position
    }

    /// Every guard but the link condition, which does not depend on the place.
    pub fn check(&self, merge: &Merge, cavity: &Cavity<4>) -> Result<(), Refusal> {
        self.boundary.check(self, merge)?;
        shape::check(self, merge, cavity)?;
        self.zeros.check(self, merge, cavity)
    }

    pub fn apply(&mut self, merge: &Merge) -> Step {
        let (kept, gone) = (merge.kept(), merge.gone());
        let lost = *self.vertex(gone);
        let vertex = &mut self.vertices[kept as usize];
        vertex.sample = merge.sample;
        vertex.flattest = vertex.flattest.min(lost.flattest);
        vertex.is_by_zeros |= lost.is_by_zeros;
        self.cells.collapse(kept, gone);
        if lost.is_on_boundary {
            self.boundary.faces.collapse(kept, gone);
        }
        Step {
            kept,
            gone,
            changed: self.unscaled_if_changed(kept),
            cells_left: self.cells.cell_count(),
        }
    }

    /// Adds the change to the input, so that a component that has not changed stays exact.
    fn unscaled_if_changed(&self, vertex: u32) -> Option<[DVec3; 2]> {
        let (now, before) = (self.sample(vertex), self.initial[vertex as usize]);
        let position = self.input.mesh.positions[vertex as usize];
        let vector = self.input.vectors()?.vector(vertex);
        (now != before).then(|| {
            [
                position + (now.position - before.position) * self.length_unit,
                vector + (now.vector - before.vector) * self.vector_unit,
            ]
        })
    }
}

fn unconstrained(position: DVec3, vector: DVec3) -> Vertex {
    let (content, vector) = match vector {
        DVec3::ZERO => (Content::Zero, vector),
        _ if vector.is_finite() => (Content::Vector, vector),
        _ => (Content::Hole, DVec3::ZERO),
    };
    Vertex {
        sample: Sample { position, vector },
        flattest: f64::INFINITY,
        content,
        is_on_boundary: false,
        is_hub: false,
        is_pinned: false,
        is_by_zeros: false,
    }
}

/// The widest range of any component, but no less than would magnify rounding.
fn spread(vectors: &[DVec3]) -> f64 {
    let range = Aabb::around(vectors.iter().copied().filter(|vector| vector.is_finite()));
    let widest = |range: Aabb| range.size().max(1e-6 * range.hi.abs()).max_element();
    range.map(widest).filter(|x| x.is_normal()).unwrap_or(1.0)
}
