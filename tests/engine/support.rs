//! What the tests share.

use std::collections::{HashMap, HashSet};
use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

use glam::DVec3;
use versine_engine::{
    Axis, DeviceOptions, Image, Mesh, MeshVertex, Projection, Renderer, Scene, Settings,
};

pub const PATHS: [&str; 2] = ["tessellation", "geometry"];
pub const SPHERE: &str = include_str!("../../app/gallery/sphere.surf");
pub const TORUS: &str = include_str!("../../app/gallery/torus.surf");

/// A renderer that fails its test on any validation message or leak, or if there is no device.
pub struct Checked(Option<Renderer>);

pub fn renderer() -> Checked {
    renderer_without(&[])
}

pub fn renderer_without(features: &[&str]) -> Checked {
    let mut options = DeviceOptions::default();
    options.validate = true;
    options.without = features.iter().map(ToString::to_string).collect();
    Checked(Some(Renderer::new(&options).unwrap()))
}

impl Deref for Checked {
    type Target = Renderer;

    fn deref(&self) -> &Renderer {
        self.0.as_ref().unwrap()
    }
}

impl DerefMut for Checked {
    fn deref_mut(&mut self) -> &mut Renderer {
        self.0.as_mut().unwrap()
    }
}

impl Drop for Checked {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.0.take().unwrap().close().unwrap();
        }
    }
}

/// Compiles a source, or a typed formula if it plots nothing.
pub fn scene(text: &str) -> Scene {
    let compiled = if text.contains("plot ") {
        Scene::from_source("test", text)
    } else {
        Scene::from_formula(text)
    };
    compiled.unwrap_or_else(|error| panic!("{error}"))
}

pub fn gallery(file: &str) -> Scene {
    Scene::from_file(
        PathBuf::from(env!("CARGO_MANIFEST_DIR"))
            .join("gallery")
            .join(file),
    )
    .unwrap()
}

/// The scene's settings on a transparent background, changed by words such as `eye=1,2,3`.
pub fn settings(scene: &Scene, flags: &str) -> Settings {
    let mut settings = scene.settings();
    for flag in "background=transparent msaa=1"
        .split(' ')
        .chain(flags.split_whitespace())
    {
        let (name, value) = flag.split_once('=').unwrap();
        settings.set(name, value).unwrap();
    }
    settings
}

pub fn pixels(image: &Image) -> &[[u8; 4]] {
    image.rgba.as_chunks().0
}

pub fn covered(image: &Image) -> usize {
    pixels(image).iter().filter(|pixel| pixel[3] > 0).count()
}

pub fn brightness(pixel: [u8; 4]) -> i32 {
    pixel[..3]
        .iter()
        .map(|&channel| i32::from(channel))
        .sum::<i32>()
        / 3
}

/// The pixels that differ by more than `slack` in some channel.
pub fn differing(a: &Image, b: &Image, slack: u8) -> usize {
    assert_eq!(a.rgba.len(), b.rgba.len());
    pixels(a)
        .iter()
        .zip(pixels(b))
        .filter(|(a, b)| (0..4).any(|k| a[k].abs_diff(b[k]) > slack))
        .count()
}

pub fn triangles(mesh: &Mesh) -> impl Iterator<Item = [DVec3; 3]> {
    mesh.triangles
        .iter()
        .map(|corners| corners.map(|k| mesh.vertices[k as usize].position.into()))
}

pub fn volume(mesh: &Mesh) -> f64 {
    triangles(mesh)
        .map(|[a, b, c]| a.dot(b.cross(c)) / 6.0)
        .sum()
}

pub fn area(mesh: &Mesh) -> f64 {
    triangles(mesh)
        .map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0)
        .sum()
}

/// The edges, by the exact positions of their ends, that are not run through once each way.
pub fn open_edges(mesh: &Mesh) -> Vec<[DVec3; 2]> {
    let mut balance: HashMap<[[u64; 3]; 2], i32> = HashMap::new();
    for corners in triangles(mesh) {
        let [a, b, c] = corners.map(|corner| corner.to_array().map(f64::to_bits));
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *balance.entry([from.min(to), from.max(to)]).or_default() += from.cmp(&to) as i32;
        }
    }
    balance
        .into_iter()
        .filter(|(_, sum)| *sum != 0)
        .map(|(ends, _)| ends.map(|end| end.map(f64::from_bits).into()))
        .collect()
}

/// The middles of the open edges that are in view, and not on the border of a chart's domain.
pub fn cracks(mesh: &Mesh, scene: &Scene, view: &Settings) -> Vec<DVec3> {
    let camera = scene.camera(view).unwrap();
    let forward = (DVec3::from(camera.target) - DVec3::from(camera.eye)).normalize();
    let up = DVec3::AXES[Axis::ALL
        .iter()
        .position(|&axis| axis == camera.up)
        .unwrap()];
    let right = forward.cross(up).normalize();
    let axes = [right, right.cross(forward), forward];
    let scale = DVec3::from(scene.scale(view).unwrap());
    let is_in_view = |point: DVec3| {
        let [x, y, depth] = axes.map(|axis| axis.dot(point * scale - DVec3::from(camera.eye)));
        let is_flat = camera.projection == Projection::Orthographic;
        let half =
            (camera.fov.to_radians() / 2.0).tan() * if is_flat { camera.distance() } else { depth };
        y.abs() < half && x.abs() < half * f64::from(view.size[0]) / f64::from(view.size[1])
    };
    // Culling only cuts a domain short out of view, so the outermost parameters will do for its border.
    let mut reach: HashMap<_, [[f64; 2]; 2]> = HashMap::new();
    for vertex in &mesh.vertices {
        let [lo, hi] = reach.entry(vertex.chart).or_insert([vertex.at; 2]);
        (*lo, *hi) = (
            [0, 1].map(|k| lo[k].min(vertex.at[k])),
            [0, 1].map(|k| hi[k].max(vertex.at[k])),
        );
    }
    let is_outermost =
        |own: &&MeshVertex| (0..4).any(|k| own.at[k % 2] == reach[&own.chart][k / 2][k % 2]);
    let outermost = mesh.vertices.iter().filter(is_outermost);
    let border: HashSet<_> = outermost
        .map(|own| own.position.map(f64::to_bits))
        .collect();
    let is_crack = |ends: &[DVec3; 2]| {
        let is_inside = |end: &DVec3| !border.contains(&end.to_array().map(f64::to_bits));
        ends.iter().any(is_inside) && is_in_view(ends[0].midpoint(ends[1]))
    };
    open_edges(mesh)
        .into_iter()
        .filter(is_crack)
        .map(|[a, b]| a.midpoint(b))
        .collect()
}

/// A path in the folder of public data that `VERSINE_CORPUS` names.
pub fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VERSINE_CORPUS").expect("VERSINE_CORPUS names the corpus"))
        .join(path)
}
