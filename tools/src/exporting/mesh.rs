//! A scene's surfaces as a mesh file.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use versine_engine::internal::plain_mesh;
use versine_engine::{Axis, Mesh, Progress, Scene, Settings};
use versine_formats::mesh::{MeshFormat, Property, Values, WriteOptions};
use versine_geometry::mesh::{Solid, ThickenError, ThickenOptions, TriangleMesh, thicken};

use super::{Cancelled, report};
use crate::output::{extension, list_extensions};
use crate::write_atomically;

/// A solid whose volume is further than this share from area times thickness gets a warning.
const VOLUME_TOLERANCE: f64 = 0.03;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MeshOptions {
    /// The largest distance from the true surface. By default 0.01% of the scene's diagonal.
    pub deviation: Option<f64>,
    /// Makes a closed solid of this thickness, half on each side of the surface.
    pub thickness: Option<f64>,
}

/// What went into a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WrittenMesh {
    pub triangles: usize,
    pub vertices: usize,
    /// Limits that were met and plots that were left out, a sentence each.
    pub notices: Vec<String>,
    /// Ways in which a solid is not what was asked for.
    pub warnings: Vec<String>,
}

/// The format that a file's name asks for.
pub fn mesh_format(path: &Path) -> Result<MeshFormat> {
    let is_plain = |format: &MeshFormat| *format != MeshFormat::Vpm;
    MeshFormat::from_extension(&extension(path))
        .filter(is_plain)
        .with_context(|| {
            let plain = MeshFormat::EXTENSIONS
                .iter()
                .filter(|entry| is_plain(&entry.1));
            format!(
                "cannot tell the format of {}: name it {}",
                path.display(),
                list_extensions(plain)
            )
        })
}

/// Writes the whole of every shown surface. It needs no device.
pub fn mesh(
    scene: &Scene,
    settings: &Settings,
    options: &MeshOptions,
    path: &Path,
    progress: Progress<'_>,
) -> Result<WrittenMesh> {
    let (format, up) = (mesh_format(path)?, scene.camera(settings)?.up);
    report(progress, 0.0)?;
    let mut written = WrittenMesh::default();
    // A mesh file keeps its colours, and all the digits that the format can hold.
    let mut mesh = match plain_mesh(scene, settings)? {
        Some(mesh) => mesh,
        None => {
            let mesh = scene.mesh(settings, options.deviation)?;
            ensure_triangles(&mesh, "")?;
            if options.thickness.is_none() {
                report(progress, 0.9)?;
                write_atomically(path, |out| write(out, format, &mesh, false, up))?;
                return Ok(summary(&mesh));
            }
            written.notices.clone_from(&mesh.notices);
            bare(&mesh)
        }
    };
    if let Some(thickness) = options.thickness {
        let options = ThickenOptions {
            thickness,
            single_precision: matches!(format, MeshFormat::Stl | MeshFormat::Glb),
        };
        let solid = thicken(&mesh, &options, &mut |share| progress(0.5 + 0.4 * share));
        let solid = solid.map_err(|error| match error {
            ThickenError::Cancelled => anyhow!(Cancelled),
            _ => anyhow!(error),
        })?;
        written.warnings = warnings(&solid, thickness);
        mesh = solid.mesh;
    }
    report(progress, 0.9)?;
    let options = WriteOptions {
        up: Some(up.index()),
        ..WriteOptions::default()
    };
    write_atomically(path, |out| format.write(out, &mesh, &options))?;
    (written.triangles, written.vertices) = (mesh.triangles.len(), mesh.positions.len());
    Ok(written)
}

/// Writes the triangles that were made for a view.
pub(crate) fn drawn_mesh(mesh: &Mesh, up: Axis, path: &Path) -> Result<WrittenMesh> {
    let format = mesh_format(path)?;
    ensure_triangles(mesh, " in this view")?;
    write_atomically(path, |out| write(out, format, mesh, true, up))?;
    Ok(summary(mesh))
}

/// The notices go into the error, since they may give its cause.
fn ensure_triangles(mesh: &Mesh, place: &str) -> Result<()> {
    let causes = mesh.notices.iter().map(|notice| format!("; {notice}"));
    ensure!(
        !mesh.triangles.is_empty(),
        "there are no triangles to export{place}{}",
        causes.collect::<String>()
    );
    Ok(())
}

fn summary(mesh: &Mesh) -> WrittenMesh {
    WrittenMesh {
        triangles: mesh.triangles.len(),
        vertices: mesh.vertices.len(),
        notices: mesh.notices.clone(),
        warnings: Vec::new(),
    }
}

fn bare(mesh: &Mesh) -> TriangleMesh {
    let positions = mesh.vertices.iter().map(|vertex| vertex.position.into());
    TriangleMesh::new(positions.collect(), mesh.triangles.clone())
}

fn warnings(solid: &Solid, thickness: f64) -> Vec<String> {
    let fold = solid.fold.map(|fold| {
        let [x, y, z] = fold.position.to_array().map(|own| {
            // To about a hundredth of the thickness, without a negative zero.
            let digits = (2.0 - thickness.log10().floor()).max(0.0) as usize;
            let unit = 0.1f64.powi(digits as i32);
            format!("{:.digits$}", (own / unit).round() * unit + 0.0)
        });
        format!(
            "a thickness of {thickness} is more than the curvature allows on {:.2}% of the surface, as at ({x}, {y}, {z}): the offset folds there, so the solid is not evenly thick and may cross itself",
            (100.0 * fold.area / solid.area).max(0.01)
        )
    });
    let ratio = solid.mesh.volume() / (solid.area * thickness);
    let volume = ((ratio - 1.0).abs() > VOLUME_TOLERANCE).then(|| {
        format!(
            "the solid's volume is {:.0}% of area times thickness, because the surface bends much within that thickness",
            100.0 * ratio
        )
    });
    fold.into_iter().chain(volume).collect()
}

/// `as_drawn` leaves the normals out of a PLY, whose properties are then fixed.
fn write(
    out: &mut dyn Write,
    format: MeshFormat,
    mesh: &Mesh,
    as_drawn: bool,
    up: Axis,
) -> io::Result<()> {
    let vertices = || mesh.vertices.iter();
    let argument = |k: usize| Values::F32(vertices().map(|vertex| vertex.at[k] as f32).collect());
    let has_normals = !(as_drawn && format == MeshFormat::Ply);
    let normals: Vec<_> = vertices()
        .filter(|_| has_normals)
        .map(|vertex| vertex.normal)
        .collect();
    let options = WriteOptions {
        normals: &normals,
        properties: &[
            Property::new("u", argument(0)),
            Property::new("v", argument(1)),
            Property::new(
                "chart",
                Values::U32(vertices().map(|vertex| vertex.chart).collect()),
            ),
        ],
        single_precision: true,
        up: Some(up.index()),
    };
    format.write(out, &bare(mesh), &options)
}
