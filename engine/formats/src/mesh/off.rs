//! Geomview's OFF as text, with the prefixes ST, C and N.

use std::io::{self, Write};

use versine_geometry::mesh::TriangleMesh;

use super::MeshFile;
use super::colors::TextColors;
use super::polygons::{Polygons, position};
use crate::Problem;
use crate::text::{Word, statements};

/// The letters before OFF, and what follows it without a space: some exporters put the first count there.
fn keyword<'a>(word: Word<'a>) -> Option<(String, Word<'a>)> {
    let upper = word.text.to_ascii_uppercase();
    let (prefix, rest) = upper.split_once("OFF")?;
    let is_keyword = prefix.chars().all(|letter| "STCN4".contains(letter))
        && rest.bytes().all(|byte| byte.is_ascii_digit());
    is_keyword.then(|| {
        (
            prefix.to_owned(),
            Word {
                text: &word.text[prefix.len() + 3..],
                ..word
            },
        )
    })
}

pub(super) fn recognise(start: &str) -> bool {
    let first = statements(start).next().unwrap_or_default();
    first.split_first().is_some_and(|(&word, rest)| {
        keyword(word).is_some() && rest.iter().all(|word| word.count().is_ok())
    })
}

pub(super) fn read(text: &str) -> Result<MeshFile, Problem> {
    let mut lines = statements(text);
    let mut next = |what: &dyn Fn() -> String| {
        lines
            .next()
            .ok_or_else(|| Problem::new(format!("expected {}, but the file ends", what())))
    };
    let mut counts = next(&|| "`OFF`".into())?;
    let mut prefix = String::new();
    if let Some((letters, rest)) = keyword(counts[0]) {
        if letters.contains('4') || counts.get(1).is_some_and(|word| word.is("binary")) {
            return Err(Problem::at(
                rest.line,
                "OFF is read only as text and in three dimensions",
            ));
        }
        (prefix, counts[0]) = (letters, rest);
        counts.retain(|word| !word.text.is_empty());
    }
    if counts.is_empty() {
        counts = next(&|| "the numbers of vertices and faces".into())?;
    }
    let [vertices, faces, ..] = counts[..] else {
        return Err(counts[0].expected("`OFF`, and then the numbers of vertices and faces"));
    };
    let (vertices, faces) = (vertices.count()?, faces.count()?);

    let (mut polygons, mut colors) = (Polygons::default(), TextColors::default());
    let (first_channel, texture) = (
        if prefix.contains('N') { 6 } else { 3 },
        if prefix.contains("ST") { 2 } else { 0 },
    );
    for vertex in 0..vertices {
        let words = next(&|| format!("vertex {} of {vertices}", vertex + 1))?;
        polygons.positions.push(position(words[0].line, &words)?);
        if prefix.contains('C') && words.len() >= first_channel + 3 + texture {
            colors.read(vertex, &words[first_channel..words.len() - texture])?;
        }
    }
    for face in 0..faces {
        let words = next(&|| format!("face {} of {faces}", face + 1))?;
        let size = words[0].count()?;
        let corners = words[1..].get(..size).ok_or_else(|| {
            Problem::at(
                words[0].line,
                format!("expected {size} corners, but found {}", words.len() - 1),
            )
        })?;
        let corner = |word: &Word| match word.count()? {
            vertex if vertex < vertices => Ok(vertex as u32),
            _ => Err(word.expected(&format!("one of the {vertices} vertices, counted from 0"))),
        };
        polygons.add(&corners.iter().map(corner).collect::<Result<Vec<_>, _>>()?);
    }
    if let Some(words) = lines.next() {
        polygons.warnings.push(Problem::at(
            words[0].line,
            format!("what follows the {faces} faces is left out"),
        ));
    }
    colors.paint(&mut polygons);
    polygons.finish()
}

pub(super) fn write(out: &mut dyn Write, mesh: &TriangleMesh) -> io::Result<()> {
    let prefix = if mesh.colors.is_empty() { "" } else { "C" };
    writeln!(
        out,
        "{prefix}OFF\n{} {} 0",
        mesh.positions.len(),
        mesh.triangles.len()
    )?;
    for (vertex, point) in mesh.positions.iter().enumerate() {
        write!(out, "{} {} {}", point.x, point.y, point.z)?;
        for channel in mesh.colors.get(vertex).into_iter().flatten() {
            write!(out, " {channel}")?;
        }
        writeln!(out)?;
    }
    mesh.triangles
        .iter()
        .try_for_each(|[a, b, c]| writeln!(out, "3 {a} {b} {c}"))
}
