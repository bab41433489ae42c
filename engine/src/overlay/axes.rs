//! Three ruled edges of the scene's box, and a grid on its floor.

use glam::{DVec2, DVec3};
use versine_geometry::Aabb;

use crate::base::ticks::ticks;
use crate::render::canvas::Canvas;
use crate::{Axis, Color};

const TEXT: f64 = 14.0;
const TICK: f64 = 6.0;
/// The room that a tick and its label get along an axis.
const SPACING: f64 = 75.0;
const COLORS: [Color; 3] = [
    Color::rgb(0xe5, 0x6b, 0x6b),
    Color::rgb(0x6b, 0xc0, 0x7a),
    Color::rgb(0x62, 0x9b, 0xf0),
];

pub(super) fn draw(bounds: Aabb, up: Axis, canvas: &mut Canvas<'_>) {
    if bounds.diagonal() == 0.0 {
        return;
    }
    let lens = canvas.lens;
    let nearest = bounds.support(-lens.sight(bounds.centre()));
    // Slightly below the box, so that a flat surface on its floor does not fight with the grid.
    let floor = bounds.lo[up.index()] - 2e-3 * bounds.diagonal();
    let on_floor = |mut point: DVec3| {
        point[up.index()] = floor;
        point
    };
    for &axis in Axis::ALL {
        let k = axis.index();
        // The upright axis stands at the left, and the others run along the near edges of the floor.
        let corner = if axis == up {
            bounds.support(-lens.axis(0))
        } else {
            on_floor(nearest)
        };
        let at = |value: f64| corner + DVec3::AXES[k] * (value - corner[k]);
        let range = [bounds.lo[k], bounds.hi[k]];
        let ends = range.map(at);
        let pixels =
            (lens.project(ends[1]) - lens.project(ends[0])).truncate() * DVec2::new(1.0, -1.0);
        if pixels.length() < 2.0 * TEXT * canvas.scale || !pixels.is_finite() {
            continue;
        }
        canvas.line(ends, 1.5, COLORS[k]);

        let middle = at(bounds.centre()[k]);
        let away = (lens.project(middle) - lens.project(bounds.centre())).truncate()
            * DVec2::new(1.0, -1.0);
        let outward = pixels.normalize().perp();
        let outward = if outward.dot(away - DVec2::new(1e-3, -2e-3)) < 0.0 {
            -outward
        } else {
            outward
        };
        let anchor = 0.5 - 0.5 * outward / outward.abs().max_element();
        let mut widest = 0.0_f64;
        for (value, label) in ticks(
            range,
            (pixels.length() / (SPACING * canvas.scale)).clamp(1.5, 8.0),
        ) {
            if axis != up {
                let across = 3 - k - up.index();
                let mut far = at(value);
                far[across] = bounds.lo[across] + bounds.hi[across] - nearest[across];
                canvas.line([at(value), far], 1.0, canvas.ink.with_alpha(36));
            }
            if let Some(pixel) = canvas.pixel(at(value)) {
                canvas.flat_line(
                    [pixel, pixel + outward * TICK * canvas.scale],
                    1.2,
                    COLORS[k],
                );
                canvas.text(
                    &label,
                    TEXT,
                    pixel + outward * 1.6 * TICK * canvas.scale,
                    anchor,
                );
                widest = widest.max(canvas.text_width(&label, TEXT));
            }
        }
        if let Some(pixel) = canvas.pixel(middle) {
            let clearance =
                (2.6 * TICK + TEXT * outward.y.abs()) * canvas.scale + widest * outward.x.abs();
            canvas.text(
                axis.name(),
                1.25 * TEXT,
                pixel + outward * clearance,
                anchor,
            );
        }
    }
}
