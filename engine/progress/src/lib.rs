//! The one way in which long work reports on itself and is cancelled. `versine-engine` exports all
//! of it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::{Duration, Instant};

/// Is told the share of the work that is done, from 0 to 1, and cancels the rest by answering `Break`.
pub type Progress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

/// A [`Progress`] for work that nobody watches: pass `&mut unwatched`.
pub fn unwatched(_: f64) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Lets one thread watch and cancel the work of another, which is given
/// `&mut |share| monitor.report(share)`.
#[derive(Debug)]
pub struct Monitor {
    start: Instant,
    /// The bits of an `f32`.
    share: AtomicU32,
    is_cancelled: AtomicBool,
}

impl Monitor {
    /// Its clock runs from now.
    pub fn start() -> Self {
        Self {
            start: Instant::now(),
            share: AtomicU32::new(0),
            is_cancelled: AtomicBool::new(false),
        }
    }

    /// Notes the share that is done, and says whether to go on.
    pub fn report(&self, share: f64) -> ControlFlow<()> {
        self.share
            .store((share as f32).to_bits(), Ordering::Relaxed);
        if self.is_cancelled() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// The time spent, and the share that was last reported.
    pub fn so_far(&self) -> (Duration, f32) {
        (
            self.start.elapsed(),
            f32::from_bits(self.share.load(Ordering::Relaxed)),
        )
    }

    /// The work stops at its next report.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Monitor::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}
