//! Which format a file has, and the files that lie beside it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::flow_image::FlowRange;
use crate::decimal::number;
use crate::decode::{decode_unmarked, single_byte};
use crate::mesh::MeshFormat;
use crate::spline::SplineFormat;
use crate::{Problem, Progress, decode_text, extension, read_file, vtk};

/// This many bytes decide the format. No side file needs more.
const START: u64 = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Jpeg,
    Tiff,
    Esri,
    Vtk,
    Nrrd,
    Table,
    Ply {
        has_faces: bool,
    },
    /// The JSON that gives the range of the flow image beside it.
    FlowRange,
}

impl Format {
    /// The extensions that name a format where the content does not, in lower case and without
    /// the dot. An .asc file without an ESRI header is a table.
    pub const EXTENSIONS: &[(&str, Self)] = &[
        ("png", Self::Png),
        ("jpg", Self::Jpeg),
        ("jpeg", Self::Jpeg),
        ("tif", Self::Tiff),
        ("tiff", Self::Tiff),
        ("vtk", Self::Vtk),
        ("vti", Self::Vtk),
        ("vtr", Self::Vtk),
        ("vts", Self::Vtk),
        ("vtp", Self::Vtk),
        ("vtu", Self::Vtk),
        ("nrrd", Self::Nrrd),
        ("nhdr", Self::Nrrd),
        ("csv", Self::Table),
        ("tsv", Self::Table),
        ("tab", Self::Table),
        ("xyz", Self::Table),
        ("pts", Self::Table),
        ("asc", Self::Table),
    ];

    /// By content, and else by extension.
    pub(super) fn of(path: &Path) -> Result<Option<Self>, Problem> {
        Ok(Self::of_start(path, &read_start(path)?))
    }

    pub(super) fn of_start(path: &Path, bytes: &[u8]) -> Option<Self> {
        let start = &bytes[..bytes.len().min(START as usize)];
        let start_text = single_byte(start);
        let text = decode_unmarked(&start_text).replace('\r', "\n");
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let mesh = MeshFormat::detect(start, "");
        Some(match (start, extension.to_str().unwrap_or("?")) {
            ([0x89, b'P', b'N', b'G', ..], _) => Self::Png,
            ([0xff, 0xd8, 0xff, ..], _) => Self::Jpeg,
            ([b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..], _) => Self::Tiff,
            _ if vtk::recognise(&text) => Self::Vtk,
            _ if text.trim_start().starts_with("NRRD0") => Self::Nrrd,
            _ if super::esri::recognise(&text) => Self::Esri,
            _ if mesh == Some(MeshFormat::Ply) => Self::Ply {
                has_faces: has_faces(&text),
            },
            (_, "txt" | "dat" | "vec" | "") if mesh.is_none() && is_table(&text) => Self::Table,
            (_, "json") if FlowRange::from_json(&text).is_some() => Self::FlowRange,
            (_, other) => extension::look_up(Self::EXTENSIONS, other)?,
        })
    }
}

fn has_faces(ply: &str) -> bool {
    let header = ply.lines().map(str::to_lowercase);
    let mut header = header.take_while(|line| line.trim() != "end_header");
    header.any(|line| {
        let words: Vec<_> = line.split_whitespace().collect();
        matches!(words[..], ["element", "face" | "tristrips", count] if count.parse() != Ok(0))
    })
}

/// Whether most lines hold numbers and no formula, and they are not those of a spline.
fn is_table(text: &str) -> bool {
    let is_row = |line: &&str| {
        let cells = line.split([' ', '\t', ',', ';', '|', '"']);
        cells.filter_map(number).count() >= 2 && !line.contains(['=', '{', '*', '^'])
    };
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with(['#', '%', '/']);
    let lines: Vec<_> = text.lines().map(str::trim).filter(is_content).collect();
    let rows = lines.iter().copied().filter(is_row).count();
    rows > 0 && 2 * rows >= lines.len() && SplineFormat::detect(text, "").is_none()
}

fn read_start(path: &Path) -> Result<Vec<u8>, Problem> {
    // A device or a pipe may never end, and cannot be read twice.
    if !path.metadata().map_err(Problem::new)?.is_file() {
        return Err(Problem::new("expected an ordinary file"));
    }
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(START).read_to_end(&mut start));
    read.map_err(Problem::new)?;
    Ok(start)
}

pub(super) fn read_whole(path: &Path, progress: Progress) -> Result<Vec<u8>, Problem> {
    read_start(path)?;
    read_file(path, progress).map_err(Problem::new)
}

/// The file of the same name with another extension, in either letter case.
pub(super) fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let cases = [extension.to_owned(), extension.to_uppercase()];
    let paths = cases.map(|extension| path.with_extension(extension));
    paths.into_iter().find(|path| path.is_file())
}

pub(super) fn short_text(path: &Path) -> Option<String> {
    Some(decode_text(&read_start(path).ok()?).into())
}
