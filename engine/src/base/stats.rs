//! What a frame cost, and how true it was.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::{Measure, Path, PlannerKind};

/// Depth may be off by this many tolerances.
pub(crate) const DEPTH_ALLOWANCE: f64 = 4.0;
/// The same for what is missing or astray.
pub(crate) const DISTANCE_ALLOWANCE: f64 = 2.0;

/// The figures of one frame. It serialises to the JSON of `--stats`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FrameStats {
    /// The device's name.
    pub device: String,
    /// The path that was taken, which on a device without its stages is not the one asked for.
    pub path: Path,
    /// Who decided levels and culling. It is the CPU on the uniform path, and wherever shaders
    /// planned none of the surfaces.
    pub planner: PlannerKind,
    /// What set the levels.
    pub measure: Measure,
    /// The triangles of the scene without overlays, as the device counted them. Where it has no
    /// statistics queries, `statistics` is empty and this is the number that was asked of it.
    pub triangles: u64,
    /// How many of them are not part of a patch's regular grid, but join it to its neighbours or
    /// follow a cut. The rings that a tessellator makes by itself do not count.
    pub seam_triangles: u64,
    /// How many of them have corners or connections that the CPU made. They come from the vertex
    /// shader on every path.
    pub cpu_triangles: u64,
    /// How many of them have no area, where the error was measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub collapsed_triangles: Option<u64>,
    /// Those of them that shaders collapse in seams, which is known without measuring.
    #[doc(hidden)]
    #[serde(skip)]
    pub collapsed_in_seams: u64,
    /// The patches that were drawn.
    pub patches: u64,
    /// Those that were not.
    pub culled: Culled,
    /// The straight pieces that curves were drawn with. They never count as triangles.
    pub segments: u64,
    /// The tetrahedra of the levels that were drawn, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tetrahedra: Option<u64>,
    /// The area of the surfaces of revolution together, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area: Option<f64>,
    /// The volume that their profiles sweep.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<f64>,
    /// The columns and rows of each chart, on the uniform path.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub grid: Vec<[u32; 2]>,
    /// From the start of planning to the end of drawing, without compiling.
    pub frame_ms: f64,
    /// The CPU's part of that: all that the frame waits for before it is recorded.
    pub plan_ms: f64,
    /// The CPU time that another thread spent on work which this frame was the first to use.
    pub background_ms: f64,
    /// The bytes that the CPU sent for this frame, besides data files and images.
    pub uploaded_bytes: u64,
    /// The device's part, where it has timestamps.
    pub gpu_ms: Option<f64>,
    /// Compiling shaders and building pipelines. Zero where all were at hand.
    pub compile_ms: f64,
    /// Every counter of the device's statistics query.
    pub statistics: BTreeMap<String, u64>,
    /// The counters that this driver is known to get wrong.
    pub miscounted: Vec<String>,
    /// The measured error, where it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<MeasuredError>,
    /// The values at the ends of the colour bar, where colour shows a function.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color_range: Option<[f64; 2]>,
    /// Those of the Morse view, and of tetrahedral fields.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub critical_points: Vec<CriticalPoint>,
    /// Limits that were met and choices that were made, a sentence each.
    pub notices: Vec<String>,
}

/// The patches that each test dropped, as counted by whoever made it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Culled {
    /// Those outside the view.
    pub frustum: u64,
    /// Those that face away on a closed surface.
    pub backface: u64,
}

impl Culled {
    pub(crate) fn add(&mut self, other: Self) {
        self.frustum += other.frustum;
        self.backface += other.backface;
    }
}

/// The error of the triangles and segments that were drawn, against the `f64` truth, in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MeasuredError {
    /// The largest error on screen, at equal parameters. Beside a jump, crease or rim only
    /// `missing_px` and `stray_px` count.
    pub max_px: f64,
    /// The error that 99.9% of the triangles in view stay within.
    pub p999_px: f64,
    /// The largest error in depth, at the scale of the screen.
    pub max_depth_px: f64,
    /// The largest distance from a true point in view to what was drawn of its surface. Depth counts
    /// a quarter, and nothing counts more than the picture's diagonal.
    pub missing_px: f64,
    /// The same from a drawn point in view to the true surface.
    pub stray_px: f64,
    /// For equations: of the sampled pixels that show one or should, the share whose coverage differs
    /// from the truth, or whose depth does by more than the promise allows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub differing_pixels: Option<f64>,
    /// False on a device without transform feedback. The figures are then those of what was
    /// planned for it, and leave out its own rounding.
    pub captured: bool,
    /// How many of the triangles have no area. [`FrameStats::set_error`] reports it.
    #[serde(skip)]
    pub collapsed_triangles: u64,
}

/// A point where a function on a surface has no slope, or a vector field is zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CriticalPoint {
    /// What kind it is.
    pub kind: CriticalKind,
    /// The plot's index.
    pub chart: usize,
    /// The plot's arguments there. For a vector field they are zero, as is the value.
    pub at: [f64; 2],
    /// Where it lies.
    pub position: [f64; 3],
    /// The function's value.
    pub value: f64,
}

/// The kinds of critical point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CriticalKind {
    /// The function rises every way.
    Minimum,
    /// It rises some ways and falls others; or the flow comes some ways and goes others.
    Saddle,
    /// It falls every way.
    Maximum,
    /// The flow leaves every way.
    Source,
    /// It arrives from every way.
    Sink,
    /// A source about which it turns.
    SpiralSource,
    /// A sink about which it turns.
    SpiralSink,
    /// A saddle about which it turns.
    SpiralSaddle,
    /// It circles, and neither nears nor leaves the axis.
    Centre,
    /// The derivative does not tell.
    Degenerate,
}

impl MeasuredError {
    /// Whether it keeps the promise of a tolerance: that on screen, four times that in depth, and
    /// twice that in what is missing or astray.
    pub fn is_within(&self, tolerance: f64) -> bool {
        self.tolerance_kept() <= tolerance
    }

    /// The least tolerance whose promise it keeps.
    pub fn tolerance_kept(&self) -> f64 {
        let distance = self.missing_px.max(self.stray_px) / DISTANCE_ALLOWANCE;
        (self.max_px.max(self.max_depth_px / DEPTH_ALLOWANCE)).max(distance)
    }
}

impl FrameStats {
    /// Adds what [`Renderer::verify`](crate::Renderer::verify) found for the same frame.
    pub fn set_error(&mut self, error: MeasuredError) {
        (self.error, self.collapsed_triangles) = (Some(error), Some(error.collapsed_triangles));
    }

    /// Adds a notice, unless it is there already.
    pub(crate) fn note(&mut self, notice: &str) {
        if self.notices.iter().all(|known| known != notice) {
            self.notices.push(notice.to_owned());
        }
    }

    pub(crate) fn new(info: &versine_gpu::DeviceInfo, path: Path, measure: Measure) -> Self {
        Self {
            device: info.name.clone(),
            path,
            planner: PlannerKind::Cpu,
            measure,
            triangles: 0,
            seam_triangles: 0,
            cpu_triangles: 0,
            collapsed_triangles: None,
            collapsed_in_seams: 0,
            patches: 0,
            culled: Culled::default(),
            segments: 0,
            tetrahedra: None,
            area: None,
            volume: None,
            grid: Vec::new(),
            frame_ms: 0.0,
            plan_ms: 0.0,
            background_ms: 0.0,
            uploaded_bytes: 0,
            gpu_ms: None,
            compile_ms: 0.0,
            statistics: BTreeMap::new(),
            miscounted: info
                .quirks
                .miscounted
                .iter()
                .map(|counter| counter.name().to_owned())
                .collect(),
            error: None,
            color_range: None,
            critical_points: Vec::new(),
            notices: Vec::new(),
        }
    }
}
