//! Decides whether the triangles of one tetrahedron stand for the surface in it.

use glam::DVec3;
use versine_geometry::Aabb;
use versine_geometry::tetra::crossed_edges;

use crate::kinds::implicit::function::ScalarFunction;

/// The share of the deviation that samples may show. The worst point lies between them.
const SAMPLED_SHARE: f64 = 0.75;
/// A tetrahedron of this many deviations is not split, even on a sharp edge.
const FINEST: f64 = 2.0;
/// Samples suffice where intervals bound the error by this many deviations, since they overstate it.
const PLAIN: f64 = 24.0;
/// Within this many deviations, samples are trusted where intervals stay loose.
const TRUSTED: f64 = 64.0;
/// They are never trusted beyond this share of the surface's size. Up to it they have to be where f
/// may jump, since intervals say nothing there.
const TRUSTED_SHARE: f64 = 0.015;
/// The deviations by which a surface may fall short of its rim.
const RIM: f64 = 6.0;
/// Enough to reach a tube as thin as the deviation from across a trusted tetrahedron.
const NEWTON_STEPS: u32 = 14;
/// The cosine of the widest angle between gradients that still belong to one smooth sheet.
const ALIGNED: f64 = 0.5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// It is proved to hold no surface.
    Empty,
    Fine,
    Coarse,
}

pub(super) struct Judge<'a> {
    pub function: &'a ScalarFunction,
    pub deviation: f64,
    /// The diagonal of the surface's box.
    pub size: f64,
}

impl Judge<'_> {
    pub fn verdict(&self, corners: [DVec3; 4]) -> Verdict {
        let cell = Aabb::enclosing(corners);
        let Some(enclosure) = self.function.enclose(cell) else {
            return Verdict::Empty;
        };
        let centre = corners.iter().sum::<DVec3>() / 4.0;
        let (value, gradient) = self.function.jet(centre);
        let width = cell.diagonal();
        // How far the gradient can stray from that at the centre, relative to it.
        let mut spread = f64::INFINITY;
        if let Some(slopes) = enclosure.gradient {
            let falls_short = |corner: &DVec3| {
                let step = (*corner - centre) * -value.signum();
                1.001 * slopes.support(step).dot(step) < value.abs()
            };
            if corners.iter().all(falls_short) {
                return Verdict::Empty;
            }
            spread = (slopes.hi - gradient).max(gradient - slopes.lo).length() / gradient.length();
        }
        if width <= FINEST * self.deviation {
            return Verdict::Fine;
        }

        // With so little spread there is one sheet, and no bump on it that samples could miss.
        let is_plain = spread < 0.9 && spread * width <= PLAIN * self.deviation;
        let is_trusted = width <= TRUSTED_SHARE * self.size
            && (enclosure.gradient.is_none() || width <= TRUSTED * self.deviation);
        if !(is_plain || is_trusted) {
            return Verdict::Coarse;
        }
        let values = corners.map(|corner| self.function.value(corner));
        let edges = crossed_edges([0, 1, 2, 3], |k| values[k] > 0.0);
        let crossing = |&[i, j]: &[usize; 2]| {
            let share = self
                .function
                .crossing([corners[i], corners[j]], [values[i], values[j]])?;
            Some(corners[i].lerp(corners[j], share))
        };
        let points: Vec<DVec3> = edges.iter().filter_map(crossing).collect();
        let is_fine = if points.is_empty() {
            let nothing_near = || {
                let nearest = self.function.project_in(NEWTON_STEPS, centre, width);
                nearest.is_none_or(|point| point.distance(centre) > width / 2.0)
            };
            is_plain || (self.is_one_sheet(&corners) && self.is_unbroken(corners)) || nothing_near()
        } else if points.len() < edges.len() {
            // The surface ends in here.
            width <= RIM * self.deviation
        } else {
            (is_plain || self.is_one_sheet(&points)) && self.is_close(&points)
        };
        if is_fine {
            Verdict::Fine
        } else {
            Verdict::Coarse
        }
    }

    fn is_one_sheet(&self, points: &[DVec3]) -> bool {
        let normal = |point: &DVec3| self.function.jet(*point).1.normalize_or_zero();
        let normals: Vec<DVec3> = points.iter().map(normal).collect();
        (1..normals.len()).all(|i| (0..i).all(|j| normals[i].dot(normals[j]) > ALIGNED))
    }

    /// Whether f changes between the corners as their gradients say, which across a pole it does not.
    fn is_unbroken(&self, corners: [DVec3; 4]) -> bool {
        let jets = corners.map(|corner| self.function.jet(corner));
        let agrees = |i: usize, j: usize| {
            let ((a, at_a), (b, at_b), step) = (jets[i], jets[j], corners[j] - corners[i]);
            let surprise = b - a - at_a.midpoint(at_b).dot(step);
            surprise.abs() <= 0.5 * at_a.length().min(at_b.length()) * step.length()
        };
        (1..4).all(|i| (0..i).all(|j| agrees(i, j)))
    }

    /// Whether the surface passes near the middles of a polygon's sides and of its triangles.
    fn is_close(&self, points: &[DVec3]) -> bool {
        let reach = SAMPLED_SHARE * self.deviation;
        let is_near = |point: DVec3| {
            let (value, gradient) = self.function.jet(point);
            let across = gradient.normalize_or_zero() * reach.copysign(value);
            value == 0.0 || self.function.value(point - across) * value <= 0.0
        };
        (2..points.len()).all(|k| {
            let [a, b, c] = [0, k - 1, k].map(|k| points[k]);
            [
                (a + b + c) / 3.0,
                a.midpoint(b),
                b.midpoint(c),
                c.midpoint(a),
            ]
            .into_iter()
            .all(is_near)
        })
    }
}
