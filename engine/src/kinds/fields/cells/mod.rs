//! Fields on tetrahedral meshes, and other sets of cells.
//!
//! They are drawn as volumes and vector fields on grids are, with the same settings. Posing one
//! costs little, as the window does it on its own thread: levels of detail and curves are made by
//! whoever first draws them.

pub(super) mod draw;
mod export;
mod mesh;
mod resident;
mod sections;

use std::sync::{Arc, OnceLock};

use versine_formats::data::CellSet;
use versine_geometry::Aabb;
use versine_geometry::tetra::{FieldOptions, ProgressiveField};

use super::flow::Flow;
use super::support::Support;
use super::volume::Volume;
use super::{Depiction, Sampled};
use crate::base::color::palette;
use crate::base::lazy::Lazy;
use crate::base::memo::Memo;
use crate::kinds::mesh::DETAIL;
use crate::scene::paint::Values;
use crate::scene::{Content, Export, Figure, Posed, Quantity};
use crate::{CellSummary, DrawAs, PlotKind, Result, Settings, Slider};

pub(super) use mesh::Cells;

pub(crate) struct Tetrahedral {
    pub whole: Arc<Sampled>,
    cells: Arc<Cells>,
    levels: Lazy<Option<ProgressiveField>>,
    /// By the most cells that it may have.
    level: Memo<usize, Sampled>,
}

/// Cells with the settings that they are to be drawn by.
pub(crate) struct PosedCells {
    content: Arc<Tetrahedral>,
    settings: Settings,
    /// The level that is drawn, and what the settings make of it.
    drawn: OnceLock<(Arc<Sampled>, Depiction)>,
}

impl Tetrahedral {
    pub fn new(set: CellSet, facts: serde_json::Value) -> Self {
        let cells = Arc::new(Cells::new(set));
        let is_solid = cells.has_values && !cells.field.mesh.cells.is_empty();
        let kind = match cells.field.vectors() {
            Some(_) if is_solid => PlotKind::Field,
            _ => PlotKind::Volume,
        };
        let whole = Sampled::new(kind, Support::Cells(Arc::clone(&cells)), facts).drawn_as(
            (!is_solid).then_some(DrawAs::Boundary),
            (!cells.has_values).then_some(palette(0)),
        );
        Self {
            whole: Arc::new(whole),
            cells,
            levels: Lazy::default(),
            level: Memo::default(),
        }
    }

    /// Whether it can be simplified.
    pub fn has_levels(&self) -> bool {
        self.kind() == PlotKind::Field
    }

    pub fn summary(&self, settings: &Settings) -> CellSummary {
        CellSummary {
            tetrahedra: self.cells.field.mesh.cells.len(),
            has_vectors: self.has_levels(),
            arrays: self.value_names(),
            ways: (DrawAs::ALL.iter().copied())
                .filter(|&way| self.can_draw_as(way))
                .collect(),
            pending: self.detail(settings).and_then(|_| self.levels.progress()),
        }
    }

    /// The slider, unless it asks for all cells.
    fn detail(&self, settings: &Settings) -> Option<f64> {
        let detail = settings.sliders.get(DETAIL)?.max(0.0);
        (self.has_levels() && detail < 1.0).then_some(detail)
    }

    /// The count of cells grows by the same factor with each step of the slider.
    fn level(&self, settings: &Settings) -> Option<Arc<Sampled>> {
        let detail = self.detail(settings)?;
        let levels = self.levels.get_or_build(|progress| {
            puffin::profile_scope!("build levels of a field");
            ProgressiveField::build(&self.cells.field, &FieldOptions::default(), progress)
        });
        let levels = levels.as_ref()?;
        let [fewest, most] = levels.cell_range().map(|count| count.max(1) as f64);
        let count = (fewest * (most / fewest).powf(detail)).round() as usize;
        Some(self.level.get(count, || {
            let cells = self.cells.coarser(levels.with_cells(count));
            self.whole.level(Support::Cells(Arc::new(cells)))
        }))
    }
}

impl Content for Tetrahedral {
    fn kind(&self) -> PlotKind {
        self.whole.kind()
    }

    fn pose(self: Arc<Self>, _: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(PosedCells {
            content: self,
            settings: settings.clone(),
            drawn: OnceLock::new(),
        }))
    }

    fn sliders(&self) -> Vec<Slider> {
        let detail = self.has_levels().then(|| Slider::unit(DETAIL, 1.0));
        self.whole.sliders().into_iter().chain(detail).collect()
    }

    fn keeps_own_colors(&self) -> bool {
        true
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        self.whole.can_draw_as(way)
    }

    fn facts(&self) -> Option<serde_json::Value> {
        self.whole.facts()
    }

    fn value_names(&self) -> Vec<String> {
        self.whole.value_names()
    }
}

impl PosedCells {
    fn drawn(&self) -> &(Arc<Sampled>, Depiction) {
        // Built outside the lock, which a rayon worker might otherwise enter twice.
        if let Some(known) = self.drawn.get() {
            return known;
        }
        let level =
            (self.content.level(&self.settings)).unwrap_or_else(|| Arc::clone(&self.content.whole));
        let depiction = level.depict(&self.settings);
        self.drawn.get_or_init(|| (level, depiction))
    }

    /// Those of the level that is drawn.
    fn cells(&self) -> Arc<Cells> {
        Arc::clone(
            self.drawn()
                .0
                .support()
                .cells()
                .unwrap_or(&self.content.cells),
        )
    }

    fn volume(&self) -> Option<Arc<Volume>> {
        match &self.drawn().1 {
            Depiction::Volume(volume) => Some(Arc::clone(volume)),
            Depiction::Flow(_) => None,
        }
    }

    pub fn flow(&self) -> Option<Arc<Flow>> {
        match &self.drawn().1 {
            Depiction::Volume(_) => None,
            Depiction::Flow(flow) => Some(Arc::clone(flow)),
        }
    }
}

impl Figure for PosedCells {
    fn bounds(&self) -> Aabb {
        self.content.cells.bounds
    }

    fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        self.content.whole.values(quantity, settings)
    }

    fn has_surface(&self) -> bool {
        self.volume().is_some()
    }

    fn export(&self, posed: &Posed, export: &mut Export<'_>) -> Result<()> {
        self.volume()
            .map_or(Ok(()), |volume| volume.export(posed, export))
    }
}
