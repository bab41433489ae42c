//! What the window keeps of a data file: the state of it on disk, and edits to its splines.

use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use versine_engine::Scene;
use versine_formats::spline::SplineFormat;
use versine_geometry::spline::{History, SplineModel};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct DataFile {
    /// The file as it was last opened or saved. A gallery scene has none.
    pub stamp: Option<Stamp>,
    /// Goes up when the file has to be read again.
    #[serde(skip)]
    pub version: u64,
    /// The splines, while they differ from the file's.
    #[serde(
        default,
        rename = "splines_obj",
        skip_serializing_if = "Option::is_none"
    )]
    pub edits: Option<Edits>,
    /// There once splines have been read.
    #[serde(skip)]
    pub history: Option<History>,
    /// Whether the reader left out or mended something that is still in the file.
    #[serde(skip)]
    pub has_warnings: bool,
}

/// A recovery file holds it as OBJ, which keeps every number exactly.
#[derive(Clone, Debug)]
pub struct Edits(pub SplineModel);

/// Tells the states of a file apart, which may be too large to compare.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    bytes: u64,
    /// Since 1970.
    modified: Duration,
}

impl DataFile {
    /// Takes what was read. Unsaved edits become a step on top of it.
    pub fn adopt(&mut self, read: Option<SplineModel>) {
        match &self.edits {
            None => self.history = read.map(History::new),
            Some(_) if self.history.is_some() => {}
            Some(Edits(edited)) => {
                self.history = read.map(History::new);
                if let Some(history) = &mut self.history {
                    *history.model_mut() = edited.clone();
                    history.commit();
                }
            }
        }
    }

    /// Gives up any edits, and has the file read again.
    pub fn reload(&mut self, stamp: Option<Stamp>) {
        (self.stamp, self.version, self.edits) = (stamp, self.version + 1, None);
    }
}

/// Takes constant time, as it is asked on every run of the UI.
impl PartialEq for DataFile {
    fn eq(&self, other: &Self) -> bool {
        (self.stamp, self.version, &self.edits) == (other.stamp, other.version, &other.edits)
    }
}

impl PartialEq for Edits {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same(&other.0)
    }
}

impl Serialize for Edits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = SplineFormat::Obj.write(&self.0);
        text.map_err(serde::ser::Error::custom)?
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Edits {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let file = SplineFormat::Obj.read(&String::deserialize(deserializer)?);
        Ok(Self(file.map_err(serde::de::Error::custom)?.model))
    }
}

impl Stamp {
    pub fn of(path: &Path) -> std::io::Result<Self> {
        let file = path.metadata()?;
        let modified = file.modified().unwrap_or(UNIX_EPOCH);
        Ok(Self {
            bytes: file.len(),
            modified: modified.duration_since(UNIX_EPOCH).unwrap_or_default(),
        })
    }
}

/// Whether a file is read as data. A folder is not, and so gets its error at once.
pub fn is_data(path: &Path) -> bool {
    !Scene::is_source(path) && !path.is_dir()
}
