//! The curve where two surfaces meet.

use super::scalar::no_coordinate;
use super::{Argument, Figure, Kind, Plotter};
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::tree::{AXES, Expr, Form};
use crate::formula::writer::{Phrase, Type};

/// A surface as `meets` needs it.
#[derive(Clone)]
pub(in crate::formula) struct Surface {
    /// In the source.
    name: String,
    meaning: String,
    /// Other than `where`.
    options: Vec<String>,
    condition: Option<Phrase>,
    /// Whether `meets` finds its ranges and its condition.
    is_complete: bool,
    /// Its ranges as conditions on the position, if its arguments are coordinates.
    bounds: Option<Vec<Phrase>>,
}

impl Surface {
    /// `None` if the figure is no surface.
    pub fn of(figure: &Figure, name: &str, is_hidden: bool) -> Option<Self> {
        matches!(figure.kind, Kind::Graph | Kind::Equation | Kind::Surface).then_some(())?;
        let given = || figure.arguments.iter().filter(|own| !own.is_implied);
        let bounds = given().filter_map(|own| {
            let ([lo, hi], name) = (own.range.as_ref()?, &own.name);
            Some(Phrase::atom(
                format!("({lo}) <= {name} and {name} <= ({hi})"),
                Type::Bool,
            ))
        });
        let names = figure.argument_names();
        let is_of_position = figure.kind != Kind::Surface && names == AXES[..names.len()];
        let ranges = figure.arguments.iter().filter_map(Argument::option);
        let technique = figure.options.iter().filter(|own| own.starts_with("as:"));
        Some(Self {
            name: name.to_owned(),
            meaning: figure.meaning.clone(),
            options: ranges.chain(technique.cloned()).collect(),
            condition: figure.condition.clone(),
            is_complete: !is_hidden || figure.all_options().is_empty(),
            bounds: is_of_position.then(|| bounds.collect()),
        })
    }
}

impl Plotter<'_> {
    pub(super) fn intersection(&mut self, operands: &[Expr; 2]) -> Read<Figure> {
        let mut coordinates = None;
        let mut first = self.surface(&operands[0], &mut coordinates)?;
        let mut second = self.surface(&operands[1], &mut coordinates)?;
        let meaning = format!("{} meets {}", first.meaning, second.meaning);
        // Only the first takes options. The second has those of its own plot, if it is not hidden.
        if !second.is_complete && (first.is_complete || first.bounds.is_some()) {
            std::mem::swap(&mut first, &mut second);
        }
        let mut conditions = Vec::from_iter(first.condition);
        if !second.is_complete {
            let message = "of two parametric surfaces that meet, one has to be shown";
            conditions.extend(second.bounds.ok_or_else(|| self.whole_line(message))?);
            conditions.extend(second.condition);
        }
        let mut figure = Figure::new(
            Kind::Intersection,
            Phrase::atom(first.name, Type::Real),
            meaning,
        );
        self.restrict(&mut figure, Vec::new(), None)?;
        if let Some(own) = figure.condition.take() {
            figure.meaning += &format!(", where {}", own.text);
            conditions.push(own);
        }
        let all = conditions
            .into_iter()
            .reduce(|all, next| all.join("and", next, Type::Bool));
        figure.options = first.options;
        figure
            .options
            .extend(all.map(|all| format!("where: {}", all.text)));
        figure.options.push(format!("meets: {}", second.name));
        figure.coordinates = coordinates;
        Ok(figure)
    }

    fn surface(&mut self, operand: &Expr, coordinates: &mut Option<&'static str>) -> Read<Surface> {
        if let Form::Line(name) = &operand.form {
            return self
                .writer
                .scope
                .surfaces
                .get(name)
                .cloned()
                .ok_or_else(|| {
                    let message = format!("`{name}` names no single graph, equation or surface");
                    Diagnostic::error(operand.span.clone(), message)
                });
        }
        let equation = match operand.parts.len() {
            2 if operand.is_equation() => operand.clone(),
            _ if operand.is_condition() || operand.is_tuple() => {
                let message = "expected an equation, or the name of a line";
                let error = Diagnostic::error(operand.span.clone(), message);
                return Err(error.with_help("a line is named as in `s: (u, v, u v)`"));
            }
            _ if self.letters(operand).has("z") => operand
                .clone()
                .compare("==", Expr::number("0", &operand.span)),
            _ => Expr::named("z", &operand.span).compare("==", operand.clone()),
        };
        self.reset();
        let letters = self.letters(&equation);
        match self.polar(&letters)?.filter(|polar| polar.is_in(&letters)) {
            Some(polar) => {
                self.bind_cartesian(&polar)?;
                *coordinates = Some(polar.system());
            }
            None if !letters.has_any(&AXES) => return Err(no_coordinate(&equation)),
            None => {}
        }
        let (body, meaning) = self.difference(&equation)?;
        Ok(Surface {
            name: self
                .writer
                .auxiliary("equation", &AXES.map(str::to_owned), &body),
            meaning,
            options: Vec::new(),
            condition: None,
            is_complete: true,
            bounds: Some(Vec::new()),
        })
    }
}
