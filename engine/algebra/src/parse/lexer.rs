//! Text to tokens.

use std::ops::Range;

use super::{Fault, MAX_BYTES};
use crate::variables::{Variables, continues_name, starts_name};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Name,
    Superscript(u64),
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Equals,
    /// Holds the bracket that closes it.
    Open(char),
    Close(char),
    End,
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// The tokens, the last of which is `End`. A run of `known` variables, such as `xy`, is split.
pub(super) fn tokenize(text: &str, known: &Variables) -> Result<Vec<Token>, Fault> {
    if text.len() > MAX_BYTES {
        return Err(Fault::new(
            &(0..0),
            format!("the text exceeds the limit of {MAX_BYTES} bytes"),
        ));
    }
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let single = first.len_utf8();
        let (kind, length) = match first {
            _ if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}') => {
                start += single;
                continue;
            }
            '0'..='9' | '.' => (Kind::Number, number_length(rest, known)),
            '*' if rest.starts_with("**") => (Kind::Power, 2),
            '=' if rest.starts_with("==") => (Kind::Equals, 2),
            '+' => (Kind::Plus, single),
            '-' | '−' | '–' | '—' | '‐' | '‑' => (Kind::Minus, single),
            '*' | '×' | '·' | '⋅' | '∗' => (Kind::Times, single),
            '/' | '÷' | '⁄' | '∕' => (Kind::Over, single),
            '^' => (Kind::Power, single),
            '=' => (Kind::Equals, single),
            '(' => (Kind::Open(')'), single),
            '[' => (Kind::Open(']'), single),
            '{' => (Kind::Open('}'), single),
            ')' | ']' | '}' => (Kind::Close(first), single),
            _ if SUPERSCRIPTS.contains(&first) => superscript(rest),
            _ if starts_name(first) => {
                let name = &rest[..run_length(rest, continues_name)];
                for length in split_name(name, known).unwrap_or_else(|| vec![name.len()]) {
                    tokens.push(Token {
                        kind: Kind::Name,
                        span: start..start + length,
                    });
                    start += length;
                }
                continue;
            }
            _ => return Err(Fault::new(&(start..start + single), stray(first))),
        };
        tokens.push(Token {
            kind,
            span: start..start + length,
        });
        start += length;
    }
    tokens.push(Token {
        kind: Kind::End,
        span: start..start,
    });
    Ok(tokens)
}

fn stray(character: char) -> String {
    match character {
        ',' | ';' => format!(
            "unexpected `{character}`: give each polynomial on its own, and write decimals with `.`"
        ),
        _ => format!(
            "`{}` has no meaning in a polynomial",
            character.escape_debug()
        ),
    }
}

fn run_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character))
        .unwrap_or(text.len())
}

fn number_length(text: &str, known: &Variables) -> usize {
    let mantissa = run_length(text, |character| {
        character.is_ascii_digit() || character == '.'
    });
    let Some(exponent) = text[mantissa..].strip_prefix(['e', 'E']) else {
        return mantissa;
    };
    let sign = usize::from(exponent.starts_with(['+', '-']));
    let digits = run_length(&exponent[sign..], |character| character.is_ascii_digit());
    // Where `e` or `e1` is a variable, `2e-1` and `2e1` are multiples of it.
    let name = &text[mantissa..=mantissa + if sign == 0 { digits } else { 0 }];
    if digits == 0 || known.index(name).is_some() {
        mantissa
    } else {
        mantissa + 1 + sign + digits
    }
}

fn superscript(text: &str) -> (Kind, usize) {
    let digits = text
        .chars()
        .map_while(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
    let value = digits.fold(0u64, |n, digit| {
        n.saturating_mul(10).saturating_add(digit as u64)
    });
    (
        Kind::Superscript(value),
        run_length(text, |c| SUPERSCRIPTS.contains(&c)),
    )
}

/// The lengths of the known names that `name` consists of, taking the longest each time.
fn split_name(mut name: &str, known: &Variables) -> Option<Vec<usize>> {
    let mut lengths = Vec::new();
    while !name.is_empty() {
        let prefixes = known
            .names()
            .iter()
            .filter(|known| name.starts_with(known.as_str()));
        let length = prefixes.map(String::len).max()?;
        lengths.push(length);
        name = &name[length..];
    }
    Some(lengths)
}
