//! The lights: distant ones that move with the camera, and points in the scene.

use egui::{Button, Sense, Ui, Vec2, vec2};
use glam::DVec3;
use versine_engine::{Color, Light};

use super::widgets::{color_button, note, number_field};
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

const LIGHT_DIAL: f32 = 54.0;

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    // A new point light starts at the eye, where it lights all that is seen.
    let eye = state.camera().map_or(DVec3::ONE, |own| own.eye.into()) / state.stretch();
    let unit = 10_f64.powi(eye.length().max(1e-30).log10().floor() as i32 - 1);
    let start = ((eye / unit).round() * unit).to_array();
    let (lights, mut removed) = (&mut state.settings.lights, None);
    for (index, light) in lights.iter_mut().enumerate() {
        ui.horizontal_top(|ui| {
            if light.position.is_none() {
                dial(ui, light);
            } else {
                bulb(ui, light);
            }
            ui.vertical(|ui| {
                ui.horizontal(|ui| {
                    kind(ui, index, light, start);
                    color_button(ui, &mut light.color);
                    let remove = ui.button("×").on_hover_text("Remove this light");
                    removed = removed.or(remove.clicked().then_some(index));
                });
                match &mut light.position {
                    Some(position) => position_fields(ui, index, position, unit),
                    None => note(ui, "Drag the dot. The middle is in front, the ring to the side, the rim behind."),
                }
            });
        });
    }
    if let Some(index) = removed {
        lights.remove(index);
    }
    if lights.len() < Light::MOST && ui.button("Add a light").clicked() {
        lights.push(Light::new([0.0, -0.6, 0.8], Color::rgb(140, 140, 140)));
    }
}

fn kind(ui: &mut Ui, index: usize, light: &mut Light, start: [f64; 3]) {
    for (name, position, hint) in [
        ("Distant", None, "It moves with the camera"),
        (
            "Point",
            light.position.or(Some(start)),
            "It stands in the scene",
        ),
    ] {
        let button = ui.add(Button::new(name).selected(light.position == position));
        trace::widget(
            ui,
            &format!("light:{index}:{}", name.to_lowercase()),
            button.rect,
        );
        if button.on_hover_text(hint).clicked() {
            light.position = position;
        }
    }
}

fn position_fields(ui: &mut Ui, index: usize, position: &mut [f64; 3], unit: f64) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (axis, value) in ["x", "y", "z"].into_iter().zip(position) {
            ui.weak(axis);
            let field = ui.add_sized([52.0, 22.0], number_field(value, unit / 5.0));
            trace::widget(ui, &format!("light:{index}:{axis}"), field.rect);
        }
    });
}

/// Takes the place of a dial.
fn bulb(ui: &mut Ui, light: &Light) {
    let (response, painter) = ui.allocate_painter(Vec2::splat(LIGHT_DIAL), Sense::hover());
    let (centre, [red, green, blue, _]) = (response.rect.center(), light.color.0);
    let color = egui::Color32::from_rgb(red, green, blue);
    painter.circle(centre, 7.0, color, (1.0, theme::TEXT));
    for ray in 0..8_u8 {
        let way = Vec2::angled(f32::from(ray) * std::f32::consts::FRAC_PI_4);
        painter.line_segment(
            [centre + 12.0 * way, centre + 18.0 * way],
            (1.5, theme::DIM),
        );
    }
}

/// The sphere of directions as a disc, with the angle from the viewer as the radius.
fn dial(ui: &mut Ui, light: &mut Light) {
    use std::f64::consts::PI;
    let (response, painter) = ui.allocate_painter(Vec2::splat(LIGHT_DIAL), Sense::drag());
    let (centre, radius) = (response.rect.center(), LIGHT_DIAL / 2.0 - 4.0);
    if let Some(pointer) = response.interact_pointer_pos() {
        let offset = (pointer - centre) / radius;
        let (angle, way) = (
            f64::from(offset.length().min(1.0)) * PI,
            offset.normalized(),
        );
        let direction = [
            f64::from(way.x) * angle.sin(),
            -f64::from(way.y) * angle.sin(),
            angle.cos(),
        ];
        light.direction = direction.map(|part| (part * 100.0).round() / 100.0 + 0.0);
    }
    let direction = DVec3::from(light.direction).normalize_or(DVec3::Z);
    let offset =
        direction.truncate().normalize_or(glam::DVec2::X) * direction.angle_between(DVec3::Z) / PI;
    let [red, green, blue, _] = light.color.0;
    painter.circle(
        centre,
        LIGHT_DIAL / 2.0 - 1.0,
        theme::WELL,
        (1.0, theme::LINE),
    );
    painter.circle_stroke(centre, radius / 2.0, (1.0, theme::LINE));
    let dot = centre + radius * vec2(offset.x as f32, -offset.y as f32);
    painter.circle(
        dot,
        4.0,
        egui::Color32::from_rgb(red, green, blue),
        (1.0, theme::TEXT),
    );
}
