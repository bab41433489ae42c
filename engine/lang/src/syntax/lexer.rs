//! Tokens. Lexing never fails: what is wrong becomes a token for the parser to report.

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Number,
    Text,
    Comment,
    /// In its ASCII spelling, however it was typed.
    Symbol(&'static str),
    UnclosedText,
    UnclosedComment,
    Unknown,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Other spellings of symbols, among them those that arrive by pasting.
const ALIASES: [(&str, &str); 16] = [
    ("**", "^"),
    ("−", "-"),
    ("–", "-"),
    ("—", "-"),
    ("‐", "-"),
    ("‑", "-"),
    ("×", "*"),
    ("·", "*"),
    ("⋅", "*"),
    ("∗", "*"),
    ("∙", "*"),
    ("÷", "/"),
    ("∕", "/"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
];

/// Longer symbols come before their prefixes.
const SYMBOLS: [&str; 26] = [
    "==", "!=", "<=", ">=", "&&", "||", "<", ">", "=", "!", "+", "-", "*", "/", "^", "(", ")", "[",
    "]", "{", "}", ",", ";", ":", ".", "|",
];

pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// All tokens, comments included, without [`Kind::End`].
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c| !is_blank(c))?;
        let (kind, length) = first_token(&text[start..]);
        end = start + length;
        Some(Token {
            kind,
            span: start..end,
        })
    })
}

/// The kind and length of the token with which `rest` starts.
pub(crate) fn first_token(rest: &str) -> (Kind, usize) {
    let until = |stop: fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
    let Some(first) = rest.chars().next() else {
        return (Kind::End, 0);
    };
    if first.is_alphabetic() || first == '_' {
        (
            Kind::Name,
            until(|c| !(c.is_alphabetic() || c.is_ascii_digit() || c == '_')),
        )
    } else if rest
        .strip_prefix('.')
        .unwrap_or(rest)
        .starts_with(|c: char| c.is_ascii_digit())
    {
        (Kind::Number, number_length(rest.as_bytes()))
    } else if rest.starts_with("//") {
        (Kind::Comment, until(|c| c == '\n' || c == '\r'))
    } else if let Some(body) = rest.strip_prefix("/*") {
        body.find("*/")
            .map_or((Kind::UnclosedComment, rest.len()), |end| {
                (Kind::Comment, end + 4)
            })
    } else if first == '"' {
        quoted(rest)
    } else if let Some((alias, symbol)) = ALIASES.iter().find(|(alias, _)| rest.starts_with(alias))
    {
        (Kind::Symbol(symbol), alias.len())
    } else if let Some(symbol) = SYMBOLS.iter().find(|&symbol| rest.starts_with(symbol)) {
        (Kind::Symbol(symbol), symbol.len())
    } else {
        (Kind::Unknown, first.len_utf8())
    }
}

fn number_length(bytes: &[u8]) -> usize {
    let digits_end = |from: usize| {
        from + bytes
            .iter()
            .skip(from)
            .take_while(|b| b.is_ascii_digit())
            .count()
    };
    let mut end = digits_end(0);
    if bytes.get(end) == Some(&b'.') {
        end = digits_end(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let exponent = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits_end(exponent) > exponent {
            end = digits_end(exponent);
        }
    }
    end
}

fn quoted(rest: &str) -> (Kind, usize) {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        match c {
            '\n' => return (Kind::UnclosedText, at),
            '"' if !escaped => return (Kind::Text, at + 1),
            _ => escaped = c == '\\' && !escaped,
        }
    }
    (Kind::UnclosedText, rest.len())
}

/// The content of a [`Kind::Text`] token. Only `\"` and `\\` are escapes, so paths need none.
pub(crate) fn unquote(token: &str) -> String {
    let mut content = String::new();
    let mut chars = token[1..token.len() - 1].chars().peekable();
    while let Some(c) = chars.next() {
        content.push(
            chars
                .next_if(|&next| c == '\\' && matches!(next, '"' | '\\'))
                .unwrap_or(c),
        );
    }
    content
}
