//! The limit on exact algebra, and its progress bar.

use std::fmt::Display;
use std::ops::ControlFlow;

use anyhow::{Result, anyhow};
use versine_algebra::DEFAULT_WORK_LIMIT;
use versine_engine::Progress;

use crate::output::progress_bar;

#[derive(clap::Args)]
pub struct WorkArgs {
    /// Give up after about this many multiplications, such as 1e12
    #[arg(long, value_name = "N", default_value_t = DEFAULT_WORK_LIMIT, value_parser = count)]
    work_limit: u64,
}

fn count(text: &str) -> Result<u64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| *number >= 1.0);
    Ok(number.ok_or("expected a number of 1 or more")? as u64)
}

/// An error that may stand for the limit on work.
pub trait WorkError: Display {
    fn is_work_limit(&self) -> bool;
}

impl WorkError for versine_algebra::Error {
    fn is_work_limit(&self) -> bool {
        matches!(self, Self::WorkLimit(_))
    }
}

impl WorkError for versine_engine::Error {
    fn is_work_limit(&self) -> bool {
        matches!(self, Self::WorkLimit(_))
    }
}

impl WorkArgs {
    /// `task` gets the limit.
    pub fn run<T, E: WorkError>(
        &self,
        label: &'static str,
        task: impl FnOnce(u64, Progress<'_>) -> Result<T, E>,
    ) -> Result<T> {
        let bar = progress_bar(label, 100).with_message("percent of the work limit");
        let done = task(self.work_limit, &mut |share| {
            bar.set_position((100.0 * share) as u64);
            ControlFlow::Continue(())
        });
        done.map_err(|error| {
            let hint = if error.is_work_limit() {
                "; --work-limit raises it"
            } else {
                ""
            };
            anyhow!("{error}{hint}")
        })
    }
}
