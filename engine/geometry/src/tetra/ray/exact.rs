//! The products that rounding leaves uncertain, in whole numbers of any size.

use std::array::from_fn;
use std::cmp::Ordering;

use dashu_base::{FloatEncoding, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::Relaxed;
use glam::DVec3;

use crate::mesh::Ray;

type IntVector = [IBig; 3];

/// An odd number or zero, and the power of two that it is to be multiplied by.
fn split(value: f64) -> Option<(i64, i32)> {
    let (digits, exponent) = value.decode().ok().filter(|&(digits, _)| digits != 0)?;
    let zeros = digits.trailing_zeros();
    Some((digits >> zeros, i32::from(exponent) + zeros as i32))
}

/// The exponent of the largest power of two that divides every coordinate.
fn common_unit(vectors: impl IntoIterator<Item = DVec3>) -> i32 {
    let coordinates = vectors.into_iter().flat_map(|vector| vector.to_array());
    let exponents = coordinates.filter_map(split).map(|(_, exponent)| exponent);
    exponents.min().unwrap_or(0)
}

fn whole(vector: DVec3, unit: i32) -> IntVector {
    let shifted = |(digits, exponent)| IBig::from(digits) << (exponent - unit) as usize;
    (vector.to_array()).map(|value| split(value).map_or(IBig::ZERO, shifted))
}

fn difference(a: &IntVector, b: &IntVector) -> IntVector {
    from_fn(|k| &a[k] - &b[k])
}

fn cross(a: &IntVector, b: &IntVector) -> IntVector {
    from_fn(|k| &a[(k + 1) % 3] * &b[(k + 2) % 3] - &a[(k + 2) % 3] * &b[(k + 1) % 3])
}

fn dot(a: &IntVector, b: &IntVector) -> IBig {
    &a[0] * &b[0] + &a[1] * &b[1] + &a[2] * &b[2]
}

/// The `f64` nearest to `above / below * 2^exponent`, but zero only if that is, and above `limit`
/// if that is.
fn quotient(above: IBig, below: &IBig, exponent: i32, limit: f64) -> f64 {
    if above.is_zero() || below.is_zero() {
        return 0.0;
    }
    let sign = above.sign() * below.sign();
    let above = (above * below.sign()) << exponent.max(0) as usize;
    let below = below.unsigned_abs() << (-exponent).max(0) as usize;
    let ratio = Relaxed::from_parts(above, below);
    match ratio.to_f64().value() {
        0.0 => sign * f64::from_bits(1),
        value if value == limit && Relaxed::try_from(limit).is_ok_and(|limit| ratio > limit) => {
            value.next_up()
        }
        value => value,
    }
}

/// Points measured from a ray's origin.
struct Frame<const N: usize> {
    points: [IntVector; N],
    direction: IntVector,
    /// The exponent of the points' unit over the direction's.
    exponent: i32,
}

impl<const N: usize> Frame<N> {
    fn new(ray: &Ray, points: [DVec3; N]) -> Self {
        let unit = common_unit(points.into_iter().chain([ray.origin]));
        let (origin, step) = (whole(ray.origin, unit), common_unit([ray.direction]));
        Self {
            points: points.map(|point| difference(&whole(point, unit), &origin)),
            direction: whole(ray.direction, step),
            exponent: unit - step,
        }
    }

    fn product(&self, from: usize, to: usize) -> IBig {
        dot(
            &self.direction,
            &cross(&self.points[from], &self.points[to]),
        )
    }
}

/// Of each coordinate of `a - b`.
fn signs(a: DVec3, b: DVec3) -> [i8; 3] {
    from_fn(|k| i8::from(a[k] > b[k]) - i8::from(a[k] < b[k]))
}

/// The sign of a sum from those of its terms, unless they conflict. This settles most ties in a
/// grid, where many terms are zero, without arithmetic.
fn common_sign(terms: &[i8]) -> Option<Ordering> {
    match (terms.contains(&1), terms.contains(&-1)) {
        (true, true) => None,
        (positive, negative) => Some(positive.cmp(&negative)),
    }
}

fn cross_terms(a: [i8; 3], b: [i8; 3]) -> [[i8; 2]; 3] {
    from_fn(|k| {
        [
            a[(k + 1) % 3] * b[(k + 2) % 3],
            -a[(k + 2) % 3] * b[(k + 1) % 3],
        ]
    })
}

/// The sign of the permuted inner product of the ray and an edge.
#[cold]
pub(super) fn side(ray: &Ray, edge: [DVec3; 2]) -> Ordering {
    let moment = cross_terms(signs(edge[0], ray.origin), signs(edge[1], edge[0]));
    let direction = signs(ray.direction, DVec3::ZERO);
    let terms: [i8; 6] = from_fn(|k| direction[k / 2] * moment[k / 2][k % 2]);
    common_sign(&terms).unwrap_or_else(|| Frame::new(ray, edge).product(0, 1).cmp(&IBig::ZERO))
}

/// The same for the ray moved by (e, e², e³), with e positive and as small as need be. That ray
/// meets no edge, so the sign is zero only for an edge parallel to it.
#[cold]
pub(super) fn nudged_side(ray: &Ray, edge: [DVec3; 2]) -> Ordering {
    // Moving the ray by m adds m · ((from - to) × direction).
    let terms = cross_terms(signs(edge[0], edge[1]), signs(ray.direction, DVec3::ZERO));
    let gain = |axis: usize| {
        common_sign(&terms[axis]).unwrap_or_else(|| {
            let Frame {
                points: [from, to],
                direction,
                ..
            } = Frame::new(ray, edge);
            cross(&difference(&from, &to), &direction)[axis].cmp(&IBig::ZERO)
        })
    };
    (0..3).fold(side(ray, edge), |sign, axis| sign.then_with(|| gain(axis)))
}

/// The corners' weights and t where the line meets a triangle that is not parallel to it. They
/// are rounded once, so all triangles that meet the line in one point give the same t.
#[cold]
pub(super) fn intersection(ray: &Ray, triangle: [DVec3; 3]) -> ([f64; 3], f64) {
    let frame = Frame::new(ray, triangle);
    let products = [(1, 2), (2, 0), (0, 1)].map(|(from, to)| frame.product(from, to));
    let sum: IBig = products.iter().sum();
    let [a, b, c] = &frame.points;
    (
        products.map(|product| quotient(product, &sum, 0, f64::INFINITY)),
        quotient(dot(a, &cross(b, c)), &sum, frame.exponent, ray.end),
    )
}
