//! `versine diff`

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde_json::json;
use versine_engine::Colormap;
use versine_formats::mesh::{MeshFormat, Property, Values, WriteOptions};
use versine_geometry::mesh::{Bvh, Deviation, TriangleMesh, vertex_distances};

use super::diff_fields::FieldArgs;
use super::diff_picture::PictureArgs;
use super::number;
use crate::output::{check_outputs, extension, print_json, print_table, progress_bar, say};
use crate::{field_file, mesh_file, write_atomically};

const SAMPLES: usize = 200_000;

#[derive(clap::Args)]
pub struct Args {
    /// A mesh, or a vector field
    a: PathBuf,
    /// The one to compare it with
    b: PathBuf,
    /// Write A coloured by its distance from B: a picture (.png) or a mesh (.ply). For fields, write
    /// the errors: a picture (.png) or a grid (.vtk)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The colour map for that
    #[arg(long, value_name = "NAME", default_value = "viridis")]
    colormap: Colormap,
    /// The points on each mesh that the mean and the RMS come from [default: 200000]
    #[arg(long, value_name = "N", value_parser = number::count)]
    samples: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    fields: FieldArgs,
    #[command(flatten)]
    picture: PictureArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let is_field = field_file::is_field(&args.a) || field_file::is_field(&args.b);
    if let Some(output) = &args.output {
        check_outputs([output], [&args.a, &args.b])?;
        let (content, data) = if is_field {
            ("errors", "vtk")
        } else {
            ("distances", "ply")
        };
        ensure!(
            ["png", data].contains(&extension(output).as_str()),
            "cannot write {content} to {}: name it .png or .{data}",
            output.display()
        );
    }
    if is_field {
        of_fields(args)
    } else {
        of_meshes(args)
    }
}

fn of_fields(args: &Args) -> Result<()> {
    ensure!(
        args.samples.is_none(),
        "--samples is for meshes; fields are sampled on a --grid"
    );
    let comparison = args.fields.compare([&args.a, &args.b])?;
    if let Some(output) = &args.output {
        comparison.write(output, &args.picture, args.colormap)?;
    }
    if args.json {
        comparison.print_json()
    } else {
        comparison.print()
    }
}

fn of_meshes(args: &Args) -> Result<()> {
    ensure!(
        args.fields == FieldArgs::default(),
        "--array, --grid and --color are for fields, not meshes"
    );
    let samples = args.samples.unwrap_or(SAMPLES);
    let (a, b) = (
        mesh_file::read(&args.a)?.mesh,
        mesh_file::read(&args.b)?.mesh,
    );
    let bar = progress_bar("measuring", 2);
    let tree = Bvh::new(&b);
    let forth = Deviation::of(&a, &tree, samples);
    bar.inc(1);
    let back = Deviation::of(&b, &Bvh::new(&a), samples);
    drop(bar);
    match &args.output {
        Some(output) if extension(output) == "png" => {
            (args.picture).write(output, (&args.a, &a), &tree, args.colormap)?
        }
        Some(output) => write_colored(output, &a, &tree, args.colormap)?,
        None => {}
    }

    let (both, diagonal) = (forth.symmetric(back), a.diagonal());
    if args.json {
        let one_way = |Deviation { max, mean, rms }| json!({"max": max, "mean": mean, "rms": rms});
        return print_json(&json!({
            "hausdorff": both.max,
            "mean": both.mean,
            "rms": both.rms,
            "diagonal": diagonal,
            "a_to_b": one_way(forth),
            "b_to_a": one_way(back),
        }));
    }
    let row = |name: &str, Deviation { max, mean, rms }, unit: f64| {
        [name.to_owned()]
            .into_iter()
            .chain([max, mean, rms].map(|value| format!("{:.3e}", value / unit)))
            .collect()
    };
    let rows = [
        ["", "Hausdorff", "mean", "RMS"].map(String::from).into(),
        row("A to B", forth, 1.0),
        row("B to A", back, 1.0),
        row("symmetric", both, 1.0),
        row("over A's diagonal", both, diagonal),
    ];
    print_table(&rows, 1)
}

fn write_colored(path: &Path, mesh: &TriangleMesh, other: &Bvh, colormap: Colormap) -> Result<()> {
    let mut mesh = mesh.clone();
    let distances = vertex_distances(&mesh, other);
    let largest = distances.iter().copied().fold(0.0, f64::max);
    // An unused vertex has no distance, and gets the lowest colour.
    mesh.colors = distances
        .iter()
        .map(|distance| colormap.at(f64::max(distance / largest, 0.0)).0)
        .collect();
    let properties = [Property::new(
        "distance",
        Values::F32(distances.iter().map(|&distance| distance as f32).collect()),
    )];
    write_atomically(path, |out| {
        MeshFormat::Ply.write(
            out,
            &mesh,
            &WriteOptions {
                properties: &properties,
                ..WriteOptions::default()
            },
        )
    })?;
    say(format_args!(
        "wrote {}: the colours run from 0 to {largest:.3e}",
        path.display()
    ));
    Ok(())
}
