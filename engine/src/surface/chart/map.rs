//! What a chart is made from.

use glam::DVec3;
use versine_geometry::{Aabb, Jet};
use versine_lang::Regularity;

use crate::Culled;
use crate::surface::tessellation::lattice::Rect;
use crate::surface::tessellation::{Gauge, Patch};

/// The low and high end of u and of v.
pub(crate) type Ranges = [[f64; 2]; 2];

/// Bounds over a rectangle.
pub(crate) struct Enclosure {
    pub bounds: Aabb,
    /// On du and dv.
    pub first: [Aabb; 2],
    /// On duu, duv and dvv.
    pub second: [Aabb; 3],
    pub regularity: Regularity,
}

/// A map from (u, v) to space, such as a formula or one span of a spline.
pub(crate) trait Map: Send + Sync {
    /// Not finite where nothing is drawn.
    fn position(&self, at: [f64; 2]) -> DVec3;

    /// The positions at many parameters, as all x, then all y, then all z. Nothing is trimmed.
    fn positions(&self, us: &[f64], vs: &[f64], out: &mut [f64]);

    /// The same on the grid `us` × `vs`, row by row.
    fn position_grid(&self, us: &[f64], vs: &[f64], out: &mut [f64]);

    /// The jets on the grid `us` × `vs`, row by row.
    fn jets(&self, us: &[f64], vs: &[f64], out: &mut [Jet]);

    fn enclose(&self, ranges: Ranges) -> Enclosure;

    fn enclose_position(&self, ranges: Ranges) -> (Aabb, Regularity);

    /// The best estimate of the box around it, where terms may cancel.
    fn narrow_bounds(&self, ranges: Ranges) -> Aabb {
        self.enclose_position(ranges).0
    }

    /// Differs between two points that may have a jump or a pole between them.
    fn branch(&self, _at: [f64; 2]) -> u64 {
        0
    }

    /// The position, and a label that differs between two points with a crease between them too.
    fn smooth_piece(&self, at: [f64; 2]) -> (DVec3, u64) {
        (self.position(at), self.branch(at))
    }

    /// Where it tends from the sides of two points that are very close together.
    fn one_sided_limits(&self, pair: [[f64; 2]; 2]) -> [DVec3; 2] {
        pair.map(|at| self.position(at))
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

    /// Its own way to choose patches, if it knows its error without derivatives.
    fn subdivision(&self) -> Option<&dyn Subdivision> {
        None
    }

    /// The parameters that the user knows a point by.
    fn outer_parameters(&self, at: [f64; 2]) -> [f64; 2] {
        at
    }
}

/// Chooses the patches of a map in place of the measures, and always by the error on screen. Their
/// cells are powers of two long and start on their own multiples.
pub(crate) trait Subdivision {
    /// The part of the domain that is drawn.
    fn extent(&self) -> Rect;

    /// As few triangles and patches as keep the gauge's tolerance.
    fn adaptive(&self, gauge: &Gauge, culled: &mut Culled) -> Vec<Patch>;

    /// Its finest even grid, or the coarsest with at least `least` columns and rows. Also returns how
    /// many it has.
    fn uniform(&self, least: Option<[u32; 2]>) -> (Vec<Patch>, [u32; 2]);
}
