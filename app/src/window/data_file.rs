//! What the window knows of a data file without reading it.

use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

use serde::{Deserialize, Serialize};
use versine_engine::Scene;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DataFile {
    /// The file as it was last opened or saved. A gallery scene has none.
    pub stamp: Option<Stamp>,
    /// Goes up when the file has to be read again.
    #[serde(skip)]
    pub version: u64,
}

/// Tells the states of a file apart, which may be too large to compare.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    bytes: u64,
    /// Since 1970.
    modified: Duration,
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
