//! The button that implicitizes a chart, and what comes of it.

use egui::{Button, Label, RichText, ScrollArea, Ui};
use versine_engine::PlotKind;

use crate::window::implicitizer::{Found, Implicitizer};
use crate::window::panels::widgets::{
    NUMBER_WIDTH, capitalized, choice, count, note, number_field, progress_bar, row, section,
};
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

/// Of an equation. More would slow the panel down, and a copy has them all.
const MOST_LETTERS: usize = 2000;

pub fn equation(ui: &mut Ui, state: &ViewState, implicitizer: &mut Implicitizer) {
    let plots: Vec<_> = state.scene.plots().collect();
    let is_chart = |&index: &usize| {
        matches!(
            plots[index].kind(),
            PlotKind::Surface | PlotKind::Graph | PlotKind::Curve
        )
    };
    let charts: Vec<usize> = (0..plots.len()).filter(is_chart).collect();
    let Some(&first) = charts.first() else {
        return implicitizer.clear();
    };
    if !charts.contains(&implicitizer.plot) {
        implicitizer.plot = first;
    }
    section(ui, "Equation");
    if charts.len() > 1 {
        let name = |&index: &usize| plots[index].name().to_owned();
        if row(ui, "Of", |ui| {
            choice(ui, "chart", &mut implicitizer.plot, charts, name)
        }) {
            implicitizer.clear();
        }
    }
    let progress = implicitizer.progress();
    ui.horizontal(|ui| {
        let label = if progress.is_some() {
            "Cancel"
        } else {
            "Implicitize"
        };
        let button = ui.add_sized([110.0, 22.0], Button::new(label));
        trace::widget(ui, &label.to_lowercase(), button.rect);
        let hint = "Finds the exact equation of a polynomial or rational chart";
        match (button.on_hover_text(hint).clicked(), progress) {
            (true, Some(_)) => implicitizer.clear(),
            (true, None) => implicitizer.start(state),
            (false, _) => {}
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let field = number_field(&mut implicitizer.limit, 1.0).range(0.001..=1e6);
            ui.add_sized([NUMBER_WIDTH, 22.0], field)
                .on_hover_text("It gives up after so many billion multiplications");
            ui.weak("Work limit");
        });
    });
    if let Some((time, share)) = implicitizer.progress() {
        progress_bar(ui, share, time);
    }
    let Some(outcome) = &implicitizer.outcome else {
        return;
    };
    match &outcome.found {
        Ok(found) => show(ui, found, outcome.is_stale, &mut implicitizer.draws),
        Err(message) => _ = ui.colored_label(theme::ERROR, capitalized(message)),
    }
}

fn show(ui: &mut Ui, found: &Found, is_stale: bool, draws: &mut bool) {
    let lines = found
        .equations
        .iter()
        .map(|equation| format!("{} = 0", equation.polynomial));
    let text = lines.collect::<Vec<_>>().join("\n");
    let shown = &text[..text.floor_char_boundary(MOST_LETTERS)];
    let well = egui::Frame::new()
        .fill(theme::WELL)
        .corner_radius(4)
        .inner_margin(6);
    well.show(ui, |ui| {
        let list = ScrollArea::vertical()
            .id_salt("equation")
            .max_height(120.0)
            .auto_shrink([false, true]);
        let color = if is_stale { theme::FAINT } else { theme::TEXT };
        list.show(ui, |ui| {
            ui.add(
                Label::new(RichText::new(shown).monospace().color(color))
                    .wrap()
                    .selectable(true),
            )
        });
    });
    if shown.len() < text.len() {
        note(
            ui,
            &format!(
                "This is the start. Copy takes all {} letters.",
                count(text.len() as u64)
            ),
        );
    }
    ui.horizontal(|ui| {
        let copy = ui.button("Copy");
        trace::widget(ui, "copy-equation", copy.rect);
        if copy.clicked() {
            ui.copy_text(text.clone());
        }
        if is_stale {
            let stale = ui.colored_label(theme::WARNING, "The chart has changed since.");
            trace::widget(ui, "stale", stale.rect);
        } else if found.overlay.is_ok() {
            ui.checkbox(draws, "Draw it over the chart");
        }
    });
    if let Err(reason) = &found.overlay {
        note(
            ui,
            &format!(
                "It cannot be drawn: {}",
                reason.lines().next().unwrap_or_default()
            ),
        );
    }
}
