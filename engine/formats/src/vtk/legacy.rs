//! Legacy .vtk files of versions 1 to 5.1, in ASCII or big-endian binary.

use glam::{DMat3, DVec3};

use super::{Cells, DataArray, DataSet, NumberType, Numbers, Shape};
use crate::Problem;
use crate::limits::{self, MOST_BYTES};
use crate::scanner::Scanner;

#[derive(Clone, Copy)]
enum Kind {
    Regular,
    Rectilinear,
    Curvilinear,
    Unstructured,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    warnings: &'a mut Vec<Problem>,
    is_binary: bool,
    dimensions: [usize; 3],
    origin: DVec3,
    spacing: DVec3,
    directions: DMat3,
    axes: [Vec<f64>; 3],
    points: Vec<DVec3>,
    cells: Cells,
    /// Of the points, and of the cells.
    arrays: [Vec<DataArray>; 2],
    /// Which of `arrays` is being read, and how many tuples each of them has.
    section: Option<(usize, usize)>,
}

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<Problem>) -> Result<DataSet, Problem> {
    let blanks = bytes.len() - bytes.trim_ascii_start().len();
    let mut scanner = Scanner::starting_at(bytes, blanks);
    let first = scanner.line().unwrap_or_default();
    if !super::recognise(&first) {
        return Err(scanner.expected("`# vtk DataFile Version`", &first));
    }
    let is_binary = read_encoding(&mut scanner)?;
    let mut reader = Reader {
        scanner,
        warnings,
        is_binary,
        dimensions: [0; 3],
        origin: DVec3::ZERO,
        spacing: DVec3::ONE,
        directions: DMat3::IDENTITY,
        axes: Default::default(),
        points: Vec::new(),
        cells: Cells::default(),
        arrays: Default::default(),
        section: None,
    };
    let kind = reader.scanner.parsed("a type of data set", |word| {
        match word.to_ascii_uppercase().as_str() {
            "STRUCTURED_POINTS" => Some(Kind::Regular),
            "RECTILINEAR_GRID" => Some(Kind::Rectilinear),
            "STRUCTURED_GRID" => Some(Kind::Curvilinear),
            "UNSTRUCTURED_GRID" | "POLYDATA" => Some(Kind::Unstructured),
            _ => None,
        }
    })?;
    while reader.statement()? {}
    reader.finish(kind)
}

/// Reads the title, and on past `DATASET`. Returns whether the file is binary.
fn read_encoding(scanner: &mut Scanner) -> Result<bool, Problem> {
    let first = scanner.clone();
    while scanner.line().is_some() {
        let mut ahead = scanner.clone();
        let is_binary = ahead.accept("BINARY");
        if (is_binary || ahead.accept("ASCII")) && ahead.accept("DATASET") {
            *scanner = ahead;
            return Ok(is_binary);
        }
        if first.rest().len() - ahead.rest().len() > 1024 {
            break;
        }
    }
    Err(first.problem("expected a title, then ASCII or BINARY, then DATASET"))
}

impl Reader<'_> {
    /// Returns whether there was one.
    fn statement(&mut self) -> Result<bool, Problem> {
        let keyword = self.scanner.word().to_ascii_uppercase();
        match keyword.as_str() {
            "" => return Ok(false),
            "DIMENSIONS" => {
                for axis in 0..3 {
                    self.dimensions[axis] = self.scanner.count()?;
                }
                self.scanner.placed(super::node_count(self.dimensions))?;
            }
            "ORIGIN" => self.origin = self.vector()?,
            "SPACING" | "ASPECT_RATIO" => self.spacing = self.vector()?,
            "DIRECTION" => {
                let rows = DMat3::from_cols(self.vector()?, self.vector()?, self.vector()?);
                self.directions = rows.transpose();
            }
            "X_COORDINATES" | "Y_COORDINATES" | "Z_COORDINATES" => {
                let count = self.scanner.count()?;
                let axis = usize::from(keyword.as_bytes()[0] - b'X');
                self.axes[axis] = self.typed_block(count, 1)?.iter().collect();
            }
            "POINTS" => {
                let count = self.scanner.count()?;
                self.points = super::to_points(&self.typed_block(count, 3)?);
            }
            "CELLS" => self.cell_list(None)?,
            "VERTICES" => self.cell_list(Some(Cells::POLY_VERTEX))?,
            "LINES" => self.cell_list(Some(Cells::POLY_LINE))?,
            "POLYGONS" => self.cell_list(Some(Cells::POLYGON))?,
            "TRIANGLE_STRIPS" => self.cell_list(Some(Cells::TRIANGLE_STRIP))?,
            "CELL_TYPES" => {
                let count = self.scanner.count()?;
                let types = self.block(NumberType::I32, count, 1)?;
                self.cells.types = types.iter().map(|kind| kind as u8).collect();
            }
            "POINT_DATA" => self.section = Some((0, self.scanner.count()?)),
            "CELL_DATA" => self.section = Some((1, self.scanner.count()?)),
            "FIELD" => self.field()?,
            "LOOKUP_TABLE" => {
                self.scanner.word();
                let count = self.scanner.count()?;
                self.block(self.colour_type(), count, 4)?;
            }
            _ => self.attribute(&keyword)?,
        }
        Ok(true)
    }

    fn vector(&mut self) -> Result<DVec3, Problem> {
        let mut number = || self.scanner.number();
        Ok(DVec3::new(number()?, number()?, number()?))
    }

    fn colour_type(&self) -> NumberType {
        match self.is_binary {
            true => NumberType::U8,
            false => NumberType::F32,
        }
    }

    fn number_type(&mut self) -> Result<NumberType, Problem> {
        (self.scanner).parsed("a type such as float", NumberType::named)
    }

    fn typed_block(&mut self, tuples: usize, components: usize) -> Result<Numbers, Problem> {
        let kind = self.number_type()?;
        self.block(kind, tuples, components)
    }

    fn block(&mut self, kind: NumberType, tuples: usize, width: usize) -> Result<Numbers, Problem> {
        let length = limits::product(&[tuples, width, kind.size()], MOST_BYTES, "bytes");
        let length = self.scanner.placed(length)?;
        let numbers = if self.is_binary {
            self.scanner.line();
            Numbers::from_bytes(kind, self.scanner.take(length)?.into(), true)
        } else {
            self.scanner.text_numbers(kind, length / kind.size())?
        };
        self.skip_metadata(width);
        Ok(numbers)
    }

    fn skip_metadata(&mut self, components: usize) {
        if !self.scanner.accept("METADATA") {
            return;
        }
        self.scanner.line();
        while let Some(line) = self.scanner.line().filter(|line| !line.is_empty()) {
            // A component without a name has an empty line, which does not end the block.
            if line.eq_ignore_ascii_case("COMPONENT_NAMES") {
                (0..components).all(|_| self.scanner.line().is_some());
            }
        }
    }

    fn cell_list(&mut self, general_type: Option<u8>) -> Result<(), Problem> {
        let (count, size) = (self.scanner.count()?, self.scanner.count()?);
        if self.scanner.accept("OFFSETS") {
            let offsets = self.typed_block(count, 1)?;
            let is_next = |word: &str| word.eq_ignore_ascii_case("CONNECTIVITY").then_some(());
            self.scanner.parsed("CONNECTIVITY", is_next)?;
            let points = self.typed_block(size, 1)?;
            self.cells.extend(offsets.iter().skip(1), &points, 0)?;
        } else {
            let list = self.block(NumberType::I32, size, 1)?;
            self.cells.extend_counted(&list)?;
        }
        if let Some(general_type) = general_type {
            self.cells.fill_types(general_type);
        }
        Ok(())
    }

    fn attribute(&mut self, keyword: &str) -> Result<(), Problem> {
        let mut components = match keyword {
            "SCALARS" | "COLOR_SCALARS" | "TEXTURE_COORDINATES" => 1,
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => 1,
            "VECTORS" | "NORMALS" => 3,
            "TENSORS6" => 6,
            "TENSORS" => 9,
            _ => return Err(self.scanner.expected("a keyword such as SCALARS", keyword)),
        };
        let Some((_, tuples)) = self.section else {
            return Err(self.scanner.expected("POINT_DATA or CELL_DATA", keyword));
        };
        let name = unescaped(&self.scanner.word());
        if matches!(keyword, "COLOR_SCALARS" | "TEXTURE_COORDINATES") {
            components = self.scanner.count()?;
        }
        let kind = match keyword {
            "COLOR_SCALARS" => self.colour_type(),
            _ => self.number_type()?,
        };
        if keyword == "SCALARS" {
            if (self.scanner.clone().line()).is_some_and(|rest| !rest.is_empty()) {
                components = self.scanner.count()?;
            }
            if self.scanner.accept("LOOKUP_TABLE") {
                self.scanner.word();
            }
        }
        let values = self.block(kind, tuples, components)?;
        self.keep(name, components, values);
        Ok(())
    }

    fn field(&mut self) -> Result<(), Problem> {
        self.scanner.word();
        for _ in 0..self.scanner.count()? {
            if self.scanner.accept("NULL_ARRAY") {
                continue;
            }
            let name = unescaped(&self.scanner.word());
            let (components, tuples) = (self.scanner.count()?, self.scanner.count()?);
            let count = components.saturating_mul(tuples);
            if self.scanner.accept("string") || self.scanner.accept("utf8_string") {
                self.skip_strings(count)?;
            } else if self.scanner.accept("bit") {
                let length = if self.is_binary {
                    count.div_ceil(8)
                } else {
                    count
                };
                self.block(NumberType::U8, length, 1)?;
            } else {
                let values = self.typed_block(tuples, components)?;
                self.keep(name, components, values);
                continue;
            }
            self.warnings
                .extend(self.section.map(|_| super::left_out(&name)));
        }
        Ok(())
    }

    fn skip_strings(&mut self, count: usize) -> Result<(), Problem> {
        self.scanner.line();
        limits::check_present(count, self.scanner.rest().len(), 1)?;
        for _ in 0..count {
            if !self.is_binary {
                self.scanner.line();
                continue;
            }
            // The top two bits say whether the length takes 8, 4, 2 or 1 bytes.
            let first = self.scanner.take(1)?[0];
            let more = self.scanner.take((8 >> (first >> 6)) - 1)?;
            let append = |length: usize, &byte: &u8| length << 8 | usize::from(byte);
            let length = more.iter().fold(usize::from(first & 0x3f), append);
            self.scanner.take(length)?;
        }
        self.skip_metadata(1);
        Ok(())
    }

    /// An array outside the two sections describes the whole file, as its time does.
    fn keep(&mut self, name: String, components: usize, values: Numbers) {
        if let Some((section, _)) = self.section {
            self.arrays[section].push(DataArray {
                name,
                components,
                values,
            });
        }
    }

    fn finish(self, kind: Kind) -> Result<DataSet, Problem> {
        let (dimensions, points, cells) = (self.dimensions, self.points, self.cells);
        let steps = self.directions * DMat3::from_diagonal(self.spacing);
        let [point_arrays, cell_arrays] = self.arrays;
        Ok(DataSet {
            shape: match kind {
                Kind::Regular => super::regular(dimensions, self.origin, steps)?,
                Kind::Rectilinear => super::rectilinear(self.axes, dimensions)?,
                Kind::Curvilinear => Shape::Curvilinear { dimensions, points },
                Kind::Unstructured => Shape::Unstructured { points, cells },
            },
            point_arrays,
            cell_arrays,
        })
    }
}

/// Names hold `%20` for a space, and likewise for other bytes.
fn unescaped(name: &str) -> String {
    let mut parts = name.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        match part
            .get(..2)
            .and_then(|hex| u8::from_str_radix(hex, 16).ok())
        {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    crate::decode::decode_unmarked(&bytes).into()
}
