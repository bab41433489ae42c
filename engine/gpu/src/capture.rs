//! Transform feedback: the primitives of draws, written to a buffer.

use std::sync::Arc;

use ash::vk;
use bytemuck::Pod;
use gpu_allocator::MemoryLocation;

use crate::{Feature, Gpu, Result, buffer::RawBuffer, commands::Commands, error::check_limit};

/// Receives what shaders write to `xfb_buffer = 0` in a
/// [capture pass](crate::Frame::begin_capture). Primitives that do not fit are dropped whole.
/// Clones share the buffer.
#[derive(Clone)]
pub struct CaptureBuffer(pub(crate) Arc<Stream>);

pub(crate) struct Stream {
    data: RawBuffer,
    /// The number of bytes written, from which each draw continues.
    pub counter: RawBuffer,
}

impl CaptureBuffer {
    /// An empty buffer with room for `size` bytes.
    pub fn new(gpu: &Gpu, name: &str, size: u64) -> Result<Self> {
        let device = &gpu.device;
        device.require(Feature::TransformFeedback, name)?;
        let limit = device.limits().max_capture_bytes;
        check_limit(format_args!("the size in bytes of {name}"), size, limit)?;
        let data = RawBuffer::new(device, name, size, MemoryLocation::GpuToCpu)?;
        let counter = RawBuffer::new(device, name, 4, MemoryLocation::GpuToCpu)?;
        Commands::run_once(device, name, |commands| counter.record_zero(commands))?;
        Ok(Self(Arc::new(Stream { data, counter })))
    }

    /// Waits for all submitted frames and returns what the last capture wrote.
    pub fn read<T: Pod>(&self) -> Result<Vec<T>> {
        let (data, written) = (&self.0.data, self.0.counter.read::<u32>(4)?[0]);
        data.read(u64::from(written).min(data.capacity))
    }
}

impl Stream {
    /// Records `draw` so that its primitives are appended.
    ///
    /// # Safety
    /// Rendering must be open with a transform feedback pipeline bound, the frame must hold the
    /// stream, and a barrier must have followed the last write of the counter.
    pub unsafe fn append(&self, commands: &Commands, draw: impl FnOnce()) {
        let (api, raw) = (&commands.device().transform_feedback, commands.raw);
        let (data, counter) = (&self.data.handle.raw, &self.counter.handle.raw);
        let (start, size): (&vk::DeviceSize, _) = (&0, &self.data.capacity);
        // SAFETY: the caller's promise; a stream exists only where the extension is enabled, and
        // each pointer is to the one element that the count of 1 announces.
        unsafe {
            (api.cmd_bind_transform_feedback_buffers_ext)(raw, 0, 1, data, start, size);
            (api.cmd_begin_transform_feedback_ext)(raw, 0, 1, counter, start);
            draw();
            (api.cmd_end_transform_feedback_ext)(raw, 0, 1, counter, start);
        }
    }
}
