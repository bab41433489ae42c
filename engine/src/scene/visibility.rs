//! Why a picture shows nothing, though its plots have something to draw.

use glam::DVec3;
use versine_geometry::Aabb;

use super::{Posed, Scaling};
use crate::Settings;
use crate::base::lens::Lens;

/// A surface that is narrower than so many pixels may fall between their centres.
const THIN: f64 = 1.5;

/// How such a notice starts.
pub(crate) const EMPTY: &str = "the picture is empty";

/// `None` if something may be seen, or if every plot has a defect of its own.
pub(crate) fn why_blank(plots: &[Posed], lens: &Lens, settings: &Settings) -> Option<String> {
    let reason = if plots.is_empty() {
        (!settings.hidden.is_empty())
            .then_some("every plot is hidden")?
            .to_owned()
    } else {
        let drawable = plots.iter().filter(|posed| posed.defect().is_none());
        let reason = |posed: &Posed| {
            Some(format!(
                "`{}` {}",
                posed.plot.name(),
                why_unseen(posed, lens, settings)?
            ))
        };
        let reasons: Vec<String> = drawable.map(reason).collect::<Option<_>>()?;
        reasons.into_iter().next()?
    };
    Some(format!("{EMPTY}: {reason}"))
}

fn why_unseen(posed: &Posed, lens: &Lens, settings: &Settings) -> Option<&'static str> {
    if posed.opacity(settings) == Some(0.0) {
        return Some("has an opacity of 0");
    }
    let bounds = posed.bounds();
    let is_below =
        |normal: DVec3, offset: f64| normal.dot(bounds.support(normal) - lens.eye) + offset < 0.0;
    let frustum = lens.frustum(-lens.size / 2.0, lens.size / 2.0);
    if frustum
        .iter()
        .any(|plane| is_below(plane.normal, plane.offset))
    {
        return Some("lies outside the view; leave out `--eye` and `--target` to fit the camera");
    }
    let is_surface = !posed.charts().is_empty() || posed.figure.has_surface();
    let seen = Aabb::enclosing(bounds.corners().map(|corner| lens.project(corner)));
    let [wide, tall] = [seen.size().x, seen.size().y].map(|pixels| pixels >= THIN);
    if !is_surface
        || seen.lo.z <= lens.depths[0]
        || (wide && tall)
        || lens.size.min_element() < 8.0 * THIN
    {
        None
    } else if !wide && !tall {
        Some("is smaller than a pixel from this far away")
    } else if posed.plot.own().scaling() == Scaling::Automatic && bounds.size().min_element() > 0.0
    {
        Some("is thinner than a pixel; `--scale auto` stretches it to fit")
    } else {
        Some("is thinner than a pixel from this side")
    }
}
