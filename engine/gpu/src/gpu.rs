//! The public handle to a device.

use std::sync::Arc;

use raw_window_handle::RawDisplayHandle;

use crate::{
    DeviceChoice, DeviceInfo, Feature, MemoryReport, Result, ValidationLog, adapter::Adapter,
    device::Device, instance::Instance,
};

/// How to open a device.
#[derive(Clone, Debug, Default)]
pub struct GpuDesc {
    /// Which device.
    pub device: DeviceChoice,
    /// Runs the validation layer, with its synchronization checks.
    pub validate: bool,
    /// The display of the windows to come. Without it no window can be drawn in.
    pub display: Option<RawDisplayHandle>,
    /// Features to treat as absent, for testing fallbacks.
    pub masked: Vec<Feature>,
}

/// An open device. Clones are cheap, and any thread may use one.
#[derive(Clone)]
pub struct Gpu {
    pub(crate) device: Arc<Device>,
}

impl Gpu {
    /// Opens a device.
    pub fn new(desc: &GpuDesc) -> Result<Self> {
        puffin::profile_function!();
        let instance = Instance::new(desc.validate, desc.display)?;
        let mut adapter = Adapter::choose(&instance, &desc.device)?;
        adapter.info.features.retain(|f| !desc.masked.contains(f));
        let device = Arc::new(Device::new(instance, adapter)?);
        device.instance.log.watch(&device);
        Ok(Self { device })
    }

    /// The device's name, features, limits and quirks.
    pub fn info(&self) -> &DeviceInfo {
        &self.device.adapter.info
    }

    /// The log of validation messages. It reports leaks even when validation is off.
    pub fn validation_log(&self) -> ValidationLog {
        self.device.instance.log.clone()
    }

    /// The memory that buffers and images hold now.
    pub fn memory(&self) -> MemoryReport {
        MemoryReport::of(&self.device)
    }

    /// Waits until all submitted work is done.
    pub fn wait_idle(&self) -> Result<()> {
        self.device.idle_queue().map(drop)
    }
}
