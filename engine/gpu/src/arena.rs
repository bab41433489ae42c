//! A frame's upload memory, handed out by bumping an offset.

use std::sync::Arc;

use gpu_allocator::MemoryLocation;

use crate::{Result, Slice, buffer::RawBuffer, device::Device};

const FIRST_CHUNK: u64 = 256 << 10;
/// Doubling stops here, so that one huge upload does not cost twice its size.
const LARGEST_DOUBLING: u64 = 64 << 20;
/// The largest offset alignment that a device may demand of uniform and storage buffers.
const ALIGNMENT: u64 = 256;

/// Holds only the newest chunk; older ones live as long as their slices. Chunks double, so soon
/// one holds a whole frame and nothing more is allocated.
#[derive(Default)]
pub(crate) struct Arena {
    chunk: Option<Arc<RawBuffer>>,
    used: u64,
}

impl Arena {
    /// Starts the chunk again, unless a slice of it survives in a caller's hands or in a frame.
    pub fn reset(&mut self) {
        if self.chunk.as_mut().and_then(Arc::get_mut).is_some() {
            self.used = 0;
        }
    }

    pub fn upload(&mut self, device: &Arc<Device>, bytes: &[u8]) -> Result<Slice> {
        let size = bytes.len() as u64;
        let chunk = match &self.chunk {
            Some(chunk) if self.used + size <= chunk.capacity => chunk.clone(),
            full => {
                let doubled = full.as_ref().map_or(FIRST_CHUNK, |full| 2 * full.capacity);
                let capacity = doubled.min(LARGEST_DOUBLING).max(size);
                let chunk = RawBuffer::new(device, "uploads", capacity, MemoryLocation::CpuToGpu)?;
                self.used = 0;
                self.chunk.insert(Arc::new(chunk)).clone()
            }
        };
        let offset = self.used;
        // SAFETY: no slice covers the bytes from `used` on, and the device sees only slices.
        unsafe { chunk.write(offset, bytes) }?;
        self.used = (offset + size.max(1)).next_multiple_of(ALIGNMENT);
        Ok(Slice::new(chunk, offset, size))
    }
}
