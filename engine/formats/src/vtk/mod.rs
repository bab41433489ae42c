//! VTK files, legacy and XML, as data sets that are not yet interpreted.

mod blocks;
mod cells;
mod legacy;
mod write;
mod xml;

pub use cells::Cells;
use glam::{DMat3, DVec3};
use versine_geometry::Aabb;
use versine_geometry::data::{Lattice, finite_range};
pub use write::{FieldFormat, write, write_grid};

use crate::Problem;
use crate::decode::single_byte;
use crate::limits::{self, MOST_POINTS};
pub use crate::numbers::{NumberType, Numbers};
use crate::text::quote;

/// Every array has a tuple for each point or cell, and cells refer only to points that exist.
#[derive(Clone, Debug, PartialEq)]
pub struct DataSet {
    pub shape: Shape,
    pub point_arrays: Vec<DataArray>,
    pub cell_arrays: Vec<DataArray>,
}

/// The points and cells of a grid are numbered with the first axis running fastest.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Regular(Lattice),
    /// The coordinates along x, y and z.
    Rectilinear([Vec<f64>; 3]),
    Curvilinear {
        dimensions: [usize; 3],
        points: Vec<DVec3>,
    },
    /// Also VTK's polygonal data.
    Unstructured {
        points: Vec<DVec3>,
        cells: Cells,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct DataArray {
    pub name: String,
    /// At least 1.
    pub components: usize,
    /// Tuple by tuple.
    pub values: Numbers,
}

/// Whether a file that starts with this text is one of VTK's.
pub(crate) fn recognise(start: &str) -> bool {
    let start = start.trim_start().to_ascii_lowercase();
    let is_legacy = start.starts_with('#') && start[1..].trim_start().starts_with("vtk datafile");
    is_legacy || start.starts_with('<') && start.contains("<vtkfile")
}

/// Reads .vtk, .vti, .vtr, .vts, .vtp or .vtu, and adds a warning for whatever it leaves out.
pub fn read(bytes: &[u8], warnings: &mut Vec<Problem>) -> Result<DataSet, Problem> {
    let bytes = single_byte(bytes);
    let set = if bytes.trim_ascii_start().starts_with(b"<") {
        xml::read(&bytes, warnings)
    } else {
        legacy::read(&bytes, warnings)
    }?;
    set.check()?;
    Ok(set)
}

impl DataSet {
    pub(crate) fn check(&self) -> Result<(), Problem> {
        let (points, cells) = (self.shape.point_count(), self.shape.cell_count());
        if points == 0 {
            return Err(Problem::new("there are no points"));
        }
        match &self.shape {
            Shape::Unstructured { cells, .. } => cells.check(points)?,
            Shape::Curvilinear { dimensions, .. } if node_count(*dimensions)? != points => {
                let message = format!("{points} points do not fill dimensions {dimensions:?}");
                return Err(Problem::new(message));
            }
            _ => {}
        }
        for (arrays, count) in [(&self.point_arrays, points), (&self.cell_arrays, cells)] {
            for array in arrays {
                let (components, found) = (array.components, array.values.len());
                if components == 0 || count.checked_mul(components) != Some(found) {
                    return Err(Problem::new(format!(
                        "expected {count} x {components} values in {}, but found {found}",
                        quote(&array.name)
                    )));
                }
            }
        }
        Ok(())
    }
}

impl Shape {
    /// Points along each axis of a grid.
    pub fn dimensions(&self) -> Option<[usize; 3]> {
        match self {
            Self::Regular(lattice) => Some(lattice.dimensions),
            Self::Rectilinear(axes) => Some(axes.each_ref().map(Vec::len)),
            Self::Curvilinear { dimensions, .. } => Some(*dimensions),
            Self::Unstructured { .. } => None,
        }
    }

    pub fn point_count(&self) -> usize {
        match self {
            Self::Curvilinear { points, .. } | Self::Unstructured { points, .. } => points.len(),
            _ => self.dimensions().iter().flatten().product(),
        }
    }

    pub fn cell_count(&self) -> usize {
        match self {
            Self::Unstructured { cells, .. } => cells.len(),
            _ => (self.dimensions().iter().flatten())
                .map(|&points| points.max(2) - 1)
                .product(),
        }
    }

    pub fn points(&self) -> Box<dyn Iterator<Item = DVec3> + '_> {
        match self {
            Self::Regular(lattice) => Box::new(lattice.positions()),
            Self::Rectilinear([xs, ys, zs]) => Box::new(zs.iter().flat_map(move |&z| {
                (ys.iter()).flat_map(move |&y| xs.iter().map(move |&x| DVec3::new(x, y, z)))
            })),
            Self::Curvilinear { points, .. } | Self::Unstructured { points, .. } => {
                Box::new(points.iter().copied())
            }
        }
    }

    /// Around the points that are finite.
    pub fn bounds(&self) -> Option<Aabb> {
        match self {
            Self::Regular(lattice) => Some(lattice.bounds()),
            Self::Rectilinear(axes) => {
                let [x, y, z] = axes.each_ref().map(|axis| {
                    finite_range(axis.iter().copied().filter(|&at| (at as f32).is_finite()))
                });
                let (x, y, z) = (x?, y?, z?);
                Aabb::around([0, 1].map(|end| DVec3::new(x[end], y[end], z[end])))
            }
            _ => Aabb::around(self.points().filter(|point| point.as_vec3().is_finite())),
        }
    }
}

impl DataArray {
    /// Of the values, or of the lengths where there are several components.
    pub fn range(&self) -> Option<[f64; 2]> {
        if self.components == 1 {
            return finite_range(self.values.iter());
        }
        let square = |k| self.values.get(k).powi(2);
        let length = |start| {
            (start..start + self.components)
                .map(square)
                .sum::<f64>()
                .sqrt()
        };
        finite_range((0..self.values.len()).step_by(self.components).map(length))
    }
}

pub(crate) fn node_count(dimensions: [usize; 3]) -> Result<usize, Problem> {
    limits::product(&dimensions, MOST_POINTS, "points")
}

/// The columns of `steps` lead from a point to its neighbours.
pub fn regular(dimensions: [usize; 3], origin: DVec3, steps: DMat3) -> Result<Shape, Problem> {
    node_count(dimensions)?;
    let lattice = Lattice::new(dimensions, origin, [0, 1, 2].map(|k| steps.col(k)));
    lattice.map(Shape::Regular).ok_or_else(|| {
        Problem::new("expected dimensions above zero, and finite spacings that span space")
    })
}

fn rectilinear(axes: [Vec<f64>; 3], dimensions: [usize; 3]) -> Result<Shape, Problem> {
    node_count(dimensions)?;
    let found = axes.each_ref().map(Vec::len);
    if found != dimensions {
        let message = format!("expected {dimensions:?} coordinates, but found {found:?}");
        return Err(Problem::new(message));
    }
    Ok(Shape::Rectilinear(axes))
}

fn to_points(numbers: &Numbers) -> Vec<DVec3> {
    let point = |k: usize| DVec3::from([0, 1, 2].map(|axis| numbers.get(3 * k + axis)));
    (0..numbers.len() / 3).map(point).collect()
}

fn left_out(name: &str) -> Problem {
    Problem::new(format!(
        "{} holds text or bits, and was left out",
        quote(name)
    ))
}
