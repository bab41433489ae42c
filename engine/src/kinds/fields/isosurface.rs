//! Isosurfaces as welded triangles, of values that are linear on tetrahedra.

use std::hash::Hash;

use glam::DVec3;
use rustc_hash::FxHashMap;
use versine_geometry::tetra::oriented_edges;

use crate::{Mesh, MeshVertex};

/// Vertices stay this share of an edge from its ends, so that no triangle collapses.
const MARGIN: f64 = 1e-3;

/// Values at the corners of tetrahedra.
pub(super) trait NodeValues {
    type Node: Copy + Eq + Hash;

    fn position(&self, node: Self::Node) -> DVec3;
    fn value(&self, node: Self::Node) -> f64;
    fn gradient(&self, node: Self::Node) -> DVec3;
}

pub(super) struct Isosurface<'a, V: NodeValues> {
    values: &'a V,
    level: f64,
    /// 1 if the surface faces the higher values, or else -1.
    facing: f64,
    chart: usize,
    vertices: FxHashMap<[V::Node; 2], u32>,
}

impl<'a, V: NodeValues> Isosurface<'a, V> {
    /// It faces the side that most of the `outer` nodes are on, so a closed one faces outward.
    pub fn new(
        values: &'a V,
        level: f64,
        outer: impl Iterator<Item = V::Node>,
        chart: usize,
    ) -> Self {
        let vote = |node| if values.value(node) >= level { 1 } else { -1 };
        Self {
            values,
            level,
            facing: if outer.map(vote).sum::<i64>() > 0 {
                1.0
            } else {
                -1.0
            },
            chart,
            vertices: FxHashMap::default(),
        }
    }

    /// Whether it passes through a cell with these corners, none of which is a hole.
    pub fn crosses<const N: usize>(&self, corners: [V::Node; N]) -> bool {
        let values = corners.map(|node| self.values.value(node));
        let is_high = values.map(|value| value >= self.level);
        is_high != [is_high[0]; N] && values.iter().all(|value| value.is_finite())
    }

    pub fn add(&mut self, tetrahedron: [V::Node; 4], mesh: &mut Mesh) {
        let is_high = |node| self.values.value(node) >= self.level;
        let edges = oriented_edges(
            tetrahedron,
            is_high,
            |node| self.values.position(node),
            self.facing,
        );
        let polygon: Vec<u32> = edges
            .into_iter()
            .map(|edge| self.vertex(edge, mesh))
            .collect();
        (mesh.triangles)
            .extend((2..polygon.len()).map(|k| [polygon[0], polygon[k - 1], polygon[k]]));
    }

    /// On the edge from a node above the level to one below.
    fn vertex(&mut self, edge: [V::Node; 2], mesh: &mut Mesh) -> u32 {
        *self.vertices.entry(edge).or_insert_with(|| {
            let [above, below] = edge.map(|node| self.values.value(node) - self.level);
            let share = (above / (above - below)).clamp(MARGIN, 1.0 - MARGIN);
            let [from, to] = edge.map(|node| self.values.position(node));
            let gradient =
                (self.values.gradient(edge[0])).lerp(self.values.gradient(edge[1]), share);
            let normal = gradient.normalize_or((from - to).normalize_or(DVec3::Z));
            mesh.vertices.push(MeshVertex {
                normal: (normal * self.facing).as_vec3().into(),
                ..MeshVertex::new(from.lerp(to, share), [0.0; 2], self.chart)
            });
            mesh.vertices.len() as u32 - 1
        })
    }
}
