//! Opens the window's devices, at the start and again after a failure.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use versine_engine::DeviceOptions;
use versine_gpu::{DeviceChoice, Gpu, GpuDesc, ValidationLog};
use winit::window::Window;

use super::painter::Painter;
use super::presenter::Presenter;

/// Windows stops the whole machine at the sixth reset of a GPU within a minute.
const MOST_FAILURES: usize = 3;
const FAILURE_MEMORY: Duration = Duration::from_secs(60);

/// All that the window holds of its devices, but for the [`Painter`] and its pictures.
pub struct Graphics {
    pub presenter: Presenter,
    /// The window's own comes first.
    gpus: Vec<Gpu>,
}

/// What outlasts each [`Graphics`].
pub struct Devices {
    desc: GpuDesc,
    logs: Vec<ValidationLog>,
    failures: Vec<Instant>,
}

impl Graphics {
    pub fn is_lost(&self) -> bool {
        self.gpus.iter().any(Gpu::is_lost)
    }

    pub fn largest_texture(&self) -> usize {
        self.gpus[0].info().limits.max_image_size as usize
    }
}

impl Devices {
    pub fn new(options: &DeviceOptions) -> Result<Self> {
        Ok(Self {
            desc: options.gpu_desc()?,
            logs: Vec::new(),
            failures: Vec::new(),
        })
    }

    /// Any earlier ones must have been dropped, as a window takes one swapchain.
    pub fn open(&mut self, window: &Arc<Window>) -> Result<(Graphics, Painter)> {
        let gpu = Gpu::for_window(&self.desc, &**window)?;
        let second = self.second_device(&gpu)?;
        let painter = Painter::new(second.as_ref().unwrap_or(&gpu), &gpu);
        let presenter = Presenter::new(&gpu, window)?;
        let gpus: Vec<Gpu> = [gpu].into_iter().chain(second).collect();
        self.logs.extend(gpus.iter().map(Gpu::validation_log));
        Ok((Graphics { presenter, gpus }, painter))
    }

    /// A software device compiles a pipeline at its first draw, and may take long over a frame. On
    /// the window's own queue either would hold up typing, so such a device is opened twice.
    fn second_device(&self, first: &Gpu) -> Result<Option<Gpu>> {
        // The variable lets a machine without a GPU test what one with a GPU does.
        let wanted =
            first.info().is_software() && std::env::var_os("VERSINE_WINDOW_ONE_DEVICE").is_none();
        let desc = GpuDesc {
            device: DeviceChoice::Index(first.info().index),
            ..self.desc.clone()
        };
        Ok(wanted.then(|| Gpu::new(&desc)).transpose()?)
    }

    /// Notes a failure, and says whether another came shortly before. Fails if too many did.
    pub fn count_failure(&mut self) -> Result<bool> {
        self.failures.retain(|time| time.elapsed() < FAILURE_MEMORY);
        self.failures.push(Instant::now());
        let count = self.failures.len();
        ensure!(
            count <= MOST_FAILURES,
            "the GPU failed {count} times within a minute"
        );
        Ok(count > 1)
    }

    /// Once all that was opened is gone: fails if anything leaked, or if validation found anything.
    pub fn close(self) -> Result<()> {
        Ok(self.logs.into_iter().try_for_each(ValidationLog::verdict)?)
    }
}
