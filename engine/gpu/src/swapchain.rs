//! The images of a window, rebuilt whenever they stop fitting it.

use std::{sync::Arc, time::Duration};

use ash::{khr, vk};

use crate::{
    Error, Gpu, GraphicsPipeline, Result, Window, device::Device, error::Trying, handle::Owned,
    image::new_view, present::copy_pipeline, surface::Surface,
};

/// A hidden window may get no image at all; its frames are then not shown.
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(1);

/// When a finished frame reaches the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PresentMode {
    /// In step with the display. Every window offers it.
    #[default]
    Fifo,
    /// The same, but a late one at once.
    FifoRelaxed,
    /// The newest at each refresh, and drawing never waits.
    Mailbox,
    /// At once, which may tear.
    Immediate,
}

impl PresentMode {
    const ALL: [Self; 4] = [
        Self::Fifo,
        Self::FifoRelaxed,
        Self::Mailbox,
        Self::Immediate,
    ];

    fn raw(self) -> vk::PresentModeKHR {
        match self {
            Self::Fifo => vk::PresentModeKHR::FIFO,
            Self::FifoRelaxed => vk::PresentModeKHR::FIFO_RELAXED,
            Self::Mailbox => vk::PresentModeKHR::MAILBOX,
            Self::Immediate => vk::PresentModeKHR::IMMEDIATE,
        }
    }
}

/// Shows frames in a window, which it keeps alive, by default in step with the display. See
/// [`Frame::present`](crate::Frame::present).
pub struct Swapchain {
    chain: Option<Chain>,
    /// The window's inner size in physical pixels.
    size: [u32; 2],
    is_stale: bool,
    mode: PresentMode,
    modes: Vec<PresentMode>,
    pub(crate) format: vk::SurfaceFormatKHR,
    pub(crate) copy: GraphicsPipeline,
    pub(crate) surface: Surface,
}

struct Chain {
    raw: vk::SwapchainKHR,
    api: khr::swapchain::Device,
    device: Arc<Device>,
    size: [u32; 2],
    images: Vec<ChainImage>,
    /// Of images that were acquired and never drawn. Nothing waits for these, so they have to
    /// outlast the swapchain that signals them.
    forsaken: Vec<Arc<Owned<vk::Semaphore>>>,
}

struct ChainImage {
    raw: vk::Image,
    view: Owned<vk::ImageView>,
    /// One for each image, since only acquiring an image again proves that its wait is over.
    drawn: Owned<vk::Semaphore>,
}

/// An image to draw on, valid until the swapchain's next call.
pub(crate) struct Acquired {
    index: u32,
    pub image: vk::Image,
    pub view: vk::ImageView,
    pub size: [u32; 2],
    /// To be waited for before drawing.
    pub ready: Arc<Owned<vk::Semaphore>>,
    /// To be signalled after drawing.
    pub drawn: vk::Semaphore,
}

impl Swapchain {
    /// Attaches to the window that `gpu` was opened for. It has no area until it is resized.
    pub fn new(gpu: &Gpu, window: Arc<dyn Window>) -> Result<Self> {
        puffin::profile_function!();
        let surface = Surface::new(&gpu.device, window)?;
        let format = surface.best_format()?;
        let offered = surface.present_modes()?;
        Ok(Self {
            mode: PresentMode::Fifo,
            modes: PresentMode::ALL
                .into_iter()
                .filter(|own| offered.contains(&own.raw()))
                .collect(),
            chain: None,
            size: [0; 2],
            is_stale: true,
            format,
            copy: copy_pipeline(&gpu.device, format.format)?,
            surface,
        })
    }

    /// Reports the window's size, on every resize or every frame: Wayland has no other way to
    /// tell. A side of zero means minimised.
    pub fn resize(&mut self, size: [u32; 2]) {
        self.is_stale |= size != self.size;
        self.size = size;
    }

    /// Those that the window offers.
    pub fn modes(&self) -> &[PresentMode] {
        &self.modes
    }

    /// Takes effect with the next frame, if the window offers it. Returns the mode that is then in use.
    pub fn set_mode(&mut self, mode: PresentMode) -> PresentMode {
        if mode != self.mode && self.modes.contains(&mode) {
            (self.mode, self.is_stale) = (mode, true);
        }
        self.mode
    }

    /// The next image, or `None` if the window has none to give. It must be passed to `present`.
    pub(crate) fn acquire(&mut self) -> Result<Option<Acquired>> {
        puffin::profile_function!();
        // During a resize even a new chain can be out of date, so give up after the second.
        for _ in 0..2 {
            if self.is_stale {
                self.rebuild()?;
            }
            let (Some(chain), false) = (&self.chain, self.is_stale) else {
                return Ok(None);
            };
            let ready = new_semaphore(&chain.device, "image ready")?;
            let (timeout, no_fence) = (ACQUIRE_TIMEOUT.as_nanos() as u64, vk::Fence::null());
            // SAFETY: the chain is current and not shared, and the semaphore is new.
            match unsafe { (chain.api).acquire_next_image(chain.raw, timeout, ready.raw, no_fence) }
            {
                Ok((index, is_suboptimal)) => {
                    self.is_stale = is_suboptimal;
                    let unknown = || Error::driver("acquire an image", "its index is unknown");
                    let image = chain.images.get(index as usize).ok_or_else(unknown)?;
                    return Ok(Some(Acquired {
                        index,
                        image: image.raw,
                        view: image.view.raw,
                        size: chain.size,
                        ready: Arc::new(ready),
                        drawn: image.drawn.raw,
                    }));
                }
                Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => self.is_stale = true,
                Err(vk::Result::TIMEOUT | vk::Result::NOT_READY) => break,
                Err(code) => return Err(Error::vulkan("acquire an image", code)),
            }
        }
        Ok(None)
    }

    /// Queues an image whose drawing has been submitted, and says whether it will be shown.
    pub(crate) fn present(&mut self, image: &Acquired) -> Result<bool> {
        puffin::profile_function!();
        let Some(chain) = &self.chain else {
            return Ok(false);
        };
        let (wait, chains, indices) = ([image.drawn], [chain.raw], [image.index]);
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&wait)
            .swapchains(&chains)
            .image_indices(&indices);
        let queue = chain.device.lock_queue();
        // SAFETY: the queue is locked, and the submitted frame leaves the image in the present
        // layout and signals `drawn`.
        let result = unsafe { chain.api.queue_present(*queue.raw, &info) };
        self.is_stale |= result != Ok(false);
        match result {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => Ok(false),
            result => result.map(|_| true).trying("present an image"),
        }
    }

    /// Gives up an image that could not be drawn; only a new chain gets it back.
    pub(crate) fn forsake(&mut self, image: Acquired) {
        self.is_stale = true;
        if let Some(chain) = &mut self.chain {
            chain.forsaken.push(image.ready);
        }
    }

    /// Stays stale while the window has no area.
    fn rebuild(&mut self) -> Result<()> {
        puffin::profile_function!();
        let offered = self.surface.capabilities()?;
        let Some(extent) = extent(&offered, self.size) else {
            return Ok(());
        };
        let most_images = match offered.max_image_count {
            0 => u32::MAX,
            count => count,
        };
        // The lowest bit is OPAQUE wherever that is offered.
        let alphas = offered.supported_composite_alpha.as_raw();
        let alpha = vk::CompositeAlphaFlagsKHR::from_raw(alphas & alphas.wrapping_neg());
        let upright = vk::SurfaceTransformFlagsKHR::IDENTITY;
        let transform = match offered.supported_transforms.contains(upright) {
            true => upright,
            false => offered.current_transform,
        };
        // Creation retires the old chain even when it fails.
        let old = self.chain.take();
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(self.surface.raw)
            .min_image_count((offered.min_image_count + 1).min(most_images))
            .image_format(self.format.format)
            .image_color_space(self.format.color_space)
            .image_extent(extent)
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(transform)
            .composite_alpha(alpha)
            .present_mode(self.mode.raw())
            .clipped(true)
            .old_swapchain(old.as_ref().map(|old| old.raw).unwrap_or_default());
        self.chain = Chain::new(&self.surface.device, &info)?;
        self.is_stale = self.chain.is_none();
        Ok(())
    }
}

impl Chain {
    /// `None` if the window has changed again in the meantime.
    fn new(device: &Arc<Device>, info: &vk::SwapchainCreateInfoKHR<'_>) -> Result<Option<Self>> {
        let api = khr::swapchain::Device::new(&device.instance.raw, &device.raw);
        // SAFETY: every parameter is one that the surface offered.
        let raw = match unsafe { api.create_swapchain(info, None) } {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => return Ok(None),
            raw => raw.trying("create a swapchain")?,
        };
        device.name(raw, "window");
        let mut chain = Self {
            raw,
            api,
            device: device.clone(),
            size: [info.image_extent.width, info.image_extent.height],
            images: Vec::new(),
            forsaken: Vec::new(),
        };
        // SAFETY: the swapchain is alive.
        let images = unsafe { chain.api.get_swapchain_images(raw) }.trying("get window images")?;
        for raw in images {
            let kind = vk::ImageViewType::TYPE_2D;
            device.name(raw, "window");
            chain.images.push(ChainImage {
                raw,
                view: new_view(device, "window", raw, kind, info.image_format)?,
                drawn: new_semaphore(device, "image drawn")?,
            });
        }
        Ok(Some(chain))
    }
}

impl Drop for Chain {
    fn drop(&mut self) {
        drop(self.device.idle_queue());
        self.images.clear();
        if !self.device.is_abandoned() {
            // SAFETY: the queue has been idle since the last use, and no recording can refer to
            // an image, because acquiring, drawing and submitting happen in one call.
            unsafe { self.api.destroy_swapchain(self.raw, None) }
        }
    }
}

/// The size that images must have; `None` for a minimised window.
pub(crate) fn extent(offered: &vk::SurfaceCapabilitiesKHR, size: [u32; 2]) -> Option<vk::Extent2D> {
    let (min, max) = (offered.min_image_extent, offered.max_image_extent);
    let extent = match offered.current_extent.width {
        // The surface takes whatever size its swapchain has, as on Wayland.
        u32::MAX => vk::Extent2D {
            width: size[0].max(min.width).min(max.width),
            height: size[1].max(min.height).min(max.height),
        },
        _ => offered.current_extent,
    };
    (!size.contains(&0) && extent.width > 0 && extent.height > 0).then_some(extent)
}

fn new_semaphore(device: &Arc<Device>, name: &str) -> Result<Owned<vk::Semaphore>> {
    // SAFETY: a default semaphore has no preconditions.
    let raw = unsafe { device.raw.create_semaphore(&Default::default(), None) };
    Ok(Owned::new(device, raw.trying("create a semaphore")?, name))
}
