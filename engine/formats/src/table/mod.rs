//! The one reader for text tables of numbers. It streams, so memory does not grow with the file.
//!
//! Open a [`Table`], ask for the columns that you need with [`Table::require`], take rows from
//! [`Table::next_row`] until there are none, and pass on the warnings of [`Table::finish`].

mod cells;
pub(crate) mod names;
mod schema;
#[cfg(test)]
mod tests;

use std::io::Read;
use std::path::Path;

pub use cells::Delimiter;
use schema::Schema;

pub use crate::decimal::Decimal;
use crate::decode::Lines;
use crate::progress::WatchedFile;
use crate::text::{expected, quote};
use crate::{Problem, Progress};

const MOST_COLUMNS: usize = 4096;
/// The schema is judged from this many lines, or from this many bytes if they come first.
const SAMPLE: (usize, usize) = (1000, 1 << 20);
/// The most lines that one quoted cell may span.
const TALLEST_CELL: usize = 100;

/// What the user says about a table. The rest is judged from its content.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableOptions {
    /// Names from the first column on, in place of a header's. `_` leaves a column out.
    pub columns: Vec<String>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    /// One for each of [`Table::names`]. NaN stands for a missing value, and for text.
    pub values: &'a [f64],
}

#[derive(Default)]
struct Line {
    number: usize,
    text: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ColumnUse {
    Ignored,
    Optional,
    Required,
}

pub struct Table<'a> {
    lines: Lines<'a>,
    sample: std::vec::IntoIter<Line>,
    schema: Schema,
    has_names: bool,
    uses: Vec<ColumnUse>,
    /// A row must have this many cells.
    shortest: usize,
    line: Line,
    values: Vec<f64>,
    rows: usize,
    first_text: Option<Problem>,
    first_grouped: Option<Problem>,
}

impl<'a> Table<'a> {
    pub fn open(
        path: &Path,
        options: &TableOptions,
        progress: Progress<'a>,
    ) -> Result<Self, Problem> {
        Self::new(WatchedFile::open(path, progress)?, options)
    }

    pub fn new(source: impl Read + 'a, options: &TableOptions) -> Result<Self, Problem> {
        let mut lines = Lines::new(source)?;
        let (mut sample, mut bytes, mut line) = (Vec::new(), 0, Line::default());
        while sample.len() < SAMPLE.0 && bytes < SAMPLE.1 && read_record(&mut lines, &mut line)? {
            bytes += line.text.len();
            sample.push(std::mem::take(&mut line));
        }
        let mut schema = Schema::of(&sample, options)?;
        sample.drain(..schema.preamble);
        let width = schema.numeric.len();
        if options.columns.len() > width {
            return Err(Problem::new(format!(
                "--columns gives {} names, but the table has {width} columns",
                options.columns.len()
            )));
        }
        let has_names = !(schema.names.is_empty() && options.columns.is_empty());
        schema.names.resize(width, String::new());
        schema.names[..options.columns.len()].clone_from_slice(&options.columns);
        let mut uses = Vec::new();
        for (k, (name, numeric)) in schema.names.iter_mut().zip(&schema.numeric).enumerate() {
            let is_used = name != "_" && numeric.unwrap_or(!name.is_empty());
            uses.push(if is_used {
                ColumnUse::Optional
            } else {
                ColumnUse::Ignored
            });
            if name.is_empty() {
                *name = format!("column {}", k + 1);
            }
        }
        Ok(Self {
            lines,
            sample: sample.into_iter(),
            shortest: schema.shortest_row(),
            schema,
            has_names,
            uses,
            line,
            values: vec![f64::NAN; width],
            rows: 0,
            first_text: None,
            first_grouped: None,
        })
    }

    /// A column that has no name is called `column 4`, counting from 1.
    pub fn names(&self) -> &[String] {
        &self.schema.names
    }

    /// Whether a header or the options name the columns.
    pub fn has_names(&self) -> bool {
        self.has_names
    }

    /// The columns that hold numbers.
    pub fn numeric_columns(&self) -> Vec<usize> {
        let columns = 0..self.uses.len();
        columns
            .filter(|&k| self.uses[k] != ColumnUse::Ignored)
            .collect()
    }

    /// The column of this name, in any letter case and with any unit, or else of a usual synonym.
    pub fn find(&self, name: &str) -> Result<Option<usize>, Problem> {
        match names::matches(self.names(), name)[..] {
            [] => Ok(None),
            [column] => Ok(Some(column)),
            [first, second, ..] => Err(Problem::new(format!(
                "columns {} and {} could both be {name}; name the columns with --columns",
                first + 1,
                second + 1
            ))),
        }
    }

    /// The columns of these names, in which text is from now on an error. If none of the names
    /// occurs, they are the first columns of numbers.
    pub fn require<const N: usize>(&mut self, wanted: [&str; N]) -> Result<[usize; N], Problem> {
        let found = wanted.map(|name| self.find(name));
        let found = found.into_iter().collect::<Result<Vec<_>, _>>()?;
        let by_place = found.iter().all(Option::is_none);
        let numeric = self.numeric_columns();
        let mut columns = [0; N];
        for (k, name) in wanted.iter().enumerate() {
            let column = found[k].or(numeric.get(k).copied().filter(|_| by_place));
            columns[k] = column.ok_or_else(|| {
                Problem::new(format!(
                    "expected the columns {}, but found no {name} in {}; name them with --columns",
                    wanted.join(", "),
                    quote(&self.names().join(", "))
                ))
            })?;
            self.uses[columns[k]] = ColumnUse::Required;
        }
        if by_place && self.has_names {
            let taken = columns.map(|column| quote(&self.names()[column]));
            self.schema.warnings.push(Problem::new(format!(
                "the columns {} were taken as {}; --columns names them otherwise",
                taken.join(", "),
                wanted.join(", ")
            )));
        }
        Ok(columns)
    }

    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, Problem> {
        loop {
            if let Some(line) = self.sample.next() {
                self.line = line;
            } else if !read_record(&mut self.lines, &mut self.line)? {
                return Ok(None);
            }
            if !cells::is_comment(&self.line.text) {
                break;
            }
        }
        let line = std::mem::take(&mut self.line);
        let outcome = self.read_cells(&line);
        self.line = line;
        outcome?;
        self.rows += 1;
        Ok(Some(Row {
            line: self.line.number,
            values: &self.values,
        }))
    }

    /// The warnings about what has been read.
    pub fn finish(self) -> Vec<Problem> {
        let is_text = |&k: &usize| self.schema.numeric[k] == Some(false) && self.names()[k] != "_";
        let texts = (0..self.uses.len()).filter(is_text);
        let texts: Vec<_> = texts.map(|k| quote(&self.names()[k])).collect();
        let mut warnings = self.schema.warnings;
        if !texts.is_empty() {
            let message = format!("columns of text were left out: {}", texts.join(", "));
            warnings.push(Problem::new(message));
        }
        warnings.extend(self.first_text.into_iter().chain(self.first_grouped));
        if let Some(stated) = self.schema.stated_rows.filter(|&rows| rows != self.rows) {
            warnings.push(Problem::new(format!(
                "the count above the table is {stated}, but it has {} rows",
                self.rows
            )));
        }
        warnings
    }

    fn read_cells(&mut self, line: &Line) -> Result<(), Problem> {
        let (width, mut count) = (self.values.len(), 0);
        let mut has_surplus = false;
        for cell in self.schema.delimiter.split(&line.text) {
            match self.uses.get(count) {
                None => has_surplus |= !cell.is_empty(),
                Some(ColumnUse::Ignored) => {}
                Some(_) => {
                    let decimal = self.schema.decimal.unwrap_or(Decimal::Point);
                    self.values[count] = match decimal.plain(cell) {
                        Some(number) => number,
                        None => self.read_odd_cell(cell, count, line.number)?,
                    };
                }
            }
            count += 1;
        }
        // Free text at the end of a row may hold any number of delimiters.
        let ends_in_text = self.schema.numeric.last() == Some(&Some(false));
        if count < self.shortest || has_surplus && !ends_in_text {
            let what = format!("{width} cells like the other rows");
            let message = format!("{}, which has {count}", expected(&what, &line.text));
            return Err(Problem::at(line.number, message));
        }
        self.values[count.min(width)..].fill(f64::NAN);
        Ok(())
    }

    fn read_odd_cell(&mut self, cell: &str, column: usize, line: usize) -> Result<f64, Problem> {
        if cells::is_missing(cell) {
            return Ok(f64::NAN);
        }
        if self.schema.decimal.is_none()
            && let Some(number) = Decimal::Comma.plain(cell)
        {
            self.schema.decimal = Some(Decimal::Comma);
            return Ok(number);
        }
        let decimal = self.schema.decimal.unwrap_or(Decimal::Point);
        if let Some(number) = decimal.grouped(cell) {
            self.first_grouped.get_or_insert_with(|| {
                let message = format!("{} was read as {number}; see --decimal", quote(cell));
                Problem::at(line, message)
            });
            return Ok(number);
        }
        let describe = |ending: &str| {
            let what = format!("a number in {}", quote(&self.schema.names[column]));
            Problem::at(line, expected(&what, cell) + ending)
        };
        let marks = [Decimal::Point, Decimal::Comma];
        if marks.iter().any(|other| other.plain(cell).is_some()) {
            return Err(describe("; a table has one decimal mark, set by --decimal"));
        }
        if self.uses[column] == ColumnUse::Required {
            return Err(describe(""));
        }
        self.first_text
            .get_or_insert_with(|| describe("; such cells count as missing"));
        Ok(f64::NAN)
    }
}

/// Reads the next line that is not empty, with those that its quoted cells run on into.
fn read_record(lines: &mut Lines, line: &mut Line) -> Result<bool, Problem> {
    loop {
        line.text.clear();
        let Some(number) = lines.read(&mut line.text)? else {
            return Ok(false);
        };
        line.number = number;
        if !cells::is_empty_row(&line.text) {
            break;
        }
    }
    let mut height = 1;
    while cells::ends_inside_quotes(&line.text) && !cells::is_comment(&line.text) {
        line.text.push(' ');
        height += 1;
        if height > TALLEST_CELL || lines.read(&mut line.text)?.is_none() {
            return Err(Problem::at(line.number, "a quote is never closed"));
        }
    }
    Ok(true)
}
