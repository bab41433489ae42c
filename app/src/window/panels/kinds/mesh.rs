//! The shading, the detail and the hull of triangle meshes.

use egui::Ui;
use versine_engine::MeshSummary;
use versine_engine::{HullPriority, Settings};

use crate::window::panels::widgets::{
    Scale, capitalized, checkbox, choice, count, note, progress_bar, row, section, slider,
};
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

/// The triangles that a hull starts with.
const HULL_FACES: u32 = 200;
const FEWEST_FACES: f64 = 4.0;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    section(ui, "Mesh");
    let angle = &mut state.settings.mesh.crease_angle;
    slider(ui, "Crease angle", angle, 0.0..=180.0, Scale::Whole)
        .on_hover_text("Faces that meet at more degrees get a sharp edge. At 0 all are flat.");
    let meshes = state.scene.mesh_summaries(&state.settings);
    let most = meshes.iter().map(|mesh| mesh.triangles).max().unwrap_or(0);
    detail(ui, &mut state.settings, most);
    // The picture's count takes in every plot.
    if let Some(picture) = state.pictures.first()
        && meshes.len() + state.settings.hidden.len() == state.scene.plots().len()
    {
        let all: usize = meshes.iter().map(|mesh| mesh.triangles).sum();
        let [drawn, all] = [picture.stats.triangles, all as u64].map(count);
        row(ui, "", |ui| {
            note(ui, &format!("{drawn} of {all} triangles"))
        });
    }
    hull(ui, &mut state.settings, most);
    // Asked again, as the widgets above may have called for more work.
    status(ui, &state.scene.mesh_summaries(&state.settings));
}

fn detail(ui: &mut Ui, settings: &mut Settings, most: usize) {
    let refine = &mut settings.mesh.refine;
    checkbox(ui, "Detail", refine, "By the view", "refine")
        .on_hover_text("Refines only what shows. Freeze the camera to look at the rest.");
    if *refine {
        let tolerance = &mut settings.tolerance;
        slider(ui, "Pixels", tolerance, 0.1..=32.0, Scale::Logarithmic);
    } else {
        let all = most as u32;
        let mut faces = settings.mesh.faces.unwrap_or(all);
        if face_slider(ui, "At most", &mut faces, most) {
            settings.mesh.faces = (faces < all).then_some(faces);
        }
    }
}

fn hull(ui: &mut Ui, settings: &mut Settings, most: usize) {
    let mesh = &mut settings.mesh;
    let mut is_shown = mesh.hull_faces.is_some();
    if checkbox(ui, "Hull", &mut is_shown, "Show", "hull").changed() {
        mesh.hull_faces = is_shown.then_some(HULL_FACES);
    }
    if let Some(faces) = &mut mesh.hull_faces {
        face_slider(ui, "Hull faces", faces, most);
        let options = HullPriority::ALL.iter().copied();
        let name = |priority: &HullPriority| capitalized(priority.name());
        row(ui, "Priority", |ui| {
            choice(ui, "hull-priority", &mut mesh.hull_priority, options, name)
        });
    }
}

fn face_slider(ui: &mut Ui, label: &str, faces: &mut u32, most: usize) -> bool {
    let range = FEWEST_FACES..=(most as f64).max(2.0 * FEWEST_FACES);
    let mut real = f64::from(*faces);
    let changed = slider(ui, label, &mut real, range, Scale::Logarithmic).changed();
    *faces = real.round() as u32;
    changed
}

fn status(ui: &mut Ui, meshes: &[MeshSummary]) {
    if let Some((task, time, share)) = meshes.iter().find_map(|mesh| mesh.pending) {
        note(ui, &format!("Building the {task}"));
        progress_bar(ui, share, time);
    }
    for error in meshes.iter().filter_map(|mesh| mesh.hull_error.as_ref()) {
        let label = ui.colored_label(theme::ERROR, capitalized(error));
        trace::widget(ui, "hull-error", label.rect);
    }
}
