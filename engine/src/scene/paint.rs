//! Decides what colour shows on each plot, and the scale that they share.

use std::sync::Arc;

use versine_lang::Evaluator;

use super::{Posed, Quantity, Scalar, true_bounds_of};
use crate::base::color::palette;
use crate::base::quantile::quantile;
use crate::surface::tessellation::Test;
use crate::{Axis, Color, Coloring, Colormap, Result, Settings};

/// The share of samples at each end that an automatic range leaves out.
const OUTLIERS: f64 = 0.02;
/// The powers of ten of triangles per pixel that the density scale spans.
const DENSITIES: [f64; 2] = [-4.0, 0.0];

/// Most levels lie within these.
const LEVELS: [f64; 2] = [0.0, 32.0];

/// Maps values to colours.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    pub label: String,
    pub range: [f64; 2],
    pub colormap: Colormap,
    /// Whether the values are powers of ten.
    pub logarithmic: bool,
    /// Where the values are whole numbers that stand for these.
    pub names: &'static [&'static str],
}

impl Scale {
    /// For the colourings that show the triangles themselves.
    fn of_triangles(settings: &Settings) -> Option<Self> {
        let (given, logarithmic) = (settings.color_range, settings.coloring == Coloring::Density);
        let (label, range, colormap) = match settings.coloring {
            Coloring::Density => (
                "Triangles per pixel",
                given
                    .filter(|range| range[0] > 0.0)
                    .map_or(DENSITIES, |range| range.map(f64::log10)),
                Colormap::Plasma,
            ),
            Coloring::Error => (
                "Screen error (px)",
                given.unwrap_or([0.0, settings.tolerance]),
                Colormap::Spectral,
            ),
            Coloring::PatchLevel => ("Level", given.unwrap_or(LEVELS), Colormap::Turbo),
            Coloring::PatchTest => (
                "Test",
                [-0.5, Test::NAMES.len() as f64 - 0.5],
                Colormap::Turbo,
            ),
            _ => return None,
        };
        Some(Self {
            label: label.to_owned(),
            range,
            colormap: settings.colormap.unwrap_or(colormap),
            logarithmic,
            names: if settings.coloring == Coloring::PatchTest {
                Test::NAMES
            } else {
                &[]
            },
        })
    }

    pub fn color(&self, value: f64) -> Color {
        let value = if self.names.is_empty() {
            value
        } else {
            value.round()
        };
        self.colormap
            .at((value - self.range[0]) / (self.range[1] - self.range[0]))
    }
}

/// A function for each shown plot that has it.
pub(crate) type PlotScalars = Vec<Option<Arc<Scalar>>>;

/// What data sends through the colour scale. What is left out follows from the quantity.
#[derive(Default)]
pub(crate) struct Values {
    /// Spread over what is drawn. Some thousands are enough.
    pub samples: Vec<f64>,
    pub label: Option<String>,
    pub range: Option<[f64; 2]>,
    pub colormap: Option<Colormap>,
}

pub(crate) struct Paint {
    /// In the order of the shown plots. One node goes through the scale, and three are a colour.
    pub scalars: PlotScalars,
    /// Whether each shown plot's colour goes through the scale.
    pub scaled: Vec<bool>,
    pub scale: Option<Scale>,
}

impl Paint {
    pub fn new(plots: &[Posed], settings: &Settings, up: Axis) -> Result<Self> {
        puffin::profile_function!();
        let Some(quantity) = Quantity::of(&settings.coloring, up) else {
            let scale = Scale::of_triangles(settings);
            return Ok(Self {
                scalars: vec![None; plots.len()],
                scaled: vec![false; plots.len()],
                scale,
            });
        };
        let find = |posed: &Posed| match posed.figure.arguments() {
            Some(_) => Ok((posed.plot.scalar(&quantity)?, None)),
            None => Ok((None, posed.figure.values(&quantity, settings)?)),
        };
        let (scalars, data): (PlotScalars, Vec<Option<Values>>) =
            unless_all_fail(plots.iter().map(find).collect())?
                .into_iter()
                .unzip();
        let single = |scalar: &Option<Arc<Scalar>>| {
            scalar
                .as_ref()
                .is_some_and(|scalar| scalar.nodes.len() == 1)
        };
        let scaled: Vec<bool> = scalars
            .iter()
            .zip(&data)
            .map(|(scalar, values)| single(scalar) || values.is_some())
            .collect();
        let scale = scaled.contains(&true).then(|| {
            let data = || data.iter().flatten();
            let mut values = samples(plots, &scalars);
            values.extend(
                data()
                    .flat_map(|own| &own.samples)
                    .filter(|value| value.is_finite()),
            );
            let size = plots
                .iter()
                .map(|posed| posed.figure.size())
                .fold(f64::MIN_POSITIVE, f64::max);
            let (range, colormap) = match quantity {
                Quantity::Gaussian => (about_zero(&mut values, size.powi(-2)), Colormap::BlueRed),
                Quantity::Mean => (about_zero(&mut values, size.recip()), Colormap::BlueRed),
                Quantity::Height(axis) => (heights(plots, axis), Colormap::Viridis),
                _ => (bulk(&mut values), Colormap::Viridis),
            };
            Scale {
                label: data()
                    .find_map(|own| own.label.clone())
                    .unwrap_or_else(|| quantity.label()),
                range: settings
                    .color_range
                    .or_else(|| data().filter_map(|own| own.range).reduce(both).map(widened))
                    .unwrap_or(range),
                colormap: settings
                    .colormap
                    .or_else(|| data().find_map(|own| own.colormap))
                    .unwrap_or(colormap),
                logarithmic: false,
                names: &[],
            }
        });
        Ok(Self {
            scalars,
            scaled,
            scale,
        })
    }
}

impl Paint {
    /// The colour of the `shown`-th plot at its own arguments.
    pub fn color_at(&self, shown: usize, posed: &Posed, at: &[f64], settings: &Settings) -> Color {
        match &self.scalars[shown] {
            Some(scalar) => self.color_of(&scalar.tape.bind(&posed.sliders), at),
            None => plain_color(posed, settings),
        }
    }

    /// From one of its scalars.
    pub fn color_of(&self, scalar: &Evaluator, at: &[f64]) -> Color {
        let mut out = [0.0, 0.0, 0.0, 1.0];
        scalar.point(at, &mut out[..scalar.outputs()]);
        match &self.scale {
            Some(scale) if scalar.outputs() == 1 => scale.color(out[0]),
            _ => Color(out.map(|channel| (channel * 255.0).round() as u8)),
        }
    }
}

/// What fits only some of the plots leaves the others plain.
fn unless_all_fail<T: Default>(found: Vec<Result<T>>) -> Result<Vec<T>> {
    if found.iter().all(Result::is_err) {
        found.into_iter().collect()
    } else {
        Ok(found.into_iter().map(Result::unwrap_or_default).collect())
    }
}

/// The colour of a plot that shows no value.
pub(crate) fn plain_color(posed: &Posed, settings: &Settings) -> Color {
    settings.object_color.unwrap_or(palette(posed.index))
}

/// A quantity on each plot that has a formula for it.
pub(crate) fn scalars(plots: &[Posed], quantity: &Quantity) -> Result<PlotScalars> {
    let find = |posed: &Posed| posed.plot.scalar(quantity);
    unless_all_fail(plots.iter().map(find).collect())
}

/// The finite values of the one-node scalars at the points that each plot was surveyed at.
pub(crate) fn samples(plots: &[Posed], scalars: &PlotScalars) -> Vec<f64> {
    let single = plots.iter().zip(scalars).filter_map(|(posed, scalar)| {
        Some((posed, scalar.as_ref().filter(|s| s.nodes.len() == 1)?))
    });
    single
        .flat_map(|(posed, scalar)| posed.figure.sample(&scalar.tape.bind(&posed.sliders)))
        .filter(|value| value.is_finite())
        .collect()
}

pub(crate) fn heights(plots: &[Posed], axis: Axis) -> [f64; 2] {
    let bounds = true_bounds_of(plots);
    let [lo, hi] = [bounds.lo, bounds.hi].map(|corner| corner[axis.index()]);
    let is_relative = |posed: &Posed| posed.figure.has_relative_heights();
    if plots.iter().all(is_relative) && hi - lo > 1e-12 * lo.abs().max(hi.abs()) {
        return [lo, hi];
    }
    widened([lo, hi])
}

/// The range without outliers, unless they are all that there is to see, as on a thin peak.
pub(crate) fn bulk(values: &mut [f64]) -> [f64; 2] {
    let [least, lo, hi, most] =
        [0.0, OUTLIERS, 1.0 - OUTLIERS, 1.0].map(|share| quantile(values, share).unwrap_or(0.0));
    let (inner, whole) = (hi - lo, most - least);
    widened(if inner > 0.6 * whole || inner < 1e-6 * whole {
        [least, most]
    } else {
        [lo, hi]
    })
}

/// A range centred on zero. Values far below `usual` are rounding, as on a minimal surface.
fn about_zero(values: &mut Vec<f64>, usual: f64) -> [f64; 2] {
    values.retain_mut(|value| {
        *value = value.abs();
        *value > 1e-3 * usual
    });
    let reach = quantile(values, 0.9).unwrap_or(usual);
    [-reach, reach]
}

fn both(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// Gives a constant some room.
fn widened([lo, hi]: [f64; 2]) -> [f64; 2] {
    let room = 0.5 * lo.abs().max(hi.abs());
    match (hi - lo).is_finite() {
        true if hi - lo > 1e-5 * room => [lo, hi],
        true if room > 0.0 => [lo - room, hi + room],
        _ => [-1.0, 1.0],
    }
}
