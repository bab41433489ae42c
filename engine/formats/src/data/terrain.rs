//! What the formats for terrain have in common.

use std::path::Path;

use glam::DVec2;
use versine_geometry::data::{Grid, HeightGrid, Raster, narrow};

use super::source;
use crate::{Problem, limits};

pub(super) fn placed(
    columns: usize,
    heights: Vec<f32>,
    first: DVec2,
    step: DVec2,
) -> Result<HeightGrid, Problem> {
    // Within the range of `f32`, degrees can become metres without overflow.
    let grid = HeightGrid::new(columns, heights, first, step)
        .filter(|_| first.as_vec2().is_finite() && step.as_vec2().is_finite())
        .ok_or_else(|| {
            Problem::new(
                "expected at least one cell, at a finite place and of a finite size above zero",
            )
        })?;
    match grid.range() {
        Some(_) => Ok(grid),
        None => Err(Problem::new("every height is marked as no data")),
    }
}

/// For rows from the top whose cell size is not known.
pub(super) fn unplaced(columns: usize, heights: Vec<f32>) -> Result<HeightGrid, Problem> {
    let top = heights.len().checked_div(columns).unwrap_or(0) as f64 - 1.0;
    Ok(HeightGrid {
        is_to_scale: false,
        ..placed(
            columns,
            heights,
            DVec2::new(0.0, top),
            DVec2::new(1.0, -1.0),
        )?
    })
}

/// No-data values are written with few digits, such as -3.40282e38 for the lowest `f32`.
pub(super) fn height(value: f64, no_data: Option<f64>) -> f32 {
    let is_hole = |mark: f64| value as f32 == mark as f32 || mark.abs().min(value.abs()) > 1e38;
    match no_data.is_some_and(is_hole) {
        true => f32::NAN,
        false => narrow(value),
    }
}

/// Converts from degrees if the file says so, or else its .prj file, or else its proportions.
pub(super) fn settle_units(
    grid: &mut HeightGrid,
    stated_degrees: Option<bool>,
    path: &Path,
    warnings: &mut Vec<Problem>,
) {
    let from_projection = || {
        let text = source::short_text(&source::beside(path, "prj")?)?.to_uppercase();
        Some(text.trim_start().starts_with("GEO") || text.contains("GEOGRAPHIC\n"))
    };
    let guess = || {
        let (extent, [low, high]) = (grid.extent(), grid.range().unwrap_or_default());
        let reach = extent.lo.abs().max(extent.hi.abs());
        let is_likely = reach.cmple(DVec2::new(361.0, 91.0)).all()
            && extent.lo.abs().cmpgt(grid.cell).any()
            && (grid.cell.max_element() < 0.1 || extent.size().x > 180.0)
            && high - low > 5.0 * extent.size().max_element();
        warnings.extend(is_likely.then(|| {
            Problem::new(
                "the file names no unit, and its cells were taken as degrees; a .prj file beside \
                 it settles this",
            )
        }));
        is_likely
    };
    if stated_degrees
        .or_else(from_projection)
        .unwrap_or_else(guess)
    {
        grid.convert_degrees();
    }
}

/// Each pixel's value is its height, and a fully transparent pixel is a hole.
pub(super) fn from_image(
    image: &Raster,
    warnings: &mut Vec<Problem>,
) -> Result<HeightGrid, Problem> {
    limits::check_memory(image.width * image.height * size_of::<f32>())?;
    if image.pixels().any(|[r, g, b, _]| r != g || g != b) {
        let message = "the image has colours, and the mean of its channels was taken as height";
        warnings.push(Problem::new(message));
    }
    let height = |[red, green, blue, alpha]: [u16; 4]| match alpha {
        0 => f32::NAN,
        _ => (f32::from(red) + f32::from(green) + f32::from(blue)) / 3.0,
    };
    unplaced(image.width, image.pixels().map(height).collect())
}

/// From a grid in the xy plane, with a height for each of its nodes.
pub(super) fn from_grid(grid: &Grid, heights: Vec<f32>) -> Result<HeightGrid, Problem> {
    let lattice = &grid.lattice;
    let signs = lattice.directions.diagonal().signum();
    let step = (lattice.spacing * signs).truncate();
    placed(
        lattice.dimensions[0],
        heights,
        lattice.origin.truncate(),
        step,
    )
}
