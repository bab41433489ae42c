//! What the clauses of a line are about, taken together.

use super::Read;
use super::reader::Clauses;
use super::scope::is_variable;
use super::tree::{AXES, Expr, Form};
use crate::Diagnostic;

pub(super) enum Subject {
    Value(Expr),
    Equation(Expr),
    /// There are only conditions.
    Region,
    /// Two equations or lines.
    Intersection([Expr; 2]),
    /// A place and its text.
    Label(Expr, String),
}

pub(super) struct Statement {
    pub subject: Subject,
    pub conditions: Vec<Expr>,
    /// The arguments, where the line names them other than in a header.
    pub parameters: Vec<String>,
}

impl Statement {
    /// With `is_definition`, the line's `a =` is left out.
    pub fn of(clauses: &Clauses, is_definition: bool) -> Read<Self> {
        let (mut items, mut conditions) = (clauses.items.clone(), Vec::new());
        let mut first = items.remove(0);
        if is_definition && let Some(value) = first.parts.pop() {
            first = value;
        }
        let mut parts = unpack(first)?;
        for item in items
            .into_iter()
            .chain(clauses.restrictions.iter().cloned())
        {
            parts.push(as_bounds(&item).unwrap_or(item));
        }
        parts.retain(|part| {
            let is_condition = part.is_condition() && !part.is_equation();
            conditions.extend(is_condition.then(|| part.clone()));
            !is_condition
        });
        let subject = match parts.len() {
            0 => Subject::Region,
            1 => single(parts.swap_remove(0))?,
            count => {
                let is_point = count == 3 && !parts.iter().any(|part| part.has_letter(|_| true));
                let are_labelled = parts.iter().all(Expr::is_equation);
                match &clauses.decimal_comma {
                    Some(error) if !is_point && !are_labelled => return Err(error.clone()),
                    _ => several(parts)?,
                }
            }
        };
        Ok(Self {
            subject,
            conditions,
            parameters: clauses.parameters.clone(),
        })
    }
}

/// Mathematica's `{t, 0, 1}`.
fn as_bounds(item: &Expr) -> Option<Expr> {
    let (Form::Point, [letter, lo, hi]) = (&item.form, &item.parts[..]) else {
        return None;
    };
    letter.letter()?;
    Some(letter.clone().between(lo.clone(), hi.clone()))
}

/// The clauses in a bracket of equations, or in a command of another tool.
fn unpack(first: Expr) -> Read<Vec<Expr>> {
    let malformed = |example: &str| {
        Diagnostic::error(first.span.clone(), "this is not written as expected")
            .with_help(format!("for example, `{example}`"))
    };
    let (parts, span) = (&first.parts[..], &first.span);
    match first.form {
        Form::Point if parts.iter().all(Expr::is_equation) => Ok(first.parts),
        Form::Call("plot3d") => {
            let error = || malformed("Plot3D[x y, {x, -1, 1}, {y, -1, 1}]");
            let bounds = parts[1..]
                .iter()
                .map(|part| as_bounds(part).ok_or_else(error));
            [Ok(parts[0].clone())].into_iter().chain(bounds).collect()
        }
        Form::Call(name @ ("surface" | "curve")) => {
            let (count, example) = match name {
                "curve" => (1, "Curve(cos t, sin t, t, t, 0, 2pi)"),
                _ => (2, "Surface(u, v, u v, u, 0, 1, v, 0, 1)"),
            };
            let length = parts.len().checked_sub(3 * count).filter(|&own| own > 0);
            let (value, bounds) = parts.split_at(length.ok_or_else(|| malformed(example))?);
            let value = match value {
                [only] => only.clone(),
                _ => Expr::of(Form::Point, value),
            };
            let bounds = bounds
                .chunks(3)
                .map(|own| as_bounds(&Expr::of(Form::Point, own)));
            let all: Option<_> = [Some(value)].into_iter().chain(bounds).collect();
            all.ok_or_else(|| malformed(example))
        }
        Form::Call("segment") => {
            let [from, to] = parts else {
                return Err(malformed("segment((0, 0, 0), (1, 2, 3))"));
            };
            // No typed letter has this name, so it hides no slider.
            let along = Expr::named("along", span);
            let step = along.clone().join("*", to.clone().join("-", from.clone()));
            let [lo, hi] = ["0", "1"].map(|end| Expr::number(end, span));
            Ok(vec![from.clone().join("+", step), along.between(lo, hi)])
        }
        Form::Call("sphere") => {
            let [centre, radius] = parts else {
                return Err(malformed("sphere((0, 0, 1), 2)"));
            };
            let position = Expr::of(Form::Point, AXES.map(|axis| Expr::named(axis, span)));
            let distance = Expr::of(Form::Call("distance"), [position, centre.clone()]);
            Ok(vec![distance.compare("==", radius.clone())])
        }
        _ => Ok(vec![first]),
    }
}

fn single(mut part: Expr) -> Read<Subject> {
    let span = part.span.clone();
    let error = |message: &str| Err(Diagnostic::error(span, message));
    match (&part.form, &part.parts[..]) {
        (Form::Call("label"), [one, other]) => match (&one.form, &other.form) {
            (Form::Text(text), _) => Ok(Subject::Label(other.clone(), text.clone())),
            (_, Form::Text(text)) => Ok(Subject::Label(one.clone(), text.clone())),
            _ => error("a label's text stands in quotes, as in `label(P, \"top\")`"),
        },
        (Form::Call("label"), _) => error("expected a place and a text, as in `label(P, \"top\")`"),
        (Form::Call("intersect"), [a, b]) => Ok(Subject::Intersection([a.clone(), b.clone()])),
        (Form::Call("intersect"), _) => error("`intersect` takes two surfaces"),
        _ if !part.is_equation() => Ok(Subject::Value(part)),
        (_, [left, _]) if is_position(left) => Ok(Subject::Value(part.parts.swap_remove(1))),
        (_, [_, _]) => Ok(Subject::Equation(part)),
        (_, [a, b, c]) if [a, b, c].map(is_number).iter().filter(|&&own| own).count() < 2 => {
            let pairs = [(a, b), (b, c)];
            Ok(Subject::Intersection(pairs.map(|(left, right)| {
                left.clone().compare("==", right.clone())
            })))
        }
        _ => error("expected one `=` in the formula, or two for a curve"),
    }
}

fn is_number(side: &Expr) -> bool {
    !side.has_letter(|_| true)
}

fn is_position(side: &Expr) -> bool {
    side.is_tuple() && (side.parts.iter().enumerate()).all(|(axis, part)| part.axis() == Some(axis))
}

/// Components such as `x = cos t, y = sin t`, or two equations.
fn several(parts: Vec<Expr>) -> Read<Subject> {
    let all = Expr::of(Form::Point, parts);
    let component = |(index, part): (usize, &Expr)| match &part.parts[..] {
        _ if !part.is_equation() => Some((index, part.clone())),
        [label, value] => Some((label.axis()?, value.clone())),
        _ => None,
    };
    if !all.parts.iter().any(Expr::is_equation) {
        return Ok(Subject::Value(all));
    }
    let components: Option<Vec<_>> = all.parts.iter().enumerate().map(component).collect();
    if let Some(tuple) = components.and_then(as_tuple) {
        return Ok(Subject::Value(tuple));
    }
    let is_assignment = |part: &&Expr| {
        let name = part.parts.first().and_then(Expr::letter);
        part.is_equation() && name.is_some_and(|name| !is_variable(name) || name == "t")
    };
    if let Some(assignment) = all.parts.iter().find(is_assignment) {
        let message = "a definition needs a line of its own";
        return Err(Diagnostic::error(assignment.span.clone(), message));
    }
    match <[Expr; 2]>::try_from(all.parts) {
        Ok(pair) if pair.iter().all(Expr::is_equation) => Ok(Subject::Intersection(pair)),
        _ => {
            let message = "expected one equation, two that meet, or `x = ..., y = ..., z = ...`";
            let help = "components are written in u and v, or in t; a condition has `<` or `>`";
            Err(Diagnostic::error(all.span, message).with_help(help))
        }
    }
}

/// `None` if the components speak of each other, as `y = x^2, z = x` does.
fn as_tuple(mut components: Vec<(usize, Expr)>) -> Option<Expr> {
    components.sort_by_key(|&(axis, _)| axis);
    let axes: Vec<_> = components.iter().map(|&(axis, _)| axis).collect();
    let has = |is_wanted: &dyn Fn(&str) -> bool| {
        (components.iter()).any(|(_, value)| value.has_letter(is_wanted))
    };
    let mentioned: Vec<_> = (0..3)
        .filter(|&axis| has(&|own| own == AXES[axis]))
        .collect();
    let is_free = |axis: &usize| {
        (components.iter()).any(|(own, value)| own == axis && value.axis() == Some(*axis))
    };
    let is_field = mentioned == axes && matches!(axes[..], [0, 1] | [0, 1, 2]);
    let is_tuple = match axes[..] {
        [0, 1, 2] => is_field || mentioned.iter().all(is_free),
        [0, 1] | [0, 2] | [1, 2] => is_field || (mentioned.is_empty() && has(&is_variable)),
        _ => false,
    };
    is_tuple.then_some(())?;
    let mut values: Vec<_> = components.into_iter().map(|(_, value)| value).collect();
    if let Some(missing) = (0..2).find(|axis| !axes.contains(axis)) {
        values.insert(missing, Expr::number("0", &values[0].span));
    }
    Some(Expr::of(Form::Point, values))
}
