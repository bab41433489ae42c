//! `versine export`

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::DeviceArgs;
use crate::mesh_file::Format;
use crate::output::{note, say};
use crate::profiler::ProfileArgs;
use crate::{GalleryScene, Profiler, SceneArgs, write_atomically};

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    /// The file to write: .ply, .obj, .stl or .glb
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The largest distance from the true surface, in model units [default: 0.01% of its diagonal]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    deviation: Option<f64>,
    /// Write exactly the triangles that the GPU makes for this view
    #[arg(long, conflicts_with = "deviation")]
    as_drawn: bool,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    args.scene.check_outputs(
        [&args.output]
            .into_iter()
            .chain(&args.profile.profile_out)
            .map(PathBuf::as_path),
    )?;
    let format = Format::of(&args.output)?;
    Profiler::around(&args.profile, || {
        let (scene, settings) = args.scene.load(gallery)?;
        super::ensure_drawable(&scene, &settings)?;
        let mesh = if args.as_drawn {
            super::ensure_charts(&scene, &settings, "export this without --as-drawn")?;
            args.device
                .with_renderer(|renderer| Ok(renderer.capture(&scene, &settings)?))?
        } else {
            scene.mesh(&settings, args.deviation)?
        };
        note(&mesh.notices);
        ensure!(
            !mesh.triangles.is_empty(),
            "there are no triangles to export{}",
            if args.as_drawn { " in this view" } else { "" }
        );
        let up = scene.camera(&settings)?.up;
        write_atomically(&args.output, |out| {
            format.write(out, &mesh, args.as_drawn, up)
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
