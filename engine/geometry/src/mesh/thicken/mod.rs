//! Makes a surface a closed solid: an offset on each side, and a wall along each rim.
//!
//! The offsets are joined triangle by triangle, so a surface needs no orientation. Sheets that cross
//! give solids that overlap.

mod folds;
mod offset;
mod planes;
mod rounding;
mod sheets;
mod trim;

use versine_progress::Progress;

pub use folds::Fold;

use super::{MAX_ELEMENTS, TriangleMesh};
use offset::Offset;
use rounding::Lattice;
use sheets::Sheets;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThickenOptions {
    /// Half of it lies on each side.
    pub thickness: f64,
    /// The positions will be stored as `f32`, and have to stay apart then too.
    pub single_precision: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Solid {
    /// Closed, manifold and wound outward. No two vertices have the same position.
    pub mesh: TriangleMesh,
    /// Of the surface, in which a triangle that was given twice counts once.
    pub area: f64,
    /// Where the thickness is more than the curvature allows.
    pub fold: Option<Fold>,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum ThickenError {
    #[error("expected a finite thickness above zero, found {0}")]
    Thickness(f64),
    #[error("the surface has no area to thicken")]
    NoArea,
    #[error("the solid would have more than {MAX_ELEMENTS} triangles")]
    TooManyTriangles,
    #[error("the thickness is lost in rounding at this size; make it at least {0:.1e}")]
    TooThin(f64),
    #[error(
        "the thickness is lost in single precision this far from the origin; make it at least {0:.1e}, or write PLY, OBJ or OFF"
    )]
    TooFar(f64),
    #[error("the solid is too large for its coordinates to be stored")]
    TooLarge,
    #[error("it was cancelled")]
    Cancelled,
}

pub fn thicken(
    surface: &TriangleMesh,
    options: &ThickenOptions,
    progress: Progress<'_>,
) -> Result<Solid, ThickenError> {
    let thickness = options.thickness;
    if !(thickness > 0.0 && thickness.is_finite()) {
        return Err(ThickenError::Thickness(thickness));
    }
    if surface.triangles.len() > MAX_ELEMENTS / 8 {
        return Err(ThickenError::TooManyTriangles);
    }
    let bounds = surface.bounds().ok_or(ThickenError::NoArea)?;
    let lattice = Lattice::new(bounds, options)?;
    let mut report = |share: f64| (progress(share).continue_value()).ok_or(ThickenError::Cancelled);

    let sheets = Sheets::new(surface, thickness / 2.0);
    let area = sheets.area();
    if area <= 0.0 {
        return Err(ThickenError::NoArea);
    }
    report(0.3)?;
    let mut offset = Offset::new(surface, &sheets, thickness / 2.0);
    report(0.6)?;
    let bend = folds::in_bends(&offset, &sheets);
    trim::trim(&mut offset, &mut |share| report(0.6 + 0.3 * share))?;
    let fold = (bend.into_iter().chain(folds::remaining(&offset, &sheets)))
        .max_by(|a, b| a.area.total_cmp(&b.area));
    let mut mesh = offset.into_mesh(surface);
    lattice.round(&mut mesh)?;
    report(1.0)?;
    Ok(Solid { mesh, area, fold })
}
