//! `versine diff` for two vector fields.

use std::path::Path;

use anyhow::{Context, Result};
use serde_json::json;
use versine_engine::Colormap;
use versine_formats::vtk;
use versine_geometry::tetra::{Difference, NodeErrors, TetField, difference};

use super::diff_picture::PictureArgs;
use super::{diff_volume, number};
use crate::output::{extension, note, print, print_json, print_table, say, with_progress};
use crate::{field_file, write_atomically};

pub(super) const NODES: usize = 100;
const MOST_NODES: usize = 1 << 27;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Fields")]
#[group(id = "fields")]
pub struct FieldArgs {
    /// The vectors to compare [default: A's first, and B's of that name]
    #[arg(long, value_name = "NAME")]
    array: Option<String>,
    /// The nodes along each axis of the grid that fills A's box [default: 100]
    #[arg(long, value_name = "N|NXxNYxNZ", value_parser = nodes)]
    grid: Option<[usize; 3]>,
    /// The error that the picture shows [default: difference]
    #[arg(long, value_name = "difference|angle", hide_possible_values = true)]
    color: Option<Measure>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Measure {
    Difference,
    Angle,
}

fn nodes(text: &str) -> Result<[usize; 3], String> {
    let count = |part| number::count(part).ok().filter(|&count| count >= 2);
    let counts: Option<Vec<_>> = text.split(['x', 'X']).map(count).collect();
    let nodes = match counts.as_deref() {
        Some(&[all]) => [all; 3],
        Some(&[x, y, z]) => [x, y, z],
        _ => return Err("expected N or NXxNYxNZ, each 2 or more".into()),
    };
    let is_allowed = nodes.into_iter().fold(1, usize::saturating_mul) <= MOST_NODES;
    (is_allowed.then_some(nodes))
        .ok_or_else(|| format!("expected at most {MOST_NODES} nodes in all"))
}

/// Two fields and how they differ.
pub struct Comparison {
    a: TetField,
    b: TetField,
    errors: Difference,
    shown: Measure,
}

impl FieldArgs {
    pub fn compare(&self, [first, second]: [&Path; 2]) -> Result<Comparison> {
        let a = field_file::read_vectors(first, self.array.as_deref())?;
        let b = match &self.array {
            Some(name) => field_file::read_vectors(second, Some(name))?,
            None => field_file::read_vectors_like(second, array_name(&a))?,
        };
        let (name, other) = (array_name(&a), array_name(&b));
        if name.to_lowercase() != other.to_lowercase() {
            let (path, name, other) = (second.display(), name.escape_debug(), other.escape_debug());
            note(&[format!(
                "{path} has no vectors `{name}`, so its `{other}` were compared"
            )]);
        }
        let nodes = self.grid.unwrap_or([NODES; 3]);
        let errors = with_progress("measuring", |progress| difference(&a, &b, nodes, progress))
            .with_context(|| {
                format!(
                    "cannot compare {} with {}",
                    first.display(),
                    second.display()
                )
            })?;
        Ok(Comparison {
            a,
            b,
            errors,
            shown: self.color.unwrap_or(Measure::Difference),
        })
    }
}

fn array_name(field: &TetField) -> &str {
    field.vectors().map_or("", |array| &array.name)
}

impl Comparison {
    /// A picture if `output` is a .png, and else the grid of errors.
    pub fn write(&self, output: &Path, picture: &PictureArgs, colormap: Colormap) -> Result<()> {
        let Difference {
            angle,
            vector,
            lattice,
            ..
        } = &self.errors;
        if extension(output) == "png" {
            let shown = match self.shown {
                Measure::Difference => ("Difference (%)", &vector.values[..]),
                Measure::Angle => ("Angle (degrees)", &angle.values[..]),
            };
            return diff_volume::write(picture, output, &self.a.mesh, lattice, shown, colormap);
        }
        let arrays = [
            ("difference_percent", &vector.values[..]),
            ("angle_degrees", &angle.values[..]),
        ];
        write_atomically(output, |out| vtk::write_grid(out, lattice, &arrays))?;
        say(format_args!("wrote {}", output.display()));
        Ok(())
    }

    pub fn print_json(&self) -> Result<()> {
        let errors = &self.errors;
        let both = |errors: &NodeErrors| json!({"max": errors.max, "mean": errors.mean});
        print_json(&json!({
            "angle_degrees": self.has_angles().then(|| both(&errors.angle)),
            "difference_percent": both(&errors.vector),
            "range": errors.magnitudes,
            "scale": errors.scale,
            "arrays": [array_name(&self.a), array_name(&self.b)],
            "tetrahedra": [self.a.mesh.cells.len(), self.b.mesh.cells.len()],
            "grid": errors.lattice.dimensions,
            "samples": errors.samples,
            "extrapolated": errors.extrapolated,
            "zero_vectors": errors.zero_vectors,
            "holes": errors.holes,
        }))
    }

    fn has_angles(&self) -> bool {
        self.errors.zero_vectors < self.errors.samples
    }

    pub fn print(&self) -> Result<()> {
        let errors = &self.errors;
        let row = |name: &str, errors: &NodeErrors, is_known: bool| {
            let cell = |value| if is_known { figure(value) } else { "-".into() };
            vec![name.to_owned(), cell(errors.max), cell(errors.mean)]
        };
        let rows = [
            ["", "maximum", "mean"].map(String::from).into(),
            row("angle, degrees", &errors.angle, self.has_angles()),
            row("difference, %", &errors.vector, true),
        ];
        print_table(&rows, 1)?;
        let [least, greatest] = errors.magnitudes;
        let basis = if errors.scale == greatest - least && errors.scale > 0.0 {
            "the range of A's magnitudes"
        } else if greatest > 0.0 {
            "A's magnitude, which has no range"
        } else {
            "B's greatest magnitude, as A is zero"
        };
        let [nx, ny, nz] = errors.lattice.dimensions;
        print(format_args!(
            "\n100% is {}, {basis}\n`{}` was compared at {} nodes of {nx} x {ny} x {nz}",
            figure(errors.scale),
            array_name(&self.a).escape_debug(),
            errors.samples
        ))?;
        let remarks = [
            (errors.extrapolated, "outside B, and extrapolated"),
            (errors.zero_vectors, "without an angle, as a vector is zero"),
            (errors.holes, "left out, as a value is missing"),
        ];
        let mut remarks = remarks.iter().filter(|(count, _)| *count > 0);
        remarks.try_for_each(|(count, remark)| print(format_args!("{remark}: {count}")))
    }
}

fn figure(value: f64) -> String {
    if value == 0.0 || (0.01..1e5).contains(&value) {
        format!("{value:.4}")
    } else {
        format!("{value:.3e}")
    }
}
