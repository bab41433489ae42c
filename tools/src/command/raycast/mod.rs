//! `versine raycast`

mod field;
mod mesh;
mod report;

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use glam::DVec3;
use versine_formats::table::{Decimal, Delimiter, Table, TableOptions};
use versine_geometry::mesh::Ray;

use crate::field_file;
use crate::output::{check_outputs, warn};

#[derive(clap::Args)]
pub struct Args {
    /// A triangle mesh, or a field on volume cells
    input: PathBuf,
    /// A table with the columns ox,oy,oz,dx,dy,dz, or - for standard input
    #[arg(long, value_name = "FILE")]
    rays: PathBuf,
    /// End each ray at its origin plus its direction
    #[arg(long)]
    segments: bool,
    /// A bounding volume hierarchy, or the walk through the progressive hull of a closed mesh
    #[arg(long, default_value = "bvh", value_parser = ["bvh", "hull"])]
    method: String,
    /// The array of a field to sample and integrate
    #[arg(long, value_name = "NAME")]
    array: Option<String>,
    /// List every cell of a field that a ray crosses
    #[arg(long)]
    per_cell: bool,
    /// The file for the hits, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Write JSON instead of CSV
    #[arg(long)]
    json: bool,
    /// The names of the table's columns; _ leaves one out
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Vec<String>,
    /// Its delimiter: comma, semicolon, tab, bar or space
    #[arg(long, value_name = "NAME")]
    delimiter: Option<Delimiter>,
    /// Its decimal mark: point or comma
    #[arg(long, value_name = "NAME")]
    decimal: Option<Decimal>,
}

pub fn run(args: &Args) -> Result<()> {
    check_outputs([&args.output], [&args.input, &args.rays])?;
    if field_file::is_field(&args.input) {
        field::run(args)
    } else {
        mesh::run(args)
    }
}

fn read_rays(args: &Args) -> Result<Vec<Ray>> {
    read_table(args).with_context(|| args.rays.display().to_string())
}

fn read_table(args: &Args) -> Result<Vec<Ray>> {
    let options = TableOptions {
        columns: args.columns.clone(),
        delimiter: args.delimiter,
        decimal: args.decimal,
    };
    let mut unwatched = versine_formats::unwatched;
    let mut table = if args.rays == Path::new("-") {
        Table::new(io::stdin().lock(), &options)
    } else {
        Table::open(&args.rays, &options, &mut unwatched)
    }?;
    let columns = table.require(["ox", "oy", "oz", "dx", "dy", "dz"])?;
    let mut rays = Vec::new();
    while let Some(row) = table.next_row()? {
        let numbers = columns.map(|column| row.values[column]);
        let (origin, direction) = (
            DVec3::from_slice(&numbers),
            DVec3::from_slice(&numbers[3..]),
        );
        ensure!(
            origin.is_finite() && direction.is_finite(),
            "line {}: expected six finite numbers",
            row.line
        );
        ensure!(
            direction != DVec3::ZERO,
            "line {}: expected a direction, but dx, dy and dz are all 0",
            row.line
        );
        rays.push(Ray {
            origin,
            direction,
            end: if args.segments { 1.0 } else { f64::INFINITY },
        });
    }
    warn(&args.rays, &table.finish());
    Ok(rays)
}
