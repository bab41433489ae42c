//! Telling how much of a file has been read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::Problem;

/// Called now and then with the share of the work that is done, from 0 to 1.
pub type Progress<'a> = &'a mut dyn FnMut(f64);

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
        (self.progress)((self.done as f64 / self.length as f64).min(1.0));
        Ok(count)
    }
}
