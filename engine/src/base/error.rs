//! What can go wrong, worded for the user.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use versine_formats::Problem;
use versine_lang::{Diagnostic, Diagnostics, Severity, nearest_name};

/// The result of a fallible call.
pub type Result<T> = std::result::Result<T, Error>;

/// Why something could not be done. Its `Display` is fit to show as it is.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A source or formula has mistakes.
    #[error("{0}")]
    Source(SourceErrors),
    /// A setting or a request makes no sense.
    #[error("{0}")]
    Invalid(String),
    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// The GPU or its driver failed, or lacks something.
    #[error("{0}")]
    Device(String),
    /// A data file breaks the rules of its format, or a limit. [`Scene::load`](crate::Scene::load)
    /// reports this where the other ways to open a file say `Invalid`.
    #[error("{}: {}{message}", path.display(), line.map_or_else(String::new, |line| format!("line {line}: ")))]
    #[non_exhaustive]
    Format {
        /// The file.
        path: PathBuf,
        /// Counted from 1. Binary files have none.
        line: Option<usize>,
        /// What is wrong there.
        message: String,
    },
    /// Exact algebra reached its limit on work. A higher one may do.
    #[error("{0}")]
    WorkLimit(String),
    /// The caller's [`Progress`](crate::Progress) stopped the work.
    #[error("cancelled")]
    Cancelled,
}

/// The mistakes in one source. `Display` shows each with its line underlined.
#[derive(Clone, Debug)]
pub struct SourceErrors(Box<Diagnostics>);

/// A place in a source with something to say about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Mark {
    /// In bytes.
    pub span: Range<usize>,
    /// What is wrong, and any suggestion.
    pub message: String,
    /// False for a warning.
    pub is_error: bool,
}

impl SourceErrors {
    /// The places, for an editor.
    #[doc(hidden)]
    pub fn marks(&self) -> Vec<Mark> {
        self.0.items.iter().map(Mark::of).collect()
    }
}

impl Mark {
    pub(crate) fn of(item: &Diagnostic) -> Self {
        let help = item
            .help
            .as_ref()
            .map_or_else(String::new, |help| format!("; {help}"));
        Self {
            span: item.span.clone(),
            message: format!("{}{help}", item.message),
            is_error: item.severity == Severity::Error,
        }
    }
}

impl fmt::Display for SourceErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Error {
    /// The file, or the name of the source, that it is about.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::Source(errors) => Some(Path::new(&errors.0.source.name)),
            Self::Read { path, .. } | Self::Format { path, .. } => Some(path),
            _ => None,
        }
    }

    /// The line of the first mistake there, counted from 1.
    pub fn line(&self) -> Option<usize> {
        match self {
            Self::Source(SourceErrors(found)) => {
                let mut items = found.items.iter();
                let first = items.find(|item| item.severity == Severity::Error)?;
                Some(first.line_and_column(&found.source.text).0)
            }
            Self::Format { line, .. } => *line,
            _ => None,
        }
    }

    pub(crate) fn in_file(path: &Path, problem: Problem) -> Self {
        let line = problem.line;
        Self::Format {
            path: path.to_owned(),
            line,
            message: Problem {
                line: None,
                ..problem
            }
            .to_string(),
        }
    }

    /// For the functions that report a bad file as `Invalid`, which programs match on.
    pub(crate) fn format_as_invalid(self) -> Self {
        match self {
            Self::Format { .. } => Self::Invalid(self.to_string()),
            other => other,
        }
    }

    pub(crate) fn in_source(diagnostics: Diagnostics) -> Self {
        Self::Source(SourceErrors(Box::new(diagnostics)))
    }

    pub(crate) fn expected(what: &str, found: &str) -> Self {
        Self::Invalid(format!("expected {what}, found `{}`", found.trim()))
    }

    pub(crate) fn unknown<'a>(
        kind: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let hint = match nearest_name(name, known.iter().copied()) {
            Some(nearest) => format!("; did you mean `{nearest}`?"),
            None if known.is_empty() => "; there are none".to_owned(),
            None if known.len() <= 12 => format!("; there are {}", known.join(", ")),
            None => String::new(),
        };
        Self::Invalid(format!("there is no {kind} `{name}`{hint}"))
    }
}

#[doc(hidden)]
impl From<versine_gpu::Error> for Error {
    fn from(error: versine_gpu::Error) -> Self {
        Self::Device(error.to_string())
    }
}

#[doc(hidden)]
impl From<versine_lang::TooLarge> for Error {
    fn from(error: versine_lang::TooLarge) -> Self {
        Self::Invalid(error.to_string())
    }
}
