//! Finds where a ray meets charts.

use glam::{DVec2, DVec3};

use super::Group;
use crate::Culled;
use crate::base::lens::{Lens, Ray};
use crate::surface::chart::Chart;
use crate::surface::tessellation::{Forest, Gauge, Layout, fit_budget};

/// How closely the point lies under the pixel, in pixels.
const PRECISION: f64 = 0.1;
/// The most triangles that are tried.
const BUDGET: u64 = 100_000;

/// For each crossing under a pixel: its view depth, its chart's place in the group, and its parameters.
pub(crate) fn pick_charts(
    group: &Group<'_>,
    lens: &Lens,
    pixel: DVec2,
) -> Vec<(f64, usize, [f64; 2])> {
    // Tessellating for a view of a few pixels leaves a handful of triangles.
    let gauge = Gauge::on_screen(*lens, PRECISION).within(pixel, pixel);
    let mut patches = Forest::default().patches(
        group.atlas.charts(),
        |_| gauge.clone(),
        &mut Culled::default(),
    );
    fit_budget(&mut patches, BUDGET);
    let (ray, mut found) = (lens.ray(pixel), Vec::new());
    for (k, layout) in Layout::of(&group.atlas, &patches, &gauge)
        .iter()
        .enumerate()
    {
        let own = crossings(group.atlas.chart(k), layout, &ray);
        found.extend(own.map(|(depth, at)| (depth, k, at)));
    }
    found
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
