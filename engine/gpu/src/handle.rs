//! Ownership of a Vulkan handle.

use std::sync::Arc;

use ash::vk;

use crate::device::Device;

/// A named handle that keeps its device alive and is destroyed when dropped. Its owner must keep
/// it for as long as submitted work uses it.
pub(crate) struct Owned<H: Destroy> {
    pub raw: H,
    pub device: Arc<Device>,
}

impl<H: Destroy> Owned<H> {
    /// Takes over `raw`, which `device` has just created.
    pub fn new(device: &Arc<Device>, raw: H, name: &str) -> Self {
        device.name(raw, name);
        let device = device.clone();
        Self { raw, device }
    }
}

impl<H: Destroy> Drop for Owned<H> {
    fn drop(&mut self) {
        if !self.device.is_abandoned() {
            // SAFETY: this is the only owner, and it is dropped only after the work that used it.
            unsafe { self.raw.destroy(&self.device.raw) }
        }
    }
}

pub(crate) trait Destroy: vk::Handle + Copy {
    /// # Safety
    /// The handle must belong to `device`, be out of use, and never be used again.
    unsafe fn destroy(self, device: &ash::Device);
}

macro_rules! destroy_with {
    ($($handle:ident => $function:ident,)*) => {$(
        impl Destroy for vk::$handle {
            unsafe fn destroy(self, device: &ash::Device) {
                // SAFETY: the caller's promise.
                unsafe { device.$function(self, None) }
            }
        }
    )*};
}

destroy_with! {
    Buffer => destroy_buffer,
    CommandPool => destroy_command_pool,
    DescriptorPool => destroy_descriptor_pool,
    DescriptorSetLayout => destroy_descriptor_set_layout,
    Fence => destroy_fence,
    Image => destroy_image,
    ImageView => destroy_image_view,
    Pipeline => destroy_pipeline,
    PipelineLayout => destroy_pipeline_layout,
    QueryPool => destroy_query_pool,
    Sampler => destroy_sampler,
    Semaphore => destroy_semaphore,
    ShaderModule => destroy_shader_module,
}
