//! Bezier patches as text: their number, then for each its degrees in u and v and its points, one
//! to a line with v running fastest.

use glam::{DVec2, DVec3};
use versine_geometry::Rect;
use versine_geometry::spline::{Controls, Face, Knots, SplineError, SplineModel, Surface};

use super::transposed;
use crate::Problem;
use crate::text::{Word, statements, write_numbers};

pub(super) fn recognise(text: &str) -> bool {
    let head: Vec<_> = statements(text).take(3).collect();
    head.iter().map(Vec::len).eq([1, 2, 3])
        && head[..2].iter().flatten().all(|word| word.count().is_ok())
        && head[2].iter().all(|word| word.number().is_ok())
}

pub(super) fn read(text: &str) -> Result<SplineModel, Problem> {
    let mut lines = Lines {
        rest: statements(text),
        line: 1,
    };
    let [count] = lines.take("the number of patches")?;
    let count = count.count()?;
    // The list grows with what is really there, whatever the count claims.
    let mut faces = Vec::new();
    for index in 0..count {
        let surface = patch(&mut lines).map_err(|problem| problem.about("surface", index, ""))?;
        faces.push(Face {
            name: String::new(),
            surface,
            trim: None,
        });
    }
    match lines.rest.next() {
        Some(more) => Err(more[0].expected(&format!(
            "the end of the file after the {count} patches that it announces"
        ))),
        None => Ok(SplineModel::new(faces, Vec::new())),
    }
}

struct Lines<I> {
    rest: I,
    /// That of the last words taken.
    line: usize,
}

impl<'a, I: Iterator<Item = Vec<Word<'a>>>> Lines<I> {
    fn take<const N: usize>(&mut self, what: &str) -> Result<[Word<'a>; N], Problem> {
        let ended = || Problem::at(self.line, format!("expected {what}, but the file ends"));
        let words = self.rest.next().ok_or_else(ended)?;
        self.line = words[0].line;
        words.try_into().map_err(|words: Vec<Word>| {
            let texts: Vec<&str> = words.iter().map(|word| word.text).collect();
            Word {
                text: &texts.join(" "),
                line: self.line,
            }
            .expected(what)
        })
    }
}

fn patch<'a>(lines: &mut Lines<impl Iterator<Item = Vec<Word<'a>>>>) -> Result<Surface, Problem> {
    let [u, v] = lines.take("the two degrees of a patch")?;
    let (degrees, line) = ([u.count()?, v.count()?], lines.line);
    let located = |error: SplineError| Problem::at(line, error);
    let unit = Rect::between(DVec2::ZERO, DVec2::ONE);
    let [u, v] =
        [0, 1].map(|axis| Knots::bezier(degrees[axis], &unit.interval(axis)).map_err(located));
    let knots = [u?, v?];
    let mut points = Vec::new();
    for _ in 0..knots[0].points() * knots[1].points() {
        let [x, y, z] = lines.take("the three coordinates of a control point")?;
        points.push(DVec3::new(x.number()?, y.number()?, z.number()?));
    }
    let controls = Controls::new(transposed(&points, knots[1].points())).map_err(located)?;
    Surface::new(knots, controls).map_err(located)
}

pub(super) fn write(model: &SplineModel) -> Result<String, Problem> {
    let refuse = |what: &str| {
        Problem::new(format!(
            "a .bpt file cannot hold {what}; save as .obj instead"
        ))
    };
    if let Some(wire) = model.wires().first() {
        return Err(refuse("curves").about("curve", 0, &wire.name));
    }
    let (mut body, mut count) = (String::new(), 0);
    for (index, face) in model.faces().iter().enumerate() {
        if face.trim.is_some() {
            return Err(refuse("trimming loops").about("surface", index, &face.name));
        }
        if face.surface.controls().is_rational() {
            return Err(refuse("weights").about("surface", index, &face.name));
        }
        for span in face.surface.spans().spans {
            let [u, v] = span.degrees();
            body += &format!("{u} {v}\n");
            for point in transposed(span.net(), u + 1) {
                write_numbers(&mut body, "", &point.scaled.to_array());
            }
            count += 1;
        }
    }
    Ok(format!("{count}\n{body}"))
}
