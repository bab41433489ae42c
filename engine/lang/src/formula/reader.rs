//! Reads mathematical notation and rewrites it in the language.

use rustc_hash::FxHashMap;

use super::phrase::{Letters, Level, Phrase};
use super::words::Word;
use crate::check::check_argument_count;
use crate::diagnostic::Span;
use crate::syntax::too_deep;
use crate::{BUILTINS, Diagnostic, MAX_NESTING};

pub(super) type Read<T> = Result<T, Diagnostic>;

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

pub(super) struct Reader<'a> {
    line: &'a str,
    words: Vec<(Word<'a>, Span)>,
    at: usize,
    depth: usize,
    /// Whether a `|` after a value closes an absolute value rather than opening one.
    in_bars: bool,
    /// Whether `=` compares rather than separating the sides of an equation.
    in_condition: bool,
    /// In order of appearance.
    pub letters: Vec<&'a str>,
    letter_bits: FxHashMap<&'a str, Letters>,
    angles: Letters,
}

impl<'a> Reader<'a> {
    pub fn new(line: &'a str, words: Vec<(Word<'a>, Span)>) -> Self {
        let (letters, letter_bits) = Default::default();
        Self {
            line,
            words,
            at: 0,
            depth: 0,
            in_bars: false,
            in_condition: false,
            letters,
            letter_bits,
            angles: 0,
        }
    }

    /// Whether the letter feeds a sine or cosine without a factor of pi.
    pub fn is_angle(&self, letter: &str) -> bool {
        self.letter_bits
            .get(letter)
            .is_some_and(|bit| bit & self.angles != 0)
    }

    fn peek(&self) -> Word<'a> {
        self.words[self.at].0
    }

    fn span(&self) -> Span {
        self.words[self.at].1.clone()
    }

    fn advance(&mut self) {
        self.at = (self.at + 1).min(self.words.len() - 1);
    }

    fn since(&self, start: usize) -> Span {
        start..self.words[self.at.saturating_sub(1)].1.end
    }

    pub fn eat(&mut self, symbols: &[&str]) -> Option<&'static str> {
        let Word::Symbol(symbol) = self.peek() else {
            return None;
        };
        symbols.contains(&symbol).then(|| {
            self.advance();
            symbol
        })
    }

    fn expect(&mut self, symbol: &str) -> Read<()> {
        self.eat(&[symbol])
            .map(drop)
            .ok_or_else(|| self.expected(&format!("`{symbol}`")))
    }

    pub fn expect_end(&self) -> Read<()> {
        if self.peek() == Word::End {
            Ok(())
        } else {
            Err(self.expected("an operator or the end of the formula"))
        }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            Word::End => "the end of the formula".to_owned(),
            _ => format!(
                "`{}`",
                self.line[self.span()].chars().take(40).collect::<String>()
            ),
        };
        Diagnostic::error(self.span(), format!("expected {what}, found {found}"))
    }

    /// Takes the opening bracket of a tuple, if one comes next, and returns the closing one.
    pub fn open_tuple(&mut self) -> Option<&'static str> {
        let &(_, close) = BRACKETS
            .iter()
            .find(|(open, _)| self.peek() == Word::Symbol(open))?;
        let mut depth = 0;
        for (word, _) in &self.words[self.at..] {
            match word {
                Word::Symbol("(" | "[" | "{") => depth += 1,
                Word::Symbol(")" | "]" | "}") if depth == 1 => return None,
                Word::Symbol(")" | "]" | "}") => depth -= 1,
                Word::Symbol(",") if depth == 1 => {
                    self.advance();
                    return Some(close);
                }
                _ => {}
            }
        }
        None
    }

    /// Skips the `(t)` of an `x(t) =` that comes next, so that it is not read as a factor.
    pub fn skip_label_arguments(&mut self) {
        let rest = &self.words[self.at..];
        let [
            (label @ Word::Letter("x" | "y" | "z"), span),
            (Word::Symbol("("), _),
            inner @ ..,
        ] = rest
        else {
            return;
        };
        let is_argument =
            |word| matches!(word, Word::Letter(_) | Word::Symbol(",")) && word != *label;
        let count = inner
            .iter()
            .take_while(|(word, _)| is_argument(*word))
            .count();
        if let [(Word::Symbol(")"), _), (Word::Symbol("="), _), ..] = inner[count..] {
            let label = (*label, span.clone());
            self.at += count + 2;
            self.words[self.at] = label;
        }
    }

    /// Numbers between commas, up to and including `close`.
    pub fn list(&mut self, close: &str) -> Read<Vec<Phrase>> {
        let mut items = vec![self.enclosed(false)?.number()];
        while self.eat(&[","]).is_some() {
            items.push(self.enclosed(false)?.number());
        }
        self.expect(close)?;
        Ok(items)
    }

    fn enclosed(&mut self, in_bars: bool) -> Read<Phrase> {
        let outer = std::mem::replace(&mut self.in_bars, in_bars);
        let phrase = self.expression();
        self.in_bars = outer;
        phrase
    }

    pub fn expression(&mut self) -> Read<Phrase> {
        self.logic("or", |reader| reader.logic("and", Self::comparison))
    }

    fn logic(&mut self, operator: &str, operand: fn(&mut Self) -> Read<Phrase>) -> Read<Phrase> {
        let mut left = operand(self)?;
        while self.eat(&[operator]).is_some() {
            left = condition(left)?.join(operator, condition(operand(self)?)?);
        }
        Ok(left)
    }

    /// `a < b < c` means `a < b and b < c`.
    fn comparison(&mut self) -> Read<Phrase> {
        let operators = ["<", "<=", ">", ">=", "!=", "==", "="];
        let operators = if self.in_condition {
            &operators[..]
        } else {
            &operators[..5]
        };
        let left = self.sum()?;
        let Some(first) = self.eat(operators) else {
            return Ok(left);
        };
        let spelled = |operator| if operator == "=" { "==" } else { operator };
        let middle = self.sum()?;
        let Some(second) = self.eat(operators) else {
            return Ok(left.join(spelled(first), middle));
        };
        // The middle is written twice, so nesting these would double the text at every level.
        if middle.text.len() > crate::MAX_SOURCE_BYTES.min(8 * middle.span.len() + 64) {
            return Err(Diagnostic::error(
                middle.span,
                "this is too long for the middle of two comparisons",
            ));
        }
        let upper = middle.clone().join(spelled(second), self.sum()?);
        Ok(left.join(spelled(first), middle).join("and", upper))
    }

    fn sum(&mut self) -> Read<Phrase> {
        let mut left = self.product()?;
        while let Some(operator) = self.eat(&["+", "-"]) {
            left = left.join(operator, self.product()?);
        }
        Ok(left)
    }

    fn product(&mut self) -> Read<Phrase> {
        let mut left = self.factor()?;
        loop {
            let operator = match self.peek() {
                Word::Letter(_)
                | Word::Constant(_)
                | Word::Function(_)
                | Word::Symbol("(" | "[" | "{") => "*",
                Word::Symbol("|") if !self.in_bars => "*",
                _ => match self.eat(&["*", "/"]) {
                    Some(operator) => operator,
                    None => return Ok(left),
                },
            };
            left = left.join(operator, self.factor()?);
        }
    }

    /// A power with any signs before it. All recursion passes through here.
    fn factor(&mut self) -> Read<Phrase> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep(self.span()));
        }
        let start = self.span().start;
        let phrase = match self.eat(&["-", "+"]) {
            Some("-") => self.factor()?.negated(),
            Some(_) => self.factor()?,
            None => {
                let base = self.atom()?;
                if self.eat(&["^"]).is_some() {
                    base.join("^", self.factor()?)
                } else {
                    base
                }
            }
        };
        self.depth -= 1;
        Ok(Phrase {
            span: self.since(start),
            ..phrase
        })
    }

    fn atom(&mut self) -> Read<Phrase> {
        let (word, span) = (self.peek(), self.span());
        if let Some(close) = self.open_bracket() {
            let inner = self.enclosed(false)?;
            self.expect(close)?;
            return Ok(inner);
        }
        if self.eat(&["|"]).is_some() {
            let inner = self.enclosed(true)?.number();
            self.expect("|")?;
            return Ok(Phrase::new(
                format!("abs({})", inner.text),
                Level::Atom,
                span,
            ));
        }
        if self.eat(&["if"]).is_some() {
            return self.conditional(span);
        }
        let phrase = match word {
            Word::Number(value) => {
                let text = number_text(value, self.line.get(span.clone()).unwrap_or_default());
                Phrase::new(text, Level::Atom, span)
            }
            Word::Constant(name) => Phrase {
                has_pi: name != "E",
                ..Phrase::new(name, Level::Atom, span)
            },
            Word::Letter(name) => Phrase {
                bare: self.letter(name),
                ..Phrase::new(name, Level::Atom, span)
            },
            Word::Function(name) => return self.call(name),
            Word::Symbol(_) | Word::End => {
                return Err(self.expected("a number, a letter or a function"));
            }
        };
        self.advance();
        Ok(phrase)
    }

    fn open_bracket(&mut self) -> Option<&'static str> {
        BRACKETS
            .into_iter()
            .find(|(open, _)| self.eat(&[open]).is_some())
            .map(|(_, close)| close)
    }

    fn letter(&mut self, name: &'a str) -> Letters {
        *self.letter_bits.entry(name).or_insert_with(|| {
            self.letters.push(name);
            Letters::unbounded_shl(1, self.letters.len() as u32 - 1)
        })
    }

    fn conditional(&mut self, span: Span) -> Read<Phrase> {
        let mut text = String::new();
        loop {
            let outer = std::mem::replace(&mut self.in_condition, true);
            let test = condition(self.expression()?)?;
            self.in_condition = outer;
            self.expect("then")?;
            let value = self.expression()?.number();
            self.expect("else")?;
            text += &format!("if {} then {} else ", test.text, value.text);
            if self.eat(&["if"]).is_none() {
                return Ok(Phrase::new(
                    text + &self.expression()?.number().text,
                    Level::Conditional,
                    span,
                ));
            }
        }
    }

    fn call(&mut self, mut name: &'static str) -> Read<Phrase> {
        let span = self.span();
        self.advance();
        let mut exponent = if self.eat(&["^"]).is_some() {
            Some(self.function_exponent()?)
        } else {
            None
        };
        if let Some(inverse) = exponent.take_if(|exponent| exponent.text == "-1") {
            let found = BUILTINS
                .iter()
                .find(|(known, _)| known.strip_prefix('a') == Some(name));
            let message =
                format!("`{name}^-1` is ambiguous; for the reciprocal write `1/{name}(...)`");
            name = found
                .ok_or_else(|| Diagnostic::error(inverse.span, message))?
                .0;
        }
        let arguments = match self.open_bracket() {
            Some(close) => self.list(close)?,
            None => vec![self.bare_argument()?],
        };
        check_argument_count(name, arguments.len())
            .map_err(|message| Diagnostic::error(span.clone(), message))?;
        if matches!(name, "sin" | "cos") {
            self.angles |= arguments[0].bare;
        }
        let texts: Vec<_> = arguments
            .into_iter()
            .map(|argument| argument.text)
            .collect();
        let call = Phrase::new(format!("{name}({})", texts.join(", ")), Level::Atom, span);
        Ok(match exponent {
            Some(exponent) => call.join("^", exponent),
            None => call,
        })
    }

    /// The 2 of `sin^2 x`.
    fn function_exponent(&mut self) -> Read<Phrase> {
        let negative = self.eat(&["-"]).is_some();
        let exponent = match self.peek() {
            Word::Number(_) | Word::Letter(_) | Word::Symbol("(" | "{") => self.atom()?,
            _ => return Err(self.expected("an exponent")),
        };
        Ok(if negative {
            exponent.negated()
        } else {
            exponent
        })
    }

    /// Without brackets, a function takes the factors up to the next operator or function.
    fn bare_argument(&mut self) -> Read<Phrase> {
        let mut argument = self.factor()?;
        while matches!(self.peek(), Word::Letter(_) | Word::Constant(_)) {
            argument = argument.join("*", self.factor()?);
        }
        Ok(argument.number())
    }
}

fn condition(phrase: Phrase) -> Read<Phrase> {
    if phrase.is_condition() {
        Ok(phrase)
    } else {
        Err(Diagnostic::error(
            phrase.span,
            "expected a comparison such as `x < 1`",
        ))
    }
}

fn number_text(value: f64, typed: &str) -> String {
    // Exact algebra needs the digits that an `f64` drops.
    if typed.len() > 15 && typed.parse() == Ok(value) {
        return typed.to_owned();
    }
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}
