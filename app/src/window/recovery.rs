//! Keeps unsaved text on disk, for the window that opens after a crash.
//!
//! Each window has a file of documents, and holds a lock beside it. The system releases the lock
//! however the process ends, so a file whose lock is free has been left behind.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result};
use versine_tools::write_atomically;

use super::document::Document;

/// The recovery file of one window.
pub struct Journal {
    path: PathBuf,
    lock: Option<File>,
}

/// The documents of a window that did not close properly.
pub struct Orphan {
    pub documents: Vec<Document>,
    pub journal: Journal,
}

/// Where the files lie.
pub fn folder() -> PathBuf {
    let state = directories::BaseDirs::new()
        .map(|dirs| dirs.state_dir().unwrap_or(dirs.data_local_dir()).to_owned());
    state
        .unwrap_or_else(std::env::temp_dir)
        .join("versine")
        .join("recovery")
}

/// The newest orphan in `folder`. No other window gets it while it is held.
pub fn find_orphan(folder: &Path) -> Option<Orphan> {
    let paths = fs::read_dir(folder)
        .ok()?
        .flatten()
        .map(|entry| entry.path());
    let mut paths: Vec<PathBuf> = paths
        .filter(|path| path.extension().is_some_and(|end| end == "json"))
        .collect();
    paths.sort();
    paths.into_iter().rev().find_map(|path| {
        let journal = Journal {
            lock: Some(lock(&path).ok()?),
            path,
        };
        let documents: Vec<Document> =
            serde_json::from_slice(&fs::read(&journal.path).ok()?).ok()?;
        (!documents.is_empty()).then_some(Orphan { documents, journal })
    })
}

impl Journal {
    /// Writes nothing until there is something to keep.
    pub fn new(folder: &Path) -> Self {
        let now = SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .unwrap_or_default();
        Self {
            path: folder.join(format!("{}-{}.json", now.as_nanos(), std::process::id())),
            lock: None,
        }
    }

    /// Keeps the documents if any is unsaved, and otherwise removes the file.
    pub fn record(&mut self, documents: &[Document]) -> Result<()> {
        puffin::profile_function!();
        if !documents.iter().any(Document::is_unsaved) {
            return self.clear();
        }
        let mut documents = documents.to_vec();
        for document in &mut documents {
            // JSON cannot hold such a path, and the text matters more.
            document.path.take_if(|path| path.to_str().is_none());
        }
        if self.lock.is_none() {
            self.lock = Some(
                lock(&self.path)
                    .with_context(|| format!("cannot create {}", self.path.display()))?,
            );
        }
        write_atomically(&self.path, |writer| {
            Ok(serde_json::to_writer_pretty(writer, &documents)?)
        })
    }

    pub fn clear(&mut self) -> Result<()> {
        if self.lock.is_none() {
            return Ok(());
        }
        for path in [self.path.clone(), self.path.with_extension("lock")] {
            let removed = fs::remove_file(&path).or_else(|error| {
                if error.kind() == ErrorKind::NotFound {
                    Ok(())
                } else {
                    Err(error)
                }
            });
            removed.with_context(|| format!("cannot remove {}", path.display()))?;
        }
        self.lock = None;
        Ok(())
    }
}

fn lock(journal: &Path) -> std::io::Result<File> {
    journal.parent().map_or(Ok(()), fs::create_dir_all)?;
    let file = File::create(journal.with_extension("lock"))?;
    file.try_lock()?;
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited() -> Vec<Document> {
        let mut document = Document::unnamed("wave", "old");
        document.text = "nüe \"text\"\n".into();
        vec![document]
    }

    #[test]
    fn only_the_text_of_a_window_that_is_gone_is_offered_and_only_once() {
        let folder = tempfile::tempdir().unwrap();
        let mut journal = Journal::new(folder.path());
        journal.record(&edited()).unwrap();
        assert!(find_orphan(folder.path()).is_none());
        drop(journal);

        let orphan = find_orphan(folder.path()).unwrap();
        assert_eq!(orphan.documents, edited());
        assert!(find_orphan(folder.path()).is_none());
        drop(orphan);
        assert!(
            find_orphan(folder.path()).is_some(),
            "ignoring the offer loses nothing"
        );
    }

    #[test]
    fn saved_text_leaves_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let mut journal = Journal::new(folder.path());
        journal.record(&edited()).unwrap();
        journal.record(&[Document::unnamed("wave", "new")]).unwrap();
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[test]
    fn a_damaged_file_does_not_hide_a_good_one() {
        let folder = tempfile::tempdir().unwrap();
        Journal::new(folder.path()).record(&edited()).unwrap();
        fs::write(folder.path().join("9.json"), "[{").unwrap();
        assert_eq!(find_orphan(folder.path()).unwrap().documents, edited());
    }
}
