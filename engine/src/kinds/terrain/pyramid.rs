//! How far coarser grids stray from a height grid, for each square of a quadtree.
//!
//! The truth is the bilinear surface through all samples. Take a coarse cell, and subtract the
//! bilinear patch through its corners. A triangle with its corners on the truth along the cell's
//! rim then errs by at most the gap between what is left anywhere and on the rim, plus a quarter
//! of the patch's twist. So one number covers both diagonals, and seams against finer neighbours.

use rayon::prelude::*;
use versine_geometry::data::HeightGrid;

/// A square knows its error when it is drawn with 1, 2, 4, 8 or 16 cells a side.
pub(crate) const DEPTHS: usize = 5;
/// Smaller squares are worked out when asked for, which saves fifteen sixteenths of the memory.
const FIRST_STORED: u32 = 2;
/// The levels that a table for shaders has room for.
const TABLE_LEVELS: usize = 24;

/// 2^`level` cells a side, less what lies beyond the grid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Square {
    pub level: u32,
    pub index: [usize; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    /// The lowest and highest height of the cells that have data.
    pub range: [f32; 2],
    /// Infinite where some cell is a hole.
    pub errors: [f32; DEPTHS],
}

pub(crate) struct Pyramid {
    pub grid: HeightGrid,
    /// The level of the one square that covers everything.
    pub top: u32,
    levels: Vec<Vec<Summary>>,
}

impl Summary {
    const NOTHING: Self = Self {
        range: [f32::INFINITY, f32::NEG_INFINITY],
        errors: [f32::INFINITY; DEPTHS],
    };

    pub fn is_empty(&self) -> bool {
        self.range[0] > self.range[1]
    }

    pub fn has_holes(&self) -> bool {
        self.errors[0].is_infinite()
    }
}

impl Pyramid {
    pub fn new(grid: HeightGrid) -> Self {
        puffin::profile_function!();
        let longest = grid.dimensions[0].max(grid.dimensions[1]) - 1;
        let mut pyramid = Self {
            top: longest.next_power_of_two().ilog2(),
            levels: Vec::new(),
            grid,
        };
        for level in FIRST_STORED..=pyramid.top {
            let [columns, rows] = pyramid.counts(level);
            let summary = |k| {
                let index = [k % columns, k / columns];
                pyramid.work_out(Square { level, index })
            };
            let summaries = (0..columns * rows).into_par_iter().map(summary).collect();
            pyramid.levels.push(summaries);
        }
        pyramid
    }

    /// `None` where the grid is a single row or column.
    pub fn root(&self) -> Option<Square> {
        self.squares(self.top).next()
    }

    pub fn squares(&self, level: u32) -> impl Iterator<Item = Square> {
        let [columns, rows] = self.counts(level);
        (0..columns * rows).map(move |k| Square {
            level,
            index: [k % columns, k / columns],
        })
    }

    /// Its first and last sample.
    pub fn corners(&self, square: Square) -> [[usize; 2]; 2] {
        [0, 1].map(|end| {
            [0, 1].map(|axis| {
                ((square.index[axis] + end) << square.level).min(self.grid.dimensions[axis] - 1)
            })
        })
    }

    /// Of a square that is larger than a cell.
    pub fn quarters(&self, square: Square) -> impl Iterator<Item = Square> {
        self.quarters_from(square, [0, 0])
    }

    /// The same, starting at the low or the high end of each axis.
    pub fn quarters_from(
        &self,
        square: Square,
        [x, y]: [usize; 2],
    ) -> impl Iterator<Item = Square> {
        let (level, [i, j]) = (square.level - 1, square.index.map(|k| 2 * k));
        let [columns, rows] = self.counts(level);
        [[x, y], [1 - x, y], [x, 1 - y], [1 - x, 1 - y]]
            .into_iter()
            .map(move |[x, y]| [i + x, j + y])
            .filter(move |index| index[0] < columns && index[1] < rows)
            .map(move |index| Square { level, index })
    }

    pub fn summary(&self, square: Square) -> Summary {
        let Some(stored) = square.level.checked_sub(FIRST_STORED) else {
            return self.work_out(square);
        };
        let [i, j] = square.index;
        self.levels[stored as usize][j * self.counts(square.level)[0] + i]
    }

    /// `Pyramid` in terrain/assess.comp. Vulkan does not promise that shaders see infinities.
    pub fn table(&self) -> Vec<u32> {
        let mut words = vec![0; TABLE_LEVELS];
        let mut start = 0;
        for (k, level) in self.levels.iter().enumerate() {
            (words[k], start) = (start, start + level.len() as u32);
            let numbers = level
                .iter()
                .flat_map(|own| own.range.into_iter().chain(own.errors));
            words.extend(numbers.map(|number| number.clamp(f32::MIN, f32::MAX).to_bits()));
        }
        words
    }

    pub fn table_bytes(&self) -> u64 {
        let squares: usize = self.levels.iter().map(Vec::len).sum();
        (4 * TABLE_LEVELS + squares * size_of::<Summary>()) as u64
    }

    fn counts(&self, level: u32) -> [usize; 2] {
        let [columns, rows] = self.grid.dimensions;
        let count = |samples: usize| (samples + (1 << level) - 2) >> level;
        [count(columns), count(rows)]
    }

    fn work_out(&self, square: Square) -> Summary {
        let ([[x0, y0], [x1, y1]], grid) = (self.corners(square), &self.grid);
        let [a, b] = [grid.height(x0, y0), grid.height(x1, y0)];
        let [c, d] = [grid.height(x0, y1), grid.height(x1, y1)];
        let twist = ((a - b) - (c - d)).abs() / 4.0;
        if square.level == 0 {
            let whole = Summary {
                range: [a.min(b).min(c).min(d), a.max(b).max(c).max(d)],
                errors: [1.0, 0.25, 0.0625, 0.015_625, 0.003_906_25].map(|share| share * twist),
            };
            return if twist.is_finite() {
                whole
            } else {
                Summary::NOTHING
            };
        }

        let (mut range, mut errors) = (Summary::NOTHING.range, [0.0_f32; DEPTHS]);
        for quarter in self.quarters(square) {
            let part = self.summary(quarter);
            range = [range[0].min(part.range[0]), range[1].max(part.range[1])];
            for (error, finer) in errors[1..].iter_mut().zip(part.errors) {
                *error = error.max(finer);
            }
        }
        if errors[1].is_infinite() {
            errors[0] = f32::INFINITY;
            return Summary { range, errors };
        }
        let (mut all, mut rim) = ([0.0_f32; 2], [0.0_f32; 2]);
        let widen = |[lo, hi]: [f32; 2], value: f32| [lo.min(value), hi.max(value)];
        for y in y0..=y1 {
            let along = (y - y0) as f32 / (y1 - y0) as f32;
            // From the first corner, so that a high plateau keeps its small differences.
            let (start, end) = ((c - a) * along, (b - a) + (d - b) * along);
            let step = (end - start) / (x1 - x0) as f32;
            let row = &grid.heights[y * grid.dimensions[0]..][x0..=x1];
            for (k, height) in row.iter().enumerate() {
                let left = (height - a) - (start + step * k as f32);
                all = widen(all, left);
                if y == y0 || y == y1 || k == 0 || k == x1 - x0 {
                    rim = widen(rim, left);
                }
            }
        }
        errors[0] = (all[1] - rim[0]).max(rim[1] - all[0]) + twist;
        Summary { range, errors }
    }
}
