//! Bounds on work and memory, progress and cancelling.
//!
//! Work is counted, never timed, so an input passes or fails alike on every run.

use versine_progress::Progress;

use crate::error::{Error, Result};

/// The default limit on work. A unit is about one multiplication of machine words.
pub const DEFAULT_WORK_LIMIT: u64 = 30_000_000_000;

/// The default limit on the bytes of one polynomial, basis or matrix. A few are alive at a time.
pub const DEFAULT_MEMORY_LIMIT: usize = 256 << 20;

/// The work between two reports.
const REPORT_INTERVAL: u64 = 1 << 20;

/// The resources that a computation, or several in a row, may use.
pub struct Budget<'a> {
    work: u64,
    limit: u64,
    next_report: u64,
    memory_limit: usize,
    /// The limit in force, which [`Budget::capped`] lowers for a while.
    ceiling: u64,
    progress: Option<Progress<'a>>,
}

impl Default for Budget<'_> {
    fn default() -> Self {
        Self::new(DEFAULT_WORK_LIMIT)
    }
}

impl<'a> Budget<'a> {
    /// A budget of `limit` units of work.
    pub fn new(limit: u64) -> Self {
        Self {
            work: 0,
            limit,
            next_report: 0,
            memory_limit: DEFAULT_MEMORY_LIMIT,
            ceiling: limit,
            progress: None,
        }
    }

    /// Limits the bytes of any one polynomial, basis or matrix.
    #[cfg(test)]
    pub(crate) fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Reports the share of the limit that is spent, at the start and then after every million units
    /// of work or so. Cancelling gives [`Error::Cancelled`].
    pub fn watched_by(mut self, progress: Progress<'a>) -> Self {
        self.progress = Some(progress);
        self
    }

    /// The work done so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Pays for work that is about to be done.
    #[inline]
    pub(crate) fn spend(&mut self, units: usize) -> Result<()> {
        let work = self.work.saturating_add(units as u64);
        if work > self.ceiling {
            return Err(Error::WorkLimit(self.limit));
        }
        self.work = work;
        if work >= self.next_report {
            self.report()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn report(&mut self) -> Result<()> {
        let share = self.work as f64 / self.limit.max(1) as f64;
        if (self.progress.as_mut()).is_some_and(|progress| progress(share).is_break()) {
            return Err(Error::Cancelled);
        }
        self.next_report = self.work.saturating_add(REPORT_INTERVAL);
        Ok(())
    }

    /// Refuses a structure of more bytes than the memory limit.
    #[inline]
    pub(crate) fn hold(&self, bytes: usize) -> Result<()> {
        if bytes > self.memory_limit {
            return Err(Error::MemoryLimit(self.memory_limit));
        }
        Ok(())
    }

    /// Runs `task` with at most `units` of the work that is left.
    pub(crate) fn capped<T>(&mut self, units: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.ceiling;
        self.ceiling = outer.min(self.work.saturating_add(units));
        let result = task(self);
        self.ceiling = outer;
        result
    }
}
