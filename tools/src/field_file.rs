//! Files of fields on tetrahedra, for the commands that read and write them.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use versine_formats::data::{CellSet, Options};
use versine_formats::vtk::FieldFormat;
use versine_formats::{data, vtk};
use versine_geometry::tetra::TetField;

use crate::output::{check_outputs, extension, list_extensions, say, warn, with_progress};
use crate::write_atomically;

/// Whether this is a VTK or NRRD file, by its content or else its extension.
pub(crate) fn is_field(path: &Path) -> bool {
    data::has_cells(path)
}

/// Prints the file's warnings. It has tetrahedra, and `array`, or else the default one, is its
/// first point array if it has any.
pub(crate) fn read(path: &Path, array: Option<&str>) -> Result<TetField> {
    read_preferring(path, array, None)
}

fn read_preferring(path: &Path, array: Option<&str>, preferred: Option<&str>) -> Result<TetField> {
    let name = path.display();
    path.metadata()
        .with_context(|| format!("cannot read {name}"))?;
    let options = Options {
        array: array.map(str::to_owned),
        ..Options::default()
    };
    let file = with_progress("reading", |progress| {
        data::read_cells_preferring(path, &options, preferred, progress)
    });
    let file = file.with_context(|| name.to_string())?;
    warn(path, &file.warnings);
    let others = without_volume(&file.cells);
    let field = file.cells.field;
    ensure!(
        !field.mesh.cells.is_empty(),
        "{name}: expected volume cells, such as tetrahedra or hexahedra, but the file has only {others}"
    );
    if !others.is_empty() {
        say(format_args!(
            "warning: {name}: cells without volume were left out: {others}"
        ));
    }
    Ok(field)
}

/// As [`read`], and its first point array holds vectors.
pub(crate) fn read_vectors(path: &Path, array: Option<&str>) -> Result<TetField> {
    with_vectors(path, read(path, array)?)
}

/// With the vectors of this name if the file has them, and else with its default ones.
pub(crate) fn read_vectors_like(path: &Path, name: &str) -> Result<TetField> {
    with_vectors(path, read_preferring(path, None, Some(name))?)
}

fn with_vectors(path: &Path, field: TetField) -> Result<TetField> {
    if field.vectors().is_some() {
        return Ok(field);
    }
    let name = path.display();
    let arrays = || field.point_arrays.iter().chain(&field.cell_arrays);
    let names = |vectors: bool| {
        let mut names = Vec::new();
        for array in arrays().filter(|array| array.is_vector() == vectors) {
            let quoted = format!("`{}`", array.name.escape_debug());
            names.extend((!names.contains(&quoted)).then_some(quoted));
        }
        names.join(", ")
    };
    let lack = "expected a vector array, of 2 or 3 components";
    match (arrays().next(), names(true).as_str()) {
        (None, _) => bail!("{name}: {lack}, but the file has no arrays"),
        (_, "") => bail!("{name}: {lack}, but the file has only {}", names(false)),
        (Some(chosen), vectors) => bail!(
            "{name}: {lack}, but `{}` has {}; --array can choose {vectors}",
            chosen.name.escape_debug(),
            chosen.components
        ),
    }
}

/// Such as "2 triangles, 1 line".
fn without_volume(cells: &CellSet) -> String {
    let counts = [
        (cells.triangles.len(), ["triangle", "triangles"]),
        (cells.lines.len(), ["line", "lines"]),
        (cells.vertices.len(), ["vertex", "vertices"]),
    ];
    let present = counts.iter().filter(|(count, _)| *count > 0);
    let parts = present.map(|&(count, words)| format!("{count} {}", words[usize::from(count > 1)]));
    parts.collect::<Vec<_>>().join(", ")
}

/// Fails, before any work is done, if the output is the input or names no format for fields.
pub(crate) fn output_format(output: &Path, input: &Path) -> Result<FieldFormat> {
    check_outputs([output], [input])?;
    FieldFormat::from_extension(&extension(output)).with_context(|| {
        format!(
            "cannot write a field to {}: name it {}",
            output.display(),
            list_extensions(FieldFormat::EXTENSIONS)
        )
    })
}

pub(crate) fn write(path: &Path, format: FieldFormat, field: &TetField) -> Result<()> {
    write_atomically(path, |out| vtk::write(out, format, field))
}
