#![doc = include_str!("../../docs/library.md")]
#![warn(missing_docs)]

mod animator;
mod bounds;
mod camera;
mod capture;
mod cells;
mod chart;
mod color;
mod data;
mod drawing;
mod easel;
mod error;
mod field;
mod grid_search;
mod image;
mod implicitize;
mod lens;
mod memo;
mod mesh;
mod model;
mod overlay;
mod paint;
mod pick;
mod pipelines;
mod planner;
mod prepass;
mod profile;
mod renderer;
mod sampled;
mod scene;
mod settings;
mod slow;
mod spline;
mod stats;
mod technique;
mod tessellation;
mod texture;
mod uniforms;

pub use camera::Camera;
pub use chart::SurfacePoint;
pub use color::Color;
pub use error::{Error, Mark, Result, SourceErrors};
pub use image::Image;
pub use mesh::{Mesh, MeshVertex};
pub use pick::Hit;
pub use renderer::{DeviceOptions, Renderer};
pub use scene::{Plot, PlotKind, Scene, Slider};
pub use settings::{
    Axis, Coloring, Colormap, Culling, DrawAs, Key, Light, Measure, Method, Normals, Path,
    PlannerKind, Projection, Reductions, Settings,
};
pub use settings::{CuttingPlane, FlowSettings, Integrator, Kernel, TransferPoint, VolumeSettings};
pub use settings::{Filter, FilterKind};
pub use settings::{HullPriority, MeshSettings};
pub use stats::{CriticalKind, CriticalPoint, Culled, FrameStats, MeasuredError};

/// What Versine's own window and commands need besides. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::animator::{Animator, Finished, Planned};
    pub use crate::cells::{CellSummary, cell_summary};
    pub use crate::data::points::kept_value;
    pub use crate::grid_search::cheapest_grids;
    pub use crate::implicitize::{Equation, implicitize};
    pub use crate::model::{MeshSummary, check_hulls, drawn_mesh, mesh_summaries, plain_mesh};
    pub use crate::pick::readings;
    pub use crate::planner::FrameKind;
    pub use crate::renderer::{can_verify, has_charts};
    pub use crate::sampled::{
        FlowSummary, VolumeSummary, can_draw_as, flow_summary, transfer_at, transfer_color,
        volume_summary,
    };
    pub use crate::scene::data_facts;
    pub use crate::scene::revolved_measures;
    pub use crate::scene::veils;
    pub use crate::settings::{agree_on, mixed_settings};
    pub use crate::spline::{spline_file, spline_model, with_spline_model};
    pub use crate::technique::{generated_glsl, pick_control_point};
    pub use crate::tessellation::DEPTH_ALLOWANCE;
    pub use crate::texture::image_files;
    pub use versine_algebra::{Budget, DEFAULT_WORK_LIMIT, Progress};
}
