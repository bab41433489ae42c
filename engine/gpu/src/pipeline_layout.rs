//! A pipeline's layout, merged from the reflection of its stages.

use std::{collections::BTreeMap, sync::Arc};

use ash::vk;

use crate::{
    BindingKind, Result, Shader, Stage,
    device::Device,
    error::{Trying, check_limit, ensure},
    handle::Owned,
};

pub(crate) struct PipelineLayout {
    pub handle: Owned<vk::PipelineLayout>,
    pub set: Owned<vk::DescriptorSetLayout>,
    pub bindings: BTreeMap<u32, LayoutBinding>,
}

pub(crate) struct LayoutBinding {
    pub name: String,
    pub kind: BindingKind,
    pub min_size: u32,
    stages: vk::ShaderStageFlags,
}

impl BindingKind {
    pub(crate) fn descriptor_type(self) -> vk::DescriptorType {
        match self {
            Self::Uniform => vk::DescriptorType::UNIFORM_BUFFER,
            Self::Storage => vk::DescriptorType::STORAGE_BUFFER,
            Self::Texture2D | Self::Multisampled | Self::Texture3D => {
                vk::DescriptorType::COMBINED_IMAGE_SAMPLER
            }
        }
    }
}

impl PipelineLayout {
    pub fn new(device: &Arc<Device>, name: &str, shaders: &[&Shader]) -> Result<Self> {
        let mut bindings = BTreeMap::new();
        for shader in shaders {
            check_limits(device, shader)?;
            let stage = shader.stage().flag();
            for binding in &shader.reflection().bindings {
                let merged = bindings.entry(binding.number).or_insert(LayoutBinding {
                    name: binding.name.clone(),
                    kind: binding.kind,
                    min_size: 0,
                    stages: stage,
                });
                ensure!(
                    merged.kind == binding.kind,
                    "{name} declares binding {} as both {:?} and {:?}",
                    binding.number,
                    merged.kind,
                    binding.kind
                );
                merged.stages |= stage;
                merged.min_size = merged.min_size.max(binding.block.size);
            }
        }

        let entries: Vec<_> = (bindings.iter())
            .map(|(&number, binding)| {
                vk::DescriptorSetLayoutBinding::default()
                    .binding(number)
                    .descriptor_type(binding.kind.descriptor_type())
                    .descriptor_count(1)
                    .stage_flags(binding.stages)
            })
            .collect();
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&entries);
        // SAFETY: the binding numbers are distinct.
        let set = unsafe { device.raw.create_descriptor_set_layout(&info, None) };
        let set = Owned::new(device, set.trying("create a set layout")?, name);

        let sets = [set.raw];
        let is_compute = shaders.iter().any(|s| s.stage() == Stage::Compute);
        let round = is_compute.then_some(vk::PushConstantRange {
            stage_flags: vk::ShaderStageFlags::COMPUTE,
            offset: 0,
            size: 4,
        });
        let info = vk::PipelineLayoutCreateInfo::default()
            .set_layouts(&sets)
            .push_constant_ranges(round.as_slice());
        // SAFETY: the set layout is alive, and the counts are within the limits.
        let handle = unsafe { device.raw.create_pipeline_layout(&info, None) };
        Ok(Self {
            handle: Owned::new(device, handle.trying("create a pipeline layout")?, name),
            set,
            bindings,
        })
    }
}

fn check_limits(device: &Device, shader: &Shader) -> Result<()> {
    use vk::DescriptorType as Type;
    let limits = &device.adapter.limits;
    let textures = (limits.max_per_stage_descriptor_samplers)
        .min(limits.max_per_stage_descriptor_sampled_images);
    for (kind, limit) in [
        (
            Type::UNIFORM_BUFFER,
            limits.max_per_stage_descriptor_uniform_buffers,
        ),
        (
            Type::STORAGE_BUFFER,
            limits.max_per_stage_descriptor_storage_buffers,
        ),
        (Type::COMBINED_IMAGE_SAMPLER, textures),
    ] {
        let (name, bindings) = (shader.name(), shader.reflection().bindings.iter());
        let count = bindings
            .filter(|b| b.kind.descriptor_type() == kind)
            .count() as u64;
        check_limit(format_args!("the {kind:?} count of {name}"), count, limit)?;
    }
    Ok(())
}
