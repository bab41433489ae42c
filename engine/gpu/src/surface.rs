//! A window's surface, and what it supports.

use std::sync::Arc;

use ash::{khr, vk};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use crate::{
    Error, Result,
    device::Device,
    error::{Trying, ensure},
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

pub(crate) struct Surface {
    pub raw: vk::SurfaceKHR,
    api: khr::surface::Instance,
    pub device: Arc<Device>,
    window: Arc<dyn Send + Sync>,
}

impl Surface {
    pub fn new<W>(device: &Arc<Device>, window: Arc<W>) -> Result<Self>
    where
        W: HasDisplayHandle + HasWindowHandle + Send + Sync + 'static,
    {
        let (entry, instance) = (&device.instance.entry, &device.instance.raw);
        let no_handle = |error| Error::driver("reach the window", error);
        let display = window.display_handle().map_err(no_handle)?.as_raw();
        let handle = window.window_handle().map_err(no_handle)?.as_raw();
        ensure!(
            device.instance.display == Some(std::mem::discriminant(&display)),
            "the Gpu was not opened with this window's display"
        );
        // SAFETY: the extension for this kind of display is enabled, and the surface holds both
        // the window and the instance.
        let raw = unsafe { ash_window::create_surface(entry, instance, display, handle, None) };
        let surface = Self {
            raw: raw.trying("create a surface")?,
            api: khr::surface::Instance::new(entry, instance),
            device: device.clone(),
            window,
        };
        let adapter = &device.adapter;
        // SAFETY: the adapter and the surface are of one instance.
        let can_present = unsafe {
            (surface.api).get_physical_device_surface_support(
                adapter.raw,
                adapter.queue_family,
                surface.raw,
            )
        };
        if !can_present.trying("ask about the window")? {
            return Err(Error::Unsupported(format!(
                "{} cannot draw in this window; choose another device",
                adapter.info.name
            )));
        }
        Ok(surface)
    }

    pub fn capabilities(&self) -> Result<vk::SurfaceCapabilitiesKHR> {
        let adapter = self.device.adapter.raw;
        // SAFETY: `new` checked that the adapter supports the surface.
        unsafe { (self.api).get_physical_device_surface_capabilities(adapter, self.raw) }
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

    pub fn best_present_mode(&self, vsync: bool) -> Result<vk::PresentModeKHR> {
        use vk::PresentModeKHR as Mode;
        let adapter = self.device.adapter.raw;
        // SAFETY: `new` checked that the adapter supports the surface.
        let offered =
            unsafe { (self.api).get_physical_device_surface_present_modes(adapter, self.raw) }
                .trying("ask about the window")?;
        let unlimited = [Mode::MAILBOX, Mode::IMMEDIATE]
            .into_iter()
            .find(|mode| !vsync && offered.contains(mode));
        Ok(unlimited.unwrap_or(Mode::FIFO))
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
