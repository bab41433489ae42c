//! A line against one tetrahedron, by the signs of its Plücker products with the edges.

use std::cmp::Ordering;

use glam::DVec3;

use super::line::{Doubt, Seen};
use super::{Chord, Line, Piercing};
use crate::tetra::FACES;

/// How a line meets a closed face.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meeting {
    Misses,
    Enters,
    Leaves,
    InPlane,
}

impl Meeting {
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
    seen: [Seen; 4],
    doubt: Doubt,
}

impl<'a> View<'a> {
    #[inline(always)]
    fn new(line: &'a Line, corners: &'a [DVec3; 4]) -> Self {
        let see = |corner: usize| line.see(corners[corner]);
        let seen = [see(0), see(1), see(2), see(3)];
        Self {
            line,
            corners,
            seen,
            doubt: Doubt::among(&seen),
        }
    }

    #[inline(always)]
    fn side(&self, from: usize, to: usize) -> Ordering {
        let product = self.seen[from].product(self.seen[to]);
        (self.line).side(product, self.doubt, || {
            [self.corners[from], self.corners[to]]
        })
    }

    /// None if floating point cannot tell.
    #[inline(always)]
    fn is_positive(&self, from: usize, to: usize) -> Option<bool> {
        let product = self.seen[from].product(self.seen[to]);
        self.doubt.spares(product).then_some(product > 0.0)
    }

    /// The entry and the exit, if there are any, or None if a sign is in doubt.
    #[inline(always)]
    fn faces(&self) -> Option<Option<[usize; 2]>> {
        let ordered = |first, second, keep| {
            Some(Some(if keep {
                [first, second]
            } else {
                [second, first]
            }))
        };
        // A face is given up as soon as two of its edges disagree.
        let s01 = self.is_positive(0, 1)?;
        let meets_3 = self.is_positive(1, 2)? == s01 && self.is_positive(0, 2)? != s01;
        let s03 = self.is_positive(0, 3)?;
        let meets_2 = s03 != s01 && self.is_positive(1, 3)? == s01;
        if meets_3 && meets_2 {
            return ordered(3, 2, s01);
        }
        // With one face found, the edge between the last two chooses the other.
        let s23 = self.is_positive(2, 3)?;
        if meets_3 {
            return ordered(3, usize::from(s23 != s01), s01);
        }
        if meets_2 {
            return ordered(usize::from(s23 == s01), 2, s01);
        }
        // A line meets two faces or none, so the last needs no test.
        if s23 != s03 && self.is_positive(0, 2)? != s03 {
            return ordered(0, 1, s03);
        }
        Some(None)
    }

    #[inline(always)]
    fn piercing(&self, face: usize) -> Piercing {
        let [a, b, c] = FACES[face];
        let seen = [self.seen[a], self.seen[b], self.seen[c]];
        let triangle = || FACES[face].map(|corner| self.corners[corner]);
        let (on_face, t) = self.line.meeting(seen, self.doubt, triangle);
        Piercing::on_face(&self.line.ray, face, on_face, t)
    }

    #[inline(always)]
    fn chord(&self, [entry, exit]: [usize; 2]) -> Chord {
        Chord {
            entry: self.piercing(entry),
            exit: self.piercing(exit),
        }
    }
}

/// Where the whole line enters and leaves a tetrahedron of positive volume, by testing each face
/// on its own (algorithm 5.1). Of several faces that share such a point, the last one is given.
pub fn basic_chord(line: &Line, corners: &[DVec3; 4]) -> Option<Chord> {
    let (view, mut entry, mut exit) = (View::new(line, corners), None, None);
    for (face, [a, b, c]) in FACES.into_iter().enumerate() {
        match Meeting::of([view.side(a, b), view.side(b, c), view.side(c, a)]) {
            Meeting::Enters => entry = Some(face),
            Meeting::Leaves => exit = Some(face),
            Meeting::Misses | Meeting::InPlane => {}
        }
    }
    Some(view.chord([entry?, exit?]))
}

/// The same from as few products as will do, each shared by its two faces (sections 5.4.2 and
/// 5.4.3). Lines that may touch an edge are left to the basic form.
#[inline]
pub fn optimised_chord(line: &Line, corners: &[DVec3; 4]) -> Option<Chord> {
    let view = View::new(line, corners);
    match view.faces() {
        Some(faces) => Some(view.chord(faces?)),
        None => basic_chord(line, corners),
    }
}
