//! Every public function and constant, with its type. `choices` has `ALL` and `name`.

use std::io::Write;
use std::ops::RangeInclusive;

use versine_engine::*;

type Progress<'a> = &'a mut dyn FnMut(f64);
type Bounds = [[f64; 3]; 2];

const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;
const _: fn(SourceErrors) -> Error = Error::Source;
const _: fn(String) -> Error = Error::Invalid;
const _: fn(String) -> Error = Error::Device;

const _: fn(&str, &str) -> Result<Scene> = Scene::from_source;
const _: fn(&std::path::Path, &str, &str) -> Result<Scene> = Scene::from_source_in;
const _: fn(&str) -> Result<Scene> = Scene::from_formula;
const _: fn(&std::path::Path, &Settings, Progress<'_>) -> Result<Scene> = Scene::open;
const _: fn(&str, &[u8], &Settings) -> Result<Scene> = Scene::from_bytes;
const _: fn(&[Scene]) -> Scene = Scene::joined;
const _: fn(&Scene, &Settings) -> Vec<Slider> = Scene::sliders;
const _: fn(&Scene) -> Settings = Scene::settings;
const _: fn(&Scene) -> Vec<String> = Scene::warnings;
const _: fn(&Scene, usize, [f64; 2], &Settings) -> Result<SurfacePoint> = Scene::evaluate;
const _: fn(&Scene, &Settings) -> Result<Option<Bounds>> = Scene::bounds;
const _: fn(&Scene, &Settings) -> Result<Camera> = Scene::camera;
const _: fn(&Scene, &Settings, Option<f64>) -> Result<Mesh> = Scene::mesh;
const _: fn(&Scene, &Settings, [f64; 2]) -> Result<Option<Hit>> = Scene::pick;

const _: fn(&Plot) -> &str = Plot::name;
const _: fn(&Plot) -> PlotKind = Plot::kind;
const _: fn(&Plot) -> usize = Plot::charts;

const _: fn(&DeviceOptions) -> Result<Renderer> = Renderer::new;
const _: fn(&Renderer) -> &str = Renderer::device_name;
const _: fn(&Renderer) -> u64 = Renderer::device_memory;
const _: Draw<(Image, FrameStats)> = Renderer::render;
const _: Draw<FrameStats> = Renderer::time;
const _: Draw<Mesh> = Renderer::capture;
const _: Draw<MeasuredError> = Renderer::verify;
const _: fn(Renderer) -> Result<()> = Renderer::close;
type Draw<T> = fn(&mut Renderer, &Scene, &Settings) -> Result<T>;

const _: fn(&Image, u32, u32) -> Option<[u8; 4]> = Image::pixel;
const _: fn(&MeasuredError, f64) -> bool = MeasuredError::is_within;
const _: fn(&Camera) -> f64 = Camera::distance;
const _: fn(Camera, f64, f64) -> Camera = Camera::orbited;

const _: fn() -> &'static [Key] = Settings::keys;
const _: fn(&mut Settings, &str, &str) -> Result<()> = Settings::set;
const _: fn(&mut Settings, Camera) = Settings::set_camera;
const _: fn(&Settings) -> String = Settings::to_view_block;

const _: fn(Axis) -> usize = Axis::index;
const _: fn(Colormap, f64) -> Color = Colormap::at;
const _: fn(Measure) -> f64 = Measure::default_threshold;
const _: fn(FilterKind) -> RangeInclusive<f64> = FilterKind::amounts;
const _: fn(&Coloring) -> &str = Coloring::name;
const _: fn(&str) -> Coloring = Coloring::named;
const _: &[Coloring] = Coloring::BUILT_IN;

const _: fn([u8; 4]) -> Color = Color;
const _: fn(u8, u8, u8) -> Color = Color::rgb;
const _: fn([f64; 3], Color) -> Light = Light::new;
const _: fn(FilterKind, f64) -> Filter = Filter::new;
const _: fn(f64, f64) -> TransferPoint = TransferPoint::new;
const _: fn([f64; 3]) -> CuttingPlane = CuttingPlane::new;

// These can be called in constants.
const _: [Color; 3] = [Color::rgb(1, 2, 3), Color::WHITE, Color::TRANSPARENT];
const _: Light = Light::new([0.0, 0.0, 1.0], Color::WHITE);
const _: Filter = Filter::new(FilterKind::Blend, 0.5);
const _: TransferPoint = TransferPoint::new(0.0, 1.0);
const _: CuttingPlane = CuttingPlane::new([1.0, 0.0, 0.0]);

// A limit may grow.
const _: [usize; 3] = [Light::MOST, VolumeSettings::MOST, Filter::MOST];
const _: () = assert!(Light::MOST >= 4 && VolumeSettings::MOST >= 4 && Filter::MOST >= 32);

// No function pointer can spell `impl Trait`.
pub fn from_file(path: impl AsRef<std::path::Path>) -> Result<Scene> {
    Scene::from_file(path)
}

pub fn write_png(image: &Image, writer: impl Write) -> std::io::Result<()> {
    image.write_png(writer)
}

pub fn plots(scene: &Scene) -> impl ExactSizeIterator<Item = &Plot> + Send + Sync {
    scene.plots()
}

pub fn arguments(plot: &Plot) -> impl Iterator<Item = &str> + Send + Sync {
    plot.arguments()
}
