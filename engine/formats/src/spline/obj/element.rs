//! One curve or surface, from its first statement to its `end`.

use glam::DVec3;
use versine_geometry::Vector;
use versine_geometry::spline::{Controls, Knots, Region, SplineError, even_samples};

use crate::Problem;
use crate::spline::Warnings;
use crate::text::Word;

/// A range may exceed its knots by this share through rounding alone.
const ROUNDING: f64 = 1e-5;
const OVERHANG: &str = "a range of parameters goes beyond its knots, and was cut to them";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Surface,
    Curve,
    TrimCurve,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Basis {
    Bezier,
    BSpline,
    Unsupported,
}

/// A `v` or a `vp`.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub point: DVec3,
    pub weight: f64,
    pub line: usize,
}

/// The numbers of the `parm` statements of one direction.
#[derive(Default)]
pub(super) struct Parameters {
    pub values: Vec<f64>,
    pub line: Option<usize>,
}

pub(super) struct Element {
    pub kind: Kind,
    pub line: usize,
    pub basis: Basis,
    pub rational: bool,
    /// One for each direction.
    pub degrees: Vec<usize>,
    /// One for each direction, but none for a trimming curve.
    pub ranges: Vec<[f64; 2]>,
    pub vertices: Vec<Vertex>,
    pub parameters: [Parameters; 2],
    pub regions: Vec<Region>,
}

impl Element {
    pub fn controls<P: Vector>(&self, convert: fn(DVec3) -> P) -> Result<Controls<P>, Problem> {
        let points = self
            .vertices
            .iter()
            .map(|vertex| convert(vertex.point))
            .collect();
        let weight = |vertex: &Vertex| if self.rational { vertex.weight } else { 1.0 };
        Controls::rational(points, self.vertices.iter().map(weight).collect()).map_err(|error| {
            match error {
                SplineError::Point { index } | SplineError::Weight { index, .. } => {
                    Problem::at(self.vertices[index].line, error)
                }
                _ => Problem::at(self.line, error),
            }
        })
    }

    pub fn curve_knots(&self) -> Result<Knots, Problem> {
        let (degree, points) = (self.degrees[0], self.vertices.len());
        let knots = self.knots(0, points)?;
        if knots.points() != points {
            let (segments, needed) = (knots.breaks().len() - 1, knots.points());
            let message = format!(
                "{segments} Bezier segments of degree {degree} need {needed} control points, but there are {points}"
            );
            return Err(Problem::at(
                self.parameters[0].line.unwrap_or(self.line),
                message,
            ));
        }
        Ok(knots)
    }

    /// The file does not give the net's width: only the numbers of knots tell it.
    pub fn surface_knots(&self) -> Result<[Knots; 2], Problem> {
        let sizes = [0, 1].map(|axis| {
            let (degree, count) = (self.degrees[axis], self.parameters[axis].values.len());
            match self.basis {
                Basis::Bezier => (count.max(2) - 1) * degree + 1,
                _ => count.saturating_sub(degree + 1),
            }
        });
        let found = self.vertices.len();
        let given = self
            .parameters
            .iter()
            .all(|parameters| parameters.line.is_some());
        if given && sizes[0].saturating_mul(sizes[1]) != found {
            // The direction to blame is the one that does not divide the points.
            let fits = sizes.map(|size| size > 1 && found.is_multiple_of(size));
            let line = match fits {
                [true, false] => self.parameters[1].line,
                [false, true] => self.parameters[0].line,
                _ => None,
            };
            let [u, v] = self
                .parameters
                .each_ref()
                .map(|parameters| parameters.values.len());
            let [columns, rows] = sizes;
            let message = format!(
                "{u} knots in `parm u` and {v} in `parm v` call for {columns} x {rows} control points, but there are {found}"
            );
            return Err(Problem::at(line.unwrap_or(self.line), message));
        }
        Ok([self.knots(0, sizes[0])?, self.knots(1, sizes[1])?])
    }

    fn knots(&self, axis: usize, points: usize) -> Result<Knots, Problem> {
        let (Parameters { values, line }, degree) = (&self.parameters[axis], self.degrees[axis]);
        let statement = ["`parm u`", "`parm v`"][axis];
        let knots = match (self.basis, line) {
            (Basis::Bezier, Some(_)) => Knots::bezier(degree, values),
            (Basis::Bezier, None) => {
                let segments = (points.saturating_sub(1) / degree).max(1);
                let range = self
                    .ranges
                    .get(axis)
                    .copied()
                    .unwrap_or([0.0, segments as f64]);
                Knots::bezier(degree, &even_samples(range, segments).collect::<Vec<_>>())
            }
            (_, Some(_)) => Knots::new(degree, points, values.clone()),
            (_, None) => {
                return Err(Problem::at(
                    self.line,
                    format!("the knots are missing: expected {statement} before `end`"),
                ));
            }
        };
        knots.map_err(|error| {
            Problem::at(line.unwrap_or(self.line), format!("{statement}: {error}"))
        })
    }
}

/// Two words as an interval, in either order.
pub(super) fn range(words: &[Word]) -> Result<[f64; 2], Problem> {
    let (a, b) = (words[0].number()?, words[1].number()?);
    Ok(if a <= b { [a, b] } else { [b, a] })
}

/// The part of `range` that has knots. An end that misses the domain's by rounding is put on it.
pub(super) fn within(
    range: [f64; 2],
    domain: [f64; 2],
    line: usize,
    warnings: &mut Warnings,
) -> [f64; 2] {
    let slack = ROUNDING * (domain[1] - domain[0]);
    if range[0] < domain[0] - slack || range[1] > domain[1] + slack {
        warnings.add(OVERHANG, |message| Problem::at(line, message));
    }
    [0, 1].map(|end| {
        if (range[end] - domain[end]).abs() <= slack {
            domain[end]
        } else {
            range[end].clamp(domain[0], domain[1])
        }
    })
}

/// Looks up a reference that counts from 1, or back from the end if negative.
pub(super) fn referenced<'a, T>(list: &'a [T], word: Word, what: &str) -> Result<&'a T, Problem> {
    let first = word.text.split('/').next().unwrap_or_default();
    let index: isize = first
        .parse()
        .map_err(|_| word.expected(&format!("the index of a {what}")))?;
    let place = if index < 0 {
        list.len().checked_add_signed(index)
    } else {
        index.unsigned_abs().checked_sub(1)
    };
    place.and_then(|place| list.get(place)).ok_or_else(|| {
        let message = format!(
            "the index {index} is out of range: there are {} {what} statements before it",
            list.len()
        );
        Problem::at(word.line, message)
    })
}
