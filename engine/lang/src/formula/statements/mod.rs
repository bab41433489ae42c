//! The statements that one line adds to the source.

mod plots;
mod slider;

use super::entry::Entry;
use super::figure::{Plotter, Surface, angles};
use super::names::Role;
use super::scope::{Defined, Definition, Scope, is_variable};
use super::subject::{Statement, Subject};
use super::tree::{AXES, Expr, Form};
use super::writer::{Phrase, Type, Writer, check_real, definition};
use super::{Line, Read, Reading};
use crate::Diagnostic;

/// A line, with all that is settled before it is translated.
pub(super) struct Task<'a> {
    pub line: &'a Line,
    pub entry: &'a Entry,
    pub role: Role,
    /// Counted from 1.
    pub number: usize,
    /// In the source. Without one, the line is named after what it draws.
    pub name: Option<&'a str>,
}

pub(super) struct Outcome {
    pub text: String,
    /// Its plots are counted from 0.
    pub reading: Reading,
    pub defined: Defined,
    pub surface: Option<Surface>,
}

impl Outcome {
    /// For a line that draws nothing.
    fn new(kind: &'static str, text: String, meaning: String, defined: Defined) -> Self {
        let reading = Reading {
            kind,
            meaning,
            sliders: Vec::new(),
            ranges: Vec::new(),
            plots: 0..0,
            can_be_translucent: false,
            coordinates: None,
            lacks_brackets: false,
        };
        Self {
            text,
            reading,
            defined,
            surface: None,
        }
    }
}

impl Task<'_> {
    /// Errors point into the plain text.
    pub fn outcome(&self, scope: &Scope<'_>) -> Read<Outcome> {
        let clauses = self.entry.clauses.as_ref().map_err(Clone::clone)?;
        let statement = Statement::of(clauses, self.role.defines_value)?;
        let has_signs = plots::has_two_signs(clauses.items.iter().chain(&clauses.restrictions))?;
        let mut plotter = Plotter::new(Writer::new(scope, self.number), self.entry, &statement)?;
        let is_named = self.role.defines_value || self.entry.header.arguments().is_some();
        let value = match &statement.subject {
            Subject::Value(value) if is_named && !has_signs => Some(value),
            _ => None,
        };
        let mut outcome = match value {
            Some(value) if self.is_slider(value, &plotter)? => self.slider(value, &mut plotter)?,
            Some(value) if !self.is_drawn(value, &plotter)? => {
                self.undrawn(value, &statement, &mut plotter)?
            }
            _ => self.drawn(value, has_signs, &mut plotter)?,
        };
        outcome.text.insert_str(0, &plotter.writer.auxiliaries);
        let explanations = plotter.writer.explanations.iter();
        outcome
            .reading
            .meaning
            .extend(explanations.flat_map(|own| [", with ", own]));
        Ok(outcome)
    }

    fn is_slider(&self, value: &Expr, plotter: &Plotter<'_>) -> Read<bool> {
        let is_name = |part: &Expr| matches!(part.form, Form::Letter(_) | Form::Use(..));
        Ok(self.role.defines_value
            && !value.walk().any(is_name)
            && plotter.type_of(value)? == Type::Real)
    }

    fn is_drawn(&self, value: &Expr, plotter: &Plotter<'_>) -> Read<bool> {
        Ok(
            match (plotter.type_of(value)?, self.entry.header.arguments()) {
                (Type::Complex, _) => !self.role.is_used,
                (_, Some([only])) if only == "z" || only == "w" => !self.role.is_used,
                (_, Some(_)) => plotter.argument_count() <= 3,
                (Type::Real, None) => {
                    self.role.is_graph && plotter.letters(value).iter().any(is_variable)
                }
                _ => true,
            },
        )
    }

    fn typed_name(&self) -> &str {
        self.entry.header.name().unwrap_or("f")
    }

    /// The line as others use it, whatever it draws. Its sliders are left in the writer.
    fn define(
        &self,
        value: &Expr,
        arguments: Vec<String>,
        plotter: &mut Plotter<'_>,
    ) -> Read<(Definition, Phrase)> {
        plotter.reset();
        let names: Vec<_> = arguments.iter().map(String::as_str).collect();
        plotter.check_coordinates(value, &names)?;
        let is_polar = plotter.bind_arguments(value, &arguments)?;
        let body = plotter.writer.value(value)?;
        let writer = &plotter.writer;
        let mut sliders = writer.inherited.clone();
        sliders.extend(
            writer
                .free
                .iter()
                .filter(|own| !names.contains(own) && !AXES.contains(own)),
        );
        let mut angles = angles(value, writer.scope);
        angles.retain(|(letter, _)| arguments.contains(letter));
        let definition = Definition {
            name: self.name.unwrap_or(self.typed_name()).to_owned(),
            arguments,
            ty: body.ty,
            body: (!is_polar).then(|| value.clone()),
            sliders,
            angles,
        };
        Ok((definition, body))
    }

    /// Those of the header, or else the variables that the value depends on.
    fn own_arguments(&self, value: &Expr, plotter: &Plotter<'_>) -> Vec<String> {
        if let Some(arguments) = self.entry.header.arguments() {
            return arguments.to_vec();
        }
        let letters = plotter.letters(value);
        let axes = AXES.into_iter().filter(|axis| letters.has(axis));
        let others = letters
            .iter()
            .filter(|own| is_variable(own) && !AXES.contains(own));
        axes.chain(others).map(str::to_owned).collect()
    }

    fn undrawn(
        &self,
        value: &Expr,
        statement: &Statement,
        plotter: &mut Plotter<'_>,
    ) -> Read<Outcome> {
        if let Some(condition) = statement.conditions.first() {
            let message = "this line draws nothing, so it takes no condition";
            let error = Diagnostic::error(condition.span.clone(), message);
            return Err(error.with_help("put the condition on the line that uses it"));
        }
        let (defined, body) = self.define(value, self.own_arguments(value, plotter), plotter)?;
        if !self.role.is_used && body.ty == Type::Complex {
            check_real(body.ty, value)?;
        }
        let text = definition(&defined.name, &defined.arguments, &body);
        let meaning = match self.entry.header.arguments() {
            Some(arguments) => format!(
                "{}({}) = {}",
                self.typed_name(),
                arguments.join(", "),
                body.text
            ),
            None => format!("{} = {}", self.typed_name(), body.text),
        };
        let sliders = new_sliders(&plotter.writer, &defined.arguments);
        let mut outcome = Outcome::new("definition", text, meaning, Ok(defined));
        outcome.reading.sliders = sliders;
        Ok(outcome)
    }
}

/// The letters that were written as they are, other than arguments and the position.
fn new_sliders(writer: &Writer<'_>, arguments: &[String]) -> Vec<String> {
    let is_slider = |letter: &&str| {
        !arguments.iter().any(|own| own == letter)
            && (!AXES.contains(letter) || writer.scope.is_kept(letter))
    };
    writer
        .free
        .iter()
        .filter(is_slider)
        .map(str::to_owned)
        .collect()
}
