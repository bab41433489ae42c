//! Device memory, through gpu-allocator.

use std::sync::Arc;

use ash::vk;
use gpu_allocator::{
    AllocationError, AllocationSizes, MemoryLocation,
    vulkan::{Allocation, AllocationCreateDesc, AllocationScheme, Allocator, AllocatorCreateDesc},
};

use crate::{
    Error, Result,
    adapter::Adapter,
    device::{Device, lock},
    error::check_limit,
    fault::Fault,
    instance::Instance,
};

const DEVICE_BLOCK: u64 = 64 << 20;
const HOST_BLOCK: u64 = 16 << 20;

/// How much memory buffers and images hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryReport {
    /// The number of live allocations.
    pub allocations: usize,
    /// Their total size.
    pub allocated_bytes: u64,
    /// The size of the blocks, taken from the driver, that they lie in.
    pub reserved_bytes: u64,
}

impl MemoryReport {
    pub(crate) fn of(device: &Device) -> Self {
        let report = lock(&device.allocator).generate_report();
        Self {
            allocations: report.allocations.len(),
            allocated_bytes: report.total_allocated_bytes,
            reserved_bytes: report.total_capacity_bytes,
        }
    }
}

pub(crate) fn new_allocator(
    instance: &Instance,
    adapter: &Adapter,
    device: &ash::Device,
) -> Result<Allocator> {
    Allocator::new(&AllocatorCreateDesc {
        instance: instance.raw.clone(),
        device: device.clone(),
        physical_device: adapter.raw,
        debug_settings: Default::default(),
        buffer_device_address: false,
        allocation_sizes: AllocationSizes::new(DEVICE_BLOCK, HOST_BLOCK),
    })
    .map_err(|error| Error::driver("set up memory allocation", error))
}

/// An allocation that is freed when dropped. For both host locations gpu-allocator accepts only
/// coherent memory types, so nothing needs flushing.
pub(crate) struct Memory {
    pub allocation: Allocation,
    device: Arc<Device>,
}

impl Memory {
    /// `linear` is true for buffers and false for images.
    pub fn new(
        device: &Arc<Device>,
        name: &str,
        requirements: vk::MemoryRequirements,
        location: MemoryLocation,
        linear: bool,
    ) -> Result<Self> {
        let (size, limit) = (requirements.size, device.limits().max_allocation);
        check_limit(format_args!("the size in bytes of {name}"), size, limit)?;
        let action = || format!("allocate {size} bytes for {name}");
        if device.faults.occurs(Fault::Memory) {
            return Err(Error::OutOfMemory(action()));
        }
        let allocation = lock(&device.allocator).allocate(&AllocationCreateDesc {
            name,
            requirements,
            location,
            linear,
            allocation_scheme: AllocationScheme::GpuAllocatorManaged,
        });
        let allocation = allocation.map_err(|error| match error {
            AllocationError::OutOfMemory => Error::OutOfMemory(action()),
            _ => Error::driver(&action(), error),
        })?;
        let device = device.clone();
        Ok(Self { allocation, device })
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        if self.device.is_abandoned() {
            return;
        }
        let allocation = std::mem::take(&mut self.allocation);
        if let Err(error) = lock(&self.device.allocator).free(allocation) {
            self.device.instance.log.record(format!("leak: {error}"));
        }
    }
}
