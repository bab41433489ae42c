//! A value that takes long to build, and that other threads can watch.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use versine_geometry::collapse::Progress;

pub(crate) struct Slow<T> {
    value: OnceLock<T>,
    start: OnceLock<Instant>,
    /// The bits of an `f32`.
    share: AtomicU32,
}

impl<T> Default for Slow<T> {
    fn default() -> Self {
        Self {
            value: OnceLock::new(),
            start: OnceLock::new(),
            share: AtomicU32::new(0),
        }
    }
}

impl<T> Slow<T> {
    pub fn get_or_build(&self, build: impl FnOnce(Progress) -> T) -> &T {
        self.value.get_or_init(|| {
            self.start.get_or_init(Instant::now);
            build(&mut |share| {
                self.share
                    .store((share as f32).to_bits(), Ordering::Relaxed);
                ControlFlow::Continue(())
            })
        })
    }

    /// It never waits.
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// The time spent and the share done, until it is built.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        let time = self.start.get().map_or(Duration::ZERO, Instant::elapsed);
        let share = f32::from_bits(self.share.load(Ordering::Relaxed));
        self.get().is_none().then_some((time, share))
    }
}
