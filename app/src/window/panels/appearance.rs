//! The camera, the scale, the material and the background.

use egui::{Button, Ui, vec2};
use versine_engine::{Axis, AxisScale, Color, Settings};

use super::lights;
use super::widgets::{
    Scale, Switches, choice, color_button, number_field, row, section, slider, switch,
};
use crate::window::commands::Command;
use crate::window::trace;
use crate::window::view_state::ViewState;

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
    slider(
        ui,
        "Opacity",
        &mut settings.opacity,
        0.0..=1.0,
        Scale::Linear,
    );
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
    lights::show(ui, state);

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
    scale(ui, state);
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

fn scale(ui: &mut Ui, state: &mut ViewState) {
    let chosen = state.chosen_scale();
    let factors = match chosen {
        Some(AxisScale::Factors(factors)) => factors,
        _ => state.stretch().to_array(),
    };
    let name = |scale: &Option<AxisScale>| {
        match scale {
            None => "Automatic for graphs",
            Some(AxisScale::Auto) => "Automatic",
            Some(AxisScale::Equal) => "Equal",
            Some(_) => "By factors",
        }
        .to_owned()
    };
    let mut scale = chosen;
    let named = [
        AxisScale::Auto,
        AxisScale::Equal,
        AxisScale::Factors(factors),
    ];
    let options = [None].into_iter().chain(named.map(Some));
    row(ui, "Scale", |ui| {
        choice(ui, "scale", &mut scale, options, name)
    });
    if let Some(AxisScale::Factors(factors)) = &mut scale {
        row(ui, "x, y, z", |ui| {
            let width = (ui.available_width() - 2.0 * ui.spacing().item_spacing.x) / 3.0;
            for (axis, factor) in Axis::ALL.iter().zip(factors) {
                let (before, speed) = (*factor, *factor / 100.0);
                let field = ui.add_sized([width, 22.0], number_field(factor, speed));
                trace::widget(ui, &format!("scale:{axis}"), field.rect);
                // Zero would flatten the scene, and the camera with it.
                if !(1e-24..=1e24).contains(factor) {
                    *factor = before;
                }
            }
        });
    }
    if scale != chosen {
        state.choose_scale(scale);
    }
}
