//! The public handle to a device.

use std::sync::Arc;

use crate::{
    DeviceChoice, DeviceInfo, Faults, Feature, MemoryReport, Result, ValidationLog, Window,
    adapter::Adapter, device::Device, instance::Instance, surface,
};

/// How to open a device.
#[derive(Clone, Debug, Default)]
pub struct GpuDesc {
    /// Which device.
    pub device: DeviceChoice,
    /// Runs the validation layer, with its synchronization checks.
    pub validate: bool,
    /// Features to treat as absent, for testing fallbacks.
    pub masked: Vec<Feature>,
    /// Failures to act out, for testing what follows them.
    pub faults: Faults,
}

/// An open device. Clones are cheap, and any thread may use one.
#[derive(Clone)]
pub struct Gpu {
    pub(crate) device: Arc<Device>,
}

impl Gpu {
    /// Opens a device without touching any display.
    pub fn new(desc: &GpuDesc) -> Result<Self> {
        Self::open(desc, None)
    }

    /// Opens a device that can draw in `window`.
    pub fn for_window(desc: &GpuDesc, window: &dyn Window) -> Result<Self> {
        Self::open(desc, Some(window))
    }

    fn open(desc: &GpuDesc, window: Option<&dyn Window>) -> Result<Self> {
        puffin::profile_function!();
        let display = window.map(surface::display_of).transpose()?;
        let instance = Instance::new(desc.validate, display)?;
        let mut adapter = Adapter::choose(&instance, &desc.device, window)?;
        adapter.info.features.retain(|f| !desc.masked.contains(f));
        let device = Arc::new(Device::new(instance, adapter, desc.faults.clone())?);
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

    /// Whether it was reset, removed or given up on. Only a new one can draw again.
    pub fn is_lost(&self) -> bool {
        self.device.is_lost() || self.device.is_abandoned()
    }
}
