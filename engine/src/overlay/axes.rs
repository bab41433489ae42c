//! Three ruled edges of the scene's box, and a grid on its floor. They count true units.

use glam::{DVec2, DVec3};
use versine_geometry::Aabb;

use crate::base::ticks::ticks;
use crate::render::canvas::Canvas;
use crate::scene::{Posed, true_bounds_of};
use crate::{Axis, Color};

const TEXT: f64 = 14.0;
const TICK: f64 = 6.0;
/// The room that a tick and its label get along an axis.
const SPACING: f64 = 75.0;
/// The least pixels between two labels, across and down.
const GAP: DVec2 = DVec2::new(6.0, 0.0);
const COLORS: [Color; 3] = [
    Color::rgb(0xe5, 0x6b, 0x6b),
    Color::rgb(0x6b, 0xc0, 0x7a),
    Color::rgb(0x62, 0x9b, 0xf0),
];

/// One edge of the box, as the picture shows it.
struct Ruler {
    axis: Axis,
    /// A point of it.
    corner: DVec3,
    range: [f64; 2],
    /// What its labels count in one true unit.
    per_unit: f64,
    pixels: f64,
    /// The side of it on which its labels are.
    outward: DVec2,
}

struct Tick {
    value: f64,
    label: String,
    /// Its pixel and the box of its label, if it is in view.
    seen: Option<(DVec2, Aabb<DVec2>)>,
}

pub(super) fn draw(plots: &[Posed], up: Axis, canvas: &mut Canvas<'_>) {
    let (bounds, lens) = (true_bounds_of(plots), canvas.lens);
    if bounds.diagonal() == 0.0 {
        return;
    }
    let nearest = bounds.support(-lens.sight(bounds.centre() * lens.stretch));
    // Slightly below the box, so that a flat surface on its floor does not fight with the grid.
    let mut on_floor = nearest;
    on_floor[up.index()] = bounds.lo[up.index()]
        - 2e-3 * bounds.scaled(lens.stretch).diagonal() / lens.stretch[up.index()];
    let heights = plots.iter().map(|posed| posed.figure.heights_per_unit());
    let heights = heights
        .reduce(|a, b| if a == b { a } else { f64::NAN })
        .filter(|own| own.is_finite());

    let mut taken: Vec<Aabb<DVec2>> = Vec::new();
    for &axis in Axis::ALL {
        // The upright axis stands at the left, and the others run along the near edges of the floor.
        let corner = if axis == up {
            bounds.support(-lens.axis(0))
        } else {
            on_floor
        };
        let per_unit = heights.filter(|_| axis == Axis::Z).unwrap_or(1.0);
        let Some(ruler) = Ruler::new(axis, corner, bounds, per_unit, canvas) else {
            continue;
        };
        let (k, ticks) = (axis.index(), ruler.ticks(canvas));
        canvas.line(ruler.range.map(|end| ruler.at(end)), 1.5, COLORS[k]);
        for tick in ticks.iter().filter(|_| axis != up) {
            let (across, mut far) = (3 - k - up.index(), ruler.at(tick.value));
            far[across] = bounds.lo[across] + bounds.hi[across] - nearest[across];
            canvas.line([ruler.at(tick.value), far], 1.0, canvas.ink.with_alpha(36));
        }
        ruler.label(&ticks, &mut taken, canvas);
    }
}

impl Ruler {
    /// `None` if it is seen end on.
    fn new(
        axis: Axis,
        corner: DVec3,
        bounds: Aabb,
        per_unit: f64,
        canvas: &Canvas<'_>,
    ) -> Option<Self> {
        let (k, lens) = (axis.index(), &canvas.lens);
        let mut ruler = Self {
            axis,
            corner,
            range: [bounds.lo[k], bounds.hi[k]],
            per_unit,
            pixels: 0.0,
            outward: DVec2::ZERO,
        };
        let between = |a: DVec3, b: DVec3| {
            (lens.project(b * lens.stretch) - lens.project(a * lens.stretch)).truncate()
                * DVec2::new(1.0, -1.0)
        };
        let along = between(ruler.at(ruler.range[0]), ruler.at(ruler.range[1]));
        let (away, side) = (
            between(bounds.centre(), ruler.at(bounds.centre()[k])),
            along.normalize().perp(),
        );
        ruler.outward = if side.dot(away - DVec2::new(1e-3, -2e-3)) < 0.0 {
            -side
        } else {
            side
        };
        ruler.pixels = along.length();
        (along.is_finite() && ruler.pixels >= 2.0 * TEXT * canvas.scale).then_some(ruler)
    }

    fn at(&self, value: f64) -> DVec3 {
        let mut point = self.corner;
        point[self.axis.index()] = value;
        point
    }

    fn anchor(&self) -> DVec2 {
        0.5 - 0.5 * self.outward / self.outward.abs().max_element()
    }

    /// As many as leave their labels apart.
    fn ticks(&self, canvas: &mut Canvas<'_>) -> Vec<Tick> {
        let range = self.range.map(|end| end * self.per_unit);
        let mut count = (self.pixels / (SPACING * canvas.scale)).clamp(1.5, 8.0);
        // One tick alone gives no scale.
        while count < 8.0 && ticks(range, count).len() < 2 {
            count += 0.5;
        }
        loop {
            let place = |(counted, label): (f64, String)| {
                let value = counted / self.per_unit;
                let seen = canvas.pixel(self.at(value)).map(|pixel| {
                    let at = pixel + self.outward * 1.6 * TICK * canvas.scale;
                    (pixel, canvas.text_box(&label, TEXT, at, self.anchor()))
                });
                Tick { value, label, seen }
            };
            let all: Vec<Tick> = ticks(range, count).into_iter().map(place).collect();
            let boxes: Vec<_> = all.iter().filter_map(|tick| Some(tick.seen?.1)).collect();
            if count <= 1.5
                || !boxes
                    .windows(2)
                    .any(|pair| overlap(pair[0], pair[1], canvas.scale))
            {
                return all;
            }
            count = (count * 0.7).max(1.5);
        }
    }

    /// A label is left out where another has `taken` its place.
    fn label(&self, ticks: &[Tick], taken: &mut Vec<Aabb<DVec2>>, canvas: &mut Canvas<'_>) {
        let (color, scale) = (COLORS[self.axis.index()], canvas.scale);
        let mut write = |canvas: &mut Canvas<'_>, text: &str, size: f64, at: DVec2| {
            let at = canvas.kept_inside(text, size, at, DVec2::ZERO);
            let place = canvas.text_box(text, size, at, DVec2::ZERO);
            let is_free = !taken.iter().any(|&other| overlap(other, place, scale));
            if is_free {
                canvas.text(text, size, at, DVec2::ZERO);
                taken.push(place);
            }
            is_free
        };
        let mut widest = 0.0_f64;
        for (tick, (pixel, place)) in ticks.iter().filter_map(|tick| Some((tick, tick.seen?))) {
            canvas.flat_line([pixel, pixel + self.outward * TICK * scale], 1.2, color);
            // Where two axes meet, there may be room just above.
            for rise in [0.0, 0.35, 0.7] {
                if write(
                    canvas,
                    &tick.label,
                    TEXT,
                    place.lo - DVec2::Y * rise * TEXT * scale,
                ) {
                    break;
                }
            }
            widest = widest.max(place.size().x);
        }
        let Some(middle) = canvas.pixel(self.at(self.range[0].midpoint(self.range[1]))) else {
            return;
        };
        let clearance =
            (2.6 * TICK + TEXT * self.outward.y.abs()) * scale + widest * self.outward.x.abs();
        for further in [0.0, 0.5, 1.0, 2.0] {
            let at = middle + self.outward * (clearance + further * TEXT * scale);
            let place = canvas.text_box(self.axis.name(), 1.25 * TEXT, at, self.anchor());
            if write(canvas, self.axis.name(), 1.25 * TEXT, place.lo) {
                break;
            }
        }
    }
}

fn overlap(a: Aabb<DVec2>, b: Aabb<DVec2>, scale: f64) -> bool {
    (a.lo - GAP * scale).cmplt(b.hi).all() && (b.lo - GAP * scale).cmplt(a.hi).all()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::lens::Lens;
    use crate::render::glyphs::Glyphs;
    use crate::{Camera, Projection, Settings};

    #[test]
    fn long_labels_thin_out_until_they_are_apart() {
        let bounds = Aabb::between(DVec3::splat(4_000_000.0), DVec3::splat(4_000_000.001));
        let camera = Camera {
            eye: (bounds.centre() - DVec3::Y * 0.003).into(),
            target: bounds.centre().into(),
            up: Axis::Z,
            fov: 45.0,
            projection: Projection::Perspective,
            fitted_scale: None,
            fits_boxes: false,
        };
        let (settings, mut glyphs) = (Settings::default(), Glyphs::default());
        let mut canvas = Canvas::new(Lens::new(&camera, settings.size), &settings, &mut glyphs);
        let ruler = Ruler::new(Axis::X, bounds.lo, bounds, 1.0, &canvas).unwrap();
        let boxes = Vec::from_iter(
            ruler
                .ticks(&mut canvas)
                .iter()
                .map(|tick| tick.seen.unwrap().1),
        );
        assert!(boxes.len() >= 2 && boxes[0].size().x > SPACING);
        assert!(boxes.windows(2).all(|pair| pair[0].hi.x < pair[1].lo.x));
    }
}
