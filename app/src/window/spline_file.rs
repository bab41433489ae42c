//! Splines as a file, and what that file would lack of the one that they came from.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result};
use versine_formats::spline::SplineFormat;
use versine_geometry::spline::SplineModel;

use super::document::Document;

/// The statements of OBJ whose meaning a model holds, or whose loss the reader warns of.
const KEPT: &[&str] = &[
    "v", "vp", "o", "cstype", "deg", "surf", "curv", "curv2", "parm", "trim", "hole", "end", "l",
];

/// The format that a file of this name is written in, if splines can be.
pub fn format_of(path: &Path) -> Option<SplineFormat> {
    let format = SplineFormat::from_extension(path.extension()?.to_str()?);
    format.filter(|&format| format != SplineFormat::Geomdl)
}

pub fn text_for(model: &SplineModel, path: &Path) -> Result<String> {
    let text = format_of(path).context("expected a name that ends in .obj or .bpt");
    let text = text.and_then(|format| Ok(format.write(model)?));
    text.with_context(|| format!("cannot save {}", path.display()))
}

/// What saving a document's splines to `path` would drop. It fails if they cannot be saved there.
pub fn losses(document: &Document, path: &Path) -> Result<BTreeSet<String>> {
    let (Some(data), Some(model)) = (&document.data, document.splines()) else {
        return Ok(BTreeSet::new());
    };
    text_for(model, path)?;
    // A file that cannot be read any more has nothing to lose.
    let original = document
        .path
        .as_ref()
        .and_then(|path| std::fs::read(path).ok());
    let mut lost = beyond_the_model(&versine_formats::decode_text(&original.unwrap_or_default()));
    let mut lose = |is_lost: bool, what: &str| lost.extend(is_lost.then(|| what.to_owned()));
    lose(data.has_warnings, "what was left out or mended on reading");
    if format_of(path) == Some(SplineFormat::Bpt) {
        let faces = || model.faces().iter();
        lose(
            faces().any(|face| !face.name.is_empty()),
            "the names of surfaces",
        );
        let is_unit_bezier = |knots: &versine_geometry::spline::Knots| {
            knots
                .values()
                .iter()
                .all(|&knot| knot == 0.0 || knot == 1.0)
        };
        lose(
            !faces()
                .flat_map(|face| face.surface.knots())
                .all(is_unit_bezier),
            "knots: each span becomes a Bezier patch",
        );
    }
    Ok(lost)
}

fn beyond_the_model(text: &str) -> BTreeSet<String> {
    let format = SplineFormat::detect(text, "");
    if format == Some(SplineFormat::Geomdl) {
        return ["the JSON's fields besides the shapes, such as sample sizes".to_owned()].into();
    }
    let lines = text.replace("\\\n", " ");
    let keywords = lines
        .lines()
        .filter_map(|line| line.split_whitespace().next());
    let statement = |keyword: &str| {
        Some(match keyword.to_ascii_lowercase().as_str() {
            word if KEPT.contains(&word) || !word.starts_with(char::is_alphabetic) => return None,
            "f" | "fo" => "polygon faces".to_owned(),
            "g" => "groups, but for a name to each shape".to_owned(),
            "vt" => "texture coordinates".to_owned(),
            "vn" => "normals".to_owned(),
            "mtllib" | "usemtl" | "maplib" | "usemap" => "materials".to_owned(),
            word => format!("`{word}` statements"),
        })
    };
    let comments = text.contains('#').then(|| "comments".to_owned());
    let keywords = keywords.filter(|_| format == Some(SplineFormat::Obj));
    keywords.filter_map(statement).chain(comments).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_model_does_not_hold_is_listed() {
        let curve = "v 0 0 0\nv 1 0 0\ncstype bezier\ndeg 1\ncurv 0 1 \\\n 1 2\nparm u 0 1\nend\n";
        assert!(beyond_the_model(curve).is_empty());
        let more = beyond_the_model(&format!("# by hand\nusemtl a\nctech cparm 2\n{curve}"));
        assert_eq!(
            Vec::from_iter(more),
            ["`ctech` statements", "comments", "materials"]
        );
    }
}
