//! Text tables as points, as plane flow or as terrain.

use std::path::Path;

use glam::{DVec2, DVec3};
use versine_geometry::data::{FlowSample, GriddedFlow, PointCloud};

use super::cloud::{self, CloudBuilder, Unplaced};
use super::{Data, Kind, Options, terrain};
use crate::limits::{self, MOST_POINTS};
use crate::table::Table;
use crate::{Problem, Progress};

/// Whether a table is flow is judged from at most this many rows.
const TRIAL_ROWS: usize = 1 << 18;

/// Also returns the number of rows that were used.
pub(super) fn read(
    path: &Path,
    embedded: Option<&[u8]>,
    options: &Options,
    progress: Progress,
    warnings: &mut Vec<Problem>,
) -> Result<(Data, usize), Problem> {
    let kind = match options.as_kind {
        Some(kind) => kind,
        None => guess_kind(path, embedded, options, warnings)?,
    };
    let mut table = open(path, embedded, options, progress)?;
    let columns = match kind {
        Kind::Points => {
            let cloud = points(table, warnings)?;
            let count = cloud.offsets.len();
            return Ok((Data::Points(cloud), count));
        }
        Kind::Flow => table.require(["x", "y", "u", "v"])?,
        Kind::Terrain => table
            .require(["x", "y", "z"])
            .map(|[x, y, z]| [x, y, z, z])?,
        _ => return Err(kind.refused("a table", "points, flow or terrain")),
    };
    let samples = samples(&mut table, columns, usize::MAX, warnings)?;
    warnings.extend(table.finish());
    let grid = gridded(&samples, warnings)?.grid;
    let data = if kind == Kind::Flow {
        Data::Flow(grid)
    } else {
        let heights = grid.arrays[0].values.iter().step_by(2).copied().collect();
        Data::Terrain(terrain::from_grid(&grid, heights)?)
    };
    Ok((data, samples.len()))
}

fn open<'a>(
    path: &Path,
    embedded: Option<&'a [u8]>,
    options: &Options,
    progress: Progress<'a>,
) -> Result<Table<'a>, Problem> {
    match embedded {
        Some(bytes) => Table::new(bytes, &options.table),
        None => Table::open(path, &options.table, progress),
    }
}

fn guess_kind(
    path: &Path,
    embedded: Option<&[u8]>,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<Kind, Problem> {
    let mut quiet = crate::unwatched;
    let mut table = open(path, embedded, options, &mut quiet)?;
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_flow = if table.has_names() {
        table.find("u")?.is_some() && table.find("v")?.is_some() && is_flat(&mut table)?
    } else if let [x, y, u, v, ref more @ ..] = table.numeric_columns()[..]
        && more.len() <= 2
        && !matches!(extension.to_str(), Some("xyz" | "pts"))
    {
        let samples = samples(&mut table, [x, y, u, v], TRIAL_ROWS, &mut Vec::new())?;
        // Colours and counts are whole numbers, which measured velocities are not.
        let is_measured = |v: f64| v.is_finite() && (v.is_sign_negative() || v.fract() != 0.0);
        let is_flow = samples.iter().any(|sample| is_measured(sample.velocity.y))
            && GriddedFlow::from_lattice(&samples).is_some_and(|flow| flow.repeats == 0);
        warnings.extend(is_flow.then(|| {
            Problem::new(
                "the columns have no names, and were taken as x, y, u, v because the first two \
                 form a grid; --as or --columns settles this",
            )
        }));
        is_flow
    } else {
        false
    };
    Ok(if is_flow { Kind::Flow } else { Kind::Points })
}

/// Whether z is absent or the same throughout.
fn is_flat(table: &mut Table) -> Result<bool, Problem> {
    let Some(z) = table.find("z")? else {
        return Ok(true);
    };
    let mut level = None;
    while let Some(row) = table.next_row()? {
        if row.values[z].is_finite() && *level.get_or_insert(row.values[z]) != row.values[z] {
            return Ok(false);
        }
    }
    Ok(true)
}

fn points(mut table: Table, warnings: &mut Vec<Problem>) -> Result<PointCloud, Problem> {
    let has_xy = table.find("x")?.is_some() && table.find("y")?.is_some();
    let is_plane = table.find("z")?.is_none() && (has_xy || table.numeric_columns().len() == 2);
    let axes = if is_plane {
        let message = "no column is z, so the points lie in a plane; --columns can name one";
        warnings.push(Problem::new(message));
        table.require(["x", "y"])?.to_vec()
    } else {
        table.require(["x", "y", "z"])?.to_vec()
    };
    let mut others = table.numeric_columns();
    others.retain(|column| !axes.contains(column));
    let mut builder = CloudBuilder::new(others.iter().map(|&k| &table.names()[k]));
    while let Some(row) = table.next_row()? {
        let z = axes.get(2).map_or(0.0, |&z| row.values[z]);
        let position = DVec3::new(row.values[axes[0]], row.values[axes[1]], z);
        let values = others.iter().map(|&k| row.values[k]);
        builder.push(position, values, Some(row.line))?;
    }
    let has_names = table.has_names();
    warnings.extend(table.finish());
    let mut cloud = builder.finish(warnings)?;
    if !has_names {
        cloud::guess_colours(&mut cloud, warnings);
    }
    Ok(cloud)
}

fn samples(
    table: &mut Table,
    columns: [usize; 4],
    most: usize,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<FlowSample>, Problem> {
    let (mut samples, mut unplaced) = (Vec::new(), Unplaced::default());
    while samples.len() < most
        && let Some(row) = table.next_row()?
    {
        let [x, y, u, v] = columns.map(|column| row.values[column]);
        let (position, velocity) = (DVec2::new(x, y), DVec2::new(u, v));
        if position.as_vec2().is_finite() {
            limits::product(&[samples.len() + 1], MOST_POINTS, "rows")?;
            samples.push(FlowSample { position, velocity });
        } else {
            unplaced.add(Some(row.line));
        }
    }
    warnings.extend(unplaced.warning());
    Ok(samples)
}

fn gridded(samples: &[FlowSample], warnings: &mut Vec<Problem>) -> Result<GriddedFlow, Problem> {
    let flow = match GriddedFlow::from_lattice(samples) {
        Some(flow) => flow,
        None => {
            let flow = GriddedFlow::interpolated(samples)
                .ok_or_else(|| Problem::new("expected rows whose x and y cover an area"))?;
            let [columns, rows, _] = flow.grid.lattice.dimensions;
            warnings.push(Problem::new(format!(
                "the rows are not on a regular grid, and were interpolated onto one of \
                 {columns} x {rows}"
            )));
            flow
        }
    };
    if flow.repeats > 0 {
        warnings.push(Problem::new(format!(
            "a row that repeats another's x and y was left out ({} in all)",
            flow.repeats
        )));
    }
    Ok(flow)
}
