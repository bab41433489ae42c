//! Products, signs and powers, with the slips that look like products.

use super::Reader;
use super::operator::{COMPARISONS, chain};
use crate::Diagnostic;
use crate::formula::Read;
use crate::formula::text::greek;
use crate::formula::text::vocabulary::MISSING;
use crate::formula::text::words::Word;
use crate::formula::tree::{Expr, Form};

impl Reader<'_> {
    pub(super) fn product(&mut self) -> Read<Expr> {
        let (mut operators, mut parts) = (Vec::new(), Vec::<Expr>::new());
        loop {
            let factor = match operators.last() {
                Some(&"/") => self.divisor(&parts)?,
                _ => self.factor()?,
            };
            let factor = match &parts[..] {
                // A vector times a condition would only be a vector or zero.
                [only] if only.is_tuple() && factor.is_condition() => {
                    Expr::of(Form::Restriction, [factor])
                }
                _ => factor,
            };
            let is_restriction = factor.form == Form::Restriction && !self.place.is_nested;
            if is_restriction && operators.pop_if(|last| *last != "/").is_some() {
                self.restrictions.extend(factor.parts);
            } else {
                parts.push(factor);
            }
            match self.product_operator(&parts)? {
                Some(operator) => operators.push(operator),
                None => return Ok(chain(operators, parts)),
            }
        }
    }

    /// `1/xy` and `x/2π` divide by all that is written together, but `1/2x` and `y/2x` go from left to right.
    fn divisor(&mut self, before: &[Expr]) -> Read<Expr> {
        let is_bare = self.symbol(self.at).is_empty();
        let mut parts = vec![self.factor()?];
        let is_number = matches!(parts[0].form, Form::Number(_));
        let is_fraction = is_number && !before.last().is_some_and(|own| own.has_letter(|_| true));
        while is_bare && !is_fraction && self.continues_run(true) {
            let goes_on = match self.peek() {
                Word::Letter(_) => !is_number,
                Word::Constant(_) => true,
                _ if parts.iter().any(|part| part.has_letter(|_| true)) => false,
                _ => break,
            };
            self.lacks_brackets = true;
            if !goes_on {
                break;
            }
            parts.push(self.factor()?);
        }
        Ok(chain(vec![" "; parts.len() - 1], parts))
    }

    /// Whether a letter or pi comes next, with neither a blank nor a bracket before it.
    fn continues_run(&self, or_bracket: bool) -> bool {
        let is_factor = matches!(self.peek(), Word::Letter(_) | Word::Constant("PI" | "TAU"));
        (is_factor || (or_bracket && self.is_at(&["("])))
            && self.is_attached(self.at)
            && !matches!(self.word(self.at - 1), Word::Symbol(_))
            && !self.is_at_unit()
    }

    fn product_operator(&mut self, before: &[Expr]) -> Read<Option<&'static str>> {
        let follows_condition = before.last().is_some_and(Expr::is_condition);
        let is_factor = match self.peek() {
            Word::Function("mod") if !matches!(self.symbol(self.at + 1), "(" | "[") => {
                self.advance();
                return Ok(Some("%"));
            }
            Word::Number(_) => self.check_number().map(|()| true)?,
            Word::Symbol("(" | "[") => self.check_bracket(before).map(|()| true)?,
            Word::Symbol("%") if self.is_attached(self.at) && !self.is_attached(self.at + 1) => {
                let error = Diagnostic::error(self.span(), "`%` is the remainder of a division");
                return Err(
                    error.with_help("write `0.5` for a percentage, and `x % 2` for a remainder")
                );
            }
            Word::Symbol("⟮") => self.check_fraction().map(|()| true)?,
            Word::Symbol("|") => !self.place.in_bars && !self.is_or(follows_condition),
            Word::Symbol(symbol) => matches!(*symbol, "{" | "⟨" | "⦃" | "∂" | "⒤" | "⒥" | "⒦"),
            Word::Text(_) | Word::End => false,
            _ => true,
        };
        if is_factor {
            return Ok(Some(" "));
        }
        Ok(self.eat(&["*", "/", "·", "×", "%"]))
    }

    /// Whether the bar that comes next is that of `x > 0 || y > 0` or `(x > 0) | (y > 0)`.
    fn is_or(&self, follows_condition: bool) -> bool {
        let next = self.at + 1;
        match self.symbol(next) {
            "|" => self.is_attached(next) && (follows_condition || self.place.after_comparison),
            "(" => follows_condition && self.has_inside(next, &COMPARISONS),
            _ => false,
        }
    }

    /// A number after a value may be an exponent that was lost in pasting.
    fn check_number(&self) -> Read<()> {
        let number = self.typed(&self.span());
        let is_digit = number.len() == 1 && !self.plain.is_latex;
        let is_clear = match self.word(self.at - 1) {
            Word::Number(_) => false,
            Word::Symbol("}" | "⟯" | "⟩") => true,
            Word::Symbol(_) => !is_digit || !self.is_attached(self.at),
            _ => !is_digit && !self.is_attached(self.at),
        };
        if is_clear {
            return Ok(());
        }
        let help = format!("write `*{number}` for a product, or `^{number}` for a power");
        Err(self.expected("an operator").with_help(help))
    }

    /// `2½` is a sum to some and a product to others.
    fn check_fraction(&self) -> Read<()> {
        let group = &self.words[self.at..self.closer(self.at)];
        let is_numeric =
            |(word, _): &(Word, _)| matches!(word, Word::Number(_) | Word::Symbol("⟮" | "⟯" | "/"));
        let is_exponent = self.symbol(self.at.wrapping_sub(2)) == "^";
        if matches!(self.word(self.at - 1), Word::Number(_))
            && !is_exponent
            && group.iter().all(is_numeric)
        {
            let error = Diagnostic::error(self.span(), "a fraction after a number is ambiguous");
            return Err(error.with_help("put `+` or `*` between them"));
        }
        Ok(())
    }

    /// Refuses a letter before a bracket that looks like a call of an unknown function.
    fn check_bracket(&self, before: &[Expr]) -> Read<()> {
        let (Some(name), true) = (
            before.last().and_then(Expr::letter),
            matches!(self.word(self.at - 1), Word::Letter(_)) && self.is_attached(self.at),
        ) else {
            return Ok(());
        };
        let is_free = |name: &str| {
            !self.vocabulary.is_value(name)
                && !self.header.has_argument(name)
                && !matches!(name, "x" | "y" | "z" | "u" | "v" | "i" | "I")
        };
        if !is_free(name) {
            return Ok(());
        }
        let span = self.words[self.at - 1].1.clone();
        if self.header.is_function(name) && !self.has_inside(self.at, &[","]) {
            let message = format!("`{name}` is used in its own definition");
            return Err(Diagnostic::error(span, message).with_help("there is no recursion"));
        }
        let is_power = self.symbol(self.closer(self.at) + 1) == "^";
        let is_needed = self.has_inside(self.at, &["+", "-", "±", ","])
            || self.has_inside(self.at, &COMPARISONS)
            || (is_power && self.inside(self.at).count() > 1);
        let is_usual_factor = match name.as_bytes() {
            [b'g' | b'h'] => false,
            [first, ..] if greek::name(name).len() == name.len().min(1) => {
                first.is_ascii_lowercase()
            }
            _ => {
                name.starts_with(|c: char| matches!(c, 'a'..='d' | 'k' | 'm' | 'n' | 'r'))
                    || matches!(
                        greek::name(name),
                        "alpha" | "lambda" | "μ" | "omega" | "theta"
                    )
            }
        };
        let is_function = name == "f"
            || MISSING.contains(&name)
            || (!is_needed && !is_usual_factor)
            || (!is_usual_factor && self.has_inside(self.at, &[","]));
        if !is_function {
            return Ok(());
        }
        let help = format!(
            "define it on another line, as in `{name}(x) = ...`; for a product, write `{name}*(...)`"
        );
        Err(Diagnostic::error(span, format!("unknown function `{name}`")).with_help(help))
    }

    /// A power with any signs before it. All recursion passes through here.
    pub(super) fn factor(&mut self) -> Read<Expr> {
        let (depth, start) = (self.depth, self.span().start);
        self.descend()?;
        let factor = if self.is_at(&["-", "+", "±", "∓", "not", "!"]) {
            self.signed()?
        } else {
            let base = self.atom()?;
            self.postfix(base)?
        };
        self.depth = depth;
        Ok(factor.at(self.since(start)))
    }

    fn signed(&mut self) -> Read<Expr> {
        let starts_side = self.at == 0 || self.symbol(self.at - 1) == "=";
        let sign = self.symbol(self.at);
        self.advance();
        let sign = match sign {
            "+" if starts_side && self.is_attached(self.at) && self.eat(&["-"]).is_some() => "±",
            "+" => return self.factor(),
            "not" | "!" => {
                let negated = super::condition(self.comparison()?)?;
                return Ok(Expr::of(Form::Prefix("not"), [negated]));
            }
            _ => sign,
        };
        Ok(Expr::of(Form::Prefix(sign), [self.factor()?]))
    }

    fn postfix(&mut self, mut value: Expr) -> Read<Expr> {
        loop {
            let span = self.span();
            let form = match self.eat(&["!", "°", ".", "^", "'"]) {
                Some("^") => return self.power(value),
                Some("!") if self.is_at(&["!"]) => {
                    let error = Diagnostic::error(span, "there is no double factorial");
                    return Err(error.with_help("for the factorial of a factorial, write `(n!)!`"));
                }
                Some("!") => Form::Call("factorial"),
                Some("°") => Form::Call("radians"),
                Some(".") => Form::Component(self.axis()?),
                Some(_) => {
                    let message = "only a function that another line defines can take `'`";
                    let help = "write `d/dx (...)` for the derivative of an expression";
                    return Err(Diagnostic::error(span, message).with_help(help));
                }
                None => return Ok(value),
            };
            self.descend()?;
            value = Expr::of(form, [value]);
        }
    }

    fn axis(&mut self) -> Read<usize> {
        let found = ["x", "y", "z"]
            .into_iter()
            .position(|axis| axis == self.typed(&self.span()));
        let error = || self.expected("`x`, `y` or `z` after the point");
        let axis = found.ok_or_else(|| error().with_help("a product is written with `*`"))?;
        self.advance();
        Ok(axis)
    }

    fn power(&mut self, base: Expr) -> Read<Expr> {
        let first = self.at + usize::from(self.is_at(&["-"]));
        let is_bare = self.symbol(first).is_empty();
        let mut parts = vec![self.factor()?];
        self.lacks_brackets |= is_bare && parts[0].whole() == Some(1) && self.is_at(&["/"]);
        // Nobody writes `e^2x` for x times the square of e.
        let is_exponential = match base.form {
            Form::Number(_) => parts[0].has_letter(|_| true),
            _ => base.form == Form::Constant("E"),
        };
        while is_bare && is_exponential && self.continues_run(false) {
            self.lacks_brackets = true;
            parts.push(self.factor()?);
        }
        let exponent = chain(vec![" "; parts.len() - 1], parts);
        Ok(Expr::of(Form::Power, [base, exponent]))
    }
}
