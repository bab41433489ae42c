//! What a chart is made from.

use glam::DVec3;
use versine_lang::Regularity;

use super::Jet;
use crate::bounds::Bounds;
use crate::data::terrain::Relief;

/// The low and high end of u and of v.
pub(crate) type Ranges = [[f64; 2]; 2];

/// Bounds over a rectangle.
pub(crate) struct Enclosure {
    pub bounds: Bounds,
    /// On du and dv.
    pub first: [Bounds; 2],
    /// On duu, duv and dvv.
    pub second: [Bounds; 3],
    pub regularity: Regularity,
}

/// A map from (u, v) to space: a formula, one span of a spline, or terrain.
pub(crate) trait Map: Send + Sync {
    /// Not finite where nothing is drawn.
    fn position(&self, at: [f64; 2]) -> DVec3;

    /// The positions at many parameters, as all x, then all y, then all z.
    fn positions(&self, us: &[f64], vs: &[f64], out: &mut [f64]);

    /// The same on the grid `us` × `vs`, row by row.
    fn position_grid(&self, us: &[f64], vs: &[f64], out: &mut [f64]);

    /// The jets on the grid `us` × `vs`, row by row.
    fn jets(&self, us: &[f64], vs: &[f64], out: &mut [Jet]);

    fn enclose(&self, ranges: Ranges) -> Enclosure;

    fn enclose_position(&self, ranges: Ranges) -> (Bounds, Regularity);

    /// Differs between two points that may have a jump or a pole between them.
    fn branch(&self, _at: [f64; 2]) -> u64 {
        0
    }

    /// How far `f32` may move the position, where that can be worse than its own rounding.
    fn cancellation(&self, _at: [f64; 2]) -> Option<f64> {
        None
    }

    /// The point that the GPU's positions are relative to.
    fn centre(&self) -> DVec3 {
        DVec3::ZERO
    }

    /// Whether it is smooth throughout, and only `position` ends at curves in its domain.
    fn is_trimmed(&self) -> bool {
        false
    }

    /// How far the one trimming curve in a rectangle strays from straight, along u and v.
    fn trim_stray(&self, _ranges: Ranges) -> Option<[f64; 2]> {
        None
    }

    /// The heights that it is made of, if it is terrain.
    fn relief(&self) -> Option<&Relief> {
        None
    }

    /// The parameters that the user knows a point by.
    fn outer_parameters(&self, at: [f64; 2]) -> [f64; 2] {
        at
    }
}
