//! The menus, the formula bar and the switches of the side panels.

use std::path::PathBuf;

use egui::{Align, Button, Layout, Ui};

use super::FormulaBar;
use super::widgets::{Switches, state_of};
use crate::gallery::SCENES;
use crate::window::commands::{self, Binding, Command};
use crate::window::trace;

/// In a narrower bar the formula needs the room of the panels' buttons.
const WIDTH_FOR_BUTTONS: f32 = 420.0;

pub fn top_bar(
    ui: &mut Ui,
    formula: &mut FormulaBar,
    recent: &[PathBuf],
    switches: &Switches,
    asked: &mut Vec<Command>,
) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        let file = ui.menu_button("File", |ui| file_items(ui, recent, asked));
        trace::widget(ui, "menu:file", file.response.rect);
        ui.menu_button("Edit", |ui| items(ui, commands::EDIT, switches, asked));
        ui.menu_button("Gallery", |ui| {
            let room = ui.content_rect().height() - 60.0;
            let list = egui::ScrollArea::vertical()
                .max_height(room)
                .min_scrolled_height(room);
            list.show(ui, |ui| gallery_items(ui, asked));
        });
        ui.menu_button("Camera", |ui| items(ui, commands::CAMERA, switches, asked));
        // Only splines have this switch.
        if state_of(switches, Command::ControlNet).is_some() {
            ui.menu_button("Points", |ui| items(ui, commands::POINTS, switches, asked));
        }
        ui.menu_button("View", |ui| {
            items(ui, commands::VIEW, switches, asked);
            ui.separator();
            items(ui, commands::WINDOW, switches, asked);
        });
        let help = ui.button("Help");
        trace::widget(ui, "menu:help", help.rect);
        asked.extend(help.clicked().then_some(Command::Help));
        ui.add_space(10.0);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.available_width() > WIDTH_FOR_BUTTONS {
                for (label, command) in
                    [("Controls", Command::Controls), ("Editor", Command::Editor)]
                {
                    let button =
                        ui.selectable_label(state_of(switches, command) == Some(true), label);
                    asked.extend(button.clicked().then_some(command));
                    ui.add_space(2.0);
                }
                ui.add_space(10.0);
            }
            formula.show(ui, asked);
        });
    });
}

pub fn gallery_items(ui: &mut Ui, asked: &mut Vec<Command>) {
    for (index, scene) in SCENES.iter().enumerate() {
        let item =
            ui.add(Button::selectable(false, scene.title).wrap_mode(egui::TextWrapMode::Extend));
        trace::widget(ui, &format!("gallery:{index}"), item.rect);
        asked.extend(item.clicked().then_some(Command::OpenGallery(index)));
    }
}

fn file_items(ui: &mut Ui, recent: &[PathBuf], asked: &mut Vec<Command>) {
    for binding in commands::FILE {
        if matches!(
            binding.command,
            Command::Save | Command::Export | Command::Quit
        ) {
            ui.separator();
        }
        items(ui, std::slice::from_ref(binding), &[], asked);
        if binding.command == Command::Open {
            ui.add_enabled_ui(!recent.is_empty(), |ui| {
                let menu = ui.menu_button("Open recent", |ui| recent_items(ui, recent, asked));
                trace::widget(ui, "menu:recent", menu.response.rect);
            });
        }
    }
}

fn recent_items(ui: &mut Ui, recent: &[PathBuf], asked: &mut Vec<Command>) {
    ui.set_width(380.0);
    for (index, path) in recent.iter().enumerate() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let folder = path
            .parent()
            .and_then(|own| own.file_name())
            .unwrap_or_default();
        let item = Button::new(name)
            .shortcut_text(folder.to_string_lossy())
            .truncate();
        let item = ui.add(item).on_hover_text(path.to_string_lossy());
        trace::widget(ui, &format!("recent:{index}"), item.rect);
        asked.extend(item.clicked().then_some(Command::OpenRecent(index)));
    }
    ui.separator();
    asked.extend(
        ui.button("Clear this list")
            .clicked()
            .then_some(Command::ClearRecent),
    );
}

fn items(ui: &mut Ui, bindings: &[Binding], switches: &Switches, asked: &mut Vec<Command>) {
    ui.set_min_width(230.0);
    for binding in bindings {
        let tick = if state_of(switches, binding.command) == Some(true) {
            "  ✔"
        } else {
            ""
        };
        let item = Button::new(format!("{}{tick}", binding.label))
            .shortcut_text(ui.format_shortcut(&binding.shortcut));
        let item = ui.add(item);
        trace::widget(ui, &format!("item:{:?}", binding.command), item.rect);
        asked.extend(item.clicked().then_some(binding.command));
    }
}
