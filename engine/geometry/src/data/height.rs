//! Terrain as heights on a regular grid.

use glam::{DVec2, DVec3};

use super::finite_range;
use crate::{Aabb, Rect};

/// On a sphere of the Earth's mean radius.
const METRES_PER_DEGREE: f64 = 6_371_008.8 * std::f64::consts::PI / 180.0;

/// x points east, y north and z up.
#[derive(Clone, Debug, PartialEq)]
pub struct HeightGrid {
    /// Columns and rows, both at least 1.
    pub dimensions: [usize; 2],
    /// Where the south-west sample lies.
    pub origin: DVec2,
    /// From one sample to the next. Both are positive.
    pub cell: DVec2,
    /// Row by row from the south, each from the west. NaN is no data.
    pub heights: Vec<f32>,
    /// The longitudes and latitudes of the outer samples, if the grid came in degrees.
    pub degrees: Option<Rect>,
    /// False if the file gives no cell size, so that heights and distances have unrelated units.
    pub is_to_scale: bool,
}

impl HeightGrid {
    /// From samples that start at `first` and advance by `step`, which may point either way.
    /// `None` unless the heights fill whole rows and the cells have a finite size.
    pub fn new(columns: usize, mut heights: Vec<f32>, first: DVec2, step: DVec2) -> Option<Self> {
        let rows = heights.len().checked_div(columns)?;
        let last = first + step * DVec2::new(columns as f64 - 1.0, rows as f64 - 1.0);
        let is_placed = last.is_finite() && step.cmpne(DVec2::ZERO).all();
        if rows == 0 || rows * columns != heights.len() || !is_placed {
            return None;
        }
        if step.y < 0.0 {
            heights.reverse();
        }
        if (step.x < 0.0) != (step.y < 0.0) {
            heights.chunks_mut(columns).for_each(<[f32]>::reverse);
        }
        Some(Self {
            dimensions: [columns, rows],
            origin: first.min(last),
            cell: step.abs(),
            heights,
            degrees: None,
            is_to_scale: true,
        })
    }

    /// Takes x and y as longitude and latitude, and turns them into metres that are true along
    /// every meridian and along the middle parallel.
    pub fn convert_degrees(&mut self) {
        let extent = self.extent();
        let shrink = extent.centre().y.to_radians().cos().max(1e-6);
        let scale = DVec2::new(shrink, 1.0) * METRES_PER_DEGREE;
        self.origin *= scale;
        self.cell *= scale;
        self.degrees = Some(extent);
    }

    pub fn height(&self, column: usize, row: usize) -> f32 {
        self.heights[row * self.dimensions[0] + column]
    }

    pub fn position(&self, column: usize, row: usize) -> DVec3 {
        let place = self.origin + self.cell * DVec2::new(column as f64, row as f64);
        place.extend(self.height(column, row).into())
    }

    /// From the first sample to the last.
    pub fn extent(&self) -> Rect {
        let [columns, rows] = self.dimensions;
        Rect::between(self.origin, self.position(columns - 1, rows - 1).truncate())
    }

    /// `None` if there is no data at all.
    pub fn range(&self) -> Option<[f64; 2]> {
        finite_range(self.heights.iter().map(|&height| height.into()))
    }

    /// Around the samples that have data.
    pub fn bounds(&self) -> Option<Aabb> {
        let [columns, rows] = self.dimensions;
        let places = (0..rows).flat_map(|row| (0..columns).map(move |k| self.position(k, row)));
        Aabb::around(places.filter(|place| place.z.is_finite()))
    }
}
