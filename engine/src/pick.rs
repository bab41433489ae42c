//! Finds the point of a scene under a pixel.

use crate::kinds::parametric::{Group, pick_charts};
use crate::scene::{Posed, lens_for};
use crate::{Result, Scene, Settings, SurfacePoint};

/// The nearest surface under a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The plot's index.
    pub plot: usize,
    /// Its arguments there, where it has two.
    pub at: Option<[f64; 2]>,
    /// Its geometry there, in true units. On an implicit surface the normal points up the gradient, and `du` and
    /// `dv` are any unit tangents that give it.
    pub point: SurfacePoint,
}

impl Scene {
    /// What the picture of `settings` shows at `pixel`, counted from its top left corner.
    pub fn pick(&self, settings: &Settings, pixel: [f64; 2]) -> Result<Option<Hit>> {
        puffin::profile_function!();
        let plots = self.stage(settings)?;
        let lens = lens_for(&self.camera(settings)?, settings, &plots);
        let pixel = lens.image_to_centred(pixel);
        let (ray, sliders) = (lens.ray(pixel), self.sliders(settings));

        let mut hits: Vec<(f64, Hit)> = Vec::new();
        let mut add = |posed: &Posed, depth: f64, at: Option<[f64; 2]>, point: SurfacePoint| {
            hits.push((
                depth,
                Hit {
                    plot: posed.index,
                    at,
                    point,
                },
            ));
        };
        for group in Group::all(&plots) {
            for (depth, k, own) in pick_charts(&group, &lens, pixel) {
                let (chart, posed) = (group.atlas.chart(k), group.posed(k));
                let at = chart.map.outer_parameters(own);
                let jet = posed
                    .plot
                    .jet(&sliders, settings, chart.face as usize, at)?;
                add(
                    posed,
                    depth,
                    Some(at),
                    jet.unwrap_or_else(|| chart.jet(own).scaled(lens.stretch.recip()))
                        .into(),
                );
            }
        }
        for posed in &plots {
            if let Some((depth, point)) = posed.drawn.pick(&lens, &ray)? {
                add(posed, depth, None, point);
            }
        }
        hits.retain(|(depth, _)| *depth > lens.depths[0]);
        Ok(hits
            .into_iter()
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, hit)| hit))
    }

    /// What a plot of data says at a hit, by name. Formulas say nothing.
    pub fn readings(&self, settings: &Settings, hit: &Hit) -> Vec<(String, f64)> {
        let is_data = (self.plots().nth(hit.plot)).is_some_and(|plot| plot.as_function().is_none());
        let plots = is_data.then(|| self.pose(settings).ok()).flatten();
        let posed = plots.iter().flatten().find(|posed| posed.index == hit.plot);
        posed.map_or_else(Vec::new, |posed| {
            posed.figure.readings(hit.point.position.into())
        })
    }
}
