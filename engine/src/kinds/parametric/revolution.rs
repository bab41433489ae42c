//! The area and the volume of a formula's surface of revolution.

use glam::DVec2;
use versine_geometry::spline::{Measures, SplineError, measure_profile};

use crate::surface::chart::Chart;

/// The chart's u is the angle about the y axis in degrees, and its v runs along the profile.
pub(super) fn measure_revolution(chart: &Chart) -> Result<Measures, SplineError> {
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
    let [[first, last], [a, b]] = chart.domain;
    let angle = (last - first).abs().min(360.0).to_radians();
    measure_profile(meridian, &[a.min(b), a.max(b)], angle)
}
