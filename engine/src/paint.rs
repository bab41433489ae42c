//! Decides what colour shows on each plot, and the scale that they share.

use std::sync::Arc;

use crate::chart::quantile;
use crate::color::PALETTE;
use crate::scene::{Posed, Quantity, Scalar, bounds_of};
use crate::{Axis, Color, Coloring, Colormap, Result, Settings};

/// The share of samples at each end that an automatic range leaves out.
const OUTLIERS: f64 = 0.02;
/// The powers of ten of triangles per pixel that the density scale spans.
const DENSITIES: [f64; 2] = [-4.0, 0.0];

/// Maps values to colours.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    pub label: String,
    pub range: [f64; 2],
    pub colormap: Colormap,
    /// Whether the values are powers of ten.
    pub logarithmic: bool,
}

impl Scale {
    pub fn color(&self, value: f64) -> Color {
        self.colormap
            .at((value - self.range[0]) / (self.range[1] - self.range[0]))
    }
}

/// A function for each shown plot that has it.
pub(crate) type Scalars = Vec<Option<Arc<Scalar>>>;

pub(crate) struct Paint {
    /// In the order of the shown plots. One node goes through the scale, and three are a colour.
    pub scalars: Scalars,
    pub scale: Option<Scale>,
}

impl Paint {
    pub fn new(plots: &[Posed], settings: &Settings, up: Axis) -> Result<Self> {
        puffin::profile_function!();
        let quantity = Quantity::of(&settings.coloring, up);
        let scalars = quantity.as_ref().map_or_else(
            || Ok(vec![None; plots.len()]),
            |quantity| scalars(plots, quantity),
        )?;
        let scale = |label: &str, range: [f64; 2], colormap: Colormap| Scale {
            label: label.to_owned(),
            range: settings.color_range.unwrap_or(range),
            colormap: settings.colormap.unwrap_or(colormap),
            logarithmic: false,
        };
        let scale = match (&settings.coloring, quantity) {
            (Coloring::Density, _) => {
                let range = settings
                    .color_range
                    .filter(|range| range[0] > 0.0)
                    .map_or(DENSITIES, |range| range.map(f64::log10));
                Some(Scale {
                    range,
                    logarithmic: true,
                    ..scale("Triangles per pixel", DENSITIES, Colormap::Plasma)
                })
            }
            (_, None) => Some(scale(
                "Screen error (px)",
                [0.0, settings.tolerance],
                Colormap::Turbo,
            )),
            (_, Some(quantity)) => scalars
                .iter()
                .flatten()
                .any(|scalar| scalar.nodes.len() == 1)
                .then(|| {
                    let mut values = samples(plots, &scalars);
                    let size = plots
                        .iter()
                        .map(Posed::size)
                        .fold(f64::MIN_POSITIVE, f64::max);
                    match quantity {
                        Quantity::Gaussian => scale(
                            &quantity.label(),
                            about_zero(&mut values, size.powi(-2)),
                            Colormap::BlueRed,
                        ),
                        Quantity::Mean => scale(
                            &quantity.label(),
                            about_zero(&mut values, size.recip()),
                            Colormap::BlueRed,
                        ),
                        Quantity::Height(axis) => {
                            scale(&quantity.label(), heights(plots, axis), Colormap::Viridis)
                        }
                        _ => scale(&quantity.label(), bulk(&mut values), Colormap::Viridis),
                    }
                }),
        };
        Ok(Self { scalars, scale })
    }
}

/// The colour of a plot that shows no value.
pub(crate) fn plain_color(posed: &Posed, settings: &Settings) -> Color {
    settings
        .object_color
        .unwrap_or(PALETTE[posed.index % PALETTE.len()])
}

/// A function that fits only some of the plots leaves the others plain.
pub(crate) fn scalars(plots: &[Posed], quantity: &Quantity) -> Result<Scalars> {
    let found: Vec<_> = plots
        .iter()
        .map(|posed| posed.plot.scalar(quantity))
        .collect();
    if found.iter().all(Result::is_err) {
        found.into_iter().collect()
    } else {
        Ok(found
            .into_iter()
            .map(|scalar| scalar.ok().flatten())
            .collect())
    }
}

/// The finite values of the one-node scalars at the points that each plot was surveyed at.
pub(crate) fn samples(plots: &[Posed], scalars: &Scalars) -> Vec<f64> {
    let single = plots.iter().zip(scalars).filter_map(|(posed, scalar)| {
        Some((posed, scalar.as_ref().filter(|s| s.nodes.len() == 1)?))
    });
    single
        .flat_map(|(posed, scalar)| posed.sample(&scalar.tape))
        .filter(|value| value.is_finite())
        .collect()
}

pub(crate) fn heights(plots: &[Posed], axis: Axis) -> [f64; 2] {
    let bounds = bounds_of(plots);
    widened([bounds.lo, bounds.hi].map(|corner| corner[axis.index()]))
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

/// Gives a constant some room.
fn widened([lo, hi]: [f64; 2]) -> [f64; 2] {
    let room = 0.5 * lo.abs().max(hi.abs());
    match (hi - lo).is_finite() {
        true if hi - lo > 1e-5 * room => [lo, hi],
        true if room > 0.0 => [lo - room, hi + room],
        _ => [-1.0, 1.0],
    }
}
