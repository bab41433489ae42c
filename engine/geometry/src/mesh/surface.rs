//! A triangle mesh while its edges collapse: what simplification and hulls have in common.

use glam::DVec3;

use super::TriangleMesh;
use super::edge_star::EdgeStar;
use super::link::{Link, Spoke, is_closed_fan};
use super::progressive::{Collapse, ProgressiveMesh, Vertex};
use super::triangle::{opposite, share_along};
use super::triangle_mesh::mix;
use crate::collapse::{Complex, Edge, Refusal, Stop};

/// A vertex with more triangles waits until its neighbours have merged, which bounds the work of a collapse.
pub const MAX_VALENCE: usize = 100;

const TOPOLOGY: Refusal = Refusal("would change the topology");
const FIXED: Refusal = Refusal("have ends that are locked or not manifold");
const CROWDED: Refusal = Refusal("end at a vertex of too many faces");

/// What a run of collapses leaves.
#[derive(Clone, Debug)]
pub struct Reduction {
    pub mesh: TriangleMesh,
    pub stop: Stop,
    /// The way back from `mesh` to the input, if it was asked for.
    pub progressive: Option<ProgressiveMesh>,
}

/// From free to bound. A vertex only ever merges into one that is at least as bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Inner,
    Boundary,
    Fixed,
}

pub(super) struct Surface {
    pub complex: Complex<3>,
    /// It has no triangles.
    pub vertices: TriangleMesh,
    pub kinds: Vec<Kind>,
    is_oriented: bool,
    log: Option<Vec<Collapse>>,
}

impl Surface {
    /// `complex` is on the vertices of `input`. `on_boundary` gets each boundary edge from both ends,
    /// with its triangle.
    pub fn new(
        input: &TriangleMesh,
        complex: Complex<3>,
        is_logged: bool,
        mut on_boundary: impl FnMut(Edge, [u32; 3]),
    ) -> Self {
        let (mut link, mut is_oriented) = (Link::default(), true);
        let kind = |vertex| {
            if is_closed_fan(&complex, vertex) {
                return Kind::Inner;
            }
            link.read(&complex, vertex);
            let mut kind = Kind::Inner;
            for Spoke {
                end,
                triangles,
                outward,
                places,
            } in link.spokes()
            {
                is_oriented &= triangles != 2 || outward == 1;
                if triangles == 1 {
                    kind = Kind::Boundary;
                    on_boundary([vertex, end], complex.cell(complex.star(vertex)[places[0]]));
                }
            }
            if link.is_manifold() {
                kind
            } else {
                Kind::Fixed
            }
        };
        let kinds = (0..complex.vertex_count() as u32).map(kind).collect();
        let vertices = TriangleMesh {
            positions: input.positions.clone(),
            triangles: Vec::new(),
            colors: input.colors.clone(),
        };
        Self {
            complex,
            vertices,
            kinds,
            is_oriented,
            log: is_logged.then(Vec::new),
        }
    }

    #[inline]
    pub fn position(&self, vertex: u32) -> DVec3 {
        self.vertices.positions[vertex as usize]
    }

    #[inline]
    pub fn kind(&self, vertex: u32) -> Kind {
        self.kinds[vertex as usize]
    }

    /// None for a crowded vertex, whose edges cannot collapse.
    #[inline]
    pub fn neighbours(&self, vertex: u32, out: &mut Vec<u32>) {
        let star = self.complex.star(vertex);
        if star.len() > MAX_VALENCE {
        } else if self.is_oriented && self.kind(vertex) == Kind::Inner {
            out.extend(
                star.iter()
                    .map(|&cell| opposite(self.complex.cell(cell), vertex)[0]),
            );
        } else {
            self.complex.neighbours(vertex, out);
        }
    }

    /// Fills `star`, if the collapse keeps the topology.
    pub fn read_star(&self, edge: Edge, star: &mut EdgeStar) -> Result<(), Refusal> {
        let kinds = edge.map(|end| self.kind(end));
        if kinds == [Kind::Fixed; 2] {
            return Err(FIXED);
        }
        if edge
            .iter()
            .any(|&end| self.complex.star(end).len() > MAX_VALENCE)
        {
            return Err(CROWDED);
        }
        star.read(&self.complex, edge);
        if star.keeps_topology(kinds.contains(&Kind::Inner)) {
            Ok(())
        } else {
            Err(TOPOLOGY)
        }
    }

    /// Merges the ends at `position`, and returns the one that remains.
    pub fn collapse(&mut self, [kept, gone]: Edge, position: DVec3) -> u32 {
        if let Some(log) = &mut self.log {
            let (dying, moved) = self
                .complex
                .star(gone)
                .iter()
                .copied()
                .partition(|&cell| self.complex.cell(cell).contains(&kept));
            log.push(Collapse {
                kept,
                gone,
                before: Vertex::of(&self.vertices, kept),
                dying,
                moved,
            });
        }
        let [k, g] = [kept as usize, gone as usize];
        let TriangleMesh {
            positions, colors, ..
        } = &mut self.vertices;
        if !colors.is_empty() {
            colors[k] = mix(
                colors[k],
                colors[g],
                share_along(position, positions[k], positions[g]),
            );
        }
        positions[k] = position;
        self.kinds[k] = self.kinds[k].max(self.kinds[g]);
        self.complex.collapse(kept, gone);
        kept
    }

    pub fn finish(self, input: &TriangleMesh, stop: Stop) -> Reduction {
        let mesh = self
            .vertices
            .subset(self.complex.cells().map(|(_, cell)| cell).collect())
            .0;
        let progressive = self
            .log
            .map(|log| ProgressiveMesh::from_collapses(input, &self.vertices, &self.complex, log));
        Reduction {
            mesh,
            stop,
            progressive,
        }
    }
}
