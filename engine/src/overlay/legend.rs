//! The labelled colour bar.

use glam::DVec2;

use crate::base::ticks::{label, ticks};
use crate::render::canvas::Canvas;
use crate::scene::paint::Scale;

const TEXT: f64 = 15.0;
const WIDTH: f64 = 16.0;
const MARGIN: f64 = 18.0;
const TALLEST: f64 = 300.0;

pub(super) fn draw(scale: &Scale, canvas: &mut Canvas<'_>) {
    let (unit, picture) = (canvas.scale, canvas.lens.size);
    let height = (TALLEST * unit).min(0.55 * picture.y).round();
    let [lo, hi] = scale.range;
    let mut marks = ticks(scale.range, (height / (55.0 * unit)).max(2.0));
    if !scale.names.is_empty() {
        marks = (0..)
            .zip(scale.names)
            .map(|(k, &name)| (f64::from(k), name.to_owned()))
            .collect();
    } else if scale.logarithmic {
        for (power, text) in &mut marks {
            let value = 10_f64.powf(*power);
            *text = label(
                value,
                if power.fract() == 0.0 {
                    value
                } else {
                    value / 10.0
                },
            );
        }
    }
    let widest = marks
        .iter()
        .map(|(_, text)| canvas.text_width(text, TEXT))
        .fold(0.0, f64::max);
    let right = (picture.x - (MARGIN + 9.0) * unit - widest).round();
    let (left, top) = (right - WIDTH * unit, ((picture.y - height) / 2.0).round());

    // The labels have to stay legible when the scene runs behind them.
    let title_left = picture.x - MARGIN * unit - canvas.text_width(&scale.label, TEXT);
    let (pad, backing) = (
        7.0 * unit,
        canvas.background.with_alpha(canvas.background.0[3] / 4 * 3),
    );
    let (outer, title_bottom) = (picture.x - MARGIN * unit + pad, top - 9.0 * unit);
    canvas.rectangle(
        [
            DVec2::new(
                title_left.min(left) - pad,
                title_bottom - TEXT * unit - 1.5 * pad,
            ),
            DVec2::new(outer, title_bottom),
        ],
        backing,
    );
    canvas.rectangle(
        [
            DVec2::new(left - pad, title_bottom),
            DVec2::new(outer, top + height + 1.5 * pad),
        ],
        backing,
    );

    let corners = [DVec2::new(left, top), DVec2::new(right, top + height)];
    canvas.rectangle(
        [corners[0] - unit.max(1.0), corners[1] + unit.max(1.0)],
        canvas.ink.with_alpha(150),
    );
    for row in (0..height as u32).map(f64::from) {
        let color = scale.color(hi - (row + 0.5) / height * (hi - lo));
        canvas.rectangle(
            [
                DVec2::new(left, top + row),
                DVec2::new(right, top + row + 1.0),
            ],
            color,
        );
    }
    for (value, text) in &marks {
        let start = DVec2::new(
            right,
            (top + (hi - value) / (hi - lo) * (height - 1.0)).round() + 0.5,
        );
        canvas.flat_line([start, start + DVec2::X * 5.0 * unit], 1.0, canvas.ink);
        canvas.text(
            text,
            TEXT,
            start + DVec2::X * 9.0 * unit,
            DVec2::new(0.0, 0.5),
        );
    }
    canvas.text(
        &scale.label,
        TEXT,
        DVec2::new(picture.x - MARGIN * unit, top - 14.0 * unit),
        DVec2::ONE,
    );
}
