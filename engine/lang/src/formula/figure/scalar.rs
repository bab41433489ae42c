//! Graphs, equations and solids.

use super::{Argument, Figure, Kind, Plotter, extent};
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::scope::Letters;
use crate::formula::tree::{AXES, Expr, Form};
use crate::formula::writer::{Phrase, Type};

/// What a graph without x and y may run over.
const GRAPH_ARGUMENTS: [[&str; 2]; 2] = [["s", "t"], ["x_1", "x_2"]];

impl Plotter<'_> {
    /// A lone value is a graph, or with three arguments the set where it is zero.
    pub(super) fn scalar(&mut self, value: &Expr) -> Read<Figure> {
        if let Some(equation) = self.polar_function(value) {
            return self.equation(&equation);
        }
        let is_spatial = match self.header.len() {
            0 => self.letters(value).has("z"),
            count => count > 2,
        };
        if is_spatial {
            return self.implicit(&value.clone().compare("==", Expr::number("0", &value.span)));
        }
        self.graph(value)
    }

    pub(super) fn equation(&mut self, equation: &Expr) -> Read<Figure> {
        let (left, right) = (&equation.parts[0], &equation.parts[1]);
        if left.letter().is_some()
            && self.type_of(right)?.size().is_some()
            && left.axis() != Some(2)
        {
            return self.value(right);
        }
        let parameters = &self.statement.parameters;
        if parameters.iter().any(|own| !AXES.contains(&own.as_str())) {
            let error = self.whole_line("this is one component of a curve or a surface");
            return Err(
                error.with_help("give all on one line: `x(t) = ..., y(t) = ..., z(t) = ...`")
            );
        }
        for (solved, value) in [(left, right), (right, left)] {
            let Some(letter) = solved.letter().filter(|own| !self.letters(value).has(own)) else {
                continue;
            };
            if letter == "z" {
                return self.graph(value);
            }
            if let Some(polar) = self.polar(&self.letters(equation))?
                && let Some(figure) = self.polar_surface(&polar, letter, value)?
            {
                return Ok(figure);
            }
        }
        self.implicit(equation)
    }

    fn graph(&mut self, height: &Expr) -> Read<Figure> {
        let mut letters = self.letters(height);
        let names = self.graph_arguments(&letters);
        let mut polar = None;
        if names == ["x", "y"] {
            letters.insert("z");
            polar = self.polar(&letters)?;
        }
        if let Some(polar) = &polar {
            if self.prefers_polar_domain(polar, &letters)
                && let Some(figure) = self.polar_surface(polar, "z", height)?
            {
                return Ok(figure);
            }
            self.bind_cartesian(polar)?;
        }
        self.check_coordinates(height, &names)?;
        let body = self.writer.real(height)?;
        let mut figure = Figure::new(Kind::Graph, body.clone(), format!("z = {}", body.text));
        let arguments = names.into_iter().map(Argument::of_graph).collect();
        self.restrict(&mut figure, arguments, polar.as_ref())?;
        extent::hold_restriction(&mut figure);
        if let Some([lo, hi]) = self.given_range("z")?.filter(|_| !self.is_argument("z")) {
            figure.options.push(format!("z: [{lo}, {hi}]"));
        }
        Ok(figure)
    }

    fn implicit(&mut self, equation: &Expr) -> Read<Figure> {
        let letters = self.letters(equation);
        let polar = self.polar(&letters)?;
        let names: Vec<_> = match self.header {
            [_, _, _] if !self.has_polar_header() => {
                self.header.iter().map(String::as_str).collect()
            }
            _ if letters.has_any(&AXES)
                || polar.as_ref().is_some_and(|own| own.is_in(&letters)) =>
            {
                AXES.into()
            }
            _ => return Err(no_coordinate(equation)),
        };
        if let Some(polar) = &polar {
            self.bind_cartesian(polar)?;
        }
        self.check_coordinates(equation, &names)?;
        let (body, meaning) = self.difference(equation)?;
        let mut figure = Figure::new(Kind::Equation, body, meaning);
        if names != AXES {
            figure.options.push("as: implicit".to_owned());
        }
        let arguments = names.into_iter().map(Argument::fitted).collect();
        self.restrict(&mut figure, arguments, polar.as_ref())?;
        Ok(figure)
    }

    /// What is zero where the equation holds, and the equation as it was read.
    pub(super) fn difference(&mut self, equation: &Expr) -> Read<(Phrase, String)> {
        let left = self.writer.real(&equation.parts[0])?;
        let right = self.writer.real(&equation.parts[1])?;
        let meaning = format!("{} = {}", left.text, right.text);
        if right.text == "0" {
            return Ok((left, meaning));
        }
        Ok((left.join("-", right, Type::Real), meaning))
    }

    /// All conditions go into one function, so that the box is fitted to what they leave.
    pub(super) fn solid(&mut self) -> Read<Figure> {
        let mut region = Expr::all("and", self.statement.conditions.clone());
        let letters = self.letters(&region);
        let polar = self.polar(&Letters::default())?;
        if !letters.has_any(&AXES) && polar.is_none() {
            let error = Diagnostic::error(region.span, "expected an inequality in x, y or z");
            return Err(error.with_help("a range follows what it is for: `(t, t^2, 0), 0 < t < 2`"));
        }
        if let Some(polar) = &polar {
            self.bind_cartesian(polar)?;
            let ranges = self.polar_ranges(polar, &AXES)?;
            region = Expr::all("and", [vec![region], ranges].concat());
        }
        let meaning = self.writer.condition(&region)?.text;
        let mut figure = Figure::new(Kind::Solid, self.writer.real(&excess(&region)?)?, meaning);
        figure.options.push("as: solid".to_owned());
        figure.coordinates = polar.map(|polar| polar.system());
        figure.arguments = self.bound(AXES.map(Argument::fitted).into(), &mut Vec::new())?;
        Ok(figure)
    }
}

impl<'a> Plotter<'a> {
    fn graph_arguments(&self, letters: &Letters) -> Vec<&'a str> {
        let is_free = |letter: &str| letters.has(letter) && !self.is_kept(letter);
        match self.header {
            _ if self.has_polar_header() => vec!["x", "y"],
            [only] if only != "y" => vec![only, "y"],
            [first, second] => vec![first, second],
            [] if letters.has_any(&["x", "y"]) => vec!["x", "y"],
            [] if is_free("u") || is_free("v") => vec!["u", "v"],
            _ => (GRAPH_ARGUMENTS.into_iter())
                .find(|pair| self.header.is_empty() && pair.iter().all(|own| is_free(own)))
                .unwrap_or(["x", "y"])
                .into(),
        }
    }
}

pub(super) fn no_coordinate(equation: &Expr) -> Diagnostic {
    Diagnostic::error(equation.span.clone(), "expected an equation in x, y or z")
}

/// What is negative where the condition holds, and positive where it fails.
fn excess(condition: &Expr) -> Read<Expr> {
    let (name, parts) = match (&condition.form, &condition.parts[..]) {
        (Form::Prefix(_), [inner]) => return Ok(Expr::of(Form::Prefix("-"), [excess(inner)?])),
        (Form::Relation(signs), [left, right]) => {
            let (small, large) = match signs[0] {
                "<" | "<=" => (left, right),
                ">" | ">=" => (right, left),
                _ => {
                    let message = "a solid is made of `<` and `>`, joined with `and` and `or`";
                    return Err(Diagnostic::error(condition.span.clone(), message));
                }
            };
            return Ok(match (small.whole(), large.whole()) {
                (_, Some(0)) => small.clone(),
                (Some(0), _) => Expr::of(Form::Prefix("-"), [large.clone()]),
                _ => small.clone().join("-", large.clone()),
            });
        }
        _ if condition.is_chain_of("or") => ("min", condition.parts.clone()),
        _ => ("max", condition.conjuncts()),
    };
    let parts = parts.iter().map(excess).collect::<Read<Vec<_>>>()?;
    Ok(Expr::of(Form::Call(name), parts))
}
