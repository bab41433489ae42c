//! Meshes on their way to a file.

use versine_geometry::mesh::TriangleMesh;

use super::{Cut, Showing};
use crate::planner::lens_for;
use crate::scene::Posed;
use crate::{Mesh, MeshVertex, Result, Scene, Settings};

impl Showing {
    /// Appends its triangles. Their normals are left for [`Mesh::fill_normals`].
    pub fn add_to(&self, all: &mut Mesh, posed: &Posed) {
        append(all, &self.mesh(), posed);
    }
}

fn append(all: &mut Mesh, mesh: &TriangleMesh, posed: &Posed) {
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
        let Some(showing) = posed.figure::<Showing>() else {
            return Ok(None);
        };
        let (mesh, first) = (showing.mesh(), all.positions.len());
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

/// Appends the triangles that a picture's meshes are drawn with, and says whether there are any.
pub fn drawn_mesh(scene: &Scene, settings: &Settings, all: &mut Mesh) -> Result<bool> {
    let (plots, before) = (scene.pose(settings)?, all.triangles.len());
    let camera = (settings.frozen_camera).map_or_else(|| scene.camera(settings), Ok)?;
    let lens = lens_for(&camera, settings, &plots);
    for posed in &plots {
        let Some(showing) = posed.figure::<Showing>() else {
            continue;
        };
        match showing.cut(&lens, settings).0 {
            Cut::Adapted(view) => append(all, &showing.model.levels().adapted(&view), posed),
            _ => showing.add_to(all, posed),
        }
    }
    all.fill_normals();
    Ok(all.triangles.len() > before)
}
