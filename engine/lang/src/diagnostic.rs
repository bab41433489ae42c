//! Errors and warnings that point into a source.

use std::fmt;
use std::ops::Range;

use crate::{MAX_NAME_LENGTH, MAX_SOURCE_BYTES, Source};

pub(crate) type Span = Range<usize>;

/// Of a long line, this many characters are shown on each side of the place.
const CONTEXT: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// One message about one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// In bytes.
    pub span: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            span,
            message: message.into(),
            help: None,
        }
    }

    pub fn warning(span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(span, message)
        }
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Adds "did you mean" if one of `names` is close to `typed`.
    pub fn suggesting<'a>(self, typed: &str, names: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest_name(typed, names) {
            Some(name) => self.with_help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// The line and column where the span starts, in characters and counted from 1.
    pub fn line_and_column(&self, text: &str) -> (usize, usize) {
        let before = &text[..text.floor_char_boundary(self.span.start)];
        let on_line = before.rsplit('\n').next().unwrap_or(before);
        (
            before.matches('\n').count() + 1,
            on_line.chars().count() + 1,
        )
    }

    fn write(&self, source: &Source, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.line_and_column(&source.text);
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        writeln!(
            out,
            "{}:{line}:{column}: {severity}: {}",
            source.name, self.message
        )?;
        let (excerpt, underline) = excerpt(&source.text, &self.span);
        let gutter = " ".repeat(line.to_string().len());
        write!(out, " {line} | {excerpt}\n {gutter} | {underline}")?;
        match &self.help {
            Some(help) => write!(out, "\n {gutter} = help: {help}"),
            None => Ok(()),
        }
    }
}

/// The part of the line around `span`, and the marks that go under it.
fn excerpt(text: &str, span: &Span) -> (String, String) {
    let (before, rest) = text.split_at(text.floor_char_boundary(span.start));
    let before = before.rsplit('\n').next().unwrap_or(before);
    let rest = rest.lines().next().unwrap_or(rest);
    let hidden = before.chars().count().saturating_sub(CONTEXT);
    let lead = if hidden > 0 { "..." } else { "" };
    let before = lead.chars().chain(before.chars().skip(hidden));
    let shown = || rest.char_indices().take(CONTEXT);
    let tail = if rest.chars().nth(CONTEXT).is_some() {
        "..."
    } else {
        ""
    };
    let marks = shown()
        .take_while(|&(at, _)| at < span.len())
        .count()
        .max(1);
    let underline = " ".repeat(before.clone().count()) + &"^".repeat(marks);
    // A tab would shift the underline, and other controls would reach the terminal.
    let line = before.chain(shown().map(|(_, c)| c)).chain(tail.chars());
    (
        line.map(|c| if c.is_control() { ' ' } else { c }).collect(),
        underline,
    )
}

/// The messages of one run, with the source that they point into.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostics {
    pub source: Source,
    pub items: Vec<Diagnostic>,
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, item) in self.items.iter().enumerate() {
            if index > 0 {
                out.write_str("\n\n")?;
            }
            item.write(&self.source, out)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Diagnostics {}

pub(crate) fn check_size(text: &str) -> Result<(), Diagnostic> {
    if text.len() <= MAX_SOURCE_BYTES {
        return Ok(());
    }
    let message = format!(
        "the text has {} bytes; the limit is {MAX_SOURCE_BYTES}",
        text.len()
    );
    Err(Diagnostic::error(0..0, message))
}

/// The name that `typed` is most likely a slip for, if any is close enough.
pub fn nearest_name<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = typed.chars().count();
    if length > MAX_NAME_LENGTH {
        return None;
    }
    let allowed = ((length + 1) / 3).min(3);
    let folded = typed.to_lowercase();
    names
        .into_iter()
        .filter(|name| name.chars().count().abs_diff(length) <= allowed)
        .map(|name| (strsim::osa_distance(&folded, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed)
        // Among equals, prefer the same letters in another order.
        .min_by_key(|&(distance, name)| {
            (
                distance,
                typed.chars().filter(|&c| !name.contains(c)).count(),
                name,
            )
        })
        .map(|(_, name)| name)
}
