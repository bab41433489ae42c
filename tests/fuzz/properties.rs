//! What holds for any bytes at all, one function for each group of parsers. The fuzz targets and the
//! seeded tests both call these. Each panics if its property fails, and says whether the bytes were read.

use std::path::Path;

use versine_algebra::{Order, Variables, parse_system};
use versine_formats::data::{self, Data, Kind, Options};
use versine_formats::mesh::MeshFormat;
use versine_formats::spline::SplineFormat;
use versine_formats::{Problem, decode_text};
use versine_lang::{Diagnostics, Source, compile, formula_to_source, highlight};

/// A program or errors that point into the text, whether it is taken as a source or as a formula.
pub fn source(bytes: &[u8]) -> bool {
    let text = decode_text(bytes);
    let mut end = 0;
    for (span, _) in highlight(&text) {
        assert!(end <= span.start && !span.is_empty());
        end = span.end;
    }
    let is_accepted = |errors: Option<Diagnostics>| {
        let Some(errors) = errors else { return true };
        assert!(errors.to_string().contains("error"));
        assert!((errors.items.iter()).all(|item| text.get(item.span.clone()).is_some()));
        false
    };
    is_accepted(compile(&Source::new("a.surf", &*text)).err())
        | is_accepted(formula_to_source(&text).err())
}

/// A polynomial that prints as what reads the same, or an error that points into the text.
pub fn polynomial(bytes: &[u8]) -> bool {
    let text = decode_text(bytes);
    if has_costly_power(&text) {
        return false;
    }
    let is_read = |variables| match parse_system(&[&text], variables) {
        Ok(read) => {
            let printed = read.polynomials[0].to_text(&read.variables, Order::Lex);
            match parse_system(&[printed], Some(&read.variables)) {
                Ok(again) => assert_eq!(again, read),
                // Multiplied out, it may be more than can be typed.
                Err(error) => assert!(error.message.contains("limit"), "{error}"),
            }
            true
        }
        Err(error) => {
            assert!(text.get(error.span.clone()).is_some());
            assert!(error.excerpt(&text).ends_with('^'));
            false
        }
    };
    is_read(None) | is_read(Some(&Variables::xyz()))
}

/// An exponent of three to five digits is within the limit on degrees, and takes seconds to multiply out.
fn has_costly_power(text: &str) -> bool {
    let digits = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count();
    let text = text.replace("**", "^");
    let mut exponents = text.split('^').skip(1);
    exponents.any(|rest| (3..=5).contains(&digits(rest.trim_start())))
}

/// Sound data with no more points than the text has lines.
pub fn table(bytes: &[u8]) -> bool {
    let lines = 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
    let is_read = |kind| {
        let file = sound_data("a.csv", bytes, kind);
        file.inspect(|file| {
            assert!(file.facts.points <= Some(lines) || file.facts.dimensions.is_some())
        })
        .is_some()
    };
    is_read(None) | is_read(Some(Kind::Terrain))
}

/// Sound data from VTK, NRRD, ESRI grids, images and PLY points.
pub fn grid(bytes: &[u8]) -> bool {
    let is_read = |kind| sound_data("a", bytes, kind).is_some();
    is_read(None) | is_read(Some(Kind::Points)) | is_read(Some(Kind::Terrain))
}

/// Triangles with finite corners.
pub fn mesh(bytes: &[u8]) -> bool {
    let format = MeshFormat::detect(bytes, "").unwrap_or(MeshFormat::Stl);
    let file = match format {
        MeshFormat::Vpm => handled(format.read(&with_true_checksum(bytes))),
        _ => handled(format.read(bytes)),
    };
    let Some(file) = file else { return false };
    let mesh = file.mesh;
    assert!(mesh.faces().flatten().all(|corner| corner.is_finite()));
    assert!(mesh.colors.is_empty() || mesh.colors.len() == mesh.positions.len());
    true
}

/// A model that can be saved, and then reads the same.
pub fn spline(bytes: &[u8]) -> bool {
    let text = decode_text(bytes);
    let format = SplineFormat::detect(&text, "").unwrap_or(SplineFormat::Obj);
    let Some(file) = handled(format.read(&text)) else {
        return false;
    };
    let saved = SplineFormat::Obj.write(&file.model);
    let again = saved.and_then(|text| SplineFormat::Obj.read(&text));
    let again = again.expect("the saved model cannot be read").model;
    assert_eq!(again.faces().len(), file.model.faces().len());
    assert_eq!(again.wires().len(), file.model.wires().len());
    for (again, face) in again.faces().iter().zip(file.model.faces()) {
        assert_eq!(again.surface, face.surface);
    }
    true
}

/// Its bounds and range are finite, and its indices and arrays fit its points.
fn sound_data(name: &str, bytes: &[u8], as_kind: Option<Kind>) -> Option<data::DataFile> {
    let options = Options {
        as_kind,
        ..Options::default()
    };
    let file = handled(data::read_embedded(Path::new(name), bytes, &options))??;
    assert!(file.facts.bounds.size().is_finite());
    assert!(file.facts.range.iter().flatten().all(|end| end.is_finite()));
    match &file.data {
        Data::Flow(grid) | Data::Volume(grid) | Data::Field(grid) => {
            let nodes = grid.lattice.node_count();
            assert!((grid.arrays.iter()).all(|a| a.values.len() == nodes * a.components));
        }
        Data::Cells(set) => {
            let mesh = &set.field.mesh;
            let corners = mesh
                .cells
                .iter()
                .flatten()
                .chain(set.triangles.iter().flatten());
            let mut corners = corners
                .chain(set.lines.iter().flatten())
                .chain(&set.vertices);
            assert!(corners.all(|&corner| mesh.positions[corner as usize].is_finite()));
        }
        Data::Terrain(_) | Data::Points(_) | Data::Image(_) => {}
    }
    Some(file)
}

/// An error is one line of plain text, and not a panic that was caught.
fn handled<T>(outcome: Result<T, Problem>) -> Option<T> {
    let check = |problem: &Problem| {
        assert!(!problem.is_panic(), "{problem}");
        assert!(
            !problem.to_string().contains(char::is_control),
            "{problem:?}"
        );
    };
    outcome.inspect_err(check).ok()
}

/// Lets damage reach what the checksum of a .vpm file guards.
fn with_true_checksum(bytes: &[u8]) -> Vec<u8> {
    let content = &bytes[..bytes.len().saturating_sub(4)];
    [content, &crc32fast::hash(content).to_le_bytes()].concat()
}
