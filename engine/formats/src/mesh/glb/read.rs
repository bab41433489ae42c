//! Flattens the scene of a glb file into one mesh.

use std::collections::HashSet;

use glam::{DMat4, DQuat, DVec3, DVec4};
use serde_json::Value;

use super::accessor::{Document, items, whole};
use super::to_srgb;
use crate::mesh::MeshFile;
use crate::mesh::colors::byte;
use crate::mesh::polygons::{Polygons, check_count, warn};
use crate::{Problem, limits};

const TRIANGLES: usize = 4;
const STRIP: usize = 5;
const FAN: usize = 6;
const MOST_PARTS: usize = 1 << 20;
/// A file that requires one of these has its geometry elsewhere.
const UNREADABLE: [&str; 3] = ["draco", "meshopt", "instancing"];

pub(in crate::mesh) fn read(bytes: &[u8]) -> Result<MeshFile, Problem> {
    let document = Document::open(bytes)?;
    let mut required = items(&document.json["extensionsRequired"])
        .iter()
        .filter_map(Value::as_str);
    if let Some(name) = required.find(|name| UNREADABLE.iter().any(|part| name.contains(part))) {
        return Err(Problem::new(format!(
            "the extension {name:?} is not supported; export the file without it"
        )));
    }
    let instances = instances(&document)?;
    let primitives = || {
        instances.iter().flat_map(|(mesh, place)| {
            items(&mesh["primitives"])
                .iter()
                .map(move |part| (part, place))
        })
    };
    // A small file can place a mesh many times over.
    let parts = instances
        .iter()
        .map(|(mesh, _)| items(&mesh["primitives"]).len());
    limits::product(&[parts.sum()], MOST_PARTS, "placed primitives")?;
    check_size(&document, primitives().map(|(primitive, _)| primitive))?;
    let (mut polygons, mut skipped) = (Polygons::default(), 0);
    for (primitive, place) in primitives() {
        match whole(&primitive["mode"]).unwrap_or(TRIANGLES) {
            mode @ TRIANGLES..=FAN => add(&document, primitive, mode, place, &mut polygons)?,
            _ => skipped += 1,
        }
    }
    warn(
        &mut polygons.warnings,
        skipped,
        "primitives of points or lines",
    );
    polygons.finish()
}

fn check_size<'a>(
    document: &Document,
    primitives: impl Iterator<Item = &'a Value>,
) -> Result<(), Problem> {
    let count = |index: &Value| whole(&document.json["accessors"][whole(index)?]["count"]);
    let (mut vertices, mut corners) = (0usize, 0usize);
    for primitive in primitives {
        let [positions, colors] =
            ["POSITION", "COLOR_0"].map(|name| count(&primitive["attributes"][name]));
        vertices = vertices.saturating_add(positions.max(colors).unwrap_or(0));
        corners = corners.saturating_add(count(&primitive["indices"]).or(positions).unwrap_or(0));
    }
    check_count(vertices, "vertices")?;
    check_count(corners / 3, "triangles")?;
    // The lists double as they grow.
    limits::check_memory(2 * (vertices * size_of::<DVec3>() + corners * size_of::<u32>()))
}

/// Each mesh of the scene, with its transform.
fn instances<'a>(document: &'a Document) -> Result<Vec<(&'a Value, DMat4)>, Problem> {
    let json = &document.json;
    let Some(scene) = json["scenes"].get(whole(&json["scene"]).unwrap_or(0)) else {
        return Ok(items(&json["meshes"])
            .iter()
            .map(|mesh| (mesh, DMat4::IDENTITY))
            .collect());
    };
    let mut pending: Vec<_> = items(&scene["nodes"])
        .iter()
        .rev()
        .map(|index| (index, DMat4::IDENTITY))
        .collect();
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    while let Some((index, above)) = pending.pop() {
        let node = document.entry("nodes", index)?;
        if !seen.insert(whole(index)) {
            return Err(Problem::new(format!(
                "expected the nodes to form a tree, but node {index} is reached twice"
            )));
        }
        let place = above * transform(node);
        if let Some(mesh) = node.get("mesh") {
            found.push((document.entry("meshes", mesh)?, place));
        }
        pending.extend(
            items(&node["children"])
                .iter()
                .rev()
                .map(|child| (child, place)),
        );
    }
    Ok(found)
}

fn array<const N: usize>(value: &Value) -> Option<[f64; N]> {
    items(value)
        .iter()
        .map(Value::as_f64)
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()
}

fn transform(node: &Value) -> DMat4 {
    let rotation = array(&node["rotation"]).and_then(|parts| DVec4::from(parts).try_normalize());
    let composed = DMat4::from_scale_rotation_translation(
        array(&node["scale"]).map_or(DVec3::ONE, DVec3::from),
        rotation.map_or(DQuat::IDENTITY, DQuat::from_vec4),
        array(&node["translation"]).map_or(DVec3::ZERO, DVec3::from),
    );
    array(&node["matrix"]).map_or(composed, |matrix| DMat4::from_cols_array(&matrix))
}

fn add(
    document: &Document,
    primitive: &Value,
    mode: usize,
    place: &DMat4,
    polygons: &mut Polygons,
) -> Result<(), Problem> {
    let (attributes, first) = (&primitive["attributes"], polygons.positions.len());
    let (coordinates, 3) = document.numbers(&attributes["POSITION"])? else {
        return Err(Problem::new("expected positions of type VEC3"));
    };
    let points = coordinates.as_chunks::<3>().0;
    polygons.positions.extend(
        points
            .iter()
            .map(|&point| (*place * DVec3::from(point).extend(1.0)).truncate()),
    );
    if let Some(colors) = attributes.get("COLOR_0") {
        let (channels, width) = document.numbers(colors)?;
        for (vertex, color) in (first..first + points.len()).zip(channels.chunks(width)) {
            let channel = |k: usize| {
                color.get(k).map_or(255, |&value| {
                    byte(if k < 3 { to_srgb(value) } else { value })
                })
            };
            polygons.set_color(vertex, std::array::from_fn(channel));
        }
    }
    let indices: Vec<usize> = match primitive.get("indices") {
        Some(accessor) => document
            .numbers(accessor)?
            .0
            .iter()
            .map(|&index| index as usize)
            .collect(),
        None => (0..points.len()).collect(),
    };
    if let Some(index) = indices.iter().find(|&&index| index >= points.len()) {
        return Err(Problem::new(format!(
            "expected one of the {} vertices of a primitive, but found {index}",
            points.len()
        )));
    }
    let corner = |k: usize| (first + indices[k]) as u32;
    let is_mirrored = place.determinant() < 0.0;
    for k in 0..if mode == TRIANGLES {
        indices.len() / 3
    } else {
        indices.len().saturating_sub(2)
    } {
        let [a, b, c] = match mode {
            TRIANGLES => [3 * k, 3 * k + 1, 3 * k + 2],
            STRIP => [k, k + 1 + k % 2, k + 2 - k % 2],
            _ => [k + 1, k + 2, 0],
        }
        .map(corner);
        if mode == TRIANGLES || a != b && b != c && c != a {
            polygons.add(&if is_mirrored { [a, c, b] } else { [a, b, c] });
        }
    }
    Ok(())
}
