//! The data sets of VTK and NRRD as volumes, vector fields, flow, terrain, cells or points.

use glam::{DVec3, Vec3};
use versine_geometry::data::{Array, Grid, PointCloud, narrow, resample};

use super::cloud::CloudBuilder;
use super::{CellSet, Data, Facts, Kind, Options, cells, choose_array, terrain};
use crate::Problem;
use crate::limits::{self, MOST_CELLS, MOST_POINTS};
use crate::text::quote;
use crate::vtk::{Cells, DataArray, DataSet, Shape};

pub(super) fn interpret(
    set: DataSet,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<(Data, Facts), Problem> {
    let is_only_points = matches!(&set.shape, Shape::Unstructured { cells, .. }
        if cells.iter().all(|(kind, _)| kind <= Cells::POLY_VERTEX));
    let wanted = options.as_kind.or(is_only_points.then_some(Kind::Points));
    if wanted == Some(Kind::Points) {
        let data = Data::points(points(&set, warnings)?, options)?;
        let facts = Facts::of(&data);
        return Ok((data, facts));
    }
    let chosen = chosen_array(&set, options)?;
    let facts = Facts::of_set(&set, chosen);
    let as_cells = |warnings: &mut Vec<Problem>| {
        split(&set, options, warnings).map(|(cells, facts)| (Data::Cells(cells), facts))
    };
    let is_solid = matches!(wanted, None | Some(Kind::Field | Kind::Volume));
    let Some(dimensions) = set.shape.dimensions() else {
        return match wanted {
            Some(kind) if !is_solid => {
                Err(kind.refused("a set of cells", "field, volume or points"))
            }
            _ => as_cells(warnings),
        };
    };
    let is_curved = matches!(set.shape, Shape::Curvilinear { .. }) && !dimensions.contains(&1);
    if is_solid && is_curved && cells::piece_count(&set.shape) <= MOST_CELLS {
        return as_cells(warnings);
    }
    let Some(chosen) = chosen else {
        return match set.shape {
            Shape::Regular(_) => Err(Problem::new("the grid has no array of values")),
            _ => as_cells(warnings),
        };
    };
    let earlier_warnings = warnings.len();
    let mut arrays: Vec<_> = set.point_arrays.iter().map(narrowed).collect();
    for array in &set.cell_arrays {
        arrays.push(averaged_to_points(array, dimensions)?);
        let message = format!("{} was averaged from cells to points", quote(&array.name));
        warnings.push(Problem::new(message));
    }
    arrays[..=chosen].rotate_right(1);
    let grid = match &set.shape {
        &Shape::Regular(lattice) => Grid { lattice, arrays },
        shape => match resampled(shape, &arrays, warnings) {
            Some(grid) => grid,
            None => {
                warnings.truncate(earlier_warnings);
                return as_cells(warnings);
            }
        },
    };
    let data = classified(grid, wanted, warnings)?;
    let kind = data.kind();
    Ok((data, Facts { kind, ..facts }))
}

pub(super) fn split(
    set: &DataSet,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<(CellSet, Facts), Problem> {
    let chosen = chosen_array(set, options)?;
    let cells = cells::split(set, chosen, warnings)?;
    let facts = Facts {
        tetrahedra: Some(cells.field.mesh.cells.len()),
        ..Facts::of_set(set, chosen)
    };
    Ok((cells, facts))
}

/// Counts the arrays of the points, then those of the cells. Vectors come before scalars unless
/// the wanted kind shows scalars.
fn chosen_array(set: &DataSet, options: &Options) -> Result<Option<usize>, Problem> {
    let arrays: Vec<_> = set.point_arrays.iter().chain(&set.cell_arrays).collect();
    if let Some(name) = &options.array {
        return choose_array(arrays.iter().map(|array| array.name.as_str()), name).map(Some);
    }
    let wants_scalars = matches!(options.as_kind, Some(Kind::Volume | Kind::Terrain));
    let rank = |array: &DataArray| match array.components {
        _ if array.name.starts_with("vtk") => 3,
        1 => usize::from(!wants_scalars),
        2 | 3 if !array.name.eq_ignore_ascii_case("normals") => usize::from(wants_scalars),
        _ => 2,
    };
    Ok((0..arrays.len()).min_by_key(|&k| rank(arrays[k])))
}

fn narrowed(array: &DataArray) -> Array {
    Array {
        name: array.name.clone(),
        components: array.components,
        values: array.values.to_f32(),
    }
}

/// Each point gets the mean of the cells that touch it.
fn averaged_to_points(array: &DataArray, dimensions: [usize; 3]) -> Result<Array, Problem> {
    let [nx, ny, nz] = dimensions;
    let count = limits::product(&[nx, ny, nz, array.components], MOST_POINTS, "values")?;
    let cells = dimensions.map(|points| points.max(2) - 1);
    let mean = |index: usize| {
        let (point, component) = (index / array.components, index % array.components);
        let at = [point % nx, point / nx % ny, point / (nx * ny)];
        let around = (0..8).map(|corner| {
            let side = |k: usize| at[k].saturating_sub(corner >> k & 1).min(cells[k] - 1);
            let cell = (side(2) * cells[1] + side(1)) * cells[0] + side(0);
            array.values.get(cell * array.components + component)
        });
        narrow(around.sum::<f64>() / 8.0)
    };
    Ok(Array {
        name: array.name.clone(),
        components: array.components,
        values: (0..count).map(mean).collect(),
    })
}

fn resampled(shape: &Shape, arrays: &[Array], warnings: &mut Vec<Problem>) -> Option<Grid> {
    let (name, grid) = match shape {
        Shape::Rectilinear(axes) => ("rectilinear", resample::rectilinear(axes, arrays)?),
        Shape::Curvilinear { dimensions, points } => (
            "curvilinear",
            resample::curvilinear(*dimensions, points, arrays)?,
        ),
        _ => return None,
    };
    let [nx, ny, nz] = grid.lattice.dimensions;
    warnings.push(Problem::new(format!(
        "the {name} grid was resampled onto a regular one of {nx} x {ny} x {nz}"
    )));
    Some(grid)
}

fn classified(
    grid: Grid,
    wanted: Option<Kind>,
    warnings: &mut Vec<Problem>,
) -> Result<Data, Problem> {
    let (is_vector, flat_axis) = (grid.arrays[0].is_vector(), grid.lattice.flat_axis());
    let kind = wanted.unwrap_or(match (is_vector, flat_axis) {
        (true, None) => Kind::Field,
        (true, Some(_)) => Kind::Flow,
        (false, None) => Kind::Volume,
        (false, Some(_)) => Kind::Terrain,
    });
    let plane = |axis: usize| {
        let middle = grid.lattice.last()[axis] / 2.0;
        grid.slice(axis, middle).laid_flat()
    };
    match (kind, flat_axis) {
        (Kind::Field | Kind::Flow, _) if !is_vector => Err(Problem::new(format!(
            "--as {} needs vectors, but {} holds none; --array chooses another array",
            kind.name(),
            quote(&grid.arrays[0].name)
        ))),
        (Kind::Volume, _) => Ok(Data::Volume(grid)),
        (Kind::Field, _) => Ok(Data::Field(grid)),
        (Kind::Flow, Some(axis)) => Ok(Data::Flow(plane(axis))),
        (Kind::Flow, None) => {
            let message = "the flow is that of the middle slice across the third axis";
            warnings.push(Problem::new(message));
            Ok(Data::Flow(plane(2)))
        }
        (Kind::Terrain, Some(axis)) => {
            let upright = if axis == 2 { grid } else { plane(axis) };
            let heights = upright.arrays[0].scalars().map(narrow).collect();
            let mut terrain = terrain::from_grid(&upright, heights)?;
            terrain.is_to_scale = false;
            Ok(Data::Terrain(terrain))
        }
        _ => Err(kind.refused("this grid", "volume, field, flow or points")),
    }
}

fn points(set: &DataSet, warnings: &mut Vec<Problem>) -> Result<PointCloud, Problem> {
    let arrays = &set.point_arrays;
    if arrays.is_empty() && matches!(set.shape, Shape::Regular(_) | Shape::Rectilinear(_)) {
        return Err(Problem::new("the grid has no values at its points"));
    }
    limits::check_memory(set.shape.point_count() * (size_of::<DVec3>() + size_of::<Vec3>()))?;
    let names = arrays.iter().flat_map(|array| {
        (0..array.components).map(|k| match array.components {
            1 => array.name.clone(),
            _ => format!("{}:{k}", array.name),
        })
    });
    let mut builder = CloudBuilder::new(names);
    for (point, position) in set.shape.points().enumerate() {
        let values = arrays.iter().flat_map(|array| {
            (0..array.components).map(|k| array.values.get(point * array.components + k))
        });
        builder.push(position, values, None)?;
    }
    builder.finish(warnings)
}
