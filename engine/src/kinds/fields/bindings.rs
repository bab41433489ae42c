//! What volumes and vector fields share on the device.

use bytemuck::Zeroable;
use glam::{DVec4, Vec4};
use versine_gpu::{Filter, Gpu, TextureFormat};

use super::scalars::Scalars;
use crate::render::drawing::Data;
use crate::render::pipelines::Generated;
use crate::render::technique::FrameContext;
use crate::render::uniforms::{
    COLORMAP_BINDING, PLOT_BINDING, PlotBlock, VALUES_BINDING, colormap_stops,
};
use crate::scene::paint::Scale;
use crate::{Color, Colormap};

/// How many pixels strokes are drawn nearer than they are.
const LIFT: f64 = 2.0;

/// The scene's colour scale, or one of their own where colour shows something that they lack.
pub(super) fn scale_for(frame: &FrameContext<'_>, shown: usize, scalars: &Scalars) -> Scale {
    let shared = frame
        .paint
        .scale
        .clone()
        .filter(|_| frame.paint.scaled[shown]);
    shared.unwrap_or_else(|| Scale {
        label: String::new(),
        range: scalars.range,
        colormap: frame.settings.colormap.unwrap_or(Colormap::Viridis),
        logarithmic: false,
        names: &[],
    })
}

/// The blocks of plot.glsl and shading.glsl, for shaders that colour by a share of the scalars'
/// range, or in `color`. Their own numbers take the place of a formula's values.
pub(super) fn blocks(
    frame: &FrameContext<'_>,
    scale: &Scale,
    scalars: &Scalars,
    color: Option<Color>,
    values: &[DVec4],
) -> Vec<(u32, Data)> {
    let [lo, hi] = scale.range.map(|end| scalars.share(end));
    let block = PlotBlock {
        color: color.map_or(Vec4::ZERO, |color| {
            Vec4::from(color.to_floats()).with_w(1.0)
        }),
        scale: DVec4::new(lo, (hi - lo).recip(), 0.0, frame.lens.depth_step(LIFT)).as_vec4(),
        ..PlotBlock::zeroed()
    };
    let values: Vec<Vec4> = values.iter().map(|value| value.as_vec4()).collect();
    vec![
        (PLOT_BINDING, Data::of(&[block])),
        (VALUES_BINDING, Data::of(&values)),
        (COLORMAP_BINDING, Data::of(&colormap_stops(scale.colormap))),
    ]
}

pub(super) fn defines(
    frame: &FrameContext<'_>,
    values: &[DVec4],
    switches: &[(&'static str, bool)],
) -> Generated {
    let counts = [
        ("VALUE_VECTORS", values.len()),
        ("LIGHTS", frame.settings.lights.len()),
    ];
    let has_point_lights = (frame.settings.lights.iter()).any(|light| light.position.is_some());
    let lighting = [("POINT_LIGHTS", has_point_lights)];
    let chosen = switches
        .iter()
        .chain(&lighting)
        .filter(|(_, on)| *on)
        .map(|&(name, _)| (name, 1));
    Generated {
        defines: counts
            .into_iter()
            .chain(chosen)
            .map(|(name, value)| (name, value.to_string()))
            .collect(),
        ..Generated::default()
    }
}

/// Where a device cannot filter a format, the shaders do.
pub(super) fn filter_for(format: TextureFormat, gpu: &Gpu) -> Filter {
    if format.can_filter(gpu) {
        Filter::Linear
    } else {
        Filter::Nearest
    }
}
