//! A point of a surface with its derivatives, and the geometry that follows from them.

use glam::DVec3;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Jet<P = DVec3> {
    pub position: P,
    pub du: P,
    pub dv: P,
    pub duu: P,
    pub duv: P,
    pub dvv: P,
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

    /// Every part times the factors on x, y and z.
    pub fn scaled(&self, factors: DVec3) -> Self {
        let parts = [
            self.position,
            self.du,
            self.dv,
            self.duu,
            self.duv,
            self.dvv,
        ];
        Self::from_fn(|k| parts[k / 3][k % 3] * factors[k % 3])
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
