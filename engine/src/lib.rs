#![doc = include_str!("../../docs/library.md")]
#![warn(missing_docs)]

// The layers. Each imports only those before it.
mod base;

mod settings;

mod surface;

mod scene;

mod render;

mod overlay;

mod kinds;

// The facade, which may use them all.
mod animator;
mod dataset;
mod export;
mod grid_search;
mod keys;
mod listing;
mod open;
mod pick;
mod planner;
mod preview;
mod relevance;
mod renderer;
mod source;
mod window;

pub use base::camera::Camera;
pub use base::choices::{Axis, Colormap, Measure, Path, PlannerKind, Projection};
pub use base::color::Color;
pub use base::error::{Error, Mark, Result, SourceErrors};
pub use base::image::Image;
pub use base::stats::{CriticalKind, CriticalPoint, Culled, FrameStats, MeasuredError};
pub use dataset::Dataset;
pub use kinds::fields::{CellSummary, FlowSummary, VolumeSummary};
pub use kinds::implicit::Equation;
pub use kinds::mesh::MeshSummary;
pub use kinds::points::PointsSummary;
pub use listing::{PipelineListing, StageListing, StageStatistics};
pub use pick::Hit;
pub use render::shader_files::ShaderFiles;
pub use render::technique::FrameKind;
pub use renderer::{DeviceOptions, Renderer};
pub use scene::{Plot, PlotKind, Scene, Slider};
pub use settings::{
    AxisScale, BoxRule, Coloring, Culling, CuttingPlane, DrawAs, Filter, FilterKind, FlowSettings,
    HullPriority, Integrator, Kernel, Key, Light, MeshSettings, Method, Normals, Reductions,
    Settings, Spacing, TransferPoint, TriangleStyle, VolumeSettings,
};
pub use surface::chart::SurfacePoint;
pub use surface::mesh::{Mesh, MeshVertex};
pub use versine_progress::{Monitor, Progress, unwatched};
pub use window::{Presented, WindowRenderer};

/// What Versine's own window and commands need besides, since it is made of the inner crates'
/// types. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::animator::{Animator, Finished};
    pub use crate::base::color::PALETTE;
    pub use crate::kinds::mesh::{check_hulls, plain_mesh};
    pub use crate::kinds::spline::{pick_control_point, spline_model, with_spline_model};
}
