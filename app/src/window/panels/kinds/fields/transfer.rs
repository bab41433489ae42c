//! The editor of a transfer function: its points, over a histogram and the colours.

use egui::{
    Color32, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, pos2, remap, remap_clamp, vec2,
};
use versine_engine::VolumeSummary;
use versine_engine::{Color, Settings, TransferPoint};

use crate::window::panels::widgets::{NUMBER_WIDTH, color_button, note, number, number_field, row};
use crate::window::{theme, trace};

const HEIGHT: f32 = 110.0;
const STRIP: f32 = 10.0;
const HANDLE: f32 = 4.5;

/// Where values and opacities lie on screen.
struct Diagram {
    rect: Rect,
    range: [f64; 2],
}

impl Diagram {
    fn place(&self, value: f64, opacity: f64) -> Pos2 {
        let share = (value - self.range[0]) / (self.range[1] - self.range[0]);
        self.rect
            .lerp_inside(vec2(share.clamp(0.0, 1.0) as f32, 1.0 - opacity as f32))
    }

    fn value(&self, x: f32) -> f64 {
        let share = f64::from(remap_clamp(x, self.rect.x_range(), 0.0..=1.0));
        self.range[0] + (self.range[1] - self.range[0]) * share
    }

    fn point(&self, at: Pos2) -> TransferPoint {
        let opacity = remap_clamp(at.y, self.rect.y_range(), 1.0..=0.0);
        TransferPoint::new(self.value(at.x), opacity.into())
    }
}

pub fn show(ui: &mut Ui, volume: &VolumeSummary, settings: &mut Settings) {
    let ([lo, hi], colormap) = (
        settings.color_range.unwrap_or(volume.colors.0),
        settings.colormap.unwrap_or(volume.colors.1),
    );
    let mapped = |value: f64| colormap.at((value - lo) / (hi - lo));
    let (frame, area) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click());
    let rect = frame.with_max_y(frame.max.y - STRIP).shrink(HANDLE + 2.0);
    let (diagram, mut points) = (
        Diagram {
            rect,
            range: volume.range,
        },
        volume.transfer.clone(),
    );
    trace::widget(ui, "transfer", rect);

    let mut chosen: Option<usize> = ui.data(|data| data.get_temp(area.id)).flatten();
    if let Some(at) = area.interact_pointer_pos().filter(|_| area.clicked()) {
        let fresh = diagram.point(at);
        let place = points.partition_point(|point| point.value < fresh.value);
        points.insert(*chosen.insert(place), fresh);
    }
    let mut removed = None;
    for k in 0..points.len() {
        let around = Rect::from_center_size(
            diagram.place(points[k].value, points[k].opacity),
            vec2(16.0, 16.0),
        );
        let handle = ui.interact(around, area.id.with(k), Sense::click_and_drag());
        if handle.clicked() || handle.dragged() {
            chosen = Some(k);
        }
        if let Some(at) = handle.interact_pointer_pos().filter(|_| handle.dragged()) {
            let moved = diagram.point(at);
            (points[k].value, points[k].opacity) = (moved.value, moved.opacity);
            keep_in_order(&mut points, k);
        }
        removed = removed.or(handle.secondary_clicked().then_some(k));
    }
    chosen = chosen.filter(|&k| k < points.len());

    let painter = ui.painter_at(frame);
    painter.rect_filled(frame, 3.0, theme::WELL);
    paint_histogram(&painter, rect, &volume.histogram);
    paint_function(&painter, &diagram, &points, chosen, mapped);
    let [least, most] = volume.range.map(|end| number(end, 4));
    note(
        ui,
        &format!("{least} to {most}. Click to add, drag, right-click to remove."),
    );
    if let Some(k) = chosen {
        edit_point(ui, &mut points[k], volume.range, mapped);
        keep_in_order(&mut points, k);
    }
    if let Some(k) = removed.filter(|_| points.len() > 1) {
        points.remove(k);
        chosen = None;
    }
    ui.data_mut(|data| data.insert_temp(area.id, chosen));
    if points != volume.transfer {
        settings.volume.transfer = points;
    }
}

/// A point stops at its neighbours.
fn keep_in_order(points: &mut [TransferPoint], k: usize) {
    let least = points[..k].last().map_or(f64::MIN, |before| before.value);
    let most = points.get(k + 1).map_or(f64::MAX, |after| after.value);
    points[k].value = points[k].value.max(least).min(most);
}

fn edit_point(
    ui: &mut Ui,
    point: &mut TransferPoint,
    [lo, hi]: [f64; 2],
    mapped: impl Fn(f64) -> Color,
) {
    row(ui, "Point", |ui| {
        let size = [NUMBER_WIDTH, ui.spacing().interact_size.y];
        ui.add_sized(size, number_field(&mut point.value, (hi - lo) / 300.0));
        ui.add_sized(
            size,
            number_field(&mut point.opacity, 0.003).range(0.0..=1.0),
        );
    });
    row(ui, "", |ui| {
        let mut has_own = point.color.is_some();
        if ui.checkbox(&mut has_own, "Own colour").changed() {
            point.color = has_own.then(|| mapped(point.value));
        }
        if let Some(color) = &mut point.color {
            color_button(ui, color);
        }
    });
}

/// On a logarithmic scale, since most of a volume is background.
fn paint_histogram(painter: &Painter, rect: Rect, counts: &[u32]) {
    let height = |count: u32| (count as f32).ln_1p();
    let tallest = height(counts.iter().copied().max().unwrap_or(0).max(1));
    for (bin, &count) in counts.iter().enumerate() {
        let [left, right] = [bin, bin + 1]
            .map(|edge| remap(edge as f32, 0.0..=counts.len() as f32, rect.x_range()));
        let top = rect.bottom() - rect.height() * height(count) / tallest;
        painter.rect_filled(
            Rect::from_x_y_ranges(left..=right, top..=rect.bottom()),
            0.0,
            theme::LINE,
        );
    }
}

fn paint_function(
    painter: &Painter,
    diagram: &Diagram,
    points: &[TransferPoint],
    chosen: Option<usize>,
    mapped: impl Fn(f64) -> Color,
) {
    let color = |value: f64| {
        let Color([red, green, blue, _]) = TransferPoint::color_at(points, value, mapped(value));
        Color32::from_rgb(red, green, blue)
    };
    let top = diagram.rect.bottom() + HANDLE + 2.0;
    for step in (0..diagram.rect.width() as usize).step_by(2) {
        let x = diagram.rect.left() + step as f32;
        painter.rect_filled(
            Rect::from_min_size(pos2(x, top), vec2(2.5, STRIP)),
            0.0,
            color(diagram.value(x + 1.0)),
        );
    }
    let [lo, hi] = diagram.range;
    let inner = points
        .iter()
        .filter(|point| (lo..=hi).contains(&point.value));
    let end = |value: f64| diagram.place(value, TransferPoint::opacity_at(points, value));
    let corners = inner.map(|point| diagram.place(point.value, point.opacity));
    let line = [end(lo)].into_iter().chain(corners).chain([end(hi)]);
    painter.add(Shape::line(line.collect(), Stroke::new(1.5, theme::TEXT)));
    for (k, point) in points.iter().enumerate() {
        let (radius, ring) = if chosen == Some(k) {
            (HANDLE + 1.0, theme::ACCENT)
        } else {
            (HANDLE, theme::TEXT)
        };
        painter.circle(
            diagram.place(point.value, point.opacity),
            radius,
            color(point.value),
            Stroke::new(1.5, ring),
        );
    }
}
