//! The box of an equation that gives none.
//!
//! A side of the box moves only if the surface is seen to end there: at the same place in two boxes
//! of very different sizes. Where it goes on, the usual side stays.

use glam::{BVec3, DVec3};
use versine_geometry::Aabb;

use super::formula::ImplicitFormula;
use super::function::ScalarFunction;
use super::survey::{Glimpse, glimpse};

/// The sizes at which a surface is looked for, in usual boxes. Small ones may hide among lines.
const SEARCHED: [f64; 10] = [1.0, 4.0, 16.0, 64.0, 0.05, 0.002, 1e3, 2e4, 4e5, 1e7];
/// The sizes at which it is then seen to end or to go on.
const WIDER: [f64; 3] = [16.0, 256.0, 4096.0];
/// Within this share of a box's side a surface touches it, and within this share of itself it is unchanged.
const NEAR: f64 = 0.02;
/// The room around a surface, as a share of its size.
const MARGIN: f64 = 0.06;

/// For the low and the high end of each axis.
type Ends<T> = [[T; 2]; 3];

/// Only the `free` axes of the `usual` box change.
pub(super) fn fitted_box(
    formula: &ImplicitFormula,
    sliders: &[f64],
    usual: Aabb,
    free: BVec3,
) -> Aabb {
    puffin::profile_function!();
    let times = |factor: f64| usual.scaled(DVec3::select(free, DVec3::splat(factor), DVec3::ONE));
    let look = |factor: f64| glimpse(&ScalarFunction::new(formula, sliders, times(factor)));
    let Some((factor, mut first)) = SEARCHED.into_iter().find_map(|own| Some((own, look(own)?)))
    else {
        return usual;
    };
    let touches = |seen: &Glimpse, factor: f64| {
        let (sides, reach) = (ends(times(factor)), ends(seen.bounds));
        each(|axis, end| {
            free.test(axis)
                && (sides[axis][end] - reach[axis][end]).abs() < NEAR * times(factor).size()[axis]
        })
    };

    let mut touched = touches(&first, factor);
    let (mut last, is_whole) = (ends(first.bounds), touched == [[false; 2]; 3]);
    let mut limits = each(|axis, end| is_whole.then_some(last[axis][end]));
    for wider in WIDER
        .map(|own| own * factor)
        .into_iter()
        .filter(|_| !is_whole)
    {
        let Some(seen) = look(wider) else { break };
        let (reach, now) = (ends(seen.bounds), touches(&seen, wider));
        // In a wider box still, its lines would take all the cells.
        if seen.has_lines && now == [[false; 2]; 3] {
            (limits, first) = (reach.map(|own| own.map(Some)), seen);
            break;
        }
        limits = each(|axis, end| {
            let near = NEAR * seen.bounds.size()[axis].max(1e-3 * times(factor).size()[axis]);
            let stays = !touched[axis][end]
                && !now[axis][end]
                && (reach[axis][end] - last[axis][end]).abs() <= near;
            stays.then_some(reach[axis][end])
        });
        // The cap of a large sphere touches most sides of the first wider box too.
        let may_end = wider > WIDER[0] * factor || !now.as_flattened().contains(&true);
        let is_settled = |axis: usize, end: usize| {
            !free.test(axis) || now[axis][end] || (may_end && limits[axis][end].is_some())
        };
        if each(is_settled) == [[true; 2]; 3] {
            break;
        }
        (last, touched) = (reach, now);
    }
    let boxed = |limits: Ends<Option<f64>>| {
        let fitted = around(limits, &first, usual);
        Aabb {
            lo: DVec3::select(free, fitted.lo, usual.lo),
            hi: DVec3::select(free, fitted.hi, usual.hi),
        }
    };
    // From far away, the foot of a line passes for part of the surface.
    let closer = (first.has_lines && !limits.as_flattened().contains(&None))
        .then(|| glimpse(&ScalarFunction::new(formula, sliders, boxed(limits))));
    boxed(
        closer
            .flatten()
            .map_or(limits, |seen| ends(seen.bounds).map(|own| own.map(Some))),
    )
}

/// `limits` are where the surface ends.
fn around(limits: Ends<Option<f64>>, first: &Glimpse, usual: Aabb) -> Aabb {
    let spans = limits.map(|[lo, hi]| Some(hi? - lo?));
    let widest = spans.iter().flatten().fold(0.0, |most, &own| own.max(most));
    let is_tube = spans.iter().flatten().count() >= 2 && widest > 0.0;
    // Where it goes on, enough of it has to show, and a tube has to keep its proportions.
    let open = |axis: usize, side: f64| {
        let start = first.bounds.lo[axis].max(-first.bounds.hi[axis]);
        let half = if is_tube {
            side.abs()
                .clamp(0.5 * widest, 5.0 * widest)
                .max(1.5 * start)
        } else {
            side.abs()
                .max((2.5 * first.nearest).min(4.0 * first.nearest - 1.4 * side.abs()))
        };
        half.copysign(side)
    };
    // Lines that belong to the equation would dwarf its surface.
    let shrinks = first.has_lines && spans.iter().all(Option::is_some);
    let sides = each(|axis, end| {
        let (side, outward) = (ends(usual)[axis][end], [-1.0, 1.0][end]);
        let Some(limit) = limits[axis][end] else {
            return open(axis, side);
        };
        let beyond = limit
            + outward
                * MARGIN
                * if widest > 0.0 {
                    widest
                } else {
                    usual.size()[axis]
                };
        if shrinks || (beyond - side) * outward > 0.0 {
            beyond
        } else {
            side
        }
    });
    let corner = |end: usize| DVec3::from(sides.map(|own| own[end]));
    Aabb::between(corner(0), corner(1))
}

fn ends(bounds: Aabb) -> Ends<f64> {
    each(|axis, end| [bounds.lo, bounds.hi][end][axis])
}

fn each<T>(value: impl Fn(usize, usize) -> T) -> Ends<T> {
    [0, 1, 2].map(|axis| [0, 1].map(|end| value(axis, end)))
}
