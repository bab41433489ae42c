//! The delimiter, the decimal mark and the header of a table, judged from its first lines.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::cells::{is_comment, is_missing};
use super::names::role;
use super::{Decimal, Delimiter, Line, MOST_COLUMNS, TableOptions};
use crate::text::quote;
use crate::{Problem, decimal};

pub(super) struct Schema {
    pub delimiter: Delimiter,
    /// `None` while only whole numbers have been seen.
    pub decimal: Option<Decimal>,
    /// Empty where there is no header.
    pub names: Vec<String>,
    /// For each column, whether most of its cells are numbers. `None` if all are empty.
    pub numeric: Vec<Option<bool>>,
    /// How many of the lines come before the rows.
    pub preamble: usize,
    /// The number of rows, where a line above them states it.
    pub stated_rows: Option<usize>,
    pub warnings: Vec<Problem>,
}

impl Schema {
    pub fn of(lines: &[Line], options: &TableOptions) -> Result<Self, Problem> {
        let (delimiter, decimal) = dialect(lines, options)?;
        let mut schema = Self {
            delimiter,
            decimal,
            names: Vec::new(),
            numeric: Vec::new(),
            preamble: 0,
            stated_rows: None,
            warnings: Vec::new(),
        };
        let rows: Vec<Vec<&str>> = (lines.iter())
            .filter(|line| schema.has_numbers(line))
            .map(|line| delimiter.split(&line.text).take(MOST_COLUMNS + 1).collect())
            .collect();
        let width = commonest(rows.iter().map(|row| filled_length(row))).0;
        // A title may hold numbers, so the later rows are more reliable.
        schema.classify_columns(&rows[(rows.len() / 2).min(8)..], width);
        let first = (lines.iter().position(|line| schema.is_row(line)))
            .or_else(|| lines.iter().position(|line| schema.has_numbers(line)))
            .ok_or_else(no_rows)?;
        let header = schema.find_header(&lines[..first], width, options)?;
        // What has numbers and follows the header is a row, even a faulty one.
        let is_early_row = |&k: &usize| {
            let line = &lines[k];
            !is_comment(&line.text) && schema.count_numbers(line) > 0 && count(line).is_none()
        };
        let early = header.and_then(|header| (header + 1..first).find(is_early_row));
        schema.preamble = early.unwrap_or(first);
        for (k, line) in lines[..schema.preamble].iter().enumerate() {
            if Some(k) != header && !is_comment(&line.text) {
                schema.note_title(line);
            }
        }
        let columns = schema.numeric.len().max(schema.names.len());
        if columns > MOST_COLUMNS {
            let message = format!("a table may have at most {MOST_COLUMNS} columns");
            return Err(Problem::at(lines[first].number, message));
        }
        schema.numeric.resize(columns, None);
        Ok(schema)
    }

    /// How many cells a row needs to reach the last column of numbers.
    pub fn shortest_row(&self) -> usize {
        let last = self.numeric.iter().rposition(|&is| is == Some(true));
        last.map_or(0, |last| last + 1)
    }

    fn is_number(&self, cell: &str) -> bool {
        // One with the wrong mark counts too, so that it is reported and not passed over as text.
        (Decimal::Point.number(cell))
            .or_else(|| Decimal::Comma.number(cell))
            .is_some()
    }

    fn count_numbers(&self, line: &Line) -> usize {
        let cells = self.delimiter.split(&line.text).take(MOST_COLUMNS + 1);
        cells.filter(|cell| self.is_number(cell)).count()
    }

    fn has_numbers(&self, line: &Line) -> bool {
        !is_comment(&line.text) && self.count_numbers(line) >= 2
    }

    fn classify_columns(&mut self, rows: &[Vec<&str>], width: usize) {
        let delimited = commonest(rows.iter().map(Vec::len)).0;
        let classify = |column: usize| {
            let cells = rows.iter().filter_map(|row| row.get(column));
            let filled: Vec<_> = cells.filter(|cell| !is_missing(cell)).collect();
            let numbers = filled.iter().filter(|cell| self.is_number(cell)).count();
            let is_written = |row: &Vec<&str>| row.get(column).is_some_and(|c| !c.is_empty());
            rows.iter()
                .any(is_written)
                .then_some(2 * numbers >= filled.len())
        };
        self.numeric = (0..width.max(delimited)).map(classify).collect();
    }

    fn is_row(&self, line: &Line) -> bool {
        let mut cells = self.delimiter.split(&line.text);
        let fits = |numeric: &Option<bool>| {
            let cell = cells.next();
            *numeric != Some(true) || cell.is_some_and(|c| is_missing(c) || self.is_number(c))
        };
        self.has_numbers(line) && self.numeric.iter().all(fits)
    }

    /// Takes the names from the line that has most known ones, or else from the last that fits.
    fn find_header(
        &mut self,
        lines: &[Line],
        width: usize,
        options: &TableOptions,
    ) -> Result<Option<usize>, Problem> {
        let (mut best, mut misfit) = (None, None);
        for (k, line) in lines.iter().enumerate() {
            for delimiter in Delimiter::ALL.into_iter().chain([self.delimiter]) {
                let names = header_names(&line.text, delimiter);
                let known = names.iter().filter(|name| role(name).is_some()).count();
                let is_plain = delimiter == self.delimiter && !is_comment(&line.text);
                let fits = if known >= 2 && is_plain {
                    names.len() >= self.shortest_row()
                } else {
                    (width..=self.numeric.len()).contains(&names.len())
                };
                let is_text = !names.iter().any(|name| self.is_number(name));
                if fits && (known >= 2 || is_text && is_plain) {
                    let known = if known >= 2 { known } else { 0 };
                    best = best.max(Some((known, k, is_plain, names)));
                } else if known >= 2 && is_plain {
                    misfit = Some((line.number, names.len()));
                }
            }
        }
        if let Some((line, count)) = misfit
            && options.columns.is_empty()
            && best.as_ref().is_none_or(|best| best.0 == 0)
        {
            let message = format!(
                "the header names {count} columns, but the rows have {width}; name them all with \
                 --columns, or set --delimiter and --decimal"
            );
            return Err(Problem::at(line, message));
        }
        Ok(best.map(|(_, k, _, names)| {
            self.names = names;
            k
        }))
    }

    fn note_title(&mut self, line: &Line) {
        if let Some(count) = count(line) {
            self.stated_rows = Some(count);
        } else if !line.text.trim_start_matches('"').starts_with("sep=") {
            let message = format!("{} was taken as a title, not a row", quote(&line.text));
            self.warnings.push(Problem::at(line.number, message));
        }
    }
}

fn no_rows() -> Problem {
    Problem::new(
        "expected rows of at least two numbers; if they are there, set --delimiter and --decimal",
    )
}

fn count(line: &Line) -> Option<usize> {
    let padding = [' ', '\t', ',', ';', '|', '"'];
    line.text.trim_matches(padding).parse().ok()
}

fn filled_length(cells: &[impl AsRef<str>]) -> usize {
    let last = cells.iter().rposition(|cell| !cell.as_ref().is_empty());
    last.map_or(0, |last| last + 1)
}

/// The commonest value, the larger of two equally common, and how often it occurs.
fn commonest(values: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    let best = counts.into_iter().max_by_key(|&(_, count)| count);
    best.unwrap_or_default()
}

fn header_names(line: &str, delimiter: Delimiter) -> Vec<String> {
    let mut text = line;
    if is_comment(line) {
        text = line.trim_start().trim_start_matches(['#', '%', '/', ' ']);
    }
    if let Some((label, rest)) = text.split_once([':', '='])
        && ["variables", "columns", "fields"].contains(&label.trim().to_lowercase().as_str())
    {
        text = rest;
    }
    let mut names: Vec<String> = Vec::new();
    for cell in delimiter.split(text).take(MOST_COLUMNS + 1) {
        match names.last_mut() {
            Some(name) if delimiter == Delimiter::Space && cell.starts_with(['[', '(']) => {
                *name += &format!(" {cell}");
            }
            _ => names.push(cell.replace("\"\"", "\"")),
        }
    }
    names.truncate(filled_length(&names));
    names
}

/// How many digits end up inside numbers, and then how many rows are equally long.
fn merit(rows: &[&Line], delimiter: Delimiter, decimal: Decimal) -> (usize, usize) {
    let (mut digits, mut lengths) = (0, Vec::new());
    for row in rows {
        let cells: Vec<_> = delimiter.split(&row.text).take(MOST_COLUMNS + 1).collect();
        let numbers: Vec<_> = (cells.iter())
            .filter(|cell| decimal.number(cell).is_some())
            .collect();
        if numbers.len() >= 2 {
            let letters = numbers.iter().flat_map(|cell| cell.bytes());
            digits += letters.filter(u8::is_ascii_digit).count();
            lengths.push(cells.len());
        }
    }
    (digits, commonest(lengths.into_iter()).1)
}

/// Whether tabs part the numbers, and spaces only the words of a label such as `site 4`.
fn has_labels_between_tabs(rows: &[&Line]) -> bool {
    let is_number = |word: &&str| decimal::number(word).is_some();
    let mut has_label = false;
    // Titles are among the earlier rows.
    for row in &rows[rows.len() / 2..] {
        let cells = || Delimiter::Tab.split(&row.text).take(MOST_COLUMNS + 1);
        let is_list = |cell: &str| cell.split(' ').filter(is_number).nth(1).is_some();
        if cells().any(is_list) {
            return false;
        }
        has_label |= cells().filter(is_number).nth(1).is_some()
            && cells().any(|cell| cell.contains(' ') && !cell.contains('#'));
    }
    has_label
}

fn dialect(
    lines: &[Line],
    options: &TableOptions,
) -> Result<(Delimiter, Option<Decimal>), Problem> {
    let rows: Vec<_> = lines.iter().filter(|l| !is_comment(&l.text)).collect();
    let spaces_may_part = options.delimiter.is_some() || !has_labels_between_tabs(&rows);
    let delimiters = Delimiter::ALL.into_iter();
    let (point, comma, delimiter) = delimiters
        .filter(|&delimiter| options.delimiter.is_none_or(|given| given == delimiter))
        .filter(|&delimiter| delimiter != Delimiter::Space || spaces_may_part)
        .map(|delimiter| {
            let merit = |decimal| merit(&rows, delimiter, options.decimal.unwrap_or(decimal));
            (merit(Decimal::Point), merit(Decimal::Comma), delimiter)
        })
        .min_by_key(|&(point, comma, _)| Reverse(point.max(comma)))
        .ok_or_else(no_rows)?;
    let witness = |mark: char| {
        rows.iter().find_map(|row| {
            let mut cells = delimiter.split(&row.text).take(MOST_COLUMNS + 1);
            let cell = cells.find(|c| c.contains(mark) && Decimal::Point.number(c).is_some())?;
            Some((row.number, cell))
        })
    };
    let decimal = if options.decimal.is_some() {
        options.decimal
    } else if point.0 > comma.0 {
        Some(Decimal::Point)
    } else if point.0 < comma.0 {
        Some(Decimal::Comma)
    } else {
        match (witness('.'), witness(',')) {
            (None, None) => None,
            (Some(_), None) => Some(Decimal::Point),
            // Spreadsheets turn to semicolons because the comma is their decimal mark.
            (None, Some(_)) if delimiter == Delimiter::Semicolon => Some(Decimal::Comma),
            (_, Some((line, cell))) => {
                let message = format!(
                    "the comma in {} may mark decimals or thousands; choose with --decimal comma \
                     or --decimal point",
                    quote(cell)
                );
                return Err(Problem::at(line, message));
            }
        }
    };
    Ok((delimiter, decimal))
}
