//! Chooses the factors by which a picture stretches the axes.
//!
//! Cameras, lenses and tessellation work in the stretched space, so the pixel promise holds there
//! as it stands. Figures keep their true units.

use glam::DVec3;
use versine_geometry::Aabb;

use super::{Posed, Scaling, true_bounds_of};
use crate::base::ticks::round_step;
use crate::settings::scale::FACTORS;
use crate::{Axis, AxisScale, Result, Scene, Settings};

/// Heights between these shares of the width are left alone.
const PLEASANT: [f64; 2] = [0.15, 2.05];
/// A scene this many times as tall as it is wide is stretched even if that distorts some of it.
const NEEDLE: f64 = 8.0;
/// The shares that a flat and a tall scene are brought to.
const CORRECTED: [f64; 2] = [0.3, 0.7];
/// A domain that is narrower than this share of its length is widened to half of that length.
const NARROW: f64 = 0.04;
/// A side below these shares of the width, or of its own distance from zero, may be rounding alone.
const NOISE: [f64; 2] = [1e-13, 1e-10];

impl Scene {
    /// The factors on x, y and z in a picture. A position times these is in the space of the camera.
    pub fn scale(&self, settings: &Settings) -> Result<[f64; 3]> {
        Ok(stretch_of(&self.pose(settings)?, settings).into())
    }

    /// The plots that are shown, as a picture stretches them.
    pub(crate) fn stage(&self, settings: &Settings) -> Result<Vec<Posed>> {
        let plots = self.pose(settings)?;
        let stretch = stretch_of(&plots, settings);
        plots
            .into_iter()
            .map(|own| own.stretched(stretch))
            .collect()
    }
}

fn stretch_of(plots: &[Posed], settings: &Settings) -> DVec3 {
    let chosen = automatic(plots, settings, || true_bounds_of(plots));
    combined(plots, settings, chosen)
}

/// The factors that `settings` leave to the scene, if they do.
pub(super) fn automatic(
    plots: &[Posed],
    settings: &Settings,
    bounds: impl FnOnce() -> Aabb,
) -> Option<DVec3> {
    let (is_asked, has_camera) = (
        settings.scale == Some(AxisScale::Auto),
        settings.has_camera(),
    );
    if (settings.scale.is_some() && !is_asked) || any_is(plots, settings, Scaling::Never) {
        return None;
    }
    if let Some(fitted) = settings.fitted_scale.filter(|_| has_camera) {
        return Some(fitted.into());
    }
    if is_asked {
        return Some(pleasant(bounds()));
    }
    if has_camera || !any_is(plots, settings, Scaling::Automatic) {
        return None;
    }
    // A sphere beside a graph stays round for as long as both can be made out.
    let bounds = bounds();
    let is_needle = bounds.size().z > NEEDLE * bounds.size().truncate().max_element();
    (is_needle || !any_is(plots, settings, Scaling::OnRequest))
        .then(|| pleasant(bounds))
        .filter(|&own| own != DVec3::ONE)
}

/// With the factors that `settings` give, and the exaggeration of terrain.
pub(super) fn combined(plots: &[Posed], settings: &Settings, chosen: Option<DVec3>) -> DVec3 {
    let stretch = match settings.scale {
        _ if any_is(plots, settings, Scaling::Never) => DVec3::ONE,
        Some(AxisScale::Factors(factors)) => factors.into(),
        _ => chosen.unwrap_or(DVec3::ONE),
    };
    let mut asked = plots
        .iter()
        .map(|posed| posed.plot.own().exaggeration(settings));
    stretch * DVec3::new(1.0, 1.0, asked.find(|&own| own != 1.0).unwrap_or(1.0))
}

fn any_is(plots: &[Posed], settings: &Settings, scaling: Scaling) -> bool {
    plots
        .iter()
        .any(|posed| posed.plot.chosen(settings).scaling() == scaling)
}

/// Says how a picture is stretched where the factors were chosen for it.
pub(crate) fn stretch_notice(plots: &[Posed], settings: &Settings) -> Option<String> {
    let stretch = automatic(plots, settings, || true_bounds_of(plots))?;
    let part = |axis: &Axis| {
        let factor = stretch[axis.index()];
        let number = if (1e-4..1e6).contains(&factor) {
            format!("{factor}")
        } else {
            format!("{factor:e}")
        };
        (factor != 1.0).then(|| format!("{axis} is scaled by {number}"))
    };
    let parts: Vec<String> = Axis::ALL.iter().filter_map(part).collect();
    (!parts.is_empty()).then(|| {
        format!(
            "{} to fit the picture; `--scale equal` keeps true proportions",
            parts.join(" and ")
        )
    })
}

fn pleasant(bounds: Aabb) -> DVec3 {
    if bounds.is_empty() {
        return DVec3::ONE;
    }
    let (size, reach) = (bounds.size(), bounds.lo.abs().max(bounds.hi.abs()));
    let width = size.x.max(size.y);
    let factor = |axis: usize| {
        let share = size[axis] / width;
        let wanted = match axis {
            _ if !(share > NOISE[0]
                && size[axis] > NOISE[1] * reach[axis]
                && share.is_finite()) =>
            {
                return 1.0;
            }
            2 if share < PLEASANT[0] => CORRECTED[0],
            2 if share > PLEASANT[1] => CORRECTED[1],
            0 | 1 if share < NARROW => 0.5,
            _ => return 1.0,
        };
        // Through its digits, so that it reads as a round number too.
        let round = format!("{:.0e}", round_step(wanted / share, 1.0)).parse();
        round.unwrap_or(1.0_f64).clamp(FACTORS[0], FACTORS[1])
    };
    [0, 1, 2].map(factor).into()
}
