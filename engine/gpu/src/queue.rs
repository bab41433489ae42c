//! Submission to the one queue, and waiting for it.

use std::{
    sync::{Arc, MutexGuard},
    time::Duration,
};

use ash::vk;

use crate::{
    Error, Result,
    device::{Device, lock},
    error::Trying,
    handle::Owned,
};

/// Long enough for a software device to draw a very large frame on a busy machine.
pub(crate) const TIMEOUT: Duration = Duration::from_secs(300);

/// Signals the end of one submission. Dropping it waits for that.
pub(crate) struct Fence(Owned<vk::Fence>);

impl Fence {
    pub fn is_done(&self) -> Result<bool> {
        // SAFETY: the fence is alive.
        unsafe { self.0.device.raw.get_fence_status(self.0.raw) }.trying("poll the GPU")
    }

    /// Whatever the result, what the submission used may be dropped afterwards.
    pub fn wait(&self) -> Result<()> {
        let device = &self.0.device;
        if device.is_abandoned() {
            return Err(Error::Timeout);
        }
        let timeout = TIMEOUT.as_nanos() as u64;
        // SAFETY: the fence is alive and was submitted.
        match unsafe { device.raw.wait_for_fences(&[self.0.raw], true, timeout) } {
            Ok(()) => Ok(()),
            Err(vk::Result::ERROR_DEVICE_LOST) => Err(Error::DeviceLost),
            Err(code) => {
                device.abandon();
                Err(match code {
                    vk::Result::TIMEOUT => Error::Timeout,
                    _ => Error::vulkan("wait for the GPU", code),
                })
            }
        }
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
        // SAFETY: a default fence has no preconditions.
        let fence = unsafe { device.raw.create_fence(&Default::default(), None) };
        let fence = Owned::new(device, fence.trying("create a fence")?, "submission");
        // SAFETY: the queue is locked and the fence is new; the rest is the caller's promise.
        unsafe { device.raw.queue_submit(*self.raw, work, fence.raw) }.trying("submit work")?;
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
        let fence = unsafe { queue.submit(&[]) }.inspect_err(|error| {
            if !matches!(error, Error::DeviceLost) {
                self.abandon();
            }
        })?;
        fence.wait()?;
        // A fence does not cover presentation. This call does, but has no timeout of its own.
        // SAFETY: the queue is locked.
        unsafe { self.raw.queue_wait_idle(*queue.raw) }.trying("wait for the GPU")?;
        Ok(queue)
    }
}
