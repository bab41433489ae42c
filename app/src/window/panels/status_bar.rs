//! A line of news or hints, and the cost of the last frame.

use egui::{Align, Color32, Label, Layout, RichText, Ui};
use versine_engine::Measure;

use super::Messages;
use super::widgets::{count, milliseconds, number};
use crate::window::view_state::{Coarse, ViewState};
use crate::window::{theme, trace};

const FROZEN: &str = "The tessellation is frozen: move to see what was culled  ·  K releases it";
const FLYING: &str =
    "W A S D fly  ·  Q E sink and rise  ·  drag to look around  ·  F goes back to orbiting";
const PANNING: &str = "Drag to pan  ·  scroll to zoom  ·  F1 for help";
const ORBITING: &str = "Drag to orbit  ·  Shift+drag to pan  ·  scroll to zoom  ·  F1 for help";

pub fn status_bar(ui: &mut Ui, state: &mut ViewState, messages: &Messages) {
    ui.spacing_mut().interact_size.y = 16.0;
    let news = messages.news(ui.ctx());
    let (text, color) = news.map_or_else(|| hint(state), |news| (news, theme::ACCENT));
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            match state.coarse {
                Some(why) => coarse(ui, state, why),
                None => cost(ui, state),
            }
            stretch(ui, state);
            ui.add_space(12.0);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(text).color(color)).truncate())
            });
        });
    });
}

fn hint(state: &ViewState) -> (&'static str, Color32) {
    if state.settings.frozen_camera.is_some() {
        (FROZEN, theme::WARNING)
    } else if state.is_flat() {
        (PANNING, theme::DIM)
    } else if state.flies {
        (FLYING, theme::ACCENT)
    } else {
        (ORBITING, theme::DIM)
    }
}

/// From right to left.
fn coarse(ui: &mut Ui, state: &mut ViewState, why: Coarse) {
    let (button, text, action): (_, _, fn(&mut ViewState)) = match why {
        Coarse::Waiting => (
            "Cancel",
            "A coarse picture. The true one is on its way",
            ViewState::cancel_drawing,
        ),
        Coarse::Cancelled => (
            "Draw",
            "A coarse picture. The true one was cancelled",
            ViewState::draw_anew,
        ),
    };
    // A button would make the bar taller, and so resize the view.
    let response = ui.link(button);
    trace::widget(
        ui,
        &format!("{}-picture", button.to_lowercase()),
        response.rect,
    );
    if response.clicked() {
        action(state);
    }
    ui.colored_label(theme::WARNING, text);
}

/// Says so wherever the picture is not in true proportions.
fn stretch(ui: &mut Ui, state: &ViewState) {
    let factors = ["x", "y", "z"].into_iter().zip(state.stretch().to_array());
    let parts: Vec<String> = factors
        .filter(|(_, factor)| *factor != 1.0)
        .map(|(axis, factor)| format!("{axis} is scaled by {}", number(factor, 3)))
        .collect();
    if !parts.is_empty() {
        ui.add_space(12.0);
        let label = ui.colored_label(theme::WARNING, parts.join(", "));
        trace::widget(ui, "stretch", label.rect);
        label.on_hover_text(
            "The axes and all readings are in true units. The Appearance tab sets the scale",
        );
    }
}

/// From right to left.
fn cost(ui: &mut Ui, state: &ViewState) {
    let Some(stats) = state.pictures.first().map(|picture| &picture.stats) else {
        return;
    };
    if let Some(rate) = state.timing.rate.filter(|_| state.keeps_drawing()) {
        let label = ui.label(format!("·  {} frames a second", number(rate, 3)));
        trace::widget(ui, "rate", label.rect);
    }
    ui.label(milliseconds(state.times(0).frame))
        .on_hover_text(&stats.device);
    if stats.triangles > 0 && !state.is_flat() {
        ui.label(format!("{} triangles  ·", count(stats.triangles)));
    }
    if stats.patches > 0 && stats.measure == Measure::Pixel && state.settings.grid.is_empty() {
        let tolerance = number(state.settings.tolerance, 3);
        ui.weak(format!("tolerance {tolerance} px  ·"));
    }
}
