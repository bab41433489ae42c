//! One line of mathematics, plotted on Enter.

use egui::text::{CCursor, CCursorRange};
use egui::{Id, Key, TextEdit, TextStyle, Ui};
use versine_engine::{Error, Scene};

use super::highlight::{Flag, layout_job};
use crate::window::commands::Command;
use crate::window::{theme, trace};

const HINT: &str = "Type a formula and press Enter:  z = sin(x) cos(y)";

#[derive(Default)]
pub struct FormulaBar {
    line: String,
    /// What is wrong with the line, until it is edited.
    flags: Vec<Flag>,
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

    /// The line as a source. If it has mistakes, the bar shows them.
    pub fn source(&mut self) -> Option<String> {
        let source = Scene::formula_as_source(&self.line);
        self.flags = match &source {
            Ok(_) => Vec::new(),
            Err(Error::Source(errors)) => Flag::all(&errors.marks(), &self.line, &self.line),
            Err(error) => vec![Flag {
                span: 0..self.line.len(),
                message: error.to_string(),
                is_error: true,
            }],
        };
        source.ok()
    }

    pub fn show(&mut self, ui: &mut Ui, asked: &mut Vec<Command>) {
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
            asked.push(Command::PlotFormula);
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
