//! From words to trees.

mod angles;
mod atom;
mod call;
mod cases;
mod clause;
mod derivative;
mod operator;
mod product;
mod series;

pub(super) use clause::Clauses;

use super::Read;
use super::text::Plain;
use super::text::header::Header;
use super::text::vocabulary::Vocabulary;
use super::text::words::{self, Word};
use super::tree::{Expr, Form, UNITS};
use crate::diagnostic::Span;
use crate::syntax::too_deep;
use crate::{Diagnostic, MAX_NESTING};

/// Reads what follows the header of a line. Errors point into the plain text.
pub(super) fn clauses(plain: &Plain, header: &Header, vocabulary: &Vocabulary) -> Read<Clauses> {
    Reader::new(plain, header, vocabulary)?.clauses()
}

/// Reads a text that is one value, such as the end of a range.
pub(super) fn value(text: &str, vocabulary: &Vocabulary) -> Read<Expr> {
    let (plain, header) = (Plain::of(text)?, Header::default());
    let mut reader = Reader::new(&plain, &header, vocabulary)?;
    let value = reader.nested(false, Reader::expression)?;
    reader.expect_end()?;
    Ok(value)
}

const BRACKETS: [(&str, &str); 6] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("⟮", "⟯"),
    ("⟨", "⟩"),
    ("⦃", "⦄"),
];

struct Reader<'a> {
    plain: &'a Plain,
    header: &'a Header,
    vocabulary: &'a Vocabulary,
    words: Vec<(Word, Span)>,
    /// For each opening bracket, the word that closes it. For any other word, itself.
    closers: Vec<usize>,
    /// Whether two of i, j and k are among the words.
    has_units: bool,
    at: usize,
    depth: usize,
    place: Place,
    restrictions: Vec<Expr>,
    lacks_brackets: bool,
}

/// What the surroundings make of some symbols.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Outside all brackets, `=` separates the sides of an equation and braces restrict the line.
    is_nested: bool,
    /// A `|` after a value closes an absolute value rather than opening one.
    in_bars: bool,
    /// A `||` after a value is `or`.
    after_comparison: bool,
}

impl<'a> Reader<'a> {
    fn new(plain: &'a Plain, header: &'a Header, vocabulary: &'a Vocabulary) -> Read<Self> {
        let mut words = words::split(&plain.text, header, vocabulary)?;
        angles::mark(&mut words);
        let is_unit = |unit: &&str| {
            !vocabulary.kept_sliders.contains(*unit)
                && words.iter().any(|(word, _)| is_letter(word, unit))
        };
        Ok(Self {
            has_units: UNITS.into_iter().filter(is_unit).count() > 1,
            plain,
            header,
            vocabulary,
            closers: closers(&words),
            words,
            at: 0,
            depth: 0,
            place: Place::default(),
            restrictions: Vec::new(),
            lacks_brackets: false,
        })
    }

    fn word(&self, index: usize) -> &Word {
        self.words.get(index).map_or(&Word::End, |(word, _)| word)
    }

    fn closer(&self, index: usize) -> usize {
        self.closers.get(index).copied().unwrap_or(index)
    }

    fn peek(&self) -> &Word {
        self.word(self.at)
    }

    /// The word at `index` if it is a symbol, or else nothing.
    fn symbol(&self, index: usize) -> &'static str {
        match self.word(index) {
            Word::Symbol(symbol) => symbol,
            _ => "",
        }
    }

    fn is_at(&self, symbols: &[&str]) -> bool {
        symbols.contains(&self.symbol(self.at))
    }

    fn span(&self) -> Span {
        self.words[self.at].1.clone()
    }

    fn typed(&self, span: &Span) -> &'a str {
        self.plain.text.get(span.clone()).unwrap_or_default()
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.words.len() - 1);
        span
    }

    fn since(&self, start: usize) -> Span {
        start..self.words[self.at.saturating_sub(1)].1.end.max(start)
    }

    /// Whether the word at `index` follows the one before it without a blank.
    fn is_attached(&self, index: usize) -> bool {
        let pair = self.words.get(index.wrapping_sub(1)..=index);
        matches!(pair, Some([(_, before), (_, own)]) if before.end == own.start)
    }

    fn eat(&mut self, symbols: &[&str]) -> Option<&'static str> {
        let symbol = self.symbol(self.at);
        symbols.contains(&symbol).then(|| {
            self.advance();
            symbol
        })
    }

    /// Takes one of these opening brackets, and returns the closing one.
    fn open(&mut self, brackets: &[&str]) -> Option<&'static str> {
        let open = self.eat(brackets)?;
        let found = BRACKETS.iter().find(|(known, _)| *known == open);
        found.map(|&(_, close)| close)
    }

    fn expect(&mut self, symbol: &str) -> Read<()> {
        self.eat(&[symbol]).map(drop).ok_or_else(|| {
            self.expected(&match symbol {
                "⟯" | "⦄" => "an operator or the end of the group".to_owned(),
                "⟩" => "`>`".to_owned(),
                "¦" => "`&`".to_owned(),
                _ => format!("`{symbol}`"),
            })
        })
    }

    fn expect_end(&self) -> Read<()> {
        if *self.peek() == Word::End {
            Ok(())
        } else {
            Err(self.expected("an operator or the end of the formula"))
        }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            Word::End => "the end of the formula".to_owned(),
            Word::Symbol("⟯" | "⦄") => "the end of the group".to_owned(),
            _ => {
                let typed = self.typed(&self.span()).chars().take(40);
                format!("`{}`", typed.collect::<String>())
            }
        };
        Diagnostic::error(self.span(), format!("expected {what}, found {found}"))
    }

    fn descend(&mut self) -> Read<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep(self.span()));
        }
        Ok(())
    }

    fn nested<T>(&mut self, in_bars: bool, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let inner = Place {
            is_nested: true,
            in_bars,
            after_comparison: false,
        };
        let outer = std::mem::replace(&mut self.place, inner);
        let result = read(self);
        self.place = outer;
        result
    }

    /// Values between commas, up to and including `close`.
    fn list(&mut self, close: &str) -> Read<Vec<Expr>> {
        let mut items = Vec::new();
        loop {
            items.push(self.nested(false, Self::expression)?);
            if self.eat(&[",", ";"]).is_none() {
                return self.expect(close).map(|()| items);
            }
        }
    }

    /// The words that stand directly in the bracket that opens at `open`.
    fn inside(&self, open: usize) -> impl Iterator<Item = usize> {
        let end = self.closer(open);
        let next = move |&at: &usize| Some(self.closers.get(at)? + 1);
        std::iter::successors(Some(open + 1), next).take_while(move |&at| at < end)
    }

    fn has_inside(&self, open: usize, symbols: &[&str]) -> bool {
        (self.inside(open)).any(|at| symbols.contains(&self.symbol(at)))
    }

    /// Whether the i of `cos t i + sin t j` comes next, which is no part of the cosine.
    fn is_at_unit(&self) -> bool {
        let ends_term = matches!(self.word(self.at + 1), Word::End)
            || matches!(
                self.symbol(self.at + 1),
                "+" | "-" | "," | "{" | ")" | "for"
            );
        self.has_units && ends_term && UNITS.iter().any(|unit| is_letter(self.peek(), unit))
    }

    fn letter(&mut self, what: &str) -> Read<String> {
        let Word::Letter(name) = self.peek().clone() else {
            return Err(self.expected(what));
        };
        self.advance();
        Ok(name)
    }
}

fn is_letter(word: &Word, letter: &str) -> bool {
    matches!(word, Word::Letter(own) if own == letter)
}

fn is_opening(word: &Word) -> bool {
    (BRACKETS.iter()).any(|(open, _)| *word == Word::Symbol(open))
}

fn is_closing(word: &Word) -> bool {
    (BRACKETS.iter()).any(|(_, close)| *word == Word::Symbol(close))
}

fn closers(words: &[(Word, Span)]) -> Vec<usize> {
    let (mut closers, mut open) = (Vec::from_iter(0..words.len()), Vec::new());
    for (index, (word, _)) in words.iter().enumerate() {
        if is_opening(word) {
            closers[index] = words.len() - 1;
            open.push(index);
        } else if is_closing(word)
            && let Some(opener) = open.pop()
        {
            closers[opener] = index;
        }
    }
    closers
}

fn condition(expr: Expr) -> Read<Expr> {
    match expr.form {
        _ if expr.is_condition() => Ok(expr),
        Form::Restriction => Ok(Expr::all("and", expr.parts)),
        _ => Err(Diagnostic::error(
            expr.span,
            "expected a comparison such as `x < 1`",
        )),
    }
}
