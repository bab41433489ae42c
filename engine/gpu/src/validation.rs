//! Collects the validation layer's messages, and finds leaks.

use std::{
    ffi::c_void,
    io::Write,
    sync::{Arc, Mutex, OnceLock, Weak},
};

use ash::vk;

use crate::{
    Error, Result,
    device::{Device, lock},
};

/// A mistake made in every frame must not fill memory.
const MAX_MESSAGES: usize = 1000;

/// The warnings, errors and leaks of one [`Gpu`](crate::Gpu), which it outlives. Each is also
/// printed to stderr.
#[derive(Clone, Default)]
pub struct ValidationLog(Arc<Log>);

#[derive(Default)]
struct Log {
    messages: Mutex<Vec<String>>,
    device: OnceLock<Weak<Device>>,
}

impl ValidationLog {
    /// All messages and leaks; empty if all was well. Call it after dropping the `Gpu` and
    /// everything made from it, since whatever is still alive counts as leaked.
    #[must_use]
    pub fn finish(self) -> Vec<String> {
        if let Some(device) = self.0.device.get().and_then(Weak::upgrade) {
            self.0.record("leak: the device is still in use".into());
            for allocation in lock(&device.allocator).generate_report().allocations {
                let (name, size) = (allocation.name, allocation.size);
                self.0.record(format!("leak: {name}, {size} bytes"));
            }
        }
        lock(&self.0.messages).clone()
    }

    /// The same as an error, if there are any.
    pub fn verdict(self) -> Result<()> {
        let messages = self.finish();
        let count = messages.len();
        (messages.into_iter().next())
            .map_or(Ok(()), |first| Err(Error::Validation { count, first }))
    }

    pub(crate) fn record(&self, message: String) {
        self.0.record(message);
    }

    pub(crate) fn watch(&self, device: &Arc<Device>) {
        self.0.device.get_or_init(|| Arc::downgrade(device));
    }

    /// Describes a messenger that writes here. The log must outlive that messenger.
    pub(crate) fn messenger_info(&self) -> vk::DebugUtilsMessengerCreateInfoEXT<'static> {
        use vk::{
            DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Type,
        };
        // GENERAL is left out: it is the loader's talk about drivers that are not in use.
        vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::WARNING | Severity::ERROR)
            .message_type(Type::VALIDATION | Type::PERFORMANCE)
            .pfn_user_callback(Some(on_message))
            .user_data(Arc::as_ptr(&self.0).cast_mut().cast())
    }
}

impl Log {
    fn record(&self, message: String) {
        // `eprintln!` panics on a closed stderr, which would abort inside the driver's callback.
        let _ = writeln!(std::io::stderr(), "vulkan: {message}");
        let mut messages = lock(&self.messages);
        if messages.len() < MAX_MESSAGES {
            messages.push(message);
        }
    }
}

unsafe extern "system" fn on_message(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    log: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: `data` is valid during the callback, and `log` is the pointer from
    // `messenger_info`, whose log the instance holds for longer than the messenger.
    let (message, log) = unsafe { ((*data).message_as_c_str(), &*log.cast::<Log>()) };
    log.record(message.unwrap_or_default().to_string_lossy().into_owned());
    vk::FALSE
}
