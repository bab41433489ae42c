//! Replaces a file with a whole new one, or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use tempfile::{NamedTempFile, TempPath};

use super::target::{is_standard_output, resolve};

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
    if is_standard_output(path) {
        return buffered(&mut io::stdout().lock()).context("cannot write to standard output");
    }
    let target = resolve(path)?;
    let written = if path.metadata().is_ok_and(|old| !old.is_file()) {
        // A pipe or a device cannot be replaced.
        File::create(path).and_then(|mut file| buffered(&mut file))
    } else {
        replace(&target, buffered)
    };
    written.with_context(|| format!("cannot write {}", path.display()))
}

fn replace(target: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let folder = target.parent().unwrap_or(target);
    let fill = |mut file: &File| {
        write(&mut file)?;
        if let Ok(old) = target.metadata() {
            file.set_permissions(old.permissions())?;
        }
        file.sync_all()
    };
    #[cfg(target_os = "linux")]
    if let Some(file) = unnamed::create(folder) {
        fill(&file)?;
        let draft = hidden_in(folder, |name| unnamed::link(&file, name))?;
        return rename(draft.into_temp_path(), target);
    }
    let draft = hidden_in(folder, |name| File::create_new(name))?;
    fill(draft.as_file())?;
    rename(draft.into_temp_path(), target)
}

/// What `make` puts there is removed again unless it is renamed.
fn hidden_in<T>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new()
        .prefix(".versine-")
        .make_in(folder, make)
}

fn rename(draft: TempPath, target: &Path) -> io::Result<()> {
    Ok(draft.persist(target)?)
}

/// A file that has no name yet vanishes with the process, however that ends.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` where the file system has no such files, or /proc is not there to name them by.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666));
        Some(file.ok()?.into()).filter(|file| handle(file).exists())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let follow = AtFlags::SYMLINK_FOLLOW;
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, follow)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}
