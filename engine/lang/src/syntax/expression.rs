//! Expressions, by precedence climbing.

use super::ast::{Expression, Form, Name};
use super::lexer::{Kind, unquote};
use super::parser::{Parsed, Parser, too_deep};
use crate::{Diagnostic, MAX_DIAGNOSTICS, MAX_NESTING};

/// The operators that group to the left, with their precedence.
const INFIX: [(&str, u8); 14] = [
    ("or", 1),
    ("||", 1),
    ("and", 2),
    ("&&", 2),
    ("==", 3),
    ("!=", 3),
    ("<", 4),
    ("<=", 4),
    (">", 4),
    (">=", 4),
    ("+", 5),
    ("-", 5),
    ("*", 6),
    ("/", 6),
];

impl<'a> Parser<'a> {
    pub fn expression(&mut self) -> Parsed<Expression<'a>> {
        self.chain(0)
    }

    fn finish(&self, start: usize, form: Form<'a>) -> Expression<'a> {
        Expression {
            form,
            span: start..self.previous_end(),
        }
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            Err(too_deep(self.peek().span.clone()).into())
        } else {
            Ok(())
        }
    }

    /// Takes the operators whose precedence is above `floor`.
    fn chain(&mut self, floor: u8) -> Parsed<Expression<'a>> {
        let first = self.operand(false)?;
        let mut rest = Vec::new();
        while let Some(&(text, level)) = INFIX
            .iter()
            .find(|&&(op, level)| level > floor && op == self.word())
        {
            let operator = Name {
                text,
                span: self.advance(),
            };
            rest.push((operator, self.chain(level)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.finish(first.span.start, Form::Chain(first.into(), rest))
        })
    }

    /// A power with any signs before it. All recursion passes through here.
    fn operand(&mut self, is_exponent: bool) -> Parsed<Expression<'a>> {
        let (depth, start) = (self.depth, self.peek().span.start);
        self.descend()?;
        let operand = if let Kind::Symbol(sign @ ("-" | "+" | "!")) = self.peek().kind {
            self.advance();
            let inner = self.operand(is_exponent)?;
            self.finish(start, Form::Prefix(sign, inner.into()))
        } else {
            let base = self.atom()?;
            let base = self.selections(base)?;
            self.power(base, is_exponent)?
        };
        self.depth = depth;
        Ok(operand)
    }

    fn power(&mut self, base: Expression<'a>, is_exponent: bool) -> Parsed<Expression<'a>> {
        if self.word() != "^" {
            return Ok(base);
        }
        let operator = Name {
            text: "^",
            span: self.advance(),
        };
        if is_exponent && self.syntax.warnings.len() < MAX_DIAGNOSTICS {
            let warning =
                Diagnostic::warning(operator.span.clone(), "`a^b^c` is read as `a^(b^c)`");
            self.syntax
                .warnings
                .push(warning.with_help("some tools read `(a^b)^c`: add brackets"));
        }
        let exponent = self.operand(true)?;
        Ok(self.finish(
            base.span.start,
            Form::Chain(base.into(), vec![(operator, exponent)]),
        ))
    }

    fn selections(&mut self, mut value: Expression<'a>) -> Parsed<Expression<'a>> {
        let start = value.span.start;
        loop {
            let form = if self.eat("[") {
                let index = self.expression()?;
                self.close("]")?;
                Form::Index([value, index].into())
            } else if self.eat(".") {
                Form::Swizzle(value.into(), self.any_name("a component such as `x`")?)
            } else {
                return Ok(value);
            };
            self.descend()?;
            value = self.finish(start, form);
        }
    }

    fn close(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) {
            Ok(())
        } else {
            Err(self.expected_after_value(&format!("`{word}`")).into())
        }
    }

    fn atom(&mut self) -> Parsed<Expression<'a>> {
        let (start, word) = (self.peek().span.start, self.word());
        let form = if self.peek().kind == Kind::Number {
            let span = self.advance();
            let number = word.parse().ok().filter(|number: &f64| number.is_finite());
            Form::Number(
                number.ok_or_else(|| Diagnostic::error(span, "this number is too large"))?,
                word,
            )
        } else if self.peek().kind == Kind::Text {
            self.advance();
            Form::Text(unquote(word))
        } else if self.eat("true") || self.eat("false") {
            Form::Bool(word == "true")
        } else if self.eat("if") {
            self.conditional()?
        } else if self.eat("[") {
            Form::List(self.list("]", Self::expression)?)
        } else if self.eat("{") {
            Form::Record(self.pairs()?)
        } else if self.eat("(") {
            let inner = self.expression()?;
            if self.word() == "," {
                return Err(self
                    .expected("`)`")
                    .with_help("a vector is written `vec3(x, y, z)`")
                    .into());
            }
            self.close(")")?;
            inner.form
        } else {
            let name = self.name("an expression")?;
            if self.eat("(") {
                Form::Call(name, self.list(")", Self::expression)?)
            } else {
                Form::Name(name.text)
            }
        };
        Ok(self.finish(start, form))
    }

    fn conditional(&mut self) -> Parsed<Form<'a>> {
        let mut cases = Vec::new();
        loop {
            let condition = self.expression()?;
            self.close("then")?;
            cases.push([condition, self.expression()?]);
            self.close("else")?;
            if !self.eat("if") {
                return Ok(Form::If(cases, self.expression()?.into()));
            }
        }
    }
}
