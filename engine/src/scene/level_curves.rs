//! The function whose level curves the Morse view draws.

use versine_lang::Node;

use super::paint::{PlotScalars, bulk, heights, samples, scalars};
use super::{Posed, Quantity};
use crate::base::ticks::round_step;
use crate::{Axis, Coloring, Result, Settings};

/// What shaders need to draw level curves.
pub(crate) struct LevelCurves {
    /// For each shown plot, the function and its derivative by each argument.
    pub nodes: Vec<Option<Vec<Node>>>,
    pub spacing: f64,
    pub quantity: Quantity,
    pub scalars: PlotScalars,
}

impl LevelCurves {
    pub fn new(plots: &[Posed], settings: &Settings, up: Axis) -> Result<Option<Self>> {
        let Some(name) = &settings.morse else {
            return Ok(None);
        };
        let quantity = Quantity::of(&Coloring::named(name), up)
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
                let gradient = (0..posed.figure.arguments().unwrap_or(0))
                    .map(|axis| Ok(graph.derivative(value, axis)?));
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
