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
            panels::top_bar(ui, &mut self.formula, &switches, &mut asked)
        });
        Panel::bottom("status").frame(theme::bar()).show(ui, |ui| {
            panels::status_bar(ui, &mut self.state, &self.messages)
        });
        if self.layout.shows_controls {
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
                        let mut points = self.points.with(&mut self.sources, state);
                        panels::control_points(ui, state, &mut points, asked);
                        panels::equation(ui, state, &mut self.implicitizer);
                    },
                )
            });
        }
        if self.layout.shows_editor && self.sources.in_editor().is_some() {
            self.layout
                .editor_panel(ui, |ui| self.editor.show(ui, &mut self.sources));
        }
        CentralPanel::no_frame().show(ui, |ui| {
            let mut points = self.points.with(&mut self.sources, &self.state);
            self.viewport
                .show(ui, &mut self.state, &mut points, has_keys);
            self.messages.banners(
                ui,
                &mut self.sources,
                &self.state,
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
