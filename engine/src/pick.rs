//! Finds the point of a scene under a pixel.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::chart::{Atlas, Chart};
use crate::lens::Ray;
use crate::planner::lens_for;
use crate::scene::Posed;
use crate::tessellation::{Forest, Gauge, Layout, fit_budget};
use crate::{Result, Scene, Settings, SurfacePoint};

/// How closely the point lies under the pixel, in pixels.
const PRECISION: f64 = 0.1;
/// The most triangles that are tried.
const BUDGET: u64 = 100_000;

/// The nearest surface under a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The plot's index.
    pub plot: usize,
    /// Its arguments there, where it has two.
    pub at: Option<[f64; 2]>,
    /// Its geometry there. On an implicit surface the normal points up the gradient, and `du` and
    /// `dv` are any unit tangents that give it.
    pub point: SurfacePoint,
}

impl Scene {
    /// What the picture of `settings` shows at `pixel`, counted from its top left corner.
    pub fn pick(&self, settings: &Settings, pixel: [f64; 2]) -> Result<Option<Hit>> {
        puffin::profile_function!();
        let plots = self.pose(settings)?;
        let lens = lens_for(&self.camera(settings)?, settings, &plots);
        let pixel = lens.image_to_centred(pixel);
        // Tessellating for a view of a few pixels leaves a handful of triangles.
        let gauge = Gauge::on_screen(lens, PRECISION).within(pixel, pixel);
        let atlas = Atlas::new(
            plots
                .iter()
                .filter_map(Posed::surface)
                .map(Arc::clone)
                .collect(),
        );
        let mut patches: Vec<_> = atlas
            .charts()
            .iter()
            .map(|chart| Forest::default().refine(chart, &gauge).patches)
            .collect();
        fit_budget(&mut patches, BUDGET);

        let (ray, layouts) = (lens.ray(pixel), Layout::of(&atlas, &patches));
        let hits = atlas
            .charts()
            .iter()
            .zip(&layouts)
            .flat_map(|(chart, layout)| {
                crossings(chart, layout, &ray).map(move |hit| (chart, hit))
            });
        let nearest = hits
            .filter(|(_, (depth, _))| *depth > lens.depths[0])
            .min_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let traced = plots.iter().filter_map(|posed| {
            let field = posed.field()?;
            Some((posed, field, field.first_hit(&lens, &ray)?))
        });
        let in_front = traced
            .filter(|(.., (depth, _))| nearest.is_none_or(|(_, (other, _))| *depth < other))
            .min_by(|a, b| a.2.0.total_cmp(&b.2.0));
        if let Some((posed, field, (_, point))) = in_front {
            return Ok(Some(Hit {
                plot: posed.index,
                at: None,
                point: field.geometry(posed, point)?,
            }));
        }
        Ok(nearest.map(|(chart, (_, at))| Hit {
            plot: chart.plot,
            at: Some(at),
            point: chart.jet(at).into(),
        }))
    }
}

/// The depth and the parameters of each crossing.
fn crossings(chart: &Chart, layout: &Layout, ray: &Ray) -> impl Iterator<Item = (f64, [f64; 2])> {
    let (vertices, triangles) = layout.expanded();
    let vertices: Vec<([f64; 2], DVec3)> = vertices
        .into_iter()
        .map(|vertex| vertex.resolve(chart))
        .collect();
    triangles.into_iter().filter_map(move |corners| {
        let [(at, a), (at_b, b), (at_c, c)] = corners.map(|k| vertices[k as usize]);
        let system = glam::DMat3::from_cols(b - a, c - a, -ray.direction);
        let [s, t, depth] = (system.inverse() * (ray.origin - a)).to_array();
        let inside =
            s >= -1e-9 && t >= -1e-9 && s + t <= 1.0 + 1e-9 && chart.clip.contains(ray.at(depth));
        inside.then(|| {
            (
                depth,
                (DVec2::from(at) * (1.0 - s - t) + DVec2::from(at_b) * s + DVec2::from(at_c) * t)
                    .into(),
            )
        })
    })
}
