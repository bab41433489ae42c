//! Points with values and colours.

use glam::{DVec3, Vec3};

use super::{finite_range, narrow};
use crate::Aabb;

/// `columns` and `colours` have one entry for each point.
#[derive(Clone, Debug, PartialEq)]
pub struct PointCloud {
    pub bounds: Aabb,
    /// From [`Self::centre`], so that map coordinates keep their detail.
    pub offsets: Vec<Vec3>,
    pub columns: Vec<Column>,
    /// Red, green and blue in sRGB.
    pub colours: Option<Vec<[u8; 3]>>,
}

/// A value for each point. It is kept as an offset, so that time stamps keep their detail.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    base: f64,
    offsets: Vec<f32>,
    range: Option<[f64; 2]>,
}

impl PointCloud {
    /// The positions must be finite. `None` if there are none.
    pub fn new(positions: &[DVec3], columns: Vec<Column>) -> Option<Self> {
        let bounds = Aabb::around(positions.iter().copied())?;
        let centre = bounds.centre();
        Some(Self {
            bounds,
            offsets: positions.iter().map(|&p| (p - centre).as_vec3()).collect(),
            columns,
            colours: None,
        })
    }

    pub fn centre(&self) -> DVec3 {
        self.bounds.centre()
    }

    pub fn position(&self, index: usize) -> DVec3 {
        self.centre() + self.offsets[index].as_dvec3()
    }
}

impl Column {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            base: 0.0,
            offsets: Vec::new(),
            range: None,
        }
    }

    pub fn push(&mut self, value: f64) {
        if value.is_finite() {
            if self.range.is_none() {
                self.base = value;
            }
            let [lo, hi] = self.range.unwrap_or([value; 2]);
            self.range = finite_range([lo, hi, value]);
        }
        self.offsets.push(narrow(value - self.base));
    }

    /// Exact, and `None` if every value is missing.
    pub fn range(&self) -> Option<[f64; 2]> {
        self.range
    }

    /// The value of one point.
    pub fn value(&self, point: usize) -> f64 {
        self.base + f64::from(self.offsets[point])
    }

    /// Each is right to a ten-millionth of the range's width.
    pub fn values(&self) -> impl ExactSizeIterator<Item = f64> {
        self.offsets.iter().map(|&step| self.base + f64::from(step))
    }
}
