//! One source or data file, and how it stands to its file.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};
use versine_engine::{Error, Scene};
use versine_geometry::spline::{History, SplineModel};
use versine_tools::{GalleryScene, Input, SourceText, write_atomically};

use super::data_file::{DataFile, Edits, Stamp, is_data};
use super::{list_source, spline_file};
use crate::gallery::SCENES;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Document {
    pub name: String,
    /// Empty for data.
    pub text: String,
    pub path: Option<PathBuf>,
    /// The text as it was last opened or saved.
    saved: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<DataFile>,
    #[serde(skip)]
    pub disk: Disk,
}

/// What has become of the file since it was opened or saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Disk {
    #[default]
    Unchanged,
    /// It has changed, and there are edits here too. A source now holds this.
    Conflict(String),
    Missing,
}

impl Document {
    fn new(source: SourceText) -> Self {
        let path = source.path.map(|path| resolved(&path));
        let name = path.as_deref().map_or(source.name, file_name);
        Self {
            name,
            saved: source.text.clone(),
            text: source.text,
            path,
            data: None,
            disk: Disk::Unchanged,
        }
    }

    pub fn unnamed(name: &str, text: &str) -> Self {
        Self::new(SourceText {
            name: name.to_owned(),
            text: text.to_owned(),
            path: None,
        })
    }

    /// Something to start from.
    pub fn blank() -> Self {
        let text = "param a : real = 1 in [0, 3];\n\nf(x, y : real) : real = sin(a*x)*cos(y);\n\nplot f { x: [-PI, PI], y: [-PI, PI] };\n";
        Self::unnamed("untitled", text)
    }

    /// A list that has been typed, and so is unsaved.
    pub fn of_list(source: &str) -> Self {
        Self {
            text: source.to_owned(),
            ..Self::unnamed(list_source::NAME, "")
        }
    }

    /// All formulas make one list, in the place of the first. It takes its ranges out of `overrides`.
    pub fn of_inputs(inputs: &[Input], overrides: &mut Vec<(String, String)>) -> Result<Vec<Self>> {
        let others = inputs.iter().filter(|input| input.formula().is_none());
        let mut documents: Vec<Self> = others.map(Self::of_input).collect::<Result<_>>()?;
        if let Some(place) = inputs.iter().position(|input| input.formula().is_some()) {
            let texts = inputs.iter().filter_map(Input::formula);
            let source = list_source::of_command_line(texts, overrides, documents.is_empty())?;
            documents.insert(place, Self::unnamed(list_source::NAME, &source));
        }
        Ok(documents)
    }

    pub fn of_input(input: &Input) -> Result<Self> {
        match input {
            Input::File(path) => Self::open(path),
            Input::Gallery(name) => Ok(Self::of_gallery(&GalleryScene::find(SCENES, name)?)),
            Input::Formula(_) => Ok(Self::new(input.read(SCENES)?)),
        }
    }

    pub fn of_gallery(scene: &GalleryScene) -> Self {
        if scene.is_source() {
            return Self::new(scene.text());
        }
        Self {
            data: Some(DataFile::default()),
            ..Self::unnamed(&format!("gallery:{}", scene.name), "")
        }
    }

    /// Data is only looked at here, and read later by a worker.
    pub fn open(path: &Path) -> Result<Self> {
        let (mut text, mut data) = (String::new(), None);
        if is_data(path) {
            let stamp =
                Stamp::of(path).with_context(|| format!("cannot read {}", path.display()))?;
            data.insert(DataFile::default()).stamp = Some(stamp);
        } else {
            text = Scene::read_source(path)?;
        }
        let source = SourceText {
            name: file_name(path),
            text,
            path: Some(path.to_owned()),
        };
        Ok(Self {
            data,
            ..Self::new(source)
        })
    }

    pub fn is_source(&self) -> bool {
        self.data.is_none()
    }

    /// The text as it was last opened or saved.
    pub fn saved_text(&self) -> &str {
        &self.saved
    }

    /// Whether closing would lose anything.
    pub fn is_unsaved(&self) -> bool {
        match &self.data {
            Some(data) => data.edits.is_some(),
            None => self.text != self.saved || self.disk == Disk::Missing,
        }
    }

    pub fn splines(&self) -> Option<&SplineModel> {
        let data = self.data.as_ref()?;
        let restored = data.edits.as_ref().map(|edits| &edits.0);
        data.history.as_ref().map(History::model).or(restored)
    }

    pub fn can_be_saved(&self) -> bool {
        self.is_source() || self.splines().is_some()
    }

    /// Returns whether the splines changed. `is_current` says that they came from the file as it is.
    pub fn edit_splines(&mut self, is_current: bool, edit: impl FnOnce(&mut History)) -> bool {
        let Some(DataFile {
            history: Some(history),
            edits,
            stamp,
            ..
        }) = &mut self.data
        else {
            return false;
        };
        let before = history.model().clone();
        edit(history);
        if history.model().is_same(&before) {
            return false;
        }
        if !is_current && edits.is_none() && stamp.take().is_some() {
            self.disk = Disk::Conflict(String::new());
        }
        let is_on_disk = !history.is_modified() && self.disk == Disk::Unchanged;
        *edits = (!is_on_disk).then(|| Edits(history.model().clone()));
        true
    }

    pub fn save_as(&mut self, path: &Path) -> Result<()> {
        let text = match self.splines() {
            Some(model) => spline_file::text_for(model, path)?,
            None if self.is_source() => self.text.clone(),
            None => bail!("{} is data that Versine does not edit", self.name),
        };
        let path = resolved(path);
        write_atomically(&path, |writer| writer.write_all(text.as_bytes()))?;
        if let Some(data) = &mut self.data {
            (data.stamp, data.edits, data.has_warnings) = (Stamp::of(&path).ok(), None, false);
            data.history.iter_mut().for_each(History::mark_saved);
        }
        (self.name, self.path) = (file_name(&path), Some(path));
        (self.saved, self.disk) = (self.text.clone(), Disk::Unchanged);
        Ok(())
    }

    /// Takes over a changed file, unless that would lose edits.
    pub fn check_disk(&mut self) -> Result<()> {
        let Some(path) = &self.path else {
            return Ok(());
        };
        if let Some(data) = &mut self.data {
            self.disk = match Stamp::of(path) {
                Ok(found) if Some(found) == data.stamp => Disk::Unchanged,
                Ok(_) if data.edits.is_some() => Disk::Conflict(String::new()),
                Ok(found) => {
                    data.reload(Some(found));
                    Disk::Unchanged
                }
                Err(cause) if cause.kind() == ErrorKind::NotFound => Disk::Missing,
                Err(cause) => return Err(cause).context(format!("cannot read {}", path.display())),
            };
            return Ok(());
        }
        self.disk = match Scene::read_source(path) {
            Ok(found) if found == self.saved => Disk::Unchanged,
            Ok(found) if self.text == self.saved || self.text == found => {
                (self.text, self.saved) = (found.clone(), found);
                Disk::Unchanged
            }
            Ok(found) => Disk::Conflict(found),
            Err(Error::Read { cause, .. }) if cause.kind() == ErrorKind::NotFound => Disk::Missing,
            Err(error) => return Err(error.into()),
        };
        Ok(())
    }

    /// Settles a conflict in favour of the file.
    pub fn take_disk_text(&mut self) {
        if let Disk::Conflict(found) = &self.disk {
            if let Some((data, path)) = self.data.as_mut().zip(self.path.as_ref()) {
                data.reload(Stamp::of(path).ok());
            }
            (self.text, self.saved, self.disk) = (found.clone(), found.clone(), Disk::Unchanged);
        }
    }
}

/// Through a link it is the file behind it that has to be watched and replaced.
fn resolved(path: &Path) -> PathBuf {
    path.canonicalize()
        .or_else(|_| std::path::absolute(path))
        .unwrap_or_else(|_| path.to_owned())
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn opened(text: &str) -> (tempfile::TempDir, PathBuf, Document) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a b.surf");
        std::fs::write(&path, text).unwrap();
        let document = Document::open(&path).unwrap();
        (folder, path, document)
    }

    #[test]
    fn a_changed_file_replaces_text_without_edits() {
        let (_folder, path, mut document) = opened("old");
        std::fs::write(path, "new\r\n").unwrap();
        document.check_disk().unwrap();
        assert_eq!(
            (document.text.as_str(), document.is_unsaved()),
            ("new\n", false)
        );
    }

    #[test]
    fn a_conflict_keeps_both_texts_until_it_is_settled() {
        let (_folder, path, mut document) = opened("old");
        document.text = "mine".into();
        std::fs::write(path, "theirs").unwrap();
        document.check_disk().unwrap();
        assert_eq!(
            (document.text.as_str(), &document.disk),
            ("mine", &Disk::Conflict("theirs".into()))
        );
        document.take_disk_text();
        assert_eq!(
            (document.text.as_str(), document.is_unsaved()),
            ("theirs", false)
        );
    }

    #[test]
    fn a_deleted_file_leaves_unsaved_text_and_a_failed_save_changes_nothing() {
        let (_folder, path, mut document) = opened("old");
        std::fs::remove_file(&path).unwrap();
        document.check_disk().unwrap();
        let before = document.clone();
        assert!(before.is_unsaved());
        assert!(document.save_as(path.parent().unwrap()).is_err());
        assert_eq!(document, before);
        document.save_as(&path).unwrap();
        assert!(!document.is_unsaved());
        assert_eq!(std::fs::read_to_string(path).unwrap(), "old");
    }
}
