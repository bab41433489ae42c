//! Numbers, letters and all that stands in brackets.

use super::Reader;
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::text::words::Word;
use crate::formula::tree::{AXES, Expr, Form};

impl Reader<'_> {
    pub(super) fn atom(&mut self) -> Read<Expr> {
        match self.peek() {
            Word::Symbol("(" | "[" | "⟮" | "⟨") => self.bracket(),
            Word::Symbol("{") => self.braces(),
            Word::Symbol("⦃") => self.latex_cases(),
            Word::Symbol("|") => self.bars(),
            Word::Symbol("if" | "where") => self.conditional(),
            &Word::Function(name) => self.call(name),
            Word::Defined(..) => self.defined(),
            _ if self.is_derivative() => self.derivative(),
            _ => self.leaf(),
        }
    }

    fn leaf(&mut self) -> Read<Expr> {
        let form = match self.peek() {
            Word::Number(text) => Form::Number(text.clone()),
            Word::Text(text) => Form::Text(text.clone()),
            Word::Constant(name) => Form::Constant(name),
            Word::Letter(name) => return self.named(&name.clone()),
            Word::Symbol("⒤") => Form::Basis(0),
            Word::Symbol("⒥") => Form::Basis(1),
            Word::Symbol("⒦") => Form::Basis(2),
            _ => return Err(self.expected("a number, a letter or a function")),
        };
        Ok(Expr::leaf(form, self.advance()))
    }

    /// A letter, or a component in the form `P_x` or `x(P)`.
    fn named(&mut self, name: &str) -> Read<Expr> {
        let span = self.advance();
        let axis = |letter: &str| AXES.iter().position(|axis| *axis == letter);
        let is_point = |name: &str| {
            self.vocabulary.values.contains(name) && name.starts_with(char::is_uppercase)
        };
        if let Some((point, subscript)) = name.rsplit_once('_')
            && let Some(axis) = axis(subscript)
            && self.vocabulary.values.contains(point)
            && !self.vocabulary.is_value(name)
        {
            return Ok(Expr::of(Form::Component(axis), [Expr::named(point, &span)]));
        }
        if let (Some(axis), "(", Word::Letter(point), ")") = (
            axis(name),
            self.symbol(self.at),
            self.word(self.at + 1),
            self.symbol(self.at + 2),
        ) && is_point(point)
        {
            return Ok(Expr::of(Form::Component(axis), [self.bracket()?]));
        }
        Ok(Expr::named(name, &span))
    }

    fn bracket(&mut self) -> Read<Expr> {
        let (start, open) = (self.span().start, self.at);
        let close = self.open(&["(", "[", "⟮", "⟨"]).unwrap_or(")");
        let mut items = self.list(close)?;
        if items.len() == 1 && close != "⟩" {
            self.check_row(open)?;
            return Ok(items.swap_remove(0));
        }
        self.check_commas(open)?;
        let form = if close == "⟩" {
            Form::Vector
        } else {
            Form::Point
        };
        Ok(Expr::of(form, items).at(self.since(start)))
    }

    /// MATLAB's `[cos(t) sin(t) t]` would be a product.
    fn check_row(&self, open: usize) -> Read<()> {
        let starts_side = open == 0 || self.symbol(open - 1) == "=";
        let is_whole_side = starts_side && *self.peek() == Word::End;
        let is_gap = |at: usize| {
            at > open + 1
                && !self.is_attached(at)
                && self.symbol(at).is_empty()
                && matches!(self.symbol(at - 1), "" | ")")
                && !matches!(self.word(at - 1), Word::Function(_))
        };
        if self.symbol(open) == "[" && is_whole_side && self.inside(open).any(is_gap) {
            let error = Diagnostic::error(
                self.since(self.words[open].1.start),
                "this may be a product or a row",
            );
            return Err(error.with_help("put commas between components, or leave out the brackets"));
        }
        Ok(())
    }

    /// Whether the word at `index` is a comma with digits directly on both sides.
    pub(super) fn is_between_digits(&self, index: usize) -> bool {
        let is_whole = |word: &Word| matches!(word, Word::Number(text) if !text.contains('.'));
        self.symbol(index) == ","
            && self.is_attached(index)
            && self.is_attached(index + 1)
            && is_whole(self.word(index - 1))
            && is_whole(self.word(index + 1))
    }

    /// In `(1,5 cos t, sin t)` and `(1,5; 2)` the first comma is unlike the other separators.
    fn check_commas(&self, open: usize) -> Read<()> {
        let is_spaced = |at| self.symbol(at) == "," && !self.is_attached(at + 1);
        let has_spaces = self.inside(open).any(is_spaced);
        let has_semicolons = self.has_inside(open, &[";"]);
        let is_decimal = |&at: &usize| {
            let is_factor =
                self.symbol(at + 2).is_empty() && self.symbol(at.wrapping_sub(2)) != "^";
            self.is_between_digits(at) && (has_semicolons || (has_spaces && is_factor))
        };
        match self.inside(open).find(is_decimal) {
            Some(at) => Err(self.decimal_comma(at)),
            None => Ok(()),
        }
    }

    pub(super) fn decimal_comma(&self, at: usize) -> Diagnostic {
        let span = self.words[at - 1].1.start..self.words[at + 1].1.end;
        crate::formula::decimal_comma(self.typed(&span), span)
    }

    fn bars(&mut self) -> Read<Expr> {
        self.advance();
        let inner = self.nested(true, Self::expression)?;
        self.expect("|")?;
        Ok(Expr::of(Form::Call("abs"), [inner]))
    }
}
