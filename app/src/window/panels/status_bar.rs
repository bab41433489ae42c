//! A line of news or hints, and the cost of the last frame.

use egui::{Align, Label, Layout, RichText, Ui};
use versine_engine::Measure;

use super::Messages;
use super::widgets::{count, number};
use crate::window::stage::Stage;
use crate::window::theme;

pub fn status_bar(ui: &mut Ui, stage: &Stage, messages: &Messages) {
    ui.spacing_mut().interact_size.y = 16.0;
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(stats) = stage.pictures.first().map(|picture| &picture.stats) {
ui.label(format!("{:.1} ms", stats.frame_ms)).on_hover_text(&stats.device);
if stats.triangles > 0 {
    ui.label(format!("{} triangles  ·", count(stats.triangles)));
    if stats.measure == Measure::Pixel && stage.settings.grid.is_empty() {
        ui.weak(format!("tolerance {} px  ·", number(stage.settings.tolerance, 3)));
    }
}
}
            let (text, color) = match messages.news(ui.ctx()) {
                Some(news) => (news, theme::ACCENT),
                None if stage.settings.frozen_camera.is_some() => ("The tessellation is frozen: move to see what was culled  ·  K releases it", theme::WARNING),
                None if stage.flies => ("W A S D fly  ·  Q E sink and rise  ·  drag to look around  ·  F goes back to orbiting", theme::ACCENT),
                None => ("Drag to orbit  ·  Shift+drag to pan  ·  scroll to zoom  ·  F1 for all keys", theme::DIM),
            };
            ui.add_space(12.0);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(RichText::new(text).color(color)).truncate()));
        });
    });
}
