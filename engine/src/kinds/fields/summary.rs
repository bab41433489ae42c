//! What a user interface shows of volumes and vector fields.

use std::sync::Arc;
use std::time::Duration;

use super::flow::Style;
use super::formula::SampledFormula;
use super::support::Support;
use super::volume::Volume;
use super::{Sampled, Tetrahedral};
use crate::scene::Quantity;
use crate::{Colormap, CuttingPlane, DrawAs, Plot, Scene, Settings, TransferPoint};

/// What an editor needs to know of a volume, with the defaults filled in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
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

/// The same for a vector field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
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

/// The same for a set of cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CellSummary {
    /// Those of the file.
    pub tetrahedra: usize,
    /// The one that is shown comes first.
    pub arrays: Vec<String>,
    /// How they can be drawn.
    pub ways: Vec<DrawAs>,
    /// Whether they hold vectors, and so have levels and critical points.
    pub has_vectors: bool,
    /// The time spent on the levels that the picture is waiting for, and the share that is done.
    pub pending: Option<(Duration, f32)>,
}

impl Scene {
    /// Of the first plot that is drawn as a volume.
    pub fn volume_summary(&self, settings: &Settings) -> Option<VolumeSummary> {
        let volume = first(self, settings, |sampled| {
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

    /// Of the first plot that is drawn as a vector field.
    pub fn flow_summary(&self, settings: &Settings) -> Option<FlowSummary> {
        let (style, bounds) = first(self, settings, |sampled| {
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

    /// Of the first shown plot that has cells. It builds nothing, and waits for nothing.
    pub fn cell_summary(&self, settings: &Settings) -> Option<CellSummary> {
        let content = shown(self, settings).find_map(Plot::content::<Tetrahedral>)?;
        Some(content.summary(settings))
    }
}

fn shown<'a>(scene: &'a Scene, settings: &Settings) -> impl Iterator<Item = &'a Plot> {
    let plots = scene.plots().enumerate();
    plots.filter_map(|(index, plot)| (!settings.hidden.contains(&index)).then_some(plot))
}

/// Looks at each shown plot until `look` answers. A formula is taken as it was last sampled, so
/// that the caller never waits for that.
fn first<T>(scene: &Scene, settings: &Settings, look: impl Fn(&Sampled) -> Option<T>) -> Option<T> {
    shown(scene, settings).find_map(|plot| match plot.content::<SampledFormula>() {
        Some(formula) if std::ptr::addr_eq(formula, Arc::as_ptr(plot.chosen(settings))) => {
            look(&*formula.last.last()?)
        }
        Some(_) => None,
        None => look(
            plot.content()
                .or_else(|| Some(&*plot.content::<Tetrahedral>()?.whole))?,
        ),
    })
}

fn corners(support: &Support) -> [[f64; 3]; 2] {
    let bounds = support.bounds();
    [bounds.lo.into(), bounds.hi.into()]
}
