//! Functions of the list, and derivatives in their many spellings.

use super::Reader;
use crate::Diagnostic;
use crate::diagnostic::Span;
use crate::formula::Read;
use crate::formula::text::words::Word;
use crate::formula::tree::{AXES, Expr, Form};

/// The highest order that `d^n` and `diff` take.
const MAX_ORDER: usize = 9;

impl<'a> Reader<'a> {
    fn arguments_of(&self, name: &str) -> &'a [String] {
        (self.vocabulary.functions.get(name)).map_or(&[], Vec::as_slice)
    }

    /// The function of the list that the word at `index` names, even where no bracket follows.
    fn function_at(&self, index: usize) -> Option<(String, Vec<String>)> {
        match self.word(index) {
            Word::Defined(name, suffixes) => Some((name.clone(), suffixes.clone())),
            Word::Letter(name) if !self.header.is_function(name) => {
                (self.vocabulary.functions.contains_key(name)).then(|| (name.clone(), Vec::new()))
            }
            _ => None,
        }
    }

    /// `f(a, b)`, `f_x(a, b)`, `f''(a)`, `f'_x(a, b)` or a bare `f`.
    pub(super) fn defined(&mut self) -> Read<Expr> {
        let (name, mut suffixes) = self.function_at(self.at).unwrap_or_default();
        let span = self.advance();
        let mut primes = 0;
        while self.eat(&["'"]).is_some() {
            primes += 1;
        }
        if primes > 0 && self.eat(&["_"]).is_some() {
            let close = self.open(&["{"]);
            for _ in 0..primes {
                suffixes.push(self.partial(&name)?);
            }
            close.map(|close| self.expect(close)).transpose()?;
        } else if let [only] = self.arguments_of(&name) {
            suffixes.extend(std::iter::repeat_n(format!("P{only}"), primes));
        } else if primes > 0 && primes != suffixes.len() {
            let first = self.arguments_of(&name).first().map_or("x", String::as_str);
            let message = format!("`{name}` has several arguments, so `'` is ambiguous");
            let error = Diagnostic::error(self.since(span.start), message);
            return Err(error.with_help(format!("name one, as in `{name}_{first}`")));
        }
        let is_raised_call = self.is_at(&["^"])
            && self.symbol(self.closer(self.at + 1) + 1) == "("
            && self.is_attached(self.closer(self.at + 1) + 1);
        if is_raised_call {
            let message = "an exponent between a function and its bracket is ambiguous";
            let help =
                format!("write `{name}(x)^2` for a power, or `{name}''(x)` for a derivative");
            return Err(Diagnostic::error(self.span(), message).with_help(help));
        }
        let arguments = self.place_of_call(&name, &span)?;
        Ok(Expr::of(Form::Use(name, suffixes), arguments).at(span))
    }

    /// The suffix for the argument of `function` that comes next.
    fn partial(&mut self, function: &str) -> Read<String> {
        let span = self.span();
        let letter = self.letter("a letter")?;
        self.suffix(function, &letter, span)
    }

    fn suffix(&self, function: &str, letter: &str, span: Span) -> Read<String> {
        if self.arguments_of(function).iter().any(|own| own == letter) {
            return Ok(format!("P{letter}"));
        }
        let message = format!("`{letter}` is not an argument of `{function}`");
        Err(Diagnostic::error(span, message))
    }

    /// The arguments in brackets, or without any the function's own letters.
    fn place_of_call(&mut self, name: &str, span: &Span) -> Read<Vec<Expr>> {
        match self.open(&["(", "["]) {
            Some(close) => self.list(close),
            None => Ok((self.arguments_of(name).iter())
                .map(|letter| Expr::named(letter, span))
                .collect()),
        }
    }

    fn is_d(&self, index: usize) -> bool {
        match self.word(index) {
            Word::Letter(name) => {
                name == "d"
                    && !self.vocabulary.kept_sliders.contains(name)
                    && !self.header.has_argument(name)
            }
            word => *word == Word::Symbol("∂"),
        }
    }

    /// Whether `d/dx`, `∂f/∂x`, `d²f/dx²` or `d(x y)/dx` comes next.
    pub(super) fn is_derivative(&self) -> bool {
        if !self.is_d(self.at) {
            return false;
        }
        let after = |index: usize| self.closer(index) + 1;
        let mut at = self.at + 1;
        if self.symbol(at) == "^" {
            at = after(at + 1);
        }
        if matches!(
            self.word(at),
            Word::Letter(_) | Word::Defined(..) | Word::Symbol("(")
        ) {
            at = after(at);
        }
        let below = at + 1 + usize::from(matches!(self.symbol(at + 1), "(" | "⟮"));
        self.symbol(at) == "/"
            && self.is_d(below)
            && matches!(self.word(below + 1), Word::Letter(_))
    }

    fn order(&mut self) -> Read<usize> {
        if self.eat(&["^"]).is_none() {
            return Ok(1);
        }
        order_of(&self.function_exponent()?)
    }

    pub(super) fn derivative(&mut self) -> Read<Expr> {
        let start = self.advance().start;
        let order = self.order()?;
        let (function, span) = (self.function_at(self.at), self.span());
        let operand = match (&function, self.peek()) {
            (Some(_), _) => {
                self.advance();
                None
            }
            (_, Word::Symbol("/")) => None,
            _ => Some(self.atom()?),
        };
        self.expect("/")?;
        let letters = self.differentials(order)?;
        if let Some((name, mut suffixes)) = function {
            for letter in &letters {
                suffixes.push(self.suffix(&name, letter, self.since(start))?);
            }
            let arguments = self.place_of_call(&name, &span)?;
            return Ok(Expr::of(Form::Use(name, suffixes), arguments).at(span));
        }
        let operand = operand.map_or_else(|| self.product(), Ok)?;
        Ok(by_letters(operand, letters, &self.since(start)))
    }

    /// The `dx dy` or `dx^2` below the line.
    fn differentials(&mut self, order: usize) -> Read<Vec<String>> {
        let (close, mut letters) = (self.open(&["(", "⟮"]), Vec::new());
        while letters.len() < order {
            if !self.is_d(self.at) {
                return Err(self.expected("another differential, such as `dx`"));
            }
            self.advance();
            let letter = self.letter("a letter")?;
            letters.extend(std::iter::repeat_n(letter, self.order()?));
        }
        if letters.len() > order {
            let message = "the orders above and below the line differ";
            return Err(Diagnostic::error(self.span(), message));
        }
        close.map(|close| self.expect(close)).transpose()?;
        Ok(letters)
    }

    /// After `grad`: `f`, `f(a, b)`, `(f)(a, b)`, or an expression in x, y and z.
    pub(super) fn gradient(&mut self) -> Read<Expr> {
        let is_bracketed = self.is_at(&["("]) && self.symbol(self.at + 2) == ")";
        let place = self.at + usize::from(is_bracketed);
        let Some((name, suffixes)) = self.function_at(place) else {
            let operand = if self.is_at(&["("]) {
                self.atom()?
            } else {
                self.factor()?
            };
            let axes = &AXES[..2 + usize::from(operand.has_letter(|letter| letter == "z"))];
            let partial = |axis: &&str| {
                if operand.has_letter(|letter| letter == *axis)
                    || !operand.has_letter(|own| AXES.contains(&own))
                {
                    Expr::of(
                        Form::Derivative(vec![(*axis).to_owned()]),
                        [operand.clone()],
                    )
                } else {
                    Expr::number("0", &operand.span)
                }
            };
            if operand.is_tuple() || operand.walk().any(|part| part.form == Form::Vector) {
                return Err(Diagnostic::error(
                    operand.span,
                    "`grad` takes a number, not a vector",
                ));
            }
            return Ok(Expr::of(
                Form::Vector,
                Vec::from_iter(axes.iter().map(partial)),
            ));
        };
        let span = self.words[place].1.clone();
        self.at = place + 1 + usize::from(is_bracketed);
        let arguments = self.place_of_call(&name, &span)?;
        if let Some(inner) =
            (arguments.iter().flat_map(Expr::walk)).find(|part| part.form == Form::Vector)
        {
            let message = "expected the place of the gradient, as numbers or a point";
            return Err(Diagnostic::error(inner.span.clone(), message));
        }
        let partial = |letter| {
            let suffixes = [&suffixes[..], &[format!("P{letter}")]].concat();
            Expr::of(Form::Use(name.clone(), suffixes), arguments.clone()).at(span.clone())
        };
        let partials = Vec::from_iter(self.arguments_of(&name).iter().map(partial));
        Ok(Expr::of(Form::Vector, partials))
    }
}

fn order_of(order: &Expr) -> Read<usize> {
    let whole = order.whole().and_then(|whole| usize::try_from(whole).ok());
    whole
        .filter(|whole| (1..=MAX_ORDER).contains(whole))
        .ok_or_else(|| {
            let message = format!("expected an order of 1 to {MAX_ORDER}");
            Diagnostic::error(order.span.clone(), message)
        })
}

fn by_letters(operand: Expr, letters: Vec<String>, span: &Span) -> Expr {
    Expr::of(Form::Derivative(letters), [operand]).at(span.clone())
}

/// `diff(value, x)`, `diff(value, x, y)`, `diff(value, x, 2)` or `D[value, {x, 2}]`.
pub(super) fn of_call(arguments: Vec<Expr>, span: Span) -> Read<Expr> {
    let mut arguments = arguments.into_iter();
    let (operand, mut letters) = (arguments.next(), Vec::<String>::new());
    let flat = arguments.flat_map(|own| if own.is_tuple() { own.parts } else { vec![own] });
    for argument in flat {
        match (argument.letter(), letters.last().cloned()) {
            (None, Some(last)) => letters.extend(vec![last; order_of(&argument)? - 1]),
            (letter, _) => letters.extend(letter.map(str::to_owned)),
        }
    }
    match operand {
        Some(operand) if (1..=MAX_ORDER).contains(&letters.len()) => {
            Ok(by_letters(operand, letters, &span))
        }
        _ => Err(
            Diagnostic::error(span, "a derivative takes a value and a letter")
                .with_help("for example, `diff(x^2 y, x)`"),
        ),
    }
}
