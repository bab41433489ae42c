//! From text to a syntax tree.

pub(crate) mod ast;
mod expression;
mod highlight;
pub(crate) mod lexer;
mod parser;

pub use highlight::{TokenClass, highlight};
pub(crate) use parser::{parse, too_deep};

/// The words that can never be names.
pub(crate) const RESERVED: [&str; 7] = ["if", "then", "else", "and", "or", "true", "false"];
