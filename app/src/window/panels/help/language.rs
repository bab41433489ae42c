//! The pages on the language, whose examples open at a click.

use egui::{Align, CursorIcon, Frame, Label, Layout, Margin, RichText, Sense, Ui, UiBuilder, vec2};
use versine_lang::BUILTINS;

use crate::window::commands::Command;
use crate::window::examples::{Example, Notation, TOPICS};
use crate::window::panels::highlight::layout_job;
use crate::window::panels::widgets::section;
use crate::window::{theme, trace};

/// The share of the width that an example's text takes, beside its explanation.
const TEXT_SHARE: f32 = 0.58;

/// Those that are not from reals to a real.
const OTHER_FUNCTIONS: &str = "sum  product  re  im  arg  conj  dot  cross  length  normalize";

pub fn show(ui: &mut Ui, notation: Notation, asked: &mut Vec<Command>) {
    ui.label(match notation {
        Notation::Typed => {
            "Type a line in the formula bar, and press Enter to add it to the list. Click an example to open it."
        }
        Notation::Source => {
            "A source defines functions, and says which to draw. Ctrl+N starts one. Click an example to open it."
        }
    });
    let topics = TOPICS.iter().enumerate();
    for (place, topic) in topics.filter(|(_, own)| own.notation == notation) {
        section(ui, topic.title);
        if !topic.text.is_empty() {
            ui.weak(topic.text);
        }
        for (index, example) in topic.examples.iter().enumerate() {
            let row = row(ui, example, notation);
            trace::widget(
                ui,
                &format!("example:{}:{index}", topic.title.replace(' ', "-")),
                row.rect,
            );
            asked.extend(row.clicked().then_some(Command::OpenExample(place, index)));
        }
    }
    section(ui, "Functions");
    let names = BUILTINS.map(|(name, _)| name).join("  ");
    ui.label(RichText::new(format!("{names}  {OTHER_FUNCTIONS}")).monospace());
    ui.weak("Angles are in radians, and log is the natural logarithm. Nothing is drawn where a value is undefined.");
}

fn row(ui: &mut Ui, (text, meaning): &Example, notation: Notation) -> egui::Response {
    let row = ui.scope_builder(UiBuilder::new().sense(Sense::click()), |ui| {
        let is_hot = ui.response().hovered() || ui.response().has_focus();
        let frame = Frame::new()
            .fill(if is_hot {
                theme::LINE
            } else {
                theme::editor().fill
            })
            .corner_radius(4)
            .inner_margin(Margin::symmetric(8, 4));
        frame.show(ui, |ui| {
            let width = ui.available_width();
            ui.set_width(width);
            ui.spacing_mut().interact_size.y = 16.0;
            ui.horizontal_top(|ui| {
                let mut job = layout_job(ui, text, &[], notation == Notation::Source);
                job.break_on_newline = true;
                let size = vec2(TEXT_SHARE * width, 0.0);
                ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
                    ui.set_width(size.x);
                    ui.add(Label::new(job).wrap());
                });
                ui.add(Label::new(RichText::new(*meaning).weak()).wrap());
            });
        });
    });
    row.response.on_hover_cursor(CursorIcon::PointingHand)
}
