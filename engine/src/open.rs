//! Opens a file of any kind.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use versine_formats::{Problem, data, decode_text};
use versine_lang::MAX_SOURCE_BYTES;
use versine_progress::{Progress, unwatched};

use crate::kinds::{KINDS, content_of};
use crate::scene::Parts;
use crate::scene::file::{FileReader, FileRequest, Loaded, Payload};
use crate::settings::reading::read_options;
use crate::{Error, Plot, Result, Scene, Settings};

impl Scene {
    /// The extensions of sources in the surface language.
    pub const SOURCE_EXTENSIONS: &[&str] = &["surf", "in"];

    /// The extensions that name a format of data. A file with any other is judged by its content.
    pub fn extensions() -> Vec<&'static str> {
        let mut all = Vec::new();
        for extension in KINDS.iter().flat_map(|kind| (kind.extensions)()) {
            if !all.contains(&extension) {
                all.push(extension);
            }
        }
        all
    }

    /// Reads a source or a data file, whose kind follows from its content and extension.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::open(path.as_ref(), &Settings::default(), &mut |_| ())
    }

    /// The same, with the settings that bear on reading. `progress` gets the share that is done.
    pub fn open(path: &Path, settings: &Settings, progress: &mut dyn FnMut(f64)) -> Result<Self> {
        let mut tell = |share: f64| {
            progress(share);
            ControlFlow::Continue(())
        };
        Self::load(path, settings, &mut tell).map_err(Error::format_as_invalid)
    }

    /// The same, but it can be cancelled, and a bad data file gives [`Error::Format`] with its line.
    pub fn load(path: &Path, settings: &Settings, progress: Progress<'_>) -> Result<Self> {
        if Self::is_source(path) {
            let (folder, name) = (path.parent().unwrap_or(path), path.display().to_string());
            return Self::from_source_in(folder, &name, &Self::read_source(path)?);
        }
        // A reader that is stopped fails in whatever way suits its format.
        let mut is_cancelled = false;
        let scene = read_scene(path, None, settings, &mut |share| {
            let answer = progress(share);
            is_cancelled |= answer.is_break();
            answer
        });
        if is_cancelled {
            Err(Error::Cancelled)
        } else {
            scene
        }
    }

    /// Reads data from memory as it would a file called `name`.
    pub fn from_bytes(name: &str, bytes: &[u8], settings: &Settings) -> Result<Self> {
        read_scene(Path::new(name), Some(bytes), settings, &mut unwatched)
            .map_err(Error::format_as_invalid)
    }

    /// Whether a file is taken for a source in the surface language, and not for data.
    #[doc(hidden)]
    pub fn is_source(path: &Path) -> bool {
        match extension(path).as_str() {
            known if Self::SOURCE_EXTENSIONS.contains(&known) => true,
            known if Self::extensions().contains(&known) => false,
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

fn read_scene(
    path: &Path,
    embedded: Option<&[u8]>,
    settings: &Settings,
    progress: Progress<'_>,
) -> Result<Scene> {
    puffin::profile_function!();
    let (extension, known) = (extension(path), Scene::extensions());
    let mut request = FileRequest {
        path,
        has_known_extension: known.contains(&extension.as_str()),
        extension,
        embedded,
        settings,
        progress,
    };
    let of_kinds = KINDS.iter().filter_map(|kind| kind.read_file);
    let mut readers = [read_data as FileReader].into_iter().chain(of_kinds);
    let found = readers.find_map(|reader| reader(&mut request).transpose());
    let fault = |problem: Problem| Error::in_file(path, problem);
    let unknown = || {
        let known = known.join(", ");
        fault(Problem::new(format!(
            "expected a source (.surf, .in) or data ({known})"
        )))
    };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    scene_of(&name, &path.to_string_lossy(), found.ok_or_else(unknown)??).map_err(fault)
}

/// Its one plot is called `name`, and its warnings start with `origin`.
pub(crate) fn scene_of(
    name: &str,
    origin: &str,
    loaded: Loaded,
) -> std::result::Result<Scene, Problem> {
    let content = match loaded.payload {
        Payload::Content(content) => content,
        Payload::Data(read) => content_of(read.0, read.1).map_err(Problem::new)?,
    };
    let note = |warning: &Problem| format!("{origin}: warning: {warning}");
    Ok(Scene::new(Parts {
        plots: vec![Plot::of_content(name, content)],
        notes: loaded.warnings.iter().map(note).collect(),
        ..Parts::default()
    }))
}

/// The formats whose content decides their kind: a table may hold points, heights or vectors.
fn read_data(request: &mut FileRequest<'_>) -> Result<Option<Loaded>> {
    let options = read_options(request.settings);
    let found = match request.embedded {
        Some(bytes) => data::read_embedded(request.path, bytes, &options),
        None if !request.path.is_file() => return Ok(None),
        None => data::read(request.path, &options, request.progress),
    };
    Ok(found
        .map_err(|problem| request.fault(problem))?
        .map(Loaded::from))
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
