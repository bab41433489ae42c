//! The fields for the ranges of a line's arguments.

use egui::{Align, Id, Margin, RichText, TextEdit, Ui};
use versine_engine::Settings;
use versine_lang::Reading;

use super::Row;
use crate::window::panels::widgets::number;
use crate::window::{theme, trace};

const FIELD_WIDTH: f32 = 46.0;
/// Of two fields and the name between them.
const RANGE_WIDTH: f32 = 150.0;

pub fn show(ui: &mut Ui, row: &mut Row<'_>, reading: Option<&Reading>, settings: &Settings) {
    let mut ranges = reading.map_or(Vec::new(), |own| own.ranges.clone());
    // One that the line has no use for any more stays until it is emptied.
    for (name, _) in &row.line.ranges {
        if ranges.iter().all(|(own, _)| own != name) {
            ranges.push((name.clone(), None));
        }
    }
    // `--range` wins over the source.
    for (name, ends) in &mut ranges {
        if let Some(given) = settings.ranges.get(name) {
            *ends = Some(given.map(|end| number(end, 6)));
        }
    }
    let across = ((ui.available_width() / RANGE_WIDTH) as usize).max(1);
    ui.spacing_mut().interact_size.y = 18.0;
    for ranges in ranges.chunks(across) {
        ui.horizontal(|ui| {
            for (name, in_force) in ranges {
                range(ui, row, name, in_force.as_ref());
                ui.add_space(10.0);
            }
        });
    }
}

/// An empty field shows the end that is in force.
fn range(ui: &mut Ui, row: &mut Row<'_>, name: &str, in_force: Option<&[String; 2]>) {
    let place = row.line.ranges.iter().position(|(own, _)| own == name);
    let before = place.map_or_else(Default::default, |own| row.line.ranges[own].1.clone());
    let mut ends = before.clone();
    let font = egui::FontId::monospace(11.0);
    for (side, end) in ends.iter_mut().enumerate() {
        if side == 1 {
            let between = RichText::new(format!("≤ {name} ≤")).font(font.clone());
            ui.label(between.color(theme::DIM));
        }
        let hint = in_force.map_or("auto", |ends| &ends[side]);
        ui.visuals_mut().weak_text_color = Some(theme::FAINT.lerp_to_gamma(theme::DIM, 0.4));
        let field = TextEdit::singleline(end)
            .id(Id::new(("range", row.index, name, side)))
            .font(font.clone())
            .hint_text(RichText::new(hint).font(font.clone()))
            .horizontal_align(Align::Center)
            .margin(Margin::symmetric(3, 2))
            .desired_width(FIELD_WIDTH);
        let field = ui.add(field);
        trace::widget(
            ui,
            &format!("range:{}:{name}:{side}", row.index),
            field.rect,
        );
        row.note_field(&field);
    }
    if ends == before {
        return;
    }
    let is_empty = ends.iter().all(|end| end.trim().is_empty());
    match place {
        Some(place) if is_empty => _ = row.line.ranges.remove(place),
        Some(place) => row.line.ranges[place].1 = ends,
        None if is_empty => {}
        None => {
            // The end that was not typed stays where it is.
            for (end, shown) in ends.iter_mut().zip(in_force.into_iter().flatten()) {
                if end.is_empty() {
                    end.clone_from(shown);
                }
            }
            row.line.ranges.push((name.to_owned(), ends));
        }
    }
}
