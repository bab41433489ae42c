//! VTK's XML files: .vti, .vtr, .vts, .vtp and .vtu.

use std::ops::Range;

use glam::{DMat3, DVec3};
use quick_xml::events::{BytesStart, Event};

use super::blocks::{Packing, from_base64};
use super::{Cells, DataArray, DataSet, NumberType, Numbers, Shape};
use crate::Problem;
use crate::decimal::number;
use crate::decode::decode_unmarked;
use crate::scanner::Scanner;
use crate::text::{expected, quote};

const DEEPEST: usize = 32;
const CELL_LISTS: [(&str, Option<u8>); 5] = [
    ("Cells", None),
    ("Verts", Some(Cells::POLY_VERTEX)),
    ("Lines", Some(Cells::POLY_LINE)),
    ("Polys", Some(Cells::POLYGON)),
    ("Strips", Some(Cells::TRIANGLE_STRIP)),
];

#[derive(Default)]
struct Element {
    name: String,
    attributes: Vec<(String, String)>,
    children: Vec<Element>,
    /// Where its first text lies in the file.
    text: Range<usize>,
}

struct Reader<'a> {
    bytes: &'a [u8],
    warnings: &'a mut Vec<Problem>,
    packing: Packing,
    appended: &'a [u8],
    is_appended_raw: bool,
    /// Where the appended arrays start, in rising order.
    offsets: Vec<usize>,
}

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<Problem>) -> Result<DataSet, Problem> {
    let (document, mut offsets) = parse(bytes)?;
    let file = document.child("VTKFile")?;
    let compressor = file.get("compressor").unwrap_or_default();
    if !compressor.is_empty() && !compressor.eq_ignore_ascii_case("vtkZLibDataCompressor") {
        return Err(Problem::new(expected(
            "zlib compression or none",
            compressor,
        )));
    }
    let tail = file.all("AppendedData").next();
    let appended = tail.map_or(&[][..], |tail| bytes[tail.text.clone()].trim_ascii_start());
    offsets.sort_unstable();
    let mut reader = Reader {
        bytes,
        warnings,
        packing: Packing {
            header_type: match file.has("header_type", "UInt64") {
                true => NumberType::U64,
                false => NumberType::U32,
            },
            is_big_endian: file.has("byte_order", "BigEndian"),
            is_compressed: !compressor.is_empty(),
            unpacked: 0,
        },
        appended: appended.strip_prefix(b"_").unwrap_or(appended),
        is_appended_raw: tail.is_some_and(|tail| tail.has("encoding", "raw")),
        offsets,
    };
    let kind = file.get("type").unwrap_or_default();
    match kind.to_ascii_lowercase().as_str() {
        "unstructuredgrid" | "polydata" => reader.unstructured(file.child(kind)?),
        "imagedata" | "rectilineargrid" | "structuredgrid" => reader.structured(file.child(kind)?),
        _ => Err(Problem::new(expected("a single VTK data set", kind))),
    }
}

/// Reads up to the appended data, which need not be XML. Also returns the offsets into it.
fn parse(bytes: &[u8]) -> Result<(Element, Vec<usize>), Problem> {
    let mut xml = quick_xml::Reader::from_reader(bytes);
    let (mut current, mut parents, mut offsets) = (Element::default(), Vec::new(), Vec::new());
    xml.config_mut().expand_empty_elements = true;
    loop {
        let start = xml.buffer_position() as usize;
        let event = xml.read_event();
        let end = xml.buffer_position() as usize;
        let damaged = |why: String| {
            Scanner::starting_at(bytes, end).problem(format!("the XML is damaged: {why}"))
        };
        match event.map_err(|error| damaged(error.to_string()))? {
            Event::Start(_) if parents.len() >= DEEPEST => {
                return Err(damaged(format!("it is nested over {DEEPEST} deep")));
            }
            Event::Start(tag) => {
                let element = Element::new(&tag).map_err(damaged)?;
                offsets.extend(element.count("offset").ok());
                parents.push(std::mem::replace(&mut current, element));
                if current.is("AppendedData") {
                    current.text = end..bytes.len();
                    break;
                }
            }
            Event::End(_) => current.close(&mut parents),
            Event::Text(text) if current.text.is_empty() && !text.trim_ascii().is_empty() => {
                current.text = start..end;
            }
            Event::Eof if parents.is_empty() => break,
            Event::Eof => return Err(damaged(format!("it ends in {}", quote(&current.name)))),
            _ => {}
        }
    }
    while !parents.is_empty() {
        current.close(&mut parents);
    }
    Ok((current, offsets))
}

impl Element {
    fn new(tag: &BytesStart) -> Result<Self, String> {
        let mut element = Self {
            name: decode_unmarked(tag.name().as_ref()).into(),
            ..Self::default()
        };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let raw = decode_unmarked(&attribute.value);
            let value = quick_xml::escape::unescape(&raw).unwrap_or(raw.as_ref().into());
            let key = decode_unmarked(attribute.key.as_ref());
            element.attributes.push((key.into(), value.trim().into()));
        }
        Ok(element)
    }

    /// Becomes its parent, with itself as the last child.
    fn close(&mut self, parents: &mut Vec<Self>) {
        if let Some(parent) = parents.pop() {
            let child = std::mem::replace(self, parent);
            self.children.push(child);
        }
    }

    fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    fn get(&self, key: &str) -> Option<&str> {
        let mut attributes = self.attributes.iter();
        let found = attributes.find(|entry| entry.0.eq_ignore_ascii_case(key));
        found.map(|entry| entry.1.as_str())
    }

    fn has(&self, key: &str, value: &str) -> bool {
        self.get(key).is_some_and(|v| v.eq_ignore_ascii_case(value))
    }

    fn count(&self, key: &str) -> Result<usize, Problem> {
        let text = self.get(key).unwrap_or_default();
        let wrong = |_| Problem::new(expected(&format!("a whole number as {key}"), text));
        text.parse().map_err(wrong)
    }

    fn numbers<const N: usize>(&self, key: &str, default: &str) -> Result<[f64; N], Problem> {
        let text = self.get(key).unwrap_or(default);
        let numbers: Option<Vec<f64>> = text.split_whitespace().map(number).collect();
        let numbers = numbers.and_then(|numbers| numbers.try_into().ok());
        numbers.ok_or_else(|| Problem::new(expected(&format!("{N} numbers as {key}"), text)))
    }

    fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(name))
    }

    fn child(&self, name: &str) -> Result<&Self, Problem> {
        let missing = || Problem::new(format!("expected an element {}", quote(name)));
        self.all(name).next().ok_or_else(missing)
    }
}

impl Reader<'_> {
    fn structured(&mut self, grid: &Element) -> Result<DataSet, Problem> {
        let piece = grid.child("Piece")?;
        let whole = grid.get("WholeExtent").unwrap_or_default();
        let extent: [f64; 6] = piece.numbers("Extent", whole)?;
        if grid.all("Piece").count() > 1 {
            return Err(Problem::new("expected a grid in one piece, not several"));
        }
        let dimensions = [0, 2, 4].map(|k| (extent[k + 1] - extent[k] + 1.0) as usize);
        super::node_count(dimensions)?;
        let shape = if grid.is("ImageData") {
            let rows = DMat3::from_cols_array(&grid.numbers("Direction", "1 0 0 0 1 0 0 0 1")?);
            let spacing = grid.numbers("Spacing", "1 1 1")?.into();
            let steps = rows.transpose() * DMat3::from_diagonal(spacing);
            let origin = DVec3::from(grid.numbers("Origin", "0 0 0")?);
            let first = DVec3::new(extent[0], extent[2], extent[4]);
            super::regular(dimensions, origin + steps * first, steps)?
        } else if grid.is("RectilinearGrid") {
            let mut axes: [Vec<f64>; 3] = Default::default();
            for (axis, array) in axes.iter_mut().zip(&piece.child("Coordinates")?.children) {
                *axis = self.values(array)?.iter().collect();
            }
            super::rectilinear(axes, dimensions)?
        } else {
            let points = self.points(piece)?;
            Shape::Curvilinear { dimensions, points }
        };
        Ok(DataSet {
            shape,
            point_arrays: self.arrays(piece, "PointData")?,
            cell_arrays: self.arrays(piece, "CellData")?,
        })
    }

    fn unstructured(&mut self, grid: &Element) -> Result<DataSet, Problem> {
        let (mut points, mut cells) = (Vec::new(), Cells::default());
        let (mut point_arrays, mut cell_arrays) = (Vec::new(), Vec::new());
        for piece in grid.all("Piece") {
            let (first_point, stated) = (points.len(), piece.count("NumberOfPoints")?);
            if stated == 0 {
                continue;
            }
            points.extend(self.points(piece)?);
            let found = points.len() - first_point;
            if found != stated {
                let message = format!("expected {stated} points, but found {found}");
                return Err(Problem::new(message));
            }
            for (name, general_type) in CELL_LISTS {
                if piece.count(&format!("NumberOf{name}")).unwrap_or(0) > 0 {
                    self.cells(piece.child(name)?, general_type, first_point, &mut cells)?;
                }
            }
            join(&mut point_arrays, self.arrays(piece, "PointData")?);
            join(&mut cell_arrays, self.arrays(piece, "CellData")?);
        }
        Ok(DataSet {
            shape: Shape::Unstructured { points, cells },
            point_arrays,
            cell_arrays,
        })
    }

    fn points(&mut self, piece: &Element) -> Result<Vec<DVec3>, Problem> {
        let array = piece.child("Points")?.child("DataArray")?;
        Ok(super::to_points(&self.values(array)?))
    }

    fn cells(
        &mut self,
        list: &Element,
        general_type: Option<u8>,
        first_point: usize,
        cells: &mut Cells,
    ) -> Result<(), Problem> {
        let mut named = |name: &str| {
            let array = list.children.iter().find(|array| array.has("Name", name));
            self.values(array.ok_or_else(|| Problem::new(format!("the cells have no {name}")))?)
        };
        cells.extend(
            named("offsets")?.iter(),
            &named("connectivity")?,
            first_point,
        )?;
        match general_type {
            Some(general_type) => cells.fill_types(general_type),
            None => (cells.types).extend(named("types")?.iter().map(|kind| kind as u8)),
        }
        Ok(())
    }

    fn arrays(&mut self, piece: &Element, section: &str) -> Result<Vec<DataArray>, Problem> {
        let mut arrays = Vec::new();
        for array in piece.all(section).flat_map(|section| &section.children) {
            let name = array.get("Name").unwrap_or("values");
            if array.has("type", "String") || array.has("type", "Bit") {
                self.warnings.push(super::left_out(name));
                continue;
            }
            arrays.push(DataArray {
                name: name.into(),
                components: array.count("NumberOfComponents").unwrap_or(1),
                values: self.values(array)?,
            });
        }
        Ok(arrays)
    }

    fn values(&mut self, array: &Element) -> Result<Numbers, Problem> {
        self.decode(array).map_err(|problem| Problem {
            subject: array
                .get("Name")
                .map(|name| format!("array {}", quote(name))),
            ..problem
        })
    }

    fn decode(&mut self, array: &Element) -> Result<Numbers, Problem> {
        let name = array.get("type").unwrap_or_default();
        let unknown = || Problem::new(expected("a type such as Float32", name));
        let kind = NumberType::named(name).ok_or_else(unknown)?;
        let text = &self.bytes[array.text.clone()];
        if array.has("format", "appended") {
            let start = array.count("offset")?;
            let next = self.offsets.partition_point(|&offset| offset <= start);
            let rest = self.appended.get(start..).unwrap_or_default();
            if self.is_appended_raw {
                return self.packing.unpack(rest, kind);
            }
            let end = self.offsets.get(next).map(|next| next - start);
            let end = end.or_else(|| memchr::memchr(b'<', rest));
            let text = end.and_then(|end| rest.get(..end)).unwrap_or(rest);
            self.packing.unpack(&from_base64(text)?, kind)
        } else if array.has("format", "binary") {
            self.packing.unpack(&from_base64(text)?, kind)
        } else {
            let words = text.split(u8::is_ascii_whitespace);
            let count = words.filter(|word| !word.is_empty()).count();
            Scanner::starting_at(&self.bytes[..array.text.end], array.text.start)
                .text_numbers(kind, count)
        }
    }
}

/// Continues each array with the same one of the next piece.
fn join(arrays: &mut Vec<DataArray>, piece: Vec<DataArray>) {
    if arrays.is_empty() {
        *arrays = piece;
        return;
    }
    for (array, more) in arrays.iter_mut().zip(piece) {
        if array.name == more.name && array.values.kind() == more.values.kind() {
            more.values
                .iter()
                .for_each(|value| _ = array.values.push(value));
        }
    }
}
