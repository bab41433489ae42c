//! Graphics and compute pipelines. Any thread may create them while another records.

use std::sync::Arc;

use ash::vk;

use crate::{
    Feature, Gpu, Result, Scalar, Shader, Stage, VertexInput,
    device::Device,
    error::{Trying, check_limit, ensure},
    handle::Owned,
    pipeline_layout::PipelineLayout,
    spirv,
    target::{COLOR_FORMAT, DEPTH_FORMAT},
};

mod desc;
mod executable;

pub use desc::{Blend, Depth, DepthBias, Facing, GraphicsDesc, PolygonMode, Topology, VertexRate};
pub use executable::Executable;

/// What both kinds of pipeline consist of.
pub(crate) struct Pipeline {
    pub name: String,
    pub handle: Owned<vk::Pipeline>,
    pub layout: PipelineLayout,
    pub bind_point: vk::PipelineBindPoint,
}

/// The attachments that a pipeline and a pass must agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Output {
    Capture,
    Target {
        samples: u32,
    },
    /// A target without its depth.
    Color {
        samples: u32,
    },
    Window(vk::Format),
}

impl Output {
    fn of(desc: &GraphicsDesc<'_>) -> Self {
        match desc.shader(Stage::Fragment) {
            Some(_) if desc.depth == Depth::Sampled => Self::Color {
                samples: desc.samples,
            },
            Some(_) => Self::Target {
                samples: desc.samples,
            },
            None => Self::Capture,
        }
    }
}

/// A pipeline to draw with. Clones are cheap.
#[derive(Clone)]
pub struct GraphicsPipeline {
    pub(crate) pipeline: Arc<Pipeline>,
    pub(crate) output: Output,
    pub(crate) vertex_stride: u32,
    pub(crate) vertex_rate: VertexRate,
    pub(crate) has_transform_feedback: bool,
    pub(crate) is_mesh: bool,
}

/// True for clones of one pipeline.
impl PartialEq for GraphicsPipeline {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.pipeline, &other.pipeline)
    }
}

impl GraphicsPipeline {
    /// Whether a mesh shader makes its triangles.
    pub fn is_mesh(&self) -> bool {
        self.is_mesh
    }

    /// What the driver makes of such a pipeline. Empty where it does not tell.
    pub fn executables(gpu: &Gpu, desc: &GraphicsDesc<'_>) -> Result<Vec<Executable>> {
        executable::of(&gpu.device, |flags| {
            Ok(Self::build(&gpu.device, desc, Output::of(desc), flags)?.pipeline)
        })
    }

    /// Builds a pipeline whose layout and vertex format come from its shaders.
    pub fn new(gpu: &Gpu, desc: &GraphicsDesc<'_>) -> Result<Self> {
        Self::with_output(&gpu.device, desc, Output::of(desc))
    }

    pub(crate) fn with_output(
        device: &Arc<Device>,
        desc: &GraphicsDesc<'_>,
        output: Output,
    ) -> Result<Self> {
        Self::build(device, desc, output, vk::PipelineCreateFlags::empty())
    }

    fn build(
        device: &Arc<Device>,
        desc: &GraphicsDesc<'_>,
        output: Output,
        flags: vk::PipelineCreateFlags,
    ) -> Result<Self> {
        puffin::profile_function!(desc.name);
        let vertex = desc.check(device)?.reflection();
        let modules = (desc.shaders.iter())
            .map(|shader| Module::new(device, shader))
            .collect::<Result<Vec<_>>>()?;
        let stages: Vec<_> = modules.iter().map(Module::stage_info).collect();
        let layout = PipelineLayout::new(device, desc.name, desc.shaders)?;

        let attributes = (vertex.vertex_inputs.iter())
            .map(|input| attribute(device, input))
            .collect::<Result<Vec<_>>>()?;
        let buffers = [vk::VertexInputBindingDescription::default()
            .stride(vertex.vertex_stride())
            .input_rate(desc.vertex_rate.raw())];
        let vertex_input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(if attributes.is_empty() { &[] } else { &buffers })
            .vertex_attribute_descriptions(&attributes);
        let assembly =
            vk::PipelineInputAssemblyStateCreateInfo::default().topology(desc.topology.raw());
        let tessellation = vk::PipelineTessellationStateCreateInfo::default()
            .patch_control_points(desc.topology.patch_size().unwrap_or(1));
        let viewport = vk::PipelineViewportStateCreateInfo::default()
            .viewport_count(1)
            .scissor_count(1);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let rasterization = desc
            .rasterization()
            .rasterizer_discard_enable(output == Output::Capture);

        let (colors, depth_format, samples) = match output {
            Output::Capture => (vec![], vk::Format::UNDEFINED, 1),
            Output::Target { samples } => (vec![COLOR_FORMAT], DEPTH_FORMAT, samples),
            Output::Color { samples } => (vec![COLOR_FORMAT], vk::Format::UNDEFINED, samples),
            Output::Window(format) => (vec![format], vk::Format::UNDEFINED, 1),
        };
        let multisample = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(device.sample_count(samples)?);
        let depth = desc.depth.raw();
        let blends = vec![desc.blend.raw(); colors.len()];
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
        let mut rendering = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(&colors)
            .depth_attachment_format(depth_format);

        let info = [vk::GraphicsPipelineCreateInfo::default()
            .flags(flags)
            .stages(&stages)
            .layout(layout.handle.raw)
            .vertex_input_state(&vertex_input)
            .input_assembly_state(&assembly)
            .tessellation_state(&tessellation)
            .viewport_state(&viewport)
            .dynamic_state(&dynamic)
            .rasterization_state(&rasterization)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .push_next(&mut rendering)];
        let no_cache = vk::PipelineCache::null();
        // SAFETY: stages, features and limits were checked, and the layout is the shaders' own.
        let created = unsafe { device.raw.create_graphics_pipelines(no_cache, &info, None) };
        let raw = created
            .map_err(|(_, code)| code)
            .trying("create a pipeline")?[0];
        let last_vertex_stage = [Stage::Geometry, Stage::TessEvaluation]
            .into_iter()
            .find_map(|stage| desc.shader(stage))
            .map_or(vertex, Shader::reflection);
        Ok(Self {
            pipeline: Arc::new(Pipeline {
                name: desc.name.into(),
                handle: Owned::new(device, raw, desc.name),
                layout,
                bind_point: vk::PipelineBindPoint::GRAPHICS,
            }),
            output,
            vertex_stride: vertex.vertex_stride(),
            vertex_rate: desc.vertex_rate,
            is_mesh: desc.shader(Stage::Mesh).is_some(),
            has_transform_feedback: (last_vertex_stage.features)
                .contains(&Feature::TransformFeedback),
        })
    }
}

/// A pipeline to dispatch. Clones are cheap.
#[derive(Clone)]
pub struct ComputePipeline(pub(crate) Arc<Pipeline>);

impl ComputePipeline {
    /// Builds a pipeline that takes its name and layout from `shader`.
    pub fn new(gpu: &Gpu, shader: &Shader) -> Result<Self> {
        Self::build(gpu, shader, vk::PipelineCreateFlags::empty())
    }

    /// See [`GraphicsPipeline::executables`].
    pub fn executables(gpu: &Gpu, shader: &Shader) -> Result<Vec<Executable>> {
        executable::of(&gpu.device, |flags| Ok(Self::build(gpu, shader, flags)?.0))
    }

    fn build(gpu: &Gpu, shader: &Shader, flags: vk::PipelineCreateFlags) -> Result<Self> {
        let (device, name) = (&gpu.device, shader.name());
        puffin::profile_function!(name);
        let stage = shader.stage();
        ensure!(stage == Stage::Compute, "{name} is a {stage:?} shader");
        let module = Module::new(device, shader)?;
        let layout = PipelineLayout::new(device, name, &[shader])?;
        let info = [vk::ComputePipelineCreateInfo::default()
            .flags(flags)
            .stage(module.stage_info())
            .layout(layout.handle.raw)];
        let no_cache = vk::PipelineCache::null();
        // SAFETY: the stage and its features were checked, and the layout is the shader's own.
        let created = unsafe { device.raw.create_compute_pipelines(no_cache, &info, None) };
        let raw = created
            .map_err(|(_, code)| code)
            .trying("create a pipeline")?[0];
        Ok(Self(Arc::new(Pipeline {
            name: name.into(),
            handle: Owned::new(device, raw, name),
            layout,
            bind_point: vk::PipelineBindPoint::COMPUTE,
        })))
    }
}

/// A shader on the device, needed only while a pipeline is created.
struct Module(Owned<vk::ShaderModule>, Stage);

impl Module {
    fn new(device: &Arc<Device>, shader: &Shader) -> Result<Self> {
        for &feature in &shader.reflection().features {
            device.require(feature, shader.name())?;
        }
        let patched =
            (device.has(Feature::NanPreserve)).then(|| spirv::preserving_nan(shader.spirv()));
        let code = patched.as_deref().unwrap_or(shader.spirv());
        let info = vk::ShaderModuleCreateInfo::default().code(code);
        // SAFETY: the code is shaderc's output, and the features it needs are enabled.
        let raw =
            unsafe { device.raw.create_shader_module(&info, None) }.trying("load a shader")?;
        Ok(Self(Owned::new(device, raw, shader.name()), shader.stage()))
    }

    fn stage_info(&self) -> vk::PipelineShaderStageCreateInfo<'static> {
        vk::PipelineShaderStageCreateInfo::default()
            .stage(self.1.flag())
            .module(self.0.raw)
            .name(c"main")
    }
}

/// Every device accepts these twelve formats in vertex buffers.
fn attribute(device: &Device, input: &VertexInput) -> Result<vk::VertexInputAttributeDescription> {
    use vk::Format as F;
    let (name, location) = (&input.name, input.location);
    let highest = device.adapter.limits.max_vertex_input_attributes - 1;
    check_limit(format_args!("the location of {name}"), location, highest)?;
    let [float, int, uint] = match input.components {
        1 => [F::R32_SFLOAT, F::R32_SINT, F::R32_UINT],
        2 => [F::R32G32_SFLOAT, F::R32G32_SINT, F::R32G32_UINT],
        3 => [F::R32G32B32_SFLOAT, F::R32G32B32_SINT, F::R32G32B32_UINT],
        _ => [
            F::R32G32B32A32_SFLOAT,
            F::R32G32B32A32_SINT,
            F::R32G32B32A32_UINT,
        ],
    };
    Ok(vk::VertexInputAttributeDescription::default()
        .location(location)
        .offset(input.offset)
        .format(match input.scalar {
            Scalar::Float => float,
            Scalar::Int => int,
            Scalar::Uint => uint,
        }))
}
