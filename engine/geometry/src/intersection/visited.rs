//! The parts of the unit box through which a branch was followed.

use glam::{DVec4, I16Vec4};
use rustc_hash::FxHashMap;

/// Along each axis of the search grid.
const CELLS: f64 = 128.0;
/// Bounds the work of a search in a cell where curves crowd.
const MOST_ARCS: usize = 2048;
/// Several times the error of a root.
const LEAST_WIDTH: f64 = 1e-6;

/// A chord, and how far its arc may lie from it.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    ends: [DVec4; 2],
    width: f64,
}

impl Arc {
    pub fn new(ends: [DVec4; 2], tangents: [DVec4; 2]) -> Self {
        let chord = ends[1] - ends[0];
        let [one, other] = tangents.map(|own| (chord - own * own.dot(chord)).length());
        Self {
            ends,
            width: 0.5 * one.max(other) + LEAST_WIDTH,
        }
    }

    pub fn contains(&self, at: DVec4) -> bool {
        let (chord, offset) = (self.ends[1] - self.ends[0], at - self.ends[0]);
        let share = offset.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE);
        offset.distance(chord * share.clamp(0.0, 1.0)) <= self.width
    }
}

#[derive(Default)]
pub(super) struct Visited {
    arcs: Vec<Arc>,
    cells: FxHashMap<I16Vec4, Vec<u32>>,
}

fn cell(at: DVec4) -> I16Vec4 {
    // Borders and middles, where curves often lie, are then well inside a cell.
    (at * CELLS).round().as_i16vec4()
}

impl Visited {
    pub fn insert(&mut self, arc: Arc) {
        let [a, b] = arc.ends;
        let (lo, hi) = (cell(a.min(b) - arc.width), cell(a.max(b) + arc.width));
        for x in lo.x..=hi.x {
            for y in lo.y..=hi.y {
                for (z, w) in (lo.z..=hi.z).flat_map(|z| (lo.w..=hi.w).map(move |w| (z, w))) {
                    let arcs = self.cells.entry(I16Vec4::new(x, y, z, w)).or_default();
                    arcs.push(self.arcs.len() as u32);
                }
            }
        }
        self.arcs.push(arc);
    }

    pub fn contains(&self, at: DVec4) -> bool {
        let arcs = self.cells.get(&cell(at)).into_iter().flatten();
        (arcs.rev().take(MOST_ARCS)).any(|&index| self.arcs[index as usize].contains(at))
    }
}
