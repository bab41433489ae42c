//! NRRD: a header of fields, then raw, gzip or text data, in the same file or another.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use glam::{DMat3, DVec3};

use super::source;
use crate::Problem;
use crate::decimal::number;
use crate::decode::single_byte;
use crate::limits::{self, DEFLATE_RATIO, MOST_BYTES};
use crate::numbers::{NumberType, Numbers};
use crate::scanner::Scanner;
use crate::text::{expected, quote};
use crate::vtk::{self, DataArray, DataSet};

/// The value and the line of each field, by its name in lower case without spaces.
struct Header(HashMap<String, (String, usize)>);

pub(super) fn read(bytes: &[u8], path: &Path) -> Result<DataSet, Problem> {
    let bytes = single_byte(bytes);
    let mut scanner = Scanner::starting_at(&bytes, bytes.len() - bytes.trim_ascii_start().len());
    let header = Header::read(&mut scanner)?;
    let kind = header.required("type", "a type such as float", NumberType::named)?;
    let sizes: Vec<usize> = header.required("sizes", "1 to 4 whole numbers above 0", |text| {
        let sizes = list(text, |word| word.parse().ok().filter(|&size| size > 0))?;
        (1..=4).contains(&sizes.len()).then_some(sizes)
    })?;
    let directions = header.per_axis("space directions", sizes.len(), vectors)?;
    let component_axis = header.component_axis(&sizes, directions.as_deref())?;
    let space_axes: Vec<_> = (0..sizes.len())
        .filter(|&k| Some(k) != component_axis)
        .collect();
    let spacings = header.per_axis("spacings", sizes.len(), |text| list(text, number))?;
    let minima = header.per_axis("axis mins", sizes.len(), |text| list(text, number))?;
    let origin = header.optional("space origin", "a point such as (0,0,0)", |text| {
        *vectors(text)?.first()?
    })?;
    let (mut dimensions, mut steps, mut corner) = ([1; 3], DMat3::ZERO, DVec3::ZERO);
    for (k, &axis) in space_axes.iter().enumerate() {
        let stated = |list: &Option<Vec<f64>>| Some(list.as_ref()?[axis]).filter(|v| v.is_finite());
        let direction = directions.as_ref().and_then(|directions| directions[axis]);
        dimensions[k] = sizes[axis];
        *steps.col_mut(k) = direction.unwrap_or(DVec3::AXES[k] * stated(&spacings).unwrap_or(1.0));
        corner[k] = stated(&minima).unwrap_or(0.0);
    }
    let shape = vtk::regular(dimensions, origin.unwrap_or(corner), steps)?;
    let factors = [&sizes[..], &[kind.size()]].concat();
    let length = limits::product(&factors, MOST_BYTES, "bytes")?;
    let mut values = match header.text("data file") {
        Some(name) => header.values(Scanner::new(&detached(path, name)?), kind, length)?,
        None => header.values(scanner, kind, length)?,
    };
    let components = component_axis.map_or(1, |axis| sizes[axis]);
    if let Some(axis @ 1..) = component_axis {
        values = interleaved(&values, sizes[..axis].iter().product(), components);
    }
    let array = DataArray {
        name: "values".into(),
        components,
        values,
    };
    Ok(DataSet {
        shape,
        point_arrays: vec![array],
        cell_arrays: Vec::new(),
    })
}

impl Header {
    fn read(scanner: &mut Scanner) -> Result<Self, Problem> {
        let magic = scanner.line().unwrap_or_default();
        if !magic.to_ascii_uppercase().starts_with("NRRD") {
            return Err(scanner.expected("`NRRD0004` or the like", &magic));
        }
        let mut fields = HashMap::new();
        for line in 2.. {
            let Some(text) = scanner.line().filter(|text| !text.is_empty()) else {
                break;
            };
            match text.split_once(':') {
                _ if text.starts_with('#') => {}
                Some((_, value)) if value.starts_with('=') => {}
                Some((name, value)) => _ = fields.insert(key(name), (value.trim().into(), line)),
                None => return Err(scanner.expected("a field such as `type: float`", &text)),
            }
        }
        Ok(Self(fields))
    }

    fn text(&self, name: &str) -> Option<&str> {
        self.0.get(&key(name)).map(|field| field.0.as_str())
    }

    fn optional<T>(
        &self,
        name: &str,
        what: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Problem> {
        let parsed = |(text, line): &(String, usize)| {
            parse(text).ok_or_else(|| Problem::at(*line, expected(what, text)))
        };
        self.0.get(&key(name)).map(parsed).transpose()
    }

    fn required<T>(
        &self,
        name: &str,
        what: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Problem> {
        let missing = || Problem::new(format!("expected `{name}:` in the header, with {what}"));
        self.optional(name, what, parse)?.ok_or_else(missing)
    }

    fn per_axis<T>(
        &self,
        name: &str,
        axes: usize,
        parse: impl FnOnce(&str) -> Option<Vec<T>>,
    ) -> Result<Option<Vec<T>>, Problem> {
        let what = format!("{name} for {axes} axes");
        self.optional(name, &what, |text| parse(text).filter(|l| l.len() == axes))
    }

    /// The axis that runs through the components of a value, not through space.
    fn component_axis(
        &self,
        sizes: &[usize],
        directions: Option<&[Option<DVec3>]>,
    ) -> Result<Option<usize>, Problem> {
        let is_spatial = |kind: &str| {
            Some(["domain", "space", "time", "???", "none"].contains(&key(kind).as_str()))
        };
        let kinds = self.per_axis("kinds", sizes.len(), |text| list(text, is_spatial))?;
        let by_direction = directions.and_then(|list| list.iter().position(Option::is_none));
        let by_kind = kinds.and_then(|kinds| kinds.iter().position(|is_spatial| !is_spatial));
        let by_size = (0..sizes.len()).min_by_key(|&axis| sizes[axis]);
        Ok((by_direction.or(by_kind)).or(by_size.filter(|_| sizes.len() == 4)))
    }

    fn values(&self, mut data: Scanner, kind: NumberType, size: usize) -> Result<Numbers, Problem> {
        let lines = self.optional("line skip", "a count", |text| text.parse::<usize>().ok())?;
        (0..lines.unwrap_or(0)).all(|_| data.line().is_some());
        let skip = self.optional("byte skip", "a count or -1", |text| text.parse().ok())?;
        let skip = usize::try_from(skip.unwrap_or(0_i64)).ok();
        let bytes = match key(self.text("encoding").unwrap_or_default()).as_str() {
            "ascii" | "text" | "txt" => {
                data.take(skip.unwrap_or(0))?;
                let numbers = data.text_numbers(kind, size / kind.size())?;
                data.parsed("the end of the data", |word| word.is_empty().then_some(()))?;
                return Ok(numbers);
            }
            "raw" => {
                data.take(skip.unwrap_or(data.rest().len().saturating_sub(size)))?;
                data.take(size)?.into()
            }
            "gzip" | "gz" => {
                let total = size.saturating_add(skip.unwrap_or(0));
                limits::product(&[total], MOST_BYTES, "bytes")?;
                limits::check_present(total, data.rest().len(), DEFLATE_RATIO)?;
                limits::check_memory(total + size / kind.size() * size_of::<f32>())?;
                let mut bytes = Vec::with_capacity(total + 1);
                let source = MultiGzDecoder::new(data.rest());
                limits::inflate(source, total, &mut bytes)?;
                bytes.drain(..total - size);
                bytes
            }
            _ => self.required("encoding", "raw, gzip or ascii", |_| None)?,
        };
        let is_big = |text: &str| match key(text).as_str() {
            "big" => Some(true),
            "little" => Some(false),
            _ => None,
        };
        let is_big = kind.size() > 1 && self.required("endian", "little or big", is_big)?;
        Ok(Numbers::from_bytes(kind, bytes, is_big))
    }
}

fn key(name: &str) -> String {
    name.to_ascii_lowercase().replace([' ', '\t'], "")
}

fn list<T>(text: &str, parse: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    text.split_whitespace().map(parse).collect()
}

/// Reads `none (1,0,0) (0, 1, 0)`.
fn vectors(text: &str) -> Option<Vec<Option<DVec3>>> {
    let text = key(text).replace("none", "()");
    let vector = |item: &str| match item.strip_prefix('(')? {
        "" => Some(None),
        inside => match list(&inside.replace(',', " "), number)?[..] {
            [x, y] => Some(Some(DVec3::new(x, y, 0.0))),
            [x, y, z] => Some(Some(DVec3::new(x, y, z))),
            _ => None,
        },
    };
    text.split_terminator(')').map(vector).collect()
}

/// The file that a detached header names.
pub(super) fn data_file(header: &Path) -> Option<PathBuf> {
    let text = source::short_text(header)?;
    let fields = Header::read(&mut Scanner::new(text.trim_start().as_bytes())).ok()?;
    Some(header.parent()?.join(fields.text("data file")?))
}

fn detached(header: &Path, name: &str) -> Result<Vec<u8>, Problem> {
    let folder = header.parent();
    let folder = folder.ok_or_else(|| Problem::new("a header in memory has no file beside it"));
    let bytes =
        folder.and_then(|folder| source::read_whole(&folder.join(name), &mut crate::unwatched));
    bytes.map_err(|problem| Problem {
        subject: Some(format!("data file {}", quote(name))),
        ..problem
    })
}

/// Brings together the components of each value, which lie `stride` apart.
fn interleaved(values: &Numbers, stride: usize, components: usize) -> Numbers {
    let mut together = Numbers::new(values.kind());
    for index in 0..values.len() {
        let (node, component) = (index / components, index % components);
        together
            .push(values.get((node / stride * components + component) * stride + node % stride));
    }
    together
}
