//! Every public field, with its type.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use versine_engine::*;

/// Through a pointer, so that a type which only dereferences to the released one does not pass.
macro_rules! fields {
    ($owner:ty { $($name:tt: $type:ty),+ $(,)? }) => {
        $(const _: fn(&mut $owner) -> *mut $type = |owner| &raw mut owner.$name;)+
    };
}

fields!(Color { 0: [u8; 4] });

fields!(Camera {
    eye: [f64; 3],
    target: [f64; 3],
    up: Axis,
    fov: f64,
    projection: Projection,
});

fields!(SurfacePoint {
    position: [f64; 3],
    du: [f64; 3],
    dv: [f64; 3],
    normal: [f64; 3],
    area: f64,
    gaussian: f64,
    mean: f64,
});

fields!(Image {
    width: u32,
    height: u32,
    rgba: Vec<u8>,
});

fields!(Mesh {
    vertices: Vec<MeshVertex>,
    triangles: Vec<[u32; 3]>,
    notices: Vec<String>,
});

fields!(MeshVertex {
    position: [f64; 3],
    normal: [f32; 3],
    at: [f64; 2],
    chart: u32,
});

fields!(Hit {
    plot: usize,
    at: Option<[f64; 2]>,
    point: SurfacePoint,
});

fields!(DeviceOptions {
    device: Option<String>,
    validate: bool,
    without: Vec<String>,
});

fields!(Slider {
    name: String,
    value: f64,
    range: [f64; 2],
});

fields!(VolumeSettings {
    transfer: Vec<TransferPoint>,
    density: Option<f64>,
    shading: bool,
    sampling: f64,
    isovalues: Vec<f64>,
    slices: Vec<CuttingPlane>,
    cuts: Vec<CuttingPlane>,
    resolution: Option<u32>,
});

fields!(FlowSettings {
    integrator: Integrator,
    kernel: Kernel,
    kernel_length: f64,
    image: Option<PathBuf>,
    seed: u32,
    count: Option<u32>,
    length: Option<f64>,
    width: Option<f64>,
    starts: Vec<[f64; 3]>,
    critical_points: bool,
});

fields!(TransferPoint {
    value: f64,
    opacity: f64,
    color: Option<Color>,
});

fields!(CuttingPlane {
    normal: [f64; 3],
    offset: Option<f64>,
});

fields!(Filter {
    kind: FilterKind,
    amount: f64,
});

fields!(Key {
    name: &'static str,
    form: &'static str,
    help: &'static str,
});

fields!(MeshSettings {
    crease_angle: f64,
    faces: Option<u32>,
    refine: bool,
    hull_faces: Option<u32>,
    hull_priority: HullPriority,
});

fields!(Settings {
    size: [u32; 2],
    eye: Option<[f64; 3]>,
    target: Option<[f64; 3]>,
    up: Option<Axis>,
    fov: f64,
    projection: Projection,
    sliders: BTreeMap<String, f64>,
    ranges: BTreeMap<String, [f64; 2]>,
    hidden: BTreeSet<usize>,
    draw_as: Option<DrawAs>,
    angle: Option<f64>,
    array: Option<String>,
    columns: Vec<String>,
    delimiter: Option<char>,
    decimal: Option<char>,
    flow_range: Option<[[f64; 2]; 2]>,
    path: Path,
    measure: Measure,
    tolerance: f64,
    threshold: Option<f64>,
    exponent: f64,
    far: f64,
    grid: Vec<[u32; 2]>,
    segments: Option<u32>,
    cull: Option<Culling>,
    reductions: Reductions,
    frozen_camera: Option<Camera>,
    method: Option<Method>,
    normals: Normals,
    shadows: Option<bool>,
    occlusion: Option<bool>,
    exaggeration: f64,
    cell_size: Option<[f64; 2]>,
    contours: bool,
    contour_interval: Option<f64>,
    point_size: Option<f64>,
    size_by: Option<String>,
    keep: Option<[f64; 2]>,
    filters: Vec<Filter>,
    mesh: MeshSettings,
    volume: VolumeSettings,
    flow: FlowSettings,
    coloring: Coloring,
    colormap: Option<Colormap>,
    color_range: Option<[f64; 2]>,
    object_color: Option<Color>,
    texture: Option<PathBuf>,
    texture_repeat: [f64; 2],
    background: Color,
    ambient: f64,
    diffuse: f64,
    specular: f64,
    shininess: f64,
    lights: Vec<Light>,
    msaa: Option<u32>,
    wireframe: bool,
    vectors: bool,
    control_net: bool,
    axes: Option<bool>,
    legend: bool,
    parameter_lines: u32,
    morse: Option<String>,
    levels: u32,
    overlay_scale: f64,
});

fields!(Culling {
    frustum: bool,
    backface: bool,
});

fields!(Reductions {
    distance: bool,
    silhouette: bool,
    light: bool,
});

fields!(Light {
    direction: [f64; 3],
    color: Color,
});

fields!(FrameStats {
    device: String,
    path: Path,
    measure: Measure,
    triangles: u64,
    seam_triangles: u64,
    patches: u64,
    segments: u64,
    tetrahedra: Option<u64>,
    area: Option<f64>,
    volume: Option<f64>,
    grid: Vec<[u32; 2]>,
    frame_ms: f64,
    plan_ms: f64,
    gpu_ms: Option<f64>,
    compile_ms: f64,
    statistics: BTreeMap<String, u64>,
    miscounted: Vec<String>,
    error: Option<MeasuredError>,
    color_range: Option<[f64; 2]>,
    critical_points: Vec<CriticalPoint>,
    notices: Vec<String>,
});

fields!(MeasuredError {
    max_px: f64,
    p999_px: f64,
    max_depth_px: f64,
    captured: bool,
});

fields!(CriticalPoint {
    kind: CriticalKind,
    chart: usize,
    at: [f64; 2],
    position: [f64; 3],
    value: f64,
});
