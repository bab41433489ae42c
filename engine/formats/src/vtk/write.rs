//! Writes .vtu and legacy .vtk files, both binary, with nothing rounded.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use versine_geometry::data::Lattice;
use versine_geometry::tetra::{Attribute, TetField};

use super::{Cells, NumberType, Numbers};
use crate::text::quote;

const LEGACY_HEAD: &str = "# vtk DataFile Version 4.2\nVersine\nBINARY\nDATASET";
/// The bytes that are compressed together.
const BLOCK: usize = 1 << 18;
/// VTK reads no longer word from a legacy file.
const LONGEST_NAME: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldFormat {
    /// .vtu, in base64 with zlib.
    Xml,
    /// .vtk of version 4.2, which old and new programs read.
    Legacy,
}

impl FieldFormat {
    /// Each extension, in lower case and without the dot, with its format.
    pub const EXTENSIONS: &[(&str, Self)] = &[("vtu", Self::Xml), ("vtk", Self::Legacy)];

    pub fn from_extension(extension: &str) -> Option<Self> {
        crate::extension::look_up(Self::EXTENSIONS, extension)
    }
}

/// The first point array is marked as the active vectors or scalars.
pub fn write(out: &mut dyn Write, format: FieldFormat, field: &TetField) -> io::Result<()> {
    match format {
        FieldFormat::Xml => write_xml(out, field),
        FieldFormat::Legacy => write_legacy(out, field),
    }
}

/// Named scalars on a lattice along x, y and z, as a legacy file.
pub fn write_grid(
    out: &mut dyn Write,
    lattice: &Lattice,
    arrays: &[(&str, &[f32])],
) -> io::Result<()> {
    let ([nx, ny, nz], points) = (lattice.dimensions, lattice.node_count());
    let [origin, spacing] =
        [lattice.origin, lattice.spacing].map(|v| format!("{:e} {:e} {:e}", v.x, v.y, v.z));
    writeln!(
        out,
        "{LEGACY_HEAD} STRUCTURED_POINTS\nDIMENSIONS {nx} {ny} {nz}\nORIGIN {origin}\n\
         SPACING {spacing}\nPOINT_DATA {points}\nFIELD FieldData {}",
        arrays.len()
    )?;
    arrays.iter().try_for_each(|&(name, values)| {
        writeln!(out, "{} 1 {points} float", legacy_name(name)?)?;
        legacy_block(out, &numbers(NumberType::F32, values.iter().copied()))
    })
}

fn numbers(kind: NumberType, values: impl IntoIterator<Item = impl Into<f64>>) -> Numbers {
    let mut numbers = Numbers::new(kind);
    values
        .into_iter()
        .for_each(|value| _ = numbers.push(value.into()));
    numbers
}

fn coordinates(field: &TetField) -> Numbers {
    numbers(
        NumberType::F64,
        field.mesh.positions.iter().flat_map(|p| p.to_array()),
    )
}

/// In a type that holds every value exactly.
fn values(array: &Attribute) -> Numbers {
    // VTK knows colours and its marks for ghosts by their being bytes.
    let prefers_bytes = matches!(array.components, 3 | 4) || array.name == "vtkGhostType";
    let integers = [
        NumberType::U8,
        NumberType::I32,
        NumberType::I64,
        NumberType::U64,
    ];
    let exactly = |kind| {
        let mut numbers = Numbers::new(kind);
        array
            .values
            .iter()
            .all(|&value| numbers.push(value))
            .then_some(numbers)
    };
    (integers.into_iter().skip(usize::from(!prefers_bytes)))
        .filter(|_| array.is_integer)
        .find_map(exactly)
        .unwrap_or_else(|| numbers(NumberType::F64, array.values.iter().copied()))
}

/// In XML, and in a legacy file.
fn type_names(numbers: &Numbers) -> [&'static str; 2] {
    match numbers.kind() {
        NumberType::U8 => ["UInt8", "unsigned_char"],
        NumberType::I32 => ["Int32", "int"],
        NumberType::I64 => ["Int64", "vtktypeint64"],
        NumberType::U64 => ["UInt64", "vtktypeuint64"],
        _ => ["Float64", "double"],
    }
}

fn name_of(array: &Attribute) -> &str {
    if array.name.is_empty() {
        "values"
    } else {
        &array.name
    }
}

fn write_xml(out: &mut dyn Write, field: &TetField) -> io::Result<()> {
    let (points, cells) = (field.mesh.positions.len(), field.mesh.cells.len());
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" \
         header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n\
         <Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">"
    )?;
    let active = match field.point_arrays.first() {
        Some(array) if array.components == 3 => {
            format!(" Vectors=\"{}\"", xml_text(name_of(array)))
        }
        Some(array) if array.components == 1 => {
            format!(" Scalars=\"{}\"", xml_text(name_of(array)))
        }
        _ => String::new(),
    };
    for (section, active, arrays) in [
        ("PointData", active.as_str(), &field.point_arrays),
        ("CellData", "", &field.cell_arrays),
    ] {
        writeln!(out, "<{section}{active}>")?;
        for array in arrays {
            xml_array(out, name_of(array), array.components, &values(array))?;
        }
        writeln!(out, "</{section}>")?;
    }
    writeln!(out, "<Points>")?;
    xml_array(out, "Points", 3, &coordinates(field))?;
    writeln!(out, "</Points>\n<Cells>")?;
    let corners = field.mesh.cells.iter().flatten().copied();
    xml_array(out, "connectivity", 1, &numbers(NumberType::I32, corners))?;
    let ends = (1..=cells as u32).map(|cell| 4 * cell);
    xml_array(out, "offsets", 1, &numbers(NumberType::I32, ends))?;
    let types = std::iter::repeat_n(Cells::TETRAHEDRON, cells);
    xml_array(out, "types", 1, &numbers(NumberType::U8, types))?;
    writeln!(out, "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

fn xml_array(
    out: &mut dyn Write,
    name: &str,
    components: usize,
    numbers: &Numbers,
) -> io::Result<()> {
    let bytes = numbers.little_endian();
    let (mut header, mut packed) = (
        vec![bytes.len().div_ceil(BLOCK), BLOCK, bytes.len() % BLOCK],
        Vec::new(),
    );
    for block in bytes.chunks(BLOCK) {
        let start = packed.len();
        let mut encoder = ZlibEncoder::new(&mut packed, Compression::fast());
        encoder.write_all(block)?;
        encoder.finish()?;
        header.push(packed.len() - start);
    }
    let header: Vec<_> = header
        .iter()
        .flat_map(|&size| (size as u64).to_le_bytes())
        .collect();
    writeln!(
        out,
        "<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{components}\" format=\"binary\">\n\
         {}{}\n</DataArray>",
        type_names(numbers)[0],
        xml_text(name),
        STANDARD.encode(header),
        STANDARD.encode(packed)
    )
}

fn xml_text(name: &str) -> String {
    let escaped = |letter: char| match letter {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(letter)),
        // XML has no way to write these.
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        _ => letter.into(),
    };
    name.chars().map(escaped).collect()
}

fn write_legacy(out: &mut dyn Write, field: &TetField) -> io::Result<()> {
    let (points, cells) = (field.mesh.positions.len(), field.mesh.cells.len());
    writeln!(
        out,
        "{LEGACY_HEAD} UNSTRUCTURED_GRID\nPOINTS {points} double"
    )?;
    legacy_block(out, &coordinates(field))?;
    writeln!(out, "CELLS {cells} {}", 5 * cells)?;
    let lists = field
        .mesh
        .cells
        .iter()
        .flat_map(|&[a, b, c, d]| [4, a, b, c, d]);
    legacy_block(out, &numbers(NumberType::I32, lists))?;
    writeln!(out, "CELL_TYPES {cells}")?;
    let types = std::iter::repeat_n(Cells::TETRAHEDRON, cells);
    legacy_block(out, &numbers(NumberType::I32, types))?;
    if let [first, others @ ..] = &field.point_arrays[..] {
        writeln!(out, "POINT_DATA {points}")?;
        let (name, numbers) = (legacy_name(name_of(first))?, values(first));
        let kind = type_names(&numbers)[1];
        match first.components {
            1 => writeln!(out, "SCALARS {name} {kind} 1\nLOOKUP_TABLE default")?,
            3 => writeln!(out, "VECTORS {name} {kind}")?,
            width => writeln!(out, "FIELD FieldData 1\n{name} {width} {points} {kind}")?,
        }
        legacy_block(out, &numbers)?;
        legacy_arrays(out, others, points)?;
    }
    if !field.cell_arrays.is_empty() {
        writeln!(out, "CELL_DATA {cells}")?;
    }
    legacy_arrays(out, &field.cell_arrays, cells)
}

/// As a `FIELD`, since VTK passes over a second `SCALARS` or `VECTORS` unless it is told not to.
fn legacy_arrays(out: &mut dyn Write, arrays: &[Attribute], tuples: usize) -> io::Result<()> {
    if !arrays.is_empty() {
        writeln!(out, "FIELD FieldData {}", arrays.len())?;
    }
    arrays.iter().try_for_each(|array| {
        let (name, numbers) = (legacy_name(name_of(array))?, values(array));
        writeln!(
            out,
            "{name} {} {tuples} {}",
            array.components,
            type_names(&numbers)[1]
        )?;
        legacy_block(out, &numbers)
    })
}

fn legacy_block(out: &mut dyn Write, numbers: &Numbers) -> io::Result<()> {
    let mut bytes = numbers.little_endian().to_vec();
    bytes
        .chunks_mut(numbers.kind().size())
        .for_each(<[u8]>::reverse);
    out.write_all(&bytes)?;
    writeln!(out)
}

fn legacy_name(name: &str) -> io::Result<String> {
    let upper = name.to_ascii_uppercase();
    let is_keyword = upper.starts_with("METADATA") || upper == "NULL_ARRAY";
    let escaped = |(place, byte): (usize, u8)| {
        if byte.is_ascii_graphic() && !b"%\"".contains(&byte) && !(is_keyword && place == 0) {
            char::from(byte).into()
        } else {
            format!("%{byte:02X}")
        }
    };
    let word: String = name.bytes().enumerate().map(escaped).collect();
    if word.len() > LONGEST_NAME {
        let message = format!("the name {} is too long for .vtk; use .vtu", quote(name));
        return Err(io::Error::other(message));
    }
    Ok(word)
}
