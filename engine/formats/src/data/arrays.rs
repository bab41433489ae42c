//! Data that a program has in memory, checked and interpreted as that of a file is.

use glam::DVec2;

use super::{Data, DataFile, Facts, Kind, Options, grids, terrain};
use crate::Problem;
use crate::vtk::DataSet;

/// Its first array is the one to show.
pub fn from_set(set: DataSet, as_kind: Option<Kind>) -> Result<DataFile, Problem> {
    set.check()?;
    let first = set.point_arrays.first();
    let options = Options {
        as_kind,
        array: (first.filter(|_| as_kind != Some(Kind::Points))).map(|array| array.name.clone()),
        ..Options::default()
    };
    let mut warnings = Vec::new();
    let (data, facts) = grids::interpret(set, &options, &mut warnings)?;
    Ok(DataFile {
        data,
        facts,
        warnings,
    })
}

/// Rows of heights that start at `first`. Without a `step`, the size of a cell is not known.
pub fn from_heights(
    columns: usize,
    heights: Vec<f32>,
    first: DVec2,
    step: Option<DVec2>,
) -> Result<DataFile, Problem> {
    let mut grid = terrain::placed(columns, heights, first, step.unwrap_or(DVec2::ONE))?;
    grid.is_to_scale = step.is_some();
    let data = Data::Terrain(grid);
    Ok(DataFile {
        facts: Facts::of(&data),
        data,
        warnings: Vec::new(),
    })
}
