//! Rows and number formats that the panels share.

use std::ops::RangeInclusive;
use std::time::Duration;

use egui::{
    Align, ComboBox, DragValue, Layout, Response, RichText, Slider, SliderClamping, Ui, vec2,
};
use versine_engine::Color;

use crate::window::commands::Command;
use crate::window::{theme, trace};

const LABEL_WIDTH: f32 = 84.0;
pub const NUMBER_WIDTH: f32 = 62.0;
/// How often a progress bar is drawn. Work that ends sooner gets none.
pub const PROGRESS_INTERVAL: Duration = Duration::from_millis(150);

/// The commands that switch something, with whether it is on.
pub type Switches = [(Command, bool)];

pub fn state_of(switches: &Switches, command: Command) -> Option<bool> {
    switches
        .iter()
        .find(|(switch, _)| *switch == command)
        .map(|&(_, on)| on)
}

/// A checkbox that asks for a command.
pub fn switch(
    ui: &mut Ui,
    label: &str,
    command: Command,
    switches: &Switches,
    asked: &mut Vec<Command>,
) -> Response {
    let response = ui.checkbox(&mut (state_of(switches, command) == Some(true)), label);
    asked.extend(response.changed().then_some(command));
    response
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(10.0);
    ui.horizontal(|ui| {
        ui.label(
            RichText::new(title.to_uppercase())
                .small()
                .extra_letter_spacing(0.8)
                .color(theme::ACCENT),
        );
        let rest = ui.available_rect_before_wrap();
        ui.painter()
            .hline(rest.x_range(), rest.center().y, (1.0, theme::LINE));
    });
}

/// A label with something to its right.
pub fn row<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let both = |ui: &mut Ui| {
        let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(egui::Label::new(RichText::new(label).color(theme::DIM)).truncate());
        });
        contents(ui)
    };
    ui.horizontal(both).inner
}

/// A row with a checkbox, which the trace knows as `id`.
pub fn checkbox(ui: &mut Ui, label: &str, on: &mut bool, text: &str, id: &str) -> Response {
    let response = row(ui, label, |ui| ui.checkbox(on, text));
    trace::widget(ui, id, response.rect);
    response
}

/// A logarithmic slider suits a range of several powers of ten.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Linear,
    Logarithmic,
    Whole,
}

/// A labelled slider with its number. A value from a file may lie beyond its ends.
pub fn slider(
    ui: &mut Ui,
    label: &str,
    value: &mut f64,
    range: RangeInclusive<f64>,
    scale: Scale,
) -> Response {
    row(ui, label, |ui| {
        ui.spacing_mut().slider_width =
            ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
        let slider = Slider::new(value, range.clone())
            .show_value(false)
            .clamping(SliderClamping::Edits);
        let rail = ui.add(match scale {
            Scale::Linear => slider,
            Scale::Logarithmic => slider.logarithmic(true),
            Scale::Whole => slider.step_by(1.0),
        });
        let speed = if scale == Scale::Logarithmic {
            *value / 100.0
        } else {
            (range.end() - range.start()) / 300.0
        };
        let field = number_field(value, speed)
            .range(range)
            .clamp_existing_to_range(false);
        let field = ui.add_sized([NUMBER_WIDTH, ui.spacing().interact_size.y], field);
        trace::widget(
            ui,
            &format!("rail:{}", label.to_lowercase().replace(' ', "-")),
            rail.rect,
        );
        rail | field
    })
}

pub fn whole_slider(ui: &mut Ui, label: &str, value: &mut u32, range: RangeInclusive<u32>) {
    let mut real = f64::from(*value);
    slider(
        ui,
        label,
        &mut real,
        f64::from(*range.start())..=f64::from(*range.end()),
        Scale::Whole,
    );
    *value = real.round() as u32;
}

/// A number to drag or type, where `pi/2` is as welcome as digits.
pub fn number_field(value: &mut f64, speed: f64) -> DragValue<'_> {
    let parse = |text: &str| {
        let mut settings = versine_engine::Settings::default();
        settings
            .set("set", &format!("x={text}"))
            .ok()
            .and_then(|()| settings.sliders.remove("x"))
    };
    let shown = |value: f64, _| number(value, 4);
    DragValue::new(value)
        .speed(speed)
        .max_decimals(15)
        .custom_formatter(shown)
        .custom_parser(parse)
        .update_while_editing(false)
}

/// A drop-down list that fills the row.
pub fn choice<T: Clone + PartialEq>(
    ui: &mut Ui,
    id: &str,
    value: &mut T,
    options: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> String,
) -> bool {
    let before = value.clone();
    let list = ComboBox::from_id_salt(id)
        .width(ui.available_width())
        .truncate()
        .selected_text(name(value));
    let list = list.show_ui(ui, |ui| {
        for (index, option) in options.into_iter().enumerate() {
            let label = name(&option);
            let item = ui.selectable_value(value, option, label);
            trace::widget(ui, &format!("{id}:{index}"), item.rect);
        }
    });
    trace::widget(ui, id, list.response.rect);
    before != *value
}

pub fn color_button(ui: &mut Ui, color: &mut Color) -> bool {
    let [mut rgb @ .., _] = color.0;
    let changed = ui.color_edit_button_srgb(&mut rgb).changed();
    if changed {
        *color = Color::rgb(rgb[0], rgb[1], rgb[2]);
    }
    changed
}

/// The time shows that work goes on while its share stands still.
pub fn progress_bar(ui: &mut Ui, share: f32, time: Duration) {
    ui.add(
        egui::ProgressBar::new(share)
            .desired_height(6.0)
            .fill(theme::ACCENT),
    );
    note(
        ui,
        &format!("{:.0}%  ·  {} s", 100.0 * share, time.as_secs()),
    );
    ui.request_repaint_after(PROGRESS_INTERVAL);
}

pub fn note(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).small().color(theme::DIM));
}

/// As a sentence starts.
pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .map(|first| first.to_uppercase().chain(letters).collect())
        .unwrap_or_default()
}

/// To about `digits` significant digits, without trailing zeros.
pub fn number(value: f64, digits: i32) -> String {
    if value == 0.0 || !value.is_finite() {
        return if value == 0.0 { "0" } else { "undefined" }.to_owned();
    }
    let trimmed = |text: &str| {
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.')
        } else {
            text
        }
        .to_owned()
    };
    let magnitude = value.abs().log10().floor() as i32;
    if (-3..6).contains(&magnitude) {
        return trimmed(&format!(
            "{value:.*}",
            (digits - 1 - magnitude).max(0) as usize
        ));
    }
    let text = format!("{value:.*e}", (digits - 2).max(0) as usize);
    text.split_once('e')
        .map_or(text.clone(), |(mantissa, power)| {
            format!("{}e{power}", trimmed(mantissa))
        })
}

/// With more decimals where a GPU needs them.
pub fn milliseconds(time: f64) -> String {
    format!("{time:.*} ms", if time < 10.0 { 2 } else { 1 })
}

/// With commas between the thousands.
pub fn count(value: u64) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        let shown = [
            0.5,
            -1234.56,
            100.0,
            0.001_234_56,
            2e-4,
            1.234e9,
            -0.0,
            f64::NAN,
        ]
        .map(|value| number(value, 4));
        assert_eq!(
            shown,
            [
                "0.5",
                "-1235",
                "100",
                "0.001235",
                "2e-4",
                "1.23e9",
                "0",
                "undefined"
            ]
        );
        assert_eq!([999, 1_002_030].map(count), ["999", "1,002,030"]);
    }
}
