//! The overlay that lists keys and mouse.

use egui::{Grid, Id, Modal, RichText, ScrollArea, Ui};

use super::widgets::section;
use crate::window::commands::{self, Binding};
use crate::window::{theme, trace};

const MOUSE: [(&str, &str); 8] = [
    ("Drag", "Orbit"),
    ("Shift+drag", "Pan"),
    ("Middle drag", "Pan"),
    ("Wheel", "Zoom to the pointer"),
    ("Right drag", "Zoom"),
    ("Hover", "Position and curvatures"),
    ("W A S D", "Fly; Shift is faster"),
    ("Q E", "Sink and rise"),
];
const FORMULAS: [(&str, &str); 4] = [
    ("z = a sin(x) cos(y)", "a graph, with a slider for a"),
    ("x^2 + y^2 - z^2 = 1", "an equation"),
    ("(cos u sin v, sin u sin v, cos v)", "a surface"),
    ("(cos 3t, sin 2t, sin 5t)", "a curve"),
];
const COLUMN_WIDTH: f32 = 270.0;

/// Returns whether it stays open.
pub fn help(egui: &egui::Context) -> bool {
    let room = egui.content_rect().size() - egui::vec2(70.0, 130.0);
    let modal = Modal::new(Id::new("help"))
        .frame(theme::dialog())
        .show(egui, |ui| {
            let columns = ((room.x / COLUMN_WIDTH) as usize).clamp(1, 3);
            ui.set_width(columns as f32 * COLUMN_WIDTH);
            let close = egui::Sides::new()
                .show(
                    ui,
                    |ui| ui.heading("Keys and mouse"),
                    |ui| ui.button("Close"),
                )
                .1;
            trace::widget(ui, "help", close.rect);
            ScrollArea::vertical()
                .max_height(room.y)
                .min_scrolled_height(room.y)
                .show(ui, |ui| {
                    let keys = |bindings: &[Binding]| {
                        bindings
                            .iter()
                            .map(|binding| (egui.format_shortcut(&binding.shortcut), binding.label))
                            .collect()
                    };
                    let groups: [(&str, Vec<(String, &str)>); 6] = [
                        (
                            "Moving",
                            MOUSE.map(|(how, what)| (how.to_owned(), what)).into(),
                        ),
                        ("Camera", keys(commands::CAMERA)),
                        ("File", keys(commands::FILE)),
                        ("Scene", keys(commands::VIEW)),
                        ("Control points", keys(commands::POINTS)),
                        ("Window", keys(commands::WINDOW)),
                    ];
                    for groups in groups.chunks(columns) {
                        ui.spacing_mut().item_spacing.x = 20.0;
                        ui.columns(columns, |columns| {
                            columns
                                .iter_mut()
                                .zip(groups)
                                .for_each(|(ui, (title, rows))| table(ui, title, rows));
                        });
                    }
                    table(
                        ui,
                        "Formulas",
                        &FORMULAS.map(|(how, what)| (how.to_owned(), what)),
                    );
                });
            close.clicked()
        });
    !(modal.should_close() || modal.inner)
}

fn table(ui: &mut Ui, title: &str, rows: &[(String, &str)]) {
    section(ui, title);
    Grid::new(title)
        .min_row_height(17.0)
        .spacing([12.0, 3.0])
        .show(ui, |ui| {
            for (how, what) in rows {
                ui.label(RichText::new(how).monospace());
                ui.weak(what.trim_end_matches('…'));
                ui.end_row();
            }
        });
}
