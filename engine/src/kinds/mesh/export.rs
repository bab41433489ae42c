//! Meshes on their way to a file.

use versine_geometry::mesh::TriangleMesh;

use super::figure::PosedMesh;
use crate::scene::Posed;
use crate::{Mesh, MeshVertex, Result, Scene, Settings};

/// Their normals are left for [`Mesh::fill_normals`].
pub(super) fn append(all: &mut Mesh, mesh: &TriangleMesh, posed: &Posed) {
    let (used, _) = mesh.subset(mesh.triangles.clone());
    let first = all.vertices.len() as u32;
    let vertex = |&position| MeshVertex::new(position, [0.0; 2], posed.first_chart);
    all.vertices.extend(used.positions.iter().map(vertex));
    let triangles = used.triangles.iter();
    (all.triangles).extend(triangles.map(|corners| corners.map(|k| first + k)));
}

/// Where only meshes are shown, all of them as one, with their vertices in order and their colours.
pub fn plain_mesh(scene: &Scene, settings: &Settings) -> Result<Option<TriangleMesh>> {
    let mut all = TriangleMesh::default();
    for posed in scene.pose(settings)? {
        let Some(figure) = posed.figure::<PosedMesh>() else {
            return Ok(None);
        };
        let (mesh, first) = (figure.mesh(), all.positions.len());
        all.positions.extend(&mesh.positions);
        let triangles = mesh.triangles.iter();
        (all.triangles).extend(triangles.map(|corners| corners.map(|k| first as u32 + k)));
        if !(mesh.colors.is_empty() && all.colors.is_empty()) {
            all.colors.resize(first, [u8::MAX; 4]);
            all.colors.extend(&mesh.colors);
            all.colors.resize(all.positions.len(), [u8::MAX; 4]);
        }
    }
    Ok((!all.triangles.is_empty()).then_some(all))
}
