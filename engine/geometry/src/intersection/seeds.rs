//! Finds points near every branch, by splitting cells until the equations are nearly linear in them.

use std::collections::BinaryHeap;

use glam::DVec4;

use super::linear::length;
use super::solver::{Point, Solver};

/// For 2, 3 and 4 unknowns: the cells along each axis that are split at first.
const FIRST_CELLS: [u32; 3] = [32, 10, 5];
/// How many times as many samples look for islands in such a cell if all of its own are undefined.
const ISLAND_SAMPLES: usize = 2;
/// The step of an evenly spread sequence: powers of the root of x⁵ + x⁴ = 1 (Roberts).
const SPREAD: DVec4 = DVec4::new(0.856_674_884, 0.733_891_857, 0.628_706_721, 0.538_597_257);
/// The samples up to which cells are split in which the equations merely bend.
const USUAL_SAMPLES: usize = 24_000;
/// The same for cells that are too wide to tell how the equations run.
const MOST_SAMPLES: usize = 400_000;
/// Half the side of the smallest cell that is split, and of the smallest that counts as too wide.
const LEAST_RADII: [f64; 2] = [1.0 / 4096.0, 1.0 / 200.0];
/// Samples lie off centre by these shares of the radius, and so on no line of symmetry.
const SKEW: DVec4 = DVec4::new(0.031_830_988, -0.027_182_818, 0.014_142_135, -0.043_429_448);

#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub at: DVec4,
    /// How far from it a root is sought.
    pub reach: f64,
}

#[derive(Default)]
pub(super) struct Found {
    /// The most promising come last.
    pub seeds: Vec<Seed>,
    /// Whether all equations hold throughout some cell.
    pub coincides: bool,
    pub is_complete: bool,
}

/// A cube that may hold a root.
#[derive(Clone, Copy)]
struct Cell {
    centre: DVec4,
    /// Half its side.
    radius: f64,
    /// The distance to a root by the linear model, if its sample is defined.
    error: Option<f64>,
}

struct Searcher<'a> {
    solver: &'a Solver<'a>,
    /// One that was split is taken out.
    cells: Vec<Option<Cell>>,
    /// Whether a cell is too wide, the bits of how far its model may be off, and its index.
    queue: BinaryHeap<(bool, u64, usize)>,
    /// Defined points in cells that seemed undefined.
    islands: Vec<Seed>,
    coincides: bool,
}

pub(super) fn search(solver: &Solver) -> Found {
    let mut searcher = Searcher::new(solver, FIRST_CELLS[solver.unknowns - 2]);
    let (mut is_complete, mut extra) = (true, 0);
    let first = solver.samples();
    while let Some((is_too_wide, _, index)) = searcher.queue.pop() {
        let before = solver.samples();
        if before
            > if is_too_wide {
                MOST_SAMPLES
            } else {
                first + USUAL_SAMPLES + extra
            }
        {
            is_complete = !is_too_wide;
            break;
        }
        if let Some(cell) = searcher.cells[index].take() {
            searcher.split(cell.centre, cell.radius);
        }
        // What it takes to resolve the equations does not count against refining them.
        extra += usize::from(is_too_wide) * (solver.samples() - before);
    }
    let mut cells: Vec<(f64, Cell)> = (searcher.cells.into_iter().flatten())
        .filter_map(|cell| Some((cell.error? / cell.radius, cell)))
        .collect();
    cells.sort_by(|a, b| b.0.total_cmp(&a.0));
    let seed = |(_, cell): (f64, Cell)| Seed {
        at: cell.centre + cell.radius * SKEW * solver.used(),
        reach: 3.0 * cell.radius,
    };
    Found {
        seeds: searcher
            .islands
            .into_iter()
            .chain(cells.into_iter().map(seed))
            .collect(),
        coincides: searcher.coincides,
        is_complete,
    }
}

/// The digits of `number` in a base, one for each unknown.
fn digits(number: u32, base: u32) -> DVec4 {
    DVec4::from_array([0, 1, 2, 3].map(|axis| f64::from(number / base.pow(axis) % base)))
}

impl<'a> Searcher<'a> {
    fn new(solver: &'a Solver<'a>, side: u32) -> Self {
        let mut searcher = Self {
            solver,
            cells: Vec::new(),
            queue: BinaryHeap::new(),
            islands: Vec::new(),
            coincides: false,
        };
        for number in 0..side.pow(solver.unknowns as u32) {
            let centre = (digits(number, side) + 0.5) / f64::from(side) * solver.used();
            let radius = 0.5 / f64::from(side);
            if !searcher.split(centre, radius) {
                searcher.seek_islands(centre, radius);
            }
        }
        searcher
    }

    /// Unlike a grid, these samples share no coordinate, so they find a small part of either chart.
    fn seek_islands(&mut self, centre: DVec4, radius: f64) {
        for _ in 0..ISLAND_SAMPLES << self.solver.unknowns {
            let shares = (SPREAD * self.solver.samples() as f64).fract();
            let point = self.solver.point(centre + radius * (2.0 * shares - 1.0));
            let near = point.filter(|point| point.linear.error < radius);
            self.islands.extend(near.map(|point| Seed {
                at: point.at,
                reach: 2.0 * radius,
            }));
        }
    }

    /// Samples the halves of a cell along all axes, and keeps those that may hold a root. Says
    /// whether any is defined.
    fn split(&mut self, centre: DVec4, radius: f64) -> bool {
        let (solver, radius) = (self.solver, radius / 2.0);
        let parts: Vec<(DVec4, Option<Point>)> = (0..1 << solver.unknowns)
            .map(|number| centre + radius * (2.0 * digits(number, 2) - 1.0) * solver.used())
            .map(|centre| (centre, solver.point(centre + radius * SKEW * solver.used())))
            .collect();
        let points = || parts.iter().filter_map(|part| part.1.as_ref());
        // No curve passes exactly through a sample.
        if solver.unknowns == 2 && points().any(|point| point.values[0] == 0.0) {
            self.coincides = true;
            return true;
        }
        let bend = Bend::new(&parts, radius);
        let is_rim_near = points().count() < parts.len()
            && points().any(|point| bend.allows_root(point, 3.0 * radius));
        for &(centre, point) in &parts {
            let (uncertainty, is_too_wide) = match &point {
                Some(point) if bend.allows_root(point, radius) => {
                    (bend.uncertainty(point, radius), bend.is_too_wide)
                }
                None if is_rim_near => (0.3 * radius, false),
                _ => continue,
            };
            if radius > LEAST_RADII[0] && (is_too_wide || uncertainty > 0.25 * radius) {
                let is_too_wide = is_too_wide && radius > LEAST_RADII[1];
                self.queue
                    .push((is_too_wide, uncertainty.to_bits(), self.cells.len()));
            }
            let error = point.map(|point| point.linear.error);
            self.cells.push(Some(Cell {
                centre,
                radius,
                error,
            }));
        }
        points().next().is_some()
    }
}

/// How far from linear the equations are among the parts of a cell.
struct Bend {
    /// For each equation, by how much its slopes differ, summed over the unknowns.
    spreads: [f64; 3],
    /// Some slopes differ by more than their size.
    is_too_wide: bool,
}

impl Bend {
    fn new(parts: &[(DVec4, Option<Point>)], radius: f64) -> Self {
        let mut is_too_wide = false;
        let spreads = [0, 1, 2].map(|k| {
            let (mut lo, mut hi, mut steepest) = (DVec4::INFINITY, DVec4::NEG_INFINITY, 0f64);
            for (number, point) in parts.iter().enumerate() {
                let Some(point) = &point.1 else { continue };
                (lo, hi) = (lo.min(point.gradients[k]), hi.max(point.gradients[k]));
                steepest = steepest.max(point.gradients[k].abs().element_sum());
                // Differences show what happens between samples whose gradients agree.
                for axis in (0..4).filter(|axis| number >> axis & 1 == 1) {
                    if let Some(before) = &parts[number - (1 << axis)].1 {
                        let slope = (point.values[k] - before.values[k]) / (2.0 * radius);
                        (lo[axis], hi[axis]) = (lo[axis].min(slope), hi[axis].max(slope));
                    }
                }
            }
            let spread = (hi - lo).max(DVec4::ZERO).element_sum();
            is_too_wide |= spread > 1.2 * steepest;
            spread
        });
        Self {
            spreads,
            is_too_wide,
        }
    }

    /// At a root every weighted sum of the equations is zero. Each alone is tried, and two sums that
    /// tend to be far from it.
    fn allows_root(&self, point: &Point, radius: f64) -> bool {
        let margin = if self.is_too_wide { 1.5 } else { 0.5 };
        let may_vanish = |weights: [f64; 3]| {
            let sum = |term: &dyn Fn(usize) -> f64| (0..3).map(term).sum::<f64>();
            let gradient: DVec4 = (0..3).map(|k| weights[k] * point.gradients[k]).sum();
            let slack = margin * sum(&|k| weights[k].abs() * self.spreads[k]);
            let value = sum(&|k| weights[k] * point.values[k]).abs();
            let most = radius * (1.1 * gradient.abs().element_sum() + slack);
            value <= most || most.is_nan()
        };
        let scaled = [0, 1, 2].map(|k| {
            let length = length(point.gradients[k]);
            if length > 0.0 {
                point.values[k] / length / length
            } else {
                0.0
            }
        });
        let alone = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        alone.into_iter().all(may_vanish) && may_vanish(scaled) && may_vanish(multipliers(point))
    }

    /// How far from the linear model's curve the true one may lie.
    fn uncertainty(&self, point: &Point, radius: f64) -> f64 {
        let share = |k: usize| self.spreads[k] / length(point.gradients[k]).max(f64::MIN_POSITIVE);
        radius
            * (0.25 * (0..3).map(share).fold(0.0, f64::max) / point.linear.sine.max(0.01)).min(2.0)
    }
}

/// The weights with which the gradients add up to Newton's step.
fn multipliers(point: &Point) -> [f64; 3] {
    let (mut weights, mut rest) = ([0.0; 3], point.linear.step);
    for k in (0..3).rev() {
        let normal = point.linear.normals[k];
        let slope = normal.dot(point.gradients[k]);
        if slope != 0.0 {
            weights[k] = normal.dot(rest) / slope;
            rest -= weights[k] * point.gradients[k];
        }
    }
    weights
}
