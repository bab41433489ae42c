//! The window's state, its layout, and what each command does to it.

use anyhow::{Context, Result};
use egui::{CentralPanel, Panel, Ui};
use glam::DVec3;
use versine_engine::{Path, Projection};
use versine_geometry::spline::History;

use super::commands::{self, Command};
use super::document::Document;
use super::files::{Departure, Files};
use super::implicitizer::Implicitizer;
use super::layout::{CONTROLS_WIDTH, Layout};
use super::painter::Painter;
use super::panels::{self, Controls, Editor, FormulaBar, Messages, Viewport};
use super::point_editor::PointState;
use super::presenter::Backdrop;
use super::sources::{Sources, Verdict};
use super::stage::{Stage, on_paper};
use super::worker::Wake;
use super::{Launch, navigation, theme, view_block};

pub struct Viewer {
    // First, so that unsaved text is on disk before anything waits for the device.
    sources: Sources,
    stage: Stage,
    files: Files,
    points: PointState,
    implicitizer: Implicitizer,
    formula: FormulaBar,
    editor: Editor,
    controls: Controls,
    viewport: Viewport,
    messages: Messages,
    layout: Layout,
    queued: Vec<Command>,
}

impl Viewer {
    pub fn new(launch: Launch, painter: Painter, width: f32, wake: &Wake) -> Result<Self> {
        Ok(Self {
            sources: Sources::new(launch.documents, wake)?,
            stage: Stage::new(painter, launch.overrides, wake)?,
            files: Files::new(launch.device, wake)?,
            points: PointState::default(),
            implicitizer: Implicitizer::new(wake)?,
            formula: FormulaBar::default(),
            editor: Editor::default(),
            controls: Controls::default(),
            viewport: Viewport::default(),
            messages: Messages::default(),
            layout: Layout::new(width),
            queued: Vec::new(),
        })
    }

    pub fn queue(&mut self, command: Command) {
        self.queued.push(command);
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
        self.stage.settings.size
    }

    pub fn backdrop(&self) -> Backdrop {
        let [red, green, blue, _] = on_paper(self.stage.settings.background)
            .0
            .map(|channel| f32::from(channel) / 255.0);
        let targets = self
            .stage
            .pictures
            .iter()
            .map(|picture| picture.target.clone());
        Backdrop {
            color: [red, green, blue],
            pictures: targets.zip(self.viewport.places()).collect(),
            revision: self.stage.revision,
        }
    }

    /// One run of the UI. A window that cannot be seen orders no pictures.
    pub fn run(&mut self, ui: &mut Ui, is_seen: bool) {
        puffin::profile_function!();
        let egui = ui.ctx().clone();
        self.stage.collect();
        if let Some(compiled) = self.sources.take_compiled() {
            if compiled.is_new {
                self.implicitizer.clear();
            }
            self.messages
                .report(self.stage.show(compiled).map(|()| None));
        }
        self.implicitizer.follow(&mut self.stage);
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
            self.sources.sync(&self.stage.settings)
        } else {
            self.sources.sync(&self.stage.opening_settings())
        };
        self.messages.report(synced.map(|()| None));
        if self.messages.take_change() {
            egui.request_repaint();
        }
        if is_seen {
            self.stage.animate();
            self.stage
                .order(egui.pixels_per_point().into(), self.viewport.pointer());
        }
    }

    fn lay_out(&mut self, ui: &mut Ui, has_keys: bool) {
        puffin::profile_function!();
        let mut asked = Vec::new();
        self.layout.follow_window(ui.available_width());
        let switches = self.switches(ui);
        Panel::top("top").frame(theme::bar()).show(ui, |ui| {
            panels::top_bar(ui, &mut self.formula, &switches, &mut asked)
        });
        Panel::bottom("status")
            .frame(theme::bar())
            .show(ui, |ui| panels::status_bar(ui, &self.stage, &self.messages));
        if self.layout.shows_controls {
            let panel = Panel::right("controls")
                .frame(theme::panel())
                .resizable(false)
                .exact_size(CONTROLS_WIDTH);
            panel.show(ui, |ui| {
                self.controls.show(
                    ui,
                    &mut self.stage,
                    &switches,
                    &mut asked,
                    |ui, stage, asked| {
                        let mut points = self.points.with(&mut self.sources, stage);
                        panels::control_points(ui, stage, &mut points, asked);
                        panels::equation(ui, stage, &mut self.implicitizer);
                    },
                )
            });
        }
        if self.layout.shows_editor && self.sources.in_editor().is_some() {
            self.layout
                .editor_panel(ui, |ui| self.editor.show(ui, &mut self.sources));
        }
        CentralPanel::no_frame().show(ui, |ui| {
            let mut points = self.points.with(&mut self.sources, &self.stage);
            self.viewport
                .show(ui, &mut self.stage, &mut points, has_keys);
            self.messages.banners(
                ui,
                &mut self.sources,
                &self.stage,
                self.layout.shows_editor,
                &mut asked,
            );
        });
        if self.layout.shows_help {
            self.layout.shows_help = panels::help(ui.ctx());
        }
        self.queued.extend(asked);
    }

    /// The commands that switch something, with whether it is on.
    fn switches(&self, ui: &Ui) -> Vec<(Command, bool)> {
        let (stage, settings) = (&self.stage, &self.stage.settings);
        let mut switches = vec![
            (
                Command::Orthographic,
                settings.projection == Projection::Orthographic,
            ),
            (Command::Fly, stage.flies),
            (Command::Rotate, stage.rotates),
            (Command::Play, stage.is_playing()),
            (Command::Wireframe, settings.wireframe),
            (Command::Vectors, settings.vectors),
            (Command::Axes, stage.shows_axes()),
            (Command::Split, stage.split.is_some()),
            (Command::Freeze, settings.frozen_camera.is_some()),
            (
                Command::Editor,
                self.layout.shows_editor && self.sources.in_editor().is_some(),
            ),
            (Command::Controls, self.layout.shows_controls),
            (Command::Fullscreen, is_fullscreen(ui.ctx())),
        ];
        if self
            .sources
            .documents
            .iter()
            .any(|document| document.splines().is_some())
        {
            switches.push((Command::ControlNet, settings.control_net));
        }
        switches
    }

    /// Returns news for the user.
    fn execute(&mut self, egui: &egui::Context, command: Command) -> Result<Option<String>> {
        let (stage, files, sources) = (&mut self.stage, &mut self.files, &mut self.sources);
        match command {
            Command::New => {
                files.depart(Departure::Open(vec![Document::blank()]));
                self.layout.shows_editor = true;
            }
            Command::Open => files.ask_to_open(sources.current()),
            Command::OpenGallery(index) => {
                let document = Document::of_gallery(&crate::gallery::SCENES[index]);
                files.depart(Departure::Open(vec![document]));
            }
            Command::PlotFormula => {
                if let Some(source) = self.formula.source() {
                    files.depart(Departure::Open(vec![Document::unnamed("formula", &source)]));
                }
            }
            Command::Save | Command::SaveAs if !sources.current().can_be_saved() => {
                return Ok(Some("Only sources and splines can be saved".into()));
            }
            Command::Save => return files.save(sources.current()),
            Command::SaveAs => files.ask_to_save(sources.current()),
            Command::SaveView => return self.save_view(),
            Command::SavePicture => {
                let mut settings = stage.settings_to_draw(egui.pixels_per_point().into());
                settings.size[0] *= if stage.split.is_some() { 2 } else { 1 };
                files.ask_to_save_picture(sources.current(), stage.scene.clone(), settings);
            }
            Command::Overwrite => {
                return sources
                    .current()
                    .path
                    .clone()
                    .map_or(Ok(None), |path| files.save_to(sources.current(), &path));
            }
            Command::Reload => sources.current().take_disk_text(),
            Command::Restore => {
                files.depart(Departure::Restore);
                self.layout.shows_editor = true;
            }
            Command::DiscardOrphan => sources.discard_orphan()?,
            Command::Quit => files.depart(Departure::Quit),
            Command::ResetCamera => stage.reset_camera(),
            Command::FitCamera => stage.fit_camera(),
            Command::LookAlong(axis) => {
                if let Some(camera) = stage.camera() {
                    stage.move_camera(navigation::along(camera, axis));
                    stage.rotates = false;
                }
            }
            Command::Orthographic => {
                let was = stage.settings.projection == Projection::Orthographic;
                stage.settings.projection = if was {
                    Projection::Perspective
                } else {
                    Projection::Orthographic
                };
            }
            Command::Fly => stage.flies ^= true,
            Command::Rotate => stage.rotates ^= true,
            Command::Play => {
                let play = !stage.is_playing();
                for slider in stage.scene.sliders(&stage.settings) {
                    let fresh = super::playback::Player::named(&slider.name);
                    stage.players.entry(slider.name).or_insert(fresh).is_playing = play;
                }
            }
            Command::Wireframe => stage.settings.wireframe ^= true,
            Command::Vectors => stage.settings.vectors ^= true,
            Command::Axes => stage.set_axes(!stage.shows_axes()),
            Command::ControlNet => stage.settings.control_net ^= true,
            Command::NextPoint => self.points.with(sources, stage).go(stage, true),
            Command::PreviousPoint => self.points.with(sources, stage).go(stage, false),
            Command::Nudge(axis, forward) => {
                let direction = DVec3::AXES[axis.index()] * if forward { 1.0 } else { -1.0 };
                self.points.with(sources, stage).nudge(direction);
            }
            Command::Undo => self.points.with(sources, stage).travel(History::undo),
            Command::Redo => self.points.with(sources, stage).travel(History::redo),
            Command::Split => {
                let other = if stage.settings.path == Path::Geometry {
                    Path::Tessellation
                } else {
                    Path::Geometry
                };
                stage.split = stage.split.xor(Some(other));
                stage.history.clear();
            }
            Command::Freeze => {
                stage.settings.frozen_camera = if stage.settings.frozen_camera.is_some() {
                    None
                } else {
                    stage.camera()
                }
            }
            Command::Editor if sources.in_editor().is_none() => {
                return Ok(Some("No source is open".into()));
            }
            Command::Editor => self.layout.shows_editor ^= true,
            Command::Controls => self.layout.shows_controls ^= true,
            Command::FocusFormula => self.formula.focus(egui),
            Command::Fullscreen => {
                egui.send_viewport_cmd(egui::ViewportCommand::Fullscreen(!is_fullscreen(egui)))
            }
            Command::Help => self.layout.shows_help ^= true,
        }
        Ok(None)
    }

    fn save_view(&mut self) -> Result<Option<String>> {
        let active = self
            .sources
            .in_editor()
            .context("a view is saved in a source, and none is open")?;
        self.sources.active = active;
        let mut settings = self.stage.settings_to_save();
        // The source has to compile on its own, so it may name only its own sliders and plots.
        let scenes = |range| {
            self.sources
                .verdicts
                .get(range)
                .into_iter()
                .flatten()
                .filter_map(|verdict: &Verdict| verdict.scene.as_ref())
        };
        if scenes(0..active).next().is_some() {
            settings.hidden.clear();
        }
        scenes(active..active + 1).for_each(|own| own.prune(&mut settings));
        let document = self.sources.current();
        document.text = view_block::rewrite(&document.text, &settings)?;
        self.files.save(document)
    }
}

fn is_fullscreen(egui: &egui::Context) -> bool {
    egui.input(|input| input.viewport().fullscreen == Some(true))
}
