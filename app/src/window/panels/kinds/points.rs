//! The size and the threshold of point clouds.

use egui::Ui;

use crate::window::panels::widgets::{Scale, checkbox, choice, note, row, section, slider};
use crate::window::view_state::ViewState;

/// The diameter that the slider starts at, in pixels.
const DIAMETER: f64 = 5.0;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    let tested = state.scene.points_summary(&state.settings);
    let tested = tested.map(|own| (own.tested, own.range));
    let columns = state
        .scene
        .function_names()
        .into_iter()
        .chain(["z".to_owned()]);
    let settings = &mut state.settings;
    section(ui, "Points");
    let mut automatic = settings.point_size.is_none();
    if checkbox(ui, "Size", &mut automatic, "Automatic", "point-size").changed() {
        settings.point_size = (!automatic).then_some(DIAMETER);
    }
    if let Some(size) = &mut settings.point_size {
        slider(ui, "Pixels", size, 1.0..=64.0, Scale::Logarithmic);
    }
    let options = [None].into_iter().chain(columns.map(Some));
    let name = |name: &Option<String>| name.as_deref().unwrap_or("All alike").to_owned();
    row(ui, "Size by", |ui| {
        choice(ui, "size-by", &mut settings.size_by, options, name)
    });

    let Some((name, [least, most])) = tested.filter(|(_, [least, most])| least < most) else {
        return;
    };
    let [mut lo, mut hi] = settings.keep.unwrap_or([least, most]);
    let raised = slider(ui, "Keep from", &mut lo, least..=most, Scale::Linear).changed();
    let lowered = slider(ui, "Keep up to", &mut hi, least..=most, Scale::Linear).changed();
    if raised || lowered {
        // One end pushes the other along.
        let limits = if raised {
            [lo, hi.max(lo)]
        } else {
            [lo.min(hi), hi]
        };
        settings.keep = (limits[0] > least || limits[1] < most).then_some(limits);
    }
    note(ui, &format!("The threshold goes by {name}."));
}
