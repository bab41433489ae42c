//! The page on keys and mouse.

use egui::{Grid, RichText, Ui};

use crate::window::commands::{self, Binding};
use crate::window::panels::widgets::section;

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
const COLUMN_WIDTH: f32 = 270.0;

pub fn show(ui: &mut Ui) {
    let columns = ((ui.available_width() / COLUMN_WIDTH) as usize).clamp(1, 3);
    let keys = |bindings: &[&[Binding]]| {
        let row = |binding: &Binding| (ui.format_shortcut(&binding.shortcut), binding.label);
        bindings.iter().copied().flatten().map(row).collect()
    };
    let mouse = MOUSE.map(|(how, what)| (how.to_owned(), what));
    let groups: [(&str, Vec<(String, &str)>); 6] = [
        ("Moving", mouse.into()),
        ("Camera", keys(&[commands::CAMERA])),
        ("File", keys(&[commands::FILE])),
        ("Scene", keys(&[commands::VIEW])),
        ("Control points", keys(&[commands::POINTS])),
        ("Window", keys(&[commands::EDIT, commands::WINDOW])),
    ];
    for groups in groups.chunks(columns) {
        ui.spacing_mut().item_spacing.x = 20.0;
        ui.columns(columns, |columns| {
            for (ui, (title, rows)) in columns.iter_mut().zip(groups) {
                table(ui, title, rows);
            }
        });
    }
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
