//! A line against one tetrahedron, by the signs of its Plücker products with the edges.

use std::cmp::Ordering;

use glam::DVec3;

use super::line::{ErrorBound, Projected};
use super::{Chord, ChordEnd, Line};
use crate::tetra::FACES;

/// How a line meets a closed face.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Incidence {
    Misses,
    Enters,
    Leaves,
    InPlane,
}

impl Incidence {
    /// From the signs of the products with the face's edges.
    #[inline]
    pub fn of(sides: [Ordering; 3]) -> Self {
        match [Ordering::Less, Ordering::Greater].map(|sign| sides.contains(&sign)) {
            [true, true] => Self::Misses,
            [true, false] => Self::Enters,
            [false, true] => Self::Leaves,
            [false, false] => Self::InPlane,
        }
    }
}

/// A tetrahedron in a line's frame.
struct View<'a> {
    line: &'a Line,
    corners: &'a [DVec3; 4],
    projected: [Projected; 4],
    bound: ErrorBound,
}

impl<'a> View<'a> {
    #[inline(always)]
    fn new(line: &'a Line, corners: &'a [DVec3; 4]) -> Self {
        let project = |corner: usize| line.project(&corners[corner]);
        let projected = [project(0), project(1), project(2), project(3)];
        Self {
            line,
            corners,
            projected,
            bound: ErrorBound::among(&projected),
        }
    }

    #[inline(always)]
    fn side(&self, from: usize, to: usize) -> Ordering {
        let product = self.projected[from].product(self.projected[to]);
        (self.line).side(product, self.bound, || {
            [self.corners[from], self.corners[to]]
        })
    }

    /// From the sizes of the products with `EDGES`, if floating point serves. Masks spare the
    /// checks of the indices.
    #[inline(always)]
    fn chord_end_from(&self, sizes: &[f64; 8], face: u8) -> Option<ChordEnd> {
        let size = |corner: usize| sizes[usize::from(OPPOSITE[usize::from(face & 3)][corner] & 7)];
        let (weights, t) = (self.line).place(
            &self.projected,
            [size(0), size(1), size(2), size(3)],
            self.bound,
        )?;
        Some(ChordEnd {
            face: Some(face),
            t,
            point: self.line.ray.at(t),
            weights,
        })
    }

    #[inline(always)]
    fn chord_end(&self, face: usize) -> ChordEnd {
        let [a, b, c] = FACES[face];
        let projected = [self.projected[a], self.projected[b], self.projected[c]];
        let triangle = || [self.corners[a], self.corners[b], self.corners[c]];
        let (on_face, t) = self.line.intersection(projected, self.bound, triangle);
        ChordEnd::on_corners(&self.line.ray, [a, b, c], on_face, t)
    }
}

/// Where the whole line enters and leaves a tetrahedron of positive volume, by testing each face
/// on its own (algorithm 5.1). Of several faces that share such a point, the last one is given.
pub fn basic_chord(line: &Line, corners: &[DVec3; 4]) -> Option<Chord> {
    let (view, mut entry, mut exit) = (View::new(line, corners), None, None);
    for (face, [a, b, c]) in FACES.into_iter().enumerate() {
        match Incidence::of([view.side(a, b), view.side(b, c), view.side(c, a)]) {
            Incidence::Enters => entry = Some(face),
            Incidence::Leaves => exit = Some(face),
            Incidence::Misses | Incidence::InPlane => {}
        }
    }
    Some(Chord {
        entry: view.chord_end(entry?),
        exit: view.chord_end(exit?),
    })
}

/// Each edge once, for both of its faces.
const EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]];

/// For each face, the edge whose product weighs each corner. One past the last stands for zero.
const OPPOSITE: [[u8; 4]; 4] = [[6, 5, 4, 1], [5, 6, 3, 2], [4, 3, 6, 0], [1, 2, 0, 6]];

/// The entry and the exit, given a bit for each of `EDGES` that is set if its product is positive.
const fn faces_met(signs: usize) -> Option<[u8; 2]> {
    let (s01, s12, s02) = (signs & 1 != 0, signs & 2 != 0, signs & 4 != 0);
    let (s03, s13, s23) = (signs & 8 != 0, signs & 16 != 0, signs & 32 != 0);
    let (one, other, enters_one) = match (s12 == s01 && s02 != s01, s13 == s01 && s03 != s01) {
        (true, true) => (3, 2, s01),
        // With one face found, the edge between the last two chooses the other.
        (true, false) => (3, (s23 != s01) as u8, s01),
        (false, true) => (2, (s23 == s01) as u8, !s01),
        // A line meets two faces or none, so the last needs no test.
        (false, false) if s23 != s03 && s02 != s03 => (0, 1, s03),
        (false, false) => return None,
    };
    Some(if enters_one {
        [one, other]
    } else {
        [other, one]
    })
}

/// Deciding beforehand is faster than skipping products, whose branches cannot be predicted.
const FACES_MET: [Option<[u8; 2]>; 64] = {
    let (mut table, mut signs) = ([None; 64], 0);
    while signs < table.len() {
        table[signs] = faces_met(signs);
        signs += 1;
    }
    table
};

/// The same from six products instead of twelve, by the shortcuts of sections 5.4.2 and 5.4.3.
/// Lines that may touch an edge are left to the basic form.
#[inline]
pub fn optimised_chord(line: &Line, corners: &[DVec3; 4]) -> Option<Chord> {
    let view = View::new(line, corners);
    let (mut signs, mut sizes, mut are_sure) = (0, [0.0; 8], true);
    for (edge, [from, to]) in EDGES.into_iter().enumerate() {
        let product = view.projected[from].product(view.projected[to]);
        signs |= usize::from(product > 0.0) << edge;
        sizes[edge] = product.abs();
        are_sure &= view.bound.is_certain(product);
    }
    if are_sure {
        let [entry, exit] = FACES_MET[signs]?;
        if let Some(entry) = view.chord_end_from(&sizes, entry)
            && let Some(exit) = view.chord_end_from(&sizes, exit)
        {
            return Some(Chord { entry, exit });
        }
    }
    basic_chord(line, corners)
}
