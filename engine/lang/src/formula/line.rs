//! A list of typed lines, and what it was read as.

use std::ops::Range;

use crate::Diagnostics;

/// One typed line, with what the user chose for it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pub text: String,
    /// A hidden line draws nothing, but still defines its names.
    pub is_hidden: bool,
    pub color: Option<[u8; 3]>,
    pub opacity: Option<f64>,
    /// By argument. The ends are typed text such as `2pi`.
    pub ranges: Vec<(String, [String; 2])>,
}

impl Line {
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }
}

/// How a line was read.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    /// Such as "graph", "point", "slider" or "definition".
    pub kind: &'static str,
    /// On one line, with every product and bracket spelt out.
    pub meaning: String,
    /// The letters that became sliders because no line defines them.
    pub sliders: Vec<String>,
    /// Each argument with its range in force, which is `None` where it is fitted.
    pub ranges: Vec<(String, Option<[String; 2]>)>,
    /// Its plots, among those of the source.
    pub plots: Range<usize>,
    pub can_be_translucent: bool,
    /// "cylindrical" or "spherical", if letters such as `r` were read as such coordinates.
    pub coordinates: Option<&'static str>,
    /// Whether tools differ on how it groups, as for `x/2y`, so that its meaning has to be shown.
    pub lacks_brackets: bool,
}

/// A list of lines as a source.
#[derive(Clone, Debug)]
pub struct Translation {
    /// It compiles if any line has a plot. Lines with mistakes are only in its comments.
    pub source: String,
    /// One for each line. Errors point into the line.
    pub readings: Vec<Result<Reading, Diagnostics>>,
}
