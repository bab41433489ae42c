//! `versine implicitize`

use anyhow::Result;
use serde_json::json;

use super::WorkArgs;
use crate::output::{print, print_json};
use crate::{GalleryScene, SceneArgs};

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs<false>,
    /// The plot's index, from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    chart: usize,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    work: WorkArgs,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let (scene, settings) = args.scene.load(gallery)?;
    let equations = args.work.run("implicitize", |limit, progress| {
        scene.implicitize(args.chart, &settings, limit, progress)
    })?;
    let mut polynomials = equations.iter().map(|equation| &equation.polynomial);
    if args.json {
        return print_json(&json!({"equations": polynomials.collect::<Vec<_>>()}));
    }
    polynomials.try_for_each(|polynomial| print(format_args!("{polynomial} = 0")))
}
