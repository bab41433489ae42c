//! Where each part of the window goes.

use egui::{CentralPanel, Panel, Ui};
use versine_engine::Projection;

use super::{Viewer, is_fullscreen};
use crate::window::commands::Command;
use crate::window::layout::CONTROLS_WIDTH;
use crate::window::{panels, theme};

impl Viewer {
    pub(super) fn lay_out(&mut self, ui: &mut Ui, has_keys: bool) {
        puffin::profile_function!();
        let mut asked = Vec::new();
        self.layout.follow_window(ui.available_width());
        let switches = self.switches(ui);
        Panel::top("top").frame(theme::bar()).show(ui, |ui| {
            panels::top_bar(
                ui,
                &mut self.formula,
                &self.recent.files,
                &switches,
                &mut asked,
            )
        });
        Panel::bottom("status").frame(theme::bar()).show(ui, |ui| {
            panels::status_bar(ui, &mut self.state, &self.messages)
        });
        if self.layout.shows_controls {
            // A list has its own switches, which stay with their lines.
            let is_list = self.formulas.document().is_some() && self.sources.documents.len() == 1;
            let panel = Panel::right("controls")
                .frame(theme::panel())
                .resizable(false)
                .exact_size(CONTROLS_WIDTH);
            panel.show(ui, |ui| {
                self.controls.show(
                    ui,
                    &mut self.state,
                    &mut self.shaders,
                    &switches,
                    &mut asked,
                    |ui, state, asked| {
                        if !is_list || !state.settings.hidden.is_empty() {
                            panels::plots(ui, state);
                        }
                        let mut points = self.points.with(&mut self.sources, state);
                        panels::control_points(ui, state, &mut points, asked);
                        panels::equation(ui, state, &mut self.implicitizer);
                    },
                )
            });
        }
        self.list_panel.forget_focus();
        if self.layout.shows_editor && self.sources.in_editor().is_some() {
            self.layout.editor_panel(ui, |ui| {
                self.editor
                    .tabs(ui, &mut self.sources, &mut self.formulas, &mut asked);
                let shown = self
                    .sources
                    .in_editor()
                    .filter(|_| !self.editor.shows_source);
                match self
                    .formulas
                    .list()
                    .filter(|list| Some(list.document) == shown)
                {
                    Some(list) => self.list_panel.show(ui, list, &mut self.state, &mut asked),
                    None => self.editor.show(ui, &mut self.sources),
                }
            });
        }
        let shows_source = self.layout.shows_editor && !self.shows_list();
        CentralPanel::no_frame().show(ui, |ui| {
            let mut points = self.points.with(&mut self.sources, &self.state);
            self.viewport
                .show(ui, &mut self.state, &mut points, has_keys);
            panels::export_progress(ui, &self.files.exporter);
            self.messages.banners(
                ui,
                &mut self.sources,
                &mut self.files.exporter.warnings,
                &self.state,
                shows_source,
                &mut asked,
            );
        });
        if self.layout.shows_help {
            self.layout.shows_help = self.help.show(ui.ctx(), &mut asked);
        }
        self.export.is_open &= !self.files.is_asking();
        if self.export.is_open
            && let Some(export) = self.export.show(ui.ctx(), &self.state)
        {
            self.files.ask_to_export(self.sources.current(), export);
        }
        self.queued.extend(asked);
    }

    /// The commands that switch something, with whether it is on.
    fn switches(&self, ui: &Ui) -> Vec<(Command, bool)> {
        let (state, settings) = (&self.state, &self.state.settings);
        let mut switches = vec![
            (
                Command::Orthographic,
                settings.projection == Projection::Orthographic,
            ),
            (Command::Fly, state.flies),
            (Command::Continuous, state.is_continuous),
            (Command::Rotate, state.rotates),
            (Command::Play, state.is_playing()),
            (Command::Wireframe, settings.wireframe),
            (Command::Vectors, settings.vectors),
            (Command::Axes, state.shows_axes()),
            (Command::Split, state.split.is_some()),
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
}
