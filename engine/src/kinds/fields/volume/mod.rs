//! A scalar array as fog, isosurfaces and slices.

mod bricks;
pub(super) mod draw;
mod export;
pub(super) mod rays;
pub(super) mod table;
pub(super) mod transfer;

use std::sync::Arc;

use glam::DVec3;
use versine_geometry::Aabb;

use self::transfer::Guess;
use super::scalars::Scalars;
use super::support::Support;
use crate::scene::paint::Values;
use crate::scene::{Export, Figure, Posed, Quantity};
use crate::{
    Color, Colormap, CuttingPlane, DrawAs, Result, Settings, TransferPoint, VolumeSettings,
};

/// A volume as it is to be drawn.
pub(crate) struct Volume {
    pub scalars: Arc<Scalars>,
    pub has_fog: bool,
    /// Whether the outside of its cells is drawn as a solid.
    pub has_boundary: bool,
    pub transfer: Vec<TransferPoint>,
    pub density: f64,
    pub isovalues: Vec<f64>,
    pub slices: Vec<CuttingPlane>,
    /// Of the isosurfaces and the boundary, in place of their values'.
    pub color: Option<Color>,
}

impl Volume {
    pub(crate) fn new(
        scalars: Arc<Scalars>,
        way: Option<DrawAs>,
        color: Option<Color>,
        asked: &VolumeSettings,
    ) -> Self {
        let guess = Guess::new(scalars.range, &scalars.histogram);
        let usual = if scalars.is_level {
            vec![TransferPoint::new(scalars.range[0], 1.0)]
        } else {
            guess.transfer()
        };
        let (mut isovalues, mut slices) = (asked.isovalues.clone(), asked.slices.clone());
        if isovalues.is_empty() && way == Some(DrawAs::Isosurface) {
            isovalues = guess.isovalues();
        }
        if slices.is_empty() && way == Some(DrawAs::Slices) {
            slices = DVec3::AXES
                .map(|axis| CuttingPlane::new(axis.into()))
                .into();
        }
        // Unless something inside is asked for, cells show their shape.
        let is_outside = scalars.support.cells().is_some()
            && matches!(way, None | Some(DrawAs::Field))
            && isovalues.is_empty()
            && slices.is_empty()
            && asked.transfer.is_empty()
            && asked.density.is_none()
            && !asked.shading;
        let has_boundary = way == Some(DrawAs::Boundary) || is_outside;
        let has_solids = has_boundary || !isovalues.is_empty() || !slices.is_empty();
        Self {
            has_boundary,
            has_fog: way == Some(DrawAs::Volume) || !has_solids,
            density: asked
                .density
                .unwrap_or_else(|| scalars.usual_density(&usual)),
            transfer: if asked.transfer.is_empty() {
                usual
            } else {
                asked.transfer.clone()
            },
            scalars,
            isovalues,
            slices,
            color,
        }
    }
}

impl Figure for Volume {
    fn bounds(&self) -> Aabb {
        self.scalars.support.bounds()
    }

    fn defect(&self) -> Option<&'static str> {
        if let Support::Grid(grid) = &self.scalars.support
            && grid.lattice.flat_axis().is_some()
        {
            return Some("is flat, and has no volume to draw");
        }
        self.scalars
            .extremes
            .is_none()
            .then_some("is undefined everywhere")
    }

    fn values(&self, quantity: &Quantity, _: &Settings) -> Result<Option<Values>> {
        let is_plain = self.color.is_some() && !self.has_fog && self.slices.is_empty();
        let values = self.scalars.values(quantity, Colormap::Viridis)?;
        Ok((!is_plain).then_some(values))
    }

    fn has_surface(&self) -> bool {
        true
    }

    fn export(&self, posed: &Posed, export: &mut Export<'_>) -> Result<()> {
        self.add_to(&mut export.mesh, posed, export.settings);
        Ok(())
    }
}
