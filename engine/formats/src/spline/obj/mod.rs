//! The free-form part of Wavefront OBJ. Points are not multiplied by their weights, and u runs fastest.
//!
//! Each `trim` starts a region, and the `hole`s after it belong to that region. A `hole` before any
//! `trim` is cut from the whole surface.

mod element;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use crate::text::Word;

/// Whether some line is this statement, followed by an index.
pub(super) fn has_element(text: &str, keyword: &str) -> bool {
    text.lines().any(|line| {
        let mut words = line.split_whitespace();
        let is_index = |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let first = words.next().unwrap_or_default();
        first.eq_ignore_ascii_case(keyword) && words.next().is_some_and(is_index)
    })
}

pub(super) fn recognise(text: &str) -> bool {
    // A formula may have a name such as `surf`, but no line of it consists of these words.
    text.lines().any(|line| {
        let mut words = line.split_whitespace().map(|text| Word { text, line: 0 });
        match (words.next(), words.next()) {
            (Some(first), Some(second)) if first.is("cstype") => {
                second.text.starts_with(char::is_alphabetic)
            }
            (Some(first), Some(second)) => {
                ["curv", "curv2", "surf"].iter().any(|name| first.is(name))
                    && second.number().is_ok()
            }
            _ => false,
        }
    })
}
