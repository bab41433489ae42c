//! The ranges of a figure's arguments, and the condition that is left.

use super::extent::greatest;
use super::polar::Polar;
use super::{Argument, Figure, Kind, Plotter};
use crate::formula::Read;
use crate::formula::scope::is_polar;
use crate::formula::tree::{AXES, Expr, Form};
use crate::{Diagnostic, constant};

/// The ends that one comparison sets for a letter.
fn ends_in(comparison: &Expr, letter: &str) -> Option<[Option<Expr>; 2]> {
    let (Form::Relation(signs), [left, right]) = (&comparison.form, &comparison.parts[..]) else {
        return None;
    };
    let (small, large) = match signs[0] {
        "<" | "<=" => (left, right),
        ">" | ">=" => (right, left),
        _ => return None,
    };
    let is_letter = |side: &Expr| side.letter() == Some(letter);
    match &small.form {
        _ if is_letter(small) => Some([None, Some(large.clone())]),
        _ if is_letter(large) => Some([Some(small.clone()), None]),
        Form::Call("abs") if small.parts.iter().all(is_letter) => {
            let negated = Expr::of(Form::Prefix("-"), [large.clone()]);
            Some([Some(negated), Some(large.clone())])
        }
        _ => None,
    }
}

impl Plotter<'_> {
    pub(super) fn conjuncts(&self) -> Vec<Expr> {
        (self.statement.conditions.iter().flat_map(Expr::conjuncts)).collect()
    }

    /// Whether the conditions bound the letter from both sides.
    pub(super) fn is_bounded(conditions: &[Expr], letter: &str) -> bool {
        let all = || conditions.iter().filter_map(|own| ends_in(own, letter));
        [0, 1]
            .iter()
            .all(|&end| all().any(|ends| ends[end].is_some()))
    }

    /// The range of the [`Line`](crate::Line). Its errors are placed on the whole line.
    pub(super) fn given_ends(&self, name: &str) -> Read<Option<[Expr; 2]>> {
        let Some((_, ends)) = self.entry.ranges.iter().rfind(|(own, _)| own == name) else {
            return Ok(None);
        };
        let check = |ends: [Expr; 2]| {
            for end in &ends {
                self.writer.clone().real(end)?;
                self.check_coordinates(end, &[])?;
            }
            Ok(Some(ends))
        };
        ends.clone().and_then(check).map_err(|error| Diagnostic {
            help: error.help,
            ..self.whole_line(format!("in the range of `{name}`: {}", error.message))
        })
    }

    pub(super) fn given_range(&mut self, name: &str) -> Read<Option<[String; 2]>> {
        let Some([lo, hi]) = self.given_ends(name)? else {
            return Ok(None);
        };
        Ok(Some([
            self.writer.real(&lo)?.text,
            self.writer.real(&hi)?.text,
        ]))
    }

    /// Gives the figure its arguments, and the line's conditions as ranges or as `where`.
    pub(super) fn restrict(
        &mut self,
        figure: &mut Figure,
        arguments: Vec<Argument>,
        polar: Option<&Polar>,
    ) -> Read<()> {
        let mut conditions = self.conjuncts();
        figure.arguments = self.bound(arguments, &mut conditions)?;
        if let Some(polar) = polar {
            let mut names: Vec<_> = figure
                .arguments
                .iter()
                .map(|own| own.name.as_str())
                .collect();
            names.extend((figure.kind == Kind::Graph).then_some("z"));
            conditions.extend(self.polar_ranges(polar, &names)?);
            figure.coordinates = Some(polar.system());
        }
        if !conditions.is_empty() {
            figure.condition = Some(self.writer.condition(&Expr::all("and", conditions))?);
        }
        Ok(())
    }

    /// The range of a slider, from bounds in its line.
    pub fn slider_range(&mut self, slider: Argument) -> Read<Argument> {
        let mut conditions = self.conjuncts();
        let is_given = self.given_ends(&slider.name)?.is_some();
        let mut bounded = self.bound(vec![slider], &mut conditions)?;
        match conditions.first().filter(|_| !is_given) {
            Some(left) => Err(
                Diagnostic::error(left.span.clone(), "expected the slider's range")
                    .with_help("for example, `a = 2 {0 < a < 10}`"),
            ),
            None => Ok(bounded.swap_remove(0)),
        }
    }

    /// Takes from `conditions` those that the ranges make redundant.
    pub(super) fn bound(
        &mut self,
        mut arguments: Vec<Argument>,
        conditions: &mut Vec<Expr>,
    ) -> Read<Vec<Argument>> {
        let names: Vec<_> = arguments.iter().map(|own| own.name.clone()).collect();
        for argument in &mut arguments {
            if let Some(range) = self.given_range(&argument.name)? {
                (argument.range, argument.is_implied) = (Some(range), false);
            } else {
                self.take_bounds(argument, &names, conditions)?;
            }
        }
        if let [first, second] = &mut arguments[..] {
            self.cover(second, first, conditions)?;
            self.cover(first, second, conditions)?;
        }
        Ok(arguments)
    }

    /// Whether a bound is the same all over the figure.
    fn is_fixed(&self, bound: &Expr, arguments: &[String]) -> bool {
        let is_bound = |own: &str| (self.writer.bindings.iter()).any(|(name, _)| name == own);
        let varies = |own: &str| {
            AXES.contains(&own)
                || arguments.iter().any(|name| name == own)
                || (is_polar(own) && is_bound(own))
        };
        !self.letters(bound).iter().any(varies)
    }

    fn take_bounds(
        &mut self,
        argument: &mut Argument,
        names: &[String],
        conditions: &mut Vec<Expr>,
    ) -> Read<()> {
        let (mut ends, mut places) = ([None, None], Vec::new());
        for (place, condition) in conditions.iter().enumerate() {
            let Some(own) = ends_in(condition, &argument.name) else {
                continue;
            };
            let is_new = (0..2).all(|end| own[end].is_none() || ends[end].is_none());
            if is_new && own.iter().flatten().all(|end| self.is_fixed(end, names)) {
                for (end, bound) in ends.iter_mut().zip(own) {
                    if let Some(bound) = bound {
                        *end = Some(self.writer.real(&bound)?.text);
                    }
                }
                places.push(place);
            }
        }
        let range = match (ends, argument.range.clone()) {
            ([Some(lo), Some(hi)], _) => [lo, hi],
            ([Some(lo), None], Some(usual)) => one_sided(lo, 0, usual, &mut places),
            ([None, Some(hi)], Some(usual)) => one_sided(hi, 1, usual, &mut places),
            _ => return Ok(()),
        };
        (argument.range, argument.is_implied) = (Some(range), false);
        for place in places.into_iter().rev() {
            conditions.remove(place);
        }
        Ok(())
    }

    /// Widens a range to hold a bound that depends on the other argument, as in `0 < v < 2u`.
    fn cover(&self, argument: &mut Argument, other: &Argument, conditions: &[Expr]) -> Read<()> {
        let is_given = self.given_ends(&argument.name)?.is_some();
        let (Some(range), Some(domain), false) = (&mut argument.range, &other.range, is_given)
        else {
            return Ok(());
        };
        let original = self.conjuncts();
        let bounds = |all: &[Expr], end: usize| -> Vec<Expr> {
            let ends = all.iter().filter_map(|own| ends_in(own, &argument.name));
            ends.filter_map(|ends| ends[end].clone()).collect()
        };
        for (end, sign) in [(0, -1.0), (1, 1.0)] {
            // With a fixed bound as well, that is the end already.
            let ([bound], 1) = (&bounds(conditions, end)[..], bounds(&original, end).len()) else {
                continue;
            };
            if !Self::is_bounded(&original, &other.name) {
                continue;
            }
            let bound = self.writer.clone().real(bound)?;
            let reach = greatest(&bound, sign, &other.name, domain);
            if let (Some(reach), Some(now)) = (reach, constant(&range[end]))
                && reach > sign * now
            {
                range[end] = (sign * (1.02 * reach).ceil()).to_string();
                argument.is_implied = false;
            }
        }
        Ok(())
    }
}

/// A usual range with one end replaced. A bound with sliders stays among the conditions, by way of
/// `places`, since it may pass the other end.
fn one_sided(
    bound: String,
    end: usize,
    mut range: [String; 2],
    places: &mut Vec<usize>,
) -> [String; 2] {
    let usual = range
        .each_ref()
        .map(|own| constant(own).unwrap_or_default());
    let Some(value) = constant(&bound) else {
        range[end] = format!("{}({}, {bound})", ["min", "max"][end], range[end]);
        places.clear();
        return range;
    };
    let towards = [1.0, -1.0][end];
    if towards * (usual[1 - end] - value) <= 0.0 {
        range[1 - end] = (value + towards * (usual[1] - usual[0]))
            .round()
            .to_string();
    }
    range[end] = bound;
    range
}
