//! One node with one mesh.

use std::f64::consts::FRAC_1_SQRT_2;
use std::io::{self, Write};

use glam::{DQuat, DVec3};
use serde_json::json;
use versine_geometry::Aabb;
use versine_geometry::mesh::TriangleMesh;

use super::{MAGIC, to_linear};
use crate::mesh::WriteOptions;
use crate::mesh::bytes::{write_f32s, write_u32s};

/// A mesh that lies this many diagonals from the origin is stored about its centre, to spare its digits.
const FAR: f64 = 100.0;
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

/// The coordinates stay as they are. A node turns the scene's up axis into glTF's, which is y.
pub(in crate::mesh) fn write(
    out: &mut dyn Write,
    mesh: &TriangleMesh,
    options: &WriteOptions,
) -> io::Result<()> {
    let bounds = Aabb::around(
        mesh.positions
            .iter()
            .copied()
            .filter(|point| point.is_finite()),
    )
    .unwrap_or_default();
    let origin = if bounds.centre().length() > FAR * bounds.size().length() {
        bounds.centre()
    } else {
        DVec3::ZERO
    };
    // glTF forbids NaN, which only a vertex that no triangle uses can hold.
    let stored = |point: DVec3| (bounds.clamp(point) - origin).as_vec3().to_array();
    let rotation = match options.up {
        Some(0) => [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2],
        Some(2) => [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2],
        _ => [0.0, 0.0, 0.0, 1.0],
    };
    let translation = (DQuat::from_array(rotation) * origin).to_array();

    let (mut accessors, mut views, mut data_bytes) = (Vec::new(), Vec::new(), 0);
    let mut describe = |count: usize, width: usize| {
        let (kind, component, target) = match width {
            1 => ("SCALAR".to_owned(), UNSIGNED_INT, INDEX_BUFFER),
            _ => (format!("VEC{width}"), FLOAT, VERTEX_BUFFER),
        };
        accessors.push(json!({"bufferView": views.len(), "componentType": component, "count": count, "type": kind}));
        views.push(json!({"buffer": 0, "byteOffset": data_bytes, "byteLength": 4 * width * count, "target": target}));
        data_bytes += 4 * width * count;
        views.len() - 1
    };
    let mut attributes = json!({"POSITION": describe(mesh.positions.len(), 3)});
    for (name, count, width) in [
        ("NORMAL", options.normals.len(), 3),
        ("COLOR_0", mesh.colors.len(), 4),
    ] {
        if count > 0 {
            attributes[name] = describe(count, width).into();
        }
    }
    let indices = describe(3 * mesh.triangles.len(), 1);
    accessors[0]["min"] = json!(stored(bounds.lo).map(f64::from));
    accessors[0]["max"] = json!(stored(bounds.hi).map(f64::from));
    let mut description = json!({
        "asset": {"version": "2.0", "generator": "Versine"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "rotation": rotation, "translation": translation}],
        "meshes": [{"primitives": [{"attributes": attributes, "indices": indices, "material": 0}]}],
        "materials": [{"doubleSided": true, "pbrMetallicRoughness": {"metallicFactor": 0.0, "roughnessFactor": 0.5}}],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": data_bytes}],
    })
    .to_string()
    .into_bytes();
    description.resize(description.len().next_multiple_of(4), b' ');

    let total = u32::try_from(28 + description.len() + data_bytes)
        .map_err(|_| io::Error::other("a glb file holds at most 4 GiB"))?;
    out.write_all(MAGIC)?;
    write_u32s(out, [2, total, description.len() as u32])?;
    out.write_all(b"JSON")?;
    out.write_all(&description)?;
    write_u32s(out, [data_bytes as u32])?;
    out.write_all(b"BIN\0")?;
    write_f32s(out, mesh.positions.iter().copied().flat_map(stored))?;
    write_f32s(out, options.normals.as_flattened().iter().copied())?;
    for color in &mesh.colors {
        let [red, green, blue, alpha] = color.map(|channel| f64::from(channel) / 255.0);
        write_f32s(
            out,
            [to_linear(red), to_linear(green), to_linear(blue), alpha]
                .map(|channel| channel as f32),
        )?;
    }
    write_u32s(out, mesh.triangles.as_flattened().iter().copied())
}
