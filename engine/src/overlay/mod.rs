//! What is drawn over a scene: axes, the colour bar, vectors and the Morse view.

mod axes;
mod canvas;
mod critical;
mod glyphs;
mod legend;
mod marks;
mod morse;
mod ticks;
mod vectors;

pub(crate) use canvas::Canvas;
pub(crate) use glyphs::Glyphs;
pub(crate) use morse::{Levels, Morse};
pub(crate) use ticks::round_step;
pub(crate) use vectors::draw_vectors;

use crate::scene::bounds_of;
use crate::technique::{Sheet, Stage};
use crate::{Axis, Result};

/// Adds the overlays that belong to the whole scene, and turns the canvas into draws.
pub(crate) fn annotate(
    stage: &Stage<'_>,
    up: Axis,
    morse: &mut Morse,
    sheet: &mut Sheet<'_>,
) -> Result<()> {
    puffin::profile_function!();
    if stage.settings.axes == Some(true) {
        axes::draw(bounds_of(stage.plots), up, &mut sheet.canvas);
    }
    let is_morse =
        (stage.levels).map_or(Ok(false), |levels| morse.list(stage.plots, levels, sheet))?;
    marks::draw(&sheet.stats.critical_points, is_morse, &mut sheet.canvas);
    if let Some(scale) = stage.paint.scale.as_ref().filter(|_| stage.settings.legend) {
        legend::draw(scale, &mut sheet.canvas);
    }
    sheet
        .overlays
        .extend(sheet.canvas.draw(sheet.pipelines, stage.samples)?);
    Ok(())
}
