//! Trimming loops as files give them, and the order in which their pieces join.

use std::sync::Arc;

use glam::DVec2;

use crate::Rect;
use crate::spline::error::at_most;
use crate::spline::{Curve, MAX_TRIM_PARTS, SplineError};

/// With gaps below this share of a loop's size in all, the given order is taken to be right.
const IN_ORDER: f64 = 1e-3;

/// A closed path in (u, v). Its pieces may come in any order and direction, and any gap is closed.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pieces: Arc<[Curve<DVec2>]>,
    chain: Arc<[Link]>,
    bounds: Rect,
}

/// A piece in its place along a loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub piece: usize,
    pub backward: bool,
    /// From its end to the start of the next link.
    pub gap: DVec2,
}

/// What lies inside `outer` and outside all `holes`. Directions of travel do not matter.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    /// `None` stands for the whole domain.
    pub outer: Option<Loop>,
    pub holes: Vec<Loop>,
}

impl Loop {
    pub fn new(pieces: Vec<Curve<DVec2>>) -> Result<Self, SplineError> {
        at_most(pieces.len(), MAX_TRIM_PARTS, "curves in a trimming loop")?;
        let boxes = pieces.iter().map(|piece| piece.controls().bounds());
        let bounds = boxes.reduce(Rect::union).ok_or(SplineError::EmptyLoop)?;
        let ends: Vec<_> = pieces
            .iter()
            .map(|piece| piece.domain().map(|at| piece.position(at)))
            .collect();
        let slack = |chain: &[Link]| chain.iter().map(|link| link.gap.length()).sum::<f64>();
        let better = |a: Vec<Link>, b: Vec<Link>| if slack(&b) < slack(&a) { b } else { a };
        let mut chain = better(join(&ends, false, 1), join(&ends, true, 1));
        if slack(&chain) > IN_ORDER * bounds.size().length() {
            chain = better(chain, join(&ends, false, ends.len()));
        }
        Ok(Self {
            pieces: pieces.into(),
            chain: chain.into(),
            bounds,
        })
    }

    /// As they were given.
    pub fn pieces(&self) -> &[Curve<DVec2>] {
        &self.pieces
    }

    pub fn chain(&self) -> &[Link] {
        &self.chain
    }

    /// The box around the control points.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }
}

impl Region {
    pub fn loops(&self) -> impl Iterator<Item = &Loop> {
        self.outer.iter().chain(&self.holes)
    }
}

/// Starts with the first piece, and goes on to the nearest end of the next `choices` unused ones.
fn join(ends: &[[DVec2; 2]], backward: bool, choices: usize) -> Vec<Link> {
    let start = |(piece, backward): (usize, bool)| ends[piece][usize::from(backward)];
    let mut unused: Vec<usize> = (1..ends.len()).rev().collect();
    let (mut chain, mut current) = (Vec::new(), Some((0, backward)));
    while let Some((piece, reversed)) = current {
        let end = start((piece, !reversed));
        let slots = (0..unused.len()).rev().take(choices);
        let distance = |&(slot, backward): &(usize, bool)| {
            start((unused[slot], backward)).distance_squared(end)
        };
        let nearest = slots
            .flat_map(|slot| [(slot, false), (slot, true)])
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        current = nearest.map(|(slot, backward)| (unused.remove(slot), backward));
        let gap = start(current.unwrap_or((0, backward))) - end;
        chain.push(Link {
            piece,
            backward: reversed,
            gap,
        });
    }
    chain
}
