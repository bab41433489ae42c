//! The cells of an unstructured data set.

use super::Numbers;
use crate::Problem;

/// Each cell has a type and its points, both as VTK numbers and orders them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    pub(super) types: Vec<u8>,
    ends: Vec<usize>,
    points: Vec<u32>,
}

impl Cells {
    pub const VERTEX: u8 = 1;
    pub const POLY_VERTEX: u8 = 2;
    pub const LINE: u8 = 3;
    pub const POLY_LINE: u8 = 4;
    pub const TRIANGLE: u8 = 5;
    pub const TRIANGLE_STRIP: u8 = 6;
    pub const POLYGON: u8 = 7;
    pub const PIXEL: u8 = 8;
    pub const QUAD: u8 = 9;
    pub const TETRAHEDRON: u8 = 10;
    pub const VOXEL: u8 = 11;
    pub const HEXAHEDRON: u8 = 12;
    pub const WEDGE: u8 = 13;
    pub const PYRAMID: u8 = 14;
    pub const PENTAGONAL_PRISM: u8 = 15;
    pub const HEXAGONAL_PRISM: u8 = 16;
    pub const QUADRATIC_TETRAHEDRON: u8 = 24;
    pub const QUADRATIC_HEXAHEDRON: u8 = 25;
    pub const QUADRATIC_WEDGE: u8 = 26;
    pub const QUADRATIC_PYRAMID: u8 = 27;
    pub const QUADRATIC_POLYGON: u8 = 36;
    /// Its faces are not kept, and what stands for its points differs between files.
    pub const POLYHEDRON: u8 = 42;

    pub fn tetrahedra(corners: Vec<[u32; 4]>) -> Self {
        Self {
            types: vec![Self::TETRAHEDRON; corners.len()],
            ends: (1..=corners.len()).map(|cell| 4 * cell).collect(),
            points: corners.into_flattened(),
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The type and the points of each cell. Types with a fixed number of points have that many.
    pub fn iter(&self) -> impl Iterator<Item = (u8, &[u32])> {
        let spans = [0].iter().chain(&self.ends).zip(&self.ends);
        let points = spans.map(|(&start, &end)| &self.points[start..end]);
        self.types.iter().copied().zip(points)
    }

    /// Adds cells from where each ends in `points`, whose indices count from `first_point`.
    pub(super) fn extend(
        &mut self,
        ends: impl Iterator<Item = f64>,
        points: &Numbers,
        first_point: usize,
    ) -> Result<(), Problem> {
        let mut start = 0;
        for end in ends {
            if !(start as f64..=points.len() as f64).contains(&end) {
                let message = format!("expected an offset from {start} to {}", points.len());
                return Err(Problem::new(message).about("cell", self.len(), ""));
            }
            self.push((start..end as usize).map(|k| points.get(k)), first_point);
            start = end as usize;
        }
        Ok(())
    }

    /// Adds cells from a list in which each starts with its number of points.
    pub(super) fn extend_counted(&mut self, list: &Numbers) -> Result<(), Problem> {
        let mut items = list.iter();
        while let Some(count) = items.next() {
            if !(0.0..=items.len() as f64).contains(&count) {
                let message = format!("it has {count} points, but the list ends sooner");
                return Err(Problem::new(message).about("cell", self.len(), ""));
            }
            self.push(items.by_ref().take(count as usize), 0);
        }
        Ok(())
    }

    fn push(&mut self, points: impl Iterator<Item = f64>, first_point: usize) {
        // A negative index becomes one that `check` refuses.
        let index = |point: f64| match point >= 0.0 {
            true => (point + first_point as f64) as u32,
            false => u32::MAX,
        };
        self.points.extend(points.map(index));
        self.ends.push(self.points.len());
    }

    /// Gives a type to the cells that have none. Polygonal data states only the general one.
    pub(super) fn fill_types(&mut self, general: u8) {
        for cell in self.types.len()..self.len() {
            let start = cell.checked_sub(1).map_or(0, |before| self.ends[before]);
            self.types.push(match (general, self.ends[cell] - start) {
                (Self::POLY_VERTEX, 1) => Self::VERTEX,
                (Self::POLY_LINE, 2) => Self::LINE,
                (Self::POLYGON, 3) => Self::TRIANGLE,
                (Self::POLYGON, 4) => Self::QUAD,
                _ => general,
            });
        }
    }

    pub(super) fn check(&self, point_count: usize) -> Result<(), Problem> {
        if self.types.len() != self.len() {
            let (cells, types) = (self.len(), self.types.len());
            let message = format!("expected {cells} cell types, but found {types}");
            return Err(Problem::new(message));
        }
        for (cell, (kind, points)) in self.iter().enumerate() {
            let is_stray = |&point: &u32| point as usize >= point_count;
            let message = match fixed_size(kind) {
                Some(size) if size != points.len() => {
                    format!("type {kind} has {size} points, not {}", points.len())
                }
                _ if kind != Self::POLYHEDRON && points.iter().any(is_stray) => {
                    format!("expected points numbered from 0 to {}", point_count - 1)
                }
                _ => continue,
            };
            return Err(Problem::new(message).about("cell", cell, ""));
        }
        Ok(())
    }
}

fn fixed_size(kind: u8) -> Option<usize> {
    Some(match kind {
        Cells::VERTEX => 1,
        Cells::LINE => 2,
        Cells::TRIANGLE => 3,
        Cells::PIXEL | Cells::QUAD | Cells::TETRAHEDRON => 4,
        Cells::PYRAMID => 5,
        Cells::WEDGE => 6,
        Cells::VOXEL | Cells::HEXAHEDRON => 8,
        Cells::QUADRATIC_TETRAHEDRON | Cells::PENTAGONAL_PRISM => 10,
        Cells::HEXAGONAL_PRISM => 12,
        Cells::QUADRATIC_PYRAMID => 13,
        Cells::QUADRATIC_WEDGE => 15,
        Cells::QUADRATIC_HEXAHEDRON => 20,
        _ => return None,
    })
}
