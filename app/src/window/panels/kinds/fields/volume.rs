//! How volumes are drawn: fog, isosurfaces, slices and cuts.

use egui::Ui;
use glam::DVec3;
use versine_engine::VolumeSummary;
use versine_engine::{DrawAs, Settings, VolumeSettings};

use super::{planes, transfer};
use crate::window::panels::widgets::{Scale, checkbox, row, section, slider};
use crate::window::trace;
use crate::window::view_state::ViewState;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    let Some(volume) = state.scene.volume_summary(&state.settings) else {
        return;
    };
    let settings = &mut state.settings;
    section(ui, "Volume");
    let mut has_fog = volume.has_fog;
    let switch = checkbox(ui, "", &mut has_fog, "Volume rendering", "fog");
    let mut is_changed = switch.changed();
    if has_fog {
        fog(ui, &volume, settings);
    }

    let (mut isovalues, mut slices) = (volume.isovalues.clone(), volume.slices.clone());
    edit_isovalues(ui, &mut isovalues, volume.range);
    is_changed |= isovalues != volume.isovalues;
    is_changed |= planes::show(ui, "Slice", &mut slices, volume.bounds);
    if is_changed {
        settings.draw_as = Some(match (has_fog, isovalues.is_empty(), slices.is_empty()) {
            (false, true, false) => DrawAs::Slices,
            (false, false, _) => DrawAs::Isosurface,
            // Something has to be left to see.
            (false, true, true) if switch.changed() => DrawAs::Isosurface,
            _ => DrawAs::Volume,
        });
        (settings.volume.isovalues, settings.volume.slices) = (isovalues, slices);
    }
    planes::show(ui, "Cut", &mut settings.volume.cuts, volume.bounds);
    slider(
        ui,
        "Sampling",
        &mut settings.volume.sampling,
        0.25..=8.0,
        Scale::Logarithmic,
    );
}

fn fog(ui: &mut Ui, volume: &VolumeSummary, settings: &mut Settings) {
    transfer::show(ui, volume, settings);
    let (settings, [lo, hi]) = (&mut settings.volume, volume.bounds.map(DVec3::from));
    let (mut density, diagonal) = (settings.density.unwrap_or(volume.density), lo.distance(hi));
    if slider(
        ui,
        "Density",
        &mut density,
        0.1 / diagonal..=3000.0 / diagonal,
        Scale::Logarithmic,
    )
    .changed()
    {
        settings.density = Some(density);
    }
    row(ui, "", |ui| {
        ui.checkbox(&mut settings.shading, "Shading");
        let is_edited = settings.density.is_some() || !settings.transfer.is_empty();
        if ui
            .add_enabled(is_edited, egui::Button::new("Reset"))
            .clicked()
        {
            (settings.density, settings.transfer) = (None, Vec::new());
        }
    });
}

fn edit_isovalues(ui: &mut Ui, isovalues: &mut Vec<f64>, [lo, hi]: [f64; 2]) {
    for (k, value) in isovalues.iter_mut().enumerate() {
        slider(
            ui,
            &format!("Isovalue {}", k + 1),
            value,
            lo..=hi,
            Scale::Linear,
        );
    }
    row(ui, "", |ui| {
        let add = ui.add_enabled(
            isovalues.len() < VolumeSettings::MOST,
            egui::Button::new("Add isosurface"),
        );
        trace::widget(ui, "add:isosurface", add.rect);
        if add.clicked() {
            isovalues.push((isovalues.last().unwrap_or(&lo) + hi) / 2.0);
        }
        if !isovalues.is_empty() && ui.button("Remove").clicked() {
            isovalues.pop();
        }
    });
}
