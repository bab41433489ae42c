//! Results to files and standard output, and messages to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};

/// Writes beside `path` and renames when whole, so that a failure leaves the old file as it was.
/// `-` is standard output.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    puffin::profile_function!();
    let buffered = |sink: &mut dyn Write| {
        let mut buffer = BufWriter::with_capacity(1 << 16, sink);
        write(&mut buffer).and_then(|()| buffer.flush())
    };
    if path == Path::new("-") {
        return Ok(buffered(&mut io::stdout().lock())?);
    }
    let (target, existing) = (resolve(path)?, path.metadata().ok());
    let written = if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        // A pipe or a device cannot be replaced.
        std::fs::File::create(path).and_then(|mut file| buffered(&mut file))
    } else {
        let create = |path: &Path| std::fs::File::create_new(path);
        let temporary = tempfile::Builder::new()
            .prefix(".versine-")
            .make_in(target.parent().unwrap_or(&target), create);
        temporary.and_then(|mut file| {
            buffered(file.as_file_mut())?;
            existing.map_or(Ok(()), |metadata| {
                file.as_file().set_permissions(metadata.permissions())
            })?;
            file.as_file().sync_all()?;
            file.persist(&target).map(drop).map_err(|error| error.error)
        })
    };
    written.with_context(|| format!("cannot write {}", path.display()))
}

/// The file that writing to `path` would replace, with links followed.
pub(crate) fn resolve(path: &Path) -> Result<PathBuf> {
    ensure!(
        !path.is_dir(),
        "cannot write {}: it is a folder",
        path.display()
    );
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let new_file = |_| {
        Ok::<_, io::Error>(
            folder
                .canonicalize()?
                .join(path.file_name().unwrap_or_default()),
        )
    };
    path.canonicalize()
        .or_else(new_file)
        .with_context(|| format!("cannot write {}", path.display()))
}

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

/// A line of results. Unlike `println!` it does not panic on a closed pipe.
pub(crate) fn print(line: impl Display) -> Result<()> {
    Ok(writeln!(io::stdout(), "{line}")?)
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

pub(crate) fn report(error: &anyhow::Error) {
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
