//! What the colour shows, and on which scale.

use egui::Ui;
use versine_engine::{Coloring, Colormap};

use super::widgets::{NUMBER_WIDTH, capitalized, choice, number_field, row, section};
use crate::window::trace;
use crate::window::view_state::ViewState;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    section(ui, "Colour");
    let in_use = state
        .pictures
        .first()
        .and_then(|picture| picture.stats.color_range);
    let settings = &mut state.settings;
    let options = Coloring::BUILT_IN.iter().cloned().chain(
        state
            .scene
            .function_names()
            .into_iter()
            .map(Coloring::Function),
    );
    if row(ui, "Shows", |ui| {
        choice(ui, "color", &mut settings.coloring, options, name)
    }) {
        // The old range was in other units.
        settings.color_range = None;
    }
    // A plot may colour itself by a value, so these matter even with solid colours.
    let maps = [None]
        .into_iter()
        .chain(Colormap::ALL.iter().copied().map(Some));
    let map_name = |map: &Option<Colormap>| capitalized(map.map_or("automatic", Colormap::name));
    row(ui, "Colour map", |ui| {
        choice(ui, "colormap", &mut settings.colormap, maps, map_name)
    });
    row(ui, "Range", |ui| {
        let mut automatic = settings.color_range.is_none();
        let label = if automatic { "Automatic" } else { "Auto" };
        let checkbox = ui.checkbox(&mut automatic, label);
        trace::widget(ui, "color-range", checkbox.rect);
        if checkbox.changed() {
            // The density scale is logarithmic, reports no range, and needs one above zero.
            let usual = if settings.coloring == Coloring::Density {
                [1e-4, 1.0]
            } else {
                [-1.0, 1.0]
            };
            settings.color_range = (!automatic).then(|| in_use.unwrap_or(usual));
        }
        if let Some(range) = &mut settings.color_range {
            let ([mut low, mut high], width) = (*range, range[1] - range[0]);
            let size = [NUMBER_WIDTH - 2.0, ui.spacing().interact_size.y];
            ui.add_sized(size, number_field(&mut low, width / 200.0));
            ui.add_sized(size, number_field(&mut high, width / 200.0));
            // One end pushes the other along, so that they can be typed in either order.
            *range = match low < high {
                true => [low, high],
                false if low != range[0] => [low, low + width],
                false => [high - width, high],
            };
        }
    });
    row(ui, "", |ui| ui.checkbox(&mut settings.legend, "Colour bar"));
}

pub fn name(coloring: &Coloring) -> String {
    let name = match coloring {
        Coloring::Solid => "Each plot's own",
        Coloring::Gaussian => "Gaussian curvature",
        Coloring::Mean => "Mean curvature",
        Coloring::Area => "Area element",
        Coloring::Height => "Height",
        Coloring::Density => "Triangle density",
        Coloring::Error => "Screen error",
        Coloring::PatchLevel => "Level of each patch",
        Coloring::Patch => "Patch",
        Coloring::PatchTest => "Test that culled or coarsened",
        other => other.name(),
    };
    name.to_owned()
}
