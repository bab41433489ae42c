//! Formulas as surfaces of revolution, and the area and volume of all such surfaces.

use std::sync::{Arc, Mutex, OnceLock};

use glam::DVec2;
use versine_geometry::spline::{Measures, SplineError, measure_profile};

use super::{Function, Plot, Posed, Scene};
use crate::chart::Chart;
use crate::memo::locked;
use crate::spline::Splines;
use crate::{DrawAs, Error, PlotKind, Result, Settings};

type Measured = std::result::Result<Measures, SplineError>;

/// What a function keeps for being revolved.
#[derive(Default)]
pub(super) struct Lathe {
    /// The surface that a curve becomes under `--as revolution`.
    twin: OnceLock<std::result::Result<Arc<Plot>, String>>,
    measured: Mutex<Option<(Arc<Chart>, Measured)>>,
}

impl Function {
    pub(super) fn is_revolved(&self) -> bool {
        self.declared.kind == versine_lang::PlotKind::Revolution
    }

    /// The plot to draw in its place, if it is a curve that the settings revolve.
    pub(super) fn revolved(&self, settings: &Settings) -> Result<Option<Arc<Plot>>> {
        if self.kind != PlotKind::Curve || settings.draw_as != Some(DrawAs::Revolution) {
            return Ok(None);
        }
        let build = || {
            let place = self.program().add_revolved(self.place);
            let place = place.map_err(|error| error.to_string())?;
            let function = self.sibling(place).map_err(|error| error.message)?;
            Ok(Arc::new(Plot::of_function(function)))
        };
        let twin = self.lathe.twin.get_or_init(build).clone();
        twin.map(Some).map_err(Error::Invalid)
    }

    /// The chart's u is the angle about the y axis in degrees, and its v runs along the profile.
    fn measures(&self, chart: &Arc<Chart>) -> Measured {
        let mut measured = locked(&self.lathe.measured);
        measured.take_if(|(known, _)| !Arc::ptr_eq(known, chart));
        let meridian = |t: f64| {
            let jet = chart.jet([0.0, t]);
            let (point, slope) = (jet.position, jet.dv);
            // A plane profile keeps its side of the axis.
            let (radius, widening) = if point.z == 0.0 && slope.z == 0.0 {
                (point.x, slope.x)
            } else {
                let radial = DVec2::new(point.x, point.z);
                let drift = DVec2::new(slope.x, slope.z);
                (radial.length(), radial.normalize_or_zero().dot(drift))
            };
            [DVec2::new(radius, point.y), DVec2::new(widening, slope.y)]
        };
        let measure = || {
            let [[first, last], [a, b]] = chart.domain;
            let angle = (last - first).abs().min(360.0).to_radians();
            let found = measure_profile(meridian, &[a.min(b), a.max(b)], angle);
            (Arc::clone(chart), found)
        };
        measured.get_or_insert_with(measure).1.clone()
    }
}

/// The area and the volume of the scene's surfaces of revolution together, if it shows any.
pub fn revolved_measures(scene: &Scene, settings: &Settings) -> Result<Option<[f64; 2]>> {
    measures_of(&scene.pose(settings)?, settings)
}

pub(crate) fn measures_of(plots: &[Posed], settings: &Settings) -> Result<Option<[f64; 2]>> {
    let mut total: Option<[f64; 2]> = None;
    for posed in plots {
        let function = posed.plot.as_function().filter(|own| own.is_revolved());
        let measured = match (function, posed.surface(), posed.plot.content::<Splines>()) {
            (Some(function), Some(chart), _) => Some(function.measures(chart)),
            (.., Some(splines)) => splines.revolved(settings)?.map(|own| own.measures.clone()),
            _ => None,
        };
        let unmeasured = |error| {
            let name = posed.plot.name();
            Error::Invalid(format!("`{name}` has no area or volume: {error}"))
        };
        if let Some(own) = measured.transpose().map_err(unmeasured)? {
            let [area, volume] = total.unwrap_or_default();
            total = Some([area + own.area, volume + own.volume]);
        }
    }
    Ok(total)
}
