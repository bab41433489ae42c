//! Formulas as volumes and vector fields.

use std::sync::Arc;

use glam::DVec3;
use rayon::prelude::*;
use versine_geometry::Aabb;
use versine_geometry::data::{Array, Grid, Lattice, narrow};
use versine_lang::{Evaluator, Tape};

use super::{Memo, Sampled, Support, can_draw_as};
use crate::scene::{Content, Figure, Function, Quantity};
use crate::{Color, Coloring, DrawAs, Error, PlotKind, Result, Settings};

/// The nodes along the longest side, unless the settings say.
const VOLUME_NODES: u32 = 128;
const FIELD_NODES: u32 = 48;
const FLOW_NODES: u32 = 512;
const MOST_VOLUME_NODES: u32 = 512;
const MOST_FIELD_NODES: u32 = 256;

/// What a plotted function needs to be drawn from samples.
#[derive(Default)]
pub(crate) struct SampledFormula {
    /// The plot's `as` option.
    pub way: Option<DrawAs>,
    /// By the sliders that count, the lattice, and what colour shows.
    pub(super) last: Memo<(Vec<u64>, Lattice, Quantity), Sampled>,
}

impl Function {
    pub(crate) fn is_sampled(&self, settings: &Settings) -> bool {
        matches!(
            self.kind,
            PlotKind::Volume | PlotKind::Flow | PlotKind::Field
        ) || settings
            .draw_as
            .is_some_and(|way| can_draw_as(self.kind, way))
    }

    /// `moving` is `sliders` with zeros for those that do not move the plot.
    pub(crate) fn sampled_figure(
        &self,
        [sliders, moving]: [&[f64]; 2],
        domain: &[[f64; 2]],
        settings: &Settings,
    ) -> Result<Arc<dyn Figure>> {
        let (kind, usual, most) = match self.kind {
            PlotKind::Flow => (self.kind, FLOW_NODES, u32::MAX),
            PlotKind::Field => (self.kind, FIELD_NODES, MOST_FIELD_NODES),
            _ => (PlotKind::Volume, VOLUME_NODES, MOST_VOLUME_NODES),
        };
        let nodes = settings.volume.resolution.unwrap_or(usual).min(most);
        let lattice = lattice(domain, nodes)
            .ok_or_else(|| Error::Invalid(format!("a range of `{}` is empty", self.name())))?;
        let quantity = match &settings.coloring {
            Coloring::Function(name) => Quantity::Function(name.clone()),
            _ => Quantity::OwnColor,
        };
        // A function that does not fit this plot may fit another: `Figure::values` reports it.
        let paint = self.scalar(&quantity).ok().flatten();
        let counted = if paint.is_some() { sliders } else { moving };
        let bits = counted.iter().map(|value| value.to_bits()).collect();

        let make = || {
            let outputs = &self.declared.outputs;
            let exact = Tape::new(&self.program().graph, outputs).bind(sliders);
            let mut arrays = vec![sample(self.name(), &exact, outputs.len(), &lattice)];
            let mut color = None;
            match paint.map(|paint| (paint.nodes.len(), paint.tape.bind(sliders))) {
                Some((1, value)) => arrays.push(sample(&quantity.label(), &value, 1, &lattice)),
                Some((_, channels)) => {
                    let mut rgb = [0.0; 3];
                    channels.point(&lattice.bounds().centre().to_array(), &mut rgb);
                    let [r, g, b] = rgb.map(|channel| (255.0 * channel).round() as u8);
                    color = Some(Color::rgb(r, g, b));
                }
                None => {}
            }
            Sampled {
                exact: Some(exact),
                way: self.sampled.way,
                color,
                tint: arrays.len() - 1,
                ..Sampled::new(
                    kind,
                    Support::Grid(Arc::new(Grid { lattice, arrays })),
                    serde_json::Value::Null,
                )
            }
        };
        self.sampled
            .last
            .get((bits, lattice, quantity.clone()), make)
            .pose(settings)
    }
}

/// Its cells are as near to cubes as they can be.
fn lattice(domain: &[[f64; 2]], nodes: u32) -> Option<Lattice> {
    let [a, b] = [0, 1]
        .map(|end| DVec3::from([0, 1, 2].map(|k| domain.get(k).map_or(0.0, |range| range[end]))));
    let bounds = Aabb::between(a, b);
    let cells = bounds.size() / bounds.size().max_element() * f64::from(nodes - 1);
    let least = nodes.min(16) as usize;
    let count = |k: usize| {
        if k < domain.len() {
            (cells[k].round() as usize + 1).max(least)
        } else {
            1
        }
    };
    Lattice::filling(bounds, [0, 1, 2].map(count))
}

fn sample(name: &str, function: &Evaluator, components: usize, lattice: &Lattice) -> Array {
    puffin::profile_function!();
    let [nx, ny, _] = lattice.dimensions;
    let along =
        |axis: usize, index: usize| lattice.origin[axis] + lattice.spacing[axis] * index as f64;
    let xs: Vec<f64> = (0..nx).map(|i| along(0, i)).collect();
    let mut values = vec![0.0; lattice.node_count() * components];
    values
        .par_chunks_mut(nx * components)
        .enumerate()
        .for_each(|(row, values)| {
            let [ys, zs] = [along(1, row % ny), along(2, row / ny)].map(|place| vec![place; nx]);
            let mut out = vec![0.0; values.len()];
            function.batch(&[&xs, &ys, &zs], &mut out);
            for (i, node) in values.chunks_mut(components).enumerate() {
                for (k, value) in node.iter_mut().enumerate() {
                    *value = narrow(out[k * nx + i]);
                }
            }
        });
    Array {
        name: name.to_owned(),
        components,
        values,
    }
}
