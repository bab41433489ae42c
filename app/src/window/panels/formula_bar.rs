//! One line of mathematics, which Enter adds to the list.

use egui::text::{CCursor, CCursorRange};
use egui::{Event, Id, Key, TextEdit, TextStyle, Ui};

use super::highlight::{Flag, layout_job};
use crate::window::commands::Command;
use crate::window::formulas::List;
use crate::window::{theme, trace};

const HINT: &str = "Type a formula and press Enter:  z = sin(x) cos(y)";

#[derive(Default)]
pub struct FormulaBar {
    line: String,
    /// What is wrong with the line, until it is edited.
    flags: Vec<Flag>,
    /// Several lines that were pasted at once.
    pasted: Vec<String>,
}

fn id() -> Id {
    Id::new("formula")
}

impl FormulaBar {
    /// Takes the keyboard, with the old line selected.
    pub fn focus(&self, egui: &egui::Context) {
        let mut state = TextEdit::load_state(egui, id()).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(
            CCursor::new(0),
            CCursor::new(self.line.chars().count()),
        )));
        state.store(egui, id());
        egui.memory_mut(|memory| memory.request_focus(id()));
    }

    /// Whether it has the keyboard, and nothing of its own to undo.
    pub fn is_idle(&self, egui: &egui::Context) -> bool {
        self.line.is_empty() && egui.memory(|memory| memory.has_focus(id()))
    }

    /// The lines to add to `list`. A typed one that has a mistake stays here, and shows it.
    pub fn entered(&mut self, list: &List) -> Vec<String> {
        if !self.pasted.is_empty() {
            return std::mem::take(&mut self.pasted);
        }
        match list.mistake_in(&self.line) {
            Some(mistakes) => {
                self.flags = Flag::of_line(&mistakes, &self.line);
                Vec::new()
            }
            None => vec![self.line.clone()],
        }
    }

    /// Once its line is in the list.
    pub fn clear(&mut self) {
        self.line.clear();
        self.flags.clear();
    }

    /// A field would join pasted lines into one, which could be read as a product.
    fn take_pasted_lines(&mut self, ui: &Ui) {
        ui.input_mut(|input| {
            input.events.retain(|event| {
                let Event::Paste(text) = event else {
                    return true;
                };
                let rows = text
                    .split(['\n', '\r'])
                    .filter(|row| !row.trim().is_empty());
                let rows: Vec<String> = rows.map(str::to_owned).collect();
                let is_one = rows.len() < 2;
                self.pasted.extend(rows.into_iter().filter(|_| !is_one));
                is_one
            })
        });
    }

    pub fn show(&mut self, ui: &mut Ui, asked: &mut Vec<Command>) {
        if ui.memory(|memory| memory.has_focus(id())) {
            self.take_pasted_lines(ui);
            asked.extend((!self.pasted.is_empty()).then_some(Command::AddFormula));
        }
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
            ui.fonts_mut(|fonts| {
                fonts.layout_job(layout_job(ui, text.as_str(), &self.flags, false))
            })
        };
        let field = TextEdit::singleline(&mut self.line)
            .id(id())
            .font(TextStyle::Monospace)
            .layouter(&mut layouter)
            .return_key(None);
        let hint = egui::RichText::new(HINT).monospace().color(theme::FAINT);
        let field = ui.add(
            field
                .hint_text(hint)
                .margin(egui::Margin::symmetric(8, 4))
                .desired_width(ui.available_width()),
        );
        trace::widget(ui, "formula", field.rect);
        if field.changed() {
            self.flags.clear();
        }
        if field.has_focus()
            && ui.input(|input| input.key_pressed(Key::Enter))
            && !self.line.trim().is_empty()
        {
            asked.push(Command::AddFormula);
        }
        if let Some(flag) = self.flags.first().filter(|_| field.has_focus()) {
            let below = egui::Area::new(id().with("error"))
                .order(egui::Order::Tooltip)
                .interactable(false);
            below
                .fixed_pos(field.rect.left_bottom() + egui::vec2(0.0, 6.0))
                .show(ui.ctx(), |ui| {
                    ui.set_max_width(field.rect.width().max(240.0));
                    trace::widget(ui, "formula-error", ui.max_rect());
                    theme::card()
                        .fill(theme::PANEL)
                        .show(ui, |ui| ui.colored_label(theme::ERROR, &flag.message));
                });
        }
    }
}
