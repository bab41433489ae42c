//! Blocks of cells, which rays leap over where nothing in them can be seen.

use glam::DVec3;
use rayon::prelude::*;

/// The least cells along a brick, and the most bricks along the grid.
const LEAST_SIDE: usize = 4;
const MOST_BRICKS: usize = 64;
/// The byte that stands for a distance of zero.
const ZERO: u8 = 128;

pub(super) struct Bricks {
    /// In cells.
    pub side: usize,
    pub counts: [usize; 3],
    /// The least and the greatest value in each. Those of a brick of holes are the wrong way round.
    ranges: Vec<[f32; 2]>,
}

pub(super) struct Occupancy {
    /// The texels of `clearances` in march.glsl.
    pub clearances: Vec<u8>,
    /// The indices around all occupied bricks, if there are any.
    pub reach: Option<[DVec3; 2]>,
}

impl Bricks {
    /// The grid has at least two nodes each way, and NaN for holes.
    pub fn new(values: &[f32], dimensions: [usize; 3]) -> Self {
        puffin::profile_function!();
        let [nx, ny, nz] = dimensions;
        let side = nx.max(ny).max(nz).div_ceil(MOST_BRICKS).max(LEAST_SIDE);
        let counts = dimensions.map(|nodes| (nodes - 1).div_ceil(side));
        let range = |brick: usize| {
            let at = unpacked(brick, counts);
            let [xs, ys, zs] =
                [0, 1, 2].map(|k| at[k] * side..((at[k] + 1) * side + 1).min(dimensions[k]));
            let mut range = [f32::INFINITY, f32::NEG_INFINITY];
            for row in zs.flat_map(|z| ys.clone().map(move |y| (z * ny + y) * nx)) {
                for &value in &values[row + xs.start..row + xs.end] {
                    range = [range[0].min(value), range[1].max(value)];
                }
            }
            range
        };
        let ranges = (0..counts.iter().product())
            .into_par_iter()
            .map(range)
            .collect();
        Self {
            side,
            counts,
            ranges,
        }
    }

    pub fn occupancy(&self, shows: impl Fn([f32; 2]) -> bool) -> Occupancy {
        puffin::profile_function!();
        let occupied: Vec<bool> = self
            .ranges
            .iter()
            .map(|&range| range[0] <= range[1] && shows(range))
            .collect();
        let corners = (0..occupied.len())
            .filter(|&brick| occupied[brick])
            .map(|brick| {
                let lo = DVec3::from(unpacked(brick, self.counts).map(|index| index as f64));
                [lo, lo + 1.0].map(|corner| corner * self.side as f64)
            });
        let signed = |(distance, &occupied): (u8, &bool)| {
            if occupied {
                ZERO - distance
            } else {
                ZERO + distance
            }
        };
        Occupancy {
            reach: corners.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]),
            clearances: self
                .distances(&occupied)
                .into_iter()
                .zip(&occupied)
                .map(signed)
                .collect(),
        }
    }

    /// The king's moves from each brick to the nearest of the other sort, by a sweep each way.
    fn distances(&self, occupied: &[bool]) -> Vec<u8> {
        let [nx, ny, nz] = self.counts;
        let mut distances = vec![ZERO - 1; occupied.len()];
        for brick in (0..occupied.len()).chain((0..occupied.len()).rev()) {
            let [i, j, k] = unpacked(brick, self.counts);
            let near = |index: usize, count: usize| index.saturating_sub(1)..(index + 2).min(count);
            let mut nearest = distances[brick] - 1;
            for z in near(k, nz) {
                for y in near(j, ny) {
                    for x in near(i, nx) {
                        let other = (z * ny + y) * nx + x;
                        nearest = nearest.min(if occupied[other] == occupied[brick] {
                            distances[other]
                        } else {
                            0
                        });
                    }
                }
            }
            distances[brick] = nearest + 1;
        }
        distances
    }
}

fn unpacked(brick: usize, [nx, ny, _]: [usize; 3]) -> [usize; 3] {
    [brick % nx, brick / nx % ny, brick / (nx * ny)]
}
