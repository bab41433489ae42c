//! Plücker products of a line with edges, in floating point with a bound on their error.
//!
//! The permuted inner product of the lines (u : v) and (u' : v') is u·v' + u'·v. Here space is
//! moved and sheared until the ray is the z axis, (0, 0, 1 : 0, 0, 0). Its product with the edge
//! (b - a : a × b) is then the z of a × b, and no digits are lost to a distant world origin.

use std::cmp::Ordering;

use glam::{DVec2, DVec3};

use super::exact;
use crate::mesh::Ray;

/// How far the weights from floating point may be off before exact ones replace them.
const ACCURACY: f64 = 1e-9;

/// The whole line of a ray, prepared for many tests.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub(super) ray: Ray,
    /// The world's axes that become x, y and z. The last is the direction's longest.
    axes: [usize; 3],
    /// In the order of `axes`.
    origin: DVec3,
    slope: DVec2,
    t_per_depth: f64,
}

/// A point in a line's frame.
#[derive(Clone, Copy)]
pub(super) struct Projected {
    across: DVec2,
    depth: f64,
}

/// Bounds what rounding does to the products among some points.
#[derive(Clone, Copy)]
pub(super) struct ErrorBound {
    product: f64,
    depth: f64,
}

/// One instruction, where `f64::max` takes several to order NaN.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn permuted(vector: &DVec3, [x, y, z]: [usize; 3]) -> DVec3 {
    let coordinates: &[f64; 3] = vector.as_ref();
    DVec3::new(coordinates[x], coordinates[y], coordinates[z])
}

impl Projected {
    /// Positive on all edges of a face that the line leaves by, and negative where it enters.
    #[inline(always)]
    pub fn product(self, to: Self) -> f64 {
        self.across.perp_dot(to.across)
    }
}

impl ErrorBound {
    #[inline(always)]
    pub fn among<const N: usize>(points: &[Projected; N]) -> Self {
        let (mut x, mut y, mut depth) = (0.0, 0.0, 0.0);
        for point in points {
            x = larger(point.across.x.abs(), x);
            y = larger(point.across.y.abs(), y);
            depth = larger(point.depth.abs(), depth);
        }
        let width = larger(x, y);
        // As no slope exceeds 1, a coordinate is off by at most e = ε (width + 2 depth), and a
        // product by 4 e width + 2 e² + 2 ε width².
        const SLIP: f64 = 3.0 * f64::EPSILON;
        let size = width + depth;
        Self {
            // It overflows before any product does, and the last term covers underflow.
            product: 4.0 * size * (width + SLIP * size) * SLIP + f64::MIN_POSITIVE,
            depth,
        }
    }

    /// Whether the product has its true sign. Never after an overflow.
    #[inline(always)]
    pub fn is_certain(self, product: f64) -> bool {
        product.abs() > self.product
    }
}

impl Line {
    /// The ray is finite, and its direction is not zero.
    #[inline(always)]
    pub fn new(ray: &Ray) -> Self {
        // Looking down an axis mirrors the picture, which swapping the other two undoes.
        const AXES: [[[usize; 3]; 2]; 3] = [
            [[1, 2, 0], [2, 1, 0]],
            [[2, 0, 1], [0, 2, 1]],
            [[0, 1, 2], [1, 0, 2]],
        ];
        let size = ray.direction.abs();
        let longest =
            usize::from(size.y > size.x).max(2 * usize::from(size.z > larger(size.x, size.y)));
        let axes = AXES[longest][usize::from(ray.direction.as_ref()[longest] < 0.0)];
        let direction = permuted(&ray.direction, axes);
        Self {
            ray: *ray,
            axes,
            origin: permuted(&ray.origin, axes),
            slope: direction.truncate() / direction.z,
            t_per_depth: direction.z.recip(),
        }
    }

    #[inline(always)]
    pub(super) fn project(&self, point: &DVec3) -> Projected {
        let offset = permuted(point, self.axes) - self.origin;
        Projected {
            across: offset.truncate() - self.slope * offset.z,
            depth: offset.z,
        }
    }

    /// The true sign of a product, for which `edge` gives the two points if it is uncertain.
    #[inline(always)]
    pub(super) fn side(
        &self,
        product: f64,
        bound: ErrorBound,
        edge: impl FnOnce() -> [DVec3; 2],
    ) -> Ordering {
        if bound.is_certain(product) {
            product.total_cmp(&0.0)
        } else {
            exact::side(&self.ray, edge())
        }
    }

    /// The corners' weights and t where the line goes through a face, from the size of the product
    /// opposite each corner. None unless the place is well determined and clear of the ray's ends.
    #[inline(always)]
    pub(super) fn place<const N: usize>(
        &self,
        corners: &[Projected; N],
        mut weights: [f64; N],
        bound: ErrorBound,
    ) -> Option<([f64; N], f64)> {
        let sum: f64 = weights.iter().sum();
        let scale = sum.recip();
        weights.iter_mut().for_each(|weight| *weight *= scale);
        let t = (0..N).map(|k| weights[k] * corners[k].depth).sum::<f64>() * self.t_per_depth;
        let blur = 4.0 * ACCURACY * bound.depth * self.t_per_depth.abs();
        let is_clear = (sum * (ACCURACY / 4.0) > bound.product)
            & (t.abs() > blur)
            & ((t - self.ray.end).abs() > blur);
        is_clear.then_some((weights, t))
    }

    /// The same for any line that goes through the triangle, exactly where floating point fails.
    #[inline(always)]
    pub(super) fn intersection(
        &self,
        projected @ [a, b, c]: [Projected; 3],
        bound: ErrorBound,
        triangle: impl FnOnce() -> [DVec3; 3],
    ) -> ([f64; 3], f64) {
        let sizes = [b.product(c).abs(), c.product(a).abs(), a.product(b).abs()];
        match self.place(&projected, sizes, bound) {
            Some(place) if sizes.iter().all(|&size| bound.is_certain(size)) => place,
            _ => exact::intersection(&self.ray, triangle()),
        }
    }
}
