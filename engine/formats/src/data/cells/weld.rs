//! Points that a file lists twice: along the seam of an O- or C-grid, or between pieces.

use glam::DVec3;
use versine_geometry::data::finite_range;
use versine_geometry::tetra::Attribute;

use super::shapes::{for_each_cell, outline};
use crate::vtk::Shape;

/// What rounding may leave, as a share of a number's size: in `f64`, and in `f32`.
const DOUBLE_ROUNDING: f64 = 1e-14;
const SINGLE_ROUNDING: f64 = 1e-6;
/// No point moves by more than this share of its distance to the next corner of a cell.
const SHARE_OF_EDGE: f64 = 0.1;
/// Few points of a regular mesh lie level along this direction.
const SWEEP: DVec3 = DVec3::new(0.431_072_9, 0.563_918_3, 0.704_395_1);
/// How many earlier points each is compared with, which bounds the work.
const WINDOW: usize = 256;

pub(super) struct Welding {
    /// The point that stands for each.
    pub targets: Vec<u32>,
    pub merged: usize,
    /// Those that lie on another point but have other values, as at a shock or a thin wall.
    pub apart: usize,
}

pub(super) fn weld(shape: &Shape, positions: &[DVec3], arrays: &[Attribute]) -> Welding {
    let mut welding = Welding {
        targets: (0..positions.len() as u32).collect(),
        merged: 0,
        apart: 0,
    };
    if matches!(shape, Shape::Regular(_)) {
        return welding;
    }
    let reaches = reaches(shape, positions);
    let is_same = value_comparison(arrays);
    let mut order: Vec<_> = ((0..).zip(positions))
        .filter(|&(point, _)| reaches[point as usize].is_finite())
        .map(|(point, position)| (position.dot(SWEEP), point))
        .collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut kept: Vec<(f64, u32)> = Vec::new();
    for (level, point) in order {
        let (position, reach) = (positions[point as usize], reaches[point as usize]);
        let earlier = kept.iter().rev().take(WINDOW);
        let mut near = (earlier.take_while(|other| level - other.0 <= reach))
            .map(|other| other.1)
            .filter(|&other| {
                positions[other as usize].distance(position) <= reach.min(reaches[other as usize])
            })
            .peekable();
        let coincides = near.peek().is_some();
        if let Some(other) = near.find(|&other| is_same(point, other)) {
            welding.targets[point as usize] = other;
            welding.merged += 1;
        } else {
            welding.apart += usize::from(coincides);
            kept.push((level, point));
        }
    }
    welding
}

/// How far each point may lie from its double. Infinite for one that is not the corner of a cell.
fn reaches(shape: &Shape, positions: &[DVec3]) -> Vec<f64> {
    let mut reaches = vec![f64::INFINITY; positions.len()];
    let extent = shape.bounds().unwrap_or_default().size().max_element();
    for_each_cell(shape, |_, kind, points| {
        let corners = outline(kind, points).map_or(&[][..], |(_, corners)| corners);
        // Any solid is one group, and a long line or polygon takes linear time.
        for group in corners.chunks(12) {
            for &point in group {
                let position = positions[point as usize];
                // Far from the origin, fine detail must not pass for rounding.
                let size = position.abs().max_element().min(extent);
                let least = DOUBLE_ROUNDING * size;
                let edges = (group.iter()).map(|&k| positions[k as usize].distance(position));
                let shortest = edges.filter(|&edge| edge > least).fold(f64::MAX, f64::min);
                if position.is_finite() {
                    let reach = (SHARE_OF_EDGE * shortest).min(SINGLE_ROUNDING * size);
                    reaches[point as usize] = reaches[point as usize].min(reach.max(least));
                }
            }
        }
    });
    reaches
}

/// Whether two points have the same values, but for rounding and for VTK's own bookkeeping.
fn value_comparison(arrays: &[Attribute]) -> impl Fn(u32, u32) -> bool {
    let tolerance = |array: &Attribute| match finite_range(array.values.iter().copied()) {
        Some([lo, hi]) if !array.is_integer => SINGLE_ROUNDING * hi.max(-lo),
        _ => 0.0,
    };
    let arrays = arrays.iter().filter(|array| !array.name.starts_with("vtk"));
    let arrays: Vec<_> = arrays.map(|array| (array, tolerance(array))).collect();
    move |one, other| {
        arrays.iter().all(|&(array, tolerance)| {
            let mut pairs = array.tuple(one).iter().zip(array.tuple(other));
            pairs.all(|(a, b)| a == b || (a - b).abs() <= tolerance || a.is_nan() && b.is_nan())
        })
    }
}
