//! The scale and the contours of terrain.

use egui::Ui;

use crate::window::panels::widgets::{
    Scale, checkbox, number_field, row, section, slider, whole_slider,
};
use crate::window::view_state::ViewState;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    let settings = &mut state.settings;
    section(ui, "Terrain");
    slider(
        ui,
        "Exaggeration",
        &mut settings.exaggeration,
        0.1..=1000.0,
        Scale::Logarithmic,
    );
    let mut contours = settings.contours || settings.contour_interval.is_some();
    if checkbox(ui, "", &mut contours, "Contours", "contours").changed() {
        (settings.contours, settings.contour_interval) = (contours, None);
    }
    if let Some(interval) = &mut settings.contour_interval {
        let speed = *interval / 100.0;
        row(ui, "Interval", |ui| {
            ui.add(number_field(interval, speed).range(1e-12..=1e12))
        });
    } else if contours {
        whole_slider(ui, "About", &mut settings.levels, 2..=200);
    }
}
