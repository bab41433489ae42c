//! Isosurfaces as triangles, by marching tetrahedra. All cells are split alike, so there are no cracks.

use glam::DVec3;
use rustc_hash::FxHashMap;
use versine_geometry::data::{Grid, Lattice};

use super::{Support, Volume};
use crate::scene::Posed;
use crate::{Mesh, MeshVertex, Settings};

/// The corners of a cell, as bits for its three axes, on each way from the first to the last.
const TETRAHEDRA: [[usize; 4]; 6] = [
    [0, 1, 3, 7],
    [0, 1, 5, 7],
    [0, 2, 3, 7],
    [0, 2, 6, 7],
    [0, 4, 5, 7],
    [0, 4, 6, 7],
];
/// Vertices stay this share of an edge from its ends, so that no triangle collapses.
pub(crate) const MARGIN: f64 = 1e-3;

type Node = [usize; 3];

struct Contour<'a> {
    lattice: &'a Lattice,
    values: &'a [f32],
    level: f64,
    /// 1 if the surface faces the higher values, or else -1.
    facing: f64,
    chart: usize,
    vertices: FxHashMap<[usize; 2], u32>,
}

impl Volume {
    /// Adds its isosurfaces to `mesh`.
    pub fn add_to(&self, mesh: &mut Mesh, posed: &Posed, settings: &Settings) {
        puffin::profile_function!();
        let (name, chart) = (posed.plot.name(), posed.first_chart);
        if self.isovalues.is_empty() && !self.has_boundary {
            mesh.notices.push(format!(
                "`{name}` has no isosurface to make a mesh of; ask for one with --iso"
            ));
        } else if !settings.volume.cuts.is_empty() {
            mesh.notices.push(format!(
                "the mesh of `{name}` is whole: cuts only apply to pictures"
            ));
        }
        match &self.scalars.support {
            Support::Grid(grid) => self.add_isosurfaces(grid, mesh, chart),
            Support::Cells(cells) => cells.add_surfaces(self, mesh, chart),
        }
    }

    fn add_isosurfaces(&self, grid: &Grid, mesh: &mut Mesh, chart: usize) {
        let lattice = &grid.lattice;
        let values: Vec<f32> = grid.arrays[self.scalars.index]
            .scalars()
            .map(|value| value as f32)
            .collect();
        let cells = Lattice {
            dimensions: lattice.dimensions.map(|count| count - 1),
            ..*lattice
        };
        for &level in &self.isovalues {
            // A closed surface faces the side that the corners of the grid are on.
            let corner = |bits: usize| {
                lattice.node([0, 1, 2].map(|k| (bits >> k & 1) * cells.dimensions[k]))
            };
            let high = (0..8)
                .filter(|&bits| f64::from(values[corner(bits)]) >= level)
                .count();
            let facing = if high > 4 { 1.0 } else { -1.0 };
            let mut contour = Contour {
                lattice,
                values: &values,
                level,
                facing,
                chart,
                vertices: FxHashMap::default(),
            };
            cells
                .indices()
                .for_each(|cell| contour.add_cell(cell, mesh));
        }
    }
}

/// The edges of a tetrahedron that lead from a high corner to a low one, in order round about.
pub(crate) fn crossed_edges<T: Copy>(corners: [T; 4], is_high: impl Fn(T) -> bool) -> Vec<[T; 2]> {
    let (above, below): (Vec<T>, Vec<T>) = corners.into_iter().partition(|&k| is_high(k));
    match (&above[..], &below[..]) {
        (&[a], _) => below.iter().map(|&b| [a, b]).collect(),
        (_, &[b]) => above.iter().map(|&a| [a, b]).collect(),
        (&[a, b], &[c, d]) => vec![[a, c], [a, d], [b, d], [b, c]],
        _ => Vec::new(),
    }
}

fn place(node: Node) -> DVec3 {
    node.map(|index| index as f64).into()
}

impl Contour<'_> {
    /// How far the value at a node is above the level.
    fn height(&self, node: Node) -> f64 {
        f64::from(self.values[self.lattice.node(node)]) - self.level
    }

    fn add_cell(&mut self, cell: Node, mesh: &mut Mesh) {
        let nodes: [Node; 8] =
            std::array::from_fn(|bits| [0, 1, 2].map(|k| cell[k] + (bits >> k & 1)));
        let heights = nodes.map(|node| self.height(node));
        let is_high = heights.map(|height| height >= 0.0);
        if is_high == [is_high[0]; 8] || heights.iter().any(|height| height.is_nan()) {
            return;
        }
        for corners in TETRAHEDRA {
            let outline = crossed_edges(corners, |k| is_high[k]);
            if outline.is_empty() {
                continue;
            }
            let mut edges: Vec<[Node; 2]> =
                outline.iter().map(|edge| edge.map(|k| nodes[k])).collect();
            let [a, b, c] = [0, 1, 2].map(|k| place(edges[k][0]) + place(edges[k][1]));
            let rising = (b - a)
                .cross(c - a)
                .dot(place(edges[0][0]) - place(edges[0][1]));
            if rising * self.facing * self.lattice.directions.determinant() < 0.0 {
                edges.reverse();
            }
            let polygon: Vec<u32> = edges
                .into_iter()
                .map(|edge| self.vertex(edge, mesh))
                .collect();
            mesh.triangles
                .extend((2..polygon.len()).map(|k| [polygon[0], polygon[k - 1], polygon[k]]));
        }
    }

    /// On the edge from a node above the level to one below.
    fn vertex(&mut self, edge: [Node; 2], mesh: &mut Mesh) -> u32 {
        let key = edge.map(|node| self.lattice.node(node));
        if let Some(&known) = self.vertices.get(&key) {
            return known;
        }
        let ([above, below], [from, to]) = (edge.map(|node| self.height(node)), edge.map(place));
        let share = (above / (above - below)).clamp(MARGIN, 1.0 - MARGIN);
        let gradient = self.gradient(edge[0]).lerp(self.gradient(edge[1]), share);
        let gradient = gradient.try_normalize().unwrap_or(from - to);
        let normal = (self.lattice.inverse_steps().transpose() * gradient).normalize_or(DVec3::Z);
        let mut vertex = MeshVertex::new(
            self.lattice.position(from.lerp(to, share)),
            [0.0; 2],
            self.chart,
        );
        vertex.normal = (normal * self.facing).as_vec3().into();
        mesh.vertices.push(vertex);
        *self
            .vertices
            .entry(key)
            .or_insert(mesh.vertices.len() as u32 - 1)
    }

    /// By the indices.
    fn gradient(&self, node: Node) -> DVec3 {
        DVec3::from([0, 1, 2].map(|k| {
            let (mut before, mut after) = (node, node);
            before[k] = node[k].saturating_sub(1);
            after[k] = (node[k] + 1).min(self.lattice.dimensions[k] - 1);
            (self.height(after) - self.height(before)) / (after[k] - before[k]) as f64
        }))
    }
}
