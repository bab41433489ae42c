//! The chunks of a glb file, and the arrays that its accessors describe.

use serde_json::Value;

use super::MAGIC;
use crate::Problem;
use crate::mesh::bytes::u32_at;
use crate::numbers::NumberType;

pub(super) struct Document<'a> {
    pub json: Value,
    data: &'a [u8],
}

pub(super) fn whole(value: &Value) -> Option<usize> {
    value.as_u64().and_then(|number| number.try_into().ok())
}

/// Empty if it is no array.
pub(super) fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The content of the chunk at `at`, if it is whole and of that kind.
fn chunk<'a>(bytes: &'a [u8], at: usize, kind: &[u8]) -> Option<&'a [u8]> {
    let content = bytes.get(at + 4..)?.strip_prefix(kind)?;
    content.get(..u32_at(bytes, at)? as usize)
}

impl<'a> Document<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Problem> {
        if !bytes.starts_with(MAGIC) || u32_at(bytes, 4) != Some(2) {
            return Err(Problem::new(
                "expected the header of binary glTF, version 2",
            ));
        }
        let description = chunk(bytes, 12, b"JSON")
            .ok_or_else(|| Problem::new("expected a whole JSON chunk after the header"))?;
        let padding = description
            .iter()
            .rev()
            .take_while(|&&byte| byte == 0)
            .count();
        let json = serde_json::from_slice(&description[..description.len() - padding])
            .map_err(|error| Problem::new(format!("the JSON chunk is broken: {error}")))?;
        Ok(Self {
            json,
            data: chunk(bytes, 20 + description.len(), b"BIN\0").unwrap_or_default(),
        })
    }

    /// The entry of a top-level list that `index` names.
    pub fn entry(&self, list: &str, index: &Value) -> Result<&Value, Problem> {
        let entries = items(&self.json[list]);
        let found = whole(index).and_then(|index| entries.get(index));
        found.ok_or_else(|| {
            Problem::new(format!(
                "expected one of the {} `{list}`, but found {index}",
                entries.len()
            ))
        })
    }

    /// The numbers of an accessor, and how many of them make an element.
    pub fn numbers(&self, index: &Value) -> Result<(Vec<f64>, usize), Problem> {
        let accessor = self.entry("accessors", index)?;
        self.decode(accessor).ok_or_else(|| {
            Problem::new(format!("accessor {index} does not describe numbers within the file, which may be cut short or need other files"))
        })
    }

    fn decode(&self, accessor: &Value) -> Option<(Vec<f64>, usize)> {
        let width = 1 + ["SCALAR", "VEC2", "VEC3", "VEC4"]
            .iter()
            .position(|name| accessor["type"] == *name)?;
        let (scalar, count) = (
            scalar(accessor)?,
            whole(&accessor["count"]).filter(|&count| count <= self.data.len())?,
        );
        let mut numbers = if accessor["bufferView"].is_null() {
            vec![0.0; count * width]
        } else {
            self.view(accessor, scalar, count, width)?
        };
        if let Some(sparse) = accessor.get("sparse") {
            let changed = whole(&sparse["count"]).filter(|&changed| changed <= count)?;
            let places = self.view(
                &sparse["indices"],
                self::scalar(&sparse["indices"])?,
                changed,
                1,
            )?;
            for (&place, values) in places.iter().zip(
                self.view(&sparse["values"], scalar, changed, width)?
                    .chunks(width),
            ) {
                numbers
                    .chunks_mut(width)
                    .nth(place as usize)?
                    .copy_from_slice(values);
            }
        }
        if accessor["normalized"] == true && scalar != NumberType::F32 {
            let bits = 8 * scalar.size() as i32
                - i32::from(matches!(scalar, NumberType::I8 | NumberType::I16));
            numbers
                .iter_mut()
                .for_each(|number| *number = (*number / (2f64.powi(bits) - 1.0)).max(-1.0));
        }
        Some((numbers, width))
    }

    fn view(
        &self,
        source: &Value,
        scalar: NumberType,
        count: usize,
        width: usize,
    ) -> Option<Vec<f64>> {
        let view = self.entry("bufferViews", &source["bufferView"]).ok()?;
        self.entry("buffers", &view["buffer"])
            .ok()
            .filter(|buffer| buffer["uri"].is_null())?;
        let offset = |value: &Value| whole(&value["byteOffset"]).unwrap_or(0);
        let bytes = self
            .data
            .get(offset(view)..)?
            .get(offset(source)..whole(&view["byteLength"])?)?;
        let stride = whole(&view["byteStride"])
            .unwrap_or(0)
            .max(width * scalar.size());
        let mut numbers = Vec::new();
        for element in bytes.chunks(stride).take(count) {
            for k in 0..width {
                numbers.push(scalar.read(element.get(k * scalar.size()..)?, false)?);
            }
        }
        (numbers.len() == count * width).then_some(numbers)
    }
}

fn scalar(source: &Value) -> Option<NumberType> {
    Some(match whole(&source["componentType"])? {
        5120 => NumberType::I8,
        5121 => NumberType::U8,
        5122 => NumberType::I16,
        5123 => NumberType::U16,
        5125 => NumberType::U32,
        5126 => NumberType::F32,
        _ => return None,
    })
}
