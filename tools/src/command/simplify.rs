//! `versine simplify`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ArgGroup;
use serde_json::json;
use versine_formats::mesh::MeshFormat;
use versine_geometry::collapse::{Progress, Stop};
use versine_geometry::mesh::{
    Bvh, ProgressiveMesh, Reduction, SimplifyOptions, TriangleMesh, hausdorff, simplify,
    simplify_within,
};

use super::number;
use crate::mesh_file::{self, with_progress};
use crate::output::{note, print, print_json};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("target").required(true).multiple(true)), allow_negative_numbers = true)]
pub struct Args {
    /// A mesh, or a progressive mesh to take a level of detail from
    input: PathBuf,
    /// The file to write: .ply, .obj, .stl, .off, .glb, or .vpm for every level from the result to the input
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Keep at most this many triangles
    #[arg(long, value_name = "N", group = "target", value_parser = number::count)]
    faces: Option<usize>,
    /// Keep at most this share of the triangles
    #[arg(long, value_name = "R", group = "target", conflicts_with = "faces", value_parser = number::within(0.0..=1.0, "a share from 0 to 1"))]
    ratio: Option<f64>,
    /// Stay within this Hausdorff distance of the input, in model units
    #[arg(long, value_name = "E", group = "target", value_parser = number::within(0.0..=f64::MAX, "a distance of 0 or more"))]
    error: Option<f64>,
    /// Keep every vertex of the boundary where it is
    #[arg(long)]
    lock_boundary: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let format = mesh_file::output_format(&args.output, &args.input)?;
    let file = mesh_file::read(&args.input)?;
    ensure!(
        file.progressive.is_none() || !args.lock_boundary,
        "the levels of {} are made already, so --lock-boundary cannot apply",
        args.input.display()
    );
    let (input, is_stored) = (file.mesh, file.progressive.is_some());
    let count = input.triangles.len();
    let target = args.faces.or(args
        .ratio
        .map(|ratio| (ratio * count as f64).round() as usize));
    let options = SimplifyOptions {
        lock_boundary: args.lock_boundary,
        progressive: format == MeshFormat::Vpm,
    };
    let faces = target.unwrap_or(0);
    let reduction = with_progress("simplifying", |progress| {
        match (file.progressive, args.error) {
            (Some(levels), error) => stored_level(levels, &input, faces, error, progress),
            (None, Some(error)) => simplify_within(&input, error, faces, options, progress),
            (None, None) => simplify(&input, faces, options, progress),
        }
    });
    mesh_file::write(&args.output, format, &reduction)?;

    let Reduction { mesh, stop, .. } = reduction;
    let error = with_progress("measuring", |_| {
        hausdorff(&Bvh::new(&mesh), &Bvh::new(&input), f64::INFINITY)
    });
    let stopped = target
        .filter(|&target| mesh.triangles.len() > target)
        .map(|_| match stop {
            Stop::Reached if args.error.is_some() => "fewer would exceed the error".to_owned(),
            _ if is_stored => "the progressive mesh has no coarser level".to_owned(),
            stop => stop.to_string(),
        });
    note(
        stopped
            .as_ref()
            .map(|reason| format!("stopped at {} triangles, as {reason}", mesh.triangles.len()))
            .as_slice(),
    );
    let relative = error / input.diagonal();
    if args.json {
        return print_json(&json!({
            "input_triangles": count,
            "triangles": mesh.triangles.len(),
            "vertices": mesh.positions.len(),
            "error": error,
            "relative_error": relative,
            "stopped": stopped,
        }));
    }
    print(format_args!(
        "wrote {}: {} of {count} triangles, error {error:.3e} ({:.4}% of the diagonal)",
        args.output.display(),
        mesh.triangles.len(),
        100.0 * relative
    ))
}

fn stored_level(
    mut levels: ProgressiveMesh,
    input: &TriangleMesh,
    faces: usize,
    error: Option<f64>,
    progress: Progress,
) -> Reduction {
    levels.rebase(levels.level_with(faces));
    if let Some(level) = error.and_then(|error| levels.level_within(input, error, progress)) {
        levels.rebase(level);
    }
    let mesh = if faces >= input.triangles.len() {
        input
    } else {
        levels.base()
    };
    Reduction {
        mesh: mesh.clone(),
        stop: Stop::Reached,
        progressive: Some(levels),
    }
}
