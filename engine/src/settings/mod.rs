//! Everything that decides a picture besides the scene. Flags, panels and a file's `view` block
//! are all views of [`Settings`].

mod choices;
pub(crate) mod common;
mod fields;
mod filter;
pub(crate) mod format;
pub(crate) mod key;
mod meshes;
pub(crate) mod parse;
pub(crate) mod reading;
pub(crate) mod scale;

use std::collections::{BTreeMap, BTreeSet};

use crate::{Axis, Camera, Color, Colormap, Measure, Path, PlannerKind, Projection};

pub use choices::{
    BoxRule, DrawAs, FilterKind, HullPriority, Integrator, Kernel, Method, Normals, Spacing,
    TriangleStyle,
};
pub use fields::{CuttingPlane, FlowSettings, TransferPoint, VolumeSettings};
pub use filter::Filter;
pub use key::Key;
pub use meshes::MeshSettings;
pub use scale::AxisScale;

/// How to draw a scene. Start from [`Scene::settings`](crate::Scene::settings), which holds the
/// file's own `view` block. Where a field is `None`, the scene or the device decides.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The picture's width and height in pixels.
    pub size: [u32; 2],
    /// Where the camera stands.
    pub eye: Option<[f64; 3]>,
    /// What it looks at.
    pub target: Option<[f64; 3]>,
    /// The axis that points up.
    pub up: Option<Axis>,
    /// The vertical field of view in degrees.
    pub fov: f64,
    /// Perspective or orthographic.
    pub projection: Projection,
    /// How the axes are stretched. The eye and the target are in the stretched space. By default
    /// graphs are scaled automatically while the camera is fitted, and all else is not.
    pub scale: Option<AxisScale>,
    /// The automatic scale that the camera of [`Settings::set_camera`] was fitted to.
    pub(crate) fitted_scale: Option<[f64; 3]>,
    /// What box an equation gets without ranges. By default it is fitted if the camera is.
    pub box_rule: Option<BoxRule>,
    /// Values of sliders by name.
    pub sliders: BTreeMap<String, f64>,
    /// Ranges of arguments and sliders by name. `z` sets where a graph is cut.
    pub ranges: BTreeMap<String, [f64; 2]>,
    /// The indices of plots that are left out.
    pub hidden: BTreeSet<usize>,
    /// How to draw the plots that can be drawn in several ways.
    pub draw_as: Option<DrawAs>,
    /// The degrees through which surfaces of revolution turn.
    pub angle: Option<f64>,
    /// The array or column of a data file to show. By default the first.
    pub array: Option<String>,
    /// Names for the columns of a table, in place of its header's. `_` leaves one out.
    pub columns: Vec<String>,
    /// The delimiter of a table: a comma, a semicolon, a tab, a space or a bar.
    pub delimiter: Option<char>,
    /// The decimal mark of a table: a point or a comma.
    pub decimal: Option<char>,
    /// What no colour and full colour stand for in a flow image: for u, then for v.
    pub flow_range: Option<[[f64; 2]; 2]>,

    /// The GPU stages that make the triangles.
    pub path: Path,
    /// Who decides levels and culling.
    pub planner: PlannerKind,
    /// What sets the levels.
    pub measure: Measure,
    /// The largest error on screen, in pixels.
    pub tolerance: f64,
    /// The threshold of the other three measures.
    pub threshold: Option<f64>,
    /// Every level, under the fixed measure.
    pub subdivisions: u32,
    /// How levels cut edges, under all measures but the pixel measure.
    pub spacing: Spacing,
    /// The power of the curvature in the curvature measure.
    pub exponent: f64,
    /// With the distance reduction, nothing further than this many scene radii is refined.
    pub far: f64,
    /// Columns and rows for each chart: of cells on the uniform path, and of patches with the other
    /// three measures. The last entry serves further charts. Empty is automatic.
    pub grid: Vec<[u32; 2]>,
    /// A fixed number of segments for each curve of a formula and each span of a spline.
    pub segments: Option<u32>,
    /// What is left out. By default the frustum culls, and back faces on plots marked `closed`.
    pub cull: Option<Culling>,
    /// The savings that the other three measures make.
    pub reductions: Reductions,
    /// A camera that keeps deciding levels and culling while the picture's own camera moves.
    pub frozen_camera: Option<Camera>,

    /// How rays find implicit surfaces. By default by intervals, and distance functions by spheres.
    pub method: Option<Method>,
    /// Where their normals come from.
    pub normals: Normals,
    /// Whether they cast soft shadows on themselves. By default distance functions do.
    pub shadows: Option<bool>,
    /// Whether their hollows are darker. By default those of distance functions are.
    pub occlusion: Option<bool>,

    /// The factor on z in a picture with terrain.
    pub exaggeration: f64,
    /// The width and depth of terrain's cells in the unit of its heights, in place of the file's.
    pub cell_size: Option<[f64; 2]>,
    /// Draws about [`levels`](Self::levels) contours on terrain.
    pub contours: bool,
    /// Draws contours this far apart in height.
    pub contour_interval: Option<f64>,
    /// The diameter of points in pixels. By default it goes by their number.
    pub point_size: Option<f64>,
    /// The column that sets the size of each point.
    pub size_by: Option<String>,
    /// Only the points whose value lies within these limits are drawn.
    pub keep: Option<[f64; 2]>,
    /// What is done to images, in order. At most [`Filter::MOST`].
    pub filters: Vec<Filter>,

    /// How triangle meshes are drawn.
    pub mesh: MeshSettings,
    /// How volumes are drawn.
    pub volume: VolumeSettings,
    /// How vector fields are drawn.
    pub flow: FlowSettings,

    /// What the colour shows.
    pub coloring: Coloring,
    /// The colour scale. By default it diverges for curvatures.
    pub colormap: Option<Colormap>,
    /// The values at the ends of the colour scale.
    pub color_range: Option<[f64; 2]>,
    /// The colour of plots that name none.
    pub object_color: Option<Color>,
    /// The opacity of surfaces, equations and meshes that set none, from 0 to 1.
    pub opacity: f64,
    /// An image for every parametric surface, in place of any that its plot names.
    pub texture: Option<std::path::PathBuf>,
    /// How often textures repeat along u and v.
    pub texture_repeat: [f64; 2],
    /// The colour behind the scene.
    pub background: Color,
    /// The share of the colour that shows without any light.
    pub ambient: f64,
    /// The strength of matt reflection.
    pub diffuse: f64,
    /// The strength of highlights.
    pub specular: f64,
    /// The Phong exponent: higher gives smaller highlights.
    pub shininess: f64,
    /// At most [`Light::MOST`].
    pub lights: Vec<Light>,
    /// Samples per pixel.
    pub msaa: Option<u32>,

    /// What is drawn of the triangles of surfaces and meshes.
    pub triangles: TriangleStyle,
    /// Draws the edges of the triangles.
    pub wireframe: bool,
    /// Draws the tangent, bitangent and normal at each vertex.
    pub vectors: bool,
    /// Draws the control points of splines and the lines between them.
    pub control_net: bool,
    /// Draws axes with ticks. By default the window has them and pictures do not.
    pub axes: Option<bool>,
    /// Draws the colour bar, where colour shows a value.
    pub legend: bool,
    /// How many parameter lines cross each chart each way.
    pub parameter_lines: u32,
    /// Draws the level curves and critical points of `height` or of a function of the scene.
    pub morse: Option<String>,
    /// About how many level curves there are.
    pub levels: u32,
    /// The size of text and lines: 2 suits a HiDPI screen.
    pub overlay_scale: f64,
}

/// What the colour of a surface shows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coloring {
    /// Each plot's own colour.
    Solid,
    /// Gaussian curvature.
    Gaussian,
    /// Mean curvature.
    Mean,
    /// The area element, |du × dv|.
    Area,
    /// The coordinate along the up axis.
    Height,
    /// Triangles per pixel.
    Density,
    /// The distance in pixels between the drawn and the true point.
    Error,
    /// The higher of a patch's two inner levels.
    PatchLevel,
    /// A colour for each patch.
    Patch,
    /// The test that culled or coarsened a patch. Culled ones are then drawn too.
    PatchTest,
    /// A real function of the scene, by name.
    Function(String),
}

/// Which patches are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Culling {
    /// Those outside the view.
    pub frustum: bool,
    /// Those that face away on a closed surface.
    pub backface: bool,
}

/// Where the volume, area and curvature measures settle for less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reductions {
    /// Far from the eye.
    pub distance: bool,
    /// Away from silhouettes.
    pub silhouette: bool,
    /// In dim light.
    pub light: bool,
}

/// A distant light that moves with the camera, or a point light that stands in the scene.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// Toward the light: rightward, upward, and toward the viewer.
    pub direction: [f64; 3],
    /// Its colour and brightness.
    pub color: Color,
    /// Where a point light stands, in true units. Its direction then does not count.
    pub position: Option<[f64; 3]>,
}

impl Light {
    /// The most lights in a picture.
    pub const MOST: usize = 4;

    /// A light from `direction`.
    pub const fn new(direction: [f64; 3], color: Color) -> Self {
        Self {
            direction,
            color,
            position: None,
        }
    }

    /// A point light at `position`.
    pub const fn at(position: [f64; 3], color: Color) -> Self {
        Self {
            direction: [0.0, 0.0, 1.0],
            color,
            position: Some(position),
        }
    }
}

impl Coloring {
    /// All but [`Coloring::Function`].
    pub const BUILT_IN: &[Self] = &[
        Self::Solid,
        Self::Gaussian,
        Self::Mean,
        Self::Area,
        Self::Height,
        Self::Density,
        Self::Error,
        Self::PatchLevel,
        Self::Patch,
        Self::PatchTest,
    ];

    /// The word for it in flags and files.
    pub fn name(&self) -> &str {
        match self {
            Self::Solid => "solid",
            Self::Gaussian => "gaussian",
            Self::Mean => "mean",
            Self::Area => "area",
            Self::Height => "height",
            Self::Density => "density",
            Self::Error => "error",
            // No function can have these names.
            Self::PatchLevel => "patch-level",
            Self::Patch => "patch-id",
            Self::PatchTest => "patch-test",
            Self::Function(name) => name,
        }
    }

    /// Whether it shows the triangles themselves, and no property of the surface.
    pub fn shows_triangles(&self) -> bool {
        matches!(
            self,
            Self::Density | Self::Error | Self::PatchLevel | Self::Patch | Self::PatchTest
        )
    }

    /// A built-in colouring, or else the function of that name.
    pub fn named(name: &str) -> Self {
        let built_in = Self::BUILT_IN
            .iter()
            .find(|coloring| coloring.name() == name);
        built_in
            .cloned()
            .unwrap_or_else(|| Self::Function(name.to_owned()))
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            size: [1280, 720],
            eye: None,
            target: None,
            up: None,
            fov: 45.0,
            projection: Projection::Perspective,
            scale: None,
            fitted_scale: None,
            box_rule: None,
            sliders: BTreeMap::new(),
            ranges: BTreeMap::new(),
            hidden: BTreeSet::new(),
            draw_as: None,
            angle: None,
            array: None,
            columns: Vec::new(),
            delimiter: None,
            decimal: None,
            flow_range: None,
            path: Path::Tessellation,
            planner: PlannerKind::Gpu,
            measure: Measure::Pixel,
            tolerance: Measure::Pixel.default_threshold(),
            threshold: None,
            subdivisions: 8,
            spacing: Spacing::Equal,
            exponent: 0.3,
            far: 50.0,
            grid: Vec::new(),
            segments: None,
            cull: None,
            reductions: Reductions {
                distance: true,
                silhouette: true,
                light: true,
            },
            frozen_camera: None,
            method: None,
            normals: Normals::Exact,
            shadows: None,
            occlusion: None,
            exaggeration: 1.0,
            cell_size: None,
            contours: false,
            contour_interval: None,
            point_size: None,
            size_by: None,
            keep: None,
            filters: Vec::new(),
            mesh: MeshSettings::default(),
            volume: VolumeSettings::default(),
            flow: FlowSettings::default(),
            coloring: Coloring::Solid,
            colormap: None,
            color_range: None,
            object_color: None,
            opacity: 1.0,
            texture: None,
            texture_repeat: [1.0; 2],
            background: Color::rgb(0x16, 0x19, 0x20),
            ambient: 0.1,
            diffuse: 0.85,
            specular: 0.3,
            shininess: 40.0,
            lights: vec![
                Light::new([-0.45, 0.65, 0.6], Color::rgb(255, 250, 240)),
                Light::new([0.75, -0.15, 0.55], Color::rgb(125, 135, 155)),
            ],
            msaa: None,
            triangles: TriangleStyle::Solid,
            wireframe: false,
            vectors: false,
            control_net: false,
            axes: None,
            legend: true,
            parameter_lines: 0,
            morse: None,
            levels: 20,
            overlay_scale: 1.0,
        }
    }
}

impl Settings {
    /// Fixes the camera, and the scale and the boxes that it was fitted to.
    pub fn set_camera(&mut self, camera: Camera) {
        (self.eye, self.target, self.up) = (Some(camera.eye), Some(camera.target), Some(camera.up));
        (self.fov, self.projection) = (camera.fov, camera.projection);
        self.fitted_scale = camera.fitted_scale;
        self.box_rule = self.box_rule.or(camera.fits_boxes.then_some(BoxRule::Fit));
    }

    /// Before another eye and target are given, which would be taken for fitted to the last scale.
    #[doc(hidden)]
    pub fn forget_fitted_scale(&mut self) {
        self.fitted_scale = None;
    }

    /// Whether they say where the camera stands or looks, so that nothing may move away from there.
    pub(crate) fn has_camera(&self) -> bool {
        self.eye.is_some() || self.target.is_some()
    }

    pub(crate) fn fits_boxes(&self) -> bool {
        (self.box_rule).map_or(!self.has_camera(), |rule| rule == BoxRule::Fit)
    }
}
