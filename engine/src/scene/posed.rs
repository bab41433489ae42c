//! A plot with its sliders and ranges set.

use std::any::Any;
use std::sync::Arc;

use glam::DVec3;
use versine_geometry::Aabb;

use super::Figure;
use crate::surface::chart::Chart;
use crate::{Error, Plot, Result, Settings};

#[derive(Clone)]
pub(crate) struct Posed {
    pub index: usize,
    /// The number of its first chart.
    pub first_chart: usize,
    pub plot: Arc<Plot>,
    /// In the order of the plot's own source, and then the spare ones of what is drawn.
    pub sliders: Vec<f64>,
    /// In true units.
    pub figure: Arc<dyn Figure>,
    /// The same, or else what [`Figure::stretched`] has made of it.
    pub drawn: Arc<dyn Figure>,
    /// The factors of the picture that it is in.
    pub stretch: DVec3,
}

impl Posed {
    pub(super) fn stretched(mut self, stretch: DVec3) -> Result<Self> {
        self.stretch = stretch;
        if stretch != DVec3::ONE
            && self.defect().is_none()
            && let Some(drawn) = self.figure.stretched(stretch)?
        {
            self.sliders
                .truncate(self.sliders.len() - self.figure.spare_sliders().len());
            self.sliders.extend_from_slice(drawn.spare_sliders());
            self.drawn = drawn;
        }
        Ok(self)
    }

    /// The box around it in the picture's space.
    pub fn bounds(&self) -> Aabb {
        self.figure.bounds().scaled(self.stretch)
    }

    /// `None` where it is opaque, wherever its sliders stand.
    pub fn opacity(&self, settings: &Settings) -> Option<f64> {
        let own = self
            .plot
            .as_function()
            .and_then(|function| function.opacity(&self.sliders));
        let (opacity, may_change) = own.unwrap_or((settings.opacity, false));
        ((opacity < 1.0 || may_change) && self.figure.takes_opacity()).then_some(opacity)
    }

    /// How a kind finds its own figures. Shared code asks [`Figure`] instead.
    pub fn figure<T: Figure>(&self) -> Option<Arc<T>> {
        (Arc::clone(&self.drawn) as Arc<dyn Any + Send + Sync>)
            .downcast()
            .ok()
    }

    /// All of its charts that are drawn as triangles.
    pub fn charts(&self) -> &[Arc<Chart>] {
        match self.drawn.atlas() {
            Some(atlas) => atlas.charts(),
            None => self.drawn.surface().map_or(&[], std::slice::from_ref),
        }
    }

    /// All of its charts that are drawn as strokes.
    pub fn curves(&self) -> &[Arc<Chart>] {
        self.drawn.curves()
    }

    /// Why there is nothing to see, if that is so.
    pub fn defect(&self) -> Option<&'static str> {
        self.figure.defect()
    }
}

/// The box around all that some plots draw, in the picture's space.
pub(crate) fn bounds_of(plots: &[Posed]) -> Aabb {
    plots
        .iter()
        .map(Posed::bounds)
        .fold(Aabb::EMPTY, Aabb::union)
}

/// The same in true units.
pub(crate) fn true_bounds_of(plots: &[Posed]) -> Aabb {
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
