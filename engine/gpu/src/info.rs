//! What a device is and can do, as plain data.

use std::{fmt, str::FromStr};

use ash::vk;

use crate::Counter;

/// A description of one device.
#[derive(Clone, Debug)]
pub struct DeviceInfo {
    /// Its place in [`list_devices`](crate::list_devices).
    pub index: usize,
    /// The product name.
    pub name: String,
    /// Discrete, integrated and so on.
    pub kind: DeviceKind,
    /// The driver's name and version.
    pub driver: String,
    /// Major, minor and patch version of Vulkan.
    pub api_version: [u32; 3],
    /// The optional features present. A [`Gpu`](crate::Gpu) leaves out the masked ones.
    pub features: Vec<Feature>,
    /// Its limits.
    pub limits: Limits,
    /// Known faults of its driver.
    pub quirks: Quirks,
    /// Why it cannot be used, if it cannot.
    pub unusable: Option<String>,
}

impl DeviceInfo {
    /// Whether `feature` can be used.
    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// Whether the CPU does the drawing.
    pub fn is_software(&self) -> bool {
        self.kind == DeviceKind::Software
    }
}

/// The kinds of device, most preferred first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DeviceKind {
    /// A card with its own memory.
    Discrete,
    /// A GPU that shares the CPU's memory.
    Integrated,
    /// A virtual machine's GPU.
    Virtual,
    /// None of the others.
    Other,
    /// A rasteriser that runs on the CPU.
    Software,
}

impl fmt::Display for DeviceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Discrete => "discrete",
            Self::Integrated => "integrated",
            Self::Virtual => "virtual",
            Self::Other => "other",
            Self::Software => "software",
        })
    }
}

/// Something that not every device has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    /// Tessellation control and evaluation stages.
    Tessellation,
    /// The geometry stage.
    Geometry,
    /// Capture of primitives into a [`CaptureBuffer`](crate::CaptureBuffer).
    TransformFeedback,
    /// Pipeline statistics queries.
    Statistics,
    /// Timestamp queries.
    Timestamps,
    /// [`PolygonMode::Line`](crate::PolygonMode::Line).
    LineMode,
    /// Writes to storage buffers from the stages before rasterisation.
    VertexStores,
    /// The same from fragment shaders.
    FragmentStores,
    /// Doubles in shaders. It is reported, but never enabled.
    Float64,
    /// Linear filtering of textures that hold `f32`.
    FloatFiltering,
    /// A promise that shaders keep NaN and infinities.
    NanPreserve,
    /// Task and mesh stages.
    MeshShader,
    /// [`PolygonMode::Point`](crate::PolygonMode::Point), with a size that any stage may set.
    PointMode,
    /// The driver tells what it has made of a [pipeline](crate::GraphicsPipeline::executables).
    ExecutableProperties,
}

impl Feature {
    /// Every feature.
    pub const ALL: [Self; 14] = [
        Self::Tessellation,
        Self::Geometry,
        Self::TransformFeedback,
        Self::Statistics,
        Self::Timestamps,
        Self::LineMode,
        Self::VertexStores,
        Self::FragmentStores,
        Self::Float64,
        Self::FloatFiltering,
        Self::NanPreserve,
        Self::MeshShader,
        Self::PointMode,
        Self::ExecutableProperties,
    ];

    /// The name that is displayed and parsed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tessellation => "tessellation",
            Self::Geometry => "geometry",
            Self::TransformFeedback => "transform-feedback",
            Self::Statistics => "statistics",
            Self::Timestamps => "timestamps",
            Self::LineMode => "line-mode",
            Self::VertexStores => "vertex-stores",
            Self::FragmentStores => "fragment-stores",
            Self::Float64 => "float64",
            Self::FloatFiltering => "float-filtering",
            Self::NanPreserve => "nan-preserve",
            Self::MeshShader => "mesh",
            Self::PointMode => "point-mode",
            Self::ExecutableProperties => "executable-properties",
        }
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Feature {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|known| known.name() == name);
        found.ok_or_else(|| {
            let known = Self::ALL.map(Self::name).join(", ");
            format!("unknown feature \"{name}\"; the features are {known}")
        })
    }
}

/// The limits that callers plan around. Those of an absent feature are zero.
#[derive(Clone, Debug)]
pub struct Limits {
    /// The highest tessellation level.
    pub max_tessellation_level: u32,
    /// Control points in a patch.
    pub max_patch_size: u32,
    /// Vertices that one geometry invocation may emit.
    pub max_geometry_output_vertices: u32,
    /// The longest side of a target or 2D texture, in pixels.
    pub max_image_size: u32,
    /// The longest side of a 3D texture.
    pub max_image_size_3d: u32,
    /// Width and height of the largest viewport.
    pub max_viewport: [u32; 2],
    /// The sample counts that a target may have, ascending.
    pub sample_counts: Vec<u32>,
    /// Storage buffers in one shader.
    pub max_storage_buffers: u32,
    /// Bytes in one uniform binding.
    pub max_uniform_range: u32,
    /// Bytes in one storage binding.
    pub max_storage_range: u32,
    /// Bytes in one buffer or image.
    pub max_allocation: u64,
    /// Bytes in a capture buffer.
    pub max_capture_bytes: u64,
    /// Work groups of a dispatch along each axis.
    pub max_work_groups: [u32; 3],
}

/// Known faults of a driver.
#[derive(Clone, Debug, Default)]
pub struct Quirks {
    /// Statistics counters whose values should not be believed.
    pub miscounted: &'static [Counter],
    /// Whether reading a frame's queries waits for later frames too.
    pub queries_wait_for_idle: bool,
}

impl Quirks {
    /// The one list of driver quirks.
    pub(crate) fn of(driver: vk::DriverId) -> Self {
        match driver {
            // Measured on Mesa 22.3.
            vk::DriverId::MESA_LLVMPIPE => Self {
                miscounted: &[
                    Counter::GeometryInvocations, // ignores instanced invocations
                    Counter::ClippingPrimitives,  // counted after culling
                    Counter::FragmentInvocations, // inflated
                ],
                queries_wait_for_idle: true,
            },
            _ => Self::default(),
        }
    }
}
