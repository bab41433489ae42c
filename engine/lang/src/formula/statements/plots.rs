//! A line that draws something.

use super::{Outcome, Task, new_sliders};
use crate::Diagnostic;
use crate::formula::figure::{Figure, Kind, Plotter, Surface};
use crate::formula::tree::{Expr, Form};
use crate::formula::writer::{Phrase, definition};
use crate::formula::{Read, comments};

impl Task<'_> {
    pub(super) fn drawn(
        &self,
        value: Option<&Expr>,
        has_signs: bool,
        plotter: &mut Plotter<'_>,
    ) -> Read<Outcome> {
        let mut figures = vec![plotter.figure()?];
        if has_signs {
            plotter.writer.is_lower = true;
            figures.push(plotter.figure()?);
        }
        let (first, scope) = (&figures[0], plotter.writer.scope);
        let meanings: Vec<_> = figures.iter().map(|own| own.meaning.as_str()).collect();
        let reason = if has_signs {
            "has two values, because of its `±`"
        } else {
            "is drawn, but has no value"
        };
        let mut outcome = Outcome::new(
            first.kind.name(),
            String::new(),
            meanings.join("; "),
            Err(reason),
        );
        outcome.reading.sliders = new_sliders(&plotter.writer, &first.argument_names());
        outcome.reading.ranges = (first.arguments.iter())
            .map(|own| (own.name.clone(), own.range.clone()))
            .collect();
        outcome.reading.can_be_translucent = first.kind.has_area();
        outcome.reading.coordinates = first.coordinates;

        let mut name = match (self.name, first.kind) {
            (Some(name), _)
                if self.entry.header.name().is_some() || !first.arguments.is_empty() =>
            {
                name.to_owned()
            }
            (_, Kind::Field) => scope.unused(format!("field{}", self.number)),
            (_, kind) => scope.unused(format!("{}{}", kind.name(), self.number)),
        };
        let mut is_defined = false;
        if let Some(value) = value.filter(|_| self.role.is_used) {
            let is_plain = self.role.defines_value
                && first.body.ty.size().is_some()
                && first.kind != Kind::Field;
            let arguments = if is_plain {
                first.argument_names()
            } else {
                self.own_arguments(value, plotter)
            };
            let (defined, body) = self.define(value, arguments, plotter)?;
            outcome.text = definition(&name, &defined.arguments, &body);
            is_defined =
                body.text == first.body.text && defined.arguments == first.argument_names();
            if !is_defined {
                if body.text == first.body.text && !defined.arguments.is_empty() {
                    figures[0].body =
                        Phrase::atom(format!("{name}({})", defined.arguments.join(", ")), body.ty);
                }
                name = scope.unused(format!("{name}_plot"));
            }
            outcome.defined = Ok(defined);
        }
        for (figure, suffix) in figures.iter().zip(["", "_minus"]) {
            let name = match suffix {
                _ if figure.kind == Kind::Intersection => figure.body.text.clone(),
                "" => name.clone(),
                _ => scope.unused(format!("{name}{suffix}")),
            };
            if !is_defined && figure.kind != Kind::Intersection {
                outcome.text += &definition(&name, &figure.argument_names(), &figure.body);
            }
            if !self.line.is_hidden {
                outcome.text += &self.plot(&name, figure);
                outcome.reading.plots.end += 1;
            }
            outcome.surface =
                Surface::of(figure, &name, self.line.is_hidden).filter(|_| !has_signs);
        }
        Ok(outcome)
    }

    fn plot(&self, name: &str, figure: &Figure) -> String {
        let mut options = figure.all_options();
        options
            .extend((self.line.color).map(|color| format!("color: \"{}\"", comments::hex(color))));
        let opacity = self
            .line
            .opacity
            .filter(|&own| own < 1.0 && figure.kind.has_area());
        options.extend(opacity.map(|opacity| format!("opacity: {}", opacity.max(0.0))));
        if options.is_empty() {
            format!("plot {name};\n")
        } else {
            format!("plot {name} {{ {} }};\n", options.join(", "))
        }
    }
}

/// Whether the line is two, one with the upper signs of `±` and `∓` and one with the lower.
pub(super) fn has_two_signs<'a>(clauses: impl Iterator<Item = &'a Expr>) -> Read<bool> {
    let (mut places, mut are_paired) = (Vec::new(), false);
    for part in clauses.flat_map(Expr::walk) {
        let signs = match &part.form {
            Form::Prefix(sign) => std::slice::from_ref(sign),
            Form::Chain(signs) => signs,
            _ => continue,
        };
        are_paired |= signs.contains(&"∓");
        places.extend(
            signs
                .iter()
                .filter(|sign| **sign == "±")
                .map(|_| &part.span),
        );
    }
    match places[..] {
        [_, second, ..] if !are_paired => {
            let message = "several `±` may change together, or each on its own";
            Err(Diagnostic::error(second.clone(), message)
                .with_help("write a line for each choice"))
        }
        _ => Ok(are_paired || !places.is_empty()),
    }
}
