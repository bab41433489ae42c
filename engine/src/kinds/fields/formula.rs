//! Formulas as volumes and vector fields.

use std::sync::Arc;

use glam::DVec3;
use rayon::prelude::*;
use versine_geometry::Aabb;
use versine_geometry::data::{Array, Grid, Lattice, narrow};
use versine_lang::{Evaluator, PlotKind as Declared, Tape};

use super::support::Support;
use super::{Sampled, can_draw_as};
use crate::base::memo::Memo;
use crate::scene::{Checked, Content, Figure, Function, PlotOptions, Quantity};
use crate::{Axis, Color, Coloring, DrawAs, Error, PlotKind, Result, Settings, Slider};

/// The nodes along the longest side, unless the settings say.
const VOLUME_NODES: u32 = 128;
const FIELD_NODES: u32 = 48;
const FLOW_NODES: u32 = 512;
const MOST_VOLUME_NODES: u32 = 512;
const MOST_FIELD_NODES: u32 = 256;

/// A function that is drawn from samples.
pub(super) struct SampledFormula {
    /// A volume, a flow or a field.
    kind: PlotKind,
    function: Arc<Function>,
    /// The plot's `as` option.
    way: Option<DrawAs>,
    /// By the sliders that count, the lattice, and what colour shows.
    pub last: Memo<(Vec<u64>, Lattice, Quantity), Sampled>,
}

pub(super) fn read_formula(
    function: &Arc<Function>,
    options: &mut PlotOptions<'_>,
) -> Checked<Option<Arc<dyn Content>>> {
    let kind = match function.declared.kind {
        Declared::Volume | Declared::Implicit | Declared::Sdf => PlotKind::Volume,
        Declared::Flow2 => PlotKind::Flow,
        Declared::Flow3 => PlotKind::Field,
        _ => return Ok(None),
    };
    let way = (kind != PlotKind::Volume).then(|| options.take("as", str::parse));
    Ok(Some(Arc::new(SampledFormula {
        kind,
        function: Arc::clone(function),
        way: way.transpose()?.flatten(),
        last: Memo::default(),
    })))
}

impl Content for SampledFormula {
    fn kind(&self) -> PlotKind {
        self.kind
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        can_draw_as(self.kind, way)
    }

    fn up(&self, _: &Settings) -> Axis {
        super::up_of(self.kind)
    }

    fn sliders(&self) -> Vec<Slider> {
        super::sliders_of(self.kind)
    }

    fn keeps_own_colors(&self) -> bool {
        true
    }

    fn pose(self: Arc<Self>, sliders: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        let (function, binding) = (&self.function, self.function.bind(sliders, settings, None)?);
        let (usual, most) = match self.kind {
            PlotKind::Flow => (FLOW_NODES, u32::MAX),
            PlotKind::Field => (FIELD_NODES, MOST_FIELD_NODES),
            _ => (VOLUME_NODES, MOST_VOLUME_NODES),
        };
        let nodes = settings.volume.resolution.unwrap_or(usual).min(most);
        let lattice = lattice(&binding.domain, nodes)
            .ok_or_else(|| Error::Invalid(format!("a range of `{}` is empty", function.name())))?;
        let quantity = match &settings.coloring {
            Coloring::Function(name) => Quantity::Function(name.clone()),
            _ => Quantity::OwnColor,
        };
        // A function that does not fit this plot may fit another: `Figure::values` reports it.
        let paint = function.scalar(&quantity, || Ok(None)).ok().flatten();
        let counted = if paint.is_some() {
            sliders
        } else {
            &binding.sliders
        };
        let bits = counted.iter().map(|value| value.to_bits()).collect();

        let make = || {
            let outputs = &function.declared.outputs;
            let exact = Tape::new(&function.program().graph, outputs).bind(sliders);
            let mut arrays = vec![sample(function.name(), &exact, outputs.len(), &lattice)];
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
                way: self.way,
                color,
                tint: arrays.len() - 1,
                ..Sampled::new(
                    self.kind,
                    Support::Grid(Arc::new(Grid { lattice, arrays })),
                    serde_json::Value::Null,
                )
            }
        };
        let sampled = self.last.get((bits, lattice, quantity.clone()), make);
        Ok(sampled.depict(settings).figure())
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
