//! Triangles with their normals and colours, as the device takes them.

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use rustc_hash::FxHashMap;
use versine_geometry::mesh::{Creases, TriangleMesh};

use super::MeshModel;
use super::figure::Selection;

/// Far enough below every fraction to grey the triangles around a vertex without a value.
const MISSING: f32 = -1e4;

/// The inputs of mesh.vert.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ShadedVertex {
    /// From the model's centre.
    offset: Vec3,
    normal: Vec3,
    color: [u8; 4],
    /// Where the vertex lies in a property's span, from 0 to 1.
    fraction: f32,
}

#[derive(Default)]
pub(crate) struct VertexData {
    /// One for each vertex. In a geomorph two: where it ends, then where it starts.
    pub vertices: Vec<ShadedVertex>,
    pub is_morph: bool,
    pub triangles: Vec<[u32; 3]>,
}

impl MeshModel {
    /// The value at fraction 0 of a property, and the step to fraction 1, which is never zero.
    pub fn span(&self, property: usize) -> [f64; 2] {
        let [lo, hi] = self.properties[property].1;
        [lo, if lo < hi { hi - lo } else { 1.0 }]
    }

    pub fn vertex_data(
        &self,
        selection: Selection,
        crease_angle: f64,
        property: Option<usize>,
    ) -> VertexData {
        puffin::profile_function!();
        let shade = |mesh: &TriangleMesh| self.shaded(mesh, crease_angle, property);
        match selection {
            Selection::Whole => shade(&self.mesh),
            Selection::Adapted(view) => shade(&self.levels().adapted(&view)),
            Selection::Hull(priority, level) => (self.hulls(priority).as_ref()).map_or_else(
                |_| VertexData::default(),
                |hulls| shade(&hulls.level(level)),
            ),
            Selection::Levels([coarse, fine]) if coarse == fine => {
                shade(&self.levels().level(fine).0)
            }
            Selection::Levels(numbers) => {
                let levels = self.levels();
                let [coarse, fine] = numbers.map(|number| {
                    let (mesh, nodes) = levels.level(number);
                    let start = |k: u32| levels.hierarchy.ancestor(nodes[k as usize], numbers[0]);
                    let starts = mesh.triangles.iter().map(|corners| corners.map(start));
                    (shade(&mesh), starts.collect())
                });
                geomorph(&coarse, &fine)
            }
        }
    }

    fn shaded(
        &self,
        mesh: &TriangleMesh,
        crease_angle: f64,
        property: Option<usize>,
    ) -> VertexData {
        let shading = Creases::new(mesh).shade(crease_angle);
        let (centre, mut hint) = (self.centre(), 0);
        let mut fraction = |property: usize, vertex: usize| {
            let value = if std::ptr::eq(mesh, &self.mesh) {
                self.properties[property].0.values.get(vertex)?
            } else {
                // A level's vertices are new, and take the value of the nearest point of the file.
                hint = self.tree().nearest(mesh.positions[vertex], hint).triangle;
                self.value_on(property, hint, mesh.positions[vertex])
            };
            let [start, step] = self.span(property);
            let share = ((value - start) / step).clamp(0.0, 1.0);
            value.is_finite().then_some(share as f32)
        };
        let look = |(&vertex, &normal): (&u32, &Vec3)| ShadedVertex {
            offset: (mesh.positions[vertex as usize] - centre).as_vec3(),
            normal,
            color: (mesh.colors.get(vertex as usize).copied()).unwrap_or_default(),
            fraction: (property.and_then(|k| fraction(k, vertex as usize))).unwrap_or(MISSING),
        };
        let vertices = shading.sources.iter().zip(&shading.normals);
        VertexData {
            vertices: vertices.map(look).collect(),
            is_morph: false,
            triangles: shading.triangles,
        }
    }
}

/// A level, and for each of its triangles the nodes of the coarse level that the corners start at.
type Traced = (VertexData, Vec<[u32; 3]>);

/// Each corner starts with the look that it has in the coarse level, so normals and colours pop no
/// more than positions do. A triangle that the coarse level lacks borrows from its neighbours.
fn geomorph((coarse, coarse_nodes): &Traced, (fine, starts): &Traced) -> VertexData {
    let turns = |[a, b, c]: [u32; 3]| [[a, b, c], [b, c, a], [c, a, b]];
    let (mut by_corner, mut by_node) = (FxHashMap::default(), FxHashMap::default());
    for (&nodes, &vertices) in coarse_nodes.iter().zip(&coarse.triangles) {
        by_corner.extend(turns(nodes).into_iter().zip(vertices));
        by_node.extend(nodes.into_iter().zip(vertices));
    }
    let corners = || {
        let triangles = starts.iter().zip(&fine.triangles);
        triangles.flat_map(|(&nodes, &vertices)| turns(nodes).into_iter().zip(vertices))
    };
    let mut lent = vec![None; fine.vertices.len()];
    for (nodes, vertex) in corners() {
        lent[vertex as usize] = lent[vertex as usize].or_else(|| by_corner.get(&nodes));
    }

    let (mut vertices, mut numbers) = (Vec::new(), FxHashMap::default());
    let number = |(nodes, vertex): ([u32; 3], u32)| {
        let own = by_corner.get(&nodes).or(lent[vertex as usize]);
        let start = own.or_else(|| by_node.get(&nodes[0]));
        *numbers.entry((vertex, start)).or_insert_with(|| {
            let end = fine.vertices[vertex as usize];
            let start = start.map_or(end, |&start| coarse.vertices[start as usize]);
            let normal = own.map_or(end.normal, |_| start.normal);
            vertices.extend([end, ShadedVertex { normal, ..start }]);
            vertices.len() as u32 / 2 - 1
        })
    };
    let indices: Vec<u32> = corners().map(number).collect();
    VertexData {
        vertices,
        is_morph: true,
        triangles: indices.as_chunks().0.to_vec(),
    }
}
