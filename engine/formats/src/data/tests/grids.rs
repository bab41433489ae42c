use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use glam::dvec3;

use super::*;
use crate::vtk::{Cells, Shape};

const LEGACY: &str = "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\n\
    DIMENSIONS 2 2 2\nORIGIN 1 2 3\nSPACING -1 0.5 2\nPOINT_DATA 8\nSCALARS a%20b short\n\
    LOOKUP_TABLE default\n";
const NRRD: &str = "NRRD0004\n# note\ntype: short\nsizes: 2 2 2\nspace origin: (1,2,3)\n\
    space directions: (-1,0,0) (0, 0.5, 0) (0,0,2)\nendian: big\nkey:=value\n";
const WORDS: &str = "0 1 2 3 4 5 6 -300";

pub(super) const CELLS: &str = "# vtk DataFile Version 5.1\nt\nASCII\nDATASET UNSTRUCTURED_GRID\n\
    POINTS 4 double\n0 0 0 1 0 0 0 1 0 0 0 1\nMETADATA\nCOMPONENT_NAMES\nx\n\nz\n\nCELLS 3 6\n\
    OFFSETS vtktypeint64\n0 4 6\nCONNECTIVITY vtktypeint64\n0 1 2 3 3 1\nCELL_TYPES 2\n10 3\n\
    CELL_DATA 2\nFIELD f 2\nlabel 1 2 string\na\nb\np 1 2 double\n0.1 0.2";

fn vti(file: &str, array: &str, tail: &[u8]) -> Vec<u8> {
    let start = format!(
        "<?xml version='1.0'?>\n<VTKFile type='ImageData' byte_order='BigEndian' {file}>\n\
         <ImageData Origin='3 2 3' Spacing='1 .5 2' Direction='-1 0 0 0 1 0 0 0 1'>\n\
         <Piece Extent='2 3 0 1 0 1'><PointData><DataArray type='Int16' Name='a' {array}\
         </DataArray></PointData></Piece></ImageData>"
    );
    [start.as_bytes(), tail, b"</VTKFile>"].concat()
}

/// One volume in every encoding.
pub(super) fn volumes() -> Vec<(&'static str, Vec<u8>)> {
    let raw = [0, 1, 2, 3, 4, 5, 6, -300_i16]
        .map(i16::to_be_bytes)
        .concat();
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(&raw).and(zlib.write_all(&raw)).unwrap();
    let (gzip, zlib) = (gzip.finish().unwrap(), zlib.finish().unwrap());
    let header = [1, 16, 0, zlib.len() as u64].map(u64::to_be_bytes).concat();
    let packed = BASE64_STANDARD.encode(header) + &BASE64_STANDARD.encode(zlib);
    let packing = "header_type='UInt64' compressor='vtkZLibDataCompressor'";
    let plain = [&[0, 0, 0, 16], &raw[..]].concat();
    let inline = format!("format='binary'>\n{}\n", BASE64_STANDARD.encode(&plain));
    let appended = "format='appended' offset='0'>";
    let join = |text: String, bytes: &[u8]| [text.as_bytes(), bytes].concat();
    let tail = |encoding, bytes| join(format!("<AppendedData encoding='{encoding}'>\n_"), bytes);
    let untidy = format!("\u{feff}{LEGACY}{WORDS}").to_lowercase();
    vec![
        ("a.vtk", format!("{LEGACY}{WORDS}").into()),
        ("a.VTK", untidy.replace('\n', " \r\n").into()),
        ("a.vtk", join(LEGACY.replace("ASCII", "BINARY"), &raw)),
        ("a.vti", vti("", &format!("format='ascii'>{WORDS}"), b"")),
        ("a.vti", vti("", &inline, b"")),
        ("a.vti", vti("", appended, &tail("raw", &plain))),
        (
            "a.vti",
            vti(packing, appended, &tail("base64", packed.as_bytes())),
        ),
        ("a.nrrd", format!("{NRRD}encoding: ascii\n\n{WORDS}").into()),
        ("a.nrrd", join(format!("{NRRD}encoding: raw\n\n"), &raw)),
        ("a.nrrd", join(format!("{NRRD}encoding: gzip\n\n"), &gzip)),
    ]
}

#[test]
fn every_encoding_gives_the_same_volume() {
    let header = format!("{NRRD}encoding: text\nline skip: 1\ndata file: d.txt\n");
    let data = format!("title\n{WORDS}");
    let files = [("a.nhdr", header.as_bytes()), ("d.txt", data.as_bytes())];
    let detached = open_with(&files, &Options::default()).unwrap();
    let attached = volumes().into_iter().map(|(name, bytes)| open(name, bytes));
    for file in attached.chain(detached) {
        let at = |x, y, z| file.grid().sampler(0).scalar(dvec3(x, y, z));
        assert_eq!(file.facts.kind, Kind::Volume);
        assert_eq!(
            (at(0.0, 2.5, 5.0), at(1.0, 2.25, 3.0)),
            (Some(-300.0), Some(1.0))
        );
    }
}

#[test]
fn the_array_decides_the_kind() {
    let text = format!("{LEGACY}{WORDS}\nCELL_DATA 1\nVECTORS wind float\n1 2 2");
    let field = open("a.vtk", &text);
    assert_eq!(
        (field.facts.kind, field.facts.range),
        (Kind::Field, Some([3.0; 2]))
    );
    assert_eq!(field.grid().arrays[0].vector(7), dvec3(1.0, 2.0, 2.0));
    assert!(field.warns("averaged"));
    let slice = open_as("a.vtk", &text, Some(Kind::Flow));
    assert_eq!(slice.grid().arrays[0].vector(0), dvec3(-1.0, 2.0, 0.0));
    let with = |name: &str| {
        let options = Options {
            array: Some(name.into()),
            ..Options::default()
        };
        open_with(&[("a.vtk", text.as_bytes())], &options)
    };
    assert_eq!(with("A B").unwrap().unwrap().facts.kind, Kind::Volume);
    assert!(with("c").unwrap_err().message.contains("`a b`, `wind`"));
}

#[test]
fn nrrd_components_may_come_last() {
    let text = "NRRD0005\ntype: float\nsizes: 2 2 2\nkinds: space space vector\nencoding: txt\n\n";
    let flow = open("a.nrrd", format!("{text}{WORDS}"));
    assert_eq!(flow.facts.kind, Kind::Flow);
    assert_eq!(flow.grid().arrays[0].vector(1), dvec3(1.0, 5.0, 0.0));
}

#[test]
fn a_rectilinear_grid_is_resampled_and_says_so() {
    let text = "# vtk DataFile Version 2.0\nt\nASCII\nDATASET RECTILINEAR_GRID\nDIMENSIONS 3 2 1\n\
        X_COORDINATES 3 float\n0 1 4\nY_COORDINATES 2 float\n0 1\nZ_COORDINATES 1 float\n0\n\
        POINT_DATA 6\nSCALARS h float\n0 2 8 0 2 8";
    let file = open("a.vtk", text);
    assert!(file.warns("resampled onto a regular one of 5 x 2 x 1"));
    assert_eq!(file.terrain().position(3, 1), dvec3(3.0, 1.0, 6.0));
}

#[test]
fn cells_keep_their_types_and_are_checked() {
    let set = vtk::read(CELLS.as_bytes(), &mut Vec::new()).unwrap();
    let Shape::Unstructured { cells, .. } = &set.shape else {
        panic!("there are no cells");
    };
    let expected = [
        (Cells::TETRAHEDRON, &[0, 1, 2, 3][..]),
        (Cells::LINE, &[3, 1]),
    ];
    assert!(cells.iter().eq(expected));
    assert!(set.cell_arrays[0].values.iter().eq([0.1, 0.2]));
    assert!(open("a.vtk", CELLS).warns("`label`"));
    for (old, new, part) in [
        (
            "3 3 1",
            "3 4 1",
            "cell 2: expected points numbered from 0 to 3",
        ),
        ("3 3 1", "3 -1 1", "cell 2: expected points"),
        ("0 4 6", "0 4 2", "cell 2: expected an offset"),
        ("10 3", "12 3", "cell 1: type 12 has 8 points"),
        ("p 1 2 double\n0.1", "p 1 1 double\n", "2 x 1 values in `p`"),
    ] {
        let message = error("a.vtk", CELLS.replace(old, new));
        assert!(message.contains(part), "{message}");
    }
}
