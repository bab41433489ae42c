//! Buffers and ranges of them. Every buffer can serve every purpose.

use std::sync::Arc;

use ash::vk;
use bytemuck::{NoUninit, Pod};
use gpu_allocator::MemoryLocation;

use crate::{
    Error, Feature, Gpu, Result,
    commands::Commands,
    device::Device,
    error::{Trying, check_limit, ensure},
    handle::Owned,
    memory::Memory,
};

/// A buffer that lasts beyond a frame. Clones share it.
#[derive(Clone)]
pub struct Buffer(Slice);

impl Buffer {
    /// A device-local copy of `data`. Waits for the upload.
    pub fn from_data<T: NoUninit>(gpu: &Gpu, name: &str, data: &[T]) -> Result<Self> {
        let staging = RawBuffer::staging(&gpu.device, name, as_bytes(data))?;
        let size = size_of_val(data) as u64;
        let buffer = RawBuffer::new(&gpu.device, name, size, MemoryLocation::GpuOnly)?;
        staging.copy_to(&buffer, size)?;
        Ok(Self(Slice::new(Arc::new(buffer), 0, size)))
    }

    /// `size` bytes of device-local zeros, for shaders to write.
    pub fn zeroed(gpu: &Gpu, name: &str, size: u64) -> Result<Self> {
        let buffer = RawBuffer::new(&gpu.device, name, size, MemoryLocation::GpuOnly)?;
        Commands::run_once(&gpu.device, name, |commands| buffer.record_zero(commands))?;
        Ok(Self(Slice::new(Arc::new(buffer), 0, size)))
    }

    /// A copy of `data` in memory that both sides can reach, for what is read a few times a frame.
    /// It does not wait.
    pub fn mapped<T: NoUninit>(gpu: &Gpu, name: &str, data: &[T]) -> Result<Self> {
        let buffer = RawBuffer::staging(&gpu.device, name, as_bytes(data))?;
        Ok(Self(Slice::new(
            Arc::new(buffer),
            0,
            size_of_val(data) as u64,
        )))
    }

    /// `size` device-local bytes that hold anything until they are written. It does not wait.
    pub fn scratch(gpu: &Gpu, name: &str, size: u64) -> Result<Self> {
        let buffer = RawBuffer::new(&gpu.device, name, size, MemoryLocation::GpuOnly)?;
        Ok(Self(Slice::new(Arc::new(buffer), 0, size)))
    }

    /// The size in bytes.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// Waits for all submitted work and returns the contents, as whole elements.
    pub fn read<T: Pod>(&self) -> Result<Vec<T>> {
        self.0.buffer.read(self.0.size)
    }
}

impl AsRef<Slice> for Buffer {
    fn as_ref(&self) -> &Slice {
        &self.0
    }
}

/// A range of a buffer, which it keeps alive: uniform, storage, vertex or index data.
#[derive(Clone)]
pub struct Slice {
    pub(crate) buffer: Arc<RawBuffer>,
    pub(crate) offset: u64,
    size: u64,
}

impl Slice {
    pub(crate) fn new(buffer: Arc<RawBuffer>, offset: u64, size: u64) -> Self {
        Self {
            buffer,
            offset,
            size,
        }
    }

    /// The size in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// `size` of its bytes, from `offset` on.
    pub fn part(&self, offset: u64, size: u64) -> Result<Self> {
        let fits = offset.checked_add(size).is_some_and(|end| end <= self.size);
        ensure!(fits, "a part reaches beyond its buffer");
        Ok(Self::new(self.buffer.clone(), self.offset + offset, size))
    }

    /// Checks that it can be read as an indirect command of `words` numbers.
    pub(crate) fn check_command(&self, words: u64) -> Result<()> {
        ensure!(
            self.size >= 4 * words && self.offset.is_multiple_of(4),
            "an indirect command takes {words} aligned words"
        );
        Ok(())
    }
}

impl AsRef<Slice> for Slice {
    fn as_ref(&self) -> &Slice {
        self
    }
}

pub(crate) struct RawBuffer {
    pub handle: Owned<vk::Buffer>,
    memory: Memory,
    location: MemoryLocation,
    pub capacity: u64,
}

impl RawBuffer {
    pub fn new(
        device: &Arc<Device>,
        name: &str,
        size: u64,
        location: MemoryLocation,
    ) -> Result<Self> {
        use vk::BufferUsageFlags as Usage;
        let limit = device.limits().max_allocation.min(i64::MAX as u64);
        check_limit(format_args!("the size in bytes of {name}"), size, limit)?;
        let mut usage = Usage::UNIFORM_BUFFER
            | Usage::STORAGE_BUFFER
            | Usage::VERTEX_BUFFER
            | Usage::INDEX_BUFFER
            | Usage::INDIRECT_BUFFER
            | Usage::TRANSFER_SRC
            | Usage::TRANSFER_DST;
        if device.has(Feature::TransformFeedback) {
            usage |= Usage::TRANSFORM_FEEDBACK_BUFFER_EXT;
            usage |= Usage::TRANSFORM_FEEDBACK_COUNTER_BUFFER_EXT;
        }
        // Vulkan has no empty ranges, so even an empty slice at the end needs a byte behind it.
        let padded = (size + 1).next_multiple_of(4);
        let info = vk::BufferCreateInfo::default().size(padded).usage(usage);
        // SAFETY: the size is positive, and the usages are of enabled features.
        let raw = unsafe { device.raw.create_buffer(&info, None) }.trying("create a buffer")?;
        let handle = Owned::new(device, raw, name);
        // SAFETY: the buffer is alive.
        let requirements = unsafe { device.raw.get_buffer_memory_requirements(raw) };
        let memory = Memory::new(device, name, requirements, location, true)?;
        let allocation = &memory.allocation;
        // SAFETY: the memory meets the requirements, and is stored with the buffer.
        unsafe { (device.raw).bind_buffer_memory(raw, allocation.memory(), allocation.offset()) }
            .trying("bind a buffer's memory")?;
        Ok(Self {
            handle,
            memory,
            location,
            capacity: size,
        })
    }

    /// A host buffer that holds `bytes`.
    pub fn staging(device: &Arc<Device>, name: &str, bytes: &[u8]) -> Result<Self> {
        let buffer = Self::new(device, name, bytes.len() as u64, MemoryLocation::CpuToGpu)?;
        // SAFETY: the buffer is new.
        unsafe { buffer.write(0, bytes) }?;
        Ok(buffer)
    }

    /// The host address of `size` bytes at `offset`.
    fn mapped(&self, offset: u64, size: u64) -> Result<*mut u8> {
        ensure!(offset + size <= self.capacity, "access beyond a buffer");
        let start = self.memory.allocation.mapped_ptr();
        let start = start.ok_or_else(|| Error::driver("map a buffer", "it is not visible"))?;
        Ok(start.as_ptr().cast::<u8>().wrapping_add(offset as usize))
    }

    /// # Safety
    /// Neither the device nor another thread may be using that range.
    pub unsafe fn write(&self, offset: u64, bytes: &[u8]) -> Result<()> {
        let destination = self.mapped(offset, bytes.len() as u64)?;
        // SAFETY: `mapped` checked the range, and the caller has it to itself.
        unsafe { destination.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        Ok(())
    }

    /// Its first `count` words.
    ///
    /// # Safety
    /// The device must have finished writing them.
    pub unsafe fn words(&self, count: usize) -> Result<Vec<u32>> {
        let source = self.mapped(0, 4 * count as u64)?;
        let mut words = vec![0_u32; count];
        // SAFETY: `mapped` checked the range, and the caller has waited for the device.
        unsafe { source.copy_to_nonoverlapping(words.as_mut_ptr().cast(), 4 * count) };
        Ok(words)
    }

    /// The whole elements in the first `size` bytes, once all submitted work is done.
    pub fn read<T: Pod>(&self, size: u64) -> Result<Vec<T>> {
        puffin::profile_function!();
        let device = &self.handle.device;
        if self.location != MemoryLocation::GpuToCpu {
            let copy = Self::new(device, "readback", size, MemoryLocation::GpuToCpu)?;
            self.copy_to(&copy, size)?;
            return copy.read(size);
        }
        let source = self.mapped(0, size)?;
        let count = (size as usize).checked_div(size_of::<T>()).unwrap_or(0);
        let mut elements = bytemuck::allocation::try_zeroed_vec::<T>(count)
            .map_err(|()| Error::OutOfMemory(format!("read back {size} bytes")))?;
        let _idle = device.idle_queue()?;
        // SAFETY: `mapped` checked the range, any bytes are a valid `T`, and the device stays
        // idle. Each submission ends with a barrier that makes its writes visible here.
        unsafe {
            source.copy_to_nonoverlapping(elements.as_mut_ptr().cast(), count * size_of::<T>());
        }
        Ok(elements)
    }

    /// Copies the first `size` bytes and waits.
    fn copy_to(&self, other: &Self, size: u64) -> Result<()> {
        ensure!(
            size <= self.capacity.min(other.capacity),
            "a copy beyond a buffer"
        );
        if size == 0 {
            return Ok(());
        }
        let (device, from, to) = (&self.handle.device, self.handle.raw, other.handle.raw);
        let region = [vk::BufferCopy::default().size(size)];
        Commands::run_once(device, "copy a buffer", |commands| {
            // SAFETY: both buffers hold the region and outlive the wait.
            unsafe { device.raw.cmd_copy_buffer(commands.raw, from, to, &region) }
        })
    }

    /// Records a fill with zeros. The owner of `commands` must hold the buffer.
    pub fn record_zero(&self, commands: &Commands) {
        let device = &self.handle.device.raw;
        // SAFETY: the buffer is a transfer destination, and no rendering is open.
        unsafe { device.cmd_fill_buffer(commands.raw, self.handle.raw, 0, vk::WHOLE_SIZE, 0) }
    }
}

/// The bytes of `data`; none if `T` has no size.
pub(crate) fn as_bytes<T: NoUninit>(data: &[T]) -> &[u8] {
    bytemuck::try_cast_slice(data).unwrap_or_default()
}
