//! `versine devices`

use anyhow::Result;
use serde_json::{Value, json};
use versine_gpu::{DeviceInfo, Feature, list_devices};

use crate::output::{print, print_json};

#[derive(clap::Args)]
pub struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let devices = list_devices()?;
    if args.json {
        return print_json(&devices.iter().map(facts).collect::<Value>());
    }
    for device in &devices {
        let [has, lacks] = [true, false].map(|present| feature_names(device, present).join(", "));
        print(format_args!(
            "{}: {} ({})",
            device.index, device.name, device.kind
        ))?;
        print(format_args!(
            "   Vulkan {}, {}\n   has: {has}",
            version(device),
            device.driver
        ))?;
        if !lacks.is_empty() {
            print(format_args!("   lacks: {lacks}"))?;
        }
        let limits = &device.limits;
        print(format_args!(
            "   tessellation level {}, geometry output {} vertices, images {} px, samples {:?}",
            limits.max_tessellation_level,
            limits.max_geometry_output_vertices,
            limits.max_image_size,
            limits.sample_counts
        ))?;
        device
            .unusable
            .iter()
            .try_for_each(|reason| print(format_args!("   unusable: {reason}")))?;
    }
    Ok(())
}

fn feature_names(device: &DeviceInfo, present: bool) -> Vec<&'static str> {
    Feature::ALL
        .iter()
        .filter(|&&feature| device.has(feature) == present)
        .map(|feature| feature.name())
        .collect()
}

fn version(device: &DeviceInfo) -> String {
    device.api_version.map(|part| part.to_string()).join(".")
}

fn facts(device: &DeviceInfo) -> Value {
    json!({
        "index": device.index,
        "name": device.name,
        "kind": device.kind.to_string(),
        "driver": device.driver,
        "vulkan": version(device),
        "features": feature_names(device, true),
        "max_tessellation_level": device.limits.max_tessellation_level,
        "max_geometry_output_vertices": device.limits.max_geometry_output_vertices,
        "max_image_size": device.limits.max_image_size,
        "samples": device.limits.sample_counts,
        "unusable": device.unusable,
    })
}
