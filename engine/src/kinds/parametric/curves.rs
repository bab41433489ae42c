//! Curves, as lit strokes that keep the pixel tolerance or have a fixed number of segments.

use std::sync::Arc;

use glam::DVec3;

use super::Parametric;
use crate::render::technique::{DrawList, DrawOrder, FrameContext, Purpose, Technique};
use crate::scene::paint::plain_color;
use crate::surface::chart::Chart;
use crate::surface::tessellation::lattice::Rect;
use crate::surface::tessellation::{Forest, Patch, Placement, polyline};
use crate::{Color, Coloring, Culled, Result};

/// The most segments in a plot.
const BUDGET: u64 = 1_000_000;
/// A curve whose colour varies is cut into pieces of at most this many pixels.
const COLOR_STEP: f64 = 4.0;

/// The curves of formulas, whose segments the CPU places.
#[derive(Default)]
pub(super) struct Curves(Vec<Forest>);

impl Technique for Curves {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        puffin::profile_function!();
        let with_curves =
            (frame.plots.iter().enumerate()).filter(|(_, posed)| !posed.curves().is_empty());
        let own = with_curves
            .filter_map(|(shown, posed)| Some((shown, posed.plot.content::<Parametric>()?.width)));
        self.0.resize_with(own.clone().count(), Forest::default);
        for ((shown, width), forest) in own.zip(&mut self.0) {
            draw_curves(frame, list, shown, forest, width, |_, _| false);
        }
        Ok(())
    }

    fn order(&self) -> DrawOrder {
        DrawOrder::Strokes
    }
}

/// Draws the curves of the `shown`-th plot, `width` pixels wide at an overlay scale of 1. Patches for
/// which `f32` is enough are first offered to `device`, each with the index of its chart.
pub(crate) fn draw_curves(
    frame: &FrameContext<'_>,
    list: &mut DrawList<'_>,
    shown: usize,
    forest: &mut Forest,
    width: f64,
    mut device: impl FnMut(usize, Patch) -> bool,
) {
    let (posed, width) = (&frame.plots[shown], width * frame.settings.overlay_scale);
    let charts = posed.curves();
    let mut patches = patches(frame, charts, forest, width);
    if fit_budget(&mut patches) {
        let name = posed.plot.name();
        (list.stats.notices).push(format!(
            "`{name}` needs more than {BUDGET} segments, and is drawn coarser"
        ));
    }
    let stroker = Stroker::new(frame, shown, width);
    for (span, patch) in patches {
        if patch.placement == Placement::Device && device(span, patch) {
            list.stats.segments += u64::from(patch.inner[0]);
            continue;
        }
        for segment in polyline::segments(&charts[span], &[patch]) {
            list.stats.segments += 1;
            if frame.purpose == Purpose::Picture {
                stroker.stroke(list, segment);
            } else {
                (list.passes.segments).push((Arc::clone(&charts[span]), segment));
            }
        }
    }
}

/// The patches of all charts, each with the index of its own.
fn patches(
    frame: &FrameContext<'_>,
    charts: &[Arc<Chart>],
    forest: &mut Forest,
    width: f64,
) -> Vec<(usize, Patch)> {
    let reach = frame.deciding_lens.size / 2.0 + width;
    let gauge = frame.gauge().within(-reach, reach);
    let adaptive = forest.patches(charts, |_| gauge.clone(), &mut Culled::default());
    let of_chart = |(index, mut own): (usize, Vec<Patch>)| {
        // The adaptive patches still tell whether the curve is in view, and who can place it.
        if let Some(count) = frame.settings.segments.filter(|_| !own.is_empty()) {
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
struct Stroker<'a> {
    frame: &'a FrameContext<'a>,
    width: f64,
    plain: Color,
    /// A formula's colour or value, by its parameter.
    paint: Option<versine_lang::Evaluator>,
    by_height: bool,
}

impl<'a> Stroker<'a> {
    fn new(frame: &'a FrameContext<'a>, shown: usize, width: f64) -> Self {
        let (posed, scalar) = (&frame.plots[shown], &frame.paint.scalars[shown]);
        Self {
            frame,
            width,
            plain: plain_color(posed, frame.settings),
            paint: scalar.as_ref().map(|own| own.tape.bind(&posed.sliders)),
            by_height: frame.settings.coloring == Coloring::Height,
        }
    }

    fn color(&self, t: f64, point: DVec3) -> Color {
        let scale = self.frame.paint.scale.as_ref();
        let Some(paint) = &self.paint else {
            let height = point[self.frame.lens.up.index()];
            let scale = scale.filter(|_| self.by_height);
            return scale.map_or(self.plain, |scale| scale.color(height));
        };
        self.frame.paint.color_of(paint, &[t])
    }

    fn stroke(&self, list: &mut DrawList<'_>, [(t0, from), (t1, to)]: polyline::Segment) {
        let pixel = |point| self.frame.lens.project(point).truncate();
        let pieces = if self.paint.is_some() || self.by_height {
            let pixels = pixel(from).distance(pixel(to));
            (pixels / COLOR_STEP).ceil().clamp(1.0, 256.0) as u32
        } else {
            1
        };
        let [from, to] = [from, to].map(|end| end / self.frame.lens.stretch);
        for piece in 0..pieces {
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|part| (f64::from(piece) + part) / f64::from(pieces));
            let color = self.color(t0 + middle * (t1 - t0), from.lerp(to, middle));
            let ends = [from.lerp(to, start), from.lerp(to, end)];
            list.canvas.tube(ends, self.width, color);
        }
    }
}
