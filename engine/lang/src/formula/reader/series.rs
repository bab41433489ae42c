//! Sums and products over an index.

use super::Reader;
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::tree::{Expr, Form};

impl Reader<'_> {
    /// After `sum` or `product`.
    pub(super) fn series(&mut self, name: &'static str) -> Read<Expr> {
        let start = self.span().start;
        let (term, range) = if self.eat(&["_"]).is_some() {
            self.with_limits()?
        } else {
            let close = self.open(&["(", "["]).ok_or_else(|| self.expected("`(`"))?;
            let term = self.nested(false, Self::expression)?;
            if self.eat(&["for"]).is_some() {
                (term, self.generator(close)?)
            } else {
                self.eat(&[","])
                    .ok_or_else(|| self.malformed(name, start))?;
                (term, range_of(self.list(close)?))
            }
        };
        let Ok([index, from, to]) = <[Expr; 3]>::try_from(range) else {
            return Err(self.malformed(name, start));
        };
        let index = index.letter().ok_or_else(|| self.malformed(name, start))?;
        Ok(Expr::of(
            Form::Series(name, index.to_owned()),
            [term, from, to],
        ))
    }

    fn malformed(&self, name: &str, start: usize) -> Diagnostic {
        let message = format!("`{name}` takes a term, its index, and the first and last values");
        Diagnostic::error(self.since(start), message)
            .with_help(format!("for example, `{name}(x^k/k, k, 1, 5)`"))
    }

    /// `_{k=1}^{n} term`, where the term ends at the next `+` or `-`.
    fn with_limits(&mut self) -> Read<(Expr, Vec<Expr>)> {
        let below = self.atom()?;
        self.expect("^")?;
        let to = self.atom()?;
        let equation = match below.form {
            Form::Restriction => Expr::all("and", below.parts),
            _ => below,
        };
        let mut range = if equation.is_equation() {
            equation.parts
        } else {
            Vec::new()
        };
        range.push(to);
        Ok((self.product()?, range))
    }

    /// Python's `k in range(1, 6))`, whose end is left out.
    fn generator(&mut self, close: &str) -> Read<Vec<Expr>> {
        let span = self.span();
        let index = Expr::named(&self.letter("an index such as `k`")?, &span);
        for symbol in ["in", "range", "("] {
            self.expect(symbol)?;
        }
        let mut range = self.list(")")?;
        self.expect(close)?;
        if range.len() == 1 {
            range.insert(0, Expr::number("0", &span));
        }
        if let Some(end) = range.pop() {
            range.push(match end.whole() {
                Some(end) if end > 0 => Expr::number(&(end - 1).to_string(), &span),
                _ => end.join("-", Expr::number("1", &span)),
            });
        }
        range.insert(0, index);
        Ok(range)
    }
}

/// The index and its ends, from `k, 1, 5`, `{k, 1, 5}`, `{k, 5}` or `k = 1..5`.
fn range_of(mut arguments: Vec<Expr>) -> Vec<Expr> {
    if arguments.len() != 1 {
        return arguments;
    }
    let Expr {
        form,
        mut parts,
        span,
    } = arguments.swap_remove(0);
    match (form, parts.len()) {
        (Form::Point, 2) => parts.insert(1, Expr::number("1", &span)),
        (Form::Point, _) => {}
        (Form::Relation(signs), _) if signs == ["<=", "<="] => parts.swap(0, 1),
        _ => parts.clear(),
    }
    parts
}
