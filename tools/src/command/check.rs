//! `versine check`

use anyhow::Result;

use crate::output::{note, print};
use crate::{GalleryScene, SceneArgs};

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs<false>,
    /// Print the generated code
    #[arg(long, value_name = "glsl", value_parser = ["glsl"], hide_possible_values = true)]
    emit: Option<String>,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let (scene, settings) = args.scene.load(gallery)?;
    note(&scene.defects(&settings)?.0);
    if args.emit.is_some() {
        return print(scene.glsl(&settings)?.trim_end());
    }
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    print(format_args!(
        "ok: {}, {}",
        counted(scene.plots().len(), "plot"),
        counted(scene.sliders(&settings).len(), "slider")
    ))
}
