//! The crate's one error type.

use ash::vk;

use crate::Feature;

/// The result of any fallible call of this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, worded for the user.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The Vulkan loader library is absent.
    #[error(
        "cannot load Vulkan ({0}); install the loader (Debian and Ubuntu: libvulkan1, \
         Fedora: vulkan-loader, macOS: the Vulkan SDK, Windows: your graphics driver)"
    )]
    NoLoader(String),
    /// The loader knows of no working driver.
    #[error(
        "no Vulkan device was found; install your GPU's Vulkan driver, or mesa-vulkan-drivers, \
         which also works without a GPU"
    )]
    NoDriver,
    /// Validation was asked for and is not installed.
    #[error(
        "the Vulkan validation layer is not installed (Debian and Ubuntu: \
         vulkan-validationlayers, Fedora: vulkan-validation-layers, elsewhere: the Vulkan SDK)"
    )]
    NoValidationLayer,
    /// No device matches the choice.
    #[error("no Vulkan device matches \"{wanted}\"; the devices are {available}")]
    NoSuchDevice {
        /// The index or name asked for.
        wanted: String,
        /// The devices that exist.
        available: String,
    },
    /// An optional feature is absent or masked.
    #[error("{user} needs the feature {feature}, which this device lacks")]
    MissingFeature {
        /// What is absent.
        feature: Feature,
        /// What needed it.
        user: String,
    },
    /// The device cannot do what was asked; the text says what.
    #[error("{0}")]
    Unsupported(String),
    /// A size or count is beyond the device's limit.
    #[error("{what} is {value}, above this device's limit of {limit}")]
    Limit {
        /// The quantity.
        what: String,
        /// What was asked for.
        value: u64,
        /// The most allowed.
        limit: u64,
    },
    /// A shader did not compile, or declares something that has no layout here.
    #[error("shader {name}: {log}")]
    Shader {
        /// The shader's name.
        name: String,
        /// The compiler's messages.
        log: String,
    },
    /// The caller broke a rule of this crate.
    #[error("invalid use of the GPU: {0}")]
    Usage(String),
    /// Device or host memory ran out.
    #[error(
        "the GPU ran out of memory while trying to {0}; a smaller picture, fewer samples or less \
         data would need less"
    )]
    OutOfMemory(String),
    /// The device was reset or removed. The [`Gpu`](crate::Gpu) is of no further use.
    #[error("the GPU was reset or removed; the work may have been too long for its driver")]
    DeviceLost,
    /// Submitted work did not finish. The [`Gpu`](crate::Gpu) is of no further use.
    #[error("the GPU did not finish its work within {} s", crate::queue::TIMEOUT.as_secs())]
    Timeout,
    /// The validation layer or the search for leaks found something.
    #[error("Vulkan validation reported {count} problems, first: {first}")]
    Validation {
        /// How many messages there were.
        count: usize,
        /// The first of them.
        first: String,
    },
    /// Any other failure of the driver.
    #[error("Vulkan could not {action}: {reason}")]
    Driver {
        /// What was tried.
        action: String,
        /// What the driver answered.
        reason: String,
    },
}

impl Error {
    pub(crate) fn driver(action: &str, reason: impl ToString) -> Self {
        Self::Driver {
            action: action.into(),
            reason: reason.to_string(),
        }
    }

    pub(crate) fn vulkan(action: &str, code: vk::Result) -> Self {
        match code {
            vk::Result::ERROR_OUT_OF_HOST_MEMORY | vk::Result::ERROR_OUT_OF_DEVICE_MEMORY => {
                Self::OutOfMemory(action.into())
            }
            vk::Result::ERROR_DEVICE_LOST => Self::DeviceLost,
            _ => Self::driver(action, format!("{code:?}")),
        }
    }
}

/// Says what was being tried when a Vulkan call failed.
pub(crate) trait Trying<T> {
    fn trying(self, action: &str) -> Result<T>;
}

impl<T> Trying<T> for ash::prelude::VkResult<T> {
    fn trying(self, action: &str) -> Result<T> {
        self.map_err(|code| Error::vulkan(action, code))
    }
}

/// Fails if `value` is above `limit`.
pub(crate) fn check_limit(
    what: std::fmt::Arguments<'_>,
    value: impl Into<u64>,
    limit: impl Into<u64>,
) -> Result<()> {
    let (value, limit) = (value.into(), limit.into());
    if value > limit {
        let what = what.to_string();
        return Err(Error::Limit { what, value, limit });
    }
    Ok(())
}

/// Returns [`Error::Usage`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::Usage(format!($($message)+)));
        }
    };
}
pub(crate) use ensure;
