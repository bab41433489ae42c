//! A line's colour and opacity.

use egui::color_picker::{Alpha, color_picker_color32};
use egui::{Color32, Popup, PopupCloseBehavior, Response, Sense, Slider, Stroke, Ui, Vec2};
use versine_lang::Reading;

use super::{BUTTON, Row};
use crate::window::formulas::has_own_color;
use crate::window::{theme, trace};

/// Offered after those that lines are given.
const MORE_COLORS: [[u8; 3]; 3] = [[0xe5, 0x39, 0x35], [0xf0, 0xf0, 0xf0], [0x60, 0x66, 0x70]];
const POPUP_WIDTH: f32 = 230.0;

/// A dot in the line's colour, which opens the choices. A line that draws nothing has only the room.
pub fn swatch(ui: &mut Ui, row: &mut Row<'_>, reading: Option<&Reading>) {
    let Some(reading) = reading else {
        ui.allocate_space(Vec2::splat(BUTTON));
        return;
    };
    let usual = theme::PLOTS[reading.plots.start % theme::PLOTS.len()];
    let color = row
        .line
        .color
        .or((!has_own_color(reading)).then_some(usual));
    let opacity = if row.line.is_hidden {
        0.0
    } else {
        row.line.opacity.unwrap_or(1.0)
    };
    let button = dot(ui, color, opacity).on_hover_text("Colour and opacity");
    row.trace(ui, "color", &button);
    Popup::menu(&button)
        .id(egui::Id::new(("line-style", row.index)))
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| choices(ui, row, reading, color.unwrap_or(usual)));
}

fn dot(ui: &mut Ui, color: Option<[u8; 3]>, opacity: f64) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(BUTTON), Sense::click());
    let [red, green, blue] = color.unwrap_or([0x98, 0xa1, 0xb2]);
    let rim = Color32::from_rgb(red, green, blue);
    let fill = rim.gamma_multiply(if color.is_some() {
        opacity.clamp(0.0, 1.0) as f32
    } else {
        0.0
    });
    let radius = if response.hovered() { 8.0 } else { 7.0 };
    ui.painter()
        .circle(rect.center(), radius, fill, Stroke::new(1.5, rim));
    response
}

fn choices(ui: &mut Ui, row: &mut Row<'_>, reading: &Reading, [red, green, blue]: [u8; 3]) {
    let before = row.line.clone();
    ui.set_width(POPUP_WIDTH);
    ui.spacing_mut().item_spacing = egui::vec2(4.0, 6.0);
    ui.horizontal(|ui| {
        for (index, color) in theme::PLOTS.into_iter().chain(MORE_COLORS).enumerate() {
            let button = dot(ui, Some(color), 1.0);
            trace::widget(ui, &format!("swatch:{index}"), button.rect);
            if button.clicked() {
                row.line.color = Some(color);
            }
        }
    });
    if reading.can_be_translucent {
        ui.horizontal(|ui| {
            ui.weak("Opacity");
            let shown = row.line.opacity.unwrap_or(1.0);
            let mut opacity = shown;
            ui.spacing_mut().slider_width = ui.available_width() - 48.0;
            let slider =
                Slider::new(&mut opacity, 0.05..=1.0).clamping(egui::SliderClamping::Edits);
            let slider = ui.add(slider.max_decimals(2));
            trace::widget(ui, "line-opacity", slider.rect);
            if opacity != shown {
                row.line.opacity = (opacity < 1.0).then_some(opacity);
            }
        });
    }
    ui.spacing_mut().slider_width = POPUP_WIDTH;
    let mut color = Color32::from_rgb(red, green, blue);
    if color_picker_color32(ui, &mut color, Alpha::Opaque) {
        row.line.color = Some([color.r(), color.g(), color.b()]);
    }
    if has_own_color(reading) && ui.button("Its own colour").clicked() {
        row.line.color = None;
    }
    if *row.line != before {
        row.editing = ui.dragged_id();
    }
}
