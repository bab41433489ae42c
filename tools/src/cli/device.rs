//! The flags that choose and open a device.

use std::path::PathBuf;

use anyhow::Result;
use versine_engine::{DeviceOptions, Renderer};

#[derive(clap::Args)]
#[command(next_help_heading = "Device")]
pub struct DeviceArgs {
    /// The Vulkan device, by index or part of its name [default: the best]
    #[arg(long, value_name = "N|NAME")]
    device: Option<String>,
    /// Run Vulkan's validation layer, and fail on any message
    #[arg(long)]
    validate: bool,
    /// Disable features that `versine devices` lists, as if the device lacked them
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    without: Vec<String>,
    /// A folder whose GLSL files replace the built-in ones of the same name
    #[arg(long, value_name = "DIR")]
    shader_dir: Option<PathBuf>,
}

impl DeviceArgs {
    pub fn options(&self) -> DeviceOptions {
        let mut options = DeviceOptions::default();
        (options.device, options.validate, options.without) =
            (self.device.clone(), self.validate, self.without.clone());
        options.shader_dir.clone_from(&self.shader_dir);
        options
    }

    /// Opens the device for `work`, and closes it with a check for leaks and validation messages.
    pub fn with_renderer<T>(&self, work: impl FnOnce(&mut Renderer) -> Result<T>) -> Result<T> {
        let mut renderer = Renderer::new(&self.options())?;
        let result = work(&mut renderer)?;
        renderer.close()?;
        Ok(result)
    }
}
