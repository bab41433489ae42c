//! Opens a file of any kind.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use versine_formats::decode_text;
use versine_lang::MAX_SOURCE_BYTES;

use super::{Content, Parts, Plot, Scene};
use crate::{Error, Result, Settings};

/// Each answers `None` for a file that is not of its kind.
type Reader = fn(&mut Request<'_>) -> Result<Option<Loaded>>;

const READERS: &[Reader] = &[crate::data::read, crate::spline::read, crate::model::read];

/// The extensions that name a format. A file with any other is judged by its content.
const EXTENSIONS: &[&str] = &[
    "bpt", "obj", "json", "asc", "tif", "tiff", "png", "jpg", "jpeg", "csv", "tsv", "xyz", "pts",
    "ply", "vtk", "vti", "vtr", "vts", "vtp", "vtu", "nrrd", "nhdr", "stl", "off", "glb", "vpm",
];
/// The most that is read of a file that has to be held whole.
const MOST_BYTES: u64 = 1 << 32;

pub(crate) struct Request<'a> {
    pub path: &'a Path,
    /// The content, where there is no such file.
    pub embedded: Option<&'a [u8]>,
    /// These say how to read it.
    pub settings: &'a Settings,
    /// Takes the share that is done.
    pub progress: &'a mut dyn FnMut(f64),
}

pub(crate) struct Loaded {
    pub content: Arc<dyn Content>,
    pub warnings: Vec<String>,
}

impl<'a> Request<'a> {
    /// In lower case.
    pub fn extension(&self) -> String {
        extension(self.path)
    }

    pub fn has_known_extension(&self) -> bool {
        EXTENSIONS.contains(&self.extension().as_str())
    }

    pub fn bytes(&self) -> Result<Cow<'a, [u8]>> {
        if let Some(bytes) = self.embedded {
            return Ok(bytes.into());
        }
        let length = self
            .path
            .metadata()
            .map_or(0, |file| if file.is_file() { file.len() } else { u64::MAX });
        if length > MOST_BYTES && !self.path.is_dir() {
            return Err(self.fault("expected an ordinary file of at most 4 GiB"));
        }
        std::fs::read(self.path)
            .map(Cow::from)
            .map_err(|cause| Error::Read {
                path: self.path.to_owned(),
                cause,
            })
    }

    pub fn text(&self) -> Result<String> {
        Ok(decode_text(&self.bytes()?).into_owned())
    }

    /// An error that names the file.
    pub fn fault(&self, problem: impl Display) -> Error {
        Error::Invalid(format!("{}: {problem}", self.path.display()))
    }

    fn scene(mut self) -> Result<Scene> {
        puffin::profile_function!();
        let found = READERS.iter().find_map(|read| read(&mut self).transpose());
        let unknown = || {
            self.fault(format!(
                "expected a source (.surf, .in) or data ({})",
                EXTENSIONS.join(", ")
            ))
        };
        let Loaded { content, warnings } = found.ok_or_else(unknown)??;
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let (plots, mut sliders) = (vec![Arc::new(Plot::of_content(&name, content))], Vec::new());
        crate::sampled::add_phase(&plots, &mut sliders);
        crate::model::add_detail(&plots, &mut sliders);
        Ok(Scene(Arc::new(Parts {
            plots,
            sliders,
            notes: warnings
                .iter()
                .map(|warning| format!("{}: warning: {warning}", self.path.display()))
                .collect(),
            ..Parts::default()
        })))
    }
}

impl Scene {
    /// Reads a source or a data file, whose kind follows from its content and extension.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::open(path.as_ref(), &Settings::default(), &mut |_| ())
    }

    /// The same, with the settings that bear on reading. `progress` gets the share that is done.
    pub fn open(path: &Path, settings: &Settings, progress: &mut dyn FnMut(f64)) -> Result<Self> {
        if Self::is_source(path) {
            let (folder, name) = (path.parent().unwrap_or(path), path.display().to_string());
            return Self::from_source_in(folder, &name, &Self::read_source(path)?);
        }
        Request {
            path,
            embedded: None,
            settings,
            progress,
        }
        .scene()
    }

    /// Reads data from memory as it would a file called `name`.
    pub fn from_bytes(name: &str, bytes: &[u8], settings: &Settings) -> Result<Self> {
        Request {
            path: Path::new(name),
            embedded: Some(bytes),
            settings,
            progress: &mut |_| (),
        }
        .scene()
    }

    /// Whether a file is taken for a source in the surface language, and not for data.
    #[doc(hidden)]
    pub fn is_source(path: &Path) -> bool {
        match extension(path).as_str() {
            "surf" | "in" => true,
            known if EXTENSIONS.contains(&known) => false,
            // A pipe can be read only once, and a missing file gets its error either way.
            _ if !path.is_file() => true,
            _ => {
                let mut start = Vec::new();
                let read = std::fs::File::open(path)
                    .and_then(|file| file.take(MAX_SOURCE_BYTES as u64).read_to_end(&mut start));
                let text = decode_text(&start);
                read.is_err() || (text.contains("plot") && text.contains(';') && text.contains('='))
            }
        }
    }
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
