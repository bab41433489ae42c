//! Space curves, as lit strokes that keep the pixel tolerance.

use super::{Purpose, Sheet, Stage, Technique};
use crate::paint::plain_color;
use crate::tessellation::{Forest, fit_budget, polyline};
use crate::{Color, Result};

/// Twice the most segments in a curve.
const BUDGET: u64 = 1_000_000;
/// A curve whose colour varies is cut into pieces of at most this many pixels.
const COLOR_STEP: f64 = 4.0;

#[derive(Default)]
pub(super) struct Curves {
    forests: Vec<Forest>,
}

impl Technique for Curves {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        let curves = || {
            stage
                .plots
                .iter()
                .enumerate()
                .filter_map(|(shown, posed)| Some((shown, posed, posed.curve()?)))
        };
        self.forests.resize_with(curves().count(), Forest::default);
        for ((shown, posed, chart), forest) in curves()
            .filter(|_| stage.purpose == Purpose::Picture)
            .zip(&mut self.forests)
        {
            let width = posed.plot.function()?.width * stage.settings.overlay_scale;
            let reach = stage.deciding_lens.size / 2.0 + width;
            let mut patches = forest.patches(std::slice::from_ref(chart), |_| {
                stage.gauge().within(-reach, reach)
            });
            if fit_budget(&mut patches, BUDGET).is_some() {
                sheet.stats.notices.push(format!(
                    "`{}` winds too finely to keep the tolerance",
                    posed.plot.name()
                ));
            }

            let paint = stage.paint.scalars[shown]
                .as_ref()
                .map(|scalar| scalar.tape.bind(&posed.sliders));
            let color_at = |t: f64| {
                let Some(paint) = &paint else {
                    return plain_color(posed, stage.settings);
                };
                let mut out = [0.0; 3];
                paint.point(&[t], &mut out[..paint.outputs()]);
                match &stage.paint.scale {
                    Some(scale) if paint.outputs() == 1 => scale.color(out[0]),
                    _ => Color(
                        [out[0], out[1], out[2], 1.0]
                            .map(|channel| (channel * 255.0).round() as u8),
                    ),
                }
            };
            for [(t0, from), (t1, to)] in polyline::segments(chart, &patches[0]) {
                let pixels = stage
                    .lens
                    .project(from)
                    .truncate()
                    .distance(stage.lens.project(to).truncate());
                let pieces = if paint.is_some() {
                    (pixels / COLOR_STEP).ceil().clamp(1.0, 256.0) as u32
                } else {
                    1
                };
                for piece in 0..pieces {
                    let [start, middle, end] =
                        [0.0, 0.5, 1.0].map(|part| (f64::from(piece) + part) / f64::from(pieces));
                    sheet.canvas.tube(
                        [from.lerp(to, start), from.lerp(to, end)],
                        width,
                        color_at(t0 + middle * (t1 - t0)),
                    );
                }
            }
        }
        Ok(())
    }
}
