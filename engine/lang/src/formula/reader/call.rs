//! Calls of built-in functions.

use super::operator::chain;
use super::{Reader, cases, derivative};
use crate::Diagnostic;
use crate::diagnostic::Span;
use crate::formula::Read;
use crate::formula::text::vocabulary;
use crate::formula::text::words::Word;
use crate::formula::tree::{AXES, Expr, Form};

impl Reader<'_> {
    pub(super) fn call(&mut self, name: &'static str) -> Read<Expr> {
        let span = self.advance();
        match name {
            "sum" | "product" => return self.series(name),
            "grad" => return self.gradient(),
            "intersect" => return self.intersection(),
            _ => {}
        }
        let head = self.head(name, &span)?;
        let arguments = match self.open(&["(", "[", "{"]) {
            Some(close) => self.list(close)?,
            None => vec![self.bare_argument(name)?],
        };
        self.finish_call(*head, arguments, span)
    }

    /// What stands between a function's name and its arguments.
    fn head(&mut self, name: &'static str, span: &Span) -> Read<Box<Head>> {
        let mut head = Head {
            name,
            subscript: None,
            exponent: None,
            is_square: false,
        };
        let is_numbered = matches!(self.peek(), Word::Number(_))
            && self.is_attached(self.at)
            && self.is_attached(self.at + 1)
            && self.symbol(self.at + 1) == "(";
        if is_numbered && !matches!(name, "log" | "J" | "sqrt") {
            let number = self.typed(&self.span());
            let error = Diagnostic::error(span.start..self.span().end, "this is ambiguous");
            let help = format!("write `{name}^{number}(...)` or `{name}({number}(...))`");
            return Err(error.with_help(help));
        }
        if matches!(name, "log" | "J") && (is_numbered || self.eat(&["_"]).is_some()) {
            head.subscript = Some(self.atom()?);
        }
        if self.eat(&["^"]).is_some() {
            head.exponent = Some(self.function_exponent()?);
        }
        if let Some(inverse) = head.exponent.take_if(|power| power.whole() == Some(-1)) {
            let message =
                format!("`{name}^-1` is ambiguous; for the reciprocal write `1/{name}(...)`");
            let found = vocabulary::function(&format!("arc{name}"));
            head.name = found.ok_or_else(|| Diagnostic::error(inverse.span, message))?;
        }
        head.is_square = self.is_at(&["["]);
        Ok(Box::new(head))
    }

    /// The 2 of `sin^2 x`.
    pub(super) fn function_exponent(&mut self) -> Read<Expr> {
        let is_negative = self.eat(&["-"]).is_some();
        let exponent = match self.peek() {
            Word::Number(_) | Word::Letter(_) | Word::Symbol("(" | "{" | "⟮") => self.atom()?,
            _ => return Err(self.expected("an exponent")),
        };
        Ok(if is_negative {
            Expr::of(Form::Prefix("-"), [exponent])
        } else {
            exponent
        })
    }

    /// Without brackets, a function takes the factors up to the next operator or function.
    fn bare_argument(&mut self, name: &str) -> Read<Expr> {
        let mut parts = vec![self.factor()?];
        let mut is_constant = !parts[0].has_letter(|_| true);
        let is_closed = parts[0].form == Form::Call("abs");
        loop {
            match self.peek() {
                _ if is_closed => return Ok(parts.swap_remove(0)),
                Word::Letter(_) if is_constant || !self.is_at_unit() => is_constant = false,
                Word::Constant(_) => {}
                // Nobody writes `sin 2(x + y)` for a multiple of sin 2.
                Word::Symbol("(" | "⟮")
                    if is_constant && self.is_attached(self.at) && name.len() == 3 =>
                {
                    (is_constant, self.lacks_brackets) = (false, true);
                }
                _ => return Ok(chain(vec![" "; parts.len() - 1], parts)),
            }
            parts.push(self.factor()?);
        }
    }

    fn finish_call(&self, head: Head, mut arguments: Vec<Expr>, span: Span) -> Read<Expr> {
        let typed = self.typed(&span);
        let is_mathematica = head.is_square && typed.starts_with(char::is_uppercase);
        let mut name = head.name;
        match (name, arguments.len(), head.subscript) {
            ("log", 1, Some(base)) => arguments.push(base),
            ("J", 1, Some(order)) => {
                arguments.insert(0, order);
                name = "besselj";
            }
            (_, _, Some(_)) | ("J", ..) => {
                return Err(Diagnostic::error(span, "this takes one argument"));
            }
            ("log" | "atan", 2, _) if is_mathematica || typed == "ArcTan" => arguments.reverse(),
            ("log" | "root", 2, _) => check_order(name, &arguments, &span)?,
            ("arccot", ..) if is_mathematica => name = "acot",
            ("piecewise", ..) => return cases::of_pairs(arguments),
            ("diff", ..) => return derivative::of_call(arguments, span),
            _ => {}
        }
        let call = Expr::of(Form::Call(name), arguments).at(span);
        Ok(call.raised(head.exponent))
    }

    /// In `intersect(f, g)`, a lone name is a line as a whole.
    fn intersection(&mut self) -> Read<Expr> {
        let close = self.open(&["(", "["]).ok_or_else(|| self.expected("`(`"))?;
        let mut parts = Vec::new();
        loop {
            let name = self
                .vocabulary
                .greek
                .spell(&self.typed(&self.span()).replace(['{', '}'], ""));
            let is_lone = [",", close].contains(&self.symbol(self.at + 1));
            let is_name = matches!(self.peek(), Word::Letter(_) | Word::Defined(..));
            parts.push(if is_lone && is_name && !AXES.contains(&name.as_str()) {
                Expr::leaf(Form::Line(name), self.advance())
            } else {
                self.nested(false, Self::expression)?
            });
            if self.eat(&[","]).is_none() {
                self.expect(close)?;
                return Ok(Expr::of(Form::Call("intersect"), parts));
            }
        }
    }
}

struct Head {
    name: &'static str,
    subscript: Option<Expr>,
    exponent: Option<Expr>,
    is_square: bool,
}

/// GeoGebra and others put the base first, and a variable base of a number is hardly ever meant.
fn check_order(name: &str, arguments: &[Expr], span: &Span) -> Read<()> {
    let is_variable = |part: &Expr| part.has_letter(|letter| AXES.contains(&letter));
    if is_variable(&arguments[0]) || !is_variable(&arguments[1]) {
        return Ok(());
    }
    let (second, help) = if name == "log" {
        (
            "base",
            "write `log_2(x)` or `log(x, 2)`; for a variable base, `log_x(2)`",
        )
    } else {
        (
            "degree",
            "write `root(x, 3)`; for a variable degree, `3^(1/x)`",
        )
    };
    let message = format!("`{name}` takes the {second} last");
    Err(Diagnostic::error(span.clone(), message).with_help(help))
}
