//! What one primitive of the tessellation or geometry stage makes: a block, or part of a seam.

use bytemuck::{Pod, Zeroable};

use super::Block;
use super::lattice::{Ruler, Side, Site};

const ALONG_V: u32 = 1 << 30;
const SEAM: u32 = 1 << 31;

/// `Piece` in parametric/piece.glsl. Shaders write most of them.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Piece {
    ends: [u32; 4],
    steps: [u32; 4],
    window: [u32; 4],
    pub span: u32,
    label: f32,
    lines: [u32; 2],
}

impl Piece {
    pub fn of(block: Block, span: u32) -> Self {
        let [u, v] = block.rulers;
        Self {
            ends: [u.lo, v.lo, u.hi, v.hi],
            steps: [u.steps, v.steps, u.stride, v.stride],
            window: [
                block.first[0],
                block.first[1],
                block.cells[0],
                block.cells[1],
            ],
            span,
            label: block.label,
            lines: [0; 2],
        }
    }

    /// Those with an area, as shaders make them but for the diagonals of a block. `is_aligned` says
    /// whether marks count from the low end alone.
    pub fn triangles(&self, is_aligned: bool) -> Vec<[Site; 3]> {
        let at = |which: usize, step: u32| {
            let ruler = Ruler {
                lo: self.ends[which],
                hi: self.ends[which + 2],
                steps: self.steps[which],
                stride: self.steps[which + 2],
            };
            let mark = self.window[which] + step;
            if is_aligned {
                ruler.aligned_at(mark)
            } else {
                ruler.at(mark)
            }
        };
        let [.., wide, tall] = self.window;
        if self.lines[0] < SEAM {
            let cell = |[i, j]: [u32; 2]| {
                let [a, b, c, d] =
                    [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[x, y]| [at(0, i + x), at(1, j + y)]);
                [[a, b, d], [b, c, d]]
            };
            let cells = (0..tall).flat_map(|j| (0..wide).map(move |i| [i, j]));
            return cells.flat_map(cell).collect();
        }
        let site = |which: usize, step: u32| {
            let line = self.lines[which];
            let (along, high) = (usize::from(line & ALONG_V != 0), false);
            Side { along, high }.site(at(which, step), line % ALONG_V)
        };
        let mut steps = [0, 0];
        let triangle = |k: u32| {
            let ([first, second], base) = (steps, usize::from(tall >> k & 1 == 0));
            steps[base] += 1;
            [site(0, first), site(base, steps[base]), site(1, second)]
        };
        (0..wide).map(triangle).collect()
    }
}
