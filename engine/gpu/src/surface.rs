//! A window's surface, and what it supports.

use std::sync::Arc;

use ash::{khr, vk};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle};

use crate::{
    Error, Result,
    device::Device,
    error::{Trying, ensure},
    instance::Instance,
};

/// Formats that store what shaders write, best first.
const UNORM_FORMATS: [vk::Format; 5] = [
    vk::Format::B8G8R8A8_UNORM,
    vk::Format::R8G8B8A8_UNORM,
    vk::Format::A8B8G8R8_UNORM_PACK32,
    vk::Format::A2B10G10R10_UNORM_PACK32,
    vk::Format::A2R10G10B10_UNORM_PACK32,
];
/// Formats that encode what shaders write.
const SRGB_FORMATS: [vk::Format; 3] = [
    vk::Format::B8G8R8A8_SRGB,
    vk::Format::R8G8B8A8_SRGB,
    vk::Format::A8B8G8R8_SRGB_PACK32,
];

pub(crate) fn is_srgb(format: vk::Format) -> bool {
    SRGB_FORMATS.contains(&format)
}

/// What a [`Swapchain`](crate::Swapchain) draws in.
pub trait Window: HasDisplayHandle + HasWindowHandle + Send + Sync {}

impl<W: HasDisplayHandle + HasWindowHandle + Send + Sync> Window for W {}

pub(crate) fn display_of(window: &dyn Window) -> Result<RawDisplayHandle> {
    let display = window.display_handle();
    Ok(display
        .map_err(|error| Error::driver("reach the display", error))?
        .as_raw())
}

/// # Safety
/// The surface must be destroyed before the instance and the window.
unsafe fn create(
    instance: &Instance,
    window: &dyn Window,
) -> Result<(vk::SurfaceKHR, khr::surface::Instance)> {
    let (entry, raw, display) = (&instance.entry, &instance.raw, display_of(window)?);
    let handle =
        (window.window_handle()).map_err(|error| Error::driver("reach the window", error))?;
    ensure!(
        instance.display == Some(std::mem::discriminant(&display)),
        "the Gpu was not opened for this window"
    );
    // SAFETY: the extension for this kind of display is enabled; the rest is the caller's promise.
    let surface = unsafe { ash_window::create_surface(entry, raw, display, handle.as_raw(), None) };
    Ok((
        surface.trying("create a surface")?,
        khr::surface::Instance::new(entry, raw),
    ))
}

/// A surface that lasts only while a device is chosen.
pub(crate) struct Probe<'a> {
    raw: vk::SurfaceKHR,
    api: khr::surface::Instance,
    _parents: (&'a Instance, &'a dyn Window),
}

impl<'a> Probe<'a> {
    pub fn new(instance: &'a Instance, window: &'a dyn Window) -> Result<Self> {
        // SAFETY: the probe borrows both.
        let (raw, api) = unsafe { create(instance, window) }?;
        Ok(Self {
            raw,
            api,
            _parents: (instance, window),
        })
    }

    /// Whether a queue family of an adapter of the same instance can present to the window.
    pub fn is_reached(&self, adapter: vk::PhysicalDevice, family: u32) -> bool {
        // SAFETY: callers pass a family that the adapter has reported.
        unsafe { (self.api).get_physical_device_surface_support(adapter, family, self.raw) }
            .unwrap_or(false)
    }
}

impl Drop for Probe<'_> {
    fn drop(&mut self) {
        // SAFETY: no swapchain is made from a probe.
        unsafe { self.api.destroy_surface(self.raw, None) }
    }
}

pub(crate) struct Surface {
    pub raw: vk::SurfaceKHR,
    api: khr::surface::Instance,
    pub device: Arc<Device>,
    window: Arc<dyn Window>,
}

impl Surface {
    pub fn new(device: &Arc<Device>, window: Arc<dyn Window>) -> Result<Self> {
        // SAFETY: the surface holds both.
        let (raw, api) = unsafe { create(&device.instance, &*window) }?;
        let surface = Self {
            raw,
            api,
            device: device.clone(),
            window,
        };
        let (adapter, family) = (device.adapter.raw, device.adapter.queue_family);
        // SAFETY: the adapter and the surface are of one instance.
        let can_present =
            unsafe { (surface.api).get_physical_device_surface_support(adapter, family, raw) };
        ensure!(
            can_present.trying("ask about the window")?,
            "the Gpu was opened for another window"
        );
        Ok(surface)
    }

    pub fn capabilities(&self) -> Result<vk::SurfaceCapabilitiesKHR> {
        let adapter = self.device.adapter.raw;
        // SAFETY: `new` checked that the adapter supports the surface.
        unsafe { (self.api).get_physical_device_surface_capabilities(adapter, self.raw) }
            .trying("ask about the window")
    }

    pub fn present_modes(&self) -> Result<Vec<vk::PresentModeKHR>> {
        let adapter = self.device.adapter.raw;
        // SAFETY: `new` checked that the adapter supports the surface.
        unsafe { (self.api).get_physical_device_surface_present_modes(adapter, self.raw) }
            .trying("ask about the window")
    }

    pub fn best_format(&self) -> Result<vk::SurfaceFormatKHR> {
        let adapter = self.device.adapter.raw;
        // SAFETY: `new` checked that the adapter supports the surface.
        let offered = unsafe {
            self.api
                .get_physical_device_surface_formats(adapter, self.raw)
        }
        .trying("ask about the window")?;
        let color_space = vk::ColorSpaceKHR::SRGB_NONLINEAR;
        (UNORM_FORMATS.into_iter().chain(SRGB_FORMATS))
            .map(|format| vk::SurfaceFormatKHR {
                format,
                color_space,
            })
            .find(|format| offered.contains(format))
            .ok_or_else(|| Error::Unsupported("the window offers no 8- or 10-bit format".into()))
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        if self.device.is_abandoned() {
            return std::mem::forget(self.window.clone());
        }
        // SAFETY: the swapchain that owns the surface has destroyed its images first.
        unsafe { self.api.destroy_surface(self.raw, None) }
    }
}
