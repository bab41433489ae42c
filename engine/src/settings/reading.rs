//! The settings that say how to read a data file.

use versine_formats::data::FlowRange;

use super::parse;
use crate::{Error, Result};

const DELIMITERS: &[(char, &str)] = &[
    (',', "comma"),
    (';', "semicolon"),
    ('\t', "tab"),
    (' ', "space"),
    ('|', "bar"),
];
const DECIMALS: &[(char, &str)] = &[('.', "point"), (',', "comma")];

pub(super) fn delimiter(text: &str) -> Result<char> {
    mark(DELIMITERS, if text == "\\t" { "tab" } else { text })
}

pub(super) fn decimal(text: &str) -> Result<char> {
    mark(DECIMALS, text)
}

/// By its name or by itself.
fn mark(marks: &[(char, &str)], text: &str) -> Result<char> {
    let fits = |(mark, name): &&(char, &str)| {
        text.chars().eq([*mark]) || name.eq_ignore_ascii_case(text.trim())
    };
    let names: Vec<_> = marks.iter().map(|(_, name)| *name).collect();
    (marks.iter().find(fits).map(|(mark, _)| *mark))
        .ok_or_else(|| Error::expected(&names.join(", "), text))
}

pub(super) fn mark_name(mark: char) -> String {
    let known = DELIMITERS.iter().chain(DECIMALS).find(|own| own.0 == mark);
    known.map_or_else(|| mark.to_string(), |(_, name)| (*name).to_owned())
}

/// An empty name leaves its column out, as `_` does.
pub(super) fn columns(text: &str) -> Vec<String> {
    if matches!(text.trim(), "" | "auto") {
        return Vec::new();
    }
    let name = |name: &str| if name.is_empty() { "_" } else { name }.to_owned();
    text.split(',').map(str::trim).map(name).collect()
}

/// As its flag spells it, or as the four numbers of a `view` block.
pub(super) fn flow_range(text: &str) -> Result<[[f64; 2]; 2]> {
    let numbers: Result<Vec<f64>> = parse::items(text).map(parse::number).collect();
    if let Ok(&[u_lo, u_hi, v_lo, v_hi]) = numbers.as_deref() {
        return Ok([[u_lo, u_hi], [v_lo, v_hi]]);
    }
    let FlowRange { u, v } =
        (text.parse()).map_err(|_| Error::expected("MAX, LO:HI or ULO:UHI,VLO:VHI", text))?;
    Ok([u, v])
}
