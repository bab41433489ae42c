//! Notices changes to the open files.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::worker::{Wake, Worker};

/// An editor may take several steps to save, between which the file is empty or absent.
const QUIET: Duration = Duration::from_millis(80);

pub struct Watcher {
    _watcher: RecommendedWatcher,
    changes: std::sync::mpsc::Receiver<()>,
}

impl Watcher {
    /// Watches the files' folders, since saving by renaming puts another file in a file's place.
    pub fn new(files: Vec<PathBuf>, wake: &Wake) -> Result<Self> {
        let watched = files.clone();
        let folders = files.iter().filter_map(|file| file.parent());
        Self::watch(
            folders,
            RecursiveMode::NonRecursive,
            move |path| watched.contains(path),
            wake,
        )
    }

    /// Watches all that is in a folder, at any depth.
    pub fn of_folder(folder: &Path, wake: &Wake) -> Result<Self> {
        Self::watch(
            [folder].into_iter(),
            RecursiveMode::Recursive,
            |_| true,
            wake,
        )
    }

    fn watch<'a>(
        folders: impl Iterator<Item = &'a Path>,
        mode: RecursiveMode,
        is_watched: impl Fn(&PathBuf) -> bool + Send + 'static,
        wake: &Wake,
    ) -> Result<Self> {
        let (changed, changes) = std::sync::mpsc::channel();
        let settle = Worker::spawn("file watcher", wake, move |(): &()| Ok(changed.send(())?))?;
        let on_event = move |event: notify::Result<notify::Event>| {
            let matters = |event: notify::Event| {
                let ours = event.paths.iter().any(&is_watched);
                event.need_rescan() || (ours && !matches!(event.kind, EventKind::Access(_)))
            };
            if event.map_or(true, matters) {
                settle.answer();
                settle.ask_after(QUIET, ());
            }
        };
        let mut watcher =
            notify::recommended_watcher(on_event).context("cannot watch for changes on disk")?;
        for folder in folders {
            let watching = watcher.watch(folder, mode);
            watching.with_context(|| format!("cannot watch {} for changes", folder.display()))?;
        }
        Ok(Self {
            _watcher: watcher,
            changes,
        })
    }

    /// Whether a file may have changed since the last call.
    pub fn saw_change(&self) -> bool {
        self.changes.try_iter().count() > 0
    }
}
