//! `versine export`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use versine_engine::{Mesh, Scene, Settings, unwatched};
use versine_formats::spline::SplineFormat;

use crate::cli::DeviceArgs;
use crate::exporting::{self, MeshOptions};
use crate::output::{extension, note, say, with_busy_bar};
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
    /// Write a closed solid of this thickness in model units, half on each side of the surface
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = thickness, conflicts_with_all = ["as_drawn", "splines"])]
    thickness: Option<f64>,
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

fn thickness(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok();
    number
        .filter(|number: &f64| number.is_finite() && *number > 0.0)
        .ok_or("expected a finite number above zero")
}

fn save_splines(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    ensure!(
        !args.as_drawn && args.deviation.is_none() && args.thickness.is_none(),
        "a .bpt file holds exact patches, so --as-drawn, --deviation and --thickness do not apply"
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
    exporting::mesh_format(&args.output)?;
    Profiler::around(&args.profile, || {
        let (scene, settings) = args.scene.load(gallery)?;
        super::ensure_drawable(&scene, &settings)?;
        if !args.as_drawn && (settings.exaggeration != 1.0 || settings.scale.is_some()) {
            say(format_args!(
                "note: the mesh is in true units; scale and exaggeration are for pictures"
            ));
        }
        let written = if args.as_drawn {
            let mesh = as_drawn(args, &scene, &settings)?;
            exporting::drawn_mesh(&mesh, scene.camera(&settings)?.up, &args.output)?
        } else {
            let options = MeshOptions {
                deviation: args.deviation,
                thickness: args.thickness,
            };
            with_busy_bar("meshing", || {
                exporting::mesh(&scene, &settings, &options, &args.output, &mut unwatched)
            })?
        };
        note(&written.notices);
        for warning in &written.warnings {
            say(format_args!("warning: {warning}"));
        }
        say(format_args!(
            "wrote {}: {} triangles, {} vertices",
            args.output.display(),
            written.triangles,
            written.vertices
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
