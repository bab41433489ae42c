//! Measures of one triangle.

use std::hint::select_unpredictable;

use glam::DVec3;

/// The normal, as long as twice the area.
#[inline]
pub(super) fn area_normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a)
}

/// 1 if it is equilateral and 0 if it has no area (Guéziec).
#[inline]
pub(super) fn compactness([a, b, c]: [DVec3; 3]) -> f64 {
    let squares = a.distance_squared(b) + b.distance_squared(c) + c.distance_squared(a);
    2.0 * 3f64.sqrt() * area_normal([a, b, c]).length() / squares.max(f64::MIN_POSITIVE)
}

/// The two corners that follow `vertex`.
#[inline]
pub(super) fn opposite([a, b, c]: [u32; 3], vertex: u32) -> [u32; 2] {
    let next = select_unpredictable(vertex == a, b, select_unpredictable(vertex == b, c, a));
    [next, a ^ b ^ c ^ vertex ^ next]
}

#[inline]
pub(super) fn is_proper([a, b, c]: [u32; 3]) -> bool {
    a != b && b != c && c != a
}

/// Where the point nearest to `point` lies between `from` at 0 and `to` at 1.
#[inline]
pub fn share_along(point: DVec3, from: DVec3, to: DVec3) -> f64 {
    let along = to - from;
    ((point - from).dot(along) / along.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// From a point to the nearest point of a triangle, which need have no area.
#[inline]
pub fn distance_squared(point: DVec3, [a, b, c]: [DVec3; 3]) -> f64 {
    let normal = area_normal([a, b, c]);
    let mut nearest = f64::INFINITY;
    for (from, to) in [(a, b), (b, c), (c, a)] {
        let (along, offset) = (to - from, point - from);
        // Without area every edge passes this test.
        if along.cross(offset).dot(normal) <= 0.0 {
            nearest = nearest.min((offset - along * share_along(point, from, to)).length_squared());
        }
    }
    if nearest.is_finite() {
        nearest
    } else {
        (point - a).dot(normal).powi(2) / normal.length_squared()
    }
}
