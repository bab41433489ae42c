//! The parts of a line that commas and words such as `for` separate.

use super::Reader;
use super::operator::{mixed, relation};
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::text::words::Word;
use crate::formula::tree::{AXES, Expr, Form};

#[derive(Clone, Default)]
pub(in crate::formula) struct Clauses {
    /// Values, equations and conditions. There is one at least.
    pub items: Vec<Expr>,
    /// The conditions in braces.
    pub restrictions: Vec<Expr>,
    /// The t of `x(t) = ...`.
    pub parameters: Vec<String>,
    /// For the first comma between digits, should it turn out not to separate anything.
    pub decimal_comma: Option<Diagnostic>,
    /// Whether a divisor, an exponent or an argument could be read as ending elsewhere.
    pub lacks_brackets: bool,
}

impl Reader<'_> {
    pub(super) fn clauses(mut self) -> Read<Clauses> {
        let mut clauses = Clauses::default();
        loop {
            clauses.items.push(self.clause(&mut clauses.parameters)?);
            if self.is_between_digits(self.at) && clauses.decimal_comma.is_none() {
                clauses.decimal_comma = Some(self.decimal_comma(self.at));
            }
            let has_comma = self.eat(&[",", ";"]).is_some();
            if self.eat(&["and", "for", "where", "if"]).is_none() && !has_comma {
                break;
            }
        }
        self.expect_end()?;
        share_bounds(&mut clauses.items)?;
        (clauses.restrictions, clauses.lacks_brackets) = (self.restrictions, self.lacks_brackets);
        Ok(clauses)
    }

    fn clause(&mut self, parameters: &mut Vec<String>) -> Read<Expr> {
        let mut sides = vec![match self.component_name(parameters) {
            Some(name) => name,
            None => self.expression()?,
        }];
        let mut is_bare_condition = sides[0].is_condition() && self.is_at(&["=", "=="]);
        while self.eat(&["=", "=="]).is_some() {
            self.place.after_comparison = false;
            let first = self.at;
            let side = self.expression()?;
            is_bare_condition |= side.is_condition() && self.closer(first) + 1 != self.at;
            sides.push(side);
        }
        let clause = relation(vec!["=="; sides.len() - 1], sides)?;
        if is_bare_condition {
            return Err(mixed(&clause));
        }
        Ok(clause)
    }

    /// Takes the `x(t)` of an `x(t) =` that comes next, so that it is not read as a product.
    fn component_name(&mut self, parameters: &mut Vec<String>) -> Option<Expr> {
        let Word::Letter(name) = self.peek() else {
            return None;
        };
        let open = self.at + 1;
        if !AXES.contains(&&**name) || self.symbol(open) != "(" {
            return None;
        }
        let mut letters = Vec::new();
        for at in self.inside(open) {
            match self.word(at) {
                Word::Letter(letter) if letter != name => letters.push(letter.clone()),
                Word::Symbol(",") => {}
                _ => return None,
            }
        }
        let after = self.closer(open) + 1;
        (self.symbol(after) == "=").then_some(())?;
        let name = Expr::named(name, &self.span());
        (self.at, *parameters) = (after, letters);
        Some(name)
    }
}

/// `x, y in [0, 1]` and `x, y > 0` hold for both letters.
fn share_bounds(items: &mut [Expr]) -> Read<()> {
    let axes = items
        .iter()
        .take_while(|item| item.axis().is_some())
        .count();
    for index in (0..items.len().saturating_sub(1)).rev() {
        let (own, next) = (&items[index], &items[index + 1]);
        if !matches!(next.form, Form::Relation(_)) || next.is_equation() {
            continue;
        }
        let place = usize::from(next.parts.len() == 3);
        let is_bound = |bound: &Expr| !bound.has_letter(|_| true);
        if next.parts[place].letter().is_none() {
            continue;
        }
        let is_region = index < axes && own.axis() < next.parts[place].axis();
        if own.letter().is_some() && (is_region || items[0].is_condition()) {
            let mut shared = next.clone();
            shared.parts[place] = own.clone();
            items[index] = shared;
        } else if let (Form::Relation(signs), [lo, letter], [_, hi]) =
            (&own.form, &own.parts[..], &next.parts[..])
            && signs[0].starts_with('<')
            && next.form == own.form
            && (is_bound(lo) && is_bound(hi) && letter.letter().is_some())
            && letter.form != next.parts[0].form
        {
            let span = own.span.start..next.span.end;
            let error = Diagnostic::error(
                span,
                "these bounds may hold for one letter each, or for both",
            );
            return Err(error.with_help("write `0 < x < 1, 0 < y < 1`, or `x > 0, y < 1`"));
        }
    }
    Ok(())
}
