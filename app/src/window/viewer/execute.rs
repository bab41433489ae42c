//! What each command does.

use anyhow::{Context, Result};
use glam::DVec3;
use versine_engine::{Path, Projection};
use versine_geometry::spline::History;

use super::{Viewer, is_fullscreen};
use crate::window::commands::Command;
use crate::window::document::Document;
use crate::window::files::Departure;
use crate::window::formulas::List;
use crate::window::playback::Player;
use crate::window::sources::Verdict;
use crate::window::{examples, navigation, view_block};

impl Viewer {
    /// Returns news for the user.
    pub(super) fn execute(
        &mut self,
        egui: &egui::Context,
        command: Command,
    ) -> Result<Option<String>> {
        let (state, files, sources) = (&mut self.state, &mut self.files, &mut self.sources);
        match command {
            Command::New => {
                files.depart(Departure::Open(vec![Document::blank()]));
                self.layout.shows_editor = true;
            }
            Command::NewList => {
                files.depart(Departure::Open(vec![Document::of_list("")]));
                self.layout.shows_editor = true;
                self.formula.focus(egui);
            }
            Command::Open => files.ask_to_open(sources.current()),
            Command::OpenRecent(index) => {
                files.open(self.recent.files.get(index..=index).unwrap_or_default())?
            }
            Command::ClearRecent => self.recent.clear(),
            Command::OpenGallery(index) => {
                let document = Document::of_gallery(&crate::gallery::SCENES[index]);
                files.depart(Departure::Open(vec![document]));
            }
            Command::OpenExample(topic, index) => {
                let document = examples::TOPICS[topic].document(index);
                files.depart(Departure::Open(document.into_iter().collect()));
                (self.layout.shows_editor, self.layout.shows_help) = (true, false);
            }
            Command::AddFormula => self.add_formulas(),
            Command::Save | Command::SaveAs if !sources.current().can_be_saved() => {
                return Ok(Some("Only sources and splines can be saved".into()));
            }
            Command::Save => return files.save(sources.current(), state),
            Command::SaveAs => files.ask_to_save(sources.current()),
            Command::SaveView => return self.save_view(),
            Command::Export if files.exporter.progress().is_some() => {
                return Ok(Some("The last export is still being written".into()));
            }
            Command::Export => {
                self.export.open(state);
                // What is exported is the view as it stands behind the dialog.
                state.stop_drawing();
            }
            Command::SavePicture => {
                let mut settings = state.settings_to_draw(egui.pixels_per_point().into());
                settings.size[0] *= if state.split.is_some() { 2 } else { 1 };
                files.ask_to_save_picture(sources.current(), state.scene.clone(), settings);
            }
            Command::SaveReport => {
                // Its own frames would share the device with those that are timed.
                state.stop_drawing();
                let sides = state.sides_to_draw(egui.pixels_per_point().into());
                files.ask_to_save_report(sources.current(), state.scene.clone(), sides);
            }
            Command::Overwrite => {
                return sources.current().path.clone().map_or(Ok(None), |path| {
                    files.save_to(sources.current(), &path, state)
                });
            }
            Command::Reload => sources.current().take_disk_text(),
            Command::Restore => {
                files.depart(Departure::Restore);
                self.layout.shows_editor = true;
            }
            Command::DiscardOrphan => sources.discard_orphan()?,
            Command::Quit => files.depart(Departure::Quit),
            Command::ResetCamera => state.reset_camera(),
            Command::FitCamera => state.fit_camera(),
            Command::LookAlong(axis) => {
                if let Some(camera) = state.camera() {
                    state.move_camera(navigation::along(camera, axis));
                    state.rotates = false;
                }
            }
            Command::Orthographic => {
                let was = state.settings.projection == Projection::Orthographic;
                state.settings.projection = if was {
                    Projection::Perspective
                } else {
                    Projection::Orthographic
                };
            }
            Command::Fly => state.flies ^= true,
            Command::Rotate => state.rotates ^= true,
            Command::Play => {
                let play = !state.is_playing();
                for slider in state.scene.sliders(&state.settings) {
                    let fresh = Player::named(&slider.name);
                    state.players.entry(slider.name).or_insert(fresh).is_playing = play;
                }
            }
            Command::Wireframe => state.settings.wireframe ^= true,
            Command::Vectors => state.settings.vectors ^= true,
            Command::Axes => state.set_axes(!state.shows_axes()),
            Command::ControlNet => state.settings.control_net ^= true,
            Command::NextPoint => self.points.with(sources, state).go(state, true),
            Command::PreviousPoint => self.points.with(sources, state).go(state, false),
            Command::Nudge(axis, forward) => {
                let direction = DVec3::AXES[axis.index()] * if forward { 1.0 } else { -1.0 };
                self.points.with(sources, state).nudge(direction);
            }
            Command::Undo | Command::Redo if self.formulas.document() == Some(sources.active) => {
                let travel = if command == Command::Undo {
                    List::undo
                } else {
                    List::redo
                };
                self.formulas.list().map(travel);
            }
            Command::Undo => self.points.with(sources, state).travel(History::undo),
            Command::Redo => self.points.with(sources, state).travel(History::redo),
            Command::Split => {
                let mut right = state.settings.clone();
                right.path = if right.path == Path::Geometry {
                    Path::Tessellation
                } else {
                    Path::Geometry
                };
                state.split = state.split.take().xor(Some(right));
                state.timing.history.clear();
            }
            Command::Continuous => state.is_continuous ^= true,
            Command::Freeze => {
                state.settings.frozen_camera = if state.settings.frozen_camera.is_some() {
                    None
                } else {
                    state.camera()
                }
            }
            Command::Editor if sources.in_editor().is_none() => {
                return Ok(Some("No source is open".into()));
            }
            Command::Editor => self.layout.shows_editor ^= true,
            Command::ShowSource => {
                (self.layout.shows_editor, self.editor.shows_source) = (true, true)
            }
            Command::Controls => self.layout.shows_controls ^= true,
            Command::FocusFormula => self.formula.focus(egui),
            Command::Fullscreen => {
                egui.send_viewport_cmd(egui::ViewportCommand::Fullscreen(!is_fullscreen(egui)))
            }
            Command::ShowExamples => {
                self.help.turn_to_formulas();
                self.layout.shows_help = true;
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
        let mut settings = self.state.settings_to_save();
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
        document.text = view_block::rewrite(&document.text, &settings, Default::default())?;
        self.files.save(document, &self.state)
    }
}
