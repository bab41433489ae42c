//! Surfaces, curves, vector fields, points, arrows and labels.

use super::{Argument, Figure, Kind, Plotter, angles};
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::scope::{Letters, is_polar};
use crate::formula::text::greek;
use crate::formula::tree::{AXES, Expr, Form};
use crate::formula::writer::{Phrase, Type};

/// The usual arguments of a surface or a curve, in order of preference.
const ARGUMENTS: [&str; 19] = [
    "u v",
    "s t",
    "u t",
    "v t",
    "u s",
    "v s",
    "u",
    "v",
    "theta phi",
    "r theta",
    "rho theta",
    "rho phi",
    "r phi",
    "t",
    "theta",
    "s",
    "phi",
    "x_1 x_2",
    "t_1 t_2",
];

impl Plotter<'_> {
    pub(super) fn vector(&mut self, value: &Expr, size: usize) -> Read<Figure> {
        if let (Form::Call("vector" | "arrow"), [tail, _]) = (&value.form, &value.parts[..])
            && self.type_of(tail)?.size().is_some()
            && self.header.is_empty()
        {
            return self.mark(value, Some(tail));
        }
        let letters = self.letters(value);
        let is_vector = matches!(self.type_of(value)?, Type::Vector(_)) && !is_over_plane(value);
        let size = if is_vector && self.is_planar(value, &letters) {
            2
        } else {
            size
        };
        let named = [self.header, &self.statement.parameters]
            .into_iter()
            .find(|own| !own.is_empty());
        let names = match named {
            Some(names) => names.to_vec(),
            None => self.usual_arguments(&letters, size, is_vector),
        };
        let names: Vec<_> = names.iter().map(String::as_str).collect();
        match names[..] {
            [] => self.mark(value, None),
            _ if names == AXES[..size] => self.field(value, &names),
            [_] | [_, _] => self.chart(value, &names),
            _ => {
                let message =
                    "expected a surface in u and v, a curve in t, or a field in x, y and z";
                Err(Diagnostic::error(value.span.clone(), message))
            }
        }
    }

    /// Whether a vector is made of i and j alone, and does not depend on z.
    fn is_planar(&self, value: &Expr, letters: &Letters) -> bool {
        let is_spatial = |part: &Expr| match &part.form {
            Form::Letter(name) => {
                let defined = self
                    .writer
                    .scope
                    .values
                    .get(name)
                    .and_then(|own| own.as_ref().ok());
                name == "k" || defined.is_some_and(|own| own.ty.size().is_some())
            }
            Form::Call(name) => matches!(*name, "vector" | "point"),
            form => matches!(
                form,
                Form::Basis(2) | Form::Point | Form::Vector | Form::Use(..)
            ),
        };
        !letters.has("z") && !self.is_argument("z") && !value.walk().any(is_spatial)
    }

    /// Coordinates come first, then letters with bounds, then the usual ones.
    fn usual_arguments(&self, letters: &Letters, size: usize, is_vector: bool) -> Vec<String> {
        let conditions = self.conjuncts();
        let choose = |is_free: &dyn Fn(&str) -> bool| -> Vec<String> {
            let find = |name: &str| {
                letters
                    .iter()
                    .find(|own| greek::name(own) == name && is_free(own))
            };
            let axes: Vec<_> = AXES.into_iter().filter_map(find).collect();
            let mut rows = ARGUMENTS.iter();
            let usual = rows.find_map(|row| row.split(' ').map(find).collect::<Option<Vec<_>>>());
            let usual = usual.unwrap_or_default();
            let is_bounded = |own: &&str| is_free(own) && Self::is_bounded(&conditions, own);
            let bounded: Vec<_> = letters.iter().filter(is_bounded).collect();
            let is_new = |own: &&str| !usual.contains(own) && !axes.contains(own);
            let is_chosen = |own: &&str| bounded.contains(own) || axes.contains(own);
            let chosen = match (axes.len(), usual.len()) {
                (1.., 0) | (2.., _) if is_vector => AXES[..size].into(),
                (2.., _) => axes,
                (_, 0 | 1) if bounded.iter().any(is_new) && !bounded.contains(&"along") => letters
                    .iter()
                    .filter(|own| is_chosen(own) || usual.contains(own))
                    .collect(),
                _ if bounded.iter().any(is_new) => letters.iter().filter(is_chosen).collect(),
                (1, 1) if axes == ["z"] => [usual, axes].concat(),
                (1, 0 | 1) => [axes, usual].concat(),
                _ => usual,
            };
            chosen.into_iter().map(str::to_owned).collect()
        };
        let chosen = choose(&|letter| !self.is_kept(letter));
        // A slider of one line may be the argument of another.
        if chosen.is_empty() {
            choose(&|_| true)
        } else {
            chosen
        }
    }

    fn field(&mut self, value: &Expr, names: &[&str]) -> Read<Figure> {
        self.check_coordinates(value, names)?;
        let mut body = self.writer.value(value)?;
        if body.ty.size() > Some(names.len()) {
            body = Phrase::atom(format!("({}).xy", body.text), Type::Vector(2));
        }
        let meaning = format!("F({}) = {}", names.join(", "), body.text);
        let mut figure = Figure::new(Kind::Field, body, meaning);
        let arguments = names.iter().map(|name| Argument::of_graph(name));
        self.restrict(&mut figure, arguments.collect(), None)?;
        Ok(figure)
    }

    /// Two components lie in the plane z = 0.
    fn chart(&mut self, value: &Expr, names: &[&str]) -> Read<Figure> {
        self.check_coordinates(value, names)?;
        let mut body = self.writer.value(value)?;
        if body.ty.size() == Some(2) {
            let zero = Expr::number("0", &value.span);
            body = if value.is_tuple() {
                self.writer
                    .value(&Expr::of(Form::Point, [&value.parts[..], &[zero]].concat()))?
            } else {
                Phrase::call("vec3", &[body, self.writer.value(&zero)?], Type::Point(3))
            };
        }
        let kind = [Kind::Curve, Kind::Surface][names.len() - 1];
        let meaning = format!("({}) ↦ {}", names.join(", "), body.text);
        let mut figure = Figure::new(kind, body, meaning);
        figure.options.push("up: z".to_owned());
        let angles = angles(value, self.writer.scope);
        let argument = |name: &&str| {
            let turn = angles.iter().find(|(own, _)| own == name);
            Argument::between(name, ["0", turn.map_or("1", |&(_, turn)| turn)])
        };
        // Only conditions can speak of r or theta as coordinates.
        let mut main = self.letters(value);
        main.extend(names.iter().copied().chain(["x"]));
        let polar = self
            .polar(&main)?
            .filter(|_| !names.iter().any(|own| is_polar(own)));
        if let Some(polar) = &polar {
            self.bind_cartesian(polar)?;
        }
        self.restrict(
            &mut figure,
            names.iter().map(argument).collect(),
            polar.as_ref(),
        )?;
        Ok(figure)
    }

    fn place(&mut self, value: &Expr) -> Read<Phrase> {
        self.check_coordinates(value, &[])?;
        if let Some(condition) = self.statement.conditions.first() {
            let message = "a point, an arrow or a label takes no condition";
            let error = Diagnostic::error(condition.span.clone(), message);
            return Err(error.with_help("a curve runs over t, and a surface over u and v"));
        }
        let place = self.writer.value(value)?;
        if place.ty.size().is_none() {
            let message = format!("expected a point, found {}", place.ty.described());
            return Err(Diagnostic::error(value.span.clone(), message));
        }
        Ok(place)
    }

    fn mark(&mut self, value: &Expr, tail: Option<&Expr>) -> Read<Figure> {
        let body = self.place(value)?;
        let mut figure = Figure::new(Kind::Point, body.clone(), body.text);
        if let Type::Vector(_) = body.ty {
            figure.kind = Kind::Arrow;
            figure.options.push("as: arrow".to_owned());
        }
        if let Some(tail) = tail {
            let tail = self.place(tail)?.text;
            figure.options.push(format!("from: {tail}"));
            figure.meaning += &format!(", from {tail}");
        }
        Ok(figure)
    }

    pub(super) fn label(&mut self, place: &Expr, text: &str) -> Read<Figure> {
        let place = self.place(place)?;
        let meaning = format!("{text} at {}", place.text);
        let mut figure = Figure::new(Kind::Label, place, meaning);
        figure.options = vec!["as: label".to_owned(), format!("label: {text}")];
        Ok(figure)
    }
}

/// Whether a vector is `<x, y, f(x, y)>` or `x i + y j + f(x, y) k`, which is a surface.
fn is_over_plane(value: &Expr) -> bool {
    let [first, second, third] = &value.parts[..] else {
        return false;
    };
    let axis = |part: &Expr| match &part.parts[..] {
        [factor, _] if !value.is_tuple() && part.is_chain_of(" ") => factor.axis(),
        _ => part.axis(),
    };
    (axis(first), axis(second)) == (Some(0), Some(1))
        && third.has_letter(|letter| AXES[..2].contains(&letter))
        && !third.has_letter(|letter| letter == "z")
}
