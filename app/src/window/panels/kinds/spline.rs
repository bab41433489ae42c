//! The control net: its switch, the selected point's numbers, and that point's mark in the view.

use egui::{Button, Color32, Rect, Response, Ui, vec2};
use glam::DVec3;
use versine_geometry::spline::Owner;

use crate::window::commands::Command;
use crate::window::navigation::Navigator;
use crate::window::panels::widgets::{NUMBER_WIDTH, note, number_field, row, section};
use crate::window::point_editor::PointEditor;
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

const WEIGHTS: std::ops::RangeInclusive<f64> = 1e-6..=1e6;

pub fn control_points(
    ui: &mut Ui,
    state: &mut ViewState,
    editor: &mut PointEditor<'_>,
    asked: &mut Vec<Command>,
) {
    if !editor.has_splines() {
        return;
    }
    section(ui, "Control points");
    let mut button = |ui: &mut Ui, label: &str, is_enabled: bool, command: Command| {
        let button = ui.add_enabled(is_enabled, Button::new(label));
        trace::widget(ui, &format!("points:{}", label.to_lowercase()), button.rect);
        asked.extend(button.clicked().then_some(command));
    };
    ui.horizontal(|ui| {
        let net = ui.checkbox(&mut state.settings.control_net, "Control net");
        trace::widget(ui, "control-net", net.rect);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let history = editor.history();
            button(
                ui,
                "Redo",
                history.is_some_and(|own| own.can_redo()),
                Command::Redo,
            );
            button(
                ui,
                "Undo",
                history.is_some_and(|own| own.can_undo()),
                Command::Undo,
            );
        });
    });
    if !state.settings.control_net {
        return;
    }
    row(ui, "Select", |ui| {
        button(ui, "Previous", true, Command::PreviousPoint);
        button(ui, "Next", true, Command::NextPoint);
    });
    let Some(((point, together), mut step)) = editor.selected().zip(editor.step()) else {
        return note(ui, "Click a point to select it, or drag it to move it.");
    };
    let (mut position, mut weight, before) = (point.position, point.weight, step);
    let mut fields: Vec<Response> = Vec::new();
    row(ui, "Position", |ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let width = (ui.available_width() - 6.0) / 3.0;
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
            let field = ui.add_sized([width, 22.0], number_field(&mut position[axis], step / 2.0));
            trace::widget(ui, &format!("point:{name}"), field.rect);
            fields.push(field.on_hover_text(format!("{name} = {}", point.position[axis])));
        }
    });
    row(ui, "Weight", |ui| {
        let field = number_field(&mut weight, point.weight / 100.0)
            .range(WEIGHTS)
            .clamp_existing_to_range(false);
        let field = ui.add_sized([NUMBER_WIDTH, 22.0], field);
        trace::widget(ui, "point:weight", field.rect);
        fields.push(field);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let field = number_field(&mut step, before / 50.0).range(1e-30..=1e30);
            ui.add_sized([NUMBER_WIDTH, 22.0], field)
                .on_hover_text("How far a key moves the point");
            ui.weak("Nudge");
        });
    });
    if step != before {
        editor.state.step = Some(step);
    }
    if position != point.position {
        editor.move_to(position);
    }
    if weight != point.weight {
        editor.set_weight(weight);
    }
    if fields
        .iter()
        .any(|field| field.drag_stopped() || (field.changed() && !field.dragged()))
    {
        editor.commit();
    }
    let owner = match point.id.owner {
        Owner::Face(index) => format!("surface {}", index + 1),
        Owner::Wire(index) => format!("curve {}", index + 1),
    };
    let others = match together - 1 {
        0 => String::new(),
        count => format!(", with {count} more at the same place"),
    };
    note(
        ui,
        &format!("Point {} of {owner}{others}.", point.id.index + 1),
    );
    note(
        ui,
        "Arrow keys move it along x and y, and PageUp and PageDown along z.",
    );
}

/// A ring around a point, in a side of the view that is given in pixels.
pub fn ring(ui: &Ui, side: Rect, view: &Navigator, position: DVec3, is_selected: bool) {
    let Some(pixel) = view.project(position) else {
        return;
    };
    let scale = ui.pixels_per_point();
    let centre = (side.min + vec2(pixel.x as f32, pixel.y as f32)) / scale;
    let painter = ui.painter().with_clip_rect(side / scale);
    painter.circle_stroke(centre, 7.5, (3.5, Color32::from_black_alpha(170)));
    painter.circle_stroke(centre, 7.5, (1.5, theme::TEXT));
    if is_selected {
        painter.circle_filled(centre, 4.5, Color32::WHITE);
        trace::widget(
            ui,
            "point",
            Rect::from_center_size(centre, vec2(16.0, 16.0)),
        );
    }
}
