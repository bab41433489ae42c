//! The settings that say how to read a data file, and what to take from it.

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
/// Stands for an end that is left out.
const UNLIMITED: f64 = 1e29;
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

pub(super) fn cell_size(text: &str) -> Result<[f64; 2]> {
    let (wide, deep) = text.split_once([',', 'x', '×']).unwrap_or((text, text));
    let side = |text| parse::within(text, 1e-12..=1e12);
    Ok([side(wide)?, side(deep)?])
}

/// A range whose ends may be equal or left out.
pub(super) fn limits(text: &str) -> Result<[f64; 2]> {
    let expected = || Error::expected("LO:HI, LO: or :HI, with LO not above HI", text);
    let (lo, hi) = text.split_once([':', ',']).ok_or_else(expected)?;
    let end = |text: &str, open: f64| match text.trim() {
        "" => Ok(open),
        given => parse::number(given),
    };
    let limits = [end(lo, -UNLIMITED)?, end(hi, UNLIMITED)?];
    (limits[0] <= limits[1])
        .then_some(limits)
        .ok_or_else(expected)
}
