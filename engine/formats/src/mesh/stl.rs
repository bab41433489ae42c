//! STL, binary and as text. It lists each corner anew, so reading welds them.

use std::io::{self, Write};

use glam::{DVec3, Vec3};
use versine_geometry::mesh::TriangleMesh;

use super::bytes::{u32_at, write_f32s, write_u32s};
use super::polygons::{HOLES, check_count, is_known, position, warn};
use super::{MeshFile, SAMPLE};
use crate::text::statements;
use crate::{Problem, decode_text};

const HEADER: usize = 84;
const FACET: usize = 50;
/// Gaps below this share of the diagonal are the exporter's rounding.
const GAP: f64 = 1e-7;
const FRAMING: [&str; 8] = [
    "solid", "endsolid", "facet", "endfacet", "outer", "endloop", "end", "color",
];

fn stated_count(bytes: &[u8]) -> Option<usize> {
    u32_at(bytes, HEADER - 4).map(|count| count as usize)
}

fn has_binary_length(bytes: &[u8]) -> bool {
    stated_count(bytes)
        .is_some_and(|count| HEADER as u64 + FACET as u64 * count as u64 == bytes.len() as u64)
}

/// Binary files may start with `solid` too.
fn is_text(start: &str) -> bool {
    let starts_with = |keyword| statements(start).take(3).any(|words| words[0].is(keyword));
    !start.contains('\0') && (starts_with("facet") || starts_with("endsolid"))
}

pub(super) fn recognise(bytes: &[u8], start: &str) -> bool {
    has_binary_length(bytes) || is_text(start)
}

pub(super) fn read(bytes: &[u8]) -> Result<MeshFile, Problem> {
    let start = decode_text(&bytes[..bytes.len().min(SAMPLE)]);
    let is_binary = has_binary_length(bytes)
        || !is_text(&start) && bytes.iter().take(SAMPLE).any(|&byte| byte == 0);
    let mut warnings = Vec::new();
    let mut faces = if is_binary {
        binary(bytes, &mut warnings)?
    } else {
        text(&decode_text(bytes))?
    };
    let count = faces.len();
    check_count(count, "triangles")?;
    faces.retain(|corners| corners.iter().all(|&corner| is_known(corner)));
    warn(&mut warnings, count - faces.len(), HOLES);
    let mut mesh = TriangleMesh::from_corners(faces);
    mesh = mesh
        .subset(mesh.stitched_triangles(GAP * mesh.diagonal()))
        .0;
    Ok(MeshFile {
        mesh,
        warnings,
        ..MeshFile::default()
    })
}

fn binary(bytes: &[u8], warnings: &mut Vec<Problem>) -> Result<Vec<[DVec3; 3]>, Problem> {
    let count = stated_count(bytes)
        .ok_or_else(|| Problem::new("expected a header of 84 bytes, but the file ends"))?;
    let facets = bytes[HEADER..].as_chunks::<FACET>().0;
    if facets.len() < count {
        return Err(Problem::new(format!(
            "expected {count} triangles as the header says, but the file ends after {}",
            facets.len()
        )));
    }
    // Exporters that write to a pipe leave the count at zero.
    let count = if count == 0 { facets.len() } else { count };
    warn(
        warnings,
        facets.len() - count,
        "triangles beyond the header's count",
    );
    let corners = |facet: &[u8; FACET]| {
        let numbers = facet.as_chunks::<4>().0;
        [3, 6, 9].map(|at| {
            Vec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(numbers[at + axis]))).as_dvec3()
        })
    };
    Ok(facets[..count].iter().map(corners).collect())
}

fn text(text: &str) -> Result<Vec<[DVec3; 3]>, Problem> {
    let (mut faces, mut corners) = (Vec::new(), Vec::new());
    for words in statements(text) {
        let keyword = words[0];
        if keyword.is("vertex") {
            corners.push(position(keyword.line, &words[1..])?);
        } else if !FRAMING.iter().any(|name| keyword.is(name)) {
            return Err(
                keyword.expected("`solid`, `facet`, `outer loop`, `vertex` or the end of one")
            );
        } else if let [a, b, c] = corners[..] {
            faces.push([a, b, c]);
            corners.clear();
        } else if !corners.is_empty() {
            return Err(Problem::at(
                keyword.line,
                format!(
                    "expected a facet of three vertices, but it has {}",
                    corners.len()
                ),
            ));
        }
    }
    if !corners.is_empty() {
        return Err(Problem::at(
            text.lines().count(),
            "expected the rest of a facet, but the file ends",
        ));
    }
    Ok(faces)
}

pub(super) fn write(out: &mut dyn Write, mesh: &TriangleMesh) -> io::Result<()> {
    write!(out, "{:80}", "Versine")?;
    write_u32s(out, [mesh.triangles.len() as u32])?;
    for [a, b, c] in mesh.faces() {
        let normal = (b - a).cross(c - a).normalize_or_zero();
        write_f32s(
            out,
            [normal, a, b, c]
                .into_iter()
                .flat_map(|vector| vector.as_vec3().to_array()),
        )?;
        out.write_all(&[0; 2])?;
    }
    Ok(())
}
