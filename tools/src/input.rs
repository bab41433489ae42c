//! Where a source comes from.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use versine_engine::{Scene, Settings};

use crate::output::with_progress;
use crate::typed;

/// A scene that is built into the program.
#[derive(Clone, Copy, Debug)]
pub struct GalleryScene {
    /// What follows `gallery:`.
    pub name: &'static str,
    pub title: &'static str,
    /// The name of its file, whose extension tells a source from data.
    pub file: &'static str,
    pub bytes: &'static [u8],
}

/// A source, not yet compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceText {
    /// What errors call it.
    pub name: String,
    pub text: String,
    /// The file that it was read from.
    pub path: Option<PathBuf>,
}

impl GalleryScene {
    pub fn find(gallery: &[Self], name: &str) -> Result<Self> {
        gallery
            .iter()
            .find(|scene| scene.name.eq_ignore_ascii_case(name))
            .copied()
            .ok_or_else(|| {
                let nearest =
                    versine_lang::nearest_name(name, gallery.iter().map(|scene| scene.name));
                let hint = nearest.map_or_else(
                    || "`versine gallery` lists them".to_owned(),
                    |name| format!("did you mean `{name}`?"),
                );
                anyhow!("there is no gallery scene `{name}`; {hint}")
            })
    }

    pub fn is_source(&self) -> bool {
        self.file.ends_with(".surf")
    }

    /// Compiles its source or reads its data.
    pub fn open(&self, settings: &Settings) -> versine_engine::Result<Scene> {
        if self.is_source() {
            let source = self.text();
            Scene::from_source(&source.name, &source.text)
        } else {
            Scene::from_bytes(self.file, self.bytes, settings)
        }
    }

    /// The text of a scene that is a source.
    pub fn text(&self) -> SourceText {
        SourceText {
            name: format!("gallery:{}", self.name),
            text: String::from_utf8_lossy(self.bytes).into_owned(),
            path: None,
        }
    }
}

pub enum Input {
    File(PathBuf),
    Gallery(String),
    /// One typed line. Those that follow each other make a list.
    Formula(String),
}

impl Input {
    pub fn named(argument: &Path) -> Self {
        match argument
            .to_str()
            .and_then(|text| text.strip_prefix("gallery:"))
        {
            Some(name) => Self::Gallery(name.to_owned()),
            None => Self::File(argument.to_owned()),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self {
            Some(path)
        } else {
            None
        }
    }

    pub fn formula(&self) -> Option<&str> {
        if let Self::Formula(line) = self {
            Some(line)
        } else {
            None
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::File(path) => path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            Self::Gallery(name) => format!("gallery:{name}"),
            Self::Formula(line) => line.clone(),
        }
    }

    pub fn open(&self, gallery: &[GalleryScene], settings: &Settings) -> Result<Scene> {
        if let Self::File(path) = self {
            return Ok(with_progress("reading", |progress| {
                Scene::load(path, settings, progress)
            })?);
        }
        if let Self::Gallery(name) = self {
            return Ok(GalleryScene::find(gallery, name)?.open(settings)?);
        }
        let source = self.read(gallery)?;
        Ok(Scene::from_source(&source.name, &source.text)?)
    }

    pub fn read(&self, gallery: &[GalleryScene]) -> Result<SourceText> {
        Ok(match self {
            Self::File(path) => SourceText {
                name: path.display().to_string(),
                text: Scene::read_source(path)?,
                path: Some(path.clone()),
            },
            Self::Gallery(name) => GalleryScene::find(gallery, name)?.text(),
            Self::Formula(line) => SourceText {
                name: typed::SOURCE_NAME.to_owned(),
                text: typed::source(line)?,
                path: None,
            },
        })
    }
}
