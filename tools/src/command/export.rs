//! `versine export`

use std::io;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use versine_engine::internal::plain_mesh;
use versine_engine::{Axis, Mesh, Scene, Settings};
use versine_formats::mesh::{MeshFormat, Property, Values, WriteOptions};
use versine_formats::spline::SplineFormat;
use versine_geometry::mesh::TriangleMesh;

use crate::cli::DeviceArgs;
use crate::output::{extension, list_extensions, note, say, with_busy_bar};
use crate::profiler::ProfileArgs;
use crate::{GalleryScene, Profiler, SceneArgs, write_atomically};

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    /// The file to write: .ply, .obj, .stl, .off or .glb, or .bpt for Bezier patches
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The largest distance from the true surface, in model units [default: 0.01% of its diagonal]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    deviation: Option<f64>,
    /// Write exactly the triangles that the GPU makes for this view
    #[arg(long, conflicts_with = "deviation")]
    as_drawn: bool,
    /// Write the control points of splines as free-form OBJ, and no triangles
    #[arg(long, conflicts_with_all = ["deviation", "as_drawn"])]
    splines: bool,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

fn save_splines(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    ensure!(
        !args.as_drawn && args.deviation.is_none(),
        "a .bpt file holds exact patches, so --as-drawn and --deviation do not apply"
    );
    let (scene, settings) = args.scene.load(gallery)?;
    let text = scene.spline_text(&settings, &extension(&args.output))?;
    write_atomically(&args.output, |out| out.write_all(text.as_bytes()))?;
    say(format_args!("wrote {}", args.output.display()));
    Ok(())
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    args.scene.check_outputs(
        [&args.output]
            .into_iter()
            .chain(&args.profile.profile_out)
            .map(PathBuf::as_path),
    )?;
    if args.splines
        || SplineFormat::from_extension(&extension(&args.output)) == Some(SplineFormat::Bpt)
    {
        return Profiler::around(&args.profile, || save_splines(args, gallery));
    }
    let is_plain = |format: &MeshFormat| *format != MeshFormat::Vpm;
    let format = MeshFormat::from_extension(&extension(&args.output))
        .filter(is_plain)
        .with_context(|| {
            let plain = MeshFormat::EXTENSIONS
                .iter()
                .filter(|entry| is_plain(&entry.1));
            format!(
                "cannot tell the format of {}: name it {}",
                args.output.display(),
                list_extensions(plain)
            )
        })?;
    Profiler::around(&args.profile, || {
        let (scene, settings) = args.scene.load(gallery)?;
        super::ensure_drawable(&scene, &settings)?;
        let mesh = if args.as_drawn {
            as_drawn(args, &scene, &settings)?
        } else if let Some(mesh) = plain_mesh(&scene, &settings)? {
            return convert(args, format, &mesh, scene.camera(&settings)?.up);
        } else {
            with_busy_bar("meshing", || scene.mesh(&settings, args.deviation))?
        };
        note(&mesh.notices);
        ensure!(
            !mesh.triangles.is_empty(),
            "there are no triangles to export{}",
            if args.as_drawn { " in this view" } else { "" }
        );
        let up = scene.camera(&settings)?.up;
        write_atomically(&args.output, |out| {
            write(out, format, &mesh, args.as_drawn, up)
        })?;
        say(format_args!(
            "wrote {}: {} triangles, {} vertices",
            args.output.display(),
            mesh.triangles.len(),
            mesh.vertices.len()
        ));
        Ok(())
    })
}

fn as_drawn(args: &Args, scene: &Scene, settings: &Settings) -> Result<Mesh> {
    let capture = || (args.device).with_renderer(|renderer| Ok(renderer.capture(scene, settings)?));
    let captured = scene.has_charts(settings).then(capture).transpose()?;
    let mut mesh = captured.unwrap_or_default();
    let brought = scene.drawn_mesh(settings)?;
    let has_meshes = !brought.triangles.is_empty();
    mesh.append(brought);
    if !has_meshes {
        super::ensure_charts(scene, settings, "export this without --as-drawn")?;
    }
    Ok(mesh)
}

/// A mesh keeps its colours, and all the digits that the format can hold.
fn convert(args: &Args, format: MeshFormat, mesh: &TriangleMesh, up: Axis) -> Result<()> {
    let options = WriteOptions {
        up: Some(up.index()),
        ..WriteOptions::default()
    };
    write_atomically(&args.output, |out| format.write(out, mesh, &options))?;
    say(format_args!(
        "wrote {}: {} triangles, {} vertices",
        args.output.display(),
        mesh.triangles.len(),
        mesh.positions.len()
    ));
    Ok(())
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
    let positions = vertices().map(|vertex| vertex.position.into()).collect();
    format.write(
        out,
        &TriangleMesh::new(positions, mesh.triangles.clone()),
        &options,
    )
}
