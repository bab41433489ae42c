//! The picture of `versine diff` for fields: the errors as a volume, within the edges of the domain.

use std::path::Path;

use anyhow::Result;
use glam::DVec3;
use versine_engine::{Colormap, Scene, Settings, TransferPoint};
use versine_formats::mesh::{MeshFormat, WriteOptions};
use versine_formats::vtk;
use versine_geometry::data::Lattice;
use versine_geometry::mesh::TriangleMesh;
use versine_geometry::tetra::TetMesh;

use super::diff_picture::PictureArgs;

/// The share of the nodes that the colour bar covers. A few errors, as at critical points, are
/// often so large that they would leave all others at the bottom.
const COVERED: f64 = 0.999;
/// A smaller error, in degrees or percent, is rounding and not worth a colour.
const LEAST: f64 = 1e-6;
/// The opacity at shares of the colour bar. Where there is no error, a haze shows the domain.
const OPACITIES: [(f64, f64); 4] = [(0.0, 0.006), (0.1, 0.02), (0.4, 0.25), (1.0, 1.0)];
/// The extinction over the length of the diagonal, at opacity 1.
const DENSITY: f64 = 70.0;
/// Of the bars that show the sharp edges of the boundary, in diagonals.
const RADIUS: f64 = 7e-4;
const GREY: [u8; 4] = [150, 150, 150, 255];

pub fn write(
    picture: &PictureArgs,
    output: &Path,
    domain: &TetMesh,
    lattice: &Lattice,
    (label, errors): (&str, &[f32]),
    colormap: Colormap,
) -> Result<()> {
    let diagonal = lattice.bounds().size().length();
    let mut bytes = Vec::new();
    vtk::write_grid(&mut bytes, lattice, &[(label, errors)])?;
    let mut parts = vec![Scene::from_bytes(
        "errors.vtk",
        &bytes,
        &Settings::default(),
    )?];
    let creases = domain.creases(&domain.neighbours()).into_iter();
    let ends = |edge: [u32; 2]| edge.map(|vertex| domain.positions[vertex as usize]);
    let edges = bars(creases.map(ends), RADIUS * diagonal);
    if !edges.triangles.is_empty() {
        bytes.clear();
        MeshFormat::Ply.write(&mut bytes, &edges, &WriteOptions::default())?;
        parts.push(Scene::from_bytes(
            "edges.ply",
            &bytes,
            &Settings::default(),
        )?);
    }
    let scene = Scene::joined(&parts);

    let mut settings = scene.settings();
    settings.colormap = Some(colormap);
    settings.up = Some(versine_engine::Axis::Z);
    (settings.ambient, settings.diffuse, settings.specular) = (0.8, 0.2, 0.0);
    picture.apply(&mut settings)?;
    let [lo, hi] =
        *(settings.color_range).get_or_insert_with(|| [0.0, usual_top(errors).max(LEAST)]);
    let point =
        |(share, opacity)| TransferPoint::new(lo.min(hi) + share * (hi - lo).abs(), opacity);
    settings.volume.transfer = OPACITIES.map(point).into();
    settings.volume.density = Some(DENSITY / diagonal);
    picture.draw(output, &scene, &settings)
}

/// What nearly all of the errors stay under, leaving aside those that are only rounding.
fn usual_top(errors: &[f32]) -> f64 {
    let mut errors: Vec<_> = errors
        .iter()
        .map(|&error| f64::from(error))
        .filter(|&error| error > LEAST)
        .collect();
    let rank = (COVERED * errors.len() as f64) as usize;
    if errors.is_empty() {
        0.0
    } else {
        *errors.select_nth_unstable_by(rank, f64::total_cmp).1
    }
}

/// A square tube along each edge.
fn bars(edges: impl Iterator<Item = [DVec3; 2]>, radius: f64) -> TriangleMesh {
    let mut mesh = TriangleMesh::from_corners(edges.flat_map(|[from, to]| {
        let (u, v) = (to - from).normalize_or(DVec3::X).any_orthonormal_pair();
        [(u, v), (v, -u), (-u, -v), (-v, u)]
            .into_iter()
            .flat_map(move |(one, next)| {
                let (one, next) = (one * radius, next * radius);
                [
                    [from + one, from + next, to + next],
                    [from + one, to + next, to + one],
                ]
            })
    }));
    mesh.colors = vec![GREY; mesh.positions.len()];
    mesh
}
