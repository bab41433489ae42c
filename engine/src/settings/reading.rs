//! The keys that say how to read a data file, and what to take from it.

use versine_formats::data::{FlowRange, Kind, Options};
use versine_formats::table::TableOptions;

use super::format::{Auto, Format, Text, joined, list, quoted};
use super::key::keys;
use super::parse::{check_numbers, numbers};
use crate::{DrawAs, Error, Key, Result, Settings};

const DELIMITERS: Punctuation = Punctuation(&[
    (',', "comma"),
    (';', "semicolon"),
    ('\t', "tab"),
    (' ', "space"),
    ('|', "bar"),
]);
const DECIMALS: Punctuation = Punctuation(&[('.', "point"), (',', "comma")]);

pub(crate) const READING_KEYS: &[Key] = keys! {
    "array" "NAME" "The array or column of a data file to show [default: the first]":
        array, Auto(Text);
    "columns" "LIST" "Names for the columns of a table, such as x,y,z,_,heat; _ leaves one out [default: from the header]":
        columns, Columns;
    "delimiter" "comma|semicolon|tab|space|bar" "The delimiter of a table [default: from the file]":
        delimiter, Auto(DELIMITERS);
    "decimal" "point|comma" "The decimal mark of a table [default: from the file]":
        decimal, Auto(DECIMALS);
    "flow-range" "MAX|LO:HI|ULO:UHI,VLO:VHI" "What no colour and full colour stand for in a red-green flow image":
        flow_range, Auto(ChannelRanges);
};

/// What they tell the readers of data files.
pub(crate) fn read_options(settings: &Settings) -> Options {
    let as_kind = match settings.draw_as {
        Some(DrawAs::Terrain) => Some(Kind::Terrain),
        Some(DrawAs::Points) => Some(Kind::Points),
        Some(DrawAs::Image) => Some(Kind::Image),
        Some(DrawAs::Flow) => Some(Kind::Flow),
        Some(DrawAs::Volume) => Some(Kind::Volume),
        Some(DrawAs::Field) => Some(Kind::Field),
        _ => None,
    };
    Options {
        as_kind,
        array: settings.array.clone(),
        table: TableOptions {
            columns: settings.columns.clone(),
            delimiter: (settings.delimiter).and_then(|mark| mark.to_string().parse().ok()),
            decimal: (settings.decimal).and_then(|mark| mark.to_string().parse().ok()),
        },
        flow_range: settings.flow_range.map(|[u, v]| FlowRange { u, v }),
    }
}

/// One of some characters, by its name or by itself.
struct Punctuation(&'static [(char, &'static str)]);

impl Punctuation {
    fn name(&self, mark: char) -> Option<&'static str> {
        self.0.iter().find(|own| own.0 == mark).map(|own| own.1)
    }

    fn refuse(&self, found: &str) -> Error {
        Error::expected(&joined(self.0.iter().map(|(_, name)| name)), found)
    }
}

impl Format<char> for Punctuation {
    fn parse(&self, text: &str) -> Result<char> {
        let text = if text == "\\t" { "tab" } else { text };
        let fits = |(mark, name): &&(char, &str)| {
            text.chars().eq([*mark]) || name.eq_ignore_ascii_case(text.trim())
        };
        let found = self.0.iter().find(fits);
        found
            .map(|(mark, _)| *mark)
            .ok_or_else(|| self.refuse(text))
    }

    fn check(&self, &mark: &char) -> Result<()> {
        self.name(mark)
            .map(drop)
            .ok_or_else(|| self.refuse(&mark.to_string()))
    }

    fn write(&self, &mark: &char) -> String {
        self.name(mark)
            .map_or_else(|| mark.to_string(), str::to_owned)
    }
}

/// An empty name leaves its column out, as `_` does.
struct Columns;

impl Format<Vec<String>> for Columns {
    fn parse(&self, text: &str) -> Result<Vec<String>> {
        if matches!(text.trim(), "" | "auto") {
            return Ok(Vec::new());
        }
        let name = |name: &str| if name.is_empty() { "_" } else { name }.to_owned();
        Ok(text.split(',').map(str::trim).map(name).collect())
    }

    fn write(&self, names: &Vec<String>) -> String {
        list(names.iter().map(quoted))
    }
}

/// As its flag spells it, or as the four numbers of a `view` block.
struct ChannelRanges;

impl Format<[[f64; 2]; 2]> for ChannelRanges {
    fn parse(&self, text: &str) -> Result<[[f64; 2]; 2]> {
        if let Ok(&[u_lo, u_hi, v_lo, v_hi]) = numbers(text).as_deref() {
            return Ok([[u_lo, u_hi], [v_lo, v_hi]]);
        }
        let FlowRange { u, v } =
            (text.parse()).map_err(|_| Error::expected("MAX, LO:HI or ULO:UHI,VLO:VHI", text))?;
        Ok([u, v])
    }

    fn check(&self, ranges: &[[f64; 2]; 2]) -> Result<()> {
        check_numbers(ranges.as_flattened())
    }

    fn write(&self, ranges: &[[f64; 2]; 2]) -> String {
        list(ranges.as_flattened())
    }
}
