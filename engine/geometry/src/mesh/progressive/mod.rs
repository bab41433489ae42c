//! Progressive meshes (Hoppe 1996): a base mesh, and the vertex splits that lead back to the input.

mod check;
mod extent;
mod hierarchy;
mod record;
mod refinement;
mod view;

pub use check::BrokenProgressiveMesh;
use glam::DVec3;
pub use hierarchy::Hierarchy;
pub(super) use hierarchy::NONE;
pub(super) use record::Collapse;
pub use refinement::Refinement;
use smallvec::SmallVec;
pub use view::View;

use super::{Color, TriangleMesh};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vertex {
    pub position: DVec3,
    /// Zeros in a mesh without colours.
    pub color: Color,
}

/// Appends one vertex to a mesh, and one or two triangles.
#[derive(Clone, Debug, PartialEq)]
pub struct VertexSplit {
    pub vertex: u32,
    /// What that vertex becomes, and the new one.
    pub ends: [Vertex; 2],
    /// The triangles in which the new vertex replaces the old.
    pub moved: SmallVec<[u32; 6]>,
    /// Each has both vertices.
    pub added: SmallVec<[[u32; 3]; 2]>,
}

/// How the input was numbered, and what of it took no part in the collapses.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct InputLayout {
    /// The index in the input of each vertex of the finest level.
    pub vertex_places: Vec<u32>,
    /// Unused vertices, and the doubles along seams. They fill the other places in order.
    pub spare_vertices: Vec<Vertex>,
    /// The index in the input of each triangle of the finest level.
    pub triangle_places: Vec<u32>,
    /// The triangles that were dropped, stitched or turned over: their places, and their corners in the input.
    pub amended_triangles: Vec<(u32, [u32; 3])>,
}

/// Level `k` is the base mesh after the first `k` splits.
#[derive(Clone, Debug, PartialEq)]
pub struct ProgressiveMesh {
    base: TriangleMesh,
    splits: Vec<VertexSplit>,
    layout: InputLayout,
}

impl Vertex {
    pub fn of(mesh: &TriangleMesh, vertex: u32) -> Self {
        Self {
            position: mesh.positions[vertex as usize],
            color: mesh
                .colors
                .get(vertex as usize)
                .copied()
                .unwrap_or_default(),
        }
    }

    fn append_to(self, mesh: &mut TriangleMesh) {
        mesh.positions.push(self.position);
        if !mesh.colors.is_empty() {
            mesh.colors.push(self.color);
        }
    }

    fn store_in(self, mesh: &mut TriangleMesh, vertex: usize) {
        mesh.positions[vertex] = self.position;
        if let Some(color) = mesh.colors.get_mut(vertex) {
            *color = self.color;
        }
    }
}

impl VertexSplit {
    fn apply(&self, mesh: &mut TriangleMesh) {
        self.reconnect(&mut mesh.triangles, mesh.positions.len() as u32);
        self.ends[0].store_in(mesh, self.vertex as usize);
        self.ends[1].append_to(mesh);
    }

    fn reconnect(&self, triangles: &mut Vec<[u32; 3]>, new_vertex: u32) {
        for &moved in &self.moved {
            let triangle = &mut triangles[moved as usize];
            *triangle = triangle.map(|corner| {
                if corner == self.vertex {
                    new_vertex
                } else {
                    corner
                }
            });
        }
        triangles.extend_from_slice(&self.added);
    }
}

impl InputLayout {
    fn triangle_count(&self) -> usize {
        let amended = self.amended_triangles.iter().map(|(place, _)| place);
        self.triangle_places
            .iter()
            .chain(amended)
            .max()
            .map_or(0, |&last| last as usize + 1)
    }
}

impl ProgressiveMesh {
    pub fn base(&self) -> &TriangleMesh {
        &self.base
    }

    pub fn splits(&self) -> &[VertexSplit] {
        &self.splits
    }

    pub fn layout(&self) -> &InputLayout {
        &self.layout
    }

    /// The finest level with at most this many triangles, or else the base.
    pub fn level_with(&self, faces: usize) -> usize {
        let mut count = self.base.triangles.len();
        let fits = |split: &&VertexSplit| {
            count += split.added.len();
            count <= faces
        };
        self.splits.iter().take_while(fits).count()
    }

    /// Built anew from the base. A [`Refinement`] moves between levels faster.
    pub fn level(&self, level: usize) -> TriangleMesh {
        let mut mesh = self.base.clone();
        self.splits
            .iter()
            .take(level)
            .for_each(|split| split.apply(&mut mesh));
        mesh
    }

    /// Makes this level the base.
    pub fn rebase(&mut self, level: usize) {
        self.splits
            .drain(..level.min(self.splits.len()))
            .for_each(|split| split.apply(&mut self.base));
    }

    /// The mesh that was simplified, bit for bit and in its order.
    pub fn input(&self) -> TriangleMesh {
        let (finest, layout) = (self.level(self.splits.len()), &self.layout);
        let count = layout.vertex_places.len() + layout.spare_vertices.len();
        let mut input = TriangleMesh {
            positions: vec![DVec3::ZERO; count],
            triangles: vec![[0; 3]; layout.triangle_count()],
            colors: vec![Color::default(); if finest.colors.is_empty() { 0 } else { count }],
        };
        let mut is_taken = vec![false; count];
        for (vertex, &place) in (0..).zip(&layout.vertex_places) {
            Vertex::of(&finest, vertex).store_in(&mut input, place as usize);
            is_taken[place as usize] = true;
        }
        for (place, vertex) in (0..count)
            .filter(|&place| !is_taken[place])
            .zip(&layout.spare_vertices)
        {
            vertex.store_in(&mut input, place);
        }
        for (triangle, &place) in finest.triangles.iter().zip(&layout.triangle_places) {
            input.triangles[place as usize] =
                triangle.map(|vertex| layout.vertex_places[vertex as usize]);
        }
        for &(place, triangle) in &layout.amended_triangles {
            input.triangles[place as usize] = triangle;
        }
        input
    }
}
