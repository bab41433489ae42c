//! Sums of squared distances to planes (Garland and Heckbert 1997).

use glam::DVec3;

/// Added to the matrix's diagonal, as a share of its trace. Along directions that the planes hardly
/// constrain, the minimum then stays where the search began.
const DAMPING: f64 = 1e-5;

/// A function of the offset from an origin that its owner knows: a vertex. Measured from there,
/// no digits are lost however far the mesh lies from zero or however fine it is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Quadric {
    /// xx, yy and zz of the symmetric matrix, and then yz, zx and xy.
    diagonal: DVec3,
    mixed: DVec3,
    /// Half the gradient at the origin, and the value there.
    slope: DVec3,
    value: f64,
}

#[inline]
fn times(diagonal: DVec3, mixed: DVec3, v: DVec3) -> DVec3 {
    diagonal * v
        + DVec3::new(
            mixed.z * v.y + mixed.y * v.z,
            mixed.z * v.x + mixed.x * v.z,
            mixed.y * v.x + mixed.x * v.y,
        )
}

impl Quadric {
    /// Of a plane through the origin: `weight` times the squared product with `normal`.
    #[inline]
    pub fn plane(normal: DVec3, weight: f64) -> Self {
        let mixed = DVec3::new(
            normal.y * normal.z,
            normal.z * normal.x,
            normal.x * normal.y,
        );
        Self {
            diagonal: normal * normal * weight,
            mixed: mixed * weight,
            ..Self::default()
        }
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Self {
            diagonal: self.diagonal + other.diagonal,
            mixed: self.mixed + other.mixed,
            slope: self.slope + other.slope,
            value: self.value + other.value,
        }
    }

    /// The sum of the planes' weights.
    #[inline]
    pub fn weight(&self) -> f64 {
        self.diagonal.element_sum()
    }

    /// The same function, about a new origin.
    #[inline]
    pub fn about(&self, origin: DVec3) -> Self {
        let slope = self.slope + times(self.diagonal, self.mixed, origin);
        Self {
            slope,
            value: self.value + origin.dot(self.slope + slope),
            ..*self
        }
    }

    #[inline]
    pub fn at(&self, offset: DVec3) -> f64 {
        self.about(offset).value
    }

    /// The minimum between the origin and `end`, or halfway if the function is level there.
    #[inline]
    pub fn minimum_towards(&self, end: DVec3) -> DVec3 {
        let damping = 1e-12 * self.weight() * end.length_squared() + f64::MIN_POSITIVE;
        let curvature = end.dot(times(self.diagonal, self.mixed, end));
        let share = (0.5 * damping - end.dot(self.slope)) / (curvature + damping);
        end * share.clamp(0.0, 1.0)
    }

    /// The minimum in space, searched from `start`, and the value there with the damping's share.
    #[inline]
    pub fn minimum_near(&self, start: DVec3) -> (DVec3, f64) {
        let (d, m) = (self.diagonal + DAMPING * self.weight(), self.mixed);
        let diagonal = DVec3::new(d.y * d.z, d.z * d.x, d.x * d.y) - m * m;
        let mixed = DVec3::new(m.y * m.z, m.z * m.x, m.x * m.y) - d * m;
        let determinant = d.x * diagonal.x + m.z * mixed.z + m.y * mixed.y;
        let inverse = if determinant > f64::MIN_POSITIVE {
            determinant.recip()
        } else {
            0.0
        };
        let Self { slope, value, .. } = self.about(start);
        let step = times(diagonal, mixed, slope) * inverse;
        (start - step, value - slope.dot(step))
    }
}
