//! What is drawn over a scene: axes, the colour bar, vectors and the Morse view.

mod axes;
mod critical;
mod legend;
mod marks;
mod morse;
mod vectors;

use crate::render::technique::{DrawList, FrameContext};
use crate::{Axis, Result};

pub(crate) use morse::Morse;
pub(crate) use vectors::draw_vectors;

/// Adds the overlays that belong to the whole scene, and turns the canvas into draws.
pub(crate) fn annotate(
    frame: &FrameContext<'_>,
    up: Axis,
    morse: &mut Morse,
    list: &mut DrawList<'_>,
) -> Result<()> {
    puffin::profile_function!();
    if frame.settings.axes == Some(true) {
        axes::draw(frame.plots, up, &mut list.canvas);
    }
    let is_morse =
        (frame.levels).map_or(Ok(false), |levels| morse.list(frame.plots, levels, list))?;
    marks::draw(&list.stats.critical_points, is_morse, &mut list.canvas);
    if let Some(scale) = frame.paint.scale.as_ref().filter(|_| frame.settings.legend) {
        legend::draw(scale, &mut list.canvas);
    }
    if let Some(lists) = frame.layers {
        list.passes.traced.extend(
            list.canvas
                .draw_layers(lists, list.pipelines, frame.samples)?,
        );
    }
    list.passes
        .overlays
        .extend(list.canvas.draw(list.pipelines, frame.samples)?);
    Ok(())
}
