//! One picture.

use std::path::Path;

use anyhow::Result;
use versine_engine::{FrameStats, Progress, Renderer, Scene, Settings};

use super::report;
use crate::output::check_outputs;
use crate::write_atomically;

/// Every Vulkan device can take this many samples per pixel.
const SAMPLES: u32 = 4;

/// The settings for an antialiased picture or animation of `view` at another size. Text and lines
/// keep their share of the picture. It fails if the size is beyond the limits.
pub fn picture_settings(view: &Settings, size: [u32; 2]) -> Result<Settings> {
    let mut settings = view.clone();
    settings.size = size;
    settings.msaa = Some(view.msaa.map_or(SAMPLES, |own| own.max(SAMPLES)));
    let [wider, taller] = [0, 1].map(|k| f64::from(size[k]) / f64::from(view.size[k].max(1)));
    settings.overlay_scale = (view.overlay_scale * wider.min(taller)).clamp(0.25, 32.0);
    settings.validate()?;
    Ok(settings)
}

/// Draws a PNG just as the settings say. [`picture_settings`] makes them antialiased.
pub fn still(
    renderer: &mut Renderer,
    scene: &Scene,
    settings: &Settings,
    path: &Path,
    progress: Progress<'_>,
) -> Result<FrameStats> {
    check_outputs([path], scene.image_files(settings))?;
    report(progress, 0.0)?;
    let (image, stats) = renderer.render(scene, settings)?;
    report(progress, 0.8)?;
    write_atomically(path, |out| image.write_png(out))?;
    Ok(stats)
}
