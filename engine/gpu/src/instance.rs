//! The loader, the instance and its debug messenger.

use std::{ffi::CStr, mem::Discriminant};

use ash::{ext, khr, vk};
use raw_window_handle::RawDisplayHandle;

use crate::{Error, Result, ValidationLog, error::Trying};

/// Version 1.2 with `VK_KHR_dynamic_rendering` gives one code path for MoltenVK and newer drivers.
pub(crate) const API_VERSION: u32 = vk::API_VERSION_1_2;
const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

pub(crate) struct Instance {
    pub raw: ash::Instance,
    pub has_debug_utils: bool,
    /// The kind of display whose surface extensions are enabled.
    pub display: Option<Discriminant<RawDisplayHandle>>,
    pub log: ValidationLog,
    messenger: Option<vk::DebugUtilsMessengerEXT>,
    /// Unloads the library when dropped.
    pub entry: ash::Entry,
}

impl Instance {
    pub fn new(validate: bool, display: Option<RawDisplayHandle>) -> Result<Self> {
        puffin::profile_function!();
        // SAFETY: the system's loader is trusted, and `entry` outlives all that is loaded from it.
        let entry = unsafe { ash::Entry::load() }.map_err(|e| Error::NoLoader(e.to_string()))?;
        // SAFETY: a query without preconditions.
        let available = unsafe { entry.enumerate_instance_extension_properties(None) }
            .trying("list instance extensions")?;

        let mut layers = Vec::new();
        let mut extensions = Vec::new();
        let mut flags = vk::InstanceCreateFlags::empty();
        if validate {
            require_validation_layer(&entry)?;
            layers.push(VALIDATION_LAYER.as_ptr());
            extensions.push(ext::validation_features::NAME.as_ptr());
        }
        let has_debug_utils = validate || has_extension(&available, ext::debug_utils::NAME);
        if has_debug_utils {
            extensions.push(ext::debug_utils::NAME.as_ptr());
        }
        if has_extension(&available, khr::portability_enumeration::NAME) {
            extensions.push(khr::portability_enumeration::NAME.as_ptr());
            flags |= vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR;
        }
        if let Some(display) = display {
            let required = ash_window::enumerate_required_extensions(display);
            extensions.extend(required.trying("draw on this kind of display")?);
        }

        let log = ValidationLog::default();
        let application = vk::ApplicationInfo::default()
            .engine_name(c"Versine")
            .api_version(API_VERSION);
        let mut messenger_info = log.messenger_info();
        let mut checks = vk::ValidationFeaturesEXT::default().enabled_validation_features(&[
            vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION,
        ]);
        let mut info = vk::InstanceCreateInfo::default()
            .flags(flags)
            .application_info(&application)
            .enabled_layer_names(&layers)
            .enabled_extension_names(&extensions);
        if validate {
            info = info.push_next(&mut checks).push_next(&mut messenger_info);
        }
        // SAFETY: all names are static strings, and the instance holds `log` until destroyed.
        let raw = unsafe { entry.create_instance(&info, None) }.map_err(|code| match code {
            // Surface extensions come from drivers, so their absence means the same.
            vk::Result::ERROR_INCOMPATIBLE_DRIVER | vk::Result::ERROR_EXTENSION_NOT_PRESENT => {
                Error::NoDriver
            }
            _ => Error::vulkan("create an instance", code),
        })?;

        let mut instance = Self {
            raw,
            has_debug_utils,
            display: display.as_ref().map(std::mem::discriminant),
            log,
            messenger: None,
            entry,
        };
        if validate {
            let (debug, info) = (instance.debug_utils(), instance.log.messenger_info());
            // SAFETY: the extension is enabled, and `drop` destroys the messenger before the log.
            let messenger = unsafe { debug.create_debug_utils_messenger(&info, None) };
            instance.messenger = Some(messenger.trying("listen to the validation layer")?);
        }
        Ok(instance)
    }

    fn debug_utils(&self) -> ext::debug_utils::Instance {
        ext::debug_utils::Instance::new(&self.entry, &self.raw)
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: devices and surfaces hold the instance, so none is left.
        unsafe {
            if let Some(messenger) = self.messenger {
                self.debug_utils()
                    .destroy_debug_utils_messenger(messenger, None);
            }
            self.raw.destroy_instance(None);
        }
    }
}

pub(crate) fn has_extension(available: &[vk::ExtensionProperties], name: &CStr) -> bool {
    available
        .iter()
        .any(|extension| extension.extension_name_as_c_str() == Ok(name))
}

fn require_validation_layer(entry: &ash::Entry) -> Result<()> {
    // SAFETY: a query without preconditions.
    let layers = unsafe { entry.enumerate_instance_layer_properties() }.trying("list layers")?;
    layers
        .iter()
        .any(|layer| layer.layer_name_as_c_str() == Ok(VALIDATION_LAYER))
        .then_some(())
        .ok_or(Error::NoValidationLayer)
}
