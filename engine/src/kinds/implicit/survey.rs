//! Where in its box a surface lies. Intervals rule out cells, and Newton's method finds points in
//! those that are left.

use glam::{DVec3, IVec3};
use rayon::prelude::*;
use versine_geometry::Aabb;

use super::function::ScalarFunction;
use crate::base::quantile::quantile;

/// Cells are split until there are this many, times the operations of a short formula.
const WORK: usize = 60_000;
const CELLS: [usize; 2] = [64, 1000];
/// The finest cells that are tried, as a power of two of the box.
const LEVELS: u32 = 40;
/// The points along each side at which f's slope is sampled.
const SLOPE_SAMPLES: u32 = 14;

/// The most cells in a first look.
const GLIMPSED_CELLS: usize = 150;

/// A first look at the part of a surface that has area.
pub(super) struct Glimpse {
    pub bounds: Aabb,
    /// The half side of the smallest cube about the origin that reaches it.
    pub nearest: f64,
    /// Whether the equation also holds along curves or at points beyond those bounds.
    pub has_lines: bool,
}

pub(super) struct Extent {
    /// The surface is proved to lie within this box.
    pub reach: Aabb,
    /// Points spread over the surface, and the furthest in each direction.
    pub points: Vec<DVec3>,
    /// The box around them.
    pub bounds: Aabb,
    /// False where the points lie alone or along curves.
    pub has_area: bool,
    /// The steepest that f was seen to be within the reach, with a margin.
    pub steepest: f64,
    /// How steep it mostly is on the surface.
    pub usual_slope: f64,
}

impl Extent {
    pub(super) fn of(function: &ScalarFunction) -> Self {
        let cells = occupied_cells(function, CELLS[1]);
        let reach = cells.iter().copied().fold(Aabb::EMPTY, Aabb::union);
        let width = cells.first().map_or(0.0, |cell| cell.diagonal());
        let mut points: Vec<DVec3> = cells
            .par_iter()
            .map(seed)
            .chain(reach.corners())
            .filter_map(|start| function.project(start, width))
            .filter(|&point| reach.contains(point))
            .collect();
        let mut spaced = points.iter().step_by(points.len().div_ceil(32).max(1));
        let has_area = spaced.any(|&point| has_area_at(function, point, width));
        let direction = |k: i32| IVec3::new(k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1).as_dvec3();
        let extremes: Vec<DVec3> = (0..27)
            .into_par_iter()
            .filter_map(|k| direction(k).try_normalize())
            .filter_map(|direction| furthest(function, &points, direction, width, |_| true))
            .filter(|&point| reach.contains(point))
            .collect();
        points.extend(extremes);

        let slope = |point: DVec3| Some(function.jet(point).1.length()).filter(|g| g.is_normal());
        let mut slopes: Vec<f64> = points.iter().copied().filter_map(slope).collect();
        let usual_slope = quantile(&mut slopes, 0.25).unwrap_or(1.0);
        // An additive recurrence cannot fall into step with a repeating solid, as a lattice could.
        let spread = |k: u32| {
            let share = DVec3::new(0.819_172_513, 0.671_043_607, 0.549_700_478) * f64::from(k);
            reach.lo + reach.size() * share.fract()
        };
        let samples = (0..SLOPE_SAMPLES.pow(3)).into_par_iter();
        slopes.par_extend(samples.map(spread).filter_map(slope));
        let steepest = quantile(&mut slopes, 0.999).unwrap_or(1.0);
        let bounds = Aabb::enclosing(points.iter().copied());
        Self {
            reach: reach.grown(0.1 * width).intersection(function.domain),
            has_area,
            points,
            bounds,
            // A true distance needs no margin.
            steepest: steepest + 0.2 * (steepest - usual_slope),
            usual_slope,
        }
    }

    /// About the diagonal of the surface.
    pub fn size(&self) -> f64 {
        self.bounds.diagonal().max(self.reach.diagonal() / 8.0)
    }
}

/// `None` if no surface is found in the function's domain.
pub(super) fn glimpse(function: &ScalarFunction) -> Option<Glimpse> {
    let cells = occupied_cells(function, GLIMPSED_CELLS);
    let width = cells.first()?.diagonal();
    let has_area = |point: &DVec3| has_area_at(function, *point, width);
    let starts = cells
        .par_iter()
        .step_by(cells.len().div_ceil(GLIMPSED_CELLS))
        .map(seed);
    let found = starts.filter_map(|start| function.project(start, width));
    let (points, others): (Vec<DVec3>, Vec<DVec3>) = found.partition(has_area);
    let directions = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let extremes =
        directions.map(|direction| furthest(function, &points, direction, width, has_area));
    let bounds = Aabb::enclosing(extremes.collect::<Option<Vec<_>>>()?);
    let reach = |point: &DVec3| point.abs().max_element();
    Some(Glimpse {
        bounds,
        nearest: points.iter().map(reach).fold(f64::INFINITY, f64::min),
        has_lines: others
            .iter()
            .any(|&point| bounds.distance_to(point) > 0.1 * bounds.diagonal()),
    })
}

/// Off the middle, which symmetry often makes a singular point.
fn seed(cell: &Aabb) -> DVec3 {
    cell.lo + cell.size() * DVec3::new(0.47, 0.52, 0.56)
}

/// Equal cells that together hold the surface.
fn occupied_cells(function: &ScalarFunction, most: usize) -> Vec<Aabb> {
    let most = (WORK / function.length.max(1)).clamp(CELLS[0], most);
    let mut cells = vec![function.domain];
    for _ in 0..LEVELS {
        if cells.is_empty() || cells.len() > most {
            break;
        }
        cells = cells
            .par_iter()
            .flat_map_iter(|&cell| parts(cell))
            .filter(|&cell| function.enclose(cell).is_some())
            .collect();
    }
    cells
}

/// A cell halved across each side that is not much shorter than the longest.
fn parts(cell: Aabb) -> impl Iterator<Item = Aabb> {
    let (size, centre) = (cell.size(), cell.centre());
    let long = size.cmpge(DVec3::splat(size.max_element() / 2.0));
    let corners = cell.corners().into_iter().enumerate();
    corners
        .filter(move |(k, _)| *k as u32 & !long.bitmask() == 0)
        .map(move |(_, corner)| Aabb::enclosing([corner, DVec3::select(long, centre, cell.hi)]))
}

/// Whether points around `point` fall back on the surface in more than one direction from it.
fn has_area_at(function: &ScalarFunction, point: DVec3, width: f64) -> bool {
    let reach = 0.01 * width;
    let fallen =
        |aside: DVec3| Some((function.project(point + aside * reach, reach)? - point) / reach);
    let asides = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let changes_sign = DVec3::AXES.iter().any(|&axis| {
        function.value(point + axis * reach) * function.value(point - axis * reach) < 0.0
    });
    changes_sign || {
        let steps: Vec<DVec3> = asides.filter_map(fallen).collect();
        (steps.iter()).any(|a| steps.iter().any(|b| a.cross(*b).length() > 0.2))
    }
}

/// Climbs along the surface from the point that lies furthest in a direction.
fn furthest(
    function: &ScalarFunction,
    points: &[DVec3],
    direction: DVec3,
    width: f64,
    counts: impl Fn(&DVec3) -> bool,
) -> Option<DVec3> {
    let height = |point: &DVec3| point.dot(direction);
    let mut best = *points
        .iter()
        .max_by(|a, b| height(a).total_cmp(&height(b)))?;
    let mut stride = width;
    for _ in 0..24 {
        let start = (best + direction * stride).clamp(function.domain.lo, function.domain.hi);
        match function.project(start, width) {
            Some(point) if height(&point) > height(&best) && counts(&point) => best = point,
            _ => stride /= 2.0,
        }
    }
    Some(best)
}
