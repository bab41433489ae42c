//! Results to files and standard output, and messages to standard error.

mod replace;
mod target;

use std::fmt::Display;
use std::io;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use versine_formats::Problem;
use versine_geometry::collapse::Progress;

pub use replace::write_atomically;
pub(crate) use target::{check_outputs, resolve};

/// In lower case, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

pub(crate) fn write_json(path: &Path, value: &impl serde::Serialize) -> Result<()> {
    write_atomically(path, |out| {
        serde_json::to_writer_pretty(&mut *out, value)?;
        writeln!(out)
    })
}

pub(crate) fn print_json(value: &impl serde::Serialize) -> Result<()> {
    write_json(Path::new("-"), value)
}

/// Such as ".ply, .obj or .stl", from a format's table of extensions.
pub(crate) fn list_extensions<'a, F: 'a>(
    table: impl IntoIterator<Item = &'a (&'a str, F)>,
) -> String {
    let names: Vec<_> = table
        .into_iter()
        .map(|(name, _)| format!(".{name}"))
        .collect();
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// A line of results. Unlike `println!` it does not panic on a closed pipe.
pub(crate) fn print(line: impl Display) -> Result<()> {
    write_atomically(Path::new("-"), |out| writeln!(out, "{line}"))
}

/// Rows with aligned columns. The first `left` columns are text, and the rest numbers.
pub(crate) fn print_table(rows: &[Vec<String>], left: usize) -> Result<()> {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    rows.iter().try_for_each(|row| {
        let cell = |(column, cell): (usize, &String)| {
            if column < left {
                format!("{cell:<0$}", width(column))
            } else {
                format!("{cell:>0$}", width(column))
            }
        };
        print(
            row.iter()
                .enumerate()
                .map(cell)
                .collect::<Vec<_>>()
                .join("  ")
                .trim_end(),
        )
    })
}

/// A message for the user. If standard error is closed there is nobody to tell.
pub(crate) fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub(crate) fn note(notices: &[String]) {
    notices
        .iter()
        .for_each(|notice| say(format_args!("note: {notice}")));
}

pub(crate) fn warn(path: &Path, warnings: &[Problem]) {
    warnings
        .iter()
        .for_each(|warning| say(format_args!("warning: {}: {warning}", path.display())));
}

pub(crate) fn report(error: &anyhow::Error) {
    if let Some(mistakes) = error.downcast_ref::<versine_lang::Diagnostics>() {
        return say(mistakes);
    }
    match error.downcast_ref() {
        // These say "error" themselves, after the place.
        Some(versine_engine::Error::Source(mistakes)) => say(mistakes.to_string().trim_end()),
        _ => say(format_args!("error: {error:#}")),
    }
}

/// Reports an error, unless it is only that the reader of the results has gone.
pub fn exit_code(result: Result<()>) -> ExitCode {
    match result {
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_none_or(|cause| cause.kind() != io::ErrorKind::BrokenPipe) =>
        {
            report(&error);
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// It shows on a terminal only.
pub(crate) fn progress_bar(label: &'static str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix} {bar:32} {pos}/{len} {eta} {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(steps as u64)
        .with_style(style)
        .with_prefix(label)
        .with_finish(indicatif::ProgressFinish::AndClear)
}

/// For work that cannot tell how far it is, as while a driver compiles. The bar moves to and fro, from
/// the first second on.
pub(crate) fn with_busy_bar<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    let (done, waiting) = std::sync::mpsc::channel::<()>();
    let is_running =
        move |time: Duration| waiting.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if !is_running(Duration::from_secs(1)) {
                return;
            }
            let sweep = |at: usize| format!("{:░<32}", "░".repeat(at) + "████");
            let frames: Vec<String> = (0..28).chain((1..=28).rev()).map(sweep).collect();
            let style = ProgressStyle::with_template("{prefix} {spinner} {elapsed}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner())
                .tick_strings(&frames.iter().map(String::as_str).collect::<Vec<_>>());
            let bar = progress_bar(label, 1)
                .with_style(style)
                .with_elapsed(Duration::from_secs(1));
            while is_running(Duration::from_millis(80)) {
                bar.tick();
            }
        });
        let _done = done;
        work()
    })
}

pub(crate) fn with_progress<T>(label: &'static str, work: impl FnOnce(Progress) -> T) -> T {
    // Work that never reports gets no bar.
    let bar = std::cell::LazyCell::new(|| progress_bar(label, 100));
    work(&mut |done| {
        bar.set_position((100.0 * done) as u64);
        ControlFlow::Continue(())
    })
}
