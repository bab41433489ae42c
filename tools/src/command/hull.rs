//! `versine hull`

use std::path::PathBuf;

use anyhow::{Context, Result};
use serde_json::json;
use versine_formats::mesh::MeshFormat;
use versine_geometry::collapse::Stop;
use versine_geometry::mesh::{HullOptions, MAX_VALENCE, Priority, hull};

use super::number;
use crate::mesh_file;
use crate::output::{note, print, print_json, with_progress};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// A closed mesh
    input: PathBuf,
    /// The file to write: .ply, .obj, .stl, .off, .glb, or .vpm for all the nested hulls
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The most triangles in the hull
    #[arg(long, value_name = "N", value_parser = number::count)]
    faces: usize,
    /// Order the collapses by the volume that they add, or by an estimate of it
    #[arg(long, default_value = "exact", value_parser = ["exact", "fast"])]
    priority: String,
    /// The most triangles around a new vertex
    #[arg(long, value_name = "N", default_value_t = HullOptions::default().valence as u8, value_parser = clap::value_parser!(u8).range(3..=MAX_VALENCE as i64))]
    valence: u8,
    /// The fraction of its compactness that the worst triangle of a collapse has to keep
    #[arg(long, value_name = "C", default_value_t = HullOptions::default().compactness, value_parser = number::within(0.0..=1.0, "a share from 0 to 1"))]
    compactness: f64,
    /// The most that a collapse may turn a triangle
    #[arg(long, value_name = "DEG", default_value_t = HullOptions::default().normal_angle, value_parser = number::within(0.0..=90.0, "an angle from 0 to 90"))]
    normal_angle: f64,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let format = mesh_file::output_format(&args.output, &args.input)?;
    let input = mesh_file::read(&args.input)?.mesh;
    let options = HullOptions {
        priority: if args.priority == "fast" {
            Priority::Fast
        } else {
            Priority::Exact
        },
        valence: args.valence.into(),
        compactness: args.compactness,
        normal_angle: args.normal_angle,
        progressive: format == MeshFormat::Vpm,
    };
    let hull = with_progress("enclosing", |progress| {
        hull(&input, args.faces, options, progress)
    })
    .with_context(|| args.input.display().to_string())?;
    mesh_file::write(&args.output, format, &hull.reduction)?;

    let (mesh, stop) = (&hull.reduction.mesh, &hull.reduction.stop);
    let stopped = (*stop != Stop::Reached).then(|| stop.to_string());
    let advice = |reason| {
        format!(
            "stopped at {} triangles, as {reason}; see --valence, --compactness and --normal-angle",
            mesh.triangles.len()
        )
    };
    note(stopped.as_ref().map(advice).as_slice());
    if args.json {
        return print_json(&json!({
            "input_triangles": input.triangles.len(),
            "triangles": mesh.triangles.len(),
            "vertices": mesh.positions.len(),
            "input_volume": hull.input_volume,
            "volume": mesh.volume(),
            "added_volume": hull.added_volume(),
            "stopped": stopped,
        }));
    }
    print(format_args!(
        "wrote {}: {} of {} triangles, {:.2}% more volume",
        args.output.display(),
        mesh.triangles.len(),
        input.triangles.len(),
        100.0 * hull.added_volume()
    ))
}
