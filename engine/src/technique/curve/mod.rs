//! Curves, as lit strokes that keep the pixel tolerance or have a fixed number of segments.
//!
//! The device evaluates the curves of spline files. The CPU places the segments of formulas, and
//! those of splines where `f32` is not enough.

mod spans;

use std::sync::Arc;

use glam::DVec3;
use versine_gpu::Feature;

use super::{Purpose, Sheet, Stage, Technique};
use crate::chart::Chart;
use crate::paint::plain_color;
use crate::spline::Quilt;
use crate::tessellation::lattice::Rect;
use crate::tessellation::{Forest, Patch, Placement, polyline};
use crate::{Color, Coloring, Culled, Result};

/// The most segments in a plot.
const BUDGET: u64 = 1_000_000;
/// A curve whose colour varies is cut into pieces of at most this many pixels.
const COLOR_STEP: f64 = 4.0;

/// What is kept of each plot that has curves.
#[derive(Default)]
pub(super) struct Curves(Vec<(Forest, Option<spans::Net>)>);

impl Technique for Curves {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        let plots = || {
            let all = stage.plots.iter().enumerate();
            all.filter(|(_, posed)| !posed.curves().is_empty())
        };
        let uses_device =
            stage.purpose == Purpose::Picture || stage.gpu.info().has(Feature::TransformFeedback);
        self.0.resize_with(plots().count(), Default::default);
        for ((shown, posed), (forest, net)) in plots().zip(&mut self.0) {
            let (charts, quilt) = (
                posed.curves(),
                posed.figure::<Quilt>().filter(|_| uses_device),
            );
            let own_width = posed.plot.as_function().map(|function| function.width);
            let width = own_width.unwrap_or(spans::WIDTH) * stage.settings.overlay_scale;
            let mut patches = patches(stage, charts, forest, width);
            if fit_budget(&mut patches) {
                sheet.stats.notices.push(format!(
                    "`{}` needs more than {BUDGET} segments, and is drawn coarser",
                    posed.plot.name()
                ));
            }

            let pen = Pen::new(stage, shown, width);
            let mut on_device = Vec::new();
            for (span, patch) in patches {
                if quilt.is_some() && patch.placement == Placement::Device {
                    sheet.stats.segments += u64::from(patch.inner[0]);
                    on_device.push((span, patch));
                    continue;
                }
                for segment in polyline::segments(&charts[span], &[patch]) {
                    sheet.stats.segments += 1;
                    if stage.purpose == Purpose::Picture {
                        pen.stroke(sheet, segment);
                    } else {
                        sheet.segments.push((Arc::clone(&charts[span]), segment));
                    }
                }
            }

            let known = net.take();
            if let Some(quilt) = quilt {
                let known = known.filter(|known| Arc::ptr_eq(&known.quilt, &quilt));
                let current = known.map_or_else(|| spans::Net::new(stage, quilt), Ok)?;
                net.insert(current).draw(stage, sheet, shown, &on_device)?;
            }
        }
        Ok(())
    }
}

/// The patches of all charts, each with the index of its own.
fn patches(
    stage: &Stage<'_>,
    charts: &[Arc<Chart>],
    forest: &mut Forest,
    width: f64,
) -> Vec<(usize, Patch)> {
    let reach = stage.deciding_lens.size / 2.0 + width;
    let gauge = stage.gauge().within(-reach, reach);
    let adaptive = forest.patches(charts, |_| gauge.clone(), &mut Culled::default());
    let of_chart = |(index, mut own): (usize, Vec<Patch>)| {
        // The adaptive patches still tell whether the curve is in view, and who can place it.
        if let Some(count) = stage.settings.segments.filter(|_| !own.is_empty()) {
            let placement = if charts[index].may_break(Rect::WHOLE) {
                Placement::Cut
            } else if own.iter().all(|patch| patch.placement == Placement::Device) {
                Placement::Device
            } else {
                Placement::Host
            };
            own = vec![Patch::new(Rect::WHOLE, [count, 1], placement)];
        }
        own.into_iter().map(move |patch| (index, patch))
    };
    adaptive
        .into_iter()
        .enumerate()
        .flat_map(of_chart)
        .collect()
}

/// Coarsens all patches alike where they pass the budget, and says whether they did.
fn fit_budget(patches: &mut [(usize, Patch)]) -> bool {
    let steps = |patch: &Patch| u64::from(patch.inner[0]);
    let total: u64 = patches.iter().map(|(_, patch)| steps(patch)).sum();
    if total > BUDGET {
        for (_, patch) in patches {
            patch.inner[0] = (steps(patch) * BUDGET / total).max(1) as u32;
        }
    }
    total > BUDGET
}

/// Draws the segments of one plot that the CPU has placed.
struct Pen<'a> {
    stage: &'a Stage<'a>,
    width: f64,
    plain: Color,
    /// A formula's colour or value, by its parameter.
    paint: Option<versine_lang::Evaluator>,
    by_height: bool,
}

impl<'a> Pen<'a> {
    fn new(stage: &'a Stage<'a>, shown: usize, width: f64) -> Self {
        let (posed, scalar) = (&stage.plots[shown], &stage.paint.scalars[shown]);
        Self {
            stage,
            width,
            plain: plain_color(posed, stage.settings),
            paint: scalar.as_ref().map(|own| own.tape.bind(&posed.sliders)),
            by_height: stage.settings.coloring == Coloring::Height,
        }
    }

    fn color(&self, t: f64, point: DVec3) -> Color {
        let scale = self.stage.paint.scale.as_ref();
        let Some(paint) = &self.paint else {
            let height = point[self.stage.lens.up.index()];
            let scale = scale.filter(|_| self.by_height);
            return scale.map_or(self.plain, |scale| scale.color(height));
        };
        let mut out = [0.0, 0.0, 0.0, 1.0];
        paint.point(&[t], &mut out[..paint.outputs()]);
        match scale {
            Some(scale) if paint.outputs() == 1 => scale.color(out[0]),
            _ => Color(out.map(|channel| (channel * 255.0).round() as u8)),
        }
    }

    fn stroke(&self, sheet: &mut Sheet<'_>, [(t0, from), (t1, to)]: polyline::Segment) {
        let pixel = |point| self.stage.lens.project(point).truncate();
        let pieces = if self.paint.is_some() || self.by_height {
            let pixels = pixel(from).distance(pixel(to));
            (pixels / COLOR_STEP).ceil().clamp(1.0, 256.0) as u32
        } else {
            1
        };
        for piece in 0..pieces {
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|part| (f64::from(piece) + part) / f64::from(pieces));
            let color = self.color(t0 + middle * (t1 - t0), from.lerp(to, middle));
            let ends = [from.lerp(to, start), from.lerp(to, end)];
            sheet.canvas.tube(ends, self.width, color);
        }
    }
}
