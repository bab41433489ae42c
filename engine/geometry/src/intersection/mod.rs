//! The curves on which N − 1 equations in N unknowns hold, such as where two surfaces meet.
//!
//! Subdivision finds points near every branch, and a predictor and corrector follow each branch from
//! there. Where that stalls, as at a crease, the search starts again close by. The pieces are then
//! joined in space, which also closes a chart's seams. All work is in the unit box.

mod follow;
mod join;
mod linear;
mod seeds;
mod solver;
#[cfg(test)]
mod tests;
mod visited;

use glam::{DVec3, DVec4};

use follow::follow;
use seeds::Seed;
use solver::{Point, Solver};
use visited::Visited;

/// How far from a stall or a degenerate root its surroundings are searched.
const NEARBY: f64 = 2e-3;
/// Below this sine between their gradients, equations touch and do not cross.
const TOUCHING: f64 = 1e-4;

/// Equations, one fewer than their unknowns.
pub trait System: Sync {
    /// 2, 3 or 4.
    fn unknowns(&self) -> usize;
    /// The range of each unknown. No sample lies outside it.
    fn domain(&self) -> [[f64; 2]; 4];
    fn sample(&self, at: [f64; 4]) -> Sample;
}

/// Unused entries are zero. There is NaN where a surface is undefined or restricted away.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    pub values: [f64; 3],
    /// Of each value, by the unknowns.
    pub gradients: [[f64; 4]; 3],
    /// The point in space that the unknowns stand for.
    pub position: DVec3,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Traced {
    /// Polylines within the deviation of the truth. A closed one ends at its first point.
    pub curves: Vec<Vec<DVec3>>,
    /// False if the bound on work was reached, or if the surfaces coincide over an area.
    pub is_complete: bool,
}

/// A deviation that is not above zero, or a domain that is empty or infinite, gives no curves and
/// is not complete.
pub fn trace(system: &dyn System, deviation: f64) -> Traced {
    let Some(solver) = Solver::new(system, deviation) else {
        return Traced::default();
    };
    let found = seeds::search(&solver);
    let (mut seeds, mut coincides) = (found.seeds, found.coincides);
    let (mut visited, mut pieces) = (Visited::default(), Vec::new());
    while let Some(seed) = seeds.pop().filter(|_| !solver.is_spent()) {
        let Some(root) = solver
            .settle(seed)
            .filter(|root| !visited.contains(root.at))
        else {
            continue;
        };
        if root.linear.sine < TOUCHING && (coincides || is_degenerate(&solver, &root)) {
            coincides = true;
            continue;
        }
        let branch = follow(&solver, &root, &mut visited);
        seeds.extend(branch.stalls.iter().flat_map(|&at| around(&solver, at)));
        pieces.push(branch);
    }
    // Where surfaces coincide, their seams pass for curves of contact.
    pieces.retain(|piece| !(coincides && piece.is_contact()));
    let pieces = pieces.into_iter().map(|piece| piece.positions).collect();
    Traced {
        curves: join::join(pieces, deviation),
        is_complete: found.is_complete && !coincides && !solver.is_spent(),
    }
}

fn around(solver: &Solver, at: DVec4) -> impl Iterator<Item = Seed> {
    // They are askew, since creases tend to lie along axes and diagonals.
    let skew = DVec4::new(0.11, 0.17, 0.07, 0.13) * solver.used();
    (DVec4::AXES.into_iter().take(solver.unknowns))
        .flat_map(move |axis| [axis + skew, -axis - skew])
        .map(move |direction| Seed {
            at: at + NEARBY * direction,
            reach: 4.0 * NEARBY,
        })
}

/// Whether the surfaces go on touching around a root in a way that cannot be followed: over an area,
/// or so closely that a curve has no tangent.
fn is_degenerate(solver: &Solver, root: &Point) -> bool {
    let directions: Vec<DVec3> = (around(solver, root.at).filter_map(|seed| solver.settle(seed)))
        .filter(|other| other.linear.sine < TOUCHING && other.at.distance(root.at) > 0.1 * NEARBY)
        .map(|other| other.position - root.position)
        .filter(|offset| offset.length() > 0.01 * solver.deviation)
        .map(DVec3::normalize)
        .collect();
    let spans_area = |one: &DVec3| {
        let is_across = |other: &DVec3| one.cross(*other).length() > 0.5;
        root.linear.tangent.is_none() || directions.iter().any(is_across)
    };
    directions.iter().any(spans_area)
}
