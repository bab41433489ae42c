//! `versine info`

use anyhow::Result;
use serde_json::{Value, json};
use versine_engine::PlotKind;

use crate::output::{note, print_json, print_table};
use crate::{GalleryScene, SceneArgs};

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs<false>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let (scene, settings) = args.scene.load(gallery)?;
    let curves = scene
        .plots()
        .filter(|plot| plot.kind() == PlotKind::Curve)
        .count();
    let fills_space = |kind| matches!(kind, PlotKind::Volume | PlotKind::Flow | PlotKind::Field);
    let fields = scene
        .plots()
        .filter(|plot| fills_space(plot.kind()))
        .count();
    let sliders = scene
        .sliders(&settings)
        .into_iter()
        .map(|slider| json!({"name": slider.name, "value": slider.value, "range": slider.range}));
    let mut facts = scene.facts().unwrap_or_else(|| {
        json!({
            "kind": "source",
            "surfaces": scene.plots().len() - curves - fields,
            "curves": curves,
            "sliders": sliders.collect::<Value>(),
        })
    });
    if facts.get("bounds").is_none() {
        facts["bounds"] = json!(scene.bounds(&settings)?);
    }
    match scene.area_and_volume(&settings) {
        Ok(Some([area, volume])) => (facts["area"], facts["volume"]) = (area.into(), volume.into()),
        Ok(None) => {}
        Err(error) => note(&[error.to_string()]),
    }
    if args.json {
        return print_json(&facts);
    }
    let row = |(name, value): (&String, &Value)| {
        vec![
            name.clone(),
            value
                .as_str()
                .map_or_else(|| value.to_string(), str::to_owned),
        ]
    };
    print_table(
        &facts
            .as_object()
            .into_iter()
            .flatten()
            .map(row)
            .collect::<Vec<_>>(),
        2,
    )
}
