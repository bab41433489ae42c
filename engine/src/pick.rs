//! Finds the point of a scene under a pixel.

use glam::{DVec2, DVec3};

use crate::chart::Chart;
use crate::lens::Ray;
use crate::planner::lens_for;
use crate::scene::{Group, Shape};
use crate::tessellation::{Forest, Gauge, Layout, fit_budget};
use crate::{Culled, Result, Scene, Settings, SurfacePoint};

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
        let ray = lens.ray(pixel);

        let mut hits: Vec<(f64, Hit)> = Vec::new();
        for group in Group::all(&plots, &mut None) {
            let mut patches = Forest::default().patches(
                group.atlas.charts(),
                |_| gauge.clone(),
                &mut Culled::default(),
            );
            fit_budget(&mut patches, BUDGET);
            for (k, layout) in Layout::of(&group.atlas, &patches).iter().enumerate() {
                let (chart, posed) = (group.atlas.chart(k), group.posed(k));
                hits.extend(crossings(chart, layout, &ray).filter_map(|(depth, at)| {
                    let at = chart.map.outer_parameters(at);
                    let point = match chart.map.relief() {
                        Some(_) => chart.jet(at),
                        None => posed
                            .plot
                            .jet(&self.sliders(settings), chart.face as usize, at)?,
                    }
                    .into();
                    Some((
                        depth,
                        Hit {
                            plot: posed.index,
                            at: Some(at),
                            point,
                        },
                    ))
                }));
            }
        }
        for posed in &plots {
            let found = match &posed.shape {
                Shape::Chart(_) => None,
                Shape::Field(field) => field
                    .first_hit(&lens, &ray)
                    .map(|(depth, point)| {
                        Ok::<_, crate::Error>((depth, field.geometry(posed, point)?))
                    })
                    .transpose()?,
                Shape::Figure(figure) => figure.pick(&lens, &ray),
            };
            hits.extend(found.map(|(depth, point)| {
                (
                    depth,
                    Hit {
                        plot: posed.index,
                        at: None,
                        point,
                    },
                )
            }));
        }
        hits.retain(|(depth, _)| *depth > lens.depths[0]);
        Ok(hits
            .into_iter()
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, hit)| hit))
    }
}

/// What a data file says at a hit, by name. Other plots say nothing.
pub fn readings(scene: &Scene, settings: &Settings, hit: &Hit) -> Vec<(String, f64)> {
    let data = scene.plots().nth(hit.plot).and_then(|plot| plot.data());
    let plots = data
        .and_then(|_| scene.pose(settings).ok())
        .unwrap_or_default();
    let posed = plots.iter().find(|posed| posed.index == hit.plot);
    match posed.map(|posed| &posed.shape) {
        Some(Shape::Figure(figure)) => figure.readings(hit.point.position.into()),
        _ => Vec::new(),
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
