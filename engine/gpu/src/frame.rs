//! The recording of one frame.

use std::{any::Any, sync::Arc};

use ash::vk;
use bytemuck::NoUninit;

use crate::{
    ComputePipeline, FrameId, Frames, Inputs, Result, Slice,
    buffer::as_bytes,
    device::Device,
    error::{check_limit, ensure},
    frames::Slot,
    inputs::Resource,
    pass::OpenPass,
    pipeline::Pipeline,
    queue::Fence,
};

/// A frame being recorded. Each pass and dispatch sees the writes of all before it. Dropping the
/// frame discards the recording.
#[must_use = "a frame does nothing until it is submitted"]
pub struct Frame<'a> {
    frames: &'a mut Frames,
    pub(crate) device: Arc<Device>,
    /// Kept here, not in the `Pass`, so that even a forgotten pass gets ended.
    pub(crate) pass: Option<OpenPass>,
}

impl<'a> Frame<'a> {
    pub(crate) fn new(frames: &'a mut Frames) -> Self {
        Self {
            device: frames.slot().commands.device().clone(),
            frames,
            pass: None,
        }
    }

    /// Copies `data` to memory that the GPU can read. The slice stays valid while it is held, but
    /// holding it beyond the frame keeps that memory from being reused.
    pub fn upload<T: NoUninit>(&mut self, data: &[T]) -> Result<Slice> {
        puffin::profile_function!();
        self.frames
            .slot()
            .arena
            .upload(&self.device, as_bytes(data))
    }

    /// Runs `groups` work groups, in a scope named after the pipeline.
    pub fn dispatch(
        &mut self,
        pipeline: &ComputePipeline,
        inputs: &Inputs,
        groups: [u32; 3],
    ) -> Result<()> {
        let name = &pipeline.0.name;
        for (count, limit) in groups.into_iter().zip(self.device.limits().max_work_groups) {
            check_limit(format_args!("the work group count of {name}"), count, limit)?;
        }
        self.end_pass();
        self.bind(&pipeline.0, inputs)?;
        self.slot().commands.barrier();
        self.begin_scope(name);
        let (commands, [x, y, z]) = (self.slot().commands.raw, groups);
        // SAFETY: no pass is open, the pipeline and its inputs are bound, and the counts fit.
        unsafe { self.device.raw.cmd_dispatch(commands, x, y, z) };
        self.end_scope();
        Ok(())
    }

    /// Opens a timed and labelled scope. Scopes nest; the first 127 of a frame are timed.
    pub fn begin_scope(&mut self, name: &str) {
        self.end_pass();
        let slot = self.slot();
        slot.queries.timer.begin(&slot.commands, name);
    }

    /// Closes the innermost scope, if any. Submitting closes the rest.
    pub fn end_scope(&mut self) {
        self.end_pass();
        let slot = self.slot();
        slot.queries.timer.end(&slot.commands, 1);
    }

    /// Hands the frame to the GPU, without waiting.
    pub fn submit(self) -> Result<FrameId> {
        self.submit_with(&[], &[]).map(|(id, _)| id)
    }

    /// Submits with colour output waiting on `wait`, if given. The caller keeps both semaphores
    /// alive.
    pub(crate) fn submit_with(
        mut self,
        wait: &[vk::Semaphore],
        signal: &[vk::Semaphore],
    ) -> Result<(FrameId, Arc<Fence>)> {
        puffin::profile_function!();
        self.end_pass();
        let slot = self.slot();
        slot.queries.end_frame(&slot.commands);
        slot.commands.end()?;
        let buffers = [slot.commands.raw];
        let stages = vec![vk::PipelineStageFlags::COLOR_ATTACHMENT_OUTPUT; wait.len()];
        let work = vk::SubmitInfo::default()
            .command_buffers(&buffers)
            .wait_semaphores(wait)
            .wait_dst_stage_mask(&stages)
            .signal_semaphores(signal);
        // SAFETY: the slot holds all that was recorded, and waits for the fence before letting go.
        let fence = Arc::new(unsafe { self.device.lock_queue().submit(&[work]) }?);
        Ok((self.frames.submitted(fence.clone()), fence))
    }

    pub(crate) fn slot(&mut self) -> &mut Slot {
        self.frames.slot()
    }

    /// Keeps `object`, which was made by `owner`, alive until the frame has finished.
    pub(crate) fn hold<T>(&mut self, object: &Arc<T>, owner: &Arc<Device>) -> Result<()>
    where
        T: Any + Send + Sync,
    {
        ensure!(
            Arc::ptr_eq(owner, &self.device),
            "a frame was given an object of another Gpu"
        );
        self.slot().held.push(object.clone());
        Ok(())
    }

    pub(crate) fn hold_slice(&mut self, slice: &Slice) -> Result<()> {
        self.hold(&slice.buffer, &slice.buffer.handle.device)
    }

    /// Binds a pipeline with its descriptors; on failure records nothing.
    pub(crate) fn bind(&mut self, pipeline: &Arc<Pipeline>, inputs: &Inputs) -> Result<()> {
        let (layout, point) = (&pipeline.layout, pipeline.bind_point);
        self.hold(pipeline, &pipeline.handle.device)?;
        for number in layout.bindings.keys() {
            match inputs.bindings.get(number) {
                Some(Resource::Buffer(slice)) => self.hold_slice(slice)?,
                Some(Resource::Texture(texture)) => {
                    self.hold(&texture.0, &texture.0.sampler.device)?;
                }
                None => {}
            }
        }
        let set = (!layout.bindings.is_empty())
            .then(|| self.slot().descriptors.set_for(pipeline, inputs))
            .transpose()?;
        let commands = self.slot().commands.raw;
        let device = &self.device.raw;
        // SAFETY: the frame holds the pipeline and the set's resources, and the set was made for
        // this layout.
        unsafe {
            device.cmd_bind_pipeline(commands, point, pipeline.handle.raw);
            if let Some(set) = set {
                device.cmd_bind_descriptor_sets(commands, point, layout.handle.raw, 0, &[set], &[]);
            }
        }
        Ok(())
    }
}
