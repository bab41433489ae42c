//! Which array of a tetrahedral mesh is drawn, and how.

use egui::Ui;
use versine_engine::DrawAs;

use super::flow::drawn_as;
use crate::window::panels::widgets::{checkbox, choice, count, note, progress_bar, row, section};
use crate::window::view_state::ViewState;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    let Some(mut cells) = state.scene.cell_summary(&state.settings) else {
        return;
    };
    let settings = &mut state.settings;
    section(ui, "Cells");
    let shown = cells.arrays.first().cloned();
    if cells.arrays.len() > 1 {
        cells.arrays.sort();
        let (mut array, names) = (shown.clone(), cells.arrays.into_iter().map(Some));
        let name = |array: &Option<String>| array.clone().unwrap_or_default();
        if row(ui, "Array", |ui| {
            choice(ui, "array", &mut array, names, name)
        }) {
            settings.array = array;
            // The new one may hold no vectors.
            settings.draw_as.take_if(|way| {
                matches!(
                    way,
                    DrawAs::Lic | DrawAs::Arrows | DrawAs::Streamlines | DrawAs::Particles
                )
            });
        }
    }
    if drawn_as(ui, &mut settings.draw_as, |way| cells.ways.contains(&way))
        && state.scene.plots().len() == 1
    {
        // Or the file would be read for the array that suits the new way best.
        settings.array = shown;
    }
    if cells.has_vectors {
        let marks = &mut settings.flow.critical_points;
        checkbox(ui, "", marks, "Critical points", "critical-points");
    }
    let drawn = state
        .pictures
        .first()
        .and_then(|picture| picture.stats.tetrahedra);
    if let Some(drawn) = drawn.filter(|_| state.scene.plots().len() == 1) {
        let [drawn, all] = [drawn, cells.tetrahedra as u64].map(count);
        row(ui, "", |ui| {
            note(ui, &format!("{drawn} of {all} tetrahedra"))
        });
    }
    if let Some((time, share)) = cells.pending {
        note(ui, "Building the levels of detail");
        progress_bar(ui, share, time);
    }
}
