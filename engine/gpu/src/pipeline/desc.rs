//! The description of a graphics pipeline, and its Vulkan spelling.

use ash::vk;

use crate::{
    Error, Feature, Result, Shader, Stage,
    device::Device,
    error::{check_limit, ensure},
};

/// Describes a [`GraphicsPipeline`](crate::GraphicsPipeline). A triangle
/// that is counter-clockwise in the picture is front-facing.
#[derive(Clone, Copy, Debug)]
pub struct GraphicsDesc<'a> {
    /// For messages and debuggers.
    pub name: &'a str,
    /// A vertex or a mesh shader and any others, in any order. Without a fragment shader nothing is
    /// rasterised, and the pipeline is for [`Frame::begin_capture`](crate::Frame::begin_capture).
    pub shaders: &'a [&'a Shader],
    /// How vertices form primitives.
    pub topology: Topology,
    /// What steps through the vertex buffer.
    pub vertex_rate: VertexRate,
    /// Filled or outlined triangles.
    pub polygon_mode: PolygonMode,
    /// The triangles that are not rasterised.
    pub culled: Option<Facing>,
    /// The use of the depth buffer.
    pub depth: Depth,
    /// An offset to the depth of triangles.
    pub depth_bias: Option<DepthBias>,
    /// How colours combine.
    pub blend: Blend,
    /// The sample count of the targets it will draw on.
    pub samples: u32,
}

impl Default for GraphicsDesc<'_> {
    /// Opaque, filled, depth-tested triangles with one sample.
    fn default() -> Self {
        Self {
            name: "pipeline",
            shaders: &[],
            topology: Topology::Triangles,
            vertex_rate: VertexRate::Vertex,
            polygon_mode: PolygonMode::Fill,
            culled: None,
            depth: Depth::TestAndWrite,
            depth_bias: None,
            blend: Blend::Off,
            samples: 1,
        }
    }
}

impl<'a> GraphicsDesc<'a> {
    pub(super) fn shader(&self, stage: Stage) -> Option<&'a Shader> {
        self.shaders.iter().copied().find(|s| s.stage() == stage)
    }

    /// Checks that the parts fit each other and the device, and returns the vertex or mesh shader.
    pub(super) fn check(&self, device: &Device) -> Result<&'a Shader> {
        let name = self.name;
        let count = |stage| self.shaders.iter().filter(|s| s.stage() == stage).count();
        ensure!(
            count(Stage::Compute) == 0 && self.shaders.iter().all(|s| count(s.stage()) == 1),
            "{name} has a compute shader, or two shaders for one stage"
        );
        let patch_size = self.topology.patch_size();
        let expected = usize::from(patch_size.is_some());
        ensure!(
            count(Stage::TessControl) == expected && count(Stage::TessEvaluation) == expected,
            "{name} must have patches and both tessellation stages, or none of the three"
        );
        if let Some(size) = patch_size {
            device.require(Feature::Tessellation, name)?;
            ensure!(size > 0, "{name} has patches without control points");
            let limit = device.limits().max_patch_size;
            check_limit(format_args!("the patch size of {name}"), size, limit)?;
        }
        match self.polygon_mode {
            PolygonMode::Fill => {}
            PolygonMode::Line => device.require(Feature::LineMode, name)?,
            PolygonMode::Point => device.require(Feature::PointMode, name)?,
        }
        let is_mixed = self.shaders.iter().any(|own| own.stage().is_for_meshes())
            && self
                .shaders
                .iter()
                .any(|own| !own.stage().is_for_meshes() && own.stage() != Stage::Fragment);
        ensure!(!is_mixed, "{name} has both mesh and vertex stages");
        (self.shader(Stage::Vertex).or(self.shader(Stage::Mesh)))
            .ok_or_else(|| Error::Usage(format!("{name} has no vertex shader")))
    }

    pub(super) fn rasterization(&self) -> vk::PipelineRasterizationStateCreateInfo<'static> {
        let bias = self.depth_bias.unwrap_or_default();
        vk::PipelineRasterizationStateCreateInfo::default()
            .polygon_mode(match self.polygon_mode {
                PolygonMode::Fill => vk::PolygonMode::FILL,
                PolygonMode::Line => vk::PolygonMode::LINE,
                PolygonMode::Point => vk::PolygonMode::POINT,
            })
            .cull_mode(match self.culled {
                None => vk::CullModeFlags::NONE,
                Some(Facing::Front) => vk::CullModeFlags::FRONT,
                Some(Facing::Back) => vk::CullModeFlags::BACK,
            })
            .front_face(vk::FrontFace::COUNTER_CLOCKWISE)
            .line_width(1.0)
            .depth_bias_enable(self.depth_bias.is_some())
            .depth_bias_constant_factor(bias.constant)
            .depth_bias_slope_factor(bias.slope)
    }
}

/// How vertices form primitives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topology {
    /// One each; the shader must write `gl_PointSize`.
    Points,
    /// Three each.
    Triangles,
    /// Each vertex with the two before it.
    TriangleStrip,
    /// This many each, for tessellation.
    Patches(u32),
}

impl Topology {
    pub(super) fn patch_size(self) -> Option<u32> {
        match self {
            Self::Patches(size) => Some(size),
            _ => None,
        }
    }

    pub(super) fn raw(self) -> vk::PrimitiveTopology {
        match self {
            Self::Points => vk::PrimitiveTopology::POINT_LIST,
            Self::Triangles => vk::PrimitiveTopology::TRIANGLE_LIST,
            Self::TriangleStrip => vk::PrimitiveTopology::TRIANGLE_STRIP,
            Self::Patches(_) => vk::PrimitiveTopology::PATCH_LIST,
        }
    }
}

/// What steps through the vertex buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VertexRate {
    /// An element for each vertex.
    Vertex,
    /// An element for each instance.
    Instance,
}

impl VertexRate {
    pub(super) fn raw(self) -> vk::VertexInputRate {
        match self {
            Self::Vertex => vk::VertexInputRate::VERTEX,
            Self::Instance => vk::VertexInputRate::INSTANCE,
        }
    }
}

/// Which way a triangle turns in the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Facing {
    /// Counter-clockwise.
    Front,
    /// Clockwise.
    Back,
}

/// How triangles are rasterised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PolygonMode {
    /// Their insides.
    Fill,
    /// Their edges; needs [`Feature::LineMode`].
    Line,
    /// Their corners; needs [`Feature::PointMode`], and a shader that writes `gl_PointSize`.
    Point,
}

/// The use of the depth buffer. Depth is reversed: greater is nearer, and equal passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Depth {
    /// Neither hidden nor hiding.
    Off,
    /// Hidden by what is nearer, but hiding nothing.
    Test,
    /// Hidden and hiding.
    TestAndWrite,
    /// It is no attachment, so that shaders may read it: see [`Frame::begin_color_pass`](crate::Frame::begin_color_pass).
    Sampled,
}

impl Depth {
    pub(super) fn raw(self) -> vk::PipelineDepthStencilStateCreateInfo<'static> {
        vk::PipelineDepthStencilStateCreateInfo::default()
            .depth_test_enable(matches!(self, Self::Test | Self::TestAndWrite))
            .depth_write_enable(self == Self::TestAndWrite)
            .depth_compare_op(vk::CompareOp::GREATER_OR_EQUAL)
    }
}

/// An offset to depth. Positive values move towards the camera.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DepthBias {
    /// In units of the smallest difference that the depth buffer resolves.
    pub constant: f32,
    /// In units of the triangle's change of depth over a pixel.
    pub slope: f32,
}

/// How a fragment's colour combines with the target's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blend {
    /// It replaces it.
    Off,
    /// It lies over it, and is already multiplied by its alpha.
    Premultiplied,
}

impl Blend {
    pub(super) fn raw(self) -> vk::PipelineColorBlendAttachmentState {
        vk::PipelineColorBlendAttachmentState::default()
            .color_write_mask(vk::ColorComponentFlags::RGBA)
            .blend_enable(self == Self::Premultiplied)
            .src_color_blend_factor(vk::BlendFactor::ONE)
            .dst_color_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
            .src_alpha_blend_factor(vk::BlendFactor::ONE)
            .dst_alpha_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
    }
}
