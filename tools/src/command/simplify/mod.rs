//! `versine simplify`

mod field;
mod mesh;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ArgGroup;
use field::FieldArgs;

use super::number;
use crate::field_file;

#[derive(clap::Args)]
#[command(group(ArgGroup::new("target").required(true).multiple(true)), allow_negative_numbers = true)]
pub struct Args {
    /// A mesh, a progressive mesh to take a level of detail from, or a vector field
    input: PathBuf,
    /// The file to write: .ply, .obj, .stl, .off, .glb, or .vpm for every level from the result to the input.
    /// For a field, .vtu or .vtk
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Keep at most this many triangles or tetrahedra
    #[arg(long, visible_alias = "tetrahedra", value_name = "N", group = "target", value_parser = number::count)]
    faces: Option<usize>,
    /// Keep at most this fraction of them
    #[arg(long, value_name = "R", group = "target", conflicts_with = "faces", value_parser = number::within(0.0..=1.0, "a share from 0 to 1"))]
    ratio: Option<f64>,
    /// Stay within this Hausdorff distance of the input, in model units. For a field, within this
    /// greatest difference, in percent as `diff` reports it
    #[arg(long, value_name = "E", group = "target", value_parser = number::within(0.0..=f64::MAX, "an error of 0 or more"))]
    error: Option<f64>,
    /// Keep every vertex of the boundary where it is
    #[arg(long)]
    lock_boundary: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    fields: FieldArgs,
}

impl Args {
    /// How many of `count` triangles or tetrahedra to keep.
    fn target(&self, count: usize) -> Option<usize> {
        let share = |ratio: f64| (ratio * count as f64).round() as usize;
        self.faces.or(self.ratio.map(share))
    }
}

pub fn run(args: &Args) -> Result<()> {
    if field_file::is_field(&args.input) {
        return field::run(args);
    }
    ensure!(
        args.fields == FieldArgs::default() || !args.input.exists(),
        "--array, --method, --weights and --boundary-angle are for fields in VTK or NRRD files, and {} is none",
        args.input.display()
    );
    mesh::run(args)
}
