//! Volumes and vector fields: values on a grid or on cells, from a file or from a formula.

mod bindings;
mod cells;
mod flow;
mod formula;
mod isosurface;
mod keys;
mod scalars;
mod summary;
mod support;
mod volume;

use std::sync::Arc;

use versine_formats::data::{Facts, Format};
use versine_geometry::data::{Grid, Lattice};
use versine_lang::Evaluator;

use self::cells::draw::Tetrahedra;
use self::flow::draw::Flows;
use self::flow::{Flow, Style};
use self::scalars::Scalars;
use self::support::Support;
use self::volume::Volume;
use self::volume::draw::Volumes;
use super::kind::{Kind, extensions_of};
use crate::base::memo::Memo;
use crate::scene::paint::Values;
use crate::scene::{Content, Figure, Quantity};
use crate::{Axis, Color, Coloring, DrawAs, PlotKind, Result, Settings, Slider};

pub(super) use cells::Tetrahedral;
pub use summary::{CellSummary, FlowSummary, VolumeSummary};

pub(super) const KIND: Kind = Kind {
    keys: keys::KEYS,
    extensions: || {
        extensions_of(Format::EXTENSIONS, |format| {
            matches!(format, Format::Vtk | Format::Nrrd)
        })
    },
    read_formula: Some(formula::read_formula),
    // Fog lies over all that is opaque, so it comes last.
    techniques: || {
        vec![
            Box::<Flows>::default(),
            Box::<Tetrahedra>::default(),
            Box::<Volumes>::default(),
        ]
    },
    ..Kind::NONE
};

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

/// What the settings make of it.
#[derive(Clone)]
enum Depiction {
    Volume(Arc<Volume>),
    Flow(Arc<Flow>),
}

impl Depiction {
    fn figure(self) -> Arc<dyn Figure> {
        match self {
            Self::Volume(volume) => volume,
            Self::Flow(flow) => flow,
        }
    }
}

impl Sampled {
    pub fn of_grid(kind: PlotKind, grid: Grid, facts: &Facts) -> Self {
        Self::new(kind, Support::Grid(Arc::new(grid)), facts.to_json())
    }

    /// `kind` is a volume, a flow or a field.
    fn new(kind: PlotKind, support: Support, facts: serde_json::Value) -> Self {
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
    fn drawn_as(self, way: Option<DrawAs>, color: Option<Color>) -> Self {
        Self { way, color, ..self }
    }

    /// The same arrays on fewer cells.
    fn level(self: &Arc<Self>, support: Support) -> Self {
        Self {
            whole: Some(Arc::clone(self)),
            ..Self::new(self.kind, support, serde_json::Value::Null)
        }
        .drawn_as(self.way, self.color)
    }

    fn support(&self) -> &Support {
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
    fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>> {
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

    fn depict(&self, settings: &Settings) -> Depiction {
        let (way, color) = (self.way(settings), self.color(settings));
        let scalars = self.scalars(self.tint(settings));
        if self.is_volume(way) {
            Depiction::Volume(Arc::new(Volume::new(scalars, way, color, &settings.volume)))
        } else {
            Depiction::Flow(Arc::new(Flow::new(self, scalars, way, color, settings)))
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

    fn pose(self: Arc<Self>, _: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        Ok(self.depict(settings).figure())
    }

    fn up(&self, _: &Settings) -> Axis {
        up_of(self.kind)
    }

    fn sliders(&self) -> Vec<Slider> {
        sliders_of(self.kind)
    }

    fn keeps_own_colors(&self) -> bool {
        true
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

    fn facts(&self) -> Option<serde_json::Value> {
        Some(self.facts.clone())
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
fn can_draw_as(kind: PlotKind, way: DrawAs) -> bool {
    use DrawAs::{Arrows, Field, Flow, Lic, Particles, Streamlines};
    let shows_vectors = matches!(way, Flow | Lic | Arrows | Streamlines | Particles);
    match kind {
        PlotKind::Volume => shows_scalars(way),
        PlotKind::Flow => shows_vectors,
        PlotKind::Field => shows_vectors || shows_scalars(way) || way == Field,
        _ => false,
    }
}

/// The slider that animates vector fields.
fn sliders_of(kind: PlotKind) -> Vec<Slider> {
    Vec::from_iter((kind != PlotKind::Volume).then(|| Slider::unit(PHASE, 0.0)))
}

fn up_of(kind: PlotKind) -> Axis {
    if kind == PlotKind::Flow {
        Axis::Y
    } else {
        Axis::Z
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
