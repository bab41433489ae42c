//! The gallery, the sliders, the plots and what is drawn over them.

use egui::{Button, ComboBox, DragValue, Slider, SliderClamping, Ui, vec2};
use versine_engine::CriticalKind;

use super::top_bar::gallery_items;
use super::widgets::{
    NUMBER_WIDTH, Switches, choice, note, number_field, row, section, switch, whole_slider,
};
use crate::window::commands::Command;
use crate::window::playback::Player;
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

pub fn gallery(ui: &mut Ui, asked: &mut Vec<Command>) {
    section(ui, "Gallery");
    let list = ComboBox::from_id_salt("gallery")
        .width(ui.available_width())
        .selected_text("Open an example");
    let list = list.show_ui(ui, |ui| gallery_items(ui, asked));
    trace::widget(ui, "gallery", list.response.rect);
}

pub fn sliders(ui: &mut Ui, state: &mut ViewState) {
    let sliders = state.scene.sliders(&state.settings);
    let is_data = |plot: &versine_engine::Plot| plot.arguments().next().is_none();
    if sliders.is_empty() && state.scene.plots().all(is_data) {
        return;
    }
    section(ui, "Parameters");
    if sliders.is_empty() {
        note(
            ui,
            "Each param of the source gets a slider here, and so does each spare letter of a formula.",
        );
    }
    for slider in sliders {
        let name = &slider.name;
        let fresh = Player::named(name);
        ui.push_id(name, |ui| {
            let player = state.players.entry(name.clone()).or_insert(fresh);
            ui.horizontal(|ui| {
                ui.add(egui::Label::new(egui::RichText::new(name).monospace()).truncate());
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    manner(ui, player)
                });
            });
            slider_row(ui, state, &slider, "");
        });
    }
}

/// Its play button, its rail and its number. The trace knows them by names that start with `prefix`.
pub fn slider_row(
    ui: &mut Ui,
    state: &mut ViewState,
    slider: &versine_engine::Slider,
    prefix: &str,
) {
    let (name, [low, high], mut value) = (&slider.name, slider.range, slider.value);
    let player = state
        .players
        .entry(name.clone())
        .or_insert(Player::named(name));
    ui.horizontal(|ui| {
        let play =
            Button::new(if player.is_playing { "⏸" } else { "⏵" }).selected(player.is_playing);
        let play = ui
            .add_sized(vec2(26.0, 22.0), play)
            .on_hover_text("Play or pause");
        player.is_playing ^= play.clicked();
        ui.spacing_mut().slider_width =
            ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
        let rail = ui.add(
            Slider::new(&mut value, low..=high)
                .show_value(false)
                .clamping(SliderClamping::Never),
        );
        let field = ui.add_sized(
            [NUMBER_WIDTH, 22.0],
            number_field(&mut value, (high - low) / 300.0),
        );
        trace::widget(ui, &format!("{prefix}play:{name}"), play.rect);
        trace::widget(ui, &format!("{prefix}slider:{name}"), rail.rect);
        // A hand on the slider wins over its player.
        player.is_playing &= !(rail.dragged() || field.dragged() || field.has_focus());
    });
    if value != slider.value {
        state.settings.sliders.insert(name.clone(), value);
    }
}

/// How a slider plays.
fn manner(ui: &mut Ui, player: &mut Player) {
    ui.style_mut().override_text_style = Some(egui::TextStyle::Small);
    ui.style_mut().drag_value_text_style = egui::TextStyle::Small;
    ui.spacing_mut().interact_size.y = 16.0;
    let inactive = &mut ui.visuals_mut().widgets.inactive;
    (inactive.weak_bg_fill, inactive.fg_stroke.color) = (egui::Color32::TRANSPARENT, theme::DIM);
    let speed = DragValue::new(&mut player.speed)
        .range(0.02..=20.0)
        .speed(0.02)
        .max_decimals(2)
        .prefix("speed ");
    ui.add(speed).on_hover_text(
        "At speed 1 it plays from end to end in four seconds. Drag or click to change.",
    );
    let manner = ui.button(if player.bounces {
        "↔ bounce"
    } else {
        "↻ loop"
    });
    player.bounces ^= manner
        .on_hover_text("What it does at the end. Click to change.")
        .clicked();
}

pub fn plots(ui: &mut Ui, state: &mut ViewState) {
    section(ui, "Plots");
    for (index, plot) in state.scene.plots().enumerate() {
        let mut shown = !state.settings.hidden.contains(&index);
        ui.horizontal(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            let checkbox = ui.checkbox(&mut shown, egui::RichText::new(plot.name()).monospace());
            trace::widget(ui, &format!("plot:{index}"), checkbox.rect);
            note(ui, super::kinds::label(plot.kind()));
        });
        if shown {
            state.settings.hidden.remove(&index)
        } else {
            state.settings.hidden.insert(index)
        };
    }
}

pub fn overlays(ui: &mut Ui, state: &mut ViewState, switches: &Switches, asked: &mut Vec<Command>) {
    section(ui, "Overlays");
    ui.horizontal(|ui| {
        switch(ui, "Axes", Command::Axes, switches, asked);
        ui.add_space(8.0);
        switch(ui, "Wireframe", Command::Wireframe, switches, asked);
        ui.add_space(8.0);
        switch(ui, "Vectors", Command::Vectors, switches, asked)
            .on_hover_text("The tangent, bitangent and normal at each vertex");
    });
    whole_slider(
        ui,
        "u, v lines",
        &mut state.settings.parameter_lines,
        0..=64,
    );

    section(ui, "Morse view");
    let functions = ["height".to_owned()]
        .into_iter()
        .chain(state.scene.function_names())
        .map(Some);
    let name = |function: &Option<String>| function.clone().unwrap_or_else(|| "Off".to_owned());
    row(ui, "Function", |ui| {
        choice(
            ui,
            "morse",
            &mut state.settings.morse,
            [None].into_iter().chain(functions),
            name,
        )
    });
    if state.settings.morse.is_some() {
        whole_slider(ui, "Levels", &mut state.settings.levels, 1..=100);
        let points = state
            .pictures
            .first()
            .map_or(&[][..], |picture| &picture.stats.critical_points);
        let counted = |kind, one: &str, many: &str| {
            let count = points.iter().filter(|point| point.kind == kind).count();
            format!("{count} {}", if count == 1 { one } else { many })
        };
        let counts = [
            counted(CriticalKind::Minimum, "minimum", "minima"),
            counted(CriticalKind::Saddle, "saddle", "saddles"),
            counted(CriticalKind::Maximum, "maximum", "maxima"),
        ];
        ui.label(counts.join(", "));
    }
}
