//! Mesh files on disk, for the commands that read and write them.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use versine_formats::mesh::{MeshFile, MeshFormat, WriteOptions, write_progressive};
use versine_formats::read_file;
use versine_geometry::mesh::Reduction;

use crate::output::{check_outputs, extension, list_extensions, warn};
use crate::write_atomically;

/// Prints the file's warnings. It has triangles.
pub(crate) fn read(path: &Path) -> Result<MeshFile> {
    let name = path.display();
    ensure!(
        path.exists() || !path.to_string_lossy().starts_with("gallery:"),
        "{name} is no mesh file; `versine export {name} -o mesh.ply` makes one"
    );
    let bytes = read_file(path, &mut versine_formats::unwatched)
        .with_context(|| format!("cannot read {name}"))?;
    let format = MeshFormat::detect(&bytes, &extension(path)).with_context(|| {
        format!("{name}: expected a mesh of polygons in OBJ, PLY, STL, OFF, glb or vpm; `versine export` makes one of a surface")
    })?;
    let file = format.read(&bytes).with_context(|| name.to_string())?;
    warn(path, &file.warnings);
    ensure!(
        !file.mesh.triangles.is_empty(),
        "{name}: expected triangles, but the file has only {} points",
        file.mesh.positions.len()
    );
    ensure!(
        file.mesh.area() > 0.0,
        "{name}: expected a surface, but no triangle has any area"
    );
    Ok(file)
}

/// The format for a simplified mesh or a hull.
pub(crate) fn output_format(output: &Path, input: &Path) -> Result<MeshFormat> {
    check_outputs([output], [input])?;
    match MeshFormat::from_extension(&extension(output)) {
        Some(format) => Ok(format),
        None => bail!(
            "cannot tell the format of {}: name it {}",
            output.display(),
            list_extensions(MeshFormat::EXTENSIONS)
        ),
    }
}

pub(crate) fn write(path: &Path, format: MeshFormat, reduction: &Reduction) -> Result<()> {
    write_atomically(path, |out| match &reduction.progressive {
        Some(levels) if format == MeshFormat::Vpm => write_progressive(out, levels),
        _ => format.write(out, &reduction.mesh, &WriteOptions::default()),
    })
}
