//! Fields on tetrahedral meshes, and other sets of cells.
//!
//! They are drawn as volumes and vector fields on grids are, with the same settings. Posing one
//! costs little, as the window does it on its own thread: levels of detail and curves are made by
//! whoever first draws them.

mod export;
mod mesh;

use std::any::Any;
use std::sync::Arc;
use std::time::Duration;

use versine_formats::data::CellSet;
use versine_geometry::tetra::{FieldOptions, ProgressiveField};

pub(crate) use mesh::Cells;

use crate::bounds::Bounds;
use crate::color::PALETTE;
use crate::memo::Memo;
use crate::model::DETAIL;
use crate::paint::Values;
use crate::sampled::{Sampled, Support};
use crate::scene::{Content, Figure, Posed, Quantity};
use crate::slow::Slow;
use crate::{DrawAs, PlotKind, Result, Scene, Settings};

pub(crate) struct Tetrahedral {
    pub whole: Arc<Sampled>,
    cells: Arc<Cells>,
    levels: Slow<Option<ProgressiveField>>,
    /// By the most cells that it may have.
    level: Memo<usize, Sampled>,
}

/// Cells with the settings that they are to be drawn by.
pub(crate) struct Showing {
    content: Arc<Tetrahedral>,
    settings: Settings,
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
            (!cells.has_values).then_some(PALETTE[0]),
        );
        Self {
            whole: Arc::new(whole),
            cells,
            levels: Slow::default(),
            level: Memo::default(),
        }
    }

    /// Whether it can be simplified.
    pub fn has_levels(&self) -> bool {
        self.kind() == PlotKind::Field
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

    fn pose(self: Arc<Self>, settings: &Settings) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(Showing {
            content: self,
            settings: settings.clone(),
        }))
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        self.whole.can_draw_as(way)
    }

    fn facts(&self) -> serde_json::Value {
        self.whole.facts()
    }

    fn value_names(&self) -> Vec<String> {
        self.whole.value_names()
    }
}

impl Showing {
    fn sampled(&self) -> Arc<Sampled> {
        (self.content.level(&self.settings)).unwrap_or_else(|| Arc::clone(&self.content.whole))
    }

    /// Those of the level that is drawn.
    pub fn cells(&self) -> Arc<Cells> {
        Arc::clone(
            self.sampled()
                .support()
                .cells()
                .unwrap_or(&self.content.cells),
        )
    }
}

impl Figure for Showing {
    fn bounds(&self) -> Bounds {
        self.content.cells.bounds
    }

    fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        self.content.whole.values(quantity, settings)
    }
}

impl Posed {
    /// Its volume or its vector field, whether that lies on a grid or on cells.
    pub fn sampled<T: Figure>(&self) -> Option<Arc<T>> {
        let Some(showing) = self.figure::<Showing>() else {
            return self.figure();
        };
        let figure = showing.sampled().pose(&showing.settings).ok()?;
        (figure as Arc<dyn Any + Send + Sync>).downcast().ok()
    }
}

/// What the window's panel says of a set of cells.
pub struct CellSummary {
    /// Those of the file.
    pub tetrahedra: usize,
    /// The one that is shown comes first.
    pub arrays: Vec<String>,
    /// How they can be drawn.
    pub ways: Vec<DrawAs>,
    /// Whether they hold vectors, and so have levels and critical points.
    pub has_vectors: bool,
    /// The time spent on the levels that the picture is waiting for, and the share that is done.
    pub pending: Option<(Duration, f32)>,
}

/// Of the first shown plot that has cells. It builds nothing, and waits for nothing.
pub fn cell_summary(scene: &Scene, settings: &Settings) -> Option<CellSummary> {
    let mut shown =
        (scene.plots().enumerate()).filter(|(index, _)| !settings.hidden.contains(index));
    let content = shown.find_map(|(_, plot)| plot.content::<Tetrahedral>())?;
    Some(CellSummary {
        tetrahedra: content.cells.field.mesh.cells.len(),
        has_vectors: content.has_levels(),
        arrays: content.value_names(),
        ways: (DrawAs::ALL.iter().copied())
            .filter(|&way| content.can_draw_as(way))
            .collect(),
        pending: content
            .detail(settings)
            .and_then(|_| content.levels.progress()),
    })
}
