//! The polygons of Wavefront OBJ, with colours after the coordinates.

use std::io::{self, Write};

use versine_geometry::mesh::TriangleMesh;

use super::MeshFile;
use super::colors::TextColors;
use super::polygons::{Polygons, position, warn};
use crate::Problem;
use crate::text::{Word, quote, statements};
use crate::wavefront::is_harmless;

pub(super) fn recognise(start: &str) -> bool {
    statements(start).any(|words| words[0].is("v") && position(0, &words[1..]).is_ok())
}

pub(super) fn read(text: &str) -> Result<MeshFile, Problem> {
    let (mut polygons, mut colors, mut corners) =
        (Polygons::default(), TextColors::default(), Vec::new());
    // A face may come before its vertices, so the highest index is checked at the end.
    let mut highest: Option<(u32, Word)> = None;
    let (mut lines, mut unknown, mut first_unknown) = (0, 0, None);
    for words in statements(text) {
        let (keyword, words, count) = (words[0], &words[1..], polygons.positions.len());
        if keyword.is("v") {
            polygons.positions.push(position(keyword.line, words)?);
            if words.len() >= 6 {
                colors.read(count, &words[3..])?;
            }
        } else if keyword.is("f") || keyword.is("fo") {
            corners.clear();
            for &word in words {
                let vertex = vertex(word, count)?;
                if highest.is_none_or(|(other, _)| vertex > other) {
                    highest = Some((vertex, word));
                }
                corners.push(vertex);
            }
            polygons.add(&corners);
        } else if keyword.is("l") || keyword.is("p") {
            lines += 1;
        } else if !is_harmless(keyword) {
            unknown += 1;
            first_unknown.get_or_insert(keyword);
        }
    }
    let count = polygons.positions.len();
    if let Some((_, word)) = highest.filter(|&(vertex, _)| vertex as usize >= count) {
        return Err(word.expected(&format!("one of the {count} vertices")));
    }
    warn(&mut polygons.warnings, lines, "line and point elements");
    if let Some(first) = first_unknown {
        let message = format!(
            "unknown statements such as {} are left out ({unknown} in all)",
            quote(first.text)
        );
        polygons.warnings.push(Problem::at(first.line, message));
    }
    colors.paint(&mut polygons);
    polygons.finish()
}

/// Counted from 0. A negative index counts back from the `count` vertices so far.
fn vertex(word: Word, count: usize) -> Result<u32, Problem> {
    let digits = word
        .text
        .bytes()
        .position(|byte| byte == b'/')
        .unwrap_or(word.text.len());
    let index = word.text[..digits].parse::<i64>().ok();
    let index = index.map(|index| {
        if index < 0 {
            count as i64 + index
        } else {
            index - 1
        }
    });
    let vertex = index.and_then(|index| u32::try_from(index).ok());
    vertex.ok_or_else(|| word.expected("the number of a vertex, counted from 1 or back from -1"))
}

pub(super) fn write(
    out: &mut dyn Write,
    mesh: &TriangleMesh,
    normals: &[[f32; 3]],
) -> io::Result<()> {
    for (vertex, point) in mesh.positions.iter().enumerate() {
        write!(out, "v {} {} {}", point.x, point.y, point.z)?;
        for &channel in mesh.colors.get(vertex).map_or(&[][..], |color| &color[..3]) {
            write!(out, " {:.4}", f32::from(channel) / 255.0)?;
        }
        writeln!(out)?;
    }
    for [x, y, z] in normals {
        writeln!(out, "vn {x:.6} {y:.6} {z:.6}")?;
    }
    for [a, b, c] in mesh.triangles.iter().map(|corners| corners.map(|k| k + 1)) {
        if normals.is_empty() {
            writeln!(out, "f {a} {b} {c}")?;
        } else {
            writeln!(out, "f {a}//{a} {b}//{b} {c}//{c}")?;
        }
    }
    Ok(())
}
