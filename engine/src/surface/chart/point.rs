//! The local geometry of a chart, as the library reports it.

use serde::Serialize;
use versine_geometry::Jet;

/// The local geometry of a chart, in `f64`. What is undefined at the point is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SurfacePoint {
    /// The point itself.
    pub position: [f64; 3],
    /// The derivative by the first argument.
    pub du: [f64; 3],
    /// The derivative by the second argument.
    pub dv: [f64; 3],
    /// `du` × `dv`, normalised.
    pub normal: [f64; 3],
    /// The length of `du` × `dv`.
    pub area: f64,
    /// The Gaussian curvature.
    pub gaussian: f64,
    /// The mean curvature, positive where the surface bends toward the normal.
    pub mean: f64,
}

#[doc(hidden)]
impl From<Jet> for SurfacePoint {
    fn from(jet: Jet) -> Self {
        let [gaussian, mean] = jet.curvatures();
        Self {
            position: jet.position.into(),
            du: jet.du.into(),
            dv: jet.dv.into(),
            normal: (jet.du.cross(jet.dv) / jet.area()).into(),
            area: jet.area(),
            gaussian,
            mean,
        }
    }
}
