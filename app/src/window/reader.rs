//! Reads one data file on a thread of its own, and again whenever that would give something else.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::{Duration, Instant};

use anyhow::Result;
use versine_engine::internal::{agree_on, spline_model};
use versine_engine::{Key, Scene, Settings};
use versine_formats::spline::SplineFormat;
use versine_tools::GalleryScene;

use super::document::Document;
use super::worker::{Wake, Worker};

/// The settings that bear on reading, by their flags. A change to one reads every data file again.
const READING_KEYS: &[&str] = &[
    "as",
    "array",
    "columns",
    "delimiter",
    "decimal",
    "flow-range",
];

pub fn bears_on_reading(key: &Key) -> bool {
    READING_KEYS.contains(&key.name)
}

#[derive(Clone)]
struct Request {
    document: Document,
    settings: Settings,
}

impl Request {
    fn is_like(&self, document: &Document, settings: &Settings) -> bool {
        let version = |document: &Document| document.data.as_ref().map(|data| data.version);
        let mut keys = Settings::keys().iter().filter(|key| bears_on_reading(key));
        version(&self.document) == version(document)
            && keys.all(|key| agree_on(key, &self.settings, settings))
    }

    /// Unsaved splines need no file to be shown.
    fn read(&self, progress: &mut dyn FnMut(f64)) -> Result<Scene> {
        let read = self.read_file(progress);
        let is_usable = read
            .as_ref()
            .is_ok_and(|scene| spline_model(scene, 0).is_some());
        match self
            .document
            .data
            .as_ref()
            .and_then(|data| data.edits.as_ref())
        {
            Some(edits) if !is_usable => {
                let text = SplineFormat::Obj.write(&edits.0)?;
                Ok(Scene::from_bytes(
                    &self.document.name,
                    text.as_bytes(),
                    &Settings::default(),
                )?)
            }
            _ => read,
        }
    }

    fn read_file(&self, progress: &mut dyn FnMut(f64)) -> Result<Scene> {
        let Self { document, settings } = self;
        Ok(match &document.path {
            Some(path) => Scene::open(path, settings, progress)?,
            None => {
                let name = document.name.trim_start_matches("gallery:");
                GalleryScene::find(crate::gallery::SCENES, name)?.open(settings)?
            }
        })
    }
}

pub struct Reader {
    worker: Worker<Request, Scene>,
    asked: Option<Request>,
    busy_since: Option<Instant>,
    percent: Arc<AtomicU8>,
}

impl Reader {
    pub fn new(wake: &Wake) -> Result<Self> {
        let percent = Arc::new(AtomicU8::new(0));
        let shared = Arc::clone(&percent);
        let read = move |request: &Request| {
            shared.store(0, Ordering::Relaxed);
            request.read(&mut |share| shared.store((100.0 * share) as u8, Ordering::Relaxed))
        };
        Ok(Self {
            worker: Worker::spawn("reader", wake, read)?.detached(),
            asked: None,
            busy_since: None,
            percent,
        })
    }

    /// Starts to read, unless the same has been asked for already.
    pub fn follow(&mut self, document: &Document, settings: &Settings) {
        if (self.asked.as_ref()).is_some_and(|asked| asked.is_like(document, settings)) {
            return;
        }
        let request = Request {
            document: document.clone(),
            settings: settings.clone(),
        };
        self.worker.ask(self.asked.insert(request).clone());
        self.busy_since.get_or_insert_with(Instant::now);
    }

    /// The answer to the last request, once.
    pub fn answer(&mut self) -> Option<Result<Scene>> {
        let (request, scene) = self.worker.answer()?;
        let is_last = (self.asked.as_ref()?).is_like(&request.document, &request.settings);
        is_last.then(|| {
            self.busy_since = None;
            scene
        })
    }

    /// While it reads: for how long it has, and the share that is done.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        let share = f32::from(self.percent.load(Ordering::Relaxed)) / 100.0;
        Some((self.busy_since?.elapsed(), share))
    }
}
