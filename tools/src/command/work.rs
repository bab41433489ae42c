//! The limit on exact algebra, and its progress bar.

use std::fmt::Display;

use anyhow::{Result, anyhow};
use versine_algebra::{Budget, DEFAULT_WORK_LIMIT, Error};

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

impl WorkArgs {
    pub fn run<T, E: Display>(
        &self,
        label: &'static str,
        task: impl FnOnce(&mut Budget<'_>) -> Result<T, E>,
    ) -> Result<T> {
        let bar = progress_bar(label, 100).with_message("percent of the work limit");
        let mut budget = Budget::new(self.work_limit).on_progress(|progress| {
            bar.set_position((100.0 * progress.work as f64 / progress.limit as f64) as u64);
        });
        task(&mut budget).map_err(|error| {
            let (message, limit) = (error.to_string(), Error::WorkLimit(self.work_limit));
            let is_limit = message.ends_with(&limit.to_string());
            anyhow!(
                "{message}{}",
                if is_limit {
                    "; --work-limit raises it"
                } else {
                    ""
                }
            )
        })
    }
}
