//! What `info` tells about a data file.

use glam::DVec3;
use serde_json::{Value, json};
use versine_geometry::Aabb;
use versine_geometry::data::finite_range;

use super::{Data, Kind};
use crate::vtk::DataSet;

/// A VTK or NRRD file is described as it is stored, before any resampling.
#[derive(Clone, Debug, PartialEq)]
pub struct Facts {
    pub kind: Kind,
    pub bounds: Aabb,
    pub points: Option<usize>,
    /// After splitting.
    pub tetrahedra: Option<usize>,
    pub dimensions: Option<Vec<usize>>,
    /// Of what is shown first: heights, the chosen array or its lengths, or an image's colours.
    pub range: Option<[f64; 2]>,
    pub arrays: Vec<String>,
}

impl Facts {
    /// The object of `info --json`, without the keys that do not apply.
    pub fn to_json(&self) -> Value {
        let mut json = json!({
            "kind": self.kind.name(),
            "bounds": [self.bounds.lo.to_array(), self.bounds.hi.to_array()],
            "points": self.points,
            "tetrahedra": self.tetrahedra,
            "dimensions": self.dimensions,
            "range": self.range,
            "arrays": Some(&self.arrays).filter(|arrays| !arrays.is_empty()),
        });
        if let Some(object) = json.as_object_mut() {
            object.retain(|_, value| !value.is_null());
        }
        json
    }

    pub(super) fn of(data: &Data) -> Self {
        let none = Self {
            kind: data.kind(),
            bounds: Aabb::default(),
            points: None,
            tetrahedra: None,
            dimensions: None,
            range: None,
            arrays: Vec::new(),
        };
        match data {
            Data::Terrain(grid) => Self {
                bounds: grid.bounds().unwrap_or_default(),
                dimensions: Some(grid.dimensions.into()),
                range: grid.range(),
                ..none
            },
            Data::Points(cloud) => Self {
                bounds: cloud.bounds,
                points: Some(cloud.offsets.len()),
                range: cloud.columns.first().and_then(|column| column.range()),
                arrays: cloud.columns.iter().map(|c| c.name.clone()).collect(),
                ..none
            },
            Data::Image(image) => {
                let size = DVec3::new(image.width as f64, image.height as f64, 0.0);
                let levels = image.pixels().flat_map(|[r, g, b, _]| [r, g, b]);
                Self {
                    bounds: Aabb::between(DVec3::ZERO, size),
                    dimensions: Some(vec![image.width, image.height]),
                    range: finite_range(levels.map(f64::from)),
                    ..none
                }
            }
            Data::Flow(grid) | Data::Volume(grid) | Data::Field(grid) => Self {
                bounds: grid.lattice.bounds(),
                points: Some(grid.lattice.node_count()),
                dimensions: Some(without_flat_z(grid.lattice.dimensions)),
                range: grid.arrays.first().and_then(|array| array.range()),
                arrays: grid.arrays.iter().map(|a| a.name.clone()).collect(),
                ..none
            },
            // These are described by the data set that they came from.
            Data::Cells(_) => none,
        }
    }

    /// `chosen` counts the arrays of the points, then those of the cells. It is listed first.
    pub(super) fn of_set(set: &DataSet, chosen: Option<usize>) -> Self {
        let mut arrays: Vec<_> = set.point_arrays.iter().chain(&set.cell_arrays).collect();
        if let Some(chosen) = chosen {
            arrays[..=chosen].rotate_right(1);
        }
        Self {
            kind: Kind::Field,
            bounds: set.shape.bounds().unwrap_or_default(),
            points: Some(set.shape.point_count()),
            tetrahedra: None,
            dimensions: set.shape.dimensions().map(without_flat_z),
            range: arrays.first().and_then(|array| array.range()),
            arrays: arrays.iter().map(|array| array.name.clone()).collect(),
        }
    }
}

fn without_flat_z(dimensions: [usize; 3]) -> Vec<usize> {
    dimensions[..if dimensions[2] == 1 { 2 } else { 3 }].into()
}
