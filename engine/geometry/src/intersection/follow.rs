//! Follows one branch from a root, with steps as long as the deviation allows.

use glam::{DVec3, DVec4};

use super::TOUCHING;
use super::solver::{Point, Search, Solver};
use super::visited::{Arc, Visited};
use crate::mesh::share_along;

const LONGEST_STEP: f64 = 1.0 / 64.0;
/// The most that the tangent turns in a step, in radians.
const LARGEST_TURN: f64 = 0.3;
/// Shorter steps are taken only while they still make way in space, and only so many in a row.
const SHORT_STEP: f64 = 1e-7;
const MOST_SHORT_STEPS: usize = 200;
/// A tangent that leaves the box at a smaller angle runs along its border.
const GRAZING: f64 = 1e-6;
/// After this length on a path that was visited, the branch is that path, and does not just touch it.
const LONGEST_OVERLAP: f64 = 1.0 / 16.0;

pub(super) struct Branch {
    pub positions: Vec<DVec3>,
    /// Ends at which it could not be followed further, although the box goes on.
    pub stalls: Vec<DVec4>,
    /// At how many positions the surfaces only touch.
    touches: usize,
}

impl Branch {
    pub fn is_contact(&self) -> bool {
        2 * self.touches > self.positions.len()
    }
}

enum End {
    Closed,
    Stalled(DVec4),
    /// At the border, on a visited path, or at the bound on work.
    Stopped,
}

/// A root, with the tangent that points ahead.
#[derive(Clone, Copy)]
struct Node {
    at: DVec4,
    position: DVec3,
    tangent: DVec4,
    /// Whether that is opposite to the linear model's.
    is_reversed: bool,
    normals: [DVec4; 3],
    is_touching: bool,
}

impl Node {
    fn new(point: &Point, ahead: DVec4) -> Option<Self> {
        let tangent = point.linear.tangent?;
        let is_reversed = tangent.dot(ahead) < 0.0;
        Some(Self {
            at: point.at,
            position: point.position,
            tangent: if is_reversed { -tangent } else { tangent },
            is_reversed,
            normals: point.linear.normals,
            is_touching: point.linear.sine < TOUCHING,
        })
    }

    fn arc_to(&self, other: &Self) -> Arc {
        Arc::new([self.at, other.at], [self.tangent, other.tangent])
    }
}

pub(super) fn follow(solver: &Solver, root: &Point, visited: &mut Visited) -> Branch {
    visited.insert(Arc::new([root.at; 2], [DVec4::ZERO; 2]));
    let mut branch = Branch {
        positions: vec![root.position],
        stalls: Vec::new(),
        touches: 0,
    };
    let directions = root.linear.tangent.into_iter().flat_map(|own| [own, -own]);
    for start in directions.filter_map(|ahead| Node::new(root, ahead)) {
        branch.positions.reverse();
        match walk(solver, start, visited, &mut branch) {
            End::Closed => break,
            End::Stalled(at) if at.distance(root.at) > 100.0 * SHORT_STEP => branch.stalls.push(at),
            End::Stalled(_) | End::Stopped => {}
        }
    }
    branch
}

/// Extends a branch that ends at `start`.
fn walk(solver: &Solver, start: Node, visited: &mut Visited, branch: &mut Branch) -> End {
    let positions = &mut branch.positions;
    let (mut from, mut length, mut may_grow) = (start, LONGEST_STEP / 4.0, true);
    // The distance in space for each unit of the last step.
    let mut speed = f64::INFINITY;
    let (mut short_steps, mut overlap, mut fresh) = (0, 0.0, positions.len());
    while !solver.is_spent() {
        let border = border_ahead(solver, &from);
        if border.is_some_and(|(_, distance)| distance <= solver.resolution) {
            return End::Stopped;
        }
        let is_there = length < SHORT_STEP && speed * length < 1e-3 * solver.deviation;
        if is_there || length < solver.resolution || short_steps > MOST_SHORT_STEPS {
            return End::Stalled(from.at);
        }
        let border = border.filter(|&(_, distance)| distance <= length);
        length = border.map_or(length, |(_, distance)| distance);
        let before = positions.iter().rev().nth(1).copied();
        let Some((nodes, load)) = step(solver, before, &from, length, border.map(|own| own.0))
        else {
            (length, may_grow) = (length / 2.0, false);
            continue;
        };
        speed = from.position.distance(nodes[1].position) / length;
        for to in nodes {
            let arc = from.arc_to(&to);
            let is_ahead = |node: &Node| (start.at - node.at).dot(start.tangent) > 0.0;
            let is_aligned = to.tangent.dot(start.tangent) > 0.9;
            if is_ahead(&from) && !is_ahead(&to) && is_aligned && arc.contains(start.at) {
                visited.insert(arc);
                positions.push(start.position);
                return End::Closed;
            }
            positions.push(to.position);
            branch.touches += usize::from(to.is_touching);
            if visited.contains(to.at) {
                overlap += to.at.distance(from.at);
            } else {
                (overlap, fresh) = (0.0, positions.len());
            }
            if overlap > LONGEST_OVERLAP {
                positions.truncate(fresh + 1);
                return End::Stopped;
            }
            visited.insert(arc);
            from = to;
        }
        short_steps = if length < SHORT_STEP {
            short_steps + 1
        } else {
            0
        };
        let most = if may_grow { 2.0 } else { 1.0 };
        (length, may_grow) = (LONGEST_STEP.min(length * (0.85 / load).min(most)), true);
    }
    End::Stopped
}

/// The axis of the first border that the tangent meets, and its distance.
fn border_ahead(solver: &Solver, node: &Node) -> Option<(usize, f64)> {
    let distance = |axis: usize| {
        let slope = node.tangent[axis];
        (slope.abs() > GRAZING).then(|| (axis, (f64::from(slope > 0.0) - node.at[axis]) / slope))
    };
    ((0..solver.unknowns).filter_map(distance)).min_by(|a, b| a.1.total_cmp(&b.1))
}

/// The middle and the end of a step, and its share of the longest that would pass. `held` is the axis
/// of a border that it ends on.
fn step(
    solver: &Solver,
    before: Option<DVec3>,
    from: &Node,
    length: f64,
    held: Option<usize>,
) -> Option<([Node; 2], f64)> {
    let search = Search {
        held,
        ..Search::after_step(length)
    };
    let mut guess = from.at + length * from.tangent;
    held.inspect(|&axis| guess[axis] = guess[axis].round());
    let to = correct(solver, from, guess, search)?;
    let chord = to.at - from.at;
    let turn = to.tangent.distance(from.tangent);
    if turn > LARGEST_TURN || chord.dot(from.tangent) < 0.5 * length {
        return None;
    }
    // The tangent's sign changes at a crossing, but also in a leap to another branch that passes close by.
    let span = from.position.distance(to.position);
    if to.is_reversed != from.is_reversed && span > solver.deviation {
        return None;
    }
    let guess = from.at + 0.5 * chord + (from.tangent - to.tangent) * (chord.length() / 8.0);
    let middle = correct(solver, from, guess, Search::after_step(0.5 * length))?;

    let [a, b, c] = [from, &middle, &to].map(|node| node.position);
    // A jump in space stays in one half, however short the step.
    let longer = a.distance(b).max(b.distance(c));
    if longer > 0.5 * solver.deviation && longer > 4.0 * a.distance(b).min(b.distance(c)) {
        return None;
    }
    // The middle of an S lies on its chord, but the turn from the step before shows it.
    let bend = before.and_then(|before| (a - before).try_normalize());
    let kink = bend.map_or(0.0, |direction| (b - a).cross(direction).length() / 4.0);
    let sag = b.distance(a.lerp(c, share_along(b, a, c)));
    let load = (sag.max(kink) / (0.5 * solver.deviation)).sqrt();
    (load <= 1.0).then_some(([middle, to], load.max(turn / LARGEST_TURN)))
}

/// The root by a predicted point. On a rim or where surfaces touch, Newton's method may be unable to
/// start from there, and starts from one side.
fn correct(solver: &Solver, from: &Node, guess: DVec4, search: Search) -> Option<Node> {
    let is_usable = |point: &Point| point.linear.tangent.is_some();
    let aside = from.normals.into_iter().take(solver.equations());
    let aside = aside
        .flat_map(|normal| [normal, -normal])
        .filter(|_| search.held.is_none());
    let start = (std::iter::once(DVec4::ZERO).chain(aside)).find_map(|normal| {
        solver
            .point(guess + 0.5 * search.reach * normal)
            .filter(is_usable)
    })?;
    Node::new(&solver.converge(start, search)?, from.tangent)
}
