//! The list of formulas: each line with how it was read, its ranges and its colour.

mod ranges;
mod style;

use egui::{
    Align, Button, Frame, Id, Key, Label, Layout, Margin, Response, RichText, ScrollArea, TextEdit,
    TextStyle, Ui, vec2,
};
use versine_lang::{Diagnostics, Line, Reading};

use super::highlight::{Flag, layout_job};
use super::scene::slider_row;
use super::widgets::capitalized;
use crate::window::commands::Command;
use crate::window::formulas::List;
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

const EMPTY: &str = "Type a formula in the bar above, and press Enter. Each one adds a line here.";
const BUTTON: f32 = 22.0;
/// A longer reading is cut short, and shown whole under the pointer.
const MOST_ROWS: usize = 3;

#[derive(Default)]
pub struct ListPanel {
    /// The line with a field that has the keyboard.
    focused: Option<usize>,
    /// The last good reading of the line that was last edited, whose fields stay through a mistake.
    last_good: Option<(usize, Reading)>,
    count: usize,
    scrolls_to_end: bool,
}

/// One line, while its widgets are laid out.
struct Row<'a> {
    index: usize,
    line: &'a mut Line,
    /// The widget that has changed it, if it may go on doing so.
    editing: Option<Id>,
    has_focus: bool,
    is_removed: bool,
}

impl Row<'_> {
    fn trace(&self, ui: &Ui, name: &str, widget: &Response) {
        trace::widget(ui, &format!("{name}:{}", self.index), widget.rect);
    }

    fn note_field(&mut self, field: &Response) {
        self.has_focus |= field.has_focus();
        self.editing = self.editing.or(field.changed().then_some(field.id));
    }
}

impl ListPanel {
    pub fn focused_line(&self) -> Option<usize> {
        self.focused
    }

    /// Before each run, since the panel may not be shown in it.
    pub fn forget_focus(&mut self) {
        self.focused = None;
    }

    pub fn scroll_to_end(&mut self) {
        self.scrolls_to_end = true;
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        list: &mut List,
        state: &mut ViewState,
        asked: &mut Vec<Command>,
    ) {
        puffin::profile_function!();
        trace::widget(ui, "list", ui.available_rect_before_wrap());
        list.end_step([ui.memory(|memory| memory.focused()), ui.dragged_id()]);
        let (mut lines, mut editing, mut removed) = (list.lines().to_vec(), None, None);
        let area = ScrollArea::vertical().id_salt("list").auto_shrink(false);
        area.show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
            for (index, (line, reading)) in lines.iter_mut().zip(list.readings()).enumerate() {
                let mut row = Row {
                    index,
                    line,
                    editing: None,
                    has_focus: false,
                    is_removed: false,
                };
                let frame = Frame::new().inner_margin(Margin::symmetric(10, 7));
                let shown = frame.show(ui, |ui| self.row(ui, &mut row, reading, state, asked));
                let rect = shown.response.rect;
                ui.painter()
                    .hline(rect.x_range(), rect.bottom(), (1.0, theme::LINE));
                self.focused = self.focused.or(row.has_focus.then_some(index));
                (editing, removed) = (
                    editing.or(row.editing),
                    removed.or(row.is_removed.then_some(index)),
                );
            }
            Frame::new()
                .inner_margin(10)
                .show(ui, |ui| footer(ui, lines.is_empty(), asked));
            if std::mem::take(&mut self.scrolls_to_end) {
                ui.scroll_to_cursor(Some(Align::BOTTOM));
            }
        });
        if std::mem::replace(&mut self.count, lines.len()) != lines.len() {
            self.last_good = None;
        }
        if let Some(index) = removed {
            lines.remove(index);
            // The next line would take over its field.
            ui.memory_mut(|memory| memory.stop_text_input());
        }
        if lines != list.lines() {
            list.edit(lines, editing.filter(|_| removed.is_none()));
            ui.request_repaint();
        }
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        row: &mut Row<'_>,
        reading: &Result<Reading, Diagnostics>,
        state: &mut ViewState,
        asked: &mut Vec<Command>,
    ) {
        let flags =
            (reading.as_ref().err()).map_or(Vec::new(), |own| Flag::of_line(own, &row.line.text));
        let earlier = self.last_good.clone().filter(|(own, _)| *own == row.index);
        let known = reading.as_ref().ok().or(earlier.as_ref().map(|own| &own.1));
        let is_drawn = row.line.is_hidden || known.is_some_and(|own| !own.plots.is_empty());
        ui.horizontal_top(|ui| {
            style::swatch(ui, row, known.filter(|_| is_drawn));
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 3.0;
                ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                    buttons(ui, row, is_drawn);
                    text_field(ui, row, &flags, asked);
                });
                match reading {
                    Ok(reading) => describe(ui, row, reading, state),
                    Err(_) => {
                        let messages: Vec<_> =
                            flags.iter().map(|own| own.message.as_str()).collect();
                        let text = RichText::new(messages.join("\n")).size(12.5);
                        let label = indented(ui, |ui| ui.label(text.color(theme::ERROR)));
                        row.trace(ui, "mistake", &label);
                    }
                }
                indented(ui, |ui| ranges::show(ui, row, known, &state.settings));
            });
        });
        if let Some(reading) = reading.as_ref().ok().filter(|_| row.has_focus) {
            self.last_good = Some((row.index, reading.clone()));
        }
    }
}

/// In line with the text in a field.
fn indented<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = Frame::new().inner_margin(Margin::symmetric(5, 0));
    frame.show(ui, contents).inner
}

/// From right to left.
fn buttons(ui: &mut Ui, row: &mut Row<'_>, is_drawn: bool) {
    let button = |ui: &mut Ui, sign: &str, size, color| {
        ui.spacing_mut().button_padding = egui::Vec2::ZERO;
        let button =
            Button::new(RichText::new(sign).size(size).color(color)).frame_when_inactive(false);
        ui.add_sized([BUTTON; 2], button)
    };
    let remove = button(ui, "🗙", 11.0, theme::DIM).on_hover_text("Remove this line");
    row.trace(ui, "remove", &remove);
    row.is_removed = remove.clicked();
    if is_drawn {
        let (color, hint) = match row.line.is_hidden {
            true => (theme::FAINT, "Show"),
            false => (theme::TEXT, "Hide"),
        };
        let hide = button(ui, "👁", 15.0, color).on_hover_text(hint);
        if row.line.is_hidden {
            let rect = hide.rect.shrink(5.0);
            ui.painter()
                .line_segment([rect.left_bottom(), rect.right_top()], (1.5, theme::DIM));
        }
        row.trace(ui, "hide", &hide);
        row.line.is_hidden ^= hide.clicked();
    }
}

fn text_field(ui: &mut Ui, row: &mut Row<'_>, flags: &[Flag], asked: &mut Vec<Command>) {
    let (id, is_hidden) = (Id::new(("line", row.index)), row.line.is_hidden);
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = layout_job(ui, text.as_str(), flags, false);
        job.wrap.max_width = width;
        for section in &mut job.sections {
            section.format.font_id.size = 13.5;
            if is_hidden {
                section.format.color = theme::FAINT;
            }
        }
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let is_focused = ui.memory(|memory| memory.has_focus(id));
    let mut frame = Frame::new()
        .inner_margin(Margin::symmetric(5, 3))
        .corner_radius(4);
    if is_focused {
        frame = frame.fill(theme::WELL);
    }
    let field = TextEdit::multiline(&mut row.line.text)
        .id(id)
        .font(TextStyle::Monospace)
        .frame(frame)
        .layouter(&mut layouter)
        .return_key(None)
        .desired_rows(1)
        .desired_width(ui.available_width());
    let field = ui.add(field);
    row.trace(ui, "line", &field);
    row.note_field(&field);
    if field.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        asked.push(Command::FocusFormula);
    }
}

/// Its kind, its meaning and its sliders.
fn describe(ui: &mut Ui, row: &Row<'_>, reading: &Reading, state: &mut ViewState) {
    let mut job = egui::text::LayoutJob::default();
    let small = |color| egui::TextFormat {
        valign: Align::Center,
        ..egui::TextFormat::simple(TextStyle::Small.resolve(ui.style()), color)
    };
    let code = egui::TextFormat {
        font_id: egui::FontId::monospace(11.0),
        ..small(theme::DIM)
    };
    job.append(&capitalized(reading.kind), 0.0, small(theme::ACCENT));
    if let Some(system) = reading.coordinates {
        job.append(&format!(", {system}"), 0.0, small(theme::ACCENT));
    }
    job.append(&reading.meaning, 8.0, code.clone());
    job.wrap.max_rows = MOST_ROWS;
    let name = reading
        .meaning
        .split(' ')
        .next()
        .filter(|_| reading.kind == "slider");
    let mut known = state.scene.sliders(&state.settings).into_iter();
    let own_slider = known.find(|own| Some(own.name.as_str()) == name);
    if name.is_some() {
        job.append("at the start", 6.0, small(theme::DIM));
    }
    let mut sliders = egui::text::LayoutJob::default();
    let plural = if reading.sliders.len() == 1 { "" } else { "s" };
    sliders.append(&format!("Slider{plural}"), 0.0, small(theme::ACCENT));
    sliders.append(&reading.sliders.join(", "), 8.0, code);
    indented(ui, |ui| {
        job.wrap.max_width = ui.available_width();
        let galley = ui.fonts_mut(|fonts| fonts.layout_job(job));
        let label = ui.add(Label::new(galley));
        row.trace(ui, "reading", &label);
        if !reading.sliders.is_empty() {
            let label = ui.add(Label::new(sliders).wrap());
            row.trace(ui, "sliders", &label);
        }
        if let Some(slider) = own_slider {
            slider_row(ui, state, &slider, "list-");
        }
    });
}

fn footer(ui: &mut Ui, is_empty: bool, asked: &mut Vec<Command>) {
    if is_empty {
        ui.weak(EMPTY);
        ui.add_space(8.0);
    }
    ui.horizontal(|ui| {
        for (label, command) in [
            ("+ Add a line", Command::FocusFormula),
            ("Examples", Command::ShowExamples),
        ] {
            let button = Button::new(RichText::new(label).color(theme::DIM));
            let button = ui.add(button.frame_when_inactive(false));
            asked.extend(button.clicked().then_some(command));
        }
    });
}
