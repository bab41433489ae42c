//! A value that takes long to build, and that other threads can watch.

use std::sync::OnceLock;
use std::time::Duration;

use versine_progress::{Monitor, Progress};

pub(crate) struct Lazy<T> {
    value: OnceLock<T>,
    /// From when the building starts.
    monitor: OnceLock<Monitor>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self {
            value: OnceLock::new(),
            monitor: OnceLock::new(),
        }
    }
}

impl<T> Lazy<T> {
    pub fn get_or_build(&self, build: impl FnOnce(Progress<'_>) -> T) -> &T {
        self.value.get_or_init(|| {
            let monitor = self.monitor.get_or_init(Monitor::start);
            build(&mut |share| monitor.report(share))
        })
    }

    /// It never waits.
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// The time spent and the share done, until it is built.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        let so_far = self.monitor.get().map(Monitor::so_far);
        self.get().is_none().then(|| so_far.unwrap_or_default())
    }
}
