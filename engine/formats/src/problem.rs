//! What is wrong with a file, and where.

use std::fmt;

/// An error or a warning. The caller adds the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Problem {
    /// Counted from 1.
    pub line: Option<usize>,
    /// The element concerned, such as `surface 2 "lid"`.
    pub subject: Option<String>,
    pub message: String,
}

impl Problem {
    pub(crate) fn new(message: impl ToString) -> Self {
        Self {
            line: None,
            subject: None,
            message: message.to_string(),
        }
    }

    pub(crate) fn at(line: usize, message: impl ToString) -> Self {
        Self {
            line: Some(line),
            ..Self::new(message)
        }
    }

    /// Names the element by its kind, its index from 0 and its name, which may be empty.
    pub(crate) fn about(mut self, kind: &str, index: usize, name: &str) -> Self {
        let mut subject = format!("{kind} {}", index + 1);
        if !name.is_empty() {
            subject += &format!(" {name:?}");
        }
        self.subject = Some(match self.subject {
            Some(part) => format!("{subject}, {part}"),
            None => subject,
        });
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(line) = self.line {
            write!(out, "line {line}: ")?;
        }
        if let Some(subject) = &self.subject {
            write!(out, "{subject}: ")?;
        }
        out.write_str(&self.message)
    }
}
