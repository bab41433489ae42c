//! Descriptor sets that last one frame.

use std::sync::Arc;

use ash::vk;

use crate::{
    BindingKind, Error, Inputs, Result, Slice,
    device::Device,
    error::{Trying, check_limit, ensure},
    handle::Owned,
    inputs::Resource,
    pipeline::Pipeline,
    pipeline_layout::LayoutBinding,
    texture::Sampled,
};

/// A pool has room for this many sets and this many descriptors of each type.
const POOL_SIZE: usize = 1024;

/// A frame's pools, which grow in number as needed.
#[derive(Default)]
pub(crate) struct Descriptors {
    pools: Vec<Owned<vk::DescriptorPool>>,
    current: usize,
    /// Descriptors of all types taken from the current pool, so that it never runs out.
    taken: usize,
}

enum Descriptor {
    Buffer([vk::DescriptorBufferInfo; 1]),
    Image([vk::DescriptorImageInfo; 1]),
}

impl Descriptors {
    /// # Safety
    /// No submitted work may still use a set.
    pub unsafe fn reset(&mut self) -> Result<()> {
        for pool in self.pools.iter().take(self.current + 1) {
            // SAFETY: the caller's promise.
            unsafe { (pool.device.raw).reset_descriptor_pool(pool.raw, Default::default()) }
                .trying("reset a descriptor pool")?;
        }
        (self.current, self.taken) = (0, 0);
        Ok(())
    }

    /// A set that binds `inputs`, whose resources must belong to the pipeline's device.
    pub fn set_for(&mut self, pipeline: &Pipeline, inputs: &Inputs) -> Result<vk::DescriptorSet> {
        let (device, bindings) = (&pipeline.handle.device, &pipeline.layout.bindings);
        let descriptors = (bindings.iter())
            .map(|(&number, binding)| describe(pipeline, number, binding, inputs))
            .collect::<Result<Vec<_>>>()?;
        let layouts = [pipeline.layout.set.raw];
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(self.pool_with_room(device, bindings.len())?)
            .set_layouts(&layouts);
        // SAFETY: the pool is this frame's alone, and the layout is alive.
        let set = unsafe { device.raw.allocate_descriptor_sets(&info) }
            .trying("allocate descriptors")?[0];
        device.name(set, &pipeline.name);
        let writes: Vec<_> = (bindings.iter().zip(&descriptors))
            .map(|((&number, binding), descriptor)| {
                let write = vk::WriteDescriptorSet::default()
                    .dst_set(set)
                    .dst_binding(number)
                    .descriptor_type(binding.kind.descriptor_type());
                match descriptor {
                    Descriptor::Buffer(info) => write.buffer_info(info),
                    Descriptor::Image(info) => write.image_info(info),
                }
            })
            .collect();
        // SAFETY: the set is new, and `describe` checked each descriptor against its binding.
        unsafe { device.raw.update_descriptor_sets(&writes, &[]) };
        Ok(set)
    }

    fn pool_with_room(&mut self, device: &Arc<Device>, count: usize) -> Result<vk::DescriptorPool> {
        if self.taken > 0 && self.taken + count > POOL_SIZE {
            (self.current, self.taken) = (self.current + 1, 0);
        }
        if self.current == self.pools.len() {
            let kinds = [
                BindingKind::Uniform,
                BindingKind::Storage,
                BindingKind::Texture2D,
            ];
            let sizes = kinds.map(|kind| vk::DescriptorPoolSize {
                ty: kind.descriptor_type(),
                descriptor_count: POOL_SIZE as u32,
            });
            let info = vk::DescriptorPoolCreateInfo::default()
                .max_sets(POOL_SIZE as u32)
                .pool_sizes(&sizes);
            // SAFETY: all counts are positive.
            let pool = unsafe { device.raw.create_descriptor_pool(&info, None) }
                .trying("create a descriptor pool")?;
            self.pools.push(Owned::new(device, pool, "descriptors"));
        }
        self.taken += count;
        Ok(self.pools[self.current].raw)
    }
}

fn describe(
    pipeline: &Pipeline,
    number: u32,
    binding: &LayoutBinding,
    inputs: &Inputs,
) -> Result<Descriptor> {
    let limits = &pipeline.handle.device.adapter.limits;
    let what = format_args!("binding {number} ({}) of {}", binding.name, pipeline.name);
    let buffer = |slice: &Slice, alignment: u64, max_size: u32| {
        let (size, min_size) = (slice.size(), binding.min_size);
        ensure!(
            size >= min_size.into(),
            "{what} needs {min_size} bytes, not {size}"
        );
        ensure!(
            slice.offset.is_multiple_of(alignment),
            "{what} must start at a multiple of {alignment} bytes"
        );
        check_limit(format_args!("the size in bytes of {what}"), size, max_size)?;
        Ok(Descriptor::Buffer([vk::DescriptorBufferInfo {
            buffer: slice.buffer.handle.raw,
            offset: slice.offset,
            // A range cannot be empty, and one byte holds no element.
            range: size.max(1),
        }]))
    };
    match (binding.kind, inputs.bindings.get(&number)) {
        (BindingKind::Uniform, Some(Resource::Buffer(slice))) => buffer(
            slice,
            limits.min_uniform_buffer_offset_alignment,
            limits.max_uniform_buffer_range,
        ),
        (BindingKind::Storage, Some(Resource::Buffer(slice))) => buffer(
            slice,
            limits.min_storage_buffer_offset_alignment,
            limits.max_storage_buffer_range,
        ),
        (kind, Some(Resource::Texture(texture))) if texture.0.kind == kind => {
            Ok(Descriptor::Image([vk::DescriptorImageInfo {
                sampler: texture.0.sampler.raw,
                image_view: texture.0.image.view.raw,
                image_layout: Sampled::LAYOUT,
            }]))
        }
        (kind, Some(_)) => Err(Error::Usage(format!("{what} must be a {kind:?}"))),
        (_, None) => Err(Error::Usage(format!("{what} is missing"))),
    }
}
