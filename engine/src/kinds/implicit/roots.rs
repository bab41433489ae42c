//! Points of the surface: on a segment, along a ray, and near a point.

use glam::DVec3;
use versine_geometry::Aabb;

use super::figure::ImplicitSurface;
use super::function::ScalarFunction;
use crate::base::lens::{Lens, Ray};

/// A ray is examined in stretches of this many pixels.
const LEAF: f64 = 0.1;
/// How often such a stretch is halved around a zero.
const HALVINGS: u32 = 16;
const MOST_RAY_STEPS: u32 = 20_000;
const MOST_NEWTON_STEPS: u32 = 200;
/// How closely a zero is found on a segment, as a share of its length.
const PRECISION: f64 = 1e-7;

impl ImplicitSurface {
    /// The depth and the place at which a ray first meets the surface.
    pub fn first_hit(&self, lens: &Lens, ray: &Ray) -> Option<(f64, DVec3)> {
        let reach = Some(self.survey.reach).filter(|reach| !reach.is_empty())?;
        let [a, b] = [reach.lo, reach.hi].map(|corner| (corner - ray.origin) / ray.direction);
        let end = a.max(b).min_element();
        let mut depth = a.min(b).max_element().max(lens.depths[0]);
        let (mut stride, mut leaf) = (end - depth, LEAF);
        for _ in 0..MOST_RAY_STEPS {
            if depth >= end {
                break;
            }
            let [from, to] = [depth, end.min(depth + stride)].map(|depth| ray.at(depth));
            let suspect = self.function.enclose(Aabb::enclosing([from, to])).is_some();
            if suspect && stride * lens.scale_at(depth) > leaf {
                stride /= 2.0;
                continue;
            }
            // Across a jump, f may reach zero from behind only.
            let zero = |[a, b]: [DVec3; 2]| self.function.zero_on(a, b);
            let ways = [[from, to], [to, from]]
                .into_iter()
                .take(1 + usize::from(self.formula.may_jump));
            if let Some(point) = ways.filter(|_| suspect).find_map(zero) {
                return Some((lens.view(point).z, point));
            }
            (depth, stride, leaf) = (depth + stride, 2.0 * stride, 1.002 * leaf);
        }
        None
    }
}

impl ScalarFunction {
    /// Closes in on a change of sign, the end of f's domain or the bottom of a valley of |f|, and
    /// returns the point just before it if f is zero there. shaders/implicit/settle.glsl does the same.
    fn zero_on(&self, mut from: DVec3, mut to: DVec3) -> Option<DVec3> {
        if self.value(from).is_nan() {
            std::mem::swap(&mut from, &mut to);
        }
        let (way, start) = (to - from, self.value(from));
        let same_side = |value: f64| !value.is_nan() && (value > 0.0) == (start > 0.0);
        let is_valley = same_side(self.value(to));
        for _ in 0..HALVINGS {
            let middle = from.midpoint(to);
            let (value, gradient) = self.jet(middle);
            let falls = value * gradient.dot(way) < 0.0 && value.abs() <= start.abs();
            if same_side(value) && (falls || !is_valley) {
                from = middle;
            } else {
                to = middle;
            }
        }
        let (value, gradient) = self.jet(from);
        let arrives = value * gradient.dot(way) < 0.0
            && value.abs() <= 4.0 * gradient.length() * from.distance(to);
        (arrives || value == 0.0).then_some(from)
    }

    /// The share of the way between two points of opposite signs at which f is zero. `None` if it
    /// changes sign at a pole or a jump instead.
    pub(super) fn crossing(&self, ends: [DVec3; 2], values: [f64; 2]) -> Option<f64> {
        // False position, which halves the weight of an end that stays, and bisects if that stalls.
        let (mut shares, mut found, mut weights) = ([0.0, 1.0], values, values);
        let least = values[0].abs().min(values[1].abs());
        let (mut moved, mut width) = (2, 2.0);
        for step in 0..MOST_NEWTON_STEPS {
            let span = shares[1] - shares[0];
            let part = weights[0] / (weights[0] - weights[1]);
            let stalls = step % 4 == 3 && span > std::mem::replace(&mut width, span) / 2.0;
            let usable = (0.0..=1.0).contains(&part) && !stalls;
            let share = shares[0] + span * if usable { part } else { 0.5 };
            let value = self.value(ends[0].lerp(ends[1], share));
            if value.is_nan() {
                return None;
            }
            let side = usize::from((value > 0.0) != (values[0] > 0.0));
            if side == moved {
                weights[1 - side] /= 2.0;
            }
            (shares[side], found[side], weights[side], moved) = (share, value, value, side);
            if value.abs() <= PRECISION * PRECISION * least {
                return Some(share);
            }
            if shares[1] - shares[0] < PRECISION {
                let shrank = (found[0] - found[1]).abs() < 0.1 * (values[0] - values[1]).abs();
                let last = Aabb::enclosing(shares.map(|share| ends[0].lerp(ends[1], share)));
                return (shrank || self.range(last).1).then_some(share);
            }
        }
        None
    }

    /// A point of the surface within the domain, by Newton's steps of at most `reach` from `start`.
    pub(super) fn project(&self, start: DVec3, reach: f64) -> Option<DVec3> {
        self.project_in(MOST_NEWTON_STEPS, start, reach)
    }

    /// The same with few `steps`, which are enough for a simple zero nearby.
    pub(super) fn project_in(&self, steps: u32, start: DVec3, reach: f64) -> Option<DVec3> {
        let (mut point, mut last) = (start, f64::INFINITY);
        for _ in 0..steps {
            let (value, mut gradient) = self.jet(point);
            if value == 0.0 {
                return Some(point);
            }
            // On a side of the box, only the other axes are free.
            let leaves = (point.cmple(self.domain.lo) & (gradient * value).cmpgt(DVec3::ZERO))
                | (point.cmpge(self.domain.hi) & (gradient * value).cmplt(DVec3::ZERO));
            gradient = DVec3::select(leaves, DVec3::ZERO, gradient);
            let (direction, length) = (gradient.try_normalize()?, value / gradient.length());
            // Steps away from a pole are short too, but they grow.
            if length.abs() < 1e-5 * reach && length.abs() < last && last.is_finite() {
                return Some(point);
            }
            last = length.abs();
            let mut step = direction * length.clamp(-reach, reach);
            let inside = |step: DVec3| (point - step).clamp(self.domain.lo, self.domain.hi);
            let improves = (0..6).any(|_| {
                let improves = self.value(inside(step)).abs() < value.abs();
                step *= if improves { 1.0 } else { 0.5 };
                improves
            });
            if !improves {
                return (last < 1e-3 * reach
                    && self.range(Aabb::enclosing([point]).grown(2.0 * last)).1)
                    .then_some(point);
            }
            point = inside(step);
        }
        None
    }
}
