//! What frames cost on each side, and a plot of recent frame times.

use std::collections::BTreeSet;

use egui::{Align, Align2, Color32, Layout, RichText, Sense, Shape, TextStyle, Ui, pos2, vec2};
use versine_engine::FrameStats;

use versine_gpu::PresentMode;

use super::widgets::{
    Switches, capitalized, choice, count, milliseconds, note, number, row, section, switch,
};
use crate::window::commands::Command;
use crate::window::view_state::{HISTORY, Times, ViewState};
use crate::window::{theme, trace};

const COLUMN_WIDTH: f32 = 66.0;

pub fn show(ui: &mut Ui, state: &mut ViewState, switches: &Switches, asked: &mut Vec<Command>) {
    section(ui, "Frame time");
    pace(ui, state, switches, asked);
    let sides: Vec<&FrameStats> = state
        .pictures
        .iter()
        .map(|picture| &picture.stats)
        .collect();
    let Some(first) = sides.first() else { return };
    plot(ui, state);
    ui.spacing_mut().item_spacing.y = 0.0;
    let times = |ui: &mut Ui, label: &str, time: fn(Times) -> Option<f64>| {
        let text = |side| time(state.times(side)).map_or("–".to_owned(), milliseconds);
        cells(ui, label, (0..sides.len()).map(text).collect());
    };
    let rate = state.timing.rate.filter(|_| state.keeps_drawing());
    cells(
        ui,
        "Frames a second",
        vec![rate.map_or("–".to_owned(), |rate| number(rate, 3))],
    );
    times(ui, "Frame, median", |own| Some(own.frame));
    times(ui, "Planning on the CPU", |own| Some(own.plan));
    times(ui, "Drawing on the GPU", |own| own.gpu);
    line(ui, &sides, "Planner", |stats| {
        stats.planner.name().to_uppercase()
    });

    section(ui, "Counters");
    line(ui, &sides, "Triangles", |stats| count(stats.triangles));
    line(ui, &sides, "Triangles in seams", |stats| {
        count(stats.seam_triangles)
    });
    line(ui, &sides, "Collapsed in seams", |stats| {
        count(stats.collapsed_in_seams)
    });
    line(ui, &sides, "Made by the CPU", |stats| {
        count(stats.cpu_triangles)
    });
    line(ui, &sides, "Patches", |stats| count(stats.patches));
    line(ui, &sides, "Culled by the frustum", |stats| {
        count(stats.culled.frustum)
    });
    line(ui, &sides, "Culled as back faces", |stats| {
        count(stats.culled.backface)
    });
    if first.segments > 0 {
        line(ui, &sides, "Segments of curves", |stats| {
            count(stats.segments)
        });
    }
    for (label, value) in [("Area", first.area), ("Volume", first.volume)] {
        if let Some(value) = value {
            line(ui, &sides, label, |_| format!("{}", value as f32));
        }
    }
    ui.add_space(6.0);
    let counted = |name: &&String| {
        sides
            .iter()
            .any(|stats| stats.statistics.get(*name).is_some_and(|&value| value > 0))
    };
    let mut doubtful = false;
    let names = BTreeSet::from_iter(sides.iter().flat_map(|stats| stats.statistics.keys()));
    for name in names.into_iter().filter(counted) {
        let wrong = first.miscounted.contains(name);
        doubtful |= wrong;
        let label = capitalized(
            &name
                .replace('_', " ")
                .replace("tessellation", "tess")
                .replace("tess evaluation", "evaluation"),
        );
        let label = format!("{label}{}", if wrong { " *" } else { "" });
        line(ui, &sides, &label, |stats| {
            stats
                .statistics
                .get(name)
                .map_or("–".to_owned(), |&value| count(value))
        });
    }
    ui.add_space(6.0);
    if doubtful {
        note(ui, "* This driver is known to miscount these.");
    }
    note(ui, &first.device);
}

fn line(ui: &mut Ui, sides: &[&FrameStats], label: &str, value: impl Fn(&FrameStats) -> String) {
    cells(ui, label, sides.iter().map(|stats| value(stats)).collect());
}

fn pace(ui: &mut Ui, state: &mut ViewState, switches: &Switches, asked: &mut Vec<Command>) {
    let continuous = row(ui, "Redraw", |ui| {
        switch(ui, "Continuously", Command::Continuous, switches, asked)
    });
    trace::widget(ui, "continuous", continuous.rect);
    let name = |mode: &PresentMode| {
        let name = match mode {
            PresentMode::Fifo => "FIFO: with the display",
            PresentMode::FifoRelaxed => "FIFO, late frames at once",
            PresentMode::Mailbox => "Mailbox: the newest",
            PresentMode::Immediate => "Immediate: may tear",
        };
        name.to_owned()
    };
    row(ui, "Present", |ui| {
        choice(
            ui,
            "present",
            &mut state.present_mode,
            state.present_modes.clone(),
            name,
        )
    });
}

/// A value for each side.
fn cells(ui: &mut Ui, label: &str, values: Vec<String>) {
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), 17.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            for (value, color) in values.iter().zip(theme::SIDES).rev() {
                let color = if values.len() > 1 { color } else { theme::TEXT };
                ui.allocate_ui_with_layout(
                    vec2(COLUMN_WIDTH - 6.0, 17.0),
                    Layout::right_to_left(Align::Center),
                    |ui| {
                        ui.set_min_width(COLUMN_WIDTH - 6.0);
                        ui.add(
                            egui::Label::new(RichText::new(value).size(12.5).color(color)).extend(),
                        );
                    },
                );
            }
            let label =
                egui::Label::new(RichText::new(label).size(12.5).color(theme::DIM)).truncate();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(label));
        },
    );
}

fn plot(ui: &mut Ui, state: &ViewState) {
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), 72.0), Sense::hover());
    let (frame, rect) = (response.rect, response.rect.shrink(4.0));
    painter.rect_filled(frame, 4.0, theme::WELL);
    // The top leaves out the slowest few, such as the first frame after a compile.
    let mut times: Vec<f64> = state.timing.history.iter().flatten().copied().collect();
    times.sort_by(f64::total_cmp);
    let top = round_up(1.2 * times.get(times.len() * 9 / 10).copied().unwrap_or(1.0));
    painter.hline(rect.x_range(), rect.center().y, (1.0, theme::PANEL));
    for (side, color) in theme::SIDES.into_iter().enumerate() {
        let point = |(age, times): (usize, &Vec<f64>)| {
            let height = (times.get(side)? / top).min(1.0) as f32;
            Some(pos2(
                rect.right() - rect.width() * age as f32 / (HISTORY - 1) as f32,
                rect.bottom() - rect.height() * height,
            ))
        };
        let points: Vec<_> = state
            .timing
            .history
            .iter()
            .rev()
            .enumerate()
            .filter_map(point)
            .collect();
        painter.extend(
            points
                .first()
                .map(|&newest| Shape::circle_filled(newest, 2.0, color)),
        );
        painter.line(points, (1.25, color));
    }
    let label = |place, align, text: String, color: Color32| {
        painter.text(
            place,
            align,
            text,
            TextStyle::Small.resolve(ui.style()),
            color,
        )
    };
    label(
        rect.left_top(),
        Align2::LEFT_TOP,
        format!("{} ms", number(top, 2)),
        theme::DIM,
    );
    label(
        rect.left_bottom(),
        Align2::LEFT_BOTTOM,
        "0".to_owned(),
        theme::DIM,
    );
    response.on_hover_text(format!(
        "The last {HISTORY} frames. Continuous redraw keeps them coming."
    ));
}

/// To 1, 2 or 5 times a power of ten.
fn round_up(value: f64) -> f64 {
    let power = 10_f64.powf(value.max(0.01).log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|step| step * power)
        .find(|&round| round >= value)
        .unwrap_or(10.0 * power)
}
