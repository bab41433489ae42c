//! Draws marks on the canvas. What a surface hides of them shows through faintly.

use glam::{DVec2, DVec3};

use super::{PosedMark, TEXT};
use crate::render::canvas::Canvas;
use crate::render::technique::{DrawList, DrawOrder, FrameContext, Purpose, Technique};
use crate::scene::Posed;
use crate::{Color, PlotKind, Result};

/// The length and the radius of an arrow's head, in widths of its shaft.
const HEAD: [f64; 2] = [5.5, 2.1];
/// The opacity of what is hidden.
const GHOST: u8 = 50;
/// The pixels between a mark and its label.
const GAP: f64 = 3.0;

pub(super) struct Marks;

impl Technique for Marks {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        if frame.purpose != Purpose::Picture {
            return Ok(());
        }
        let canvas = &mut list.canvas;
        for (shown, posed) in frame.plots.iter().enumerate() {
            let Some(figure) = posed
                .figure::<PosedMark>()
                .filter(|_| posed.defect().is_none())
            else {
                continue;
            };
            let (mark, [_, tip]) = (&figure.mark, figure.ends);
            let color = frame.paint.color_at(shown, posed, &[], frame.settings);
            let (mut away, mut room) = (free_side(frame, canvas, tip), mark.size / 2.0 + GAP);
            match mark.kind {
                PlotKind::Point => {
                    canvas.ghost([tip; 2], mark.size, color.with_alpha(GHOST));
                    canvas.tube([tip; 2], mark.size * canvas.scale, color);
                }
                PlotKind::Arrow => {
                    away = arrow(canvas, figure.ends, mark.size, color).unwrap_or(away)
                }
                _ => room = 0.0,
            }
            if let Some((text, pixel)) = mark.label.as_ref().zip(canvas.pixel(tip)) {
                let is_alone = mark.kind == PlotKind::Label;
                let size = if is_alone { mark.size } else { TEXT };
                let ink = if frame.paint.scalars[shown].is_some() && is_alone {
                    color
                } else {
                    canvas.ink
                };
                // Text alone often names a point that is drawn there too.
                let at =
                    pixel + away * room.max(if is_alone { 0.4 * size } else { 0.0 }) * canvas.scale;
                let anchor = 0.5 - 0.5 * away / away.abs().max_element();
                let at = canvas.kept_inside(text, size, at, anchor);
                canvas.colored_text(text, size, at, anchor, ink);
            }
        }
        Ok(())
    }

    fn order(&self) -> DrawOrder {
        DrawOrder::Strokes
    }
}

/// Up and to the right of a point, unless an arrow leaves it that way.
fn free_side(frame: &FrameContext<'_>, canvas: &Canvas<'_>, point: DVec3) -> DVec2 {
    let way = |[tail, tip]: [DVec3; 2]| {
        let start = canvas.pixel(tail)?;
        let is_here = start.distance(canvas.pixel(point)?) < GAP;
        (canvas.pixel(tail.lerp(tip, 0.01))? - start)
            .try_normalize()
            .filter(|_| is_here)
    };
    let marks = frame.plots.iter().filter_map(Posed::figure::<PosedMark>);
    let taken: Vec<DVec2> = marks.filter_map(|own| way(own.ends)).collect();
    let sides = [[0.7, -0.7], [-0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]].map(DVec2::from);
    let is_free = |side: &DVec2| taken.iter().all(|own| own.dot(*side) < 0.6);
    sides.into_iter().find(is_free).unwrap_or(sides[0])
}

/// Returns the way that it points in the picture.
fn arrow(
    canvas: &mut Canvas<'_>,
    [tail, tip]: [DVec3; 2],
    width: f64,
    color: Color,
) -> Option<DVec2> {
    let length = ((tip - tail) * canvas.lens.stretch).length();
    let head = canvas.length_at(tip, HEAD[0] * width).abs();
    // A short arrow is mostly head, and that shrinks with it.
    let (share, shrinking) = ((head / length).min(0.6), (0.6 * length / head).min(1.0));
    let neck = tip.lerp(tail, share);
    canvas.ghost([tail, tip], width, color.with_alpha(GHOST));
    canvas.long_tube([tail, neck], width * canvas.scale, color);
    canvas.cone([neck, tip], HEAD[1] * width * shrinking, color);
    (canvas.pixel(tip)? - canvas.pixel(neck)?).try_normalize()
}
