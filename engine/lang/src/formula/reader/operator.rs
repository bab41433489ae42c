//! The operators that bind less tightly than a product.

use super::{Reader, condition};
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::tree::{Expr, Form};

pub(super) const COMPARISONS: [&str; 7] = ["<", "<=", ">", ">=", "!=", "==", "="];

impl Reader<'_> {
    pub(super) fn expression(&mut self) -> Read<Expr> {
        let first = self.comparison()?;
        if self.is_at(&["and", "or", "|", "?", "if"]) {
            let first = self.logic(first)?;
            return self.choices(first);
        }
        Ok(first)
    }

    /// A condition, or a value that is no choice.
    pub(super) fn disjunction(&mut self) -> Read<Expr> {
        let first = self.comparison()?;
        self.logic(first)
    }

    fn logic(&mut self, first: Expr) -> Read<Expr> {
        let mut parts = vec![self.conjunction(first)?];
        while parts[0].is_condition() && self.eat_or() {
            let next = condition(self.comparison()?)?;
            parts.push(self.conjunction(next)?);
        }
        Ok(Expr::all("or", parts))
    }

    fn conjunction(&mut self, first: Expr) -> Read<Expr> {
        let mut parts = vec![first];
        while parts[0].is_condition() && self.is_at(&["and"]) && !self.starts_equation(self.at + 1)
        {
            self.advance();
            parts.push(condition(self.comparison()?)?);
        }
        Ok(Expr::all("and", parts))
    }

    /// Whether an equation of the line starts here, so that the `and` before it ends a clause.
    fn starts_equation(&self, start: usize) -> bool {
        let rest = std::iter::successors(Some(start), |&at| Some(self.closers.get(at)? + 1));
        let mut symbols = rest.map(|at| self.symbol(at));
        !self.place.is_nested
            && symbols.find(|symbol| COMPARISONS.contains(symbol) || *symbol == "and") == Some("=")
    }

    fn eat_or(&mut self) -> bool {
        if self.is_at(&["|"]) && !self.place.in_bars {
            self.advance();
            self.eat(&["|"]).filter(|_| self.is_attached(self.at - 1));
            return true;
        }
        self.eat(&["or"]).is_some()
    }

    /// `a < b < c`, `x in [a, b]`, or a lone sum.
    pub(super) fn comparison(&mut self) -> Read<Expr> {
        let first = self.sum()?;
        if self.is_at(&COMPARISONS) || self.is_at(&["in", "from", ".."]) {
            return self.relation(first);
        }
        Ok(first)
    }

    fn relation(&mut self, first: Expr) -> Read<Expr> {
        if self.eat(&["in"]).is_some() {
            return self.membership(first);
        }
        if self.eat(&["from"]).is_some() {
            let lo = self.sum()?;
            self.eat(&[".."]).ok_or_else(|| self.expected("`to`"))?;
            return Ok(first.between(lo, self.sum()?));
        }
        let signs = &COMPARISONS[..if self.place.is_nested { 7 } else { 5 }];
        let (mut operators, mut parts) = (Vec::new(), vec![self.interval(first)?]);
        while let Some(sign) = self.eat(signs) {
            operators.push(if sign == "=" { "==" } else { sign });
            self.place.after_comparison = true;
            let next = self.sum()?;
            parts.push(self.interval(next)?);
        }
        relation(operators, parts)
    }

    fn interval(&mut self, lo: Expr) -> Read<Expr> {
        if self.eat(&[".."]).is_none() {
            return Ok(lo);
        }
        Ok(Expr::of(Form::Interval, [lo, self.sum()?]))
    }

    /// After the `in` of `t in [0, 1)`, `(u, v) in [0, 1]×[0, 2]` or `(x, y) in [-1, 1]^2`.
    fn membership(&mut self, member: Expr) -> Read<Expr> {
        let members = if member.is_tuple() {
            member.parts
        } else {
            vec![member]
        };
        let (mut ends, mut conditions) = (self.ends()?, Vec::new());
        let is_power = members.len() > 1 && self.eat(&["^"]).is_some();
        if is_power && self.atom()?.whole() != Some(members.len() as i32) {
            return Err(self.expected("one interval for each letter"));
        }
        for (index, member) in members.into_iter().enumerate() {
            if index > 0 && !is_power {
                if !matches!(self.typed(&self.span()), "×" | "*" | "x") {
                    return Err(self.expected("`×` and another interval"));
                }
                self.advance();
                ends = self.ends()?;
            }
            let [lo, hi] = ends.clone();
            conditions.push(member.between(lo, hi));
        }
        Ok(Expr::all("and", conditions))
    }

    fn ends(&mut self) -> Read<[Expr; 2]> {
        let example = "an interval such as `[0, 1]`";
        self.eat(&["[", "("])
            .ok_or_else(|| self.expected(example))?;
        self.descend()?;
        let lo = self.nested(false, Self::sum)?;
        self.eat(&[",", ";", ".."])
            .ok_or_else(|| self.expected("`,`"))?;
        let hi = self.nested(false, Self::sum)?;
        self.eat(&["]", ")"]).ok_or_else(|| self.expected("`]`"))?;
        self.depth -= 1;
        // The ends may be copied, so nesting these would double the tree at every level.
        if let Some(inner) = lo.walk().chain(hi.walk()).find(|part| part.is_condition()) {
            let message = "the end of an interval cannot hold a condition";
            return Err(Diagnostic::error(inner.span.clone(), message));
        }
        Ok([lo, hi])
    }

    pub(super) fn sum(&mut self) -> Read<Expr> {
        let (mut operators, mut parts) = (Vec::new(), Vec::new());
        loop {
            parts.push(self.product()?);
            match self.eat(&["+", "-", "±", "∓"]) {
                Some(operator) => operators.push(operator),
                None => return Ok(chain(operators, parts)),
            }
        }
    }
}

pub(super) fn chain(operators: Vec<&'static str>, mut parts: Vec<Expr>) -> Expr {
    if operators.is_empty() {
        parts.swap_remove(0)
    } else {
        Expr::of(Form::Chain(operators), parts)
    }
}

/// Comparisons of neighbours. `t = 0..1` becomes `0 <= t <= 1`.
pub(super) fn relation(signs: Vec<&'static str>, mut parts: Vec<Expr>) -> Read<Expr> {
    if let (["=="], [member, ends]) = (&signs[..], &parts[..])
        && let (Form::Interval, [lo, hi]) = (&ends.form, &ends.parts[..])
    {
        return Ok(member.clone().between(lo.clone(), hi.clone()));
    }
    if signs.is_empty() {
        return Ok(parts.swap_remove(0));
    }
    let is_mixed = signs.contains(&"==") && signs.iter().any(|sign| *sign != "==");
    let relation = Expr::of(Form::Relation(signs), parts);
    if is_mixed {
        return Err(mixed(&relation));
    }
    Ok(relation)
}

pub(super) fn mixed(relation: &Expr) -> Diagnostic {
    let message = "this is both an equation and an inequality";
    Diagnostic::error(relation.span.clone(), message)
        .with_help("put a condition in braces, as in `z = x y {x > 0}`; `at least` is `>=`")
}
