//! How finely a rectangle of the domain has to be cut.
//!
//! A chord over the parameter step (a, b) misses the surface by |Suu a² + 2 Suv a b + Svv b²| / 8.
//! A grid is fine enough when no step that fits into one of its cells misses by more than the
//! tolerance. That covers both diagonals, of which the tessellator may pick either, and every
//! seam triangle. Wide cells and tall cells can both do, so a demand is a table: the number of
//! cells needed at each of 32 aspect ratios. Tables of neighbours merge without loss.

use glam::Vec4;

use super::lattice::{Rect, Ruler};

const ASPECTS: usize = 32;
const CENTRE: i32 = ASPECTS as i32 / 2;
/// Keeps squares within `f32`.
const LARGEST: f32 = 1e15;

type ByAspect = [f32; ASPECTS];

/// Step height over step width at each entry, rising by √2, with 1 at the centre.
const RATIOS: ByAspect = {
    let mut ratios = [1.0 / 256.0; ASPECTS];
    let mut k = 1;
    while k < ASPECTS {
        ratios[k] = ratios[k - 1] * std::f32::consts::SQRT_2;
        k += 1;
    }
    ratios
};

/// A table of what an expression gives for each entry's number.
macro_rules! table {
    (|$k:ident| $entry:expr) => {{
        let (mut table, mut $k) = ([0.0; ASPECTS], 0);
        while $k < ASPECTS {
            table[$k] = $entry;
            $k += 1;
        }
        table
    }};
}

const INVERSE_RATIOS: ByAspect = table!(|k| 1.0 / RATIOS[k]);
const SQUARED_RATIOS: ByAspect = table!(|k| RATIOS[k] * RATIOS[k]);
const INVERSE_SQUARED_RATIOS: ByAspect = table!(|k| 1.0 / SQUARED_RATIOS[k]);
/// Of equal grids the squarest wins.
const BIASES: ByAspect = table!(|k| 1.0 + 2e-4 * (k as i32 - CENTRE).abs() as f32);

/// The error of one step across a whole rectangle, in tolerances: `uu ± uv + vv`.
///
/// The first three components add up as a vector. The fourth is held to the tolerance alone.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bend {
    pub uu: [f32; 4],
    pub uv: [f32; 4],
    pub vv: [f32; 4],
}

impl Bend {
    /// A bend whose three parts might all point the same way.
    pub fn at_most([uu, uv, vv]: [f64; 3]) -> Self {
        let part = |size: f64| [(size as f32).min(LARGEST), 0.0, 0.0, 0.0];
        Self {
            uu: part(uu),
            uv: part(uv),
            vv: part(vv),
        }
    }

    pub fn is_usable(&self) -> bool {
        let total: f32 = [self.uu, self.uv, self.vv]
            .as_flattened()
            .iter()
            .map(|x| x.abs())
            .sum();
        total < LARGEST
    }

    /// The squared error of the worse diagonal, where `uu` and `vv` are scaled by the factors.
    #[inline(always)]
    fn diagonal_squared(&self, wide: f32, tall: f32) -> f32 {
        let [x, y, z, depth] = std::array::from_fn(|c| self.uu[c] * wide + self.vv[c] * tall);
        let [cx, cy, cz, cd] = self.uv;
        let across = x * x + y * y + z * z + (cx * cx + cy * cy + cz * cz);
        let across = across + 2.0 * (x * cx + y * cy + z * cz).abs();
        let deep = depth.abs() + cd.abs();
        larger(across, deep * deep)
    }

    fn sides_squared(&self) -> [f32; 2] {
        [self.uu, self.vv].map(|[x, y, z, depth]| larger(x * x + y * y + z * z, depth * depth))
    }

    /// The worst error within a cell of a grid.
    pub fn error_at(&self, levels: [f32; 2]) -> f32 {
        let ratio = levels[0] / levels[1];
        let [wide, tall] = self.sides_squared();
        let sides = larger(wide / (ratio * ratio), tall * ratio * ratio);
        larger(sides, self.diagonal_squared(1.0 / ratio, ratio)).sqrt() / (levels[0] * levels[1])
    }
}

/// Unlike `f32::max` this is one instruction, so loops over it vectorise.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[derive(Clone, Debug)]
pub(super) struct Demand {
    rect: Rect,
    /// Aspect ratios are taken in the domain's own units, where entry k stands for √2 to the
    /// power `k - CENTRE + shift`. The shift centres the table on the rectangle's own shape.
    shift: i32,
    /// The rectangle's own ratio over the central one.
    skew: f32,
    cells: ByAspect,
}

impl Demand {
    pub fn none(rect: Rect) -> Self {
        let ratio = rect.length(1) as f32 / rect.length(0) as f32;
        let exact = 2.0 * ratio.log2();
        let shift = exact.round();
        let skew = if exact == shift {
            1.0
        } else {
            ((exact - shift) / 2.0).exp2()
        };
        Self {
            rect,
            shift: shift as i32,
            skew,
            cells: [0.0; ASPECTS],
        }
    }

    pub fn of(rect: Rect, bends: &[Bend]) -> Self {
        let mut demand = Self::none(rect);
        let (mut across, mut deep, mut sides) = ([0.0; ASPECTS], [0.0; ASPECTS], [0.0; 2]);
        let (skew, unskew) = (demand.skew, demand.skew.recip());
        for bend in bends {
            // `diagonal_squared` multiplied out. Where its terms cancel, a side is larger anyway.
            let [uu, uv, vv] = [bend.uu, bend.uv, bend.vv].map(Vec4::from);
            let [uu, vv] = [uu * skew, vv * unskew];
            let dot = |a: Vec4, b: Vec4| a.truncate().dot(b.truncate());
            let [wide, tall] = [dot(uu, uu), dot(vv, vv)];
            let level = 2.0 * dot(uu, vv) + dot(uv, uv);
            let twists = [2.0 * dot(uu, uv), 2.0 * dot(vv, uv)];
            let depths = [uu.w, uv.w.abs(), vv.w];
            for k in 0..ASPECTS {
                let twist = twists[0] * INVERSE_RATIOS[k] + twists[1] * RATIOS[k];
                let straight = wide * INVERSE_SQUARED_RATIOS[k] + tall * SQUARED_RATIOS[k];
                across[k] = larger(across[k], straight + level + twist.abs());
                let depth = depths[0] * INVERSE_RATIOS[k] + depths[2] * RATIOS[k];
                deep[k] = larger(deep[k], depth.abs() + depths[1]);
            }
            sides = [
                larger(sides[0], larger(wide, uu.w * uu.w)),
                larger(sides[1], larger(tall, vv.w * vv.w)),
            ];
        }
        let [wide, tall] = sides.map(f32::sqrt);
        for k in 0..ASPECTS {
            let sides = larger(wide * INVERSE_RATIOS[k], tall * RATIOS[k]);
            demand.cells[k] = larger(larger(across[k].sqrt(), deep[k]), sides).min(LARGEST);
        }
        demand.cover_inner_steps();
        demand
    }

    /// A cell also holds steps of every other slope, shortened to fit. On a saddle one of those
    /// can miss by more than the diagonals do.
    fn cover_inner_steps(&mut self) {
        let shortened = std::f32::consts::FRAC_1_SQRT_2;
        for k in 1..ASPECTS {
            self.cells[k] = larger(self.cells[k], self.cells[k - 1] * shortened);
        }
        for k in (1..ASPECTS).rev() {
            self.cells[k - 1] = larger(self.cells[k - 1], self.cells[k] * shortened);
        }
    }

    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// Raises this demand to the density that `part` asks for.
    pub fn include(&mut self, part: &Self) {
        let scale = (self.rect.area() / part.rect.area()) as f32;
        for (k, cells) in self.cells.iter_mut().enumerate() {
            let wanted = k as i32 + self.shift - part.shift;
            let known = wanted.clamp(0, ASPECTS as i32 - 1);
            // Beyond the table, a cell fits into a larger one of the last known shape.
            let excess = match (wanted - known).abs() {
                0 => 1.0,
                beyond => std::f32::consts::SQRT_2.powi(beyond),
            };
            *cells = larger(
                *cells,
                (part.cells[known as usize] * scale * excess).min(LARGEST),
            );
        }
    }

    /// The columns and rows of entry `k`, before rounding.
    fn entry(&self, k: usize) -> [f32; 2] {
        let ratio = RATIOS[k] / self.skew;
        [
            (self.cells[k] * ratio).sqrt(),
            (self.cells[k] / ratio).sqrt(),
        ]
    }

    /// The cheapest columns and rows before rounding, at least one of each.
    pub fn ideal(&self) -> [f32; 2] {
        let (mut costs, unskew) = ([0.0; ASPECTS], self.skew.recip());
        // Squared, which saves the roots.
        for k in 0..ASPECTS {
            let columns = self.cells[k] * RATIOS[k] * unskew;
            let rows = self.cells[k] * INVERSE_RATIOS[k] * self.skew;
            costs[k] = larger(columns, 1.0) * larger(rows, 1.0) * BIASES[k];
        }
        let (mut best, mut least) = (0, costs[0]);
        for (k, &cost) in costs.iter().enumerate() {
            if cost < least {
                (best, least) = (k, cost);
            }
        }
        self.entry(best).map(|level| larger(level, 1.0))
    }

    /// The whole columns and rows with the fewest cells.
    pub fn levels(&self) -> [u32; 2] {
        let whole = |level: f32| {
            let floor = level.min(Ruler::MAX_STEPS as f32) as u32;
            (floor + u32::from((floor as f32) < level)).clamp(1, Ruler::MAX_STEPS)
        };
        let mut best = self.ideal().map(whole);
        if best.contains(&Ruler::MAX_STEPS) {
            return best;
        }
        for k in 1..ASPECTS {
            // No grid between two entries has fewer cells than both.
            if self.cells[k - 1].min(self.cells[k]) >= (best[0] * best[1]) as f32 {
                continue;
            }
            let (from, to) = (self.entry(k - 1), self.entry(k));
            let cost = |levels: [f32; 2]| larger(levels[0], 1.0) * larger(levels[1], 1.0);
            let beyond = larger(to[0], from[1]) > Ruler::MAX_STEPS as f32;
            if beyond || cost(from).min(cost(to)) >= (best[0] * best[1]) as f32 {
                continue;
            }
            // The admissible grids bulge toward the origin, so the chord between entries is safe.
            for columns in whole(from[0])..=whole(to[0]) {
                let share = ((columns as f32 - from[0]) / (to[0] - from[0])).min(1.0);
                let rows = whole(from[1] + share * (to[1] - from[1]));
                if columns * rows < best[0] * best[1] {
                    best = [columns, rows];
                }
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bend(uu: f32, uv: f32, vv: f32) -> Bend {
        Bend {
            uu: [uu, 0.0, 0.0, 0.0],
            uv: [uv, 0.0, 0.0, 0.0],
            vv: [vv, 0.0, 0.0, 0.0],
        }
    }

    #[test]
    fn levels_match_closed_forms() {
        let levels = |bend| Demand::of(Rect::WHOLE, &[bend]).levels();
        assert_eq!(levels(bend(0.0, 0.0, 0.0)), [1, 1]);
        assert_eq!(
            levels(bend(99.0, 0.0, 0.0)),
            [10, 1],
            "a cylinder needs no rows"
        );
        assert_eq!(
            levels(bend(49.9, 0.0, 49.9)),
            [10, 10],
            "a bowl's diagonal adds both parts"
        );
        assert_eq!(
            levels(bend(99.0, 0.0, -99.0)),
            [10, 10],
            "a saddle's diagonal is straight"
        );
    }

    #[test]
    fn merged_halves_ask_for_the_density_of_the_finer_one() {
        let [left, right] = Rect::WHOLE.halves(0);
        let mut whole = Demand::none(Rect::WHOLE);
        whole.include(&Demand::of(left, &[bend(24.0, 0.0, 0.0)]));
        whole.include(&Demand::of(right, &[bend(3.0, 0.0, 0.0)]));
        assert_eq!(whole.levels(), [10, 1]);
    }
}
