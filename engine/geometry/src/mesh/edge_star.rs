//! The triangles around an edge, and whether it can collapse without a change of topology.

use super::MAX_VALENCE;
use super::triangle::opposite;
use crate::collapse::{Complex, Edge};

/// A triangle, and its two corners that follow an end of the edge.
type Wing = (u32, [u32; 2]);

/// Reused from edge to edge.
#[derive(Default)]
pub(super) struct EdgeStar {
    lasting: [List<Wing>; 2],
    dying: List<(u32, u32)>,
}

/// Of one end's triangles. It is filled without a branch, since their order cannot be predicted.
struct List<T> {
    items: [T; MAX_VALENCE],
    len: usize,
}

impl<T: Copy + Default> Default for List<T> {
    fn default() -> Self {
        Self {
            items: [T::default(); MAX_VALENCE],
            len: 0,
        }
    }
}

impl<T> List<T> {
    #[inline]
    fn push_if(&mut self, is_wanted: bool, item: T) {
        self.items[self.len] = item;
        self.len += usize::from(is_wanted);
    }

    #[inline]
    fn as_slice(&self) -> &[T] {
        &self.items[..self.len]
    }
}

impl EdgeStar {
    /// Neither end has more than [`MAX_VALENCE`] triangles.
    #[inline]
    pub fn read(&mut self, complex: &Complex<3>, [a, b]: Edge) {
        let Self {
            lasting: [at_a, at_b],
            dying,
        } = self;
        (at_a.len, at_b.len, dying.len) = (0, 0, 0);
        for &cell in complex.star(a) {
            let [next, last] = opposite(complex.cell(cell), a);
            let lasts = (next != b) & (last != b);
            at_a.push_if(lasts, (cell, [next, last]));
            dying.push_if(!lasts, (cell, next ^ last ^ b));
        }
        for &cell in complex.star(b) {
            let [next, last] = opposite(complex.cell(cell), b);
            at_b.push_if((next != a) & (last != a), (cell, [next, last]));
        }
    }

    /// For each end, the triangles that outlive the collapse.
    #[inline]
    pub fn lasting(&self) -> [&[Wing]; 2] {
        self.lasting.each_ref().map(List::as_slice)
    }

    /// The triangles on the edge, with their third corners.
    #[inline]
    pub fn dying(&self) -> &[(u32, u32)] {
        self.dying.as_slice()
    }

    /// The link condition of Dey and others.
    #[inline]
    pub fn keeps_topology(&self, has_inner_end: bool) -> bool {
        let lasting = self.lasting();
        let rim = |side: usize| lasting[side].iter().flat_map(|(_, corners)| *corners);
        let apexes = match *self.dying() {
            // A lone triangle would vanish.
            [(_, apex)] if rim(0).chain(rim(1)).any(|vertex| vertex == apex) => [apex; 2],
            [(_, left), (_, right)] if left != right && has_inner_end => [left, right],
            _ => return false,
        };
        let is_apex = |vertex: u32| (vertex == apexes[0]) | (vertex == apexes[1]);
        // One bit for each neighbour, by its low bits: few rims then need comparing.
        let bit = |vertex: u32| u64::from(!is_apex(vertex)) << (vertex % 64);
        let filter = |side| rim(side).fold(0, |filter, vertex| filter | bit(vertex));
        let suspects = filter(0) & filter(1);
        let is_shared = |vertex| bit(vertex) & suspects != 0 && rim(0).any(|other| other == vertex);
        let spans_apexes =
            |faces: &&[Wing]| faces.iter().any(|&(_, [u, v])| is_apex(u) & is_apex(v));
        let is_tetrahedron =
            lasting.iter().any(|faces| faces.len() == 1) && lasting.iter().all(spans_apexes);
        !(is_tetrahedron || suspects != 0 && rim(1).any(is_shared))
    }
}
