//! The files that were opened lately, and the scene that was last on show.
//!
//! Nothing depends on the record, so one that cannot be read or written is passed over.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use versine_tools::{Input, write_atomically};

use super::document::Document;
use super::recovery;

const MOST_FILES: usize = 10;

pub struct Recent {
    path: PathBuf,
    /// The newest first.
    pub files: Vec<PathBuf>,
    /// The opening and its files as they were last noted, and whether it had been drawn by then.
    noted: (u64, Vec<PathBuf>, bool),
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Record {
    files: Vec<PathBuf>,
    last_scene: Vec<Part>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Part {
    File(PathBuf),
    Gallery(String),
    Text { name: String, text: String },
}

impl Part {
    fn of(document: &Document) -> Option<Self> {
        let (name, text) = (document.name.clone(), document.saved_text().to_owned());
        match (&document.path, name.strip_prefix("gallery:")) {
            (Some(path), _) => path.to_str().map(|_| Self::File(path.clone())),
            (None, Some(scene)) => Some(Self::Gallery(scene.to_owned())),
            (None, None) => (!text.trim().is_empty()).then_some(Self::Text { name, text }),
        }
    }

    fn open(self) -> Option<Document> {
        match self {
            Self::File(path) if path.is_file() => Document::open(&path).ok(),
            Self::File(_) => None,
            Self::Gallery(name) => Document::of_input(&Input::Gallery(name)).ok(),
            Self::Text { name, text } => Some(Document::unnamed(&name, &text)),
        }
    }
}

impl Recent {
    pub fn new() -> Self {
        Self::at(&recovery::folder().with_file_name("recent.json"))
    }

    fn at(path: &Path) -> Self {
        let mut files = read(path).files;
        files.truncate(MOST_FILES);
        files.retain(|file| file.is_file());
        Self {
            path: path.to_owned(),
            files,
            noted: Default::default(),
        }
    }

    /// What is left of it. It is forgotten until it has been drawn again, so that a scene which
    /// brings the window down does not do so at every start.
    pub fn take_last_scene(&mut self) -> Vec<Document> {
        let mut parts = Vec::new();
        self.change(|record| parts = std::mem::take(&mut record.last_scene));
        parts.into_iter().filter_map(Part::open).collect()
    }

    /// Notes what has been opened or saved since the last call.
    pub fn follow(&mut self, opening: u64, documents: &[Document], is_drawn: bool) {
        let paths = documents.iter().filter_map(|own| own.path.clone());
        let was_drawn = self.noted.0 == opening && self.noted.2;
        let now = (opening, paths.collect(), is_drawn || was_drawn);
        if now != self.noted {
            self.note(documents, now.2);
            self.noted = now;
        }
    }

    /// Puts their files first, and if `is_last` makes them the scene of the next start.
    pub fn note(&mut self, documents: &[Document], is_last: bool) {
        let parts: Vec<Part> = documents.iter().filter_map(Part::of).collect();
        self.change(|record| {
            for part in parts.iter().rev() {
                if let Part::File(path) = part {
                    record.files.retain(|own| own != path);
                    record.files.insert(0, path.clone());
                }
            }
            if is_last && !parts.is_empty() {
                record.last_scene = parts;
            }
        });
    }

    pub fn clear(&mut self) {
        self.change(|record| record.files.clear());
    }

    /// Starts from the file, to which other windows add too.
    fn change(&mut self, change: impl FnOnce(&mut Record)) {
        let mut record = read(&self.path);
        change(&mut record);
        record.files.truncate(MOST_FILES);
        if let Some(folder) = self.path.parent() {
            let _ = std::fs::create_dir_all(folder);
        }
        let _ = write_atomically(&self.path, |writer| {
            Ok(serde_json::to_writer_pretty(writer, &record)?)
        });
        record.files.retain(|file| file.is_file());
        self.files = record.files;
    }
}

fn read(path: &Path) -> Record {
    let bytes = path.is_file().then(|| std::fs::read(path).ok()).flatten();
    let record = bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok());
    record.unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn opened(folder: &Path, number: u64) -> Document {
        let path = folder.join(format!("{number}.surf"));
        std::fs::write(&path, "text").unwrap();
        Document::open(&path).unwrap()
    }

    fn names(recent: &Recent) -> String {
        let stems = recent.files.iter().filter_map(|own| own.file_stem());
        let stems: Vec<_> = stems.map(|own| own.to_string_lossy()).collect();
        stems.join(" ")
    }

    #[test]
    fn two_windows_keep_one_list_of_the_newest_files_that_exist() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("state/recent.json");
        let mut windows = [Recent::at(&path), Recent::at(&path)];
        for (opening, number) in (1..).zip((0..12).chain([5])) {
            let documents = [opened(folder.path(), number)];
            windows[opening as usize % 2].follow(opening, &documents, false);
        }
        std::fs::remove_file(folder.path().join("10.surf")).unwrap();
        assert_eq!(names(&Recent::at(&path)), "5 11 9 8 7 6 4 3 2");
    }

    #[test]
    fn a_scene_comes_back_only_if_it_was_drawn_and_without_what_is_gone() {
        let folder = tempfile::tempdir().unwrap();
        let mut recent = Recent::at(&folder.path().join("recent.json"));
        let documents = [
            opened(folder.path(), 1),
            opened(folder.path(), 2),
            Document::of_input(&Input::Gallery("gear".into())).unwrap(),
            Document::unnamed("mine", "text"),
        ];
        recent.follow(1, &documents, false);
        assert_eq!(recent.take_last_scene(), []);
        recent.follow(1, &documents, true);
        std::fs::remove_file(folder.path().join("1.surf")).unwrap();
        assert_eq!(recent.take_last_scene(), documents[1..]);
        assert_eq!(recent.take_last_scene(), []);
    }

    #[test]
    fn a_damaged_record_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("recent.json");
        for damaged in ["{\"files\": [", "{\"last_scene\": [{\"gallery\": \"?\"}]}"] {
            std::fs::write(&path, damaged).unwrap();
            let mut recent = Recent::at(&path);
            assert_eq!(recent.take_last_scene(), []);
            recent.follow(1, &[opened(folder.path(), 7)], true);
            assert_eq!(names(&Recent::at(&path)), "7");
        }
    }
}
