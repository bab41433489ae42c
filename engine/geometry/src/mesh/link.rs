//! How the triangles around one vertex hang together.

use std::hint::select_unpredictable;

use super::triangle::opposite;
use crate::collapse::Complex;

const OPEN: u32 = u32::MAX;
const SMALL_FAN: usize = 8;

/// Reused from vertex to vertex. Triangle `k` of the star has the sides `2k` and `2k + 1`.
#[derive(Default)]
pub(super) struct Link {
    /// The far end of each side above its number, so that sorting brings an edge's sides together.
    sides: Vec<u64>,
    partners: Vec<u32>,
}

/// An edge from the vertex.
#[derive(Clone, Copy)]
pub(super) struct Spoke {
    pub end: u32,
    /// How many triangles have it, and how many of them run outward along it.
    pub triangles: usize,
    pub outward: usize,
    /// The places in the star of the first and the last of them.
    pub places: [usize; 2],
}

/// Whether a few triangles close around the vertex, all wound alike. Most vertices are so, and
/// this is quicker than a [`Link`], which has the last word on the others.
#[inline]
pub(super) fn is_closed_fan(complex: &Complex<3>, vertex: u32) -> bool {
    let star = complex.star(vertex);
    if !(3..=SMALL_FAN).contains(&star.len()) {
        return false;
    }
    let (mut nexts, mut lasts) = ([OPEN; SMALL_FAN], [OPEN; SMALL_FAN + 1]);
    for (place, &cell) in star.iter().enumerate() {
        [nexts[place], lasts[place]] = opposite(complex.cell(cell), vertex);
    }
    let followers = lasts.map(|last| {
        let follows =
            |found, place: usize| select_unpredictable(nexts[place] == last, place, found);
        (0..SMALL_FAN).fold(SMALL_FAN, follows)
    });
    let (mut place, mut visited) = (0, 0u32);
    for _ in star {
        place = followers[place];
        visited |= 1 << place;
    }
    place == 0 && visited == (1 << star.len()) - 1
}

impl Link {
    pub fn read(&mut self, complex: &Complex<3>, vertex: u32) {
        let ends = complex
            .star(vertex)
            .iter()
            .flat_map(|&cell| opposite(complex.cell(cell), vertex));
        self.sides.clear();
        self.sides
            .extend(ends.zip(0..).map(|(end, side)| u64::from(end) << 32 | side));
        self.sides.sort_unstable();
    }

    pub fn spokes(&self) -> impl Iterator<Item = Spoke> {
        self.sides
            .chunk_by(|a, b| a >> 32 == b >> 32)
            .map(|sides| Spoke {
                end: (sides[0] >> 32) as u32,
                triangles: sides.len(),
                outward: sides.iter().filter(|&side| side & 1 == 0).count(),
                places: [sides[0], sides[sides.len() - 1]].map(|side| side as u32 as usize / 2),
            })
    }

    /// Whether the triangles form one fan, open or closed.
    pub fn is_manifold(&mut self) -> bool {
        self.partners.clear();
        self.partners.resize(self.sides.len(), OPEN);
        let mut start = 0;
        for sides in self.sides.chunk_by(|a, b| a >> 32 == b >> 32) {
            match *sides {
                [only] => start = only as u32,
                [a, b] => {
                    self.partners[a as u32 as usize] = b as u32;
                    self.partners[b as u32 as usize] = a as u32;
                }
                _ => return false,
            }
        }
        let (mut side, mut crossed) = (start, 0);
        while let Some(&next) = self.partners.get(side as usize ^ 1) {
            (side, crossed) = (next, crossed + 2);
            if side == start {
                break;
            }
        }
        crossed == self.sides.len()
    }
}
