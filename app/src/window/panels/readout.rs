//! The geometry or the data at the point under the pointer.

use egui::{Align2, Area, Grid, Id, Rect, RichText, Ui, vec2};
use versine_engine::{Hit, Scene, Settings};

use super::widgets::number;
use crate::window::{theme, trace};

pub fn readout(ui: &Ui, view: Rect, scene: &Scene, settings: &Settings, hit: &Hit) {
    let Some(plot) = scene.plots().nth(hit.plot) else {
        return;
    };
    let listed = |values: &[f64]| {
        values
            .iter()
            .map(|&value| number(value, 5))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let arguments = hit
        .at
        .map(|at| (plot.arguments().collect::<Vec<_>>().join(", "), listed(&at)));
    let point = &hit.point;
    let reach = glam::DVec3::from(point.position).length();
    let position = point.position.map(|coordinate| beside(coordinate, reach));
    let gaussian = beside(point.gaussian, point.mean.powi(2));
    let mean = beside(point.mean, point.gaussian.abs().sqrt());
    let geometry = [
        arguments,
        Some(("position".to_owned(), listed(&position))),
        Some(("Gaussian K".to_owned(), listed(&[gaussian]))),
        Some(("mean H".to_owned(), listed(&[mean]))),
        // Without arguments there is no area element.
        hit.at
            .map(|_| ("area element".to_owned(), listed(&[point.area]))),
    ];
    // Map coordinates need their digits.
    let reading = |(name, value): (String, f64)| {
        (name, number(value, if value.abs() < 1e4 { 6 } else { 10 }))
    };
    let mut rows: Vec<_> = scene
        .readings(settings, hit)
        .into_iter()
        .map(reading)
        .collect();
    if rows.is_empty() {
        rows.extend(geometry.into_iter().flatten());
    }

    let area = Area::new(Id::new("readout"))
        .interactable(false)
        .pivot(Align2::LEFT_BOTTOM)
        .fade_in(false);
    area.fixed_pos(view.left_bottom() + vec2(10.0, -10.0))
        .show(ui.ctx(), |ui| {
            let card = theme::card().show(ui, |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                ui.label(RichText::new(plot.name()).color(theme::ACCENT));
                Grid::new("values")
                    .min_row_height(15.0)
                    .spacing([12.0, 2.0])
                    .show(ui, |ui| {
                        for (name, value) in rows {
                            ui.weak(name);
                            ui.monospace(value);
                            ui.end_row();
                        }
                    });
            });
            trace::widget(ui, "readout", card.response.rect);
        });
}

/// Zero, if `value` is only the rounding of something of size `scale`.
fn beside(value: f64, scale: f64) -> f64 {
    if value.abs() < 1e-12 * scale {
        0.0
    } else {
        value
    }
}
