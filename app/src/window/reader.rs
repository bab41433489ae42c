//! Reads one data file on a thread of its own, and again whenever that would give something else.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use versine_engine::internal::spline_model;
use versine_engine::{DrawAs, Key, Monitor, PlotKind, Progress, Scene, Settings};
use versine_formats::spline::SplineFormat;
use versine_tools::GalleryScene;

use super::document::Document;
use super::worker::{Wake, Worker};

/// The settings that say what to take from a data file, by their flags.
const CHOOSING_KEYS: &[&str] = &["as", "array"];
/// Those that say how to parse it.
const PARSING_KEYS: &[&str] = &["columns", "delimiter", "decimal", "flow-range"];

pub fn bears_on_reading(key: &Key) -> bool {
    CHOOSING_KEYS.contains(&key.name) || PARSING_KEYS.contains(&key.name)
}

/// What a reader is told to take from a file.
#[derive(Clone, PartialEq)]
struct Choice {
    kind: Option<DrawAs>,
    array: Option<String>,
}

impl Choice {
    fn of(settings: &Settings) -> Self {
        use DrawAs::{Field, Flow, Image, Points, Revolution, Terrain, Volume};
        // The other ways only draw what has been read.
        let is_kind = |way: &DrawAs| {
            matches!(
                way,
                Terrain | Points | Image | Flow | Volume | Field | Revolution
            )
        };
        Self {
            kind: settings.draw_as.filter(is_kind),
            array: settings.array.clone(),
        }
    }

    /// Others that are sure to give the same `scene`, as they spell out what this one came to.
    fn equals(&self, scene: &Scene) -> Vec<Self> {
        if let Some(cells) = scene.cell_summary(&Settings::default()) {
            let array = cells.arrays.first().cloned();
            let kinds = [None, Some(DrawAs::Volume), Some(DrawAs::Field)];
            return kinds
                .map(|kind| Self {
                    kind,
                    array: array.clone(),
                })
                .into();
        }
        let found = scene.plots().filter_map(|plot| match plot.kind() {
            PlotKind::Volume => Some(DrawAs::Volume),
            PlotKind::Field => Some(DrawAs::Field),
            PlotKind::Flow => Some(DrawAs::Flow),
            _ => None,
        });
        let spelt_out = |kind| Self {
            kind: Some(kind),
            ..self.clone()
        };
        found
            .filter(|_| self.kind.is_none())
            .map(spelt_out)
            .collect()
    }
}

#[derive(Clone)]
struct Request {
    document: Document,
    settings: Settings,
    /// Its own, and once it has been answered those that equal it.
    choices: Vec<Choice>,
    monitor: Arc<Monitor>,
}

impl Request {
    fn is_like(&self, document: &Document, settings: &Settings) -> bool {
        let version = |document: &Document| document.data.as_ref().map(|data| data.version);
        let mut keys = Settings::keys()
            .iter()
            .filter(|key| PARSING_KEYS.contains(&key.name));
        version(&self.document) == version(document)
            && self.choices.contains(&Choice::of(settings))
            && keys.all(|key| key.agrees(&self.settings, settings))
    }

    /// Unsaved splines need no file to be shown.
    fn read(&self, progress: Progress<'_>) -> Result<Scene> {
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

    fn read_file(&self, progress: Progress<'_>) -> Result<Scene> {
        let Self {
            document, settings, ..
        } = self;
        Ok(match &document.path {
            Some(path) => Scene::load(path, settings, progress)?,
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
    is_busy: bool,
}

impl Reader {
    pub fn new(wake: &Wake) -> Result<Self> {
        let read = |request: &Request| request.read(&mut |share| request.monitor.report(share));
        Ok(Self {
            worker: Worker::spawn("reader", wake, read)?.detached(),
            asked: None,
            is_busy: false,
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
            choices: vec![Choice::of(settings)],
            monitor: Arc::new(Monitor::start()),
        };
        self.cancel();
        self.worker.ask(self.asked.insert(request).clone());
        self.is_busy = true;
    }

    fn cancel(&self) {
        if let Some(asked) = &self.asked {
            asked.monitor.cancel();
        }
    }

    /// The answer to the last request, once.
    pub fn answer(&mut self) -> Option<Result<Scene>> {
        let (request, scene) = self.worker.answer()?;
        let asked =
            (self.asked.as_mut()).filter(|asked| Arc::ptr_eq(&asked.monitor, &request.monitor))?;
        if let Ok(scene) = &scene {
            asked
                .choices
                .extend(Choice::of(&request.settings).equals(scene));
        }
        self.is_busy = false;
        Some(scene)
    }

    /// While it reads: for how long it has, and the share that is done.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        let asked = self.asked.as_ref().filter(|_| self.is_busy)?;
        Some(asked.monitor.so_far())
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        self.cancel();
    }
}
