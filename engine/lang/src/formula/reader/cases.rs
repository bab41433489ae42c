//! Values that depend on conditions, and conditions in braces.

use super::{Reader, condition};
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::text::words::Word;
use crate::formula::tree::{Expr, Form};

impl Reader<'_> {
    /// After its first part, `c ? a : b` or `a if c else b`.
    pub(super) fn choices(&mut self, mut last: Expr) -> Read<Expr> {
        let mut parts = Vec::new();
        loop {
            if self.eat(&["?"]).is_some() {
                self.descend()?;
                parts.extend([condition(last)?, self.branch()?]);
                self.depth -= 1;
                self.expect(":")?;
            } else if self.is_at(&["if"]) && self.has_else() {
                self.advance();
                parts.extend([condition(self.nested(false, Self::disjunction)?)?, last]);
                self.eat(&[","]);
                self.expect("else")?;
            } else if parts.is_empty() {
                return Ok(last);
            } else {
                parts.push(last);
                return Ok(Expr::of(Form::Cases, parts));
            }
            last = self.disjunction()?;
        }
    }

    /// Without an `else`, an `if` after a value restricts the line.
    fn has_else(&self) -> bool {
        let next = |&at: &usize| Some(self.closers.get(at)? + 1);
        let mut rest = std::iter::successors(Some(self.at + 1), next).map(|at| self.symbol(at));
        rest.find(|symbol| matches!(*symbol, "else" | "then" | "if" | ")" | "]" | "}" | "⦄"))
            == Some("else")
    }

    fn branch(&mut self) -> Read<Expr> {
        self.nested(false, Self::expression)
    }

    /// `if c then a else b`, `if(c, a, b)` or `where(c, a, b)`.
    pub(super) fn conditional(&mut self) -> Read<Expr> {
        self.advance();
        if self.is_at(&["(", "["]) && self.has_inside(self.at, &[",", ";"]) {
            let close = self.open(&["(", "["]).unwrap_or(")");
            return cases(self.list(close)?);
        }
        let mut parts = Vec::new();
        loop {
            parts.push(condition(self.nested(false, Self::disjunction)?)?);
            self.expect("then")?;
            parts.push(self.nested(false, Self::disjunction)?);
            if self.eat(&["else"]).is_none() {
                break;
            }
            let is_call = self.has_inside(self.at + 1, &[","]);
            if is_call || self.eat(&["if"]).is_none() {
                parts.push(self.expression()?);
                break;
            }
        }
        Ok(Expr::of(Form::Cases, parts))
    }

    /// A group, a point, a restriction, or `{c1: a, c2: b, d}`.
    pub(super) fn braces(&mut self) -> Read<Expr> {
        let (start, is_piecewise) = (self.span().start, self.is_piecewise());
        self.advance();
        if is_piecewise {
            return self.piecewise();
        }
        let mut items = self.list("}")?;
        let span = self.since(start);
        let is_system = items.len() > 1 && items.iter().all(Expr::is_equation);
        Ok(if is_system || !items[0].is_condition() {
            match items.len() {
                1 => items.swap_remove(0),
                _ => Expr::of(Form::Point, items).at(span),
            }
        } else {
            let conditions = items.into_iter().map(condition).collect::<Read<_>>()?;
            Expr::of(Form::Restriction, [self.joined(conditions)?]).at(span)
        })
    }

    fn is_piecewise(&self) -> bool {
        let count = |symbol| (self.inside(self.at).filter(|&at| self.symbol(at) == symbol)).count();
        count(":") > count("?")
    }

    fn piecewise(&mut self) -> Read<Expr> {
        let mut parts = Vec::new();
        loop {
            if self.eat(&["else"]).is_some() {
                self.eat(&[":"]);
            }
            parts.push(self.branch()?);
            if self.eat(&[":"]).is_none() {
                break;
            }
            parts.push(self.branch()?);
            if self.eat(&[",", ";"]).is_none() {
                break;
            }
        }
        self.expect("}")?;
        cases(parts)
    }

    /// To Desmos a comma between conditions is `or`, while the sides of a box mean `and`.
    fn joined(&self, conditions: Vec<Expr>) -> Read<Expr> {
        let bounded = |condition: &Expr| match &condition.parts[..] {
            [_, middle, _] => middle.letter().map(str::to_owned),
            _ => None,
        };
        let letters: Option<std::collections::BTreeSet<_>> =
            conditions.iter().map(bounded).collect();
        let is_box = letters.is_some_and(|letters| letters.len() == conditions.len());
        if conditions.len() == 1 || (is_box && !self.plain.is_latex) {
            return Ok(Expr::all("and", conditions));
        }
        let either = Expr::all("or", conditions);
        if self.plain.is_latex {
            return Ok(either);
        }
        let message = "a comma between conditions in braces is ambiguous";
        Err(Diagnostic::error(either.span, message).with_help("write `and` or `or`"))
    }

    /// Rows such as `x & \text{if } x > 0`.
    pub(super) fn latex_cases(&mut self) -> Read<Expr> {
        self.advance();
        let mut parts = Vec::new();
        while !self.is_at(&["⦄"]) && parts.len() % 2 == 0 {
            let value = self.nested(false, Self::disjunction)?;
            self.eat(&[","]);
            self.expect("¦")?;
            self.eat(&["if", "for", "where", ":"]);
            if self.eat(&["else"]).is_none() {
                parts.push(self.nested(false, Self::disjunction)?);
            }
            parts.push(value);
            self.eat(&[",", "."]);
            while self.eat(&[";"]).is_some() {}
        }
        if parts.is_empty() || *self.peek() == Word::End {
            return Err(self.expected("a row of the cases, or `\\end{cases}`"));
        }
        self.expect("⦄")?;
        cases(parts)
    }
}

/// Conditions, each followed by its value, and perhaps a last value.
pub(super) fn cases(parts: Vec<Expr>) -> Read<Expr> {
    let all = Expr::of(Form::Cases, parts);
    if all.parts.len() < 2 {
        let message = "expected a condition and its value";
        return Err(Diagnostic::error(all.span, message));
    }
    for pair in all
        .parts
        .chunks_exact(2)
        .filter(|pair| !pair[0].is_condition())
    {
        condition(pair[0].clone())?;
    }
    Ok(all)
}

/// Mathematica's `Piecewise[{{a, c1}, {b, c2}}, d]`, which is 0 by default, and SymPy's pairs.
pub(super) fn of_pairs(mut arguments: Vec<Expr>) -> Read<Expr> {
    let span = Expr::of(Form::Cases, &arguments[..1]).span;
    let is_pair =
        |item: &Expr| item.is_tuple() && item.parts.len() == 2 && item.parts[1].is_condition();
    let last = arguments.pop_if(|last| !last.is_tuple());
    if let [list] = &arguments[..]
        && !is_pair(list)
    {
        arguments = list.parts.clone();
    }
    if arguments.is_empty() || !arguments.iter().all(is_pair) {
        let error = Diagnostic::error(span, "expected pairs of a value and its condition");
        return Err(error.with_help("or write `{x > 0: x, 0}`"));
    }
    let pairs = arguments
        .into_iter()
        .flat_map(|pair| pair.parts.into_iter().rev());
    cases(
        pairs
            .chain([last.unwrap_or(Expr::number("0", &span))])
            .collect(),
    )
}
