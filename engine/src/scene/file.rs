//! A file that is being opened, as the reader of each kind gets it.

use std::borrow::Cow;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use versine_formats::data::{Data, DataFile, Facts};
use versine_formats::{Problem, decode_text, read_file};
use versine_progress::Progress;

use super::Content;
use crate::{Error, Result, Settings};

/// Answers `None` for a file that is not of its kind.
pub(crate) type FileReader = fn(&mut FileRequest<'_>) -> Result<Option<Loaded>>;

pub(crate) struct FileRequest<'a> {
    pub path: &'a Path,
    /// In lower case.
    pub extension: String,
    /// Whether that names the format of some kind. If not, the content has to tell.
    pub has_known_extension: bool,
    /// The content, where there is no such file.
    pub embedded: Option<&'a [u8]>,
    /// These say how to read it.
    pub settings: &'a Settings,
    pub progress: Progress<'a>,
}

pub(crate) struct Loaded {
    pub payload: Payload,
    pub warnings: Vec<Problem>,
}

pub(crate) enum Payload {
    Content(Arc<dyn Content>),
    /// For the kind that draws such data.
    Data(Box<(Data, Facts)>),
}

impl<'a> FileRequest<'a> {
    pub fn bytes(&mut self) -> Result<Cow<'a, [u8]>> {
        if let Some(bytes) = self.embedded {
            return Ok(bytes.into());
        }
        // Several readers may look at it, and a pipe can be read only once.
        if self.path.exists() && !self.path.is_file() && !self.path.is_dir() {
            return Err(self.fault(Problem::new("expected an ordinary file of at most 4 GiB")));
        }
        let read = read_file(self.path, self.progress);
        read.map(Cow::from).map_err(|cause| match cause.kind() {
            ErrorKind::FileTooLarge => self.fault(Problem::new(cause)),
            _ => Error::Read {
                path: self.path.to_owned(),
                cause,
            },
        })
    }

    pub fn text(&mut self) -> Result<String> {
        Ok(decode_text(&self.bytes()?).into_owned())
    }

    /// An error that names the file.
    pub fn fault(&self, problem: Problem) -> Error {
        Error::in_file(self.path, problem)
    }
}

impl From<DataFile> for Loaded {
    fn from(file: DataFile) -> Self {
        Self {
            payload: Payload::Data(Box::new((file.data, file.facts))),
            warnings: file.warnings,
        }
    }
}
