//! `versine simplify` for triangle meshes.

use anyhow::{Result, ensure};
use serde_json::json;
use versine_formats::mesh::MeshFormat;
use versine_geometry::collapse::{Progress, Stop};
use versine_geometry::mesh::{
    Bvh, ProgressiveMesh, Reduction, SimplifyOptions, TriangleMesh, hausdorff, simplify,
    simplify_within,
};

use super::Args;
use crate::mesh_file;
use crate::output::{note, print, print_json, with_progress};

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
    let target = args.target(count);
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
