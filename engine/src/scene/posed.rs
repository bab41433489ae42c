//! A plot with its sliders and ranges set.

use std::any::Any;
use std::sync::Arc;

use versine_geometry::Aabb;

use super::Figure;
use crate::surface::chart::Chart;
use crate::{Error, Plot, Result};

#[derive(Clone)]
pub(crate) struct Posed {
    pub index: usize,
    /// The number of its first chart.
    pub first_chart: usize,
    pub plot: Arc<Plot>,
    /// In the order of the plot's own source.
    pub sliders: Vec<f64>,
    pub figure: Arc<dyn Figure>,
}

impl Posed {
    /// How a kind finds its own figures. Shared code asks [`Figure`] instead.
    pub fn figure<T: Figure>(&self) -> Option<Arc<T>> {
        (Arc::clone(&self.figure) as Arc<dyn Any + Send + Sync>)
            .downcast()
            .ok()
    }

    /// All of its charts that are drawn as triangles.
    pub fn charts(&self) -> &[Arc<Chart>] {
        match self.figure.atlas() {
            Some(atlas) => atlas.charts(),
            None => self.figure.surface().map_or(&[], std::slice::from_ref),
        }
    }

    /// All of its charts that are drawn as strokes.
    pub fn curves(&self) -> &[Arc<Chart>] {
        self.figure.curves()
    }

    /// Why there is nothing to see, if that is so.
    pub fn defect(&self) -> Option<&'static str> {
        self.figure.defect()
    }
}

/// The box around all that some plots draw.
pub(crate) fn bounds_of(plots: &[Posed]) -> Aabb {
    let each = plots.iter().map(|posed| posed.figure.bounds());
    each.fold(Aabb::EMPTY, Aabb::union)
}

/// The area and the volume of the surfaces of revolution together, if there are any.
pub(crate) fn swept_by(plots: &[Posed]) -> Result<Option<[f64; 2]>> {
    let mut total: Option<[f64; 2]> = None;
    for posed in plots {
        let unmeasured = |error| {
            let name = posed.plot.name();
            Error::Invalid(format!("`{name}` has no area or volume: {error}"))
        };
        if let Some(own) = posed.figure.swept().transpose().map_err(unmeasured)? {
            let [area, volume] = total.unwrap_or_default();
            total = Some([area + own.area, volume + own.volume]);
        }
    }
    Ok(total)
}
