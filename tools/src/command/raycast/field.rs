//! The way of each ray through a field, as CSV or JSON.

use std::io;

use anyhow::{Result, ensure};
use serde_json::json;
use versine_geometry::tetra::ray::CellWalk;

use super::report::Report;
use super::{Args, read_rays};
use crate::output::progress_bar;
use crate::{field_file, write_atomically};

pub(super) fn run(args: &Args) -> Result<()> {
    let field = field_file::read(&args.input, args.array.as_deref())?;
    ensure!(
        args.method != "hull",
        "--method hull is for triangle meshes, but {} is a field",
        args.input.display()
    );
    let (rays, bounds) = (read_rays(args)?, field.mesh.bounds().unwrap_or_default());
    for (index, ray) in rays.iter().enumerate() {
        let reach = (bounds.centre() - ray.origin).abs() + bounds.size();
        ensure!(
            (reach / ray.direction.abs().max_element()).is_finite(),
            "{}: ray {index}: t would overflow; expected a longer direction",
            args.rays.display()
        );
    }
    let (walk, array) = (CellWalk::new(&field.mesh), field.point_arrays.first());
    let mut passages = Vec::new();
    write_atomically(&args.output, |out| -> io::Result<()> {
        if args.json {
            let name = json!(array.map(|array| &array.name));
            write!(out, "{{\"array\": {name}, \"rays\": [")?;
        } else {
            writeln!(out, "{}", Report::header(array, args.per_cell))?;
        }
        let bar = progress_bar("casting", rays.len());
        for (index, ray) in bar.wrap_iter(rays.iter()).enumerate() {
            walk.cast(ray, &mut passages);
            let report = Report {
                mesh: &field.mesh,
                array,
                ray,
                passages: &passages,
            };
            if args.json {
                let comma = if index == 0 { "" } else { "," };
                write!(out, "{comma}\n  {}", report.json(args.per_cell))?;
            } else if args.per_cell {
                report.write_cell_rows(out, index)?;
            } else {
                report.write_row(out, index)?;
            }
        }
        if args.json {
            writeln!(out, "\n]}}")?;
        }
        Ok(())
    })
}
