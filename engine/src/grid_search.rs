//! Searches for the cheapest uniform grid that keeps a tolerance.
//!
//! Trial grids are judged on the CPU at the middles of their edges, where a smooth surface is
//! furthest from its triangles.

use glam::DVec3;
use rayon::prelude::*;

use crate::base::lens::Lens;
use crate::base::stats::DEPTH_ALLOWANCE;
use crate::kinds::parametric::Group;
use crate::render::capture::pixel_errors;
use crate::scene::lens_for;
use crate::surface::chart::Chart;
use crate::surface::tessellation::lattice::{FULL, Ruler};
use crate::surface::tessellation::{Forest, Gauge};
use crate::{Result, Scene, Settings};

/// No larger grid is tried.
const MOST_CELLS: f64 = 6e6;
/// Changes of shape that are tried, as factors on the columns, from coarse to fine.
const RESHAPES: [f64; 3] = [1.4, 1.15, 1.05];
/// Rows with less than this share of the first grid's worst error are not judged again.
const NEGLIGIBLE: f64 = 1.0 / 64.0;

impl Scene {
    /// For each shown surface, the columns and rows of the cheapest grid found that keeps the
    /// tolerance of `views[0]` in all of them, or else of the finest that was tried. It is an
    /// estimate: measure it with [`Renderer::verify`](crate::Renderer::verify).
    pub fn cheapest_grids(&self, views: &[Settings]) -> Result<Vec<[u32; 2]>> {
        puffin::profile_function!();
        let mut searches: Vec<GridSearch> = Vec::new();
        for settings in views {
            let plots = self.stage(settings)?;
            let lens = lens_for(&self.camera(settings)?, settings, &plots);
            let gauge = Gauge::on_screen(lens, settings.tolerance)
                .within(-lens.size / 2.0, lens.size / 2.0);
            let groups = Group::all(&plots);
            let each_plot = groups.iter().flat_map(|group| {
                group
                    .runs()
                    .into_iter()
                    .map(|run| &group.atlas.charts()[run])
            });
            for (k, charts) in each_plot.enumerate() {
                if k == searches.len() {
                    searches.push(GridSearch {
                        views: Vec::new(),
                        tolerance: settings.tolerance,
                        start: [1; 2],
                        notable: Vec::new(),
                    });
                }
                let planned = Forest::default().uniform_grid(charts, &gauge);
                searches[k].start = [0, 1].map(|axis| searches[k].start[axis].max(planned[axis]));
                searches[k]
                    .views
                    .extend(charts.iter().map(|chart| (chart.clone(), lens)));
            }
        }
        Ok(searches.iter_mut().map(GridSearch::run).collect())
    }
}

struct GridSearch {
    views: Vec<(std::sync::Arc<Chart>, Lens)>,
    tolerance: f64,
    /// A grid that resolves every feature. One far coarser could step over a spike and look fine.
    start: [u32; 2],
    /// For each view, whether each row of the first grid has an error that could decide.
    notable: Vec<Vec<bool>>,
}

impl GridSearch {
    fn run(&mut self) -> [u32; 2] {
        let cells = |grid: [u32; 2]| u64::from(grid[0]) * u64::from(grid[1]);
        let start = self.start.map(f64::from);
        let errors = self.errors(self.whole(start));
        let least = NEGLIGIBLE * errors.iter().flatten().copied().fold(0.0, f64::max);
        let notable = |rows: &Vec<f64>| rows.iter().map(|&error| error >= least).collect();
        self.notable = errors.iter().map(notable).collect();
        let Some(mut best) = self.scaled_to_fit(start) else {
            return self.whole(start);
        };
        for factor in RESHAPES
            .into_iter()
            .flat_map(|factor| [factor, factor.recip()])
        {
            let reshaped =
                |[columns, rows]: [u32; 2]| [f64::from(columns) * factor, f64::from(rows) / factor];
            while let Some(grid) = self
                .scaled_to_fit(reshaped(best))
                .filter(|&grid| cells(grid) < cells(best))
            {
                best = grid;
            }
        }
        for axis in 0..2 {
            let fewer = |mut grid: [u32; 2]| {
                grid[axis] -= grid[axis].div_ceil(100);
                Some(grid)
                    .filter(|grid| 3 * grid[axis] >= self.start[axis] && self.excess(*grid) <= 1.0)
            };
            while let Some(grid) = fewer(best) {
                best = grid;
            }
        }
        best
    }

    /// About the coarsest grid of this shape that passes. Errors fall with the square of the size.
    fn scaled_to_fit(&self, mut shape: [f64; 2]) -> Option<[u32; 2]> {
        let mut passed = None;
        for _ in 0..6 {
            let grid = self.whole(shape);
            let excess = self.excess(grid);
            if excess <= 1.0 {
                passed = Some(grid);
            }
            shape = grid.map(|count| f64::from(count) * (1.003 * excess.sqrt()).clamp(0.5, 2.0));
            if (0.98..=1.0).contains(&excess)
                || [Some(grid), passed].contains(&Some(self.whole(shape)))
            {
                break;
            }
        }
        passed
    }

    fn whole(&self, shape: [f64; 2]) -> [u32; 2] {
        let shrink = (shape[0] * shape[1] / MOST_CELLS).sqrt().max(1.0);
        [0, 1].map(|axis| {
            ((shape[axis].max(f64::from(self.start[axis]) / 3.0) / shrink).ceil() as u32)
                .clamp(1, Ruler::MAX_STEPS)
        })
    }

    /// The worst error of a grid, in tolerances.
    fn excess(&self, grid: [u32; 2]) -> f64 {
        self.errors(grid).into_iter().flatten().fold(0.0, f64::max) / self.tolerance
    }

    /// For each view and each row.
    fn errors(&self, grid: [u32; 2]) -> Vec<Vec<f64>> {
        let rows = |(view, (chart, lens)): (usize, &(std::sync::Arc<Chart>, Lens))| {
            let halves = |axis: usize, k: u32| {
                chart.parameters([f64::from(FULL) * f64::from(k) / f64::from(2 * grid[axis]); 2])
                    [axis]
            };
            let us: Vec<f64> = (0..=2 * grid[0]).map(|k| halves(0, k)).collect();
            let row = |j: u32| {
                if self.is_notable(view, j as usize, grid[1] as usize) {
                    row_error(chart, lens, &us, [0, 1, 2].map(|k| halves(1, 2 * j + k)))
                } else {
                    0.0
                }
            };
            (0..grid[1]).into_par_iter().map(row).collect()
        };
        self.views.par_iter().enumerate().map(rows).collect()
    }

    fn is_notable(&self, view: usize, row: usize, rows: usize) -> bool {
        self.notable.get(view).is_none_or(|first| {
            first[row * first.len() / rows..((row + 1) * first.len()).div_ceil(rows)]
                .contains(&true)
        })
    }
}

/// `us` and `vs` hold the vertices of one row of cells and the points halfway between them.
fn row_error(chart: &Chart, lens: &Lens, us: &[f64], vs: [f64; 3]) -> f64 {
    let count = 3 * us.len();
    let mut out = vec![0.0; 3 * count];
    chart.map.position_grid(us, &vs, &mut out);
    let point = |i: usize, j: usize| {
        DVec3::from([0, 1, 2].map(|axis| out[axis * count + j * us.len() + i]))
    };
    let error = |[i, j, k, l]: [usize; 4]| {
        let truth = point((i + k) / 2, (j + l) / 2);
        let errors = pixel_errors(lens, truth, point(i, j).midpoint(point(k, l)))
            .filter(|_| chart.clip.contains(truth));
        errors.map_or(0.0, |[screen, depth]| screen.max(depth / DEPTH_ALLOWANCE))
    };
    let edges = |i: usize| {
        [
            [i, 0, i + 2, 0],
            [i, 2, i + 2, 2],
            [i, 0, i, 2],
            [i + 2, 0, i + 2, 2],
            [i + 2, 0, i, 2],
        ]
    };
    (0..us.len() - 1)
        .step_by(2)
        .flat_map(edges)
        .map(error)
        .fold(0.0, f64::max)
}
