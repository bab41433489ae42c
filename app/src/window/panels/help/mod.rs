//! The overlay with the language and the keys.

mod keys;
mod language;

use egui::{Button, Id, Modal, ScrollArea};

use crate::window::commands::Command;
use crate::window::examples::Notation;
use crate::window::{theme, trace};

const WIDEST: f32 = 860.0;
const PAGES: [(&str, Option<Notation>); 3] = [
    ("Formulas", Some(Notation::Typed)),
    ("Sources", Some(Notation::Source)),
    ("Keys", None),
];

#[derive(Default)]
pub struct Help {
    page: usize,
}

impl Help {
    pub fn turn_to_formulas(&mut self) {
        self.page = 0;
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, egui: &egui::Context, asked: &mut Vec<Command>) -> bool {
        let room = egui.content_rect().size() - egui::vec2(70.0, 130.0);
        let modal = Modal::new(Id::new("help")).frame(theme::dialog());
        let modal = modal.show(egui, |ui| {
            ui.set_width(room.x.min(WIDEST));
            let tabs = |ui: &mut egui::Ui| {
                ui.heading("Help");
                ui.add_space(14.0);
                for (index, (name, _)) in PAGES.into_iter().enumerate() {
                    let tab = ui.add(Button::new(name).selected(self.page == index));
                    trace::widget(ui, &format!("help:{}", name.to_lowercase()), tab.rect);
                    if tab.clicked() {
                        self.page = index;
                    }
                }
            };
            let (_, close) = egui::Sides::new().show(ui, tabs, |ui| ui.button("Close"));
            trace::widget(ui, "help", close.rect);
            ui.add_space(4.0);
            ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
            ScrollArea::vertical()
                .id_salt(self.page)
                .auto_shrink(false)
                .max_height(room.y)
                .min_scrolled_height(room.y)
                .show(ui, |ui| match PAGES[self.page].1 {
                    Some(notation) => language::show(ui, notation, asked),
                    None => keys::show(ui),
                });
            close.clicked()
        });
        !(modal.should_close() || modal.inner)
    }
}
