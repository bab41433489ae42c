//! The first and last hit of each ray on a triangle mesh.

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use glam::DVec3;
use serde_json::json;
use versine_geometry::mesh::{Bvh, Hit, Hits, HullWalk, Ray};

use super::{Args, read_rays};
use crate::mesh_file;
use crate::output::{progress_bar, with_progress};
use crate::write_atomically;

const HEADER: &str =
    "ray,hit,t,distance,x,y,z,triangle,last_t,last_distance,last_x,last_y,last_z,last_triangle";

pub(super) fn run(args: &Args) -> Result<()> {
    let mesh = mesh_file::read(&args.input)?.mesh;
    ensure!(
        args.array.is_none() && !args.per_cell,
        "--array and --per-cell are for fields, but {} is a triangle mesh",
        args.input.display()
    );
    let rays = read_rays(args)?;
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
