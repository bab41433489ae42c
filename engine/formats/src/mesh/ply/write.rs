//! PLY is written as binary, little-endian.

use std::io::{self, Write};

use versine_geometry::mesh::TriangleMesh;

use crate::mesh::bytes::{write_f32s, write_u32s};
use crate::mesh::{Values, WriteOptions};

pub(in crate::mesh) fn write(
    out: &mut dyn Write,
    mesh: &TriangleMesh,
    options: &WriteOptions,
) -> io::Result<()> {
    let is_single = options.single_precision
        || mesh
            .positions
            .iter()
            .all(|point| point.as_vec3().as_dvec3() == *point);
    writeln!(
        out,
        "ply\nformat binary_little_endian 1.0\nelement vertex {}",
        mesh.positions.len()
    )?;
    let mut declare = |kind: &str, names: &[&str]| {
        names
            .iter()
            .try_for_each(|name| writeln!(out, "property {kind} {name}"))
    };
    declare(if is_single { "float" } else { "double" }, &["x", "y", "z"])?;
    if !options.normals.is_empty() {
        declare("float", &["nx", "ny", "nz"])?;
    }
    if !mesh.colors.is_empty() {
        declare("uchar", &["red", "green", "blue", "alpha"])?;
    }
    for property in options.properties {
        let kind = match property.values {
            Values::U8(_) => "uchar",
            Values::U32(_) => "uint",
            Values::F32(_) => "float",
            Values::F64(_) => "double",
        };
        declare(kind, &[&property.name])?;
    }
    writeln!(
        out,
        "element face {}\nproperty list uchar uint vertex_indices\nend_header",
        mesh.triangles.len()
    )?;

    for (vertex, point) in mesh.positions.iter().enumerate() {
        if is_single {
            write_f32s(out, point.as_vec3().to_array())?;
        } else {
            out.write_all(point.to_array().map(f64::to_le_bytes).as_flattened())?;
        }
        write_f32s(
            out,
            options.normals.get(vertex).into_iter().flatten().copied(),
        )?;
        out.write_all(mesh.colors.get(vertex).map_or(&[], |color| color))?;
        for property in options.properties {
            match &property.values {
                Values::U8(values) => out.write_all(&[values[vertex]]),
                Values::U32(values) => write_u32s(out, [values[vertex]]),
                Values::F32(values) => write_f32s(out, [values[vertex]]),
                Values::F64(values) => out.write_all(&values[vertex].to_le_bytes()),
            }?;
        }
    }
    mesh.triangles
        .iter()
        .try_for_each(|&corners| out.write_all(&[3]).and_then(|()| write_u32s(out, corners)))
}
