//! The source editor, with line numbers and the compiler's messages.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditOutput;
use egui::{
    Align, Align2, Button, Frame, Id, Label, Layout, Margin, Panel, RichText, ScrollArea, Sense,
    TextEdit, TextStyle, Ui, pos2, vec2,
};

use super::highlight::{Flag, layout_job};
use crate::window::commands::Command;
use crate::window::formulas::{Formulas, List};
use crate::window::sources::Sources;
use crate::window::{theme, trace};

const NO_LONGER_A_LIST: &str = "With these edits it is a source of its own, and no longer a list of formulas. Undo them to get the list back.";

#[derive(Default)]
pub struct Editor {
    /// Whether a list of formulas is shown as its source.
    pub shows_source: bool,
    /// The byte that a click on a message asked to go to.
    jump: Option<usize>,
}

impl Editor {
    /// The documents' names, and for a list the switch between its lines and its source.
    pub fn tabs(
        &mut self,
        ui: &mut Ui,
        sources: &mut Sources,
        formulas: &mut Formulas,
        asked: &mut Vec<Command>,
    ) {
        let bar = Panel::top("documents").frame(theme::bar().fill(theme::editor().fill));
        bar.show(ui, |ui| {
            let shown = sources.in_editor();
            match formulas.list().filter(|list| Some(list.document) == shown) {
                Some(list) => {
                    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                        self.list_buttons(ui, list, asked);
                        ui.vertical(|ui| tabs(ui, sources));
                    });
                }
                None => tabs(ui, sources),
            }
        });
        if formulas
            .former_document()
            .is_some_and(|own| Some(own) == sources.in_editor())
        {
            let note = Panel::bottom("no-list")
                .frame(theme::bar())
                .resizable(false);
            note.show(ui, |ui| {
                trace::widget(ui, "no-list", ui.max_rect());
                ui.weak(NO_LONGER_A_LIST);
            });
        }
    }

    /// From right to left.
    fn list_buttons(&mut self, ui: &mut Ui, list: &List, asked: &mut Vec<Command>) {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (label, is_source) in [("Source", true), ("List", false)] {
            let tab = ui.selectable_value(&mut self.shows_source, is_source, label);
            trace::widget(ui, &format!("show:{}", label.to_lowercase()), tab.rect);
        }
        if self.shows_source {
            return;
        }
        ui.add_space(8.0);
        for (sign, name, command, is_possible) in [
            ("⟳", "Redo", Command::Redo, list.can_redo()),
            ("⟲", "Undo", Command::Undo, list.can_undo()),
        ] {
            let button = ui.add_enabled(is_possible, Button::new(sign).frame_when_inactive(false));
            trace::widget(ui, &name.to_lowercase(), button.rect);
            asked.extend(button.on_hover_text(name).clicked().then_some(command));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, sources: &mut Sources) {
        puffin::profile_function!();
        let Some(shown) = sources.in_editor() else {
            return;
        };
        let (verdict, text) = (&sources.verdicts[shown], &mut sources.documents[shown].text);
        let flags = Flag::all(&verdict.marks, &verdict.text, text);
        if !flags.is_empty() || verdict.failure.is_some() {
            let panel = Panel::bottom("diagnostics")
                .frame(theme::bar().inner_margin(10))
                .resizable(false);
            panel.show(ui, |ui| {
                self.messages(ui, text, &flags, verdict.failure.as_deref())
            });
        }
        // Each document has its own cursor and its own history of edits.
        let id = Id::new(("editor", sources.opening, shown));
        trace::widget(ui, "editor", ui.available_rect_before_wrap());
        let height = ui.available_height();
        ScrollArea::vertical()
            .id_salt(id)
            .auto_shrink(false)
            .show(ui, |ui| self.text(ui, id, text, &flags, height));
        if ui.memory(|memory| memory.has_focus(id)) {
            sources.active = shown;
        }
    }

    fn text(&mut self, ui: &mut Ui, id: Id, text: &mut String, flags: &[Flag], height: f32) {
        let jump = self
            .jump
            .take()
            .map(|byte| CCursor::new(text[..text.floor_char_boundary(byte)].chars().count()));
        if let Some(cursor) = jump {
            let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
            state.cursor.set_char_range(Some(CCursorRange::one(cursor)));
            state.store(ui.ctx(), id);
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            let mut job = layout_job(ui, text.as_str(), flags, true);
            job.wrap.max_width = width;
            ui.fonts_mut(|fonts| fonts.layout_job(job))
        };
        let digits = (text.lines().count() + 1).ilog10().max(1) as i8 + 1;
        let frame = Frame::new().inner_margin(Margin {
            left: 18 + 8 * digits,
            right: 10,
            top: 8,
            bottom: 8,
        });
        let field = TextEdit::multiline(text)
            .id(id)
            .code_editor()
            .frame(frame)
            .layouter(&mut layouter);
        let output = field
            .desired_width(f32::INFINITY)
            .min_size(vec2(0.0, height))
            .show(ui);

        line_numbers(ui, &output, text, flags);
        if let Some(cursor) = jump {
            ui.scroll_to_rect(
                output
                    .galley
                    .pos_from_cursor(cursor)
                    .translate(output.galley_pos.to_vec2()),
                Some(Align::Center),
            );
        }
        if let Some(flag) = hovered(&output, text, flags) {
            output
                .response
                .response
                .on_hover_text_at_pointer(RichText::new(&flag.message).color(flag.color()));
        }
    }

    fn messages(&mut self, ui: &mut Ui, text: &str, flags: &[Flag], failure: Option<&str>) {
        trace::widget(ui, "diagnostics", ui.max_rect());
        ScrollArea::vertical()
            .max_height(140.0)
            .min_scrolled_height(140.0)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                if let Some(failure) = failure {
                    ui.colored_label(theme::ERROR, failure);
                }
                for flag in flags {
                    let message =
                        RichText::new(format!("Line {}: {}", flag.line(text), flag.message))
                            .color(flag.color());
                    let message = ui
                        .add(Label::new(message).sense(Sense::click()))
                        .on_hover_cursor(egui::CursorIcon::PointingHand);
                    if message.clicked() {
                        self.jump = Some(flag.span.start);
                    }
                }
            });
    }
}

fn tabs(ui: &mut Ui, sources: &mut Sources) {
    ui.horizontal_wrapped(|ui| {
        let count = sources
            .documents
            .iter()
            .filter(|document| document.is_source())
            .count();
        let (several, shown) = (count > 1, sources.in_editor());
        for (index, (document, verdict)) in
            sources.documents.iter().zip(&sources.verdicts).enumerate()
        {
            if !document.is_source() {
                continue;
            }
            let name = format!(
                "{}{}",
                document.name,
                if document.is_unsaved() { " •" } else { "" }
            );
            let name = RichText::new(name).color(if verdict.has_errors() {
                theme::ERROR
            } else {
                theme::TEXT
            });
            let tab = if several {
                ui.selectable_label(Some(index) == shown, name)
            } else {
                ui.label(name)
            };
            trace::widget(ui, &format!("document:{index}"), tab.rect);
            let place = document
                .path
                .as_ref()
                .map_or("Not in a file yet".into(), |path| path.to_string_lossy());
            if tab.on_hover_text(place).clicked() {
                sources.active = index;
            }
        }
    });
}

fn line_numbers(ui: &Ui, output: &TextEditOutput, text: &str, flags: &[Flag]) {
    let flagged: Vec<_> = flags
        .iter()
        .map(|flag| (flag.line(text), flag.color()))
        .collect();
    let font = TextStyle::Monospace.resolve(ui.style());
    // A line that is wrapped takes several rows.
    let lines = output
        .galley
        .rows
        .split_inclusive(|row| row.ends_with_newline);
    for (line, row) in (1..).zip(lines.filter_map(<[_]>::first)) {
        let place = pos2(
            output.galley_pos.x - 10.0,
            output.galley_pos.y + row.rect().top(),
        );
        if ui.clip_rect().y_range().expand(20.0).contains(place.y) {
            let color = flagged
                .iter()
                .find(|(flagged, _)| *flagged == line)
                .map_or(theme::FAINT, |&(_, color)| color);
            ui.painter()
                .text(place, Align2::RIGHT_TOP, line, font.clone(), color);
        }
    }
}

fn hovered<'a>(output: &TextEditOutput, text: &str, flags: &'a [Flag]) -> Option<&'a Flag> {
    let pointer = output
        .response
        .response
        .hover_pos()
        .filter(|_| !flags.is_empty())?
        - output.galley_pos;
    let cursor = output.galley.cursor_from_pos(pointer);
    let byte = text
        .char_indices()
        .nth(cursor.index.0)
        .map_or(text.len(), |(byte, _)| byte);
    let is_near = output
        .galley
        .pos_from_cursor(cursor)
        .expand2(vec2(8.0, 0.0))
        .contains(pointer.to_pos2());
    flags
        .iter()
        .find(|flag| is_near && (flag.span.start..=flag.span.end).contains(&byte))
}
