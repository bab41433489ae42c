//! The window's state, and one run of its UI.

mod execute;
mod lay_out;
mod list;

use anyhow::{Result, anyhow};
use egui::Ui;
use versine_gpu::PresentMode;

use super::commands::Command;
use super::document::Document;
use super::files::Files;
use super::formulas::Formulas;
use super::implicitizer::Implicitizer;
use super::layout::PanelLayout;
use super::painter::Painter;
use super::panels::{
    Controls, Editor, ExportDialog, FormulaBar, Help, ListPanel, Messages, Viewport,
};
use super::point_editor::PointState;
use super::presenter::Backdrop;
use super::recent::Recent;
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
    recent: Recent,
    formulas: Formulas,
    /// The opening that the list was last looked for in.
    followed_opening: u64,
    /// The source of a new list, until it has taken the place of the open documents.
    awaited_list: Option<String>,
    formula: FormulaBar,
    list_panel: ListPanel,
    help: Help,
    export: ExportDialog,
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
        let (mut recent, mut documents) = (Recent::new(), launch.documents);
        if documents.is_empty() {
            documents = recent.take_last_scene();
        }
        if documents.is_empty() {
            documents.push(Document::of_gallery(&crate::gallery::SCENES[0]));
        }
        Ok(Self {
            sources: Sources::new(documents, wake)?,
            shaders: Shaders::new(&launch.device, &mut state, wake)?,
            state,
            files: Files::new(launch.device, wake)?,
            points: PointState::default(),
            implicitizer: Implicitizer::new(wake)?,
            recent,
            formulas: Formulas::default(),
            followed_opening: 0,
            awaited_list: None,
            formula: FormulaBar::default(),
            list_panel: ListPanel::default(),
            help: Help::default(),
            export: ExportDialog::default(),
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
            self.follow_list();
            self.messages.plot_names = self.plot_names();
        }
        self.messages.report(self.shaders.reload(&mut self.state));
        self.implicitizer.follow(&mut self.state);
        self.messages.report(self.files.exporter.collect());
        self.follow_list();
        let has_keys = !self.files.is_asking() && !self.export.is_open;
        if has_keys {
            let is_in_list =
                self.list_panel.focused_line().is_some() || self.formula.is_idle(&egui);
            self.queued.extend(commands::pressed(&egui, is_in_list));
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
        if !self.is_mid_edit() {
            self.write_list();
        }
        for command in std::mem::take(&mut self.queued) {
            let outcome = self.execute(&egui, command);
            self.write_list();
            self.messages.report(outcome);
            egui.request_repaint();
        }
        self.messages
            .report(self.points.take_failure().map(|()| None));
        self.messages
            .report(self.files.run(&egui, &mut self.sources, &self.state));
        if self.files.has_quit {
            self.note_last_scene();
            return self.sources.abandon();
        }
        let is_drawn = self.sources.is_shown() && self.state.is_drawn();
        self.recent
            .follow(self.sources.opening, &self.sources.documents, is_drawn);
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
