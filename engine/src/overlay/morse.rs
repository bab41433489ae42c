//! The critical points of the Morse view.

use std::sync::Arc;

use super::critical::{Found, find};
use crate::render::cache::FrameCache;
use crate::render::technique::DrawList;
use crate::scene::level_curves::LevelCurves;
use crate::scene::{Posed, Quantity};
use crate::surface::chart::{Chart, Formula};
use crate::{CriticalPoint, Result};

/// Remembers the critical points, which do not depend on the camera.
#[derive(Default)]
pub(crate) struct Morse {
    known: FrameCache<Known>,
}

/// A chart, its sliders and a function, with the critical points that they give.
type Known = (Arc<Chart>, Vec<f64>, Quantity, Found);

impl Morse {
    /// Lists the critical points in the statistics. False if there is no surface to have any.
    pub fn list(
        &mut self,
        plots: &[Posed],
        levels: &LevelCurves,
        list: &mut DrawList<'_>,
    ) -> Result<bool> {
        let mut has_surface = false;
        let mut points: Vec<CriticalPoint> = Vec::new();
        for (posed, scalar) in plots.iter().zip(&levels.scalars) {
            let (Some(surface), Some(scalar)) = (posed.figure.surface(), scalar) else {
                continue;
            };
            let same = |(chart, sliders, quantity, _): &Known| {
                Arc::ptr_eq(chart, surface)
                    && *sliders == posed.sliders
                    && *quantity == levels.quantity
            };
            let search = || {
                let formula =
                    Formula::new(&mut posed.plot.function()?.program().graph, &scalar.nodes)?;
                let found = find(
                    surface,
                    posed.first_chart,
                    &formula.jets.bind(&posed.sliders),
                );
                Ok((
                    Arc::clone(surface),
                    posed.sliders.clone(),
                    levels.quantity.clone(),
                    found,
                ))
            };
            let (.., found) = self.known.get(same, search)?;
            has_surface = true;
            if found.degenerate {
                let (function, plot) = (levels.quantity.label(), posed.plot.name());
                list.stats.notices.push(format!("{function} is flat along curves or areas of `{plot}`; only isolated critical points are marked"));
            }
            // Charts that overlap find the same point twice.
            let apart = |a: &CriticalPoint, b: &CriticalPoint| {
                glam::DVec3::from(a.position).distance(b.position.into())
                    > 1e-5 * posed.figure.size()
            };
            let new: Vec<_> = found
                .points
                .iter()
                .filter(|point| points.iter().all(|known| apart(known, point)))
                .copied()
                .collect();
            points.extend(new);
        }
        self.known.end_frame();

        list.stats.critical_points.extend(points);
        Ok(has_surface)
    }
}
