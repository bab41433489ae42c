//! Telling how much of a file has been read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use versine_progress::Progress;

use crate::Problem;

/// A file that reports each read.
pub(crate) struct WatchedFile<'a> {
    file: File,
    pub length: u64,
    done: u64,
    progress: Progress<'a>,
}

impl<'a> WatchedFile<'a> {
    pub fn open(path: &Path, progress: Progress<'a>) -> Result<Self, Problem> {
        let file = File::open(path).map_err(Problem::new)?;
        Ok(Self {
            length: file.metadata().map_err(Problem::new)?.len(),
            file,
            done: 0,
            progress,
        })
    }
}

impl Read for WatchedFile<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.done += count as u64;
        report(self.progress, self.done, self.length)?;
        Ok(count)
    }
}

/// Fails if the reading is cancelled.
pub(crate) fn report(progress: Progress, done: u64, length: u64) -> io::Result<()> {
    let answer = progress((done as f64 / length as f64).min(1.0));
    answer
        .continue_value()
        .ok_or_else(|| io::Error::other("cancelled"))
}
