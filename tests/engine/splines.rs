//! Spline files, surfaces of revolution and textures, as they are drawn.

mod corpus;
mod curves;
mod revolution;
mod surfaces;
mod textures;

use std::f64::consts::FRAC_1_SQRT_2;

use glam::DVec2;
use versine_engine::{Image, Renderer, Scene, Settings};

use crate::support::*;

const BOTH_PATHS: [&str; 2] = ["path=tessellation", "path=geometry"];

fn obj(text: &str) -> Scene {
    Scene::from_bytes("test.obj", text.as_bytes(), &Settings::default()).unwrap()
}

fn picture(renderer: &mut Renderer, scene: &Scene, flags: &str) -> Image {
    renderer.render(scene, &settings(scene, flags)).unwrap().0
}

/// The control points of a circle with their weights, from its rightmost point round to there.
fn circle_net(centre: DVec2, radius: f64) -> impl Iterator<Item = (DVec2, f64)> {
    let corners = [1, 1, 0, -1, -1, -1, 0, 1].map(f64::from);
    (0..9).map(move |k| {
        let point = DVec2::new(corners[k % 8], corners[(k + 6) % 8]);
        (centre + radius * point, [1.0, FRAC_1_SQRT_2][k % 2])
    })
}

const CIRCLE_KNOTS: &str = "parm u 0 0 0 1 1 2 2 3 3 4 4 4\n";

/// A rational circle in the xy plane.
fn circle(centre: DVec2, radius: f64) -> String {
    let vertex = |(point, weight): (DVec2, f64)| format!("v {} {} 0 {weight}\n", point.x, point.y);
    let vertices: String = circle_net(centre, radius).map(vertex).collect();
    format!(
        "{vertices}cstype rat bspline\ndeg 2\ncurv 0 4 -9 -8 -7 -6 -5 -4 -3 -2 -1\n{CIRCLE_KNOTS}end\n"
    )
}

/// The alpha of each pixel of a view down on the xy plane, with its signed distance in pixels
/// from the unit circle.
fn about_unit_circle(
    renderer: &mut Renderer,
    scene: &Scene,
    (target, height): (DVec2, f64),
    flags: &str,
) -> Vec<(u8, f64)> {
    let DVec2 { x, y } = target;
    let view = format!("size=300x300 up=y eye={x},{y},{height} target={x},{y},0 {flags}");
    let scale = 150.0 / (22.5_f64.to_radians().tan() * height);
    let place = |(k, pixel): (usize, &[u8; 4])| {
        let offset = DVec2::new((k % 300) as f64 - 149.5, 149.5 - (k / 300) as f64);
        (pixel[3], ((target + offset / scale).length() - 1.0) * scale)
    };
    let image = picture(renderer, scene, &view);
    pixels(&image).iter().enumerate().map(place).collect()
}

/// The whole unit circle, and two close-ups of it.
fn zooms() -> [(DVec2, f64); 3] {
    let rim = DVec2::from_angle(0.7);
    [(DVec2::ZERO, 3.0), (rim, 0.03), (rim, 3e-4)]
}
