//! A line to cells.

use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Tab,
    Semicolon,
    Bar,
    Comma,
    /// Any run of spaces and tabs.
    Space,
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "tab" | "\t" | "\\t" => Ok(Self::Tab),
            "semicolon" | ";" => Ok(Self::Semicolon),
            "bar" | "|" => Ok(Self::Bar),
            "comma" | "," => Ok(Self::Comma),
            "space" | " " => Ok(Self::Space),
            _ => Err("expected comma, semicolon, tab, space or bar"),
        }
    }
}

impl Delimiter {
    /// In order of preference, where several fit equally well.
    pub(super) const ALL: [Self; 5] = [
        Self::Tab,
        Self::Semicolon,
        Self::Bar,
        Self::Comma,
        Self::Space,
    ];

    fn marks(self) -> (u8, u8) {
        match self {
            Self::Tab => (b'\t', b'\t'),
            Self::Semicolon => (b';', b';'),
            Self::Bar => (b'|', b'|'),
            Self::Comma => (b',', b','),
            Self::Space => (b' ', b'\t'),
        }
    }

    /// The cells, without the blanks and quotes around them.
    pub(super) fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let (mark, other_mark) = self.marks();
        let mut rest = Some(line);
        std::iter::from_fn(move || {
            let mut text = rest?;
            if self == Self::Space {
                text = text.trim_ascii_start();
                if text.is_empty() || text.starts_with("# ") {
                    return None;
                }
            }
            let bytes = text.as_bytes();
            let mut end = 0;
            while end < bytes.len() && bytes[end] == b' ' {
                end += 1;
            }
            if bytes.get(end) == Some(&b'"') {
                end += quoted_length(&bytes[end..]).unwrap_or(0);
            }
            while end < bytes.len() && bytes[end] != mark && bytes[end] != other_mark {
                end += 1;
            }
            rest = text.get(end + 1..);
            Some(unquoted(&text[..end]))
        })
    }
}

fn unquoted(cell: &str) -> &str {
    if let [b'0'..=b'9' | b'-', .., b'0'..=b'9'] = cell.as_bytes() {
        return cell;
    }
    let cell = cell.trim();
    let inside = |quote| cell.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).map_or(cell, str::trim)
}

/// The length of the quoted text at the start, if it is closed. Two quotes stand for one.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])? + 1;
        if bytes.get(at) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}

/// Whether a quoted cell goes on in the next line.
pub(super) fn ends_inside_quotes(line: &str) -> bool {
    let (bytes, mut at) = (line.as_bytes(), 0);
    while let Some(step) = memchr::memchr(b'"', &bytes[at..]) {
        at += step;
        if at > 0 && !b",;\t|".contains(&bytes[at - 1]) {
            at += 1;
        } else if let Some(length) = quoted_length(&bytes[at..]) {
            at += length;
        } else {
            return true;
        }
    }
    false
}

/// A row that starts with one of these is data, though it looks like a comment.
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!",
];

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_ascii_start();
    (line.starts_with(['#', '%']) || line.starts_with("//"))
        && !SPREADSHEET_ERRORS
            .iter()
            .any(|error| line.starts_with(error))
}

pub(super) fn is_empty_row(line: &str) -> bool {
    // DOS ends a file with control-Z.
    let is_filler = |letter: char| letter.is_whitespace() || ",;|\"\x1a".contains(letter);
    line.chars().all(is_filler)
}

/// Whether this is one of the usual ways to write that there is no value.
pub(super) fn is_missing(cell: &str) -> bool {
    const MARKS: [&str; 10] = [
        "",
        "-",
        "--",
        "?",
        "na",
        "n/a",
        "#n/a",
        "null",
        "none",
        "-nan(ind)",
    ];
    MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}
