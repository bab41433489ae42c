//! A few numbers that shaders wrote, brought back with the results of their frame.

use std::sync::Arc;

use gpu_allocator::MemoryLocation;

use crate::{Result, Slice, buffer::RawBuffer, device::Device};

const LEAST_BYTES: u64 = 256;

/// A frame's host buffers, which later frames use again.
#[derive(Default)]
pub(crate) struct Readbacks {
    buffers: Vec<Arc<RawBuffer>>,
    /// The words that this frame copies into each of the first buffers.
    counts: Vec<usize>,
}

impl Readbacks {
    pub fn reset(&mut self) {
        self.counts.clear();
    }

    /// Where the next `size` bytes are to be copied.
    pub fn next(&mut self, device: &Arc<Device>, size: u64) -> Result<Slice> {
        let place = self.counts.len();
        if (self.buffers.get(place)).is_none_or(|buffer| buffer.capacity < size) {
            let room = size.max(LEAST_BYTES);
            let buffer = RawBuffer::new(device, "readback", room, MemoryLocation::GpuToCpu)?;
            self.buffers.truncate(place);
            self.buffers.push(Arc::new(buffer));
        }
        self.counts.push(size as usize / 4);
        Ok(Slice::new(self.buffers[place].clone(), 0, size))
    }

    /// # Safety
    /// The frame's fence must have signalled.
    pub unsafe fn read(&self) -> Result<Vec<Vec<u32>>> {
        // SAFETY: the caller's promise; each submission ends with a barrier for the host.
        let words = |(buffer, &count): (&Arc<RawBuffer>, _)| unsafe { buffer.words(count) };
        self.buffers.iter().zip(&self.counts).map(words).collect()
    }
}
