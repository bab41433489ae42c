//! Token classes for an editor.

use std::ops::Range;

use super::RESERVED;
use super::ast::Type;
use super::lexer::{Kind, tokens};
use crate::check::{builtin_constant, is_builtin_function};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenClass {
    Keyword,
    Type,
    /// A built-in function or constant.
    Builtin,
    Name,
    Number,
    Text,
    Comment,
    Operator,
    Punctuation,
    Invalid,
}

/// The class of every token, in order. Only white space lies between the ranges.
pub fn highlight(text: &str) -> Vec<(Range<usize>, TokenClass)> {
    let mut classes = Vec::new();
    let mut previous = Kind::Symbol(";");
    for token in tokens(text) {
        let word = &text[token.span.clone()];
        let class = match token.kind {
            Kind::Name if is_keyword(word, previous) => TokenClass::Keyword,
            Kind::Name if Type::named(word).is_some() => TokenClass::Type,
            Kind::Name if is_builtin_function(word) || builtin_constant(word).is_some() => {
                TokenClass::Builtin
            }
            Kind::Name => TokenClass::Name,
            Kind::Number => TokenClass::Number,
            Kind::Text | Kind::UnclosedText => TokenClass::Text,
            Kind::Comment | Kind::UnclosedComment => TokenClass::Comment,
            Kind::Symbol(symbol) if "()[]{},;:.".contains(symbol) => TokenClass::Punctuation,
            Kind::Symbol(_) => TokenClass::Operator,
            Kind::Unknown | Kind::End => TokenClass::Invalid,
        };
        if class != TokenClass::Comment {
            previous = token.kind;
        }
        classes.push((token.span, class));
    }
    classes
}

fn is_keyword(word: &str, previous: Kind) -> bool {
    match word {
        "plot" | "param" | "view" => matches!(previous, Kind::Symbol(";" | "}")),
        "in" => matches!(previous, Kind::Number | Kind::Name | Kind::Symbol(")")),
        _ => RESERVED.contains(&word),
    }
}
