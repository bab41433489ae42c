//! A point of a chart with its derivatives, and the geometry that follows from them.

use glam::DVec3;
use serde::Serialize;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Jet {
    pub position: DVec3,
    pub du: DVec3,
    pub dv: DVec3,
    pub duu: DVec3,
    pub duv: DVec3,
    pub dvv: DVec3,
}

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

impl Jet {
    /// The numbers in a jet.
    pub const LEN: usize = 18;

    /// `value(k)` is the k-th number, in the order of the fields.
    pub fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        let [position, du, dv, duu, duv, dvv] =
            std::array::from_fn(|k| DVec3::new(value(3 * k), value(3 * k + 1), value(3 * k + 2)));
        Self {
            position,
            du,
            dv,
            duu,
            duv,
            dvv,
        }
    }

    pub fn area(&self) -> f64 {
        self.du.cross(self.dv).length()
    }

    /// Zero where there is none.
    pub fn normal(&self) -> DVec3 {
        self.du.cross(self.dv).normalize_or_zero()
    }

    /// Gaussian and mean.
    pub fn curvatures(&self) -> [f64; 2] {
        let (normal, metric) = (self.normal(), self.area().powi(2));
        let [l, m, n] = [self.duu, self.duv, self.dvv].map(|second| second.dot(normal));
        let (e, f, g) = (
            self.du.dot(self.du),
            self.du.dot(self.dv),
            self.dv.dot(self.dv),
        );
        [
            (l * n - m * m) / metric,
            (e * n - 2.0 * f * m + g * l) / (2.0 * metric),
        ]
    }
}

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
