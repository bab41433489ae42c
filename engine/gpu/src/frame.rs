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
        self.run(pipeline, inputs, 1, |device, commands, _| {
            let [x, y, z] = groups;
            // SAFETY: `run` has bound the pipeline and its inputs, and the counts fit.
            unsafe { device.cmd_dispatch(commands, x, y, z) }
        })
    }

    /// Runs a pipeline once for each of `rounds`, which hold the three counts of work groups when
    /// their turn comes. The shader's push constant, if it has one, is the round's number.
    pub fn dispatch_indirect(
        &mut self,
        pipeline: &ComputePipeline,
        inputs: &Inputs,
        rounds: &[Slice],
    ) -> Result<()> {
        for counts in rounds {
            counts.check_command(3)?;
            self.hold_slice(counts)?;
        }
        self.run(pipeline, inputs, rounds.len(), |device, commands, round| {
            let (buffer, offset) = (rounds[round].buffer.handle.raw, rounds[round].offset);
            // SAFETY: as in `dispatch`; the frame holds the counts, which are aligned.
            unsafe { device.cmd_dispatch_indirect(commands, buffer, offset) }
        })
    }

    fn run(
        &mut self,
        pipeline: &ComputePipeline,
        inputs: &Inputs,
        rounds: usize,
        dispatch: impl Fn(&ash::Device, vk::CommandBuffer, usize),
    ) -> Result<()> {
        self.end_pass();
        self.bind(&pipeline.0, inputs)?;
        self.slot().commands.barrier();
        self.begin_scope(&pipeline.0.name);
        let commands = &self.slot().commands;
        let (device, layout) = (&commands.device().raw, pipeline.0.layout.handle.raw);
        for round in 0..rounds {
            if round > 0 {
                commands.barrier();
            }
            let (stage, number) = (vk::ShaderStageFlags::COMPUTE, (round as u32).to_ne_bytes());
            // SAFETY: the layout of every compute pipeline has a push constant of four bytes.
            unsafe { device.cmd_push_constants(commands.raw, layout, stage, 0, &number) };
            dispatch(device, commands.raw, round);
        }
        self.end_scope();
        Ok(())
    }

    /// Copies all of `from` to the start of `to`, which is part of another buffer.
    pub fn copy(&mut self, from: &impl AsRef<Slice>, to: &impl AsRef<Slice>) -> Result<()> {
        let (from, to) = (from.as_ref(), to.as_ref());
        ensure!(
            from.size() <= to.size() && !Arc::ptr_eq(&from.buffer, &to.buffer),
            "a copy needs another buffer with room for it"
        );
        self.hold_slice(from)?;
        self.hold_slice(to)?;
        if from.size() == 0 {
            return Ok(());
        }
        self.end_pass();
        let commands = &self.slot().commands;
        commands.barrier();
        let region = vk::BufferCopy {
            src_offset: from.offset,
            dst_offset: to.offset,
            size: from.size(),
        };
        let (source, destination) = (from.buffer.handle.raw, to.buffer.handle.raw);
        // SAFETY: no pass is open, and the frame holds two buffers that each contain the region.
        unsafe {
            (commands.device().raw).cmd_copy_buffer(commands.raw, source, destination, &[region]);
        }
        Ok(())
    }

    /// Fills a buffer with zeros.
    pub fn zero(&mut self, buffer: &crate::Buffer) -> Result<()> {
        self.hold_slice(buffer.as_ref())?;
        self.end_pass();
        let commands = &self.slot().commands;
        commands.barrier();
        buffer.as_ref().buffer.record_zero(commands);
        Ok(())
    }

    /// Adds what `data` holds at this point of the frame to the frame's results.
    pub fn read_back(&mut self, data: &impl AsRef<Slice>) -> Result<()> {
        let size = data.as_ref().size();
        let copy = self.frames.slot().readbacks.next(&self.device, size)?;
        self.copy(data, &copy)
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
