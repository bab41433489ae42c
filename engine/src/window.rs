//! Draws scenes in a window that belongs to the caller.

use std::sync::Arc;

use raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use versine_gpu::{Frames, Gpu, Rect, Screen, Swapchain};

use crate::animator::Animator;
use crate::{Camera, DeviceOptions, FrameKind, FrameStats, Result, Scene, Settings};

/// Like a [`Renderer`](crate::Renderer), but its pictures go to a window and never leave the device.
pub struct WindowRenderer {
    animator: Animator,
    frames: Frames,
    swapchain: Swapchain,
    gpu: Gpu,
}

/// A frame that was drawn for a window.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Presented {
    /// Its counts and times.
    pub stats: FrameStats,
    /// As it was fitted. Put it in the settings to move on from there.
    pub camera: Camera,
    /// Whether a [`FrameKind::Resting`] frame should follow once nothing moves.
    pub is_provisional: bool,
    /// False if the window was hidden or changing size, and took no picture.
    pub is_shown: bool,
}

impl WindowRenderer {
    /// Opens a device that can draw in `window`, such as one of winit or SDL, and keeps the window alive.
    pub fn new<W>(window: Arc<W>, options: &DeviceOptions) -> Result<Self>
    where
        W: HasDisplayHandle + HasWindowHandle + Send + Sync + 'static,
    {
        puffin::profile_function!();
        let gpu = Gpu::for_window(&options.gpu_desc()?, &*window)?;
        let mut animator = Animator::for_editing(&gpu)?;
        animator.offer_shaders(&options.shader_files()?);
        Ok(Self {
            animator,
            frames: Frames::new(&gpu)?,
            swapchain: Swapchain::new(&gpu, window)?,
            gpu,
        })
    }

    /// The device's name.
    pub fn device_name(&self) -> &str {
        &self.gpu.info().name
    }

    /// Whether the device was reset or removed. After an error, only a new renderer can then draw.
    pub fn is_lost(&self) -> bool {
        self.gpu.is_lost()
    }

    /// Draws a frame, waits for it and shows it, in step with the display.
    ///
    /// `size` is the window's inner size in physical pixels, and stands in for that of `settings`.
    /// A window with no area gives `None`. The background is opaque.
    pub fn draw(
        &mut self,
        size: [u32; 2],
        scene: &Scene,
        settings: &Settings,
        kind: FrameKind,
    ) -> Result<Option<Presented>> {
        puffin::profile_function!();
        if size.contains(&0) {
            return Ok(None);
        }
        let settings = Settings {
            size,
            background: settings.background.with_alpha(u8::MAX),
            ..settings.clone()
        };
        let planned = self.animator.plan(scene, &settings, kind)?;
        self.animator.submit(planned, |_| Ok(()))?;
        let Some(finished) = self.animator.finish()? else {
            return Ok(None);
        };
        let ([width, height], [red, green, blue, _]) = (size, settings.background.to_floats());
        let whole = Rect {
            x: 0,
            y: 0,
            width,
            height,
        };
        let screen = Screen {
            background: [red, green, blue],
            targets: &[(finished.target, whole)],
            announce: &|| (),
        };
        self.swapchain.resize(size);
        Ok(Some(Presented {
            is_shown: self.frames.begin()?.present(&mut self.swapchain, &screen)?,
            stats: finished.stats,
            camera: finished.camera,
            is_provisional: finished.is_provisional,
        }))
    }

    /// Closes the device. Fails if an allocation leaked, or if validation found anything.
    pub fn close(self) -> Result<()> {
        let log = self.gpu.validation_log();
        drop(self);
        Ok(log.verdict()?)
    }
}
