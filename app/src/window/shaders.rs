//! The user's shader files, and the listing of what the view is drawn with.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use versine_engine::{DeviceOptions, PipelineListing, Renderer, Scene, Settings, ShaderFiles};

use super::trace;
use super::view_state::ViewState;
use super::watcher::Watcher;
use super::worker::{Wake, Worker};

/// Dragging a slider of the settings makes one listing, and not one for each step.
const DELAY: Duration = Duration::from_millis(200);

/// All that a listing depends on.
#[derive(Clone, PartialEq)]
struct Request {
    scene_number: u64,
    /// Without the camera and the sliders, which no shader depends on.
    settings: Settings,
    files: ShaderFiles,
}

pub struct Shaders {
    /// Absent until the first is ready.
    pub listing: Option<Result<Vec<PipelineListing>, String>>,
    pub folder: Option<PathBuf>,
    asked: Option<Request>,
    lister: Worker<(Scene, Settings), Vec<PipelineListing>>,
    watcher: Option<Watcher>,
    device: DeviceOptions,
}

impl Shaders {
    pub fn new(device: &DeviceOptions, state: &mut ViewState, wake: &Wake) -> Result<Self> {
        state.shader_files = device.shader_files()?;
        let options = device.clone();
        let list = move |(scene, settings): &(Scene, Settings)| {
            let mut renderer = Renderer::new(&options)?;
            renderer.expect_edits();
            let listing = renderer.shaders(scene, settings, None)?;
            renderer.close()?;
            Ok(listing)
        };
        Ok(Self {
            listing: None,
            folder: device.shader_dir.clone(),
            asked: None,
            lister: Worker::spawn("shader listing", wake, list)?,
            watcher: (device.shader_dir.as_deref())
                .map(|folder| Watcher::of_folder(folder, wake))
                .transpose()?,
            device: device.clone(),
        })
    }

    /// Reads the user's files again if they may have changed. After an error the old ones stay.
    pub fn reload(&mut self, state: &mut ViewState) -> Result<Option<String>> {
        if !self.watcher.as_ref().is_some_and(Watcher::saw_change) {
            return Ok(None);
        }
        let files = self.device.shader_files()?;
        let is_new = std::mem::replace(&mut state.shader_files, files.clone()) != files;
        Ok(is_new.then(|| "Read the shaders again".to_owned()))
    }

    /// Brings the listing up to date with one side of the view.
    pub fn follow(&mut self, state: &ViewState, side: Settings) {
        if let Some((_, listing)) = self.lister.answer() {
            let names = listing
                .iter()
                .flatten()
                .flat_map(|own| &own.stages)
                .map(|stage| stage.file);
            trace::event(format_args!(
                "shaders {}",
                names.collect::<Vec<_>>().join(" ")
            ));
            self.listing = Some(listing.map_err(|error| format!("{error:#}")));
        }
        let mut settings = side.clone();
        (settings.eye, settings.target, settings.size, settings.fov) = (None, None, [1; 2], 45.0);
        settings.sliders.clear();
        let request = Request {
            scene_number: state.scene_number,
            settings,
            files: state.shader_files.clone(),
        };
        if state.scene_number > 0 && self.asked.replace(request.clone()) != Some(request) {
            self.lister.ask_after(DELAY, (state.scene.clone(), side));
        }
    }
}
