//! The Morse view: level curves of a function on the surface, and its critical points.

use std::sync::Arc;

use versine_lang::Node;

use super::critical::{Found, find};
use super::ticks::round_step;
use crate::chart::{Chart, Formula};
use crate::paint::{Scalars, bulk, heights, samples, scalars};
use crate::scene::{Posed, Quantity};
use crate::technique::Sheet;
use crate::{Axis, CriticalPoint, Result, Settings};

/// What shaders need to draw level curves.
pub(crate) struct Levels {
    /// For each shown plot, the function and its derivative by each argument.
    pub nodes: Vec<Option<Vec<Node>>>,
    pub spacing: f64,
    quantity: Quantity,
    scalars: Scalars,
}

/// Remembers the critical points, which do not depend on the camera.
#[derive(Default)]
pub(crate) struct Morse {
    known: Vec<Known>,
}

/// A chart, its sliders and a function, with the critical points that they give.
type Known = (Arc<Chart>, Vec<f64>, Quantity, Arc<Found>);

impl Levels {
    pub fn new(plots: &[Posed], settings: &Settings, up: Axis) -> Result<Option<Self>> {
        let Some(name) = &settings.morse else {
            return Ok(None);
        };
        let quantity = Quantity::of(&crate::Coloring::named(name), up)
            .filter(|quantity| *quantity != Quantity::OwnColor);
        let quantity = quantity.unwrap_or_else(|| Quantity::Function(name.clone()));
        let scalars = scalars(plots, &quantity)?;
        let [lo, hi] = if quantity == Quantity::Height(up) {
            heights(plots, up)
        } else {
            bulk(&mut samples(plots, &scalars))
        };
        let mut nodes = Vec::new();
        for (posed, scalar) in plots.iter().zip(&scalars) {
            let with_gradient = |value: Node| -> Result<Vec<Node>> {
                let graph = &mut posed.plot.function()?.program().graph;
                let gradient = (0..posed.inputs()).map(|axis| Ok(graph.derivative(value, axis)?));
                [Ok(value)].into_iter().chain(gradient).collect()
            };
            nodes.push(
                scalar
                    .as_ref()
                    .map(|scalar| with_gradient(scalar.nodes[0]))
                    .transpose()?,
            );
        }
        Ok(Some(Self {
            nodes,
            spacing: round_step(hi - lo, settings.levels.into()),
            quantity,
            scalars,
        }))
    }
}

impl Morse {
    /// Lists the critical points in the statistics. False if there is no surface to have any.
    pub fn list(
        &mut self,
        plots: &[Posed],
        levels: &Levels,
        sheet: &mut Sheet<'_>,
    ) -> Result<bool> {
        let earlier = std::mem::take(&mut self.known);
        let mut points: Vec<CriticalPoint> = Vec::new();
        for (posed, scalar) in plots.iter().zip(&levels.scalars) {
            let (Some(surface), Some(scalar)) = (posed.surface(), scalar) else {
                continue;
            };
            let same = |(chart, sliders, quantity, _): &&Known| {
                Arc::ptr_eq(chart, surface)
                    && *sliders == posed.sliders
                    && *quantity == levels.quantity
            };
            let found = match earlier.iter().find(same) {
                Some((.., found)) => Arc::clone(found),
                None => {
                    let formula =
                        Formula::new(&mut posed.plot.function()?.program().graph, &scalar.nodes)?;
                    Arc::new(find(
                        surface,
                        posed.first_chart,
                        &formula.jets.bind(&posed.sliders),
                    ))
                }
            };
            if found.degenerate {
                let (function, plot) = (levels.quantity.label(), posed.plot.name());
                sheet.stats.notices.push(format!("{function} is flat along curves or areas of `{plot}`; only isolated critical points are marked"));
            }
            // Charts that overlap find the same point twice.
            let apart = |a: &CriticalPoint, b: &CriticalPoint| {
                glam::DVec3::from(a.position).distance(b.position.into()) > 1e-5 * posed.size()
            };
            let new: Vec<_> = found
                .points
                .iter()
                .filter(|point| points.iter().all(|known| apart(known, point)))
                .copied()
                .collect();
            points.extend(new);
            self.known.push((
                Arc::clone(surface),
                posed.sliders.clone(),
                levels.quantity.clone(),
                found,
            ));
        }

        sheet.stats.critical_points.extend(points);
        Ok(!self.known.is_empty())
    }
}
