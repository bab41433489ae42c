//! The chain of filters on images.

use egui::Ui;
use versine_engine::{Filter, FilterKind, PlotKind};

use crate::window::panels::widgets::{Scale, capitalized, choice, row, section, slider};
use crate::window::view_state::ViewState;

/// Sliders end here, though some filters take more.
const STRONGEST: f64 = 4.0;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    let (hidden, filters) = (&state.settings.hidden, &mut state.settings.filters);
    let plots = state.scene.plots().enumerate();
    let images = plots
        .filter(|(k, plot)| plot.kind() == PlotKind::Image && !hidden.contains(k))
        .count();
    section(ui, "Filters");
    let name = |kind: &Option<FilterKind>| {
        kind.map_or_else(|| "None".to_owned(), |kind| capitalized(kind.name()))
    };
    // The row after the last adds a filter, and choosing none removes one.
    for place in 0..Filter::MOST.min(filters.len() + 1) {
        let blends = filters
            .iter()
            .filter(|filter| filter.kind == FilterKind::Blend)
            .count();
        let usable = FilterKind::ALL
            .iter()
            .copied()
            .filter(|&kind| kind != FilterKind::Blend || blends + 1 < images);
        let mut kind = filters.get(place).map(|filter| filter.kind);
        let (label, id) = (
            if place == 0 { "First" } else { "Then" },
            format!("filter-{place}"),
        );
        if row(ui, label, |ui| {
            choice(
                ui,
                &id,
                &mut kind,
                [None].into_iter().chain(usable.map(Some)),
                name,
            )
        }) {
            filters.splice(place..filters.len().min(place + 1), kind.map(Filter::from));
            return;
        }
        if let Some(filter) = filters.get_mut(place) {
            let most = filter.kind.amounts().end().min(STRONGEST);
            slider(ui, "Amount", &mut filter.amount, 0.0..=most, Scale::Linear);
        }
    }
}
