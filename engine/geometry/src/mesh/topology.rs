//! What kind of surface a mesh is.

use super::TriangleMesh;
use super::link::Link;
use crate::collapse::Complex;

/// Counts by index: unused vertices, and triangles that name a vertex twice, are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Topology {
    pub vertices: usize,
    pub edges: usize,
    pub triangles: usize,
    /// With one triangle.
    pub boundary_edges: usize,
    /// With more than two.
    pub non_manifold_edges: usize,
    /// With several triangles, not as many of which run one way as the other.
    pub miswound_edges: usize,
    /// Whose triangles are not one fan.
    pub non_manifold_vertices: usize,
    /// Parts that share no vertex.
    pub components: usize,
}

impl Topology {
    pub fn of(mesh: &TriangleMesh) -> Self {
        Self::of_complex(&Complex::new(mesh.positions.len(), mesh.triangles.clone()))
    }

    pub(super) fn of_complex(complex: &Complex<3>) -> Self {
        let mut counts = Self {
            triangles: complex.cell_count(),
            ..Self::default()
        };
        let (mut link, mut parts) = (Link::default(), Groups::new(complex.vertex_count()));
        let used = || {
            (0..complex.vertex_count() as u32).filter(|&vertex| !complex.star(vertex).is_empty())
        };
        for vertex in used() {
            link.read(complex, vertex);
            counts.vertices += 1;
            counts.non_manifold_vertices += usize::from(!link.is_manifold());
            for spoke in link.spokes().filter(|spoke| spoke.end > vertex) {
                counts.edges += 1;
                counts.boundary_edges += usize::from(spoke.triangles == 1);
                counts.non_manifold_edges += usize::from(spoke.triangles > 2);
                counts.miswound_edges +=
                    usize::from(spoke.triangles > 1 && 2 * spoke.outward != spoke.triangles);
                parts.join(vertex, spoke.end);
            }
        }
        counts.components = used()
            .filter(|&vertex| parts.first(vertex) == vertex)
            .count();
        counts
    }

    /// The Euler characteristic: 2 - 2g for a closed surface of genus g.
    pub fn euler(&self) -> i64 {
        (self.vertices + self.triangles) as i64 - self.edges as i64
    }

    pub fn is_manifold(&self) -> bool {
        self.non_manifold_vertices == 0
    }

    pub fn is_closed(&self) -> bool {
        self.boundary_edges == 0
    }
}

/// Disjoint sets, each named by its lowest member.
pub(super) struct Groups(Vec<u32>);

impl Groups {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn first(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            let above = self.0[self.0[member as usize] as usize];
            self.0[member as usize] = above;
            member = above;
        }
        member
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.first(a), self.first(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}
