//! The rows of a PLY file.

use glam::DVec3;
use versine_geometry::mesh::Color;

use super::header::{Element, Encoding, Header, PropertyDecl};
use crate::decode::single_byte;
use crate::mesh::colors::{byte, full_scale};
use crate::mesh::polygons::{Polygons, check_count, warn};
use crate::mesh::{MeshFile, Property, Values};
use crate::numbers::NumberType;
use crate::text::{Word, expected, statements};
use crate::{Problem, decode_text};

const FILE_ENDS: &str = "expected as many as the header says, but the file ends";

pub(in crate::mesh) fn read(bytes: &[u8]) -> Result<MeshFile, Problem> {
    let bytes = single_byte(bytes);
    let header = Header::read(&bytes)?;
    let body = &bytes[header.length..];
    match header.encoding {
        Encoding::Binary { is_big_endian } => read_body(
            &header,
            body.len(),
            Binary {
                rest: body,
                is_big_endian,
            },
        ),
        Encoding::Text => {
            let text = decode_text(body);
            let rows = Text {
                lines: statements(&text),
                words: Vec::new(),
                next: 0,
            };
            let in_file = |problem: Problem| Problem {
                line: problem.line.map(|line| line + header.lines),
                ..problem
            };
            read_body(&header, body.len(), rows).map_err(in_file)
        }
    }
}

trait Rows {
    fn begin(&mut self) -> Result<(), Problem>;
    fn number(&mut self, scalar: NumberType) -> Result<f64, Problem>;
    fn end(&self) -> Result<(), Problem>;
    /// Of the current row.
    fn line(&self) -> Option<usize>;
    fn has_more(&mut self) -> bool;
}

struct Binary<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
}

impl Rows for Binary<'_> {
    fn begin(&mut self) -> Result<(), Problem> {
        Ok(())
    }

    #[inline]
    fn number(&mut self, scalar: NumberType) -> Result<f64, Problem> {
        let number = scalar
            .read(self.rest, self.is_big_endian)
            .ok_or_else(|| Problem::new(FILE_ENDS))?;
        self.rest = &self.rest[scalar.size()..];
        Ok(number)
    }

    fn end(&self) -> Result<(), Problem> {
        Ok(())
    }

    fn line(&self) -> Option<usize> {
        None
    }

    fn has_more(&mut self) -> bool {
        !self.rest.trim_ascii().is_empty()
    }
}

struct Text<'a, Lines> {
    lines: Lines,
    words: Vec<Word<'a>>,
    next: usize,
}

impl<'a, Lines: Iterator<Item = Vec<Word<'a>>>> Rows for Text<'a, Lines> {
    fn begin(&mut self) -> Result<(), Problem> {
        (self.words, self.next) = (self.lines.next().unwrap_or_default(), 0);
        if self.words.is_empty() {
            Err(Problem::new(FILE_ENDS))
        } else {
            Ok(())
        }
    }

    fn number(&mut self, _: NumberType) -> Result<f64, Problem> {
        let word = self.words.get(self.next);
        self.next += 1;
        let ended = || Problem::new("expected a number for each property, but the line ends");
        word.ok_or_else(ended)?.any_number()
    }

    fn end(&self) -> Result<(), Problem> {
        self.words
            .get(self.next)
            .map_or(Ok(()), |word| Err(word.expected("the end of the line")))
    }

    fn line(&self) -> Option<usize> {
        self.words.first().map(|word| word.line)
    }

    fn has_more(&mut self) -> bool {
        self.lines.next().is_some()
    }
}

/// Hands `take` each row's numbers, one for each property, and the items of the list in property `wanted`.
fn each_row(
    rows: &mut impl Rows,
    element: &Element,
    wanted: Option<usize>,
    mut take: impl FnMut(&[f64], &[f64]) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let (mut numbers, mut list) = (vec![0.0; element.properties.len()], Vec::new());
    for index in 0..element.count {
        let mut row = || {
            rows.begin()?;
            list.clear();
            for (k, (declared, number)) in element.properties.iter().zip(&mut numbers).enumerate() {
                *number = rows.number(declared.list.unwrap_or(declared.scalar))?;
                for _ in 0..declared.list.map_or(0, |_| *number as usize) {
                    let item = rows.number(declared.scalar)?;
                    list.extend((wanted == Some(k)).then_some(item));
                }
            }
            rows.end()?;
            take(&numbers, &list)
        };
        row().map_err(|problem| {
            Problem {
                line: rows.line(),
                ..problem
            }
            .about(&element.name, index, "")
        })?;
    }
    Ok(())
}

fn read_body(header: &Header, length: usize, mut rows: impl Rows) -> Result<MeshFile, Problem> {
    let mut vertex_elements = header
        .elements
        .iter()
        .filter(|element| element.name == "vertex");
    let (Some(vertices), None) = (vertex_elements.next(), vertex_elements.next()) else {
        return Err(Problem::new("expected one `element vertex` in the header"));
    };
    check_count(vertices.count, "vertices")?;
    let (mut polygons, mut properties) = (Polygons::default(), Vec::new());
    for element in &header.elements {
        match element.name.as_str() {
            "vertex" => {
                polygons.positions.reserve(element.count.min(length / 6));
                properties = read_vertices(&mut rows, element, &mut polygons)?;
            }
            _ if element.count == 0 || element.properties.is_empty() => {}
            "face" | "tristrips" => read_faces(&mut rows, element, vertices.count, &mut polygons)?,
            name => {
                each_row(&mut rows, element, None, |_, _| Ok(()))?;
                warn(
                    &mut polygons.warnings,
                    element.count,
                    &format!("`{}` elements", name.escape_debug()),
                );
            }
        }
    }
    if rows.has_more() {
        polygons.warnings.push(Problem::new(
            "the file holds more than its header says, and the rest is left out",
        ));
    }
    Ok(MeshFile {
        properties,
        ..polygons.finish()?
    })
}

fn read_vertices(
    rows: &mut impl Rows,
    element: &Element,
    polygons: &mut Polygons,
) -> Result<Vec<Property>, Problem> {
    let scalars = || {
        element
            .properties
            .iter()
            .enumerate()
            .filter(|(_, declared)| declared.list.is_none())
    };
    let axes = ["x", "y", "z"].map(|name| {
        scalars()
            .find(|(_, declared)| declared.is(name))
            .map(|(k, _)| k)
    });
    let [Some(x), Some(y), z] = axes else {
        return Err(Problem::new(
            "expected the vertex properties `x`, `y` and `z` in the header",
        ));
    };
    let column = |(k, declared): (usize, &PropertyDecl)| {
        let values = match declared.scalar {
            NumberType::U8 => Values::U8(Vec::new()),
            NumberType::U32 => Values::U32(Vec::new()),
            NumberType::I32 | NumberType::F64 => Values::F64(Vec::new()),
            _ => Values::F32(Vec::new()),
        };
        (k, Property::new(&declared.name, values))
    };
    let mut columns: Vec<_> = scalars()
        .filter(|(k, _)| !axes.contains(&Some(*k)))
        .map(column)
        .collect();
    each_row(rows, element, None, |numbers, _| {
        polygons.positions.push(DVec3::new(
            numbers[x],
            numbers[y],
            z.map_or(0.0, |z| numbers[z]),
        ));
        columns
            .iter_mut()
            .for_each(|(k, property)| property.values.push(numbers[*k]));
        Ok(())
    })?;
    polygons.colors = colors(element, &columns).unwrap_or_default();
    Ok(columns.into_iter().map(|(_, property)| property).collect())
}

fn colors(element: &Element, columns: &[(usize, Property)]) -> Option<Vec<Color>> {
    let channel = |name: &str| {
        let names = [name, &format!("diffuse_{name}"), &name[..1]];
        let found = names.iter().find_map(|name| {
            columns
                .iter()
                .find(|(k, _)| element.properties[*k].is(name))
        });
        found.map(|(k, property)| (element.properties[*k].scalar, &property.values))
    };
    let (scalar, red) = channel("red")?;
    let channels = [
        Some(red),
        Some(channel("green")?.1),
        Some(channel("blue")?.1),
        channel("alpha").map(|found| found.1),
    ];
    let mut all = channels[..3]
        .iter()
        .flatten()
        .flat_map(|values| values.iter());
    let full = match scalar {
        NumberType::F32 | NumberType::F64 => full_scale(all),
        NumberType::U16 if all.any(|value| value > 255.0) => 65535.0,
        _ => 255.0,
    };
    let color = |vertex| {
        channels.map(|values| {
            values
                .and_then(|values| values.get(vertex))
                .map_or(255, |value| byte(value / full))
        })
    };
    Some((0..element.count).map(color).collect())
}

fn read_faces(
    rows: &mut impl Rows,
    element: &Element,
    vertices: usize,
    polygons: &mut Polygons,
) -> Result<(), Problem> {
    let is_corners = |declared: &PropertyDecl| {
        declared.list.is_some() && (declared.is("vertex_indices") || declared.is("vertex_index"))
    };
    let wanted = element.properties.iter().position(is_corners).or_else(|| {
        element
            .properties
            .iter()
            .position(|declared| declared.list.is_some())
    });
    if wanted.is_none() {
        return Err(Problem::new(
            "expected the faces to have a list of `vertex_indices`",
        ));
    }
    let (is_strip, mut corners) = (element.name == "tristrips", Vec::new());
    each_row(rows, element, wanted, |_, list| {
        for part in list.split(|&index| is_strip && (index == -1.0 || index == f64::from(u32::MAX)))
        {
            corners.clear();
            for &index in part {
                if f64::from(index as u32) != index || index as usize >= vertices {
                    let what = format!("one of the {vertices} vertices, counted from 0");
                    return Err(Problem::new(expected(&what, &index.to_string())));
                }
                corners.push(index as u32);
            }
            if is_strip {
                polygons.add_strip(&corners)
            } else {
                polygons.add(&corners)
            }
        }
        Ok(())
    })
}
