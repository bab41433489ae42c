//! `versine raycast`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use glam::DVec3;
use serde_json::json;
use versine_formats::table::{Decimal, Delimiter, Table, TableOptions};
use versine_geometry::mesh::{Bvh, Hit, Hits, HullWalk, Ray};

use crate::mesh_file::{self, with_progress};
use crate::output::progress_bar;
use crate::write_atomically;

const HEADER: &str =
    "ray,hit,t,distance,x,y,z,triangle,last_t,last_distance,last_x,last_y,last_z,last_triangle";

#[derive(clap::Args)]
pub struct Args {
    /// A mesh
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
    /// The file for the hits, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Write JSON instead of CSV
    #[arg(long)]
    json: bool,
    /// The names of the table's columns; _ leaves one out
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Vec<String>,
    /// What separates its cells: comma, semicolon, tab, bar or space
    #[arg(long, value_name = "NAME")]
    delimiter: Option<Delimiter>,
    /// Its decimal mark: point or comma
    #[arg(long, value_name = "NAME")]
    decimal: Option<Decimal>,
}

pub fn run(args: &Args) -> Result<()> {
    mesh_file::check_output(&args.output, &[&args.input, &args.rays])?;
    let mesh = mesh_file::read(&args.input)?.mesh;
    let rays = read_rays(args).with_context(|| args.rays.display().to_string())?;
    let hits = if args.method == "hull" {
        let walk = with_progress("enclosing", |progress| HullWalk::new(&mesh, progress));
        let mut walk =
            walk.with_context(|| format!("{} cannot take --method hull", args.input.display()))?;
        cast(&rays, |ray| walk.hits(ray))
    } else {
        let tree = Bvh::new(&mesh);
        cast(&rays, |ray| tree.hits(ray))
    };
    let write = if args.json { write_json } else { write_csv };
    write_atomically(&args.output, |out| write(out, &rays, &hits))
}

fn read_rays(args: &Args) -> Result<Vec<Ray>> {
    let options = TableOptions {
        columns: args.columns.clone(),
        delimiter: args.delimiter,
        decimal: args.decimal,
    };
    let mut unwatched = |_| {};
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
    mesh_file::warn(&args.rays, &table.finish());
    Ok(rays)
}

fn cast(rays: &[Ray], hits: impl FnMut(&Ray) -> Option<Hits>) -> Vec<Option<Hits>> {
    progress_bar("casting", rays.len())
        .wrap_iter(rays.iter())
        .map(hits)
        .collect()
}

fn write_csv(out: &mut dyn Write, rays: &[Ray], hits: &[Option<Hits>]) -> io::Result<()> {
    writeln!(out, "{HEADER}")?;
    for (index, (ray, hits)) in rays.iter().zip(hits).enumerate() {
        write!(out, "{index},{}", u8::from(hits.is_some()))?;
        for hit in [hits.map(|hits| hits.first), hits.map(|hits| hits.last)] {
            let Some(Hit { t, triangle }) = hit else {
                write!(out, ",,,,,,")?;
                continue;
            };
            let DVec3 { x, y, z } = ray.at(t);
            write!(
                out,
                ",{t},{},{x},{y},{z},{triangle}",
                t * ray.direction.length()
            )?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// A ray to a line, so that a million of them need no tree in memory.
fn write_json(out: &mut dyn Write, rays: &[Ray], hits: &[Option<Hits>]) -> io::Result<()> {
    write!(out, "{{\"rays\": [")?;
    for (index, (ray, hits)) in rays.iter().zip(hits).enumerate() {
        let describe = |Hit { t, triangle }| json!({"t": t, "distance": t * ray.direction.length(), "point": ray.at(t).to_array(), "triangle": triangle});
        let entry = json!({"hit": hits.is_some(), "first": hits.map(|hits| describe(hits.first)), "last": hits.map(|hits| describe(hits.last))});
        write!(out, "{}\n  {entry}", if index == 0 { "" } else { "," })?;
    }
    writeln!(out, "\n]}}")
}
