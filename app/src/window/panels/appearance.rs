//! The camera, the material, the lights and the background.

use egui::{Button, Sense, Ui, Vec2, vec2};
use glam::DVec3;
use versine_engine::{Axis, Color, Light, Settings};

use super::widgets::{Scale, Switches, choice, color_button, note, row, section, slider, switch};
use crate::window::commands::Command;
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

const LIGHT_DIAL: f32 = 54.0;

pub fn show(ui: &mut Ui, state: &mut ViewState, switches: &Switches, asked: &mut Vec<Command>) {
    camera(ui, state, switches, asked);
    let settings = &mut state.settings;

    section(ui, "Colours");
    row(ui, "Object", |ui| {
        let mut color = settings
            .object_color
            .unwrap_or(Color::rgb(0xf2, 0xa6, 0x48));
        let mut automatic = !color_button(ui, &mut color) && settings.object_color.is_none();
        let checkbox = ui.checkbox(&mut automatic, "One for each plot");
        trace::widget(ui, "object-color", checkbox.rect);
        settings.object_color = (!automatic).then_some(color);
    });
    row(ui, "Background", |ui| {
        color_button(ui, &mut settings.background);
        for (label, color) in [
            ("Dark", Settings::default().background),
            ("White", Color::WHITE),
        ] {
            if ui
                .add(Button::new(label).selected(settings.background == color))
                .clicked()
            {
                settings.background = color;
            }
        }
    });
    let name = |samples: &Option<u32>| match samples {
        None => "Automatic".to_owned(),
        Some(1) => "Off".to_owned(),
        Some(samples) => format!("{samples} samples"),
    };
    row(ui, "Antialiasing", |ui| {
        choice(
            ui,
            "msaa",
            &mut settings.msaa,
            [None, Some(1), Some(2), Some(4), Some(8)],
            name,
        )
    });

    section(ui, "Phong shading");
    slider(
        ui,
        "Ambient",
        &mut settings.ambient,
        0.0..=1.0,
        Scale::Linear,
    );
    slider(
        ui,
        "Diffuse",
        &mut settings.diffuse,
        0.0..=2.0,
        Scale::Linear,
    );
    slider(
        ui,
        "Specular",
        &mut settings.specular,
        0.0..=2.0,
        Scale::Linear,
    );
    slider(
        ui,
        "Shininess",
        &mut settings.shininess,
        1.0..=1000.0,
        Scale::Logarithmic,
    );

    section(ui, "Lights");
    lights(ui, &mut settings.lights);

    ui.add_space(12.0);
    let save = ui.add_sized(
        vec2(ui.available_width(), 24.0),
        Button::new("Save with this view"),
    );
    let hint = "Writes the camera and all that the panels set into the source's view block, where versine render finds it";
    asked.extend(
        save.on_hover_text(hint)
            .clicked()
            .then_some(Command::SaveView),
    );
}

fn camera(ui: &mut Ui, state: &mut ViewState, switches: &Switches, asked: &mut Vec<Command>) {
    section(ui, "Camera");
    row(ui, "Look along", |ui| {
        for &axis in Axis::ALL {
            let button = ui
                .add_sized(vec2(24.0, 22.0), Button::new(axis.name()))
                .on_hover_text("Again for the other side");
            asked.extend(button.clicked().then_some(Command::LookAlong(axis)));
        }
        asked.extend(ui.button("Fit").clicked().then_some(Command::FitCamera));
        asked.extend(ui.button("Reset").clicked().then_some(Command::ResetCamera));
    });
    row(ui, "Up", |ui| {
        for &axis in Axis::ALL {
            let button = Button::new(axis.name()).selected(state.settings.up == Some(axis));
            if ui.add_sized(vec2(24.0, 22.0), button).clicked() {
                state.settings.up = Some(axis);
                state.fit_camera();
            }
        }
    });
    slider(
        ui,
        "Field of view",
        &mut state.settings.fov,
        5.0..=120.0,
        Scale::Whole,
    );
    ui.horizontal(|ui| {
        switch(ui, "Orthographic", Command::Orthographic, switches, asked);
        switch(ui, "Auto-rotate", Command::Rotate, switches, asked);
        switch(ui, "Fly", Command::Fly, switches, asked)
            .on_hover_text("A drag looks around instead of orbiting. W, A, S and D move.");
    });
}

fn lights(ui: &mut Ui, lights: &mut Vec<Light>) {
    let mut removed = None;
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 14.0;
        for (index, light) in lights.iter_mut().enumerate() {
            ui.vertical(|ui| {
                dial(ui, light);
                ui.horizontal(|ui| {
                    ui.spacing_mut().interact_size.x = 30.0;
                    ui.spacing_mut().item_spacing.x = 3.0;
                    color_button(ui, &mut light.color);
                    removed = removed.or(ui
                        .button("×")
                        .on_hover_text("Remove this light")
                        .clicked()
                        .then_some(index));
                });
            });
        }
        if lights.len() < Light::MOST
            && ui
                .add_sized(
                    Vec2::splat(LIGHT_DIAL),
                    Button::new("Add").corner_radius(LIGHT_DIAL / 2.0),
                )
                .clicked()
        {
            lights.push(Light::new([0.0, -0.6, 0.8], Color::rgb(140, 140, 140)));
        }
    });
    if let Some(index) = removed {
        lights.remove(index);
    }
    note(
        ui,
        "Drag a dot to move its light. The middle is in front, the ring to the side, and the rim behind.",
    );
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
