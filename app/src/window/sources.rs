//! The open documents, kept compiled or read, recoverable and in step with their files.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use versine_engine::internal::{spline_model, with_spline_model};
use versine_engine::{Error, Mark, Scene, Settings};
use versine_geometry::spline::History;

use super::document::Document;
use super::reader::Reader;
use super::recovery::{self, Journal, Orphan};
use super::view_block::Fitted;
use super::watcher::Watcher;
use super::worker::{Wake, Worker};
use super::{list_source, trace};

/// Long enough to skip what a fast typist passes through, and too short to be waited for.
const COMPILE_DELAY: Duration = Duration::from_millis(120);
const JOURNAL_DELAY: Duration = Duration::from_millis(250);

/// Documents to compile, after the number of their opening.
type Batch = (u64, Vec<Document>);

/// What the compiler or the reader last said of a document.
#[derive(Default)]
pub struct Verdict {
    /// The text that the marks point into.
    pub text: String,
    pub marks: Vec<Mark>,
    /// An error that has no place.
    pub failure: Option<String>,
    /// From the last text that compiled.
    pub scene: Option<Scene>,
    /// Those of a data file, until they are dismissed.
    pub warnings: Vec<String>,
    reader: Option<Reader>,
}

/// A scene that has just been compiled.
pub struct Compiled {
    pub scene: Scene,
    /// False if it is an edit of the one before.
    pub is_new: bool,
    pub fitted: Fitted,
}

pub struct Sources {
    /// Never empty.
    pub documents: Vec<Document>,
    /// One for each document.
    pub verdicts: Vec<Verdict>,
    /// The document that was last worked on, which is the one to save.
    pub active: usize,
    /// Counts how often other documents were opened.
    pub opening: u64,
    /// Text that an earlier window left unsaved.
    pub orphan: Option<Orphan>,
    /// The documents as they were last sent to the workers.
    sent: Vec<Document>,
    shown_opening: Option<u64>,
    /// Whether a document has a scene that has not been passed on.
    has_news: bool,
    compiler: Worker<Batch, Vec<Option<Result<Scene, Error>>>>,
    journal: Arc<Mutex<Journal>>,
    recorder: Worker<Vec<Document>, ()>,
    watched: Vec<PathBuf>,
    watcher: Option<Watcher>,
    wake: Wake,
}

impl Verdict {
    /// While the file is being read: for how long, and the share that is done.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        self.reader.as_ref()?.progress()
    }

    pub fn has_errors(&self) -> bool {
        self.failure.is_some() || self.marks.iter().any(|mark| mark.is_error)
    }
}

impl Sources {
    pub fn new(documents: Vec<Document>, wake: &Wake) -> Result<Self> {
        let compile = |(_, documents): &Batch| {
            Ok(documents
                .iter()
                .map(|document| {
                    let folder = document.path.as_deref().and_then(std::path::Path::parent);
                    let folder = folder.unwrap_or(std::path::Path::new(""));
                    document.is_source().then(|| {
                        match Scene::from_source_in(folder, &document.name, &document.text) {
                            Err(_) if list_source::draws_nothing(&document.text) => {
                                Ok(Scene::joined(&[]))
                            }
                            compiled => compiled,
                        }
                    })
                })
                .collect())
        };
        let journal = Arc::new(Mutex::new(Journal::new(&recovery::folder())));
        let shared = Arc::clone(&journal);
        let record = move |documents: &Vec<Document>| {
            shared
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .record(documents)
        };
        let mut sources = Self {
            documents: Vec::new(),
            verdicts: Vec::new(),
            active: 0,
            opening: 0,
            orphan: recovery::find_orphan(&recovery::folder()),
            sent: Vec::new(),
            shown_opening: None,
            has_news: false,
            compiler: Worker::spawn("compiler", wake, compile)?,
            journal,
            recorder: Worker::spawn("recorder of unsaved text", wake, record)?,
            watched: Vec::new(),
            watcher: None,
            wake: Arc::clone(wake),
        };
        sources.replace(documents);
        Ok(sources)
    }

    /// Closes the documents, saved or not, and opens others.
    pub fn replace(&mut self, mut documents: Vec<Document>) {
        if documents.is_empty() {
            documents.push(Document::blank());
        }
        self.verdicts = documents.iter().map(|_| Verdict::default()).collect();
        let first = |test: fn(&Document) -> bool| documents.iter().position(test);
        self.active = first(Document::is_unsaved)
            .or(first(Document::is_source))
            .unwrap_or(0);
        self.has_news = false;
        (self.documents, self.sent) = (documents, Vec::new());
        self.opening += 1;
    }

    /// Opens the orphan's documents in place of these.
    pub fn restore(&mut self) -> Result<()> {
        let Some(Orphan { documents, journal }) = self.orphan.take() else {
            return Ok(());
        };
        self.replace(documents);
        // Its file becomes this window's, so the text is on disk at every moment.
        let mut own = self.journal.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut *own, journal).clear()?;
        self.orphan = recovery::find_orphan(&recovery::folder());
        self.documents.iter_mut().try_for_each(Document::check_disk)
    }

    pub fn discard_orphan(&mut self) -> Result<()> {
        self.orphan
            .take()
            .map_or(Ok(()), |mut orphan| orphan.journal.clear())?;
        self.orphan = recovery::find_orphan(&recovery::folder());
        Ok(())
    }

    /// Gives up unsaved text for good, on closing.
    pub fn abandon(&mut self) {
        self.recorder.ask(Vec::new());
    }

    pub fn current(&mut self) -> &mut Document {
        &mut self.documents[self.active]
    }

    /// The source in the editor, if any is open.
    pub fn in_editor(&self) -> Option<usize> {
        let mut places = [self.active].into_iter().chain(0..self.documents.len());
        places.find(|&index| self.documents[index].is_source())
    }

    /// Whether a source has any.
    pub fn has_errors(&self) -> bool {
        let mut both = self.documents.iter().zip(&self.verdicts);
        both.any(|(document, verdict)| document.is_source() && verdict.has_errors())
    }

    /// The index in the scene of a document's first plot.
    pub fn first_plot(&self, document: usize) -> usize {
        let scenes = self.verdicts[..document]
            .iter()
            .filter_map(|verdict| verdict.scene.as_ref());
        scenes.map(|scene| scene.plots().len()).sum()
    }

    pub fn edit_splines(&mut self, document: usize, edit: impl FnOnce(&mut History)) {
        let verdict = &self.verdicts[document];
        let is_current = verdict.failure.is_none() && verdict.progress().is_none();
        if self.documents[document].edit_splines(is_current, edit) {
            self.active = document;
            (self.wake)();
        }
    }

    /// False while the scene on show is still that of the documents before.
    pub fn is_shown(&self) -> bool {
        self.shown_opening == Some(self.opening)
    }

    /// Passes on whatever has changed: in the editor, on disk, or in the settings for reading.
    pub fn sync(&mut self, settings: &Settings) -> Result<()> {
        puffin::profile_function!();
        let reloaded = self.follow_files();
        for (document, verdict) in self.documents.iter().zip(&mut self.verdicts) {
            if verdict.reader.is_none() && !document.is_source() {
                verdict.reader = Some(Reader::new(&self.wake)?);
            }
            if let Some(reader) = &mut verdict.reader {
                reader.follow(document, settings);
            }
        }
        if self.documents != self.sent {
            let texts = |documents: &[Document]| {
                documents
                    .iter()
                    .map(|document| document.text.clone())
                    .collect::<Vec<_>>()
            };
            if texts(&self.documents) != texts(&self.sent) {
                let typed =
                    self.documents.iter().any(Document::is_unsaved) && !self.sent.is_empty();
                let delay = if typed { COMPILE_DELAY } else { Duration::ZERO };
                self.compiler
                    .ask_after(delay, (self.opening, self.documents.clone()));
            }
            self.recorder
                .ask_after(JOURNAL_DELAY, self.documents.clone());
            self.sent.clone_from(&self.documents);
        }
        let recorded = self
            .recorder
            .answer()
            .map_or(Ok(()), |(_, recorded)| recorded);
        reloaded.and(recorded.context("unsaved text would not survive a crash"))
    }

    fn follow_files(&mut self) -> Result<()> {
        let paths: Vec<PathBuf> = self
            .documents
            .iter()
            .filter_map(|document| document.path.clone())
            .collect();
        let moved = paths != self.watched;
        if moved {
            (self.watched, self.watcher) = (paths.clone(), None);
            self.watcher = (!paths.is_empty())
                .then(|| Watcher::new(paths, &self.wake))
                .transpose()?;
        }
        // A file may have changed between being read and being watched.
        if moved || self.watcher.as_ref().is_some_and(Watcher::saw_change) {
            self.documents
                .iter_mut()
                .try_for_each(Document::check_disk)?;
        }
        Ok(())
    }

    /// The scene, if it has changed. The first waits for every document, so that the camera fits all.
    pub fn take_compiled(&mut self) -> Option<Compiled> {
        self.collect_compiled();
        self.collect_read();
        let is_answered = |verdict: &Verdict| verdict.scene.is_some() || verdict.has_errors();
        if !self.verdicts.iter().all(is_answered) || !std::mem::take(&mut self.has_news) {
            return None;
        }
        let scenes = self
            .verdicts
            .iter()
            .filter_map(|verdict| verdict.scene.clone());
        let mut marks = self.verdicts.iter().map(|own| Fitted::of(&own.text));
        Some(Compiled {
            fitted: marks
                .rfind(|own| *own != Fitted::default())
                .unwrap_or_default(),
            scene: Scene::joined(&scenes.collect::<Vec<_>>()),
            is_new: self.shown_opening.replace(self.opening) != Some(self.opening),
        })
    }

    fn collect_read(&mut self) {
        for (document, verdict) in self.documents.iter_mut().zip(&mut self.verdicts) {
            let Some(data) = &mut document.data else {
                continue;
            };
            match verdict.reader.as_mut().and_then(Reader::answer) {
                Some(Ok(scene)) => {
                    (verdict.warnings, verdict.failure) = (scene.warnings(), None);
                    data.has_warnings = !verdict.warnings.is_empty();
                    data.adopt(spline_model(&scene, 0));
                    (verdict.scene, self.has_news) = (Some(scene), true);
                    trace::event(format_args!("read ok"));
                }
                Some(Err(error)) => {
                    verdict.failure = Some(error.to_string());
                    trace::event(format_args!("read error"));
                }
                None => {}
            }
            if let Some((scene, model)) = verdict.scene.as_mut().zip(document.splines())
                && !spline_model(scene, 0).is_some_and(|shown| shown.is_same(model))
                && let Ok(edited) = with_spline_model(scene, 0, model.clone())
            {
                (*scene, self.has_news) = (edited, true);
            }
        }
    }

    fn collect_compiled(&mut self) {
        let answer = self.compiler.answer();
        let Some(((_, documents), answer)) =
            answer.filter(|((opening, _), _)| *opening == self.opening)
        else {
            return;
        };
        let results = answer.unwrap_or_else(|error| {
            let failed = |document: &Document| {
                document
                    .is_source()
                    .then(|| Err(Error::Invalid(error.to_string())))
            };
            documents.iter().map(failed).collect()
        });
        for ((verdict, document), result) in self.verdicts.iter_mut().zip(documents).zip(results) {
            let Some(result) = result else { continue };
            let is_edited = verdict.text != document.text || verdict.scene.is_none();
            (verdict.text, verdict.marks, verdict.failure) = (document.text, Vec::new(), None);
            match result {
                Ok(scene) => {
                    verdict.marks = scene.warning_marks();
                    if is_edited {
                        (verdict.scene, self.has_news) = (Some(scene), true);
                    }
                }
                Err(Error::Source(errors)) => verdict.marks = errors.marks(),
                Err(error) => verdict.failure = Some(error.to_string()),
            }
        }
        trace::event(format_args!(
            "compile {}",
            if self.has_errors() { "error" } else { "ok" }
        ));
    }
}
