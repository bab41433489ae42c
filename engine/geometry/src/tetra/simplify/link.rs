//! The surroundings of an edge, and the link condition, under which its collapse keeps the topology.

use std::cell::Cell;

use smallvec::SmallVec;

use crate::collapse::{Complex, Edge};

/// A byte for each vertex, all of which can be forgotten at once.
pub struct Marks {
    marks: Vec<Cell<u64>>,
    round: Cell<u64>,
}

impl Marks {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            marks: vec![Cell::new(0); vertex_count],
            round: Cell::new(0),
        }
    }

    fn clear(&self) {
        self.round.set(self.round.get() + 256);
    }

    #[inline]
    fn get(&self, vertex: u32) -> Option<u8> {
        let mark = self.marks[vertex as usize].get();
        (mark >= self.round.get()).then_some(mark as u8)
    }

    #[inline]
    fn set(&self, vertex: u32, mark: u8) {
        self.marks[vertex as usize].set(self.round.get() + u64::from(mark));
    }

    /// As [`Complex::neighbours`], in linear time.
    pub fn neighbours(&self, cells: &Complex<4>, vertex: u32, out: &mut Vec<u32>) {
        self.clear();
        self.set(vertex, 0);
        let star = cells.star(vertex);
        let mut end = out.len();
        out.resize(end + 3 * star.len() + 1, 0);
        for &cell in star {
            // A branch here could not be predicted.
            for corner in cells.cell(cell) {
                out[end] = corner;
                end += usize::from(self.get(corner).is_none());
                self.set(corner, 0);
            }
        }
        out.truncate(end);
    }
}

/// The cells around both ends of an edge. Each starts with its end, and has kept its orientation.
#[derive(Default)]
pub struct Cavity<const N: usize> {
    /// Those that have only the first end, and only the second.
    pub sides: [Vec<[u32; N]>; 2],
    /// Those that have both, and die.
    pub hinge: Vec<[u32; N]>,
}

/// An even permutation of a triangle or tetrahedron that brings a corner to the front.
#[inline]
pub fn starting_at<const N: usize>(cell: [u32; N], vertex: u32) -> [u32; N] {
    let first: usize = (1..N).map(|k| k * usize::from(cell[k] == vertex)).sum();
    std::array::from_fn(|k| cell[if N == 4 { k ^ first } else { k + first } % N])
}

impl<const N: usize> Cavity<N> {
    pub fn gather(&mut self, complex: &Complex<N>, edge: Edge) {
        // Plain copies come first, so that their cache misses overlap.
        for (side, end) in self.sides.iter_mut().zip(edge) {
            side.clear();
            side.extend(complex.star(end).iter().map(|&index| complex.cell(index)));
        }
        self.hinge.clear();
        for (end, side) in self.sides.iter_mut().enumerate() {
            let mut count = 0;
            for index in 0..side.len() {
                let cell = starting_at(side[index], edge[end]);
                let has_both = (cell.iter()).fold(false, |has, &k| has | (k == edge[1 - end]));
                side[count] = cell;
                count += usize::from(!has_both);
                if end == 0 && has_both {
                    self.hinge.push(cell);
                }
            }
            side.truncate(count);
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u32; N]> {
        self.sides.iter().flatten().chain(&self.hinge)
    }

    /// Whether all that the links of the two ends share belongs to the link of the edge.
    pub fn meets_link_condition(&self, marks: &Marks) -> bool {
        const BY_FIRST_END: u8 = u8::MAX;
        marks.clear();
        // The vertices around the edge are numbered, so that a set of them is a word of bits.
        let mut count = 0;
        let mut around_edge = SmallVec::<[u128; 16]>::new();
        for cell in &self.hinge {
            let mut set = 0;
            for &corner in &cell[1..] {
                let number = marks.get(corner).unwrap_or_else(|| {
                    marks.set(corner, count);
                    count += 1;
                    count - 1
                });
                set |= 1_u128.unbounded_shl(number.into());
            }
            if u32::from(count) > u128::BITS {
                return false;
            }
            around_edge.push(set);
        }
        let is_stray =
            |set: u128| set.count_ones() > 1 && around_edge.iter().all(|&cell| set & !cell != 0);
        let mut strays = SmallVec::<[u128; 16]>::new();
        for (end, side) in self.sides.iter().enumerate() {
            for cell in side {
                let mut set = 0;
                for &corner in &cell[1..] {
                    match (marks.get(corner), end) {
                        (None, 0) => marks.set(corner, BY_FIRST_END),
                        (Some(BY_FIRST_END), 1) => return false,
                        (None | Some(BY_FIRST_END), _) => {}
                        (Some(number), _) => set |= 1 << number,
                    }
                }
                if is_stray(set) {
                    if end == 0 {
                        strays.push(set);
                    } else if strays.iter().any(|&other| is_stray(set & other)) {
                        return false;
                    }
                }
            }
        }
        self.sides.iter().any(|side| !side.is_empty())
    }
}
