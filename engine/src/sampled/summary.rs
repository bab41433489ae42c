//! What the window's controls show of volumes and vector fields.

use super::flow::Style;
use super::{Sampled, Support, Volume};
use crate::cells::Tetrahedral;
use crate::scene::Quantity;
use crate::{Colormap, CuttingPlane, DrawAs, Scene, Settings, TransferPoint};

/// What an editor needs to know of a volume, with the defaults filled in.
pub struct VolumeSummary {
    /// Its lowest and highest corner.
    pub bounds: [[f64; 3]; 2],
    /// The values that the histogram spans.
    pub range: [f64; 2],
    /// How many of some samples fall in each of its even parts.
    pub histogram: Vec<u32>,
    /// What colour shows, unless the settings say.
    pub colors: ([f64; 2], Colormap),
    /// Whether the transfer function is in use.
    pub has_fog: bool,
    /// The transfer function.
    pub transfer: Vec<TransferPoint>,
    /// The extinction per model unit where it is 1.
    pub density: f64,
    /// The isosurfaces that are drawn.
    pub isovalues: Vec<f64>,
    /// The slices that are drawn.
    pub slices: Vec<CuttingPlane>,
}

/// Of the first plot that is drawn as a volume.
pub fn volume_summary(scene: &Scene, settings: &Settings) -> Option<VolumeSummary> {
    let volume = first(scene, settings, |sampled| {
        let way = sampled.way(settings);
        let scalars = sampled.scalars.last().filter(|_| sampled.is_volume(way))?;
        Some(Volume::new(scalars, way, None, &settings.volume))
    })?;
    let values = volume
        .scalars
        .values(&Quantity::OwnColor, Colormap::Viridis)
        .ok()?;
    Some(VolumeSummary {
        bounds: corners(&volume.scalars.support),
        range: volume.scalars.range,
        histogram: volume.scalars.histogram.clone(),
        colors: values.range.zip(values.colormap)?,
        has_fog: volume.has_fog,
        transfer: volume.transfer.clone(),
        density: volume.density,
        isovalues: volume.isovalues.clone(),
        slices: volume.slices.clone(),
    })
}

/// The same for a vector field.
pub struct FlowSummary {
    /// Its lowest and highest corner.
    pub bounds: [[f64; 3]; 2],
    /// By convolution, or as arrows, streamlines or particles.
    pub way: DrawAs,
    /// About how many of those there are.
    pub count: u32,
    /// Their length in percent of the diagonal.
    pub length: f64,
    /// Their width, or the grain of the noise, in pixels.
    pub width: f64,
}

/// Of the first plot that is drawn as a vector field.
pub fn flow_summary(scene: &Scene, settings: &Settings) -> Option<FlowSummary> {
    let (style, bounds) = first(scene, settings, |sampled| {
        let (way, support) = (sampled.way(settings), &sampled.support);
        (!sampled.is_volume(way))
            .then(|| (Style::new(way, support, &settings.flow), corners(support)))
    })?;
    Some(FlowSummary {
        bounds,
        way: style.way,
        count: style.count as u32,
        length: 100.0 * style.length,
        width: style.width,
    })
}

/// Looks at each shown plot until `look` answers. A formula is taken as it was last sampled, so
/// that the caller never waits for that.
fn first<T>(scene: &Scene, settings: &Settings, look: impl Fn(&Sampled) -> Option<T>) -> Option<T> {
    let plots = scene.plots().enumerate();
    let mut shown = plots.filter(|(index, _)| !settings.hidden.contains(index));
    shown.find_map(|(_, plot)| match plot.as_function() {
        Some(function) if function.is_sampled(settings) => look(&*function.sampled.last.last()?),
        _ => look(
            plot.content()
                .or_else(|| Some(&*plot.content::<Tetrahedral>()?.whole))?,
        ),
    })
}

fn corners(support: &Support) -> [[f64; 3]; 2] {
    let bounds = support.bounds();
    [bounds.lo.into(), bounds.hi.into()]
}
