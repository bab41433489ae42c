//! The window's state, and one run of its UI.

mod execute;
mod lay_out;

use anyhow::{Result, anyhow};
use egui::Ui;
use versine_gpu::PresentMode;

use super::commands::Command;
use super::document::Document;
use super::files::Files;
use super::implicitizer::Implicitizer;
use super::layout::PanelLayout;
use super::painter::Painter;
use super::panels::{Controls, Editor, FormulaBar, Messages, Viewport};
use super::point_editor::PointState;
use super::presenter::Backdrop;
use super::shaders::Shaders;
use super::sources::Sources;
use super::view_state::{ViewState, over_white};
use super::worker::Wake;
use super::{Launch, commands};

pub struct Viewer {
    // First, so that unsaved text is on disk before anything waits for the device.
    sources: Sources,
    state: ViewState,
    files: Files,
    shaders: Shaders,
    points: PointState,
    implicitizer: Implicitizer,
    formula: FormulaBar,
    editor: Editor,
    controls: Controls,
    viewport: Viewport,
    messages: Messages,
    layout: PanelLayout,
    queued: Vec<Command>,
}

impl Viewer {
    pub fn new(launch: Launch, painter: Painter, width: f32, wake: &Wake) -> Result<Self> {
        let mut state = ViewState::new(painter, launch.overrides, wake)?;
        Ok(Self {
            sources: Sources::new(launch.documents, wake)?,
            shaders: Shaders::new(&launch.device, &mut state, wake)?,
            state,
            files: Files::new(launch.device, wake)?,
            points: PointState::default(),
            implicitizer: Implicitizer::new(wake)?,
            formula: FormulaBar::default(),
            editor: Editor::default(),
            controls: Controls::default(),
            viewport: Viewport::default(),
            messages: Messages::default(),
            layout: PanelLayout::new(width),
            queued: Vec::new(),
        })
    }

    pub fn offer_present_modes(&mut self, modes: Vec<PresentMode>) {
        self.state.present_modes = modes;
    }

    pub fn is_continuous(&self) -> bool {
        self.state.is_continuous
    }

    pub fn queue(&mut self, command: Command) {
        self.queued.push(command);
    }

    /// Lets go of all that lives on the device.
    pub fn release_device(&mut self) {
        self.state.release_device();
    }

    /// Goes on with a new device, and tells the user why. If the last one failed too, the scene
    /// may be the cause, and is not tried again as it is.
    pub fn resume(&mut self, painter: Painter, failure: &str, is_repeat: bool) -> Result<()> {
        let told = anyhow!("{failure}. Versine has opened it again, and your edits are kept.");
        self.messages.report(Err(told));
        self.state.resume(painter, is_repeat)
    }

    pub fn is_finished(&self) -> bool {
        self.files.has_quit
    }

    pub fn has_unsaved_text(&self) -> bool {
        self.sources.documents.iter().any(Document::is_unsaved)
    }

    pub fn title(&self) -> String {
        let names: Vec<&str> = self
            .sources
            .documents
            .iter()
            .map(|document| document.name.as_str())
            .collect();
        format!(
            "{}{} - Versine",
            if self.has_unsaved_text() { "*" } else { "" },
            names.join(", ")
        )
    }

    pub fn view_size(&self) -> [u32; 2] {
        self.state.settings.size
    }

    pub fn backdrop(&self) -> Backdrop {
        let [red, green, blue, _] = over_white(self.state.settings.background)
            .0
            .map(|channel| f32::from(channel) / 255.0);
        let targets = self
            .state
            .pictures
            .iter()
            .map(|picture| picture.target.clone());
        Backdrop {
            color: [red, green, blue],
            pictures: targets.zip(self.viewport.places()).collect(),
            revision: self.state.revision,
            mode: self.state.present_mode,
        }
    }

    /// One run of the UI. A window that cannot be seen orders no pictures.
    pub fn run(&mut self, ui: &mut Ui, is_seen: bool) {
        puffin::profile_function!();
        let egui = ui.ctx().clone();
        self.state.collect();
        if let Some(compiled) = self.sources.take_compiled() {
            if compiled.is_new {
                self.implicitizer.clear();
            }
            self.messages.report(self.state.show(compiled));
        }
        self.messages.report(self.shaders.reload(&mut self.state));
        self.implicitizer.follow(&mut self.state);
        let has_keys = !self.files.is_asking();
        if has_keys {
            self.queued.extend(commands::pressed(&egui));
            let dropped: Vec<_> = egui.input(|input| {
                input
                    .raw
                    .dropped_files
                    .iter()
                    .map(|file| file.path().to_owned())
                    .collect()
            });
            if !dropped.is_empty() {
                self.messages
                    .report(self.files.open(&dropped).map(|()| None));
            }
        }

        self.lay_out(ui, has_keys);
        for command in std::mem::take(&mut self.queued) {
            let outcome = self.execute(&egui, command);
            self.messages.report(outcome);
            egui.request_repaint();
        }
        self.messages
            .report(self.points.take_failure().map(|()| None));
        self.messages
            .report(self.files.run(&egui, &mut self.sources));
        if self.files.has_quit {
            return self.sources.abandon();
        }
        let synced = if self.sources.is_shown() {
            self.sources.sync(&self.state.settings)
        } else {
            self.sources.sync(&self.state.opening_settings())
        };
        self.messages.report(synced.map(|()| None));
        if self.messages.take_change() {
            egui.request_repaint();
        }
        if is_seen {
            self.state.animate();
            self.state
                .order(egui.pixels_per_point().into(), self.viewport.pointer());
        }
    }
}

fn is_fullscreen(egui: &egui::Context) -> bool {
    egui.input(|input| input.viewport().fullscreen == Some(true))
}
