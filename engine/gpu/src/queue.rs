//! Submission to the one queue, and waiting for it.

use std::{
    sync::{Arc, MutexGuard},
    time::Duration,
};

use ash::{prelude::VkResult, vk};

use crate::{
    Error, Result,
    device::{Device, lock},
    error::Trying,
    fault::Fault,
    handle::Owned,
};

/// Long enough for a software device to draw a very large frame on a busy machine.
pub(crate) const TIMEOUT: Duration = Duration::from_secs(300);

/// Signals the end of one submission. Dropping it waits for that.
pub(crate) struct Fence(Owned<vk::Fence>);

impl Fence {
    /// Whatever the result, what the submission used may be dropped afterwards.
    pub fn wait(&self) -> Result<()> {
        let device = &self.0.device;
        if device.is_abandoned() {
            return Err(Error::Timeout);
        }
        let timeout = TIMEOUT.as_nanos() as u64;
        // SAFETY: the fence is alive and was submitted.
        device.waited(unsafe { device.raw.wait_for_fences(&[self.0.raw], true, timeout) })
    }

    /// False after a failure too, which waiting then reports.
    pub fn is_pending(&self) -> bool {
        let device = &self.0.device;
        // SAFETY: the fence is alive.
        !device.is_abandoned() && unsafe { device.raw.get_fence_status(self.0.raw) } == Ok(false)
    }
}

impl Drop for Fence {
    fn drop(&mut self) {
        let _ = self.wait();
    }
}

/// The locked queue.
pub(crate) struct Queue<'a> {
    device: &'a Arc<Device>,
    pub raw: MutexGuard<'a, vk::Queue>,
}

impl Queue<'_> {
    /// # Safety
    /// The work must be valid, and all that it uses must outlive a wait for the fence.
    pub unsafe fn submit(&self, work: &[vk::SubmitInfo<'_>]) -> Result<Fence> {
        let device = self.device;
        if device.is_abandoned() {
            return Err(Error::Timeout);
        }
        if device.is_lost() {
            return Err(Error::DeviceLost);
        }
        if device.faults.occurs(Fault::Submit) {
            return Err(Error::OutOfMemory("submit work".into()));
        }
        // SAFETY: a default fence has no preconditions.
        let fence = unsafe { device.raw.create_fence(&Default::default(), None) };
        let fence = Owned::new(device, fence.trying("create a fence")?, "submission");
        // SAFETY: the queue is locked and the fence is new; the rest is the caller's promise.
        let submitted = unsafe { device.raw.queue_submit(*self.raw, work, fence.raw) };
        if submitted == Err(vk::Result::ERROR_DEVICE_LOST) || device.faults.occurs(Fault::Loss) {
            device.lose();
        }
        submitted.trying("submit work")?;
        Ok(Fence(fence))
    }
}

impl Device {
    pub fn lock_queue<'a>(self: &'a Arc<Self>) -> Queue<'a> {
        Queue {
            device: self,
            raw: lock(&self.queue),
        }
    }

    /// Waits for all submitted work, and admits no more while the result is held. Whatever the
    /// result, what that work used may be dropped afterwards.
    pub fn idle_queue<'a>(self: &'a Arc<Self>) -> Result<Queue<'a>> {
        puffin::profile_function!();
        let queue = self.lock_queue();
        // SAFETY: there is no work; the fence signals after all that came before it.
        if let Ok(fence) = unsafe { queue.submit(&[]) } {
            // Only a fence has a timeout. Its failure shows below.
            let _ = fence.wait();
        }
        if self.is_abandoned() {
            return Err(Error::Timeout);
        }
        // This covers presentation too, and works where nothing more can be submitted.
        // SAFETY: the queue is locked.
        self.waited(unsafe { self.raw.queue_wait_idle(*queue.raw) })?;
        Ok(queue)
    }

    /// Takes the outcome of a wait. A loss ends the work as success does; after any other failure
    /// it may still be running.
    fn waited(&self, outcome: VkResult<()>) -> Result<()> {
        match outcome {
            Ok(()) if !self.is_lost() => Ok(()),
            Ok(()) | Err(vk::Result::ERROR_DEVICE_LOST) => {
                self.lose();
                Err(Error::DeviceLost)
            }
            Err(code) => {
                self.abandon();
                Err(match code {
                    vk::Result::TIMEOUT => Error::Timeout,
                    _ => Error::vulkan("wait for the GPU", code),
                })
            }
        }
    }
}
