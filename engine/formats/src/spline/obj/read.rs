//! The statements of an OBJ file, and the state that they set.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use versine_geometry::Rect;
use versine_geometry::spline::{
    Curve, Face, Loop, MAX_DEGREE, MAX_POINTS, Region, SplineError, SplineModel, Surface, Trim,
    Wire,
};

use super::element::{Basis, Element, Kind, Vertex, range, referenced, within};
use crate::Problem;
use crate::spline::{OPEN_LOOP, Warnings, is_open};
use crate::text::{Word, numbers, quote, statements};
use crate::wavefront::is_harmless;

/// Every element holds a copy of its name.
const LONGEST_NAME: usize = 256;

#[derive(Default)]
struct Reader {
    vertices: Vec<Vertex>,
    parameter_vertices: Vec<Vertex>,
    /// With whether it is rational.
    basis: Option<(Basis, bool)>,
    degrees: Vec<usize>,
    object: String,
    group: String,
    /// The kind of the element that is being read, and its index among those of that kind.
    subject: Option<(Kind, usize)>,
    counts: [usize; 3],
    open: Option<Element>,
    /// `None` for one of an unsupported type, which still takes up an index.
    trim_curves: Vec<Option<Curve<DVec2>>>,
    /// A short reference copies a whole curve, so the file's size does not bound these.
    trim_points: usize,
    faces: Vec<Face>,
    wires: Vec<Wire>,
}

pub(in crate::spline) fn read(text: &str, warnings: &mut Warnings) -> Result<SplineModel, Problem> {
    let mut reader = Reader::default();
    for words in statements(text) {
        let done = reader.statement(words[0], &words[1..], warnings);
        done.map_err(|problem| reader.name(problem))?;
    }
    if let Some(element) = &reader.open {
        return Err(reader.name(Problem::at(
            element.line,
            "expected `end`, but the file ends",
        )));
    }
    Ok(SplineModel::new(reader.faces, reader.wires))
}

impl Reader {
    fn statement(
        &mut self,
        keyword: Word,
        words: &[Word],
        warnings: &mut Warnings,
    ) -> Result<(), Problem> {
        let line = keyword.line;
        let mut warn = |kind| warnings.add(kind, |message| Problem::at(line, message));
        match keyword.text.to_ascii_lowercase().as_str() {
            "v" => self.vertices.push(vertex(line, words)?),
            "vp" => self.parameter_vertices.push(parameter_vertex(line, words)?),
            "o" => self.object = joined(words),
            "g" => self.group = joined(words),
            "cstype" => self.basis = Some(basis(line, words)?),
            "deg" => {
                self.degrees = words
                    .iter()
                    .map(|word| word.count())
                    .collect::<Result<_, _>>()?
            }
            "surf" => self.begin(Kind::Surface, keyword, words)?,
            "curv" => self.begin(Kind::Curve, keyword, words)?,
            "curv2" => self.begin(Kind::TrimCurve, keyword, words)?,
            "parm" => self.parameters(keyword, words)?,
            "trim" | "hole" => self.trim_loop(keyword, words, warnings)?,
            "end" => self.end(warnings)?,
            "f" | "fo" => warn("a polygon face is left out, as the file is read for its splines"),
            "l" => self.polyline(keyword, words)?,
            "p" => warn("a point element is left out, as the file is read for its splines"),
            "scrv" => warn("a special curve (`scrv`) is left out"),
            "call" | "csh" => warn("a `call` or `csh` statement is not carried out"),
            _ if is_harmless(keyword) => {}
            // Most likely the rest of a statement whose backslash is lost.
            _ if self.open.is_some() => {
                return Err(keyword.expected("`parm`, `trim`, `hole` or `end`"));
            }
            _ => warnings.add("an unknown statement is left out", |message| {
                Problem::at(line, format!("{message}: {}", quote(keyword.text)))
            }),
        }
        Ok(())
    }

    fn current_name(&self) -> &str {
        if self.object.is_empty() {
            &self.group
        } else {
            &self.object
        }
    }

    fn name(&self, problem: Problem) -> Problem {
        let Some((kind, index)) = self.subject else {
            return problem;
        };
        let kind = match kind {
            Kind::Surface => "surface",
            Kind::Curve => "curve",
            Kind::TrimCurve => "trimming curve",
        };
        problem.about(kind, index, self.current_name())
    }

    fn begin(&mut self, kind: Kind, keyword: Word, words: &[Word]) -> Result<(), Problem> {
        if self.open.is_some() {
            return Err(keyword.expected("`end`"));
        }
        self.subject = Some((kind, self.counts[kind as usize]));
        self.counts[kind as usize] += 1;
        let line = keyword.line;
        let (basis, rational) = self
            .basis
            .ok_or_else(|| Problem::at(line, "expected a `cstype` statement before this one"))?;
        let (directions, ranges, list, what) = match kind {
            Kind::Surface => (2, 2, &self.vertices, "`v`"),
            Kind::Curve => (1, 1, &self.vertices, "`v`"),
            Kind::TrimCurve => (1, 0, &self.parameter_vertices, "`vp`"),
        };
        let degrees = self.degrees.get(..directions).unwrap_or_default().to_vec();
        if basis != Basis::Unsupported {
            if degrees.is_empty() {
                let degrees = ["a degree", "two degrees"][directions - 1];
                return Err(Problem::at(
                    line,
                    format!("expected a `deg` statement with {degrees} before this one"),
                ));
            }
            if let Some(&degree) = degrees
                .iter()
                .find(|degree| !(1..=MAX_DEGREE).contains(*degree))
            {
                return Err(Problem::at(line, SplineError::Degree(degree)));
            }
        }
        let (ranges, references) = words.split_at_checked(2 * ranges).ok_or_else(|| {
            Problem::at(
                line,
                "expected the range of each parameter, and then the control points",
            )
        })?;
        let vertices = references
            .iter()
            .map(|&word| referenced(list, word, what).copied());
        self.open = Some(Element {
            kind,
            line,
            basis,
            rational,
            degrees,
            ranges: ranges.chunks(2).map(range).collect::<Result<_, _>>()?,
            vertices: vertices.collect::<Result<_, _>>()?,
            parameters: Default::default(),
            regions: Vec::new(),
        });
        Ok(())
    }

    fn polyline(&mut self, keyword: Word, words: &[Word]) -> Result<(), Problem> {
        if self.open.is_some() {
            return Err(keyword.expected("`end`"));
        }
        self.subject = Some((Kind::Curve, self.counts[Kind::Curve as usize]));
        self.counts[Kind::Curve as usize] += 1;
        let point = |&word| referenced(&self.vertices, word, "`v`").map(|vertex| vertex.point);
        let points = words.iter().map(point).collect::<Result<_, _>>()?;
        self.wires.push(Wire {
            name: self.current_name().to_owned(),
            curve: Curve::polyline(points).map_err(|error| Problem::at(keyword.line, error))?,
        });
        self.subject = None;
        Ok(())
    }

    fn parameters(&mut self, keyword: Word, words: &[Word]) -> Result<(), Problem> {
        let element = self
            .open
            .as_mut()
            .ok_or_else(|| keyword.expected("`curv`, `curv2` or `surf` first"))?;
        let axis = match words.first() {
            Some(word) if word.is("u") => 0,
            Some(word) if word.is("v") && element.kind == Kind::Surface => 1,
            _ => {
                return Err(Problem::at(
                    keyword.line,
                    "expected `parm u`, or for a surface `parm v`",
                ));
            }
        };
        let parameters = &mut element.parameters[axis];
        parameters.line.get_or_insert(keyword.line);
        parameters.values.extend(numbers(&words[1..])?);
        Ok(())
    }

    fn trim_loop(
        &mut self,
        keyword: Word,
        words: &[Word],
        warnings: &mut Warnings,
    ) -> Result<(), Problem> {
        let line = keyword.line;
        let surface = self
            .open
            .as_ref()
            .filter(|element| element.kind == Kind::Surface);
        if surface
            .ok_or_else(|| keyword.expected("`surf` first"))?
            .basis
            == Basis::Unsupported
        {
            return Ok(());
        }
        if !words.len().is_multiple_of(3) {
            return Err(Problem::at(
                line,
                "expected three numbers for each curve of the loop: its start, its end and its index",
            ));
        }
        let pieces = words
            .chunks(3)
            .map(|piece| self.trim_piece(piece, warnings));
        let path = Loop::new(pieces.collect::<Result<_, _>>()?)
            .map_err(|error| Problem::at(line, error))?;
        if is_open(&path) {
            warnings.add(OPEN_LOOP, |message| self.name(Problem::at(line, message)));
        }
        if let Some(Element { regions, .. }) = &mut self.open {
            match regions.last_mut() {
                _ if keyword.is("trim") => regions.push(Region {
                    outer: Some(path),
                    holes: Vec::new(),
                }),
                Some(region) => region.holes.push(path),
                None => regions.push(Region {
                    outer: None,
                    holes: vec![path],
                }),
            }
        }
        Ok(())
    }

    fn trim_piece(
        &mut self,
        words: &[Word],
        warnings: &mut Warnings,
    ) -> Result<Curve<DVec2>, Problem> {
        let line = words[0].line;
        let curve = referenced(&self.trim_curves, words[2], "`curv2`")?.as_ref();
        let curve = curve.ok_or_else(|| {
            Problem::at(line, "a trimming curve must be of type bezier or bspline")
        })?;
        self.trim_points += curve.knots().points();
        if self.trim_points > MAX_POINTS {
            let what = "control points in the file's trimming loops";
            return Err(Problem::at(
                line,
                SplineError::TooMany {
                    what,
                    most: MAX_POINTS,
                },
            ));
        }
        let part = within(range(words)?, curve.domain(), line, warnings);
        curve
            .restricted(part)
            .map_err(|error| Problem::at(line, error))
    }

    fn end(&mut self, warnings: &mut Warnings) -> Result<(), Problem> {
        let Some(element) = self.open.take() else {
            return Ok(());
        };
        let (line, name) = (element.line, self.current_name().to_owned());
        let located = |error: SplineError| Problem::at(line, error);
        match element.kind {
            kind if element.basis == Basis::Unsupported => {
                let message = "an element of type bmatrix, cardinal or taylor is left out: only bezier and bspline are read";
                warnings.add(message, |message| self.name(Problem::at(line, message)));
                self.trim_curves
                    .extend((kind == Kind::TrimCurve).then_some(None));
            }
            Kind::TrimCurve => {
                let curve = Curve::new(element.curve_knots()?, element.controls(DVec3::truncate)?);
                self.trim_curves.push(Some(curve.map_err(located)?));
            }
            Kind::Curve => {
                let whole = Curve::new(element.curve_knots()?, element.controls(|point| point)?)
                    .map_err(located)?;
                let curve =
                    whole.restricted(within(element.ranges[0], whole.domain(), line, warnings));
                self.wires.push(Wire {
                    name,
                    curve: curve.map_err(located)?,
                });
            }
            Kind::Surface => {
                let whole =
                    Surface::new(element.surface_knots()?, element.controls(|point| point)?)
                        .map_err(located)?;
                let ranges = [0, 1].map(|axis| {
                    within(
                        element.ranges[axis],
                        whole.domain().interval(axis),
                        line,
                        warnings,
                    )
                });
                let surface = whole
                    .restricted(Rect::from_intervals(ranges))
                    .map_err(located)?;
                let trim = (!element.regions.is_empty())
                    .then(|| Trim::new(surface.domain(), element.regions));
                let trim = trim.transpose().map_err(located)?.map(Arc::new);
                self.faces.push(Face {
                    name,
                    surface,
                    trim,
                });
            }
        }
        self.subject = None;
        Ok(())
    }
}

fn vertex(line: usize, words: &[Word]) -> Result<Vertex, Problem> {
    let (x, y, z, weight) = match numbers(words)?[..] {
        // Further numbers are a colour.
        [x, y, z] | [x, y, z, _, _, _] | [x, y, z, _, _, _, _] => (x, y, z, 1.0),
        [x, y, z, weight] => (x, y, z, weight),
        _ => {
            return Err(Problem::at(
                line,
                "expected `v x y z`, with an optional weight",
            ));
        }
    };
    Ok(Vertex {
        point: DVec3::new(x, y, z),
        weight,
        line,
    })
}

fn parameter_vertex(line: usize, words: &[Word]) -> Result<Vertex, Problem> {
    let (u, v, weight) = match numbers(words)?[..] {
        [u] => (u, 0.0, 1.0),
        [u, v] => (u, v, 1.0),
        [u, v, weight] => (u, v, weight),
        _ => {
            return Err(Problem::at(
                line,
                "expected `vp u v`, with an optional weight",
            ));
        }
    };
    Ok(Vertex {
        point: DVec3::new(u, v, 0.0),
        weight,
        line,
    })
}

fn basis(line: usize, words: &[Word]) -> Result<(Basis, bool), Problem> {
    let (name, rational) = match *words {
        [name] => (name, false),
        [rat, name] if rat.is("rat") => (name, true),
        _ => {
            return Err(Problem::at(
                line,
                "expected `cstype TYPE` or `cstype rat TYPE`",
            ));
        }
    };
    match name.text.to_ascii_lowercase().as_str() {
        "bezier" => Ok((Basis::Bezier, rational)),
        "bspline" => Ok((Basis::BSpline, rational)),
        "bmatrix" | "cardinal" | "taylor" => Ok((Basis::Unsupported, rational)),
        _ => Err(name.expected("`bezier` or `bspline`")),
    }
}

fn joined(words: &[Word]) -> String {
    let texts: Vec<&str> = words.iter().map(|word| word.text).collect();
    texts.join(" ").chars().take(LONGEST_NAME).collect()
}
