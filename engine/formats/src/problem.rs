//! What is wrong with a file, and where.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

const PANIC: &str = "the reader failed on this file, which is probably damaged";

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
    pub fn new(message: impl ToString) -> Self {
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

    /// Runs a reader, and turns a panic in it or in a crate that it uses into an error.
    pub(crate) fn catching<T>(read: impl FnOnce() -> Result<T, Self>) -> Result<T, Self> {
        catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(Self::new(PANIC)))
    }

    /// Whether it stands for a panic, which is a bug however bad the file is.
    pub fn is_panic(&self) -> bool {
        self.message == PANIC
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
        // Both can hold text from the file, which must not steer the terminal.
        let plain = |text: &str| text.replace(char::is_control, "?");
        if let Some(subject) = &self.subject {
            write!(out, "{}: ", plain(subject))?;
        }
        out.write_str(&plain(&self.message))
    }
}
