//! Where an output would land, and whether it may.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use versine_formats::data::companions;

pub(super) fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-")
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

/// Fails if an output has no folder, or would replace another output, an input, or a file that is
/// read along with one. Commands ask before they do any work.
pub(crate) fn check_outputs(
    outputs: impl IntoIterator<Item = impl AsRef<Path>>,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<()> {
    let mut taken = HashMap::new();
    for input in inputs {
        let input = input.as_ref();
        for file in companions(input).into_iter().chain([input.to_owned()]) {
            taken.extend(file.canonicalize().map(|file| (file, "an input")));
        }
    }
    for output in outputs {
        let output = output.as_ref();
        if !is_standard_output(output)
            && let Some(role) = taken.insert(resolve(output)?, "named for two outputs")
        {
            bail!("{} is {role}; choose another name", output.display());
        }
    }
    Ok(())
}
