//! Scenes from a program's own arrays.

use std::sync::Arc;

use glam::{DMat3, DVec3};
use versine_formats::Problem;
use versine_formats::data::{self, Kind};
use versine_formats::mesh::{MeshFile, Property, Values};
use versine_formats::vtk::{self, Cells, DataArray, DataSet, NumberType, Numbers, Shape};
use versine_geometry::data::narrow;
use versine_geometry::mesh::TriangleMesh;

use crate::kinds::mesh::MeshModel;
use crate::scene::file::{Loaded, Payload};
use crate::{Axis, Error, Result, Scene};

/// The name of the array that a grid is made with.
const VALUES: &str = "values";
const CHANNELS: [&str; 3] = ["red", "green", "blue"];

/// Arrays to draw, for [`Scene::from_dataset`], which checks them.
///
/// Numbers may be of any type that converts to `f64`, and are copied. NaN marks what is missing.
/// The z axis is up. In a grid x runs fastest, then y, then z.
#[derive(Clone, Debug)]
#[must_use]
pub struct Dataset {
    geometry: Geometry,
    arrays: Vec<DataArray>,
    colors: Option<Vec<[u8; 3]>>,
    origin: Option<DVec3>,
    spacing: Option<DVec3>,
}

#[derive(Clone, Debug)]
enum Geometry {
    Points(Vec<DVec3>),
    Triangles(Vec<DVec3>, Vec<[u32; 3]>),
    Tetrahedra(Vec<DVec3>, Vec<[u32; 4]>),
    Heights([usize; 2]),
    /// Without a kind, its shape decides between a flow and a field.
    Grid([usize; 3], Option<Kind>),
}

impl Dataset {
    /// A point cloud.
    pub fn points<T: Copy + Into<f64>>(positions: &[[T; 3]]) -> Self {
        Self::new(Geometry::Points(vectors(positions)))
    }

    /// A mesh, whose triangles count its positions from 0.
    pub fn triangles<T: Copy + Into<f64>>(positions: &[[T; 3]], triangles: &[[u32; 3]]) -> Self {
        Self::new(Geometry::Triangles(vectors(positions), triangles.to_vec()))
    }

    /// A solid, whose tetrahedra count its positions from 0.
    pub fn tetrahedra<T: Copy + Into<f64>>(positions: &[[T; 3]], tetrahedra: &[[u32; 4]]) -> Self {
        Self::new(Geometry::Tetrahedra(
            vectors(positions),
            tetrahedra.to_vec(),
        ))
    }

    /// Terrain, with so many samples along x and y. Until it has a spacing, its heights are
    /// scaled to suit its width.
    pub fn heights<T: Copy + Into<f64>>(dimensions: [usize; 2], heights: &[T]) -> Self {
        Self::new(Geometry::Heights(dimensions)).with_values(VALUES, heights)
    }

    /// A volume, with so many samples along x, y and z. Its array is named `values`.
    pub fn volume<T: Copy + Into<f64>>(dimensions: [usize; 3], values: &[T]) -> Self {
        Self::new(Geometry::Grid(dimensions, Some(Kind::Volume))).with_values(VALUES, values)
    }

    /// The same with vectors. With one sample along an axis, it is a flow in the plane.
    pub fn vector_field<T: Copy + Into<f64>>(dimensions: [usize; 3], vectors: &[[T; 3]]) -> Self {
        Self::new(Geometry::Grid(dimensions, None)).with_vectors(VALUES, vectors)
    }

    /// Adds a number for each position or sample, which the setting `color` can name. Terrain
    /// takes none.
    pub fn with_values<T: Copy + Into<f64>>(self, name: &str, values: &[T]) -> Self {
        self.with_array(name, 1, values)
    }

    /// Adds a vector for each, to points, tetrahedra or a grid in space. Tetrahedra show the
    /// array that was added first.
    pub fn with_vectors<T: Copy + Into<f64>>(self, name: &str, vectors: &[[T; 3]]) -> Self {
        self.with_array(name, 3, vectors.as_flattened())
    }

    /// Gives each position of a point cloud or a mesh a colour in sRGB.
    pub fn with_colors(mut self, colors: &[[u8; 3]]) -> Self {
        self.colors = Some(colors.to_vec());
        self
    }

    /// Puts the first sample of a grid here, and not at zero. Heights count from its z.
    pub fn with_origin(mut self, origin: [f64; 3]) -> Self {
        self.origin = Some(origin.into());
        self
    }

    /// The steps between the samples of a grid, in place of 1. Heights are multiplied by its z.
    pub fn with_spacing(mut self, spacing: [f64; 3]) -> Self {
        self.spacing = Some(spacing.into());
        self
    }

    fn new(geometry: Geometry) -> Self {
        Self {
            geometry,
            arrays: Vec::new(),
            colors: None,
            origin: None,
            spacing: None,
        }
    }

    fn with_array<T: Copy + Into<f64>>(mut self, name: &str, components: usize, all: &[T]) -> Self {
        // Grids are large, and are drawn from `f32` in any case.
        let kind = match self.geometry {
            Geometry::Grid(..) => NumberType::F32,
            _ => NumberType::F64,
        };
        let mut values = Numbers::new(kind);
        for &value in all {
            values.push(value.into());
        }
        self.arrays.push(DataArray {
            name: name.to_owned(),
            components,
            values,
        });
        self
    }

    /// Refuses what would be left out or misread.
    fn check(&self) -> std::result::Result<(), String> {
        let has_vectors = self.arrays.iter().any(|array| array.components > 1);
        let (count, corners): (Option<usize>, &[u32]) = match &self.geometry {
            Geometry::Points(positions) => (Some(positions.len()), &[]),
            Geometry::Triangles(..) if has_vectors => return Err("a mesh takes no vectors".into()),
            Geometry::Triangles(all, cells) => (Some(all.len()), cells.as_flattened()),
            Geometry::Tetrahedra(all, cells) => (Some(all.len()), cells.as_flattened()),
            Geometry::Heights(_) if self.arrays.len() > 1 => {
                return Err("terrain takes no array but its heights".into());
            }
            Geometry::Heights([x, y]) => (x.checked_mul(*y), &[]),
            Geometry::Grid([x, y, z], _) => {
                (x.checked_mul(*y).and_then(|xy| xy.checked_mul(*z)), &[])
            }
        };
        let count = count.ok_or("the dimensions are too large")?;
        let (is_grid, has_cells, takes_colors) = match self.geometry {
            Geometry::Points(_) => (false, false, true),
            Geometry::Triangles(..) => (false, true, true),
            Geometry::Tetrahedra(..) => (false, true, false),
            Geometry::Heights(_) | Geometry::Grid(..) => (true, false, false),
        };
        if count == 0 || (has_cells && corners.is_empty()) {
            return Err("there is nothing to draw".into());
        }
        if let Some(stray) = corners.iter().find(|&&corner| corner as usize >= count) {
            let last = count - 1;
            return Err(format!("expected indices from 0 to {last}, found {stray}"));
        }
        if !is_grid && self.origin.or(self.spacing).is_some() {
            return Err("only a grid takes an origin or a spacing".into());
        }
        if !takes_colors && self.colors.is_some() {
            return Err("only points and meshes take colours".into());
        }
        self.check_arrays(count)
    }

    fn check_arrays(&self, count: usize) -> std::result::Result<(), String> {
        let arrays = (self.arrays.iter())
            .map(|array| (array.name.as_str(), array.values.len() / array.components));
        let mut names: Vec<&str> = Vec::new();
        if let Some(colors) = &self.colors {
            if colors.len() != count {
                return Err(format!("expected {count} colours, found {}", colors.len()));
            }
            names.extend(CHANNELS);
        }
        for (name, found) in arrays {
            if found != count {
                return Err(format!(
                    "expected {count} entries in `{name}`, found {found}"
                ));
            }
            if name.trim().is_empty() || names.contains(&name) {
                return Err(format!("an array needs a name of its own, found `{name}`"));
            }
            names.push(name);
        }
        Ok(())
    }

    fn load(self) -> std::result::Result<Loaded, Problem> {
        self.check().map_err(Problem::new)?;
        let (origin, steps) = (
            self.origin.unwrap_or_default(),
            self.spacing.unwrap_or(DVec3::ONE),
        );
        let mut arrays = self.arrays;
        let (shape, kind) = match self.geometry {
            Geometry::Triangles(positions, triangles) => {
                let colors = self.colors.into_iter().flatten();
                let mesh = TriangleMesh {
                    positions,
                    triangles,
                    colors: colors.map(|[r, g, b]| [r, g, b, u8::MAX]).collect(),
                };
                return load_mesh(mesh, &arrays);
            }
            Geometry::Heights([columns, _]) => {
                let given = arrays.iter().flat_map(|array| array.values.iter());
                let heights = given
                    .map(|height| narrow(origin.z + steps.z * height))
                    .collect();
                let step = self.spacing.map(DVec3::truncate);
                return Ok(data::from_heights(columns, heights, origin.truncate(), step)?.into());
            }
            Geometry::Points(points) => {
                arrays.extend(self.colors.as_deref().into_iter().flat_map(channels));
                let cells = Cells::default();
                (Shape::Unstructured { points, cells }, Some(Kind::Points))
            }
            Geometry::Tetrahedra(points, corners) => {
                let cells = Cells::tetrahedra(corners);
                (Shape::Unstructured { points, cells }, None)
            }
            Geometry::Grid(dimensions, kind) => (
                vtk::regular(dimensions, origin, DMat3::from_diagonal(steps))?,
                kind,
            ),
        };
        let set = DataSet {
            shape,
            point_arrays: arrays,
            cell_arrays: Vec::new(),
        };
        Ok(data::from_set(set, kind)?.into())
    }
}

impl Scene {
    /// A scene of one plot called `name`. It is drawn as a file with the same data would be, and
    /// [`Scene::warnings`] says what was left out.
    pub fn from_dataset(name: &str, dataset: Dataset) -> Result<Self> {
        puffin::profile_function!();
        let refuse = |problem: Problem| Error::Invalid(format!("{name}: {problem}"));
        let loaded = dataset.load().map_err(refuse)?;
        crate::open::scene_of(name, name, loaded).map_err(refuse)
    }
}

fn vectors<T: Copy + Into<f64>>(positions: &[[T; 3]]) -> Vec<DVec3> {
    let vector = |position: &[T; 3]| DVec3::from(position.map(Into::into));
    positions.iter().map(vector).collect()
}

/// They run up to 1, since a cloud takes dark levels out of 255 for bright ones out of 1.
fn channels(colors: &[[u8; 3]]) -> [DataArray; 3] {
    [0, 1, 2].map(|channel| {
        let mut values = Numbers::new(NumberType::F32);
        for color in colors {
            values.push(f64::from(color[channel]) / 255.0);
        }
        DataArray {
            name: CHANNELS[channel].to_owned(),
            components: 1,
            values,
        }
    })
}

fn load_mesh(mesh: TriangleMesh, arrays: &[DataArray]) -> std::result::Result<Loaded, Problem> {
    let mut file = MeshFile::of_mesh(mesh)?;
    if file.mesh.triangles.is_empty() {
        return Err(Problem::new("no triangle has finite corners"));
    }
    let property =
        |array: &DataArray| Property::new(&array.name, Values::F64(array.values.iter().collect()));
    file.properties = arrays.iter().map(property).collect();
    Ok(Loaded {
        warnings: std::mem::take(&mut file.warnings),
        payload: Payload::Content(Arc::new(MeshModel::new(file, Axis::Z))),
    })
}
