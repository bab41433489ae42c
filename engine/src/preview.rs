//! A coarse stand-in for a scene, which compiles no formula and plans nothing.

use glam::DVec3;

use crate::scene::Posed;
use crate::scene::paint::plain_color;
use crate::settings::scale::FACTORS;
use crate::surface::chart::Chart;
use crate::{AxisScale, Dataset, Result, Scene, Settings};

impl Scene {
    /// A scene that is quick to draw, and the settings that show it from the same camera. Each
    /// surface from a formula is a coarse mesh, and each equation a cloud of points. Nothing is
    /// promised of it. `None` if there is neither.
    pub fn preview(&self, settings: &Settings) -> Result<Option<(Self, Settings)>> {
        puffin::profile_function!();
        let stand_in = |posed: &Posed| {
            let (positions, triangles) = match posed.figure.surface() {
                Some(chart) => coarse_mesh(chart),
                None => (
                    posed.figure.ray_depths().map(|_| posed.figure.outline())?,
                    Vec::new(),
                ),
            };
            let positions: Vec<[f64; 3]> = positions.into_iter().map(Into::into).collect();
            let [red, green, blue, _] = plain_color(posed, settings).0;
            let dataset = match triangles.is_empty() {
                true => Dataset::points(&positions),
                false => Dataset::triangles(&positions, &triangles),
            };
            let colors = vec![[red, green, blue]; positions.len()];
            Self::from_dataset(posed.plot.name(), dataset.with_colors(&colors)).ok()
        };
        let parts: Vec<Self> = self.pose(settings)?.iter().filter_map(stand_in).collect();
        let mut view = Settings {
            size: settings.size,
            background: settings.background,
            lights: settings.lights.clone(),
            axes: settings.axes,
            overlay_scale: settings.overlay_scale,
            ..Settings::default()
        };
        view.set_camera(self.camera(settings)?);
        view.scale = Some(AxisScale::Factors(
            self.scale(settings)?
                .map(|own| own.clamp(FACTORS[0], FACTORS[1])),
        ));
        Ok((!parts.is_empty()).then(|| (Self::joined(&parts), view)))
    }
}

/// The samples of its survey. Those that are not drawn are NaN.
fn coarse_mesh(chart: &Chart) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let drawn = |point: DVec3| {
        if chart.clip.contains(point) {
            point
        } else {
            DVec3::NAN
        }
    };
    let positions: Vec<DVec3> = chart
        .survey
        .jets
        .iter()
        .map(|jet| drawn(jet.position))
        .collect();
    let triangles = chart
        .survey
        .triangles()
        .filter(|corners| corners.iter().all(|&k| positions[k].is_finite()));
    let triangles = triangles.map(|corners| corners.map(|k| k as u32)).collect();
    (positions, triangles)
}
