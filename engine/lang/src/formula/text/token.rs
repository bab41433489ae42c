//! The tokens of a plain line, before runs of letters are split.

use crate::diagnostic::Span;
use crate::syntax::lexer::{self, Kind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    /// Letters, digits and subscripts.
    Run,
    Number,
    Text,
    Symbol(&'static str),
    Unknown,
}

const ALIASES: [(&str, &str); 14] = [
    ("**", "^"),
    (".^", "^"),
    (".*", "*"),
    ("./", "/"),
    ("...", ".."),
    ("+/-", "±"),
    ("-/+", "∓"),
    ("~=", "!="),
    ("<>", "!="),
    ("&&", "and"),
    ("&", "and"),
    ("~", "not"),
    ("∈", "in"),
    (":=", "="),
];

/// Longer symbols come before their prefixes.
const SYMBOLS: &str = "== != <= >= -> .. < > = ! + - ± ∓ * · × / % ^ _ ( ) [ ] { } ⟮ ⟯ ⟨ ⟩ ⦃ ⦄ ¦ \
    , ; : ? . | ' ° ∂ @ ⒤ ⒥ ⒦";

pub(super) fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// The length of the `_{max}` with which `rest` starts.
pub(super) fn braced_subscript(rest: &str) -> Option<usize> {
    let inner = rest.strip_prefix("_{")?;
    let length = inner.find(|c| !is_name_part(c))?;
    (length > 0 && inner[length..].starts_with('}')).then_some(length + 3)
}

/// The token with which `rest` starts, and its length.
pub(super) fn first(rest: &str) -> (Token, usize) {
    if rest.starts_with(char::is_alphabetic) {
        let length = rest.find(|c| !is_name_part(c)).unwrap_or(rest.len());
        let last = rest.floor_char_boundary(length - 1);
        let braced = braced_subscript(&rest[last..]);
        return (Token::Run, braced.map_or(length, |more| last + more));
    }
    if let Some((alias, symbol)) = ALIASES.iter().find(|(alias, _)| rest.starts_with(alias)) {
        return (Token::Symbol(symbol), alias.len());
    }
    let digits = rest.strip_prefix('.').unwrap_or(rest);
    if rest.starts_with('"') || digits.starts_with(|c: char| c.is_ascii_digit()) {
        return match lexer::first_token(rest) {
            (Kind::Text, length) => (Token::Text, length),
            // The point of `1..5` is not part of the number.
            (Kind::Number, length) => {
                let is_range = rest[length - 1..].starts_with("..");
                (Token::Number, length - usize::from(is_range))
            }
            _ => (Token::Unknown, 1),
        };
    }
    match SYMBOLS.split(' ').find(|symbol| rest.starts_with(symbol)) {
        Some(symbol) => (Token::Symbol(symbol), symbol.len()),
        None => (Token::Unknown, rest.ceil_char_boundary(1)),
    }
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> + Clone {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c: char| !c.is_whitespace())?;
        let (token, length) = first(&text[start..]);
        end = start + length;
        Some((token, start..end))
    })
}
