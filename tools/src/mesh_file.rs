//! Writes a mesh as PLY, OBJ, STL or glb.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};
use serde_json::json;
use versine_engine::{Axis, Mesh, MeshVertex};

use crate::output::extension;

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Ply,
    Obj,
    Stl,
    Glb,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        Ok(match extension(path).as_str() {
            "ply" => Self::Ply,
            "obj" => Self::Obj,
            "stl" => Self::Stl,
            "glb" => Self::Glb,
            _ => bail!(
                "cannot tell the format of {}: name it .ply, .obj, .stl or .glb",
                path.display()
            ),
        })
    }

    /// `as_drawn` leaves the normals out of a PLY, whose fields are then a contract.
    pub fn write(
        self,
        out: &mut dyn Write,
        mesh: &Mesh,
        as_drawn: bool,
        up: Axis,
    ) -> io::Result<()> {
        match self {
            Self::Ply => ply(out, mesh, !as_drawn),
            Self::Obj => obj(out, mesh),
            Self::Stl => stl(out, mesh),
            Self::Glb => glb(out, mesh, up),
        }
    }
}

fn position(vertex: &MeshVertex) -> [f32; 3] {
    vertex.position.map(|coordinate| coordinate as f32)
}

fn floats(out: &mut dyn Write, numbers: impl IntoIterator<Item = f32>) -> io::Result<()> {
    numbers
        .into_iter()
        .try_for_each(|number| out.write_all(&number.to_le_bytes()))
}

fn integers(out: &mut dyn Write, numbers: impl IntoIterator<Item = u32>) -> io::Result<()> {
    numbers
        .into_iter()
        .try_for_each(|number| out.write_all(&number.to_le_bytes()))
}

fn ply(out: &mut dyn Write, mesh: &Mesh, normals: bool) -> io::Result<()> {
    writeln!(
        out,
        "ply\nformat binary_little_endian 1.0\nelement vertex {}",
        mesh.vertices.len()
    )?;
    let names: &[&str] = if normals {
        &["x", "y", "z", "nx", "ny", "nz", "u", "v"]
    } else {
        &["x", "y", "z", "u", "v"]
    };
    names
        .iter()
        .try_for_each(|name| writeln!(out, "property float {name}"))?;
    writeln!(
        out,
        "property uint chart\nelement face {}",
        mesh.triangles.len()
    )?;
    writeln!(out, "property list uchar uint vertex_indices\nend_header")?;
    for vertex in &mesh.vertices {
        floats(
            out,
            position(vertex)
                .into_iter()
                .chain(vertex.normal.into_iter().filter(|_| normals))
                .chain(vertex.at.map(|at| at as f32)),
        )?;
        integers(out, [vertex.chart])?;
    }
    mesh.triangles
        .iter()
        .try_for_each(|&corners| out.write_all(&[3]).and_then(|()| integers(out, corners)))
}

fn obj(out: &mut dyn Write, mesh: &Mesh) -> io::Result<()> {
    for MeshVertex {
        position: [x, y, z],
        ..
    } in &mesh.vertices
    {
        writeln!(out, "v {x} {y} {z}")?;
    }
    for MeshVertex {
        normal: [x, y, z], ..
    } in &mesh.vertices
    {
        writeln!(out, "vn {x:.6} {y:.6} {z:.6}")?;
    }
    for [a, b, c] in mesh.triangles.iter().map(|corners| corners.map(|k| k + 1)) {
        writeln!(out, "f {a}//{a} {b}//{b} {c}//{c}")?;
    }
    Ok(())
}

fn stl(out: &mut dyn Write, mesh: &Mesh) -> io::Result<()> {
    write!(out, "{:80}", "Versine")?;
    integers(out, [mesh.triangles.len() as u32])?;
    for corners in &mesh.triangles {
        let corners = corners.map(|k| &mesh.vertices[k as usize]);
        let [a, b, c] = corners.map(|vertex| glam::DVec3::from(vertex.position));
        floats(
            out,
            (b - a)
                .cross(c - a)
                .normalize_or_zero()
                .as_vec3()
                .to_array(),
        )?;
        floats(out, corners.into_iter().flat_map(position))?;
        out.write_all(&[0; 2])?;
    }
    Ok(())
}

/// The coordinates stay as they are. A node turns the scene's up axis into glTF's, which is y.
fn glb(out: &mut dyn Write, mesh: &Mesh, up: Axis) -> io::Result<()> {
    let (vertices, indices) = (mesh.vertices.len(), 3 * mesh.triangles.len());
    let extreme = |pick: fn(f32, f32) -> f32| {
        [0, 1, 2].map(|axis| {
            mesh.vertices
                .iter()
                .map(|vertex| position(vertex)[axis])
                .reduce(pick)
                .map(f64::from)
        })
    };
    let (attribute_bytes, data_bytes) = (12 * vertices, 24 * vertices + 4 * indices);
    let half = std::f64::consts::FRAC_1_SQRT_2;
    let rotation = [
        [0.0, 0.0, half, half],
        [0.0, 0.0, 0.0, 1.0],
        [-half, 0.0, 0.0, half],
    ][up.index()];
    let view = |offset: usize, length: usize, target: u32| json!({"buffer": 0, "byteOffset": offset, "byteLength": length, "target": target});
    let mut description = json!({
        "asset": {"version": "2.0", "generator": "Versine"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "rotation": rotation}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2, "material": 0}]}],
        "materials": [{"doubleSided": true, "pbrMetallicRoughness": {"metallicFactor": 0.0, "roughnessFactor": 0.5}}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": vertices, "type": "VEC3", "min": extreme(f32::min), "max": extreme(f32::max)},
            {"bufferView": 1, "componentType": 5126, "count": vertices, "type": "VEC3"},
            {"bufferView": 2, "componentType": 5125, "count": indices, "type": "SCALAR"},
        ],
        "bufferViews": [view(0, attribute_bytes, 34962), view(attribute_bytes, attribute_bytes, 34962), view(2 * attribute_bytes, 4 * indices, 34963)],
        "buffers": [{"byteLength": data_bytes}],
    })
    .to_string()
    .into_bytes();
    description.resize(description.len().next_multiple_of(4), b' ');

    let total = u32::try_from(28 + description.len() + data_bytes)
        .map_err(|_| io::Error::other("a glb file holds at most 4 GiB"))?;
    out.write_all(b"glTF")?;
    integers(out, [2, total, description.len() as u32])?;
    out.write_all(b"JSON")?;
    out.write_all(&description)?;
    integers(out, [data_bytes as u32])?;
    out.write_all(b"BIN\0")?;
    floats(out, mesh.vertices.iter().flat_map(position))?;
    floats(out, mesh.vertices.iter().flat_map(|vertex| vertex.normal))?;
    integers(out, mesh.triangles.iter().flatten().copied())
}
