//! Volumes and vector fields: values on a grid or on cells, from a file or from a formula.

mod contour;
mod flow;
mod formula;
mod plate;
mod scalars;
mod summary;
mod support;
mod traces;
mod transfer;
mod volume;

use std::sync::Arc;

use versine_geometry::data::Lattice;
use versine_lang::Evaluator;

pub(crate) use contour::{MARGIN, crossed_edges};
pub(crate) use flow::{Flow, GRAIN, Stroke};
pub(crate) use formula::SampledFormula;
pub(crate) use plate::Plate;
pub(crate) use scalars::Scalars;
pub use summary::{FlowSummary, VolumeSummary, flow_summary, volume_summary};
pub(crate) use support::Support;
pub(crate) use traces::unit_random;
pub use transfer::{transfer_at, transfer_color};
pub(crate) use volume::Volume;

use crate::bounds::Bounds;
use crate::memo::Memo;
use crate::paint::Values;
use crate::scene::{Content, Figure, Plot, Quantity};
use crate::{Color, Coloring, DrawAs, PlotKind, Result, Settings, Slider};
use flow::Style;

/// The slider that moves streaks, particles and the heads of streamlines.
const PHASE: &str = "phase";

pub(crate) struct Sampled {
    kind: PlotKind,
    support: Support,
    /// The full field, if this is a level of it. Its colours and opacities hold for every level.
    whole: Option<Arc<Self>>,
    /// The formula behind the first array, which curves follow in its place.
    exact: Option<Evaluator>,
    /// What the plot's options say: how to draw it, and its colour or the array for that.
    way: Option<DrawAs>,
    color: Option<Color>,
    tint: usize,
    facts: serde_json::Value,
    scalars: Memo<usize, Scalars>,
    flow: flow::Memos,
}

impl Sampled {
    /// `kind` is a volume, a flow or a field.
    pub fn new(kind: PlotKind, support: Support, facts: serde_json::Value) -> Self {
        Self {
            kind,
            support,
            whole: None,
            exact: None,
            way: None,
            color: None,
            tint: 0,
            facts,
            scalars: Memo::default(),
            flow: flow::Memos::default(),
        }
    }

    /// One that is drawn this way, unless the settings say.
    pub fn drawn_as(self, way: Option<DrawAs>, color: Option<Color>) -> Self {
        Self { way, color, ..self }
    }

    /// The same arrays on fewer cells.
    pub fn level(self: &Arc<Self>, support: Support) -> Self {
        Self {
            whole: Some(Arc::clone(self)),
            ..Self::new(self.kind, support, serde_json::Value::Null)
        }
        .drawn_as(self.way, self.color)
    }

    pub fn support(&self) -> &Support {
        &self.support
    }

    fn way(&self, settings: &Settings) -> Option<DrawAs> {
        settings
            .draw_as
            .filter(|&way| self.can_draw_as(way))
            .or(self.way)
    }

    fn is_volume(&self, way: Option<DrawAs>) -> bool {
        self.kind == PlotKind::Volume
            || way.is_some_and(|way| shows_scalars(way) || way == DrawAs::Boundary)
    }

    /// The array that colour shows.
    fn tint(&self, settings: &Settings) -> usize {
        let Coloring::Function(name) = &settings.coloring else {
            return self.tint;
        };
        let named = |(own, _): &(&str, usize)| own.eq_ignore_ascii_case(name);
        self.support
            .arrays()
            .iter()
            .position(named)
            .unwrap_or(self.tint)
    }

    /// The one colour that takes the place of the values'.
    fn color(&self, settings: &Settings) -> Option<Color> {
        let is_solid = settings.coloring == Coloring::Solid || self.value_names().is_empty();
        let asked = self
            .color
            .filter(|_| self.exact.is_some())
            .or(settings.object_color);
        asked.or(self.color).filter(|_| is_solid)
    }

    /// What its figure sends through the colour scale, found without following any curve.
    pub fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        let (way, scalars, color) = (
            self.way(settings),
            self.scalars(self.tint(settings)),
            self.color(settings),
        );
        if self.is_volume(way) {
            Volume::new(scalars, way, color, &settings.volume).values(quantity, settings)
        } else {
            Style::new(way, &self.support, &settings.flow)
                .values(&scalars, color, quantity, settings)
        }
    }

    fn scalars(&self, array: usize) -> Arc<Scalars> {
        self.scalars.get(array, || match &self.whole {
            Some(whole) => Scalars {
                support: self.support.clone(),
                ..Scalars::clone(&whole.scalars(array))
            },
            None => Scalars::new(&self.support, array, self.exact.is_some()),
        })
    }
}

impl Content for Sampled {
    fn kind(&self) -> PlotKind {
        self.kind
    }

    fn pose(self: Arc<Self>, settings: &Settings) -> Result<Arc<dyn Figure>> {
        let way = self.way(settings);
        let scalars = self.scalars(self.tint(settings));
        let color = self.color(settings);
        Ok(if self.is_volume(way) {
            Arc::new(Volume::new(scalars, way, color, &settings.volume))
        } else {
            Arc::new(Flow::new(&self, scalars, way, color, settings))
        })
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        match self.support.cells() {
            Some(cells) if cells.field.mesh.cells.is_empty() || !cells.has_values => {
                way == DrawAs::Boundary
            }
            Some(_) if matches!(way, DrawAs::Boundary | DrawAs::Field) => true,
            _ => can_draw_as(self.kind, way),
        }
    }

    fn facts(&self) -> serde_json::Value {
        self.facts.clone()
    }

    fn value_names(&self) -> Vec<String> {
        let names = self.support.arrays().into_iter().map(|(name, _)| name);
        names
            .filter(|name| !name.is_empty())
            .map(str::to_owned)
            .collect()
    }
}

fn shows_scalars(way: DrawAs) -> bool {
    matches!(way, DrawAs::Volume | DrawAs::Isosurface | DrawAs::Slices)
}

/// Whether a plot of this kind can be drawn that way as a volume or a vector field.
pub fn can_draw_as(kind: PlotKind, way: DrawAs) -> bool {
    use DrawAs::{Arrows, Field, Flow, Lic, Particles, Streamlines};
    let shows_vectors = matches!(way, Flow | Lic | Arrows | Streamlines | Particles);
    match kind {
        PlotKind::Volume | PlotKind::Implicit | PlotKind::Sdf => shows_scalars(way),
        PlotKind::Flow => shows_vectors,
        PlotKind::Field => shows_vectors || shows_scalars(way) || way == Field,
        _ => false,
    }
}

/// Adds the slider that animates vector fields, if there are any and none has its name.
pub(crate) fn add_phase(plots: &[Arc<Plot>], sliders: &mut Vec<Slider>) {
    let flows = |plot: &Arc<Plot>| matches!(plot.kind(), PlotKind::Flow | PlotKind::Field);
    if plots.iter().any(flows) && sliders.iter().all(|slider| slider.name != PHASE) {
        sliders.push(Slider {
            name: PHASE.to_owned(),
            value: 0.0,
            range: [0.0, 1.0],
        });
    }
}

fn bounds_of(lattice: &Lattice) -> Bounds {
    let bounds = lattice.bounds();
    Bounds {
        lo: bounds.lo,
        hi: bounds.hi,
    }
}

/// The same block of space with at most `longest` nodes along a side and `most` in all.
pub(crate) fn coarsened(lattice: &Lattice, longest: usize, most: usize) -> Lattice {
    let mut dimensions = lattice.dimensions.map(|count| count.min(longest));
    while dimensions.iter().product::<usize>() > most.max(8) {
        dimensions = dimensions.map(|count| (count * 9 / 10).max(count.min(2)));
    }
    let mut coarse = Lattice {
        dimensions,
        ..*lattice
    };
    coarse.spacing *= lattice.last().max(glam::DVec3::ONE) / coarse.last().max(glam::DVec3::ONE);
    coarse
}

#[cfg(test)]
mod tests {
    use glam::DVec3;
    use versine_geometry::Aabb;

    use super::*;

    #[test]
    fn a_coarsened_lattice_fills_the_same_box_within_the_limits() {
        let bounds = Aabb::between(DVec3::ONE, DVec3::new(9.0, 3.0, 2.0));
        let coarse = coarsened(
            &Lattice::filling(bounds, [5000, 300, 2]).unwrap(),
            2048,
            100_000,
        );
        assert!(coarse.dimensions[0] <= 2048 && (70_000..=100_000).contains(&coarse.node_count()));
        assert!(coarse.bounds().hi.abs_diff_eq(bounds.hi, 1e-12));
    }
}
