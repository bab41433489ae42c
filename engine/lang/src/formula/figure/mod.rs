//! What a line draws.

mod angles;
mod domain;
mod extent;
mod intersection;
mod polar;
mod scalar;
mod vector;

pub(super) use angles::angles;
pub(super) use intersection::Surface;

use super::Read;
use super::entry::Entry;
use super::scope::Letters;
use super::subject::{Statement, Subject};
use super::tree::{AXES, Expr, UNITS};
use super::writer::{Phrase, Type, Units, Writer};
use crate::Diagnostic;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Graph,
    Equation,
    Solid,
    Surface,
    Curve,
    Field,
    Point,
    Arrow,
    Label,
    Intersection,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Graph => "graph",
            Self::Equation => "equation",
            Self::Solid => "solid",
            Self::Surface => "surface",
            Self::Curve => "curve",
            Self::Field => "vector field",
            Self::Point => "point",
            Self::Arrow => "arrow",
            Self::Label => "label",
            Self::Intersection => "intersection",
        }
    }

    pub fn has_area(self) -> bool {
        matches!(
            self,
            Self::Graph | Self::Equation | Self::Solid | Self::Surface
        )
    }
}

/// An argument of a plot.
#[derive(Clone)]
pub(super) struct Argument {
    pub name: String,
    /// `None` where it is fitted.
    pub range: Option<[String; 2]>,
    /// Whether the language would choose the same.
    pub is_implied: bool,
}

impl Argument {
    /// One that runs from -5 to 5, as a graph's do.
    pub fn of_graph(name: &str) -> Self {
        Self {
            is_implied: true,
            ..Self::between(name, ["-5", "5"])
        }
    }

    fn between(name: &str, range: [&str; 2]) -> Self {
        Self {
            name: name.to_owned(),
            range: Some(range.map(str::to_owned)),
            is_implied: false,
        }
    }

    fn fitted(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            range: None,
            is_implied: true,
        }
    }

    fn option(&self) -> Option<String> {
        let [lo, hi] = self.range.as_ref().filter(|_| !self.is_implied)?;
        Some(format!("{}: [{lo}, {hi}]", self.name))
    }
}

pub(super) struct Figure {
    pub kind: Kind,
    pub arguments: Vec<Argument>,
    /// That of an intersection is the name of its first surface.
    pub body: Phrase,
    /// Other than ranges and `where`.
    pub options: Vec<String>,
    pub condition: Option<Phrase>,
    pub meaning: String,
    pub coordinates: Option<&'static str>,
}

impl Figure {
    fn new(kind: Kind, body: Phrase, meaning: String) -> Self {
        Self {
            kind,
            arguments: Vec::new(),
            body,
            options: Vec::new(),
            condition: None,
            meaning,
            coordinates: None,
        }
    }

    pub fn argument_names(&self) -> Vec<String> {
        self.arguments.iter().map(|own| own.name.clone()).collect()
    }

    pub fn all_options(&self) -> Vec<String> {
        let ranges = self.arguments.iter().filter_map(Argument::option);
        let condition = (self.condition.iter()).map(|own| format!("where: {}", own.text));
        ranges
            .chain(condition)
            .chain(self.options.clone())
            .collect()
    }
}

/// Works out the figures of one line.
pub(super) struct Plotter<'a> {
    pub writer: Writer<'a>,
    entry: &'a Entry,
    statement: &'a Statement,
    /// The arguments in the line's header.
    header: &'a [String],
}

impl<'a> Plotter<'a> {
    pub fn new(writer: Writer<'a>, entry: &'a Entry, statement: &'a Statement) -> Read<Self> {
        let mut plotter = Self {
            writer,
            entry,
            statement,
            header: without_time(entry.header.arguments().unwrap_or_default()),
        };
        plotter.reset();
        plotter.writer.units = plotter.units()?;
        Ok(plotter)
    }

    /// Forgets what the last figure made of the letters.
    pub fn reset(&mut self) {
        self.writer.bindings.clear();
        for argument in self.header {
            self.writer.bind_argument(argument);
        }
    }

    pub fn letters(&self, expr: &Expr) -> Letters {
        self.writer.scope.letters(expr, self.header)
    }

    pub fn argument_count(&self) -> usize {
        self.header.len()
    }

    /// Leaves no trace in the writer.
    pub fn type_of(&self, expr: &Expr) -> Read<Type> {
        Ok(self.writer.clone().value(expr)?.ty)
    }

    fn is_argument(&self, letter: &str) -> bool {
        self.header.iter().any(|own| own == letter)
    }

    fn is_kept(&self, letter: &str) -> bool {
        self.writer.scope.is_kept(letter) && !self.is_argument(letter)
    }

    fn whole_line(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(0..self.entry.plain.text.trim_end().len(), message)
    }

    /// Whether i, j and k make a vector of the line, as they do where the terms allow it.
    fn units(&self) -> Read<Units> {
        let value = match &self.statement.subject {
            Subject::Value(value) | Subject::Label(value, _) => value,
            Subject::Equation(equation) if equation.parts[0].axis() != Some(2) => {
                &equation.parts[1]
            }
            _ => return Ok(self.imaginary_units()),
        };
        let letters = self.letters(value);
        let [i, j, k] =
            UNITS.map(|unit| letters.has(unit) && !self.is_kept(unit) && !self.is_argument(unit));
        let is_possible = (i && (j || k)) || (j && k && !letters.has_any(&AXES));
        let mut writer = self.writer.clone();
        writer.units = Units::Basis;
        match is_possible.then(|| writer.value(value)) {
            Some(Ok(phrase)) if (i && j) || phrase.ty.size().is_some() => Ok(Units::Basis),
            Some(Err(error)) if i && j => Err(error.with_help(
                "i, j and k are unit vectors here, so each term needs one; or write `<a, b, c>`",
            )),
            _ => Ok(self.imaginary_units()),
        }
    }

    fn imaginary_units(&self) -> Units {
        if self.entry.plain.text.contains("1j") {
            Units::Python
        } else {
            Units::Imaginary
        }
    }

    pub fn figure(&mut self) -> Read<Figure> {
        self.reset();
        let is_function = !self.header.is_empty();
        let mut figure = match &self.statement.subject {
            Subject::Value(value) => self.value(value)?,
            Subject::Region if is_function => {
                let error = self.whole_line("a function's value cannot be an inequality");
                return Err(error.with_help("in brackets, a comparison is 1 or 0"));
            }
            _ if is_function => {
                return Err(self.whole_line("expected one `=` in the formula, found a second"));
            }
            Subject::Equation(equation) => self.equation(equation)?,
            Subject::Region => self.solid()?,
            Subject::Intersection(surfaces) => self.intersection(surfaces)?,
            Subject::Label(place, text) => self.label(place, text)?,
        };
        if let Some(condition) = &figure.condition {
            figure.meaning += &format!(", where {}", condition.text);
        }
        Ok(figure)
    }

    fn value(&mut self, value: &Expr) -> Read<Figure> {
        match self.type_of(value)?.size() {
            Some(size) => self.vector(value, size),
            None => self.scalar(value),
        }
    }

    /// A coordinate must not turn into a slider unasked.
    pub fn check_coordinates(&self, value: &Expr, arguments: &[&str]) -> Read<()> {
        let letters = self.letters(value);
        let is_stray =
            |axis: &&str| letters.has(axis) && !arguments.contains(axis) && !self.is_kept(axis);
        let Some(axis) = AXES.into_iter().find(is_stray) else {
            return Ok(());
        };
        let place = value.walk().find(|part| part.letter() == Some(axis));
        let among = match arguments {
            [] => "this has no arguments".to_owned(),
            _ => format!("this is a function of {}", arguments.join(" and ")),
        };
        let message = format!("`{axis}` is a coordinate, but {among}");
        Err(
            Diagnostic::error(place.unwrap_or(value).span.clone(), message)
                .with_help("for a slider, take another letter"),
        )
    }
}

/// The t of `f(x, y, t)` or `r(u, v, t)` is a slider.
fn without_time(arguments: &[String]) -> &[String] {
    match arguments.split_last() {
        Some((last, others))
            if last == "t" && (others == AXES || *others == AXES[..2] || others == ["u", "v"]) =>
        {
            others
        }
        _ => arguments,
    }
}
