//! `versine eval`

use anyhow::{Result, ensure};

use crate::output::{print_json, print_table};
use crate::{GalleryScene, SceneArgs};

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs<false>,
    /// The arguments, as the plotted function takes them
    #[arg(long, value_name = "U,V", allow_hyphen_values = true, value_parser = pair)]
    at: [f64; 2],
    /// The plot's index, from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    chart: usize,
    /// Print JSON, with null for what is undefined
    #[arg(long)]
    json: bool,
}

fn pair(text: &str) -> Result<[f64; 2], String> {
    let numbers = text
        .split_once(',')
        .and_then(|(u, v)| Some([u.trim().parse().ok()?, v.trim().parse().ok()?]));
    numbers.ok_or_else(|| "expected two numbers U,V".to_owned())
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let (scene, settings) = args.scene.load(gallery)?;
    let point = scene.evaluate(args.chart, args.at, &settings)?;
    ensure!(
        point.position.iter().all(|x| x.is_finite()),
        "the surface is undefined at ({}, {})",
        args.at[0],
        args.at[1]
    );
    if args.json {
        return print_json(&point);
    }
    let row = |name: &str, values: &[f64]| {
        [name.to_owned()]
            .into_iter()
            .chain(values.iter().map(|value| format!("{value:?}")))
            .collect()
    };
    let vectors = [
        ("position", point.position),
        ("du", point.du),
        ("dv", point.dv),
        ("normal", point.normal),
    ];
    let scalars = [
        ("area", point.area),
        ("gaussian", point.gaussian),
        ("mean", point.mean),
    ];
    let rows = vectors
        .iter()
        .map(|(name, vector)| row(name, vector))
        .chain(scalars.iter().map(|(name, value)| row(name, &[*value])));
    print_table(&rows.collect::<Vec<_>>(), 1)
}
