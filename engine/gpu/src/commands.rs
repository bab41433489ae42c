//! A command buffer with its pool, and barriers.

use std::sync::Arc;

use ash::vk;

use crate::{
    Result,
    device::{Device, c_string},
    error::Trying,
    handle::Owned,
};

const ALL_STAGES: vk::PipelineStageFlags = vk::PipelineStageFlags::ALL_COMMANDS;
const WRITE: vk::AccessFlags = vk::AccessFlags::MEMORY_WRITE;
const READ_WRITE: vk::AccessFlags =
    vk::AccessFlags::from_raw(vk::AccessFlags::MEMORY_READ.as_raw() | WRITE.as_raw());

/// Its owner records only between `begin` and `end`, and from one thread at a time.
pub(crate) struct Commands {
    pub raw: vk::CommandBuffer,
    pool: Owned<vk::CommandPool>,
}

impl Commands {
    pub fn new(device: &Arc<Device>, name: &str) -> Result<Self> {
        let pool = new_pool(device, name)?;
        let info = vk::CommandBufferAllocateInfo::default()
            .command_pool(pool.raw)
            .command_buffer_count(1);
        // SAFETY: the pool is new and not shared.
        let buffers = unsafe { device.raw.allocate_command_buffers(&info) };
        let raw = buffers.trying("allocate a command buffer")?[0];
        device.name(raw, name);
        Ok(Self { raw, pool })
    }

    /// Records, submits and waits. The work runs after all that was submitted before.
    pub fn run_once(device: &Arc<Device>, name: &str, record: impl FnOnce(&Self)) -> Result<()> {
        puffin::profile_function!(name);
        let commands = Self::new(device, name)?;
        // SAFETY: the buffer is new.
        unsafe { commands.begin() }?;
        commands.barrier();
        record(&commands);
        commands.end()?;
        let buffers = [commands.raw];
        let work = vk::SubmitInfo::default().command_buffers(&buffers);
        // SAFETY: the caller holds what it recorded until this function returns, after the wait.
        let fence = unsafe { device.lock_queue().submit(&[work]) }?;
        fence.wait()
    }

    pub fn device(&self) -> &Arc<Device> {
        &self.pool.device
    }

    /// Discards what was recorded and starts again.
    ///
    /// # Safety
    /// The previous submission must have finished.
    pub unsafe fn begin(&self) -> Result<()> {
        let device = &self.device().raw;
        let info = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the pool's only buffer is not pending, by the caller's promise.
        unsafe {
            device
                .reset_command_pool(self.pool.raw, Default::default())
                .and_then(|()| device.begin_command_buffer(self.raw, &info))
        }
        .trying("begin recording")
    }

    /// Ends the recording, after making its writes visible to the host.
    pub fn end(&self) -> Result<()> {
        self.memory_barrier(vk::PipelineStageFlags::HOST, vk::AccessFlags::HOST_READ);
        // SAFETY: the buffer is recording, with no pass or query open.
        unsafe { self.device().raw.end_command_buffer(self.raw) }.trying("end recording")
    }

    /// Orders all that follows after all that came before. Not allowed inside rendering.
    pub fn barrier(&self) {
        self.memory_barrier(ALL_STAGES, READ_WRITE);
    }

    fn memory_barrier(&self, stage: vk::PipelineStageFlags, access: vk::AccessFlags) {
        let barrier = vk::MemoryBarrier::default()
            .src_access_mask(WRITE)
            .dst_access_mask(access);
        self.pipeline_barrier(stage, &[barrier], &[]);
    }

    /// Changes an image's layout, after all that came before. Not allowed inside rendering.
    pub fn transition(
        &self,
        image: vk::Image,
        aspect: vk::ImageAspectFlags,
        from: vk::ImageLayout,
        to: vk::ImageLayout,
    ) {
        let barrier = vk::ImageMemoryBarrier::default()
            .image(image)
            .subresource_range(crate::image::whole(aspect))
            .old_layout(from)
            .new_layout(to)
            .src_access_mask(WRITE)
            .dst_access_mask(READ_WRITE)
            .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
            .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED);
        self.pipeline_barrier(ALL_STAGES, &[], &[barrier]);
    }

    fn pipeline_barrier(
        &self,
        stage: vk::PipelineStageFlags,
        memory: &[vk::MemoryBarrier<'_>],
        images: &[vk::ImageMemoryBarrier<'_>],
    ) {
        let (device, flags) = (&self.device().raw, vk::DependencyFlags::empty());
        // SAFETY: the buffer is recording outside rendering, and its owner holds the images.
        unsafe {
            device.cmd_pipeline_barrier(self.raw, ALL_STAGES, stage, flags, memory, &[], images);
        }
    }

    pub fn begin_label(&self, name: &str) {
        if let Some(debug) = &self.device().debug {
            let name = c_string(name);
            let label = vk::DebugUtilsLabelEXT::default().label_name(&name);
            // SAFETY: the buffer is recording.
            unsafe { debug.cmd_begin_debug_utils_label(self.raw, &label) }
        }
    }

    pub fn end_label(&self) {
        if let Some(debug) = &self.device().debug {
            // SAFETY: the buffer is recording, and callers pair this with `begin_label`.
            unsafe { debug.cmd_end_debug_utils_label(self.raw) }
        }
    }
}

pub(crate) fn new_pool(device: &Arc<Device>, name: &str) -> Result<Owned<vk::CommandPool>> {
    let info = vk::CommandPoolCreateInfo::default()
        .flags(vk::CommandPoolCreateFlags::TRANSIENT)
        .queue_family_index(device.adapter.queue_family);
    // SAFETY: the family is the one the device was opened with.
    let pool = unsafe { device.raw.create_command_pool(&info, None) };
    Ok(Owned::new(
        device,
        pool.trying("create a command pool")?,
        name,
    ))
}
