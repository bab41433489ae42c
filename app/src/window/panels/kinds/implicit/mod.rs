//! How rays find and shade implicit surfaces.

pub(super) mod equation;

use egui::Ui;
use versine_engine::{Method, Normals};

use crate::window::panels::widgets::{capitalized, choice, row, section};
use crate::window::view_state::ViewState;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    let settings = &mut state.settings;
    section(ui, "Implicit surfaces");
    let methods = [None]
        .into_iter()
        .chain(Method::ALL.iter().copied().map(Some));
    let method = |method: &Option<Method>| capitalized(method.map_or("automatic", Method::name));
    row(ui, "Method", |ui| {
        choice(ui, "method", &mut settings.method, methods, method)
    });
    let normals = |normals: &Normals| capitalized(normals.name());
    row(ui, "Normals", |ui| {
        choice(
            ui,
            "normals",
            &mut settings.normals,
            Normals::ALL.iter().copied(),
            normals,
        )
    });
    let state = |on: &Option<bool>| {
        on.map_or("Automatic", |on| if on { "On" } else { "Off" })
            .to_owned()
    };
    for (label, value) in [
        ("Shadows", &mut settings.shadows),
        ("Occlusion", &mut settings.occlusion),
    ] {
        row(ui, label, |ui| {
            choice(ui, label, value, [None, Some(true), Some(false)], state)
        });
    }
}
